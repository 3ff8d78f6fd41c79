//! [`Parser::tree`] and [`Parser::complete`].

use super::Mender;
use super::calls::{NativeCall, Natives};
use super::complete::Suggestion;
use super::locate::Setback;
use super::program::TreeStart;
use crate::report::error::{Error, ErrorKind};
use crate::report::fault::Fault;
use crate::report::place::Place;
use crate::run::context::Context;
use crate::run::parser::Parser;
use crate::run::rule::{HasTree, Rule, Start};
use crate::tree::Tree;
use crate::tree::tape::Tape;
use alloc::{boxed::Box, vec, vec::Vec};

/// Offsets and indexes on a tape have 32 bits, and the highest stands for the end.
const LONGEST: usize = u32::MAX as usize - 1;

impl<R: Rule> Parser<R> {
    /// The syntax tree of all of `input`, whatever that is. The grammar needs the attribute `#[tree]`.
    ///
    /// Functions run as under [`validate`](Self::validate). Where the input has an error the parser goes on, and the
    /// tree has a node of the kind [`Error`](crate::NodeKind::Error). An input of 4 GiB or more is one such node, with
    /// the error [`TooLong`](crate::ErrorKind::TooLong).
    ///
    /// ```
    /// pegsmith::grammar! {
    ///     #[tree]
    ///     #[skip(' ')]
    ///     struct Settings;
    ///     pub setting <- {:key: word :} '=' word
    ///     #[token] word <- %a+
    /// }
    ///
    /// let tree = Settings.setting().tree("mode = fast");
    /// assert_eq!(tree.to_string(), r#"(setting key: (word "mode") "=" (word "fast"))"#);
    /// assert_eq!(tree.root().child("key").unwrap().text(), "mode");
    /// ```
    pub fn tree<'i>(&self, input: &'i R::Input) -> Tree<'i, R::Input>
    where
        R: HasTree<'i>,
    {
        let (start, length) = (self.tree_start(), input.as_ref().len());
        let names = (&start.program.schema, start.root);
        let too_long = || {
            Error::at(ErrorKind::TooLong, Place::START, 0, "the input is too long for a tree, which holds under 4 GiB")
        };
        if length > LONGEST {
            return Tree::too_long(input, names, too_long());
        }
        let (cx, mut tape) = (&mut Context::new(self.max_stack), Tape::for_input(length));
        let groups = &mut vec![None; start.program.group_count];
        let call = NativeCall { number: start.native, at: 0, depth: self.max_depth, groups, tape: &mut tape };
        let dispatch = self.dispatch();
        let end = dispatch(cx, input, call);
        let natives = Natives::new(&dispatch, input, self.max_depth, self.max_stack);
        let mut mender = Mender::new(start.program, natives, self.summary().keeps_state);
        let mut errors = Vec::new();
        if end != Some(length) {
            cx.look_ahead.note_failure(end.unwrap_or(0));
            let (first, setback) = self.error_of_validate(cx, input);
            tape.rewind(0);
            mender.machine.store = tape;
            tape = mender.mend(start.routine, setback);
            errors = self.worded(input, first, &mender.faults);
        }
        if tape.mark() > LONGEST {
            return Tree::too_long(input, names, too_long());
        }
        Tree::new(input, names, tape, errors, &mut |text, tape| mender.lexer.cut(text, tape))
    }

    /// What may stand at the end of `text`, which is the input up to the cursor. The grammar needs the attribute
    /// `#[tree]`.
    ///
    /// Earlier mistakes are passed over as in [`tree`](Self::tree).
    ///
    /// ```
    /// pegsmith::grammar! {
    ///     #[tree]
    ///     #[skip(' ')]
    ///     #[word(%w)]
    ///     struct Commands;
    ///     pub command <- "show" ("tables" / "table" name)
    ///     #[token] name <- %a+
    /// }
    ///
    /// let suggestions = Commands.command().complete("show ta");
    /// assert!(suggestions.iter().map(|each| each.literal()).eq([Some("tables"), Some("table")]));
    /// assert_eq!(suggestions[0].start(), 5);
    /// ```
    pub fn complete<'i>(&self, text: &'i R::Input) -> Vec<Suggestion>
    where
        R: HasTree<'i>,
    {
        if text.as_ref().len() > LONGEST {
            return Vec::new();
        }
        let dispatch = self.dispatch();
        let (start, natives) = (self.tree_start(), Natives::new(&dispatch, text, self.max_depth, self.max_stack));
        Mender::new(start.program, natives, self.summary().keeps_state).complete(start.routine)
    }

    /// The way into the grammar's generated code.
    fn dispatch<'i>(&self) -> impl Fn(&mut Context<R::Input>, &'i R::Input, NativeCall) -> Option<usize>
    where
        R: HasTree<'i>,
    {
        |cx, input, call| R::Start::native(self.rule.grammar(), cx, input, call)
    }

    fn tree_start<'g, 'i: 'g>(&'g self) -> TreeStart<'g>
    where
        R: HasTree<'i>,
    {
        R::Start::tree(self.rule.grammar()).expect("only a grammar with `#[tree]` promises to have one")
    }

    /// The error of `validate`, given the run that has failed in `cx`.
    fn error_of_validate<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input) -> (Option<Error>, Setback)
    where
        R: HasTree<'i>,
    {
        // Where a limit is reached depends on the code, and a tree's is not that of `validate`.
        if matches!(cx.halt(), Some(Fault::Limit(..))) {
            *cx = Context::new(self.max_stack);
            if self.check_all(cx, input) {
                return (None, Setback { guess: input.as_ref().len(), halt: None });
            }
        }
        let halt = cx.halt().cloned().map(Box::new);
        let explanation = self.explanation(cx, input, 0);
        let setback = Setback { guess: explanation.farthest, halt };
        (Some(explanation.error(self, input)), setback)
    }

    /// The errors for the `faults` that the machine has met. The `first` stands for its first.
    fn worded<'i>(&self, input: &'i R::Input, first: Option<Error>, faults: &[Fault]) -> Vec<Error>
    where
        R: HasTree<'i>,
    {
        let Some(first) = first else { return Vec::new() };
        let settled = first.offset();
        let mut errors = Vec::from([first]);
        for fault in faults.iter().skip(1).filter(|fault| fault.offset() > settled || matches!(fault, Fault::Limit(..)))
        {
            self.add(&mut errors, input, fault);
        }
        errors
    }
}
