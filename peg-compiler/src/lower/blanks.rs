//! Says where blanks may stand: between the parts of a sequence, and between the turns of a loop. A pattern is entered
//! at its first terminal and ends with its last, so no others are its own.

use super::Lowerer;
use super::call::ProcedureKey;
use crate::core::{Pattern, RuleId};
use crate::ir::{Blanks, Call, LeftOperand, Node, Note, Op, ProcedureId, RunKind};
use crate::outline::{Outline, Surroundings};

impl Lowerer<'_> {
    /// The procedure that skips `blanks` in this kind of run.
    pub(super) fn skipper(&mut self, blanks: RuleId, outline: Option<Outline>) -> ProcedureId {
        let variant = match self.frame.run {
            _ if self.frame.is_interpreted => self.typed.interpreted_blanks[&blanks],
            RunKind::Match => self.typed.blanks[&blanks].plain,
            RunKind::Explain => self.typed.blanks[&blanks].quiet,
        };
        self.procedure_id(ProcedureKey::new(variant, self.frame.run).with(outline))
    }

    pub(super) fn blanks(&mut self, id: RuleId) -> Box<Blanks> {
        let (rule, kind) = (&self.analysed.grammar[id], self.settled.calls.kind_of_skipping(id));
        let (table, facts) = (self.frame.growing.last(), self.facts(&rule.body));
        let left_operand = table.and_then(|table| Some(LeftOperand { end: table.end, operator: table.operator? }));
        let outline = self.outline_of(id);
        let writing = outline.filter(|&outline| self.outliner.writes(id, outline));
        let procedure = self.skipper(id, outline);
        let call = Call::new(procedure, kind, facts, rule.place.span);
        let call = Op::Call(Call { has_tape: outline.is_some(), ..call }).into();
        let mut body = self.annotated_blanks(call, id, writing);
        let has_entry = self.surroundings().is_some_and(Surroundings::has_blank_entries);
        if has_entry {
            let opening = self.var(false);
            body = Node::sequence(vec![Note::OpenBlanks(opening).into(), body, Note::Blanks(opening).into()]);
        }
        let (writes, substitution) = (has_entry || writing.is_some(), self.frame.substitution);
        let marks_replacements = self.frame.marks && self.has_substitution;
        Box::new(Blanks { rule: id, procedure, body, facts, writes, substitution, marks_replacements, left_operand })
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
