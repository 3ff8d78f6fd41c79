//! [`Node`]: the elements of a tree, and the ways between them.

use super::Tree;
use super::schema::{Schema, Tag};
use super::tape::Entry;
use crate::input::Input;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;
use core::ptr;

/// What an element of a [`Tree`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// The match of a rule.
    Rule,
    /// Text that the parser passed over, or if it is empty, something that is missing.
    Error,
    /// What one literal or `%keyword` consumed, outside tokens.
    Literal,
    /// A run of blanks, less the nodes in it.
    Blank,
    /// A run of all else.
    Text,
}

/// A step of [`Node::events`].
#[derive(Debug, PartialEq, Eq)]
pub enum Event<'t, I: Input + ?Sized = str> {
    /// Comes before the events of the node's elements.
    Enter(Node<'t, I>),
    /// Comes after them.
    Leave(Node<'t, I>),
}

/// An element of a [`Tree`]: a node, or one of the leaves that make up the input.
///
/// Two are equal if they are the same element of the same tree. It displays as a tree does.
pub struct Node<'t, I: Input + ?Sized = str> {
    tree: &'t Tree<'t, I>,
    index: u32,
    part: Part,
}

/// The gaps between entries are leaves too, and go by an entry next to them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Entry,
    GapBefore,
    /// The gap after the last entry that this one holds.
    LastGap,
}

impl<'t, I: Input + ?Sized> Node<'t, I> {
    /// What it is.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        match self.tag() {
            Tag::LITERAL => NodeKind::Literal,
            Tag::TEXT => NodeKind::Text,
            Tag::BLANK => NodeKind::Blank,
            Tag::ERROR => NodeKind::Error,
            _ => NodeKind::Rule,
        }
    }

    /// The name of the rule that made it.
    #[must_use]
    pub fn rule(self) -> Option<&'t str> {
        self.tree.schema.type_of(self.tag()).map(|node| &*node.rule)
    }

    /// The name of the innermost named group that holds it directly.
    #[must_use]
    pub fn field(self) -> Option<&'t str> {
        self.tree.schema.name_of(self.entry().field).filter(|_| self.part == Part::Entry)
    }

    /// Its bytes in the input.
    #[must_use]
    pub fn range(self) -> Range<usize> {
        let Entry { start, end, .. } = self.entry();
        let (start, end) = match self.part {
            Part::Entry => (start, end),
            Part::GapBefore => (self.entry_before().map_or(self.holder().entry().start, |own| own.entry().end), start),
            Part::LastGap => (self.tree.entries[self.index() - 1].end, end),
        };
        self.tree.offset(start)..self.tree.offset(end)
    }

    /// Its part of the input.
    #[must_use]
    pub fn text(self) -> &'t I {
        let Range { start, end } = self.range();
        self.tree.text().part(start, end)
    }

    /// Whether it is blanks, a node that may stand in them such as a comment, or a part of such a node.
    #[must_use]
    pub fn is_trivia(self) -> bool {
        let is_trivia = |node: Self| self.tree.schema.type_of(node.tag()).is_some_and(|own| own.is_trivia);
        self.tag() == Tag::BLANK || is_trivia(self) || self.parent().is_some_and(is_trivia)
    }

    /// All its elements, which make up its text. A leaf has none, nor has a node that is only text.
    pub fn elements(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.first_element(), |element| element.next())
    }

    /// Those of its elements that are a [`Rule`](NodeKind::Rule) or an [`Error`](NodeKind::Error), and not trivia.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.elements().filter(|node| matches!(node.kind(), NodeKind::Rule | NodeKind::Error) && !node.is_trivia())
    }

    /// Its first element that has this field.
    #[must_use]
    pub fn child(self, field: &str) -> Option<Self> {
        self.elements().find(|element| element.field() == Some(field))
    }

    /// The node around it.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        Some(self.holder()).filter(|&parent| parent != self)
    }

    /// The element after it in its parent.
    #[must_use]
    pub fn next(self) -> Option<Self> {
        let parent = self.parent()?;
        match self.part {
            Part::GapBefore => Some(self.with(Part::Entry)),
            Part::LastGap => None,
            Part::Entry if self.index + 1 == parent.index => parent.gap(Part::LastGap),
            Part::Entry => parent.up_from(self.index() + 1).last().map(Node::gap_or_entry),
        }
    }

    /// The element before it in its parent.
    #[must_use]
    pub fn previous(self) -> Option<Self> {
        self.parent()?;
        match self.part {
            Part::Entry => self.gap(Part::GapBefore).or_else(|| self.entry_before()),
            Part::GapBefore => self.entry_before(),
            Part::LastGap => Some(Node::new(self.tree, self.index() - 1)),
        }
    }

    /// Itself and all the elements below it, each before its own.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.events().filter_map(|event| if let Event::Enter(node) = event { Some(node) } else { None })
    }

    /// An [`Event::Enter`] and an [`Event::Leave`] for each of its [`descendants`](Self::descendants).
    pub fn events(self) -> impl Iterator<Item = Event<'t, I>> + Clone {
        successors(Some(Event::Enter(self)), move |&event| match event {
            Event::Enter(node) => Some(node.first_element().map_or(Event::Leave(node), Event::Enter)),
            Event::Leave(node) if node == self => None,
            Event::Leave(node) => Some(node.next().map_or_else(|| Event::Leave(node.holder()), Event::Enter)),
        })
    }
}

impl<'t, I: Input + ?Sized> Node<'t, I> {
    pub(super) fn new(tree: &'t Tree<'t, I>, index: usize) -> Self {
        Node { tree, index: index as u32, part: Part::Entry }
    }

    fn with(self, part: Part) -> Self {
        Node { part, ..self }
    }

    fn index(self) -> usize {
        self.index as usize
    }

    fn entry(self) -> Entry {
        self.tree.entries[self.index()]
    }

    fn tag(self) -> Tag {
        match self.part {
            Part::Entry => self.entry().tag,
            _ if self.tree.schema.has_blank_gaps(self.holder().entry().tag) => Tag::BLANK,
            _ => Tag::TEXT,
        }
    }

    /// Its parent, or for the root itself.
    fn holder(self) -> Self {
        let index = if self.part == Part::LastGap { self.index } else { self.tree.parents[self.index()] };
        Node::new(self.tree, index as usize)
    }

    /// `None` if the gap is empty.
    fn gap(self, part: Part) -> Option<Self> {
        Some(self.with(part)).filter(|gap| !gap.range().is_empty())
    }

    fn gap_or_entry(self) -> Self {
        self.gap(Part::GapBefore).unwrap_or(self)
    }

    /// The entry before this one in its parent.
    fn entry_before(self) -> Option<Self> {
        let (first, parent) = (self.entry().first(self.index()), self.holder());
        (first > parent.entry().first(parent.index())).then(|| Node::new(self.tree, first - 1))
    }

    /// The entry `index` and those around it, up to the one that this node holds directly.
    fn up_from(self, index: usize) -> impl Iterator<Item = Self> {
        successors(Some(Node::new(self.tree, index)), move |node| Some(node.holder()).filter(|&above| above != self))
    }

    pub(super) fn first_element(self) -> Option<Self> {
        if self.part != Part::Entry || self.entry().size == 0 {
            return None;
        }
        // A long list is slow to cross, and a long chain of operators slow to climb, so the shorter way wins.
        let leftwards = successors(Some(Node::new(self.tree, self.index() - 1)), |node| node.entry_before());
        let (above, beside) = self.up_from(self.entry().first(self.index())).zip(leftwards).last()?;
        Some(if above.holder() == self { above } else { beside }.gap_or_entry())
    }

    /// The leaf that holds the byte at `offset`, given that this is the first entry that ends after that.
    pub(super) fn leaf_at(self, offset: usize) -> Self {
        if self.range().start <= offset {
            return if self.entry().size == 0 { self } else { self.with(Part::LastGap) };
        }
        let after_gap = successors(Some(self), |node| node.parent()).take_while(|node| node.range().start > offset);
        after_gap.last().unwrap_or(self).with(Part::GapBefore)
    }
}

/// The index of the type of `node` in `schema`, if it is a rule's node in a tree of that grammar.
pub fn type_index<I: Input + ?Sized>(node: Node<'_, I>, schema: &'static Schema) -> Option<usize> {
    let index = node.tag().0.checked_sub(Tag::FIRST_TYPE.0)?;
    ptr::eq(&*node.tree.schema, schema).then_some(index.into())
}

impl<I: Input + ?Sized> Clone for Node<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Node<'_, I> {}

impl<I: Input + ?Sized> PartialEq for Node<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index && self.part == other.part
    }
}

impl<I: Input + ?Sized> Eq for Node<'_, I> {}

impl<I: Input + ?Sized> Hash for Node<'_, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.index, self.part).hash(state);
    }
}

impl<I: Input + ?Sized> Clone for Event<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Event<'_, I> {}
