//! Captures as marks on a tape: see [`Options::marks_captures`](crate::Options::marks_captures).
//!
//! The plans then demand no value. Whether captures are marked is a property of the procedure, as its outline is.

use super::Lowerer;
use super::growth::Growing;
use crate::core::{Kind, Pattern};
use crate::ir::{CaptureNote, Marked, Node, Note, Value, Var};
use crate::notation::Capture;
use crate::typing::plan::Use;

/// Where the captures of a left recursion or an operator table lie.
#[derive(Clone, Copy)]
pub struct SeedMarks {
    opening: Var,
    shelf: Var,
}

impl From<CaptureNote> for Node {
    fn from(note: CaptureNote) -> Node {
        Note::Capture(note).into()
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn with_marks<T>(&mut self, marks: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.marks, marks);
        let outcome = lower(self);
        self.frame.marks = outer;
        outcome
    }

    /// Whether a call of `pattern` may leave marks behind if it fails: its own, or those that it has made for a `=>` or
    /// a `->?`.
    pub(super) fn may_mark(&self, pattern: &Pattern) -> bool {
        self.frame.marks || (self.has_marked_judges && !self.frame.is_interpreted && self.facts(pattern).acts)
    }

    fn open_capture(&mut self, out: &mut Vec<Node>) -> Var {
        let opening = self.var(false);
        out.push(CaptureNote::Open(opening).into());
        opening
    }

    /// Runs `lower` inside the capture that `marked` gives, if captures are marked here.
    pub(super) fn in_capture<T>(
        &mut self,
        marked: impl FnOnce() -> Marked,
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &mut Vec<Node>) -> T,
    ) -> T {
        if !self.frame.marks {
            return lower(self, out);
        }
        let opening = self.open_capture(out);
        let outcome = lower(self, out);
        out.push(CaptureNote::Close { opening, capture: self.captures.len() }.into());
        self.captures.push(marked());
        outcome
    }

    /// Whether the `body` of a rule with a type is sure to yield one value, so that the rule need not be marked too.
    pub(super) fn is_one_value(&self, body: &Pattern) -> bool {
        use Capture::{Apply, Fold, MatchTime, Substitution, Table, Template, Try};
        match &body.kind {
            Kind::Operators(_) => true,
            Kind::Capture { capture, .. } => {
                matches!(capture, Apply(_) | Fold(_) | MatchTime(_) | Substitution | Table | Template(_) | Try(_))
            }
            _ => false,
        }
    }

    /// The capture `pattern`, around its `body`.
    pub(super) fn marked(&mut self, pattern: &Pattern, body: &'a Use, out: &mut Vec<Node>) {
        let (Kind::Capture { capture, .. }, facts) = (&pattern.kind, self.facts(&body.pattern)) else {
            unreachable!("it is no capture")
        };
        let table = || Marked::Table { has_names: facts.names, has_items: facts.yields };
        let marked = || match capture {
            Capture::Text => Marked::Text,
            Capture::Span => Marked::Span,
            Capture::Group => Marked::Group,
            Capture::Table => table(),
            Capture::Substitution => Marked::Substitution,
            Capture::Template(pieces) => Marked::Template(pieces.clone()),
            &Capture::Nth(number) => Marked::Nth(number),
            Capture::Apply(function) | Capture::Lend(function) => Marked::Apply(function.code.to_string()),
            Capture::Accumulate(function) => Marked::Accumulate(function.code.to_string()),
            Capture::Fold(function) => Marked::Fold(function.code.to_string()),
            Capture::Named(_) | Capture::Try(_) | Capture::MatchTime(_) => unreachable!("it has a plan of its own"),
            Capture::Block(_) | Capture::Query(_) | Capture::Variable { .. } => unreachable!("it needs Rust"),
        };
        self.in_capture(marked, out, |this, out| match capture {
            Capture::Lend(_) => this.in_capture(table, out, |this, out| this.enclosed(body, out)),
            _ => this.enclosed(body, out),
        });
    }

    /// The arguments of a `=>` or a `->?`: the captures of `body`, which are marked whether or not those around are.
    pub(super) fn marked_arguments(&mut self, body: &'a Use, out: &mut Vec<Node>) -> Value {
        let opening = self.open_capture(out);
        self.with_marks(true, |this| this.enclosed(body, out));
        Value::Marked { opening, is_result_marked: self.frame.marks }
    }

    /// A left recursion or an operator table, in which a function is given the value so far.
    pub(super) fn with_marked_seed(&mut self, body: &'a Use, out: &mut Vec<Node>) {
        let unwanted = (!self.frame.marks).then(|| self.open_capture(out));
        self.with_marks(true, |this| this.enclosed(body, out));
        out.extend(unwanted.map(|opening| CaptureNote::Drop(opening).into()));
    }

    /// Begins a left recursion or an operator table.
    pub(super) fn seed_marks(&mut self, out: &mut Vec<Node>) -> Option<SeedMarks> {
        self.frame.marks.then(|| SeedMarks { opening: self.open_capture(out), shelf: self.var(false) })
    }

    /// The captures of the match so far, inside a step. The left operand of a table is used once at most.
    pub(super) fn recall_marks(&self, growing: Growing) -> Option<Node> {
        let SeedMarks { shelf, .. } = growing.marks.filter(|_| self.frame.marks)?;
        Some(CaptureNote::Recall { shelf, is_last_use: growing.operator.is_some() }.into())
    }
}

/// Begins a step. If that fails, backtracking takes the match so far off its shelf again.
pub fn shelve_marks(growing: Growing) -> Option<Node> {
    growing.marks.map(|SeedMarks { opening, shelf }| CaptureNote::Shelve { opening, shelf }.into())
}
