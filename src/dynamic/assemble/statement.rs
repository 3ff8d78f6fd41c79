//! Statements, and the calls of `=>` and `->?` functions.

use super::{Assembler, Exit};
use crate::dynamic::machine::instruction::{Address, CaptureOp, Judge, Op, Other, Refusal, TreeOp};
use pegsmith_compiler::code::Function;
use pegsmith_compiler::ir::{CaptureNote, MatchTimeCall, Note, Statement, TryCall, Value};

impl Assembler<'_> {
    /// Whether the code may write on the tape of captures. That of a tree does so only for a `=>` or a `->?`.
    pub(super) fn has_captures(&self) -> bool {
        self.flow.has_marked_judges || self.flow.tree.is_none()
    }

    pub(super) fn statement(&mut self, statement: &Statement, next: Address) -> Address {
        let op = match *statement {
            Statement::Mark(mark) => Op::Save(self.slot(mark)),
            Statement::Let { value: None, .. } => return next,
            Statement::Let { var, value: Some(Value::Number(number)), .. }
            | Statement::Assign { var, value: Value::Number(number), .. } => Op::Set(self.slot(var), number),
            Statement::SetFlag(flag) => Op::Set(self.slot(flag), 1),
            Statement::SaveGroup { slot, saved } => Other::SaveGroup(slot, self.slot(saved)).into(),
            Statement::RestoreGroup { slot, saved } => Other::RestoreGroup(slot, self.slot(saved)).into(),
            Statement::SetGroup { slot, start } => Other::SetGroup { group: slot, start: self.slot(start) }.into(),
            Statement::Note(note) => self.note(note),
            Statement::Let { .. }
            | Statement::Assign { .. }
            | Statement::Accumulate { .. }
            | Statement::Open(..)
            | Statement::Push { .. }
            | Statement::Zip { .. }
            | Statement::Recycle(_)
            | Statement::Replace { .. }
            | Statement::MarkDraft { .. }
            | Statement::DropBlanks { .. } => unreachable!("no typed value is built where captures are marked"),
        };
        self.add(op, next)
    }

    fn note(&mut self, note: Note) -> Op {
        match note {
            Note::Open { opening, like: None } | Note::OpenBlanks(opening) => Op::Open(self.slot(opening)),
            Note::Open { opening, like: Some(like) } => {
                Other::Copy { from: self.slot(like), to: self.slot(opening) }.into()
            }
            Note::Node { opening, tag, is_nullable: false } => Op::Node { opening: self.slot(opening), tag: tag.0 },
            Note::Node { opening, tag, is_nullable: true } => {
                TreeOp::NullableNode { opening: self.slot(opening), tag: tag.0 }.into()
            }
            Note::Group { opening, field } => TreeOp::Group { opening: self.slot(opening), field: field.0 }.into(),
            Note::Blanks(opening) => TreeOp::Blanks(self.slot(opening)).into(),
            Note::Literal(length) => Op::Leaf(length),
            Note::GiveBack => TreeOp::GiveBack.into(),
            Note::OpenTail(tag) => TreeOp::OpenTail(self.scope.tails, tag.0).into(),
            Note::Shelve { opening, shelf } => {
                TreeOp::Shelve { opening: self.slot(opening), shelf: self.slot(shelf) }.into()
            }
            Note::Recall(shelf) => TreeOp::Recall(self.slot(shelf)).into(),
            Note::Capture(note) => self.capture_note(note),
        }
    }

    fn capture_note(&mut self, note: CaptureNote) -> Op {
        match note {
            CaptureNote::Open(opening) => Op::OpenCapture(self.slot(opening)),
            CaptureNote::Close { opening, capture } => {
                Op::Capture { opening: self.slot(opening), capture: capture as u32 }
            }
            CaptureNote::Shelve { opening, shelf } => {
                CaptureOp::Shelve { opening: self.slot(opening), shelf: self.slot(shelf) }.into()
            }
            CaptureNote::Recall { shelf, is_last_use } => {
                CaptureOp::Recall { shelf: self.slot(shelf), is_last_use }.into()
            }
            CaptureNote::GiveBack(start) => CaptureOp::GiveBack(self.slot(start)).into(),
            CaptureNote::Drop(opening) => CaptureOp::Drop(self.slot(opening)).into(),
        }
    }

    pub(super) fn decide(&mut self, decision: &MatchTimeCall, next: Address, exit: Exit) -> Address {
        let refusal = Refusal::Fails { is_noted: decision.start.is_some() };
        self.judge(&decision.function, &decision.arguments, refusal, next, exit)
    }

    pub(super) fn try_call(&mut self, call: &TryCall, next: Address, exit: Exit) -> Address {
        let exit = if call.is_final { Exit::to(self.scope.failure) } else { exit };
        self.judge(&call.function, &call.arguments, Refusal::Halts { site: call.site.pattern.0 }, next, exit)
    }

    fn judge(
        &mut self,
        function: &Function,
        arguments: &[Value],
        refusal: Refusal,
        next: Address,
        exit: Exit,
    ) -> Address {
        let &[Value::Marked { opening, is_result_marked }] = arguments else { unreachable!("captures are marked") };
        let judge = Judge {
            function: self.function(&function.code.text),
            opening: self.slot(opening),
            is_result_marked,
            refusal,
        };
        let refused = self.halt_or(exit);
        self.test(CaptureOp::Judge(judge), next, refused)
    }
}
