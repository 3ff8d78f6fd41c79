//! Says where blanks may stand: between the parts of a sequence, and between the turns of a loop. A pattern is entered
//! at its first terminal and ends with its last, so no others are its own.

use super::Lowerer;
use super::call::ProcedureKey;
use crate::core::{Pattern, RuleId};
use crate::ir::{Blanks, Call, LeftOperand, Node, Op, ProcedureId};

impl Lowerer<'_> {
    /// The procedure that skips `blanks` in this kind of run.
    pub(super) fn skipper(&mut self, blanks: RuleId) -> ProcedureId {
        let (variants, run) = (self.typed.blanks[&blanks], self.frame.run);
        self.procedure_id(ProcedureKey::new(if run.notes_failures() { variants.quiet } else { variants.plain }, run))
    }

    pub(super) fn blanks(&mut self, id: RuleId) -> Box<Blanks> {
        let (rule, kind) = (&self.analysed.grammar[id], self.settled.calls.kind_of_skipping(id));
        let table = self.frame.growing.last();
        let left_operand = table.and_then(|table| Some(LeftOperand { end: table.end, operator: table.operator? }));
        let call = Call::new(self.skipper(id), kind, self.facts(&rule.body), rule.place.span);
        Box::new(Blanks { rule: id, call, substitution: self.frame.substitution, left_operand })
    }

    /// Appends the code of each of the `parts` of `whole`, with its blanks between them.
    pub(super) fn join(&mut self, mut parts: Vec<Vec<Node>>, whole: &Pattern, out: &mut Vec<Node>) {
        parts.retain(|part| !part.is_empty());
        match whole.blanks.filter(|_| parts.len() > 1) {
            Some(blanks) => {
                let parts = parts.into_iter().map(Node::sequence).collect();
                out.push(Op::Spaced { parts, blanks: self.blanks(blanks) }.into());
            }
            None => out.extend(parts.into_iter().flatten()),
        }
    }

    /// The loop `repeat`, which is the code of `whole`, with its blanks between the turns.
    pub(super) fn spaced_loop(&mut self, repeat: Op, whole: &Pattern) -> Node {
        match whole.blanks {
            Some(blanks) => Op::SpacedLoop { repeat: Box::new(repeat.into()), blanks: self.blanks(blanks) }.into(),
            None => repeat.into(),
        }
    }
}
