//! Control flow.

use super::{Assembler, Exit};
use crate::dynamic::machine::instruction::{Address, ExplainOp, HALT, Op, Other, RecoveryOp, Slot};
use alloc::vec::Vec;
use pegsmith_compiler::flow::{Arm, Loop, Notice, OnFailure, Predicate, Step};
use pegsmith_compiler::ir::{Test, Undo, Var};

/// The slots in which the state before an attempt is kept.
pub(super) struct Checkpoint(Vec<(Saved, Slot)>);

#[derive(Clone, Copy)]
enum Saved {
    Position,
    /// With the position.
    Nodes,
    /// Likewise.
    Captures,
    Flag(Slot),
    Group(usize),
    Recovered,
}

impl<'a> Assembler<'a> {
    /// The address of code that goes to `next` if `step` matches.
    pub(super) fn step(&mut self, step: &'a Step, next: Address, exit: Exit) -> Address {
        match step {
            Step::Sequence(steps) | Step::Likely(steps) => self.steps(steps, next, exit),
            Step::NotingFailure(steps) if exit.notes_failure => self.steps(steps, next, exit),
            Step::NotingFailure(steps) => {
                let to = self.add(Op::NoteFailure, exit.to);
                self.steps(steps, next, Exit { to, notes_failure: true, ..exit })
            }
            &Step::NoteLookAhead { ahead } => self.add(ExplainOp::NoteLookAhead(ahead), next),
            Step::LeaveIfAbandoned => self.test(ExplainOp::IsAbandoned, self.scope.failure, next),
            Step::Require(test) => self.require(test, next, exit.to),
            Step::Advance(test, width) => self.advance(test, *width, next, exit.to),
            Step::Literal(literal) => self.literal(literal, next, exit.to),
            Step::Decode(set) | Step::LookUp(set) => self.character(set, next, exit.to),
            Step::Scan(scan) => self.scan(scan, next),
            Step::NonEmptyScan(scan) => self.non_empty_scan(scan, next, exit.to),
            &Step::CountedScan { bytes, least, most } => {
                let op = Other::CountedScan { bytes: self.set(bytes), least: least as usize, most: most as usize };
                self.test(op, next, exit.to)
            }
            &Step::Unpadded { zero, digits, most } => {
                let op = Other::Unpadded {
                    digits: self.set(digits),
                    zero,
                    most: most.map_or(usize::MAX, |most| most as usize),
                };
                self.test(op, next, exit.to)
            }
            Step::Word(scan, table) => self.word(scan, table, next, exit.to),
            &Step::BackReference { slot } => self.test(Other::BackReference(slot), next, exit.to),
            Step::Choice { arms, last } => self.choice(arms, last, next, exit),
            Step::Switch(switch) => self.switch(switch, next, exit),
            Step::Loop(repeat) => self.with_slots(4, |this, slots| this.repeat(repeat, slots, next, exit)),
            Step::When(test, body) => {
                let body = self.step(body, next, exit);
                self.condition(*test, body, next)
            }
            Step::Predicate(predicate) => self.predicate(predicate, next, exit),
            Step::Call(call, _) => self.call(call, next, exit),
            &Step::Jump { state } => (0..self.scope.open_scopes)
                .fold(self.scope.states[state], |next, _| self.add(ExplainOp::MergeScope, next)),
            &Step::Test(test) => self.condition(test, next, exit.to),
            &Step::Goto(mark) => {
                let mark = self.slot(mark);
                self.add(Op::Restore(mark), next)
            }
            Step::Certain(body) => self.step(body, next, Exit::to(self.scope.failure)),
            Step::Do(statement) => self.statement(statement, next),
            Step::Decide(decision) => self.decide(decision, next, exit),
            Step::Try(try_call) => self.try_call(try_call, next, exit),
            Step::Throw(message) => self.throw(message, exit),
            Step::RecoverLabel(message) => self.recover_label(message, next, exit),
            Step::RecoverCall(recover_call) => self.recover_call(recover_call, next, exit),
            Step::Memoised { body, key, run } => self.memoised(body, key, *run, next, exit),
            // The machine shares no results. Factoring has seen to most, and the failure memo bounds what is read again.
            Step::SharingOnFailure { body, .. } => self.step(body, next, exit),
            Step::Receipt { .. } => next,
            Step::CachedLoop { turn, index } => self.cached_loop(turn, *index, next),
            Step::Candidate(_) => self.scope.candidate,
            &Step::HorizonGuard(firsts) => self.horizon_guard(firsts, next, exit),
            Step::Expect { body, what } => self.expect(body, what, next, exit),
            Step::ExpectLiteral { literal, what } => {
                let (text, what) = (literal.bytes.as_slice().into(), self.text(what));
                self.test(ExplainOp::ExpectLiteral { text, any_case: literal.any_case, what }, next, exit.to)
            }
            Step::ExpectBackReference { slot, what } => {
                let what = self.text(what);
                self.test(ExplainOp::ExpectBackReference(*slot, what), next, exit.to)
            }
            Step::Named { body, label } => self.named(body, label, next, exit),
            Step::Muted(body) => self.muted(body, next, exit),
            Step::Scoped { body, scope, name } => self.scoped(body, *scope, name.as_deref(), next, exit),
            &Step::Hint(hint, start) => {
                let start = self.slot(start);
                self.add(ExplainOp::Hint(hint, start), next)
            }
            Step::HaltIfRefused(site) => {
                let start = self.slot(site.start);
                self.test(ExplainOp::WasRefused { site: site.pattern.0, start }, HALT, next)
            }
            Step::Traced { body, rule, is_blanks } => self.traced(body, rule, *is_blanks, next, exit),
            Step::NotAfter(set) => self.test(Other::NotAfter(set.ranges().into()), next, exit.to),
            Step::Within { start, body } => self.within(*start, body, next, exit),
            Step::Objecting(body) => {
                let exit = self.before(ExplainOp::Object, exit);
                self.step(body, next, exit)
            }
            Step::External(_) | Step::ComputedScan { .. } | Step::CountedLoop(_) => unreachable!("it needs Rust"),
            Step::Number { .. } | Step::Room(_) => unreachable!("it reads bytes"),
        }
    }

    fn steps(&mut self, steps: &'a [Step], next: Address, exit: Exit) -> Address {
        steps.iter().rfold(next, |next, step| self.step(step, next, exit))
    }

    fn condition(&mut self, test: Test, next: Address, otherwise: Address) -> Address {
        let op = match test {
            Test::Never => return otherwise,
            Test::Holds(_) => unreachable!("it needs Rust"),
            Test::IsPlain => RecoveryOp::IsPlain.into(),
            Test::At(mark) => Op::IsAt(self.slot(mark)),
            Test::Beyond(mark) => Op::IsBeyond(self.slot(mark)),
            Test::Above(var, number) => Op::IsAbove(self.slot(var), number),
            Test::Is(var, number) => Op::Is(self.slot(var), number),
            Test::Takes(level) => Op::Takes(0, level),
            Test::TakesPrefix(level) => Op::Takes(1, level),
        };
        self.test(op, next, otherwise)
    }

    /// Assembles code that may take back the position and these `changes`.
    pub(super) fn with_checkpoint<T>(
        &mut self,
        changes: &[Undo],
        assemble: impl FnOnce(&mut Self, &Checkpoint) -> T,
    ) -> T {
        let mut saved = Vec::new();
        if changes.contains(&Undo::Tape) {
            saved.extend(self.flow.tree.is_some().then_some(Saved::Nodes));
            saved.extend(self.has_captures().then_some(Saved::Captures));
        }
        if saved.is_empty() {
            saved.push(Saved::Position);
        }
        for change in changes {
            match *change {
                Undo::Flag(var) => saved.push(Saved::Flag(self.slot(var))),
                Undo::Group(group) => saved.push(Saved::Group(group)),
                Undo::Recovered => saved.push(Saved::Recovered),
                Undo::Tape | Undo::Moved(_) | Undo::Collector(_) => {}
            }
        }
        self.with_slots(saved.len(), |this, slots| {
            assemble(this, &Checkpoint(saved.into_iter().zip(slots.iter().copied()).collect()))
        })
    }

    pub(super) fn save(&mut self, checkpoint: &Checkpoint, next: Address) -> Address {
        checkpoint.0.iter().fold(next, |next, &(saved, slot)| match saved {
            Saved::Position => self.add(Op::Save(slot), next),
            Saved::Nodes => self.add(Op::Open(slot), next),
            Saved::Captures => self.add(Op::OpenCapture(slot), next),
            Saved::Flag(flag) => self.add(Other::Copy { from: flag, to: slot }, next),
            Saved::Group(group) => self.add(Other::SaveGroup(group, slot), next),
            Saved::Recovered => self.add(RecoveryOp::Mark(slot), next),
        })
    }

    pub(super) fn restore(&mut self, checkpoint: &Checkpoint, next: Address) -> Address {
        checkpoint.0.iter().rfold(next, |next, &(saved, slot)| match saved {
            Saved::Position => self.add(Op::Restore(slot), next),
            Saved::Nodes => self.add(Op::Rewind(slot), next),
            Saved::Captures => self.add(Op::RewindCaptures(slot), next),
            Saved::Flag(flag) => self.add(Other::Copy { from: slot, to: flag }, next),
            Saved::Group(group) => self.add(Other::RestoreGroup(group, slot), next),
            Saved::Recovered => self.add(RecoveryOp::Rewind(slot), next),
        })
    }

    /// Tries `body`. If that fails and is to backtrack, it goes on at `otherwise`.
    fn attempt(
        &mut self,
        body: &'a Step,
        on_failure: &OnFailure,
        [next, otherwise]: [Address; 2],
        exit: Exit,
    ) -> Address {
        let OnFailure::Backtrack(changes) = on_failure else { return self.step(body, next, exit) };
        self.with_checkpoint(changes, |this, checkpoint| {
            let failed = this.restore(checkpoint, otherwise);
            let body = this.step(body, next, Exit::to(failed));
            this.save(checkpoint, body)
        })
    }

    fn choice(&mut self, arms: &'a [Arm], last: &'a Step, next: Address, exit: Exit) -> Address {
        let last = self.step(last, next, exit);
        arms.iter().rfold(last, |later, arm| {
            let body = self.attempt(&arm.body, &arm.on_failure, [next, later], exit);
            self.require(&arm.guard, body, later)
        })
    }

    fn repeat(&mut self, repeat: &'a Loop, slots: &[Slot], next: Address, exit: Exit) -> Address {
        let &[count, start, before, visit] = slots else { unreachable!("a loop gets four slots") };
        let has_enough = |this: &mut Self, next, otherwise| match repeat.least.checked_sub(1) {
            Some(too_few) if repeat.is_counted => this.test(Op::IsAbove(count, too_few as usize), next, otherwise),
            _ => next,
        };
        let end = match (repeat.may_fall_short, repeat.is_counted) {
            (false, _) => next,
            (true, true) => has_enough(self, next, exit.to),
            (true, false) => self.test(Op::IsAt(start), exit.to, next),
        };
        let head = self.forward();
        let mut after_turn = head;
        if repeat.may_stall {
            let stalled = has_enough(self, end, head);
            after_turn = self.test(Op::IsAt(before), stalled, head);
        }
        if repeat.is_counted {
            after_turn = self.add(Op::Increment(count), after_turn);
        }
        let mut turn = self.attempt(&repeat.turn, &repeat.on_failure, [after_turn, end], exit);
        if repeat.may_stall {
            turn = self.add(Op::Save(before), turn);
        }
        turn = self.require(&repeat.guard, turn, end);
        let bookmark = self.bookmark(repeat.resumption, repeat.is_counted.then_some(count), visit);
        turn = self.iterate(bookmark, turn);
        if let Some(scan) = &repeat.scan {
            turn = self.scan(scan, turn);
        }
        if let Some(most) = repeat.most {
            turn = self.test(Op::Is(count, most as usize), end, turn);
        }
        self.resolve(head, turn);
        let first = self.enter_loop(bookmark, turn);
        match (repeat.is_counted, repeat.may_fall_short) {
            (true, _) => self.add(Op::Set(count, 0), first),
            (false, true) => self.add(Op::Save(start), first),
            (false, false) => first,
        }
    }

    fn within(&mut self, start: Var, body: &'a Step, next: Address, exit: Exit) -> Address {
        self.with_slot(|this, outer| {
            let [next, failed] = [next, exit.to].map(|then| this.add(Other::ReturnToWindow(outer), then));
            let (body, start) = (this.step(body, next, exit.through(failed)), this.slot(start));
            this.add(Other::OpenWindow { start, outer }, body)
        })
    }

    fn predicate(&mut self, predicate: &'a Predicate, next: Address, exit: Exit) -> Address {
        self.with_checkpoint(&predicate.undo, |this, checkpoint| {
            let start = checkpoint.position();
            let [matched, failed] = [true, false].map(|has_matched| {
                let fails = predicate.can_fail && has_matched == predicate.negated;
                let restored = this.restore(checkpoint, if fails { exit.to } else { next });
                match predicate.notice {
                    Notice::None => restored,
                    Notice::Predicate => this.add(ExplainOp::EndPredicate, restored),
                    Notice::Expecting => this.add(ExplainOp::EndAndPredicate { start, has_matched }, restored),
                }
            });
            let body = this.step(&predicate.body, matched, Exit::to(failed));
            let begun = match predicate.notice {
                Notice::None => body,
                Notice::Predicate => this.add(ExplainOp::BeginPredicate, body),
                Notice::Expecting => this.add(ExplainOp::BeginAndPredicate, body),
            };
            this.save(checkpoint, begun)
        })
    }
}

impl Checkpoint {
    /// The slot that holds the position.
    pub(super) fn position(&self) -> Slot {
        self.0[0].1
    }
}
