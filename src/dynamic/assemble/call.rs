//! Calls, and the attempts and loops that a cache may answer for.

use super::routine::Layer;
use super::{Assembler, Exit, Scope};
use crate::dynamic::machine::instruction::{self, Address, Attempt, CacheOp, ExplainOp, HALT, Op, Other, Span};
use core::mem;
use pegsmith_compiler::CallKind;
use pegsmith_compiler::flow::{Inlining, Step};
use pegsmith_compiler::ir::{Call, MemoKey, RunKind};

impl<'a> Assembler<'a> {
    pub(super) fn call(&mut self, call: &Call, next: Address, exit: Exit) -> Address {
        let (routine, is_recursive) = (&self.flow.routines[&call.procedure], call.kind == CallKind::Recursive);
        // A call that cannot fail does so all the same when the run is abandoned.
        let failure = if call.facts.first_sets.can_fail() || exit.catches_halts { exit.to } else { self.scope.failure };
        let needs_frame = is_recursive || exit.catches_halts || routine.signature.has_min_precedence;
        if routine.inlining == Inlining::Always && !needs_frame && !routine.run.notes_failures() {
            let outer = mem::replace(&mut self.scope, Scope { failure, ..Scope::default() });
            let start = self.step(&routine.states[0], next, Exit::to(failure));
            self.scope = outer;
            return start;
        }
        let levels = call.min_precedence.map(|levels| [levels.loosest(), levels.loosest_prefix()]);
        let (target, on_halt) =
            (self.layer(call.procedure, Layer::Whole), if exit.catches_halts { exit.to } else { HALT });
        let call = instruction::Call {
            arguments: levels.unwrap_or([call.state.unwrap_or(0), 0]).map(|number| number as u32),
            is_recursive,
            ..instruction::Call::new(target, on_halt)
        };
        self.test(Op::Call(call), next, failure)
    }

    /// An attempt that is passed over if the failure memo knows its outcome.
    pub(super) fn memoised(
        &mut self,
        body: &'a Step,
        key: &MemoKey,
        run: RunKind,
        next: Address,
        exit: Exit,
    ) -> Address {
        self.with_slots(1 + key.reads.slots().count(), |this, slots| {
            let groups = key.reads.slots().zip(slots[1..].iter().copied());
            let seeds = key.seeds.iter().map(|&[start, end]| Span::Between(this.slot(start), this.slot(end)));
            let spans = slots[1..].iter().copied().map(Span::SavedGroup).chain(seeds).collect();
            let attempt = Attempt { site: key.site, start: slots[0], spans };
            let has_scope = run.notes_failures();
            let [matched, failed] = [(true, next), (false, exit.to)].map(|(has_matched, then)| {
                let closed = if has_scope { this.add(ExplainOp::MergeScope, then) } else { then };
                let is_kept = key.is_predicate || !has_matched;
                if is_kept {
                    this.add(CacheOp::Backtrack { attempt: attempt.clone(), has_matched }, closed)
                } else {
                    closed
                }
            });
            this.scope.open_scopes += usize::from(has_scope);
            let body = this.step(body, matched, exit.through(failed));
            this.scope.open_scopes -= usize::from(has_scope);
            let unknown = if has_scope { this.add(ExplainOp::OpenScope, body) } else { body };
            let recalled = this.test(CacheOp::RecallAttempt { attempt, unknown }, next, exit.to);
            groups.fold(recalled, |next, (group, slot)| this.add(Other::SaveGroup(group, slot), next))
        })
    }

    /// A loop of a prefilter, which goes straight to its end from where a turn has begun before.
    pub(super) fn cached_loop(&mut self, turn: &'a Step, index: usize, next: Address) -> Address {
        self.with_slot(|this, before| {
            let (head, end) = (this.forward(), this.add(CacheOp::FinishLoop(index), next));
            let failed = this.add(Op::Restore(before), end);
            let matched = this.test(Op::IsBeyond(before), head, failed);
            let turn = this.step(turn, matched, Exit::to(failed));
            let recalled = this.test(CacheOp::IterateLoop(index), turn, end);
            let start = this.add(Op::Save(before), recalled);
            this.resolve(head, start);
            this.add(CacheOp::BeginLoop(index), start)
        })
    }
}
