//! Syntax trees: the tape that a parse writes, and the [`Tree`] that users read.

mod display;
mod fields;
pub(crate) mod node;
pub(crate) mod schema;
mod shape;
pub(crate) mod tape;
mod tidy;

use crate::input::Input;
use crate::report::error::Error;
use crate::stored::Stored;
use alloc::{borrow::Cow, vec::Vec};
use core::{mem, ops::Range};
use node::Node;
use schema::{Schema, Tag};
use tape::{Entry, Tape};

/// The syntax tree of all of an input, with the errors in it. [`Parser::tree`](crate::Parser::tree) makes one.
///
/// It displays as an S-expression without the blanks, and `{:#}` indents that.
///
/// ```
/// pegsmith::grammar! {
///     #[tree]
///     #[skip(' ')]
///     struct Lists;
///     pub list <- '[' (number (',' number)*)? ']'
///     #[token] number <- %d+
/// }
///
/// let tree = Lists.list().tree("[1 22]");
/// assert_eq!(tree.to_string(), r#"(list "[" (number "1") (ERROR) (number "22") "]")"#);
/// assert_eq!(tree.errors()[0].to_string(), "1:4: expected ',' or ']', found '2'");
/// assert_eq!(tree.covering(3..4).text(), "22");
/// ```
pub struct Tree<'i, I: Input + ?Sized = str> {
    input: Cow<'i, I>,
    schema: Stored<Schema>,
    /// The root is the last.
    entries: Vec<Entry>,
    parents: Vec<u32>,
    errors: Vec<Error>,
}

impl<'i, I: Input + ?Sized> Tree<'i, I> {
    /// `tape` has all of `input`, whose entry rule's node has the tag `root`.
    pub(crate) fn new(
        input: &'i I,
        (schema, root): (&Stored<Schema>, Tag),
        mut tape: Tape,
        errors: Vec<Error>,
        cut: tidy::Cut,
    ) -> Self {
        let length = input.as_ref().len();
        if tape.is_untidy && !(errors.is_empty() && fields::fold_groups(&mut tape.entries)) {
            tape.entries = tidy::tidy(mem::take(&mut tape.entries), schema, length as u32, cut);
        }
        // The parse may have gone back over its only repair, and found a way on that it had not tried before.
        if !errors.is_empty() && tape.entries.iter().rev().all(|entry| entry.tag != Tag::ERROR) {
            tape.entries.push(Entry::new(Tag::ERROR, length..length, 0));
        }
        let parents = shape::shape(&mut tape, (schema, root), length);
        Tree { input: Cow::Borrowed(input), schema: schema.clone(), entries: tape.entries, parents, errors }
    }

    /// The tree of an input that is too long for a tape: one `Error` node.
    pub(crate) fn too_long(input: &'i I, (schema, root): (&Stored<Schema>, Tag), error: Error) -> Self {
        let entries = Vec::from([(Tag::ERROR, 0), (root, 1)].map(|(tag, size)| Entry::new(tag, 0..usize::MAX, size)));
        Tree {
            input: Cow::Borrowed(input),
            schema: schema.clone(),
            entries,
            parents: [1, 1].into(),
            errors: [error].into(),
        }
    }

    /// The node of the entry rule, which holds all the input.
    #[must_use]
    pub fn root(&self) -> Node<'_, I> {
        Node::new(self, self.entries.len() - 1)
    }

    /// The errors, in order. There are none exactly when `validate` succeeds, and the first is the one that it gives.
    #[must_use]
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The innermost element that holds these bytes. For an empty range it is the leaf that holds the byte there, or at
    /// the end of the input the last. Any part of the range that lies past the end is ignored.
    #[must_use]
    pub fn covering(&self, range: Range<usize>) -> Node<'_, I> {
        let length = self.text().as_ref().len();
        let Some(last) = length.checked_sub(1) else { return self.root() };
        let start = range.start.min(last);
        let end = range.end.clamp(start + 1, length);
        // The ends of the entries never fall, so this one lies at the byte or after it.
        let index = self.entries.partition_point(|entry| self.offset(entry.end) <= start);
        let mut node = Node::new(self, index).leaf_at(start);
        while let Some(parent) = node.parent().filter(|_| node.range().end < end) {
            node = parent;
        }
        node
    }

    /// The same tree with its own copy of the input.
    #[must_use]
    pub fn into_owned(self) -> Tree<'static, I> {
        let Tree { input, schema, entries, parents, errors } = self;
        Tree { input: Cow::Owned(input.into_owned()), schema, entries, parents, errors }
    }

    fn text(&self) -> &I {
        &self.input
    }

    /// The highest offset that an entry can hold stands for the end of the input.
    fn offset(&self, offset: u32) -> usize {
        if offset == u32::MAX { self.text().as_ref().len() } else { offset as usize }
    }
}

impl<I: Input + ?Sized> Clone for Tree<'_, I> {
    fn clone(&self) -> Self {
        let Tree { input, schema, entries, parents, errors } = self;
        Tree {
            input: input.clone(),
            schema: schema.clone(),
            entries: entries.clone(),
            parents: parents.clone(),
            errors: errors.clone(),
        }
    }
}
