//! Labels, and the calls of `#[recover]` rules.

use super::instruction::{Address, RecoveryOp, RecoverySite, Slot};
use super::{Frame, Machine, Outcome, Program};
use alloc::vec::Vec;
use core::ops::ControlFlow;
use pegsmith_runtime::__private::{
    CallSite, Context, Group, Mark, Question, Tape, abandon_recovery, after_halt_in_blanks, finish_recovery,
    recover_at_label,
};

/// Runs routines for the runtime, with empty caches. The caller's would not do: a record holds only the failures from
/// the horizon of its own run on. No such routine starts another run but for its blanks, so runs nest three deep at most.
struct Prober<'a> {
    program: &'a Program,
    input: &'a str,
    groups: &'a [Group],
}

impl Prober<'_> {
    fn run(&self, cx: &mut Context<str>, routine: Address, at: usize) -> Option<usize> {
        let tape = &mut Tape::default();
        let mut machine = Machine::new(self.program, cx, self.input, usize::MAX, tape);
        machine.groups.copy_from_slice(self.groups);
        machine.run(routine, at)
    }
}

impl Machine<'_, '_, '_> {
    pub(super) fn recovery(&mut self, op: &RecoveryOp, frame: &mut Frame) -> Outcome {
        let at = frame.at;
        match *op {
            RecoveryOp::IsHalted => return self.cx.halted().into(),
            RecoveryOp::IsPlain => return (!self.cx.is_recovering()).into(),
            RecoveryOp::Mark(slot) => self.set_recovery_mark(frame, slot, self.cx.mark()),
            RecoveryOp::Rewind(slot) => {
                let mark = self.recovery_mark(frame, slot);
                self.cx.rewind(mark);
            }
            RecoveryOp::Throw(ref label) => return self.cx.throw(at, label).into(),
            RecoveryOp::RecoverLabel(ref label) => return recover_at_label(self.cx, at, label).into(),
            RecoveryOp::RecoverAgain(ref site) => return self.recover_again(site, frame).into(),
            RecoveryOp::Recover(ref site, probes) => return self.recover(site, probes, frame).into(),
            RecoveryOp::NoteFailure(ref site) => {
                CallSite { identity: &site.identity, groups: &self.groups_of(site), arguments: &[] }
                    .note_failure(self.cx, at);
            }
            RecoveryOp::Finish(slot) => {
                let mark = self.recovery_mark(frame, slot);
                finish_recovery(self.cx, mark);
            }
            RecoveryOp::Abandon(slot) => {
                let mark = self.return_to_call(frame, slot);
                abandon_recovery(self.cx, mark);
            }
            RecoveryOp::OpenRules(slot) => {
                let open_rules = self.cx.open_rules();
                self.extras().open_rules.set(frame.index(slot), open_rules);
            }
            RecoveryOp::AfterHaltInBlanks { start, open_rules, probe, again } => {
                let open_rules = self.extras().open_rules.get(frame.index(open_rules));
                self.cx.return_to_window(open_rules.window);
                self.follow_window();
                let prober = Prober { program: self.program, input: self.input, groups: &self.groups };
                let rest = frame.get(start)..self.input.len();
                return match after_halt_in_blanks(self.cx, open_rules, rest, &mut |cx, at| prober.run(cx, probe?, at)) {
                    ControlFlow::Break(end) => frame.move_to(end),
                    ControlFlow::Continue(past_error) => {
                        frame.at = past_error;
                        Outcome::Jump(again)
                    }
                };
            }
        }
        Outcome::Next
    }

    pub(super) fn recovery_mark(&mut self, frame: &Frame, slot: Slot) -> Mark {
        self.extras().recovery_marks.get(frame.index(slot)).0
    }

    /// The mark of a call that has failed. It closes the windows that a halt in the call has left open.
    fn return_to_call(&mut self, frame: &Frame, slot: Slot) -> Mark {
        let (mark, window) = self.extras().recovery_marks.get(frame.index(slot));
        self.cx.return_to_window(window);
        self.follow_window();
        mark
    }

    fn set_recovery_mark(&mut self, frame: &Frame, slot: Slot, mark: Mark) {
        let window = self.cx.window();
        self.extras().recovery_marks.set(frame.index(slot), (mark, window));
    }

    fn groups_of(&self, site: &RecoverySite) -> Vec<Group> {
        site.groups.iter().map(|&group| self.groups[group]).collect()
    }

    /// Only a run that recovers needs the mark, so no other pays for taking it.
    fn recover_again(&mut self, site: &RecoverySite, frame: &Frame) -> bool {
        if !self.cx.is_recovering() {
            return false;
        }
        let (mut mark, groups) = (Mark::START, &self.groups_of(site));
        let recovers =
            CallSite { identity: &site.identity, groups, arguments: &[] }.recover_again(self.cx, frame.at, &mut mark);
        self.set_recovery_mark(frame, site.mark, mark);
        recovers
    }

    fn recover(&mut self, site: &RecoverySite, [followers, explain]: [Address; 2], frame: &Frame) -> bool {
        if !self.cx.is_recovering() {
            return false;
        }
        let (mark, groups) = (self.return_to_call(frame, site.mark), &self.groups_of(site));
        let prober = Prober { program: self.program, input: self.input, groups: &self.groups };
        let ask = |cx: &mut Context<str>, at, question| match question {
            Question::Follower => prober.run(cx, followers, at),
            Question::Explain => prober.run(cx, explain, at),
        };
        CallSite { identity: &site.identity, groups, arguments: &[] }.recover(
            self.cx,
            self.input.as_bytes(),
            frame.at,
            mark,
            ask,
        )
    }
}
