//! Puts the usual case of each kind of blanks where they are skipped, so that only a comment or the like costs a call.

use crate::ir::{Call, Form, Node, Op, Procedure, ProcedureId, Program, Skip};
use crate::sets::Symbols;
use std::collections::BTreeMap;

/// With more places than this, each has only a test for whether there are any blanks at all.
const MOST_SCANS: usize = 120;

pub struct KnownBlanks {
    /// By the procedure that skips them, once it has been merged.
    kinds: BTreeMap<ProcedureId, BlankBytes>,
    are_many: bool,
}

#[derive(Clone, Copy)]
pub struct BlankBytes {
    /// The bytes that are blanks by themselves.
    pub plain: Symbols,
    /// Those with which any other may begin.
    pub others: Symbols,
}

impl KnownBlanks {
    pub fn new(program: &Program) -> KnownBlanks {
        let built = program.building();
        let calls = built.into_iter().flat_map(|id| program[id].calls());
        let gaps = calls.filter(|call| program[call.procedure].signature.form == Form::Blanks).count();
        KnownBlanks { kinds: BTreeMap::new(), are_many: gaps > MOST_SCANS }
    }

    pub fn learn(&mut self, id: ProcedureId, procedure: &mut Procedure) {
        if procedure.signature.form != Form::Blanks {
            return;
        }
        let body = &procedure.states[0];
        let kind = match body.steps().collect::<Vec<_>>()[..] {
            [&Node { op: Op::Scan { bytes, .. }, .. }] => BlankBytes { plain: bytes, others: Symbols::NONE },
            [Node { op: Op::Repeat { body, skip: Some(Skip::Over(plain)), .. }, .. }] => {
                BlankBytes { plain: *plain, others: body.first_sets.consuming & !*plain }
            }
            _ => BlankBytes { plain: Symbols::NONE, others: body.first_sets.consuming },
        };
        // To scan them again is as quick as to look up where they end.
        if kind.others.is_empty() {
            procedure.signature.form = Form::Method;
        }
        self.kinds.insert(id, kind);
    }

    pub fn kind(&self, id: ProcedureId) -> Option<BlankBytes> {
        self.kinds.get(&id).copied()
    }

    /// What to do in place of `call`, if it is known.
    pub fn expand(&self, call: &Call) -> Option<Node> {
        let BlankBytes { plain, others } = self.kind(call.procedure)?;
        let call_at = |firsts| {
            let call = Node::sequence(vec![Op::Ahead(firsts).into(), Op::Call(call.clone()).into()]);
            Node::from(Op::Choice(vec![call, Node::sequence(Vec::new())]))
        };
        let scan = Op::Scan { bytes: plain, at_least_one: false }.into();
        Some(if others.is_empty() && !plain.is_empty() {
            scan
        } else if self.are_many || plain.is_empty() {
            call_at(plain | others)
        } else {
            Node::sequence(vec![scan, call_at(others)])
        })
    }
}
