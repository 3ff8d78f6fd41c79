//! Routines, with the caches and the loops that stand around their bodies.

use super::{Assembler, Exit};
use crate::dynamic::machine::instruction::{
    ARGUMENTS, Address, CacheOp, Call, FAIL, Memo, Op, Other, RETURN, RecoveryOp, TreeOp,
};
use alloc::vec::Vec;
use pegsmith_compiler::flow::{Routine, Step};
use pegsmith_compiler::ir::{Form, ProcedureId, Undo};

/// How much of a routine is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    Whole,
    /// Of blanks that may halt: their body, which needs a call of its own to catch that.
    Body,
}

impl<'a> Assembler<'a> {
    pub(super) fn assemble(&mut self, id: ProcedureId, layer: Layer) -> Address {
        let routine = &self.flow.routines[&id];
        let body = &routine.states[0];
        match routine.signature.form {
            _ if layer == Layer::Body => self.step(body, RETURN, Exit::to(FAIL)),
            Form::Method | Form::Closure => self.step(body, RETURN, Exit::to(FAIL)),
            Form::Memo => self.memo(body),
            Form::Blanks if !routine.signature.has_tape && !self.flow.has_windows => self.latest_blanks(id),
            Form::Blanks | Form::UncachedBlanks => self.skipping(id, RETURN),
            Form::Loop => self.states(routine),
            Form::Prefilter(_) => self.prefilter(body),
        }
    }

    fn memo(&mut self, body: &'a Step) -> Address {
        let memo = Memo { index: self.memo_count, opening: self.new_slot(), capture_opening: self.new_slot() };
        self.memo_count += 1;
        let matched = self.add(CacheOp::KeepRule { memo, has_matched: true }, RETURN);
        self.scope.failure = self.add(CacheOp::KeepRule { memo, has_matched: false }, FAIL);
        let unknown = self.step(body, matched, Exit::to(self.scope.failure));
        self.add(CacheOp::RecallRule { memo, unknown }, RETURN)
    }

    /// Skips blanks, unless the latest of this kind began here.
    fn latest_blanks(&mut self, id: ProcedureId) -> Address {
        let (index, start) = (self.blanks_count, self.new_slot());
        self.blanks_count += 1;
        let mark = self.flow.routines[&id].throws.then(|| self.new_slot());
        let kept = self.add(CacheOp::KeepBlanks { index, start, mark }, RETURN);
        let skipped = self.skipping(id, kept);
        let marked = mark.map_or(skipped, |mark| self.add(RecoveryOp::Mark(mark), skipped));
        let unknown = self.add(Op::Save(start), marked);
        self.test(CacheOp::RecallBlanks(index), RETURN, unknown)
    }

    /// Skips blanks; under `parse_recovering`, again after each error in them.
    fn skipping(&mut self, id: ProcedureId, next: Address) -> Address {
        let routine = &self.flow.routines[&id];
        if !routine.throws {
            return self.step(&routine.states[0], next, Exit::to(FAIL));
        }
        // A halt leaves the named groups and the tapes as they are.
        let changes = Vec::from_iter((0..self.flow.group_count).map(Undo::Group).chain([Undo::Tape]));
        let (open_rules, again) = (self.new_slot(), self.forward());
        let probe = routine.signature.probe.map(|probe| self.entry(probe));
        let start = self.with_checkpoint(&changes, |this, checkpoint| {
            let (start, given_up) = (checkpoint.position(), this.halt_or(Exit::to(FAIL)));
            let recovered =
                this.test(RecoveryOp::AfterHaltInBlanks { start, open_rules, probe, again }, next, given_up);
            let (on_halt, target) = (this.restore(checkpoint, recovered), this.layer(id, Layer::Body));
            let called = this.test(Op::Call(Call::new(target, on_halt)), next, on_halt);
            this.save(checkpoint, called)
        });
        self.resolve(again, start);
        self.add(RecoveryOp::OpenRules(open_rules), start)
    }

    /// A loop of tail calls, whose argument is the state to begin in.
    fn states(&mut self, routine: &'a Routine) -> Address {
        let (stalls, visit) = (self.new_slot(), self.new_slot());
        let has_tails = routine.signature.has_tape && self.flow.tree.is_some();
        self.scope.tails = self.new_slot();
        let end = if has_tails { self.add(TreeOp::CloseTails(self.scope.tails), RETURN) } else { RETURN };
        let starts = Vec::from_iter(routine.states.iter().map(|_| self.forward()));
        let selected = self.add(Other::Select(ARGUMENTS, starts.as_slice().into()), FAIL);
        let bookmark = self.bookmark(routine.resumption, Some(ARGUMENTS), visit);
        let mut head = self.iterate(bookmark, selected);
        if routine.may_stall {
            head = self.add(Other::CountStalls(stalls, starts.len()), head);
        }
        self.scope.states = if head == selected {
            starts.clone()
        } else {
            (0..starts.len()).map(|state| self.add(Op::Set(ARGUMENTS, state), head)).collect()
        };
        for (state, forward) in routine.states.iter().zip(starts) {
            let start = self.step(state, end, Exit::to(FAIL));
            self.resolve(forward, start);
        }
        if routine.may_stall {
            head = self.add(Other::BeginStalls(stalls), head);
        }
        head = self.enter_loop(bookmark, head);
        if has_tails { self.add(TreeOp::BeginTails(self.scope.tails), head) } else { head }
    }

    /// Tries `body` at one offset after another, for as long as it fails short of the end of one of its cached loops.
    fn prefilter(&mut self, body: &'a Step) -> Address {
        let (origin, head) = (self.new_slot(), self.forward());
        self.scope.candidate = self.add(Op::Restore(origin), RETURN);
        let moved = self.test(CacheOp::IsLoopAhead, head, RETURN);
        let failed = self.test(CacheOp::NextStart(origin), moved, FAIL);
        let body = self.step(body, self.scope.candidate, Exit::to(failed));
        let start = self.add(Op::Save(origin), body);
        self.resolve(head, start);
        start
    }
}
