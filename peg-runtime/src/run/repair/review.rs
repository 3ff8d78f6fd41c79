//! A second look at the last few tokens before an error: for its wording, and for the author's recovery.

use super::Mender;
use super::calls::{NativeCall, Natives};
use super::locate::{IN_SIGHT, Stoppage};
use super::machine::{Event, OpenTokens, Outcome, Run, Verdict};
use super::program::{Instruction, Pattern, Program, Role, Wording};
use super::thread::{Nesting, Thread};
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use crate::report::found::END_OF_WINDOW;
use crate::run::context::Context;
use crate::run::expect::{expect, expect_back_reference, note_hint};
use crate::run::explanation::Explanation;
use crate::stored::Stored;
use crate::tree::tape::Tape;
use alloc::vec::Vec;

/// A recovery rule or a `#[recover]` pattern that might apply.
pub(super) struct Offer {
    /// It is about to match that.
    thread: Thread,
    /// If the call may have failed only because something else stands there, the routine that matches what may.
    followers: Option<u32>,
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Mender<'a, 'i, I> {
    /// The fault of `error`, and the author's ways to go on from it in the order to be tried.
    pub(super) fn review(&mut self, error: &Stoppage) -> (Fault, Vec<Offer>) {
        if let Some((thread, fault)) = &error.halted {
            return (fault.clone(), self.offers_around(thread, fault));
        }
        let (start, machine) = (&error.arrivals[0], &mut self.machine);
        let (program, natives, sight) = (machine.program, machine.natives, error.at.saturating_sub(IN_SIGHT));
        let (mut offers, mut last_failure, mut last_fork) = (Vec::new(), None, 0);
        let failures = Failures::new(start.at, machine.text.len());
        let explanation = Explanation::of(&mut Context::within(natives.stack), failures, start.at, |cx| {
            let mut scribe = Scribe { cx, program, natives, open: Vec::new() };
            machine.run(start.clone(), Run::watching(sight, OpenTokens::Failed), &mut |thread, event, clock| {
                scribe.observe(thread, event);
                match event {
                    _ if thread.nesting.predicates > 0 => {}
                    Event::Missed if thread.at == error.at => last_failure = Some(clock),
                    Event::Backtracked => last_fork = clock,
                    // As under `parse_recovering`, a call recovers if the parse gets no farther once that has failed.
                    Event::Reached(Instruction::Recover(followers)) => {
                        let holds_error = last_failure.is_some_and(|failure| failure > last_fork);
                        let followers = (!holds_error || thread.at == error.at).then_some(followers);
                        let is_fatal = holds_error || (last_failure.is_some() && thread.at >= sight);
                        offers.extend(is_fatal.then(|| Offer { thread: thread.clone(), followers }));
                    }
                    Event::Reached(Instruction::RecoverLabel(_))
                        if last_failure.is_some_and(|failure| failure > last_fork) =>
                    {
                        offers.push(Offer { thread: thread.clone(), followers: None });
                    }
                    _ => {}
                }
                Verdict::Go
            });
            scribe.close_above(None);
        });
        (explanation.fault, offers)
    }

    /// The recovery rule of the label that has halted `thread`, and the `#[recover]` of each call around it.
    fn offers_around(&self, thread: &Thread, fault: &Fault) -> Vec<Offer> {
        let offer = |thread: &Thread| {
            let followers = match self.machine.program.code[thread.pc] {
                Instruction::RecoverLabel(_) => None,
                Instruction::Recover(followers) => (fault.extent() == (thread.at..thread.at)).then_some(followers),
                _ => return None,
            };
            Some(Offer { thread: Thread { pc: thread.pc + 1, ..thread.clone() }, followers })
        };
        let choices =
            thread.choices.iter().map(|choice| &choice.thread).take_while(|each| each.at >= self.machine.floor);
        let calls = choices.filter(|each| matches!(self.machine.program.code[each.pc], Instruction::Recover(_)));
        // An error in the blanks needs no mark.
        let is_in_blanks =
            thread.frames.iter().take(self.machine.natives.max_depth).any(|frame| frame.callee.role == Role::Blanks);
        offer(thread).into_iter().chain(calls.filter(|_| !is_in_blanks).filter_map(offer)).collect()
    }

    /// The thread of the first of the `offers` whose pattern matches.
    pub(super) fn take_offer(&mut self, offers: Vec<Offer>) -> Option<Thread> {
        for Offer { mut thread, followers } in offers {
            let is_label = matches!(self.machine.program.code[thread.pc - 1], Instruction::RecoverLabel(_));
            let is_new = self.offers_taken.insert((thread.at, thread.pc));
            if is_new
                && (is_label || thread.at < self.machine.seen_by(&thread).len())
                && !self.is_followed(&thread, followers)
            {
                thread.repairs += 1;
                if self.recovers(&thread) {
                    return Some(thread);
                }
            }
        }
        None
    }

    fn is_followed(&mut self, thread: &Thread, followers: Option<u32>) -> bool {
        let probe = |routine| Thread {
            groups: thread.groups.clone(),
            nesting: Nesting { window: thread.nesting.window, ..Nesting::default() },
            ..Thread::new(self.machine.program, routine, thread.at)
        };
        followers.map(probe).and_then(|probe| self.lexer.finish(probe)).is_some_and(|end| end.at > thread.at)
    }

    /// Whether the recovery pattern that `start` is about to match does so.
    fn recovers(&mut self, start: &Thread) -> bool {
        let (mark, choices, mut has_matched) = (self.machine.store.mark(), start.choices.height(), false);
        let outcome = self.machine.run(start.clone(), Run::DASH, &mut |thread, event, _| {
            has_matched = matches!(event, Event::Reached(Instruction::Recovered));
            if has_matched || thread.choices.height() < choices { Verdict::Stop } else { Verdict::Go }
        });
        self.machine.store.rewind(mark);
        // An error that is raised in a rule which the pattern calls may have a recovery of its own.
        has_matched || matches!(outcome, Outcome::Halted(thread, _) if self.machine.program.may_be_recoverable(&thread))
    }
}

impl Program {
    /// Whether `thread` has halted in generated code, or at a label with a recovery rule.
    fn may_be_recoverable(&self, thread: &Thread) -> bool {
        matches!(self.code[thread.pc], Instruction::Call(_) | Instruction::RecoverLabel(_))
    }
}

/// Tells a context of the machine's failures, as explaining code would.
struct Scribe<'c, 'r, 'a, 'i, I: Encoding + ?Sized> {
    cx: &'c mut Context<'r, I>,
    program: &'a Program,
    natives: Natives<'a, 'i, I>,
    /// What has been entered since the run began: at which offset, and under how many choices.
    open: Vec<(Wording, usize, usize)>,
}

impl<'a, 'i, I: Encoding + ?Sized> Scribe<'_, '_, 'a, 'i, I> {
    fn observe(&mut self, thread: &Thread, event: Event) {
        self.cx.return_to_window(thread.nesting.window);
        match event {
            Event::Missed => self.miss(thread),
            Event::Backtracked => self.close_above(Some(thread.choices.height())),
            Event::Entered(wording) => {
                self.open.push((wording, thread.at, thread.choices.height()));
                match wording {
                    Wording::Muted(_) => self.cx.mute(),
                    Wording::Scoped(..) => self.cx.open_scope(),
                    Wording::Expecting => self.cx.begin_and_predicate(),
                    Wording::Hidden => self.cx.begin_predicate(),
                }
            }
            Event::Left => self.close(true),
            Event::Reached(Instruction::Note { hint, start }) => note_hint(self.cx, hint, thread.get(start), thread.at),
            Event::Explores(number) => {
                let (groups, tape) = (&mut thread.groups.to_vec(), &mut Tape::default());
                let call = NativeCall { number, at: thread.at, depth: usize::MAX, groups, tape };
                (self.natives.dispatch)(self.cx, self.input_of(thread), call);
            }
            Event::Begins | Event::Tries | Event::Passed(_) | Event::Reached(_) => {}
        }
    }

    fn input_of(&self, thread: &Thread) -> &'i I {
        thread.nesting.window.end().map_or(self.natives.input, |end| self.natives.input.part(0, end))
    }

    fn miss(&mut self, thread: &Thread) {
        let expected = match self.program.code[thread.pc] {
            Instruction::Match { terminal, .. } => {
                let terminal = &self.program.terminals[terminal as usize];
                if let (&Pattern::BackReference(group), Some(what)) = (&terminal.pattern, &terminal.expected) {
                    expect_back_reference(
                        self.cx,
                        self.input_of(thread).as_ref(),
                        thread.at,
                        thread.groups[group],
                        what,
                    );
                    return;
                }
                terminal.expected.as_ref()
            }
            Instruction::Fail(text) => self.text(text),
            Instruction::End if thread.nesting.window.end().is_some() => Some(&Stored::Static(END_OF_WINDOW)),
            Instruction::End => Some(&Stored::Static("end of input")),
            // The scope around the call has its name.
            Instruction::Call(_) => Some(&Stored::Static("")),
            _ => None,
        };
        if let Some(expected) = expected {
            expect(self.cx, thread.at, expected);
        }
    }

    fn text(&self, index: Option<u32>) -> Option<&'a Stored<str>> {
        index.map(|index| &self.program.texts[index as usize])
    }

    /// Closes what has failed: all that was entered under more than so many `choices`.
    fn close_above(&mut self, choices: Option<usize>) {
        while self.open.last().is_some_and(|&(.., own)| Some(own) > choices) {
            self.close(false);
        }
    }

    fn close(&mut self, has_matched: bool) {
        let Some((wording, start, _)) = self.open.pop() else { return };
        match wording {
            Wording::Muted(label) => {
                self.cx.unmute();
                if let Some(label) = self.text(label).filter(|_| !has_matched) {
                    expect(self.cx, start, label);
                }
            }
            Wording::Scoped(scope, _) if has_matched => self.cx.close_scope(scope, start),
            Wording::Scoped(scope, name) => self.cx.close_failed_scope(scope, start, self.text(name)),
            Wording::Expecting => self.cx.end_and_predicate(start, has_matched),
            Wording::Hidden => self.cx.end_predicate(),
        }
    }
}
