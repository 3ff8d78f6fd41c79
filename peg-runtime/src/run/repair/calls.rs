//! The calls of the repair machine. Each is answered by its memo (`memo.rs`), left to generated code, or else interpreted.
//!
//! Generated code is many times as fast and runs the user's functions, but it knows of no repair and shows nothing of
//! what happens inside it. So it gets the calls that stay clear of both, and the outcome is the same either way.

use super::machine::{Break, Event, Machine, Observer, OpenTokens, Shortcuts, Step};
use super::program::{Callee, Native, Role, Wording};
use super::thread::{Choice, Thread};
use crate::input::Encoding;
use crate::report::fault::{Fault, Limit};
use crate::run::Group;
use crate::run::context::{Context, Window};
use crate::run::look_ahead::{LookAhead, UNNOTED_LOOK_AHEAD};
use crate::run::stack::Stack;
use crate::tree::tape::Tape;
use alloc::{boxed::Box, rc::Rc};
use core::ops::Range;

/// Generated code is given at least this much input, where it may be given only a part.
const LEAST_STRETCH: usize = 4096;
/// Four times so many stretches may be read in vain before the run has got anywhere, as at the start of nested constructs.
const STRETCHES_ON_CREDIT: usize = 2;

/// A call of generated code.
pub struct NativeCall<'a> {
    /// Which function.
    pub number: u32,
    /// Where it begins.
    pub at: usize,
    /// The depth of recursion that is left.
    pub depth: usize,
    /// The named groups that a `=name` refers to, before and after.
    pub groups: &'a mut [Group],
    /// Where it writes its nodes.
    pub tape: &'a mut Tape,
}

type Dispatch<'a, 'i, I> = &'a dyn Fn(&mut Context<I>, &'i I, NativeCall) -> Option<usize>;

/// The generated code of a grammar, with its input and its limits.
pub(super) struct Natives<'a, 'i, I: Encoding + ?Sized> {
    pub(super) dispatch: Dispatch<'a, 'i, I>,
    pub(super) input: &'i I,
    pub(super) max_depth: usize,
    pub(super) stack: Stack,
}

impl<'a, 'i, I: Encoding + ?Sized> Natives<'a, 'i, I> {
    pub(super) fn new(dispatch: Dispatch<'a, 'i, I>, input: &'i I, max_depth: usize, max_stack: usize) -> Self {
        Natives { dispatch, input, max_depth, stack: Stack::new(max_stack) }
    }
}

impl<I: Encoding + ?Sized> Clone for Natives<'_, '_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Encoding + ?Sized> Copy for Natives<'_, '_, I> {}

/// What generated code has made of a call.
struct Answer {
    end: Option<usize>,
    halt: Option<Box<Fault>>,
    look_ahead: LookAhead,
    stored: Range<usize>,
    groups: Rc<[Group]>,
}

impl Answer {
    /// Whether the call, which began at `start`, has looked at nothing from `limit` on.
    fn is_clear_of(&self, limit: usize, start: usize) -> bool {
        self.halt.is_none() && self.look_ahead.has_kept_clear(self.end.unwrap_or(start), limit)
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    pub(super) fn call(&mut self, thread: &mut Thread, callee: &Callee, observer: Observer) -> Step {
        let (at, is_guarded) = (thread.at, callee.role != Role::Rule || thread.at < self.run.horizon);
        if matches!(callee.role, Role::PlainToken(_)) && !self.allows(thread, observer)? {
            return self.miss(thread, observer);
        } else if is_guarded && !self.passes(callee.guard, thread) && self.edits.are_behind(at, true) {
            if callee.role != Role::Blanks {
                return self.miss(thread, observer);
            }
            thread.pc += 1;
            return Ok(());
        } else if let Some(step) = self.recall(thread, callee, observer) {
            return step;
        } else if callee.is_recursive && thread.nesting.depth >= self.natives.max_depth {
            return Err(Break::Halt(Fault::Limit(at, Limit::Depth)));
        }
        // A function that keeps state runs once, if the machine can do without it.
        let may_run = |native: &Native| match self.run.shortcuts {
            Shortcuts::All => true,
            Shortcuts::Clear | Shortcuts::Tokens => !native.keeps_state || callee.needs_rust(),
            Shortcuts::None => false,
        };
        match callee.native.filter(may_run) {
            Some(native) => self.call_natively(thread, callee, native, observer),
            None => self.interpret(thread, callee, None),
        }
    }

    fn interpret(&self, thread: &mut Thread, callee: &Callee, exploring: Option<usize>) -> Step {
        thread.pc += 1;
        thread.enter(self.program, callee, self.now, exploring);
        Ok(())
    }

    fn call_natively(&mut self, thread: &mut Thread, callee: &Callee, native: Native, observer: Observer) -> Step {
        let (at, is_token, shortcuts) = (thread.at, callee.role != Role::Rule, self.run.shortcuts);
        let is_trusted = self.edits.are_behind(at, is_token)
            && (is_token || shortcuts == Shortcuts::All || (shortcuts == Shortcuts::Tokens && callee.needs_rust()));
        if !is_trusted {
            if let Some(answer) = self.ask_within_stretch(thread, native) {
                return self.take(thread, callee, answer, observer);
            } else if !callee.needs_rust() {
                return self.interpret(thread, callee, None);
            }
        }
        let mut answer = self.ask(thread, native, self.seen_by(thread).len(), thread.nesting.window);
        let is_open = match self.run.opens {
            _ if !is_trusted => true,
            OpenTokens::None => false,
            OpenTokens::Failed if answer.end.is_some() => false,
            OpenTokens::Failed | OpenTokens::All => !answer.is_clear_of(self.run.horizon, at),
        };
        let is_settled =
            matches!(answer.halt.as_deref(), Some(&Fault::Label(at, ..)) if !self.raises_label(at, thread));
        if !is_open && !is_settled {
            return self.take(thread, callee, answer, observer);
        } else if let Some(Fault::Refused(refusal)) = answer.halt.as_deref() {
            self.refusal = Some(refusal.clone());
        }
        answer.halt.take_if(|_| is_settled);
        match native.explain {
            Some(_) if self.memo.is_explored(thread, callee) => self.take(thread, callee, answer, observer),
            Some(explain) => self.explore(thread, callee, (answer, explain), observer),
            None => {
                self.store.rewind(answer.stored.start);
                self.interpret(thread, callee, None)
            }
        }
    }

    /// Makes the call on the input up to `limit`.
    fn ask(&mut self, thread: &Thread, native: Native, limit: usize, window: Window) -> Answer {
        let Natives { dispatch, input, max_depth, stack, .. } = self.natives;
        let (cx, mut groups, first) = (&mut Context::within(stack), Rc::clone(&thread.groups), self.store.mark());
        cx.return_to_window(window);
        if thread.nesting.predicates > 0 {
            cx.begin_predicate();
        }
        let own_groups = if groups.is_empty() { &mut [] } else { Rc::make_mut(&mut groups) };
        let (at, depth) = (thread.at, max_depth.saturating_sub(thread.nesting.depth));
        let call = NativeCall { number: native.number, at, depth, groups: own_groups, tape: &mut self.store };
        let end = dispatch(cx, input.part(0, limit), call);
        if end.is_none() {
            self.store.rewind(first);
        }
        let look_ahead = core::mem::replace(&mut cx.look_ahead, LookAhead::NONE);
        Answer { end, halt: cx.effect().halt.take(), look_ahead, stored: first..self.store.mark(), groups }
    }

    /// Makes the call on a part of the input that holds no repair and ends before the horizon, if that is enough for it.
    fn ask_within_stretch(&mut self, thread: &Thread, native: Native) -> Option<Answer> {
        let (at, limit) = (thread.at, self.stretch(thread, native)?);
        let answer = self.ask(thread, native, limit, thread.nesting.window.unbounded());
        if answer.is_clear_of(limit, at) {
            return Some(answer);
        }
        self.wasted += limit - at;
        self.store.rewind(answer.stored.start);
        None
    }

    /// Where the part of the input ends that `native` may be given, unless that is too short to be of use.
    fn stretch(&self, thread: &Thread, native: Native) -> Option<usize> {
        let limit =
            self.edits.next(thread.at).unwrap_or(usize::MAX).min(self.run.horizon).min(self.seen_by(thread).len());
        // A call is not known to be long until it has been read. So the input that is read in vain is kept in proportion
        // to what the run has got through.
        let progress = thread.at.saturating_sub(self.began.farthest);
        let length = progress.saturating_sub(self.wasted / 2).max(LEAST_STRETCH);
        let limit = self.text.unit_start(limit.min(thread.at.saturating_add(length)));
        let is_affordable = self.wasted / 4 <= progress + limit.saturating_sub(thread.at) * STRETCHES_ON_CREDIT;

        let sees_groups = thread.groups.iter().flatten().all(|&(_, end)| end <= limit);
        let may_run = matches!(self.run.shortcuts, Shortcuts::All | Shortcuts::Clear) && !native.keeps_state;
        (may_run && is_affordable && sees_groups && limit >= thread.at + 2 * UNNOTED_LOOK_AHEAD).then_some(limit)
    }

    /// Leaves the turns of a loop to generated code, up to one that fails or does not keep within its stretch. A long
    /// list around an error then takes hardly longer than it would without the error.
    pub(super) fn more_turns(&mut self, thread: &mut Thread, native: Native) {
        let Some(limit) = self.stretch(thread, native) else { return };
        let Natives { dispatch, input, max_depth, stack, .. } = self.natives;
        let (cx, input, first) = (&mut Context::within(stack), input.part(0, limit), self.store.mark());
        let (mut groups, depth) = (thread.groups.to_vec(), max_depth.saturating_sub(thread.nesting.depth));
        cx.return_to_window(thread.nesting.window.unbounded());
        loop {
            let (at, mark) = (thread.at, self.store.mark());
            let call = NativeCall { number: native.number, at, depth, groups: &mut groups, tape: &mut self.store };
            let end = dispatch(cx, input, call).filter(|&end| end > at && cx.look_ahead.has_kept_clear(end, limit));
            let Some(end) = end else {
                self.store.rewind(mark);
                break;
            };
            thread.consume(end);
            if !groups.is_empty() && *thread.groups != *groups {
                thread.groups = groups[..].into();
            }
        }
        thread.trail.push_stored(first..self.store.mark());
        self.wasted += if cx.look_ahead.has_kept_clear(thread.at, limit) { 0 } else { limit - thread.at };
    }

    /// Ends the call as generated code has.
    fn take(&mut self, thread: &mut Thread, callee: &Callee, mut answer: Answer, observer: Observer) -> Step {
        self.guess = self.guess.max(answer.look_ahead.take_error_guess());
        let start = thread.at;
        match (answer.halt.take(), answer.end) {
            (Some(fault), _) => Err(Break::Halt(*fault)),
            (None, None) => self.miss(thread, observer),
            (None, Some(end)) => {
                accept(thread, callee, end, answer);
                self.tell_of_token(thread, callee, start, observer)
            }
        }
    }

    pub(super) fn tell_of_token(&self, thread: &Thread, callee: &Callee, start: usize, observer: Observer) -> Step {
        if let Role::PlainToken(_) = callee.role { self.tell(thread, Event::Passed(start), observer) } else { Ok(()) }
    }

    /// Interprets a call that only Rust can decide. Unless a repair in it is met, it then ends as the `answer` says.
    fn explore(
        &mut self,
        thread: &mut Thread,
        callee: &Callee,
        (mut answer, explain): (Answer, u32),
        observer: Observer,
    ) -> Step {
        self.tell(thread, Event::Explores(explain), observer)?;
        let (height, halt) = (thread.choices.height(), answer.halt.take());
        if answer.end.is_some() || halt.is_some() {
            let mut real = thread.clone();
            if let Some(end) = answer.end {
                accept(&mut real, callee, end, answer);
            }
            thread.choices.push(Choice { thread: real, clock: self.now.clock, halt });
        }
        self.tell(thread, Event::Entered(Wording::Hidden), observer)?;
        self.interpret(thread, callee, Some(height))
    }

    pub(super) fn finish_call(&mut self, thread: &mut Thread, observer: Observer) -> Step {
        if thread.frames.top().is_some_and(|frame| frame.exploring.is_some() && frame.repairs == thread.repairs) {
            return self.miss(thread, observer);
        }
        let frame = thread.leave().ok_or(Break::Done)?;
        let reach = self.now.farthest.max(thread.at);
        if frame.callee.role != Role::Rule {
            // A token that has matched leaves no failures.
            self.now.farthest = if frame.entry.clock > self.began.clock { frame.entry } else { self.began }.farthest;
        }
        if frame.exploring.is_some() {
            self.tell(thread, Event::Left, observer)?;
        }
        self.note_matched_call(thread, &frame, reach);
        self.tell_of_token(thread, &frame.callee, frame.start, observer)
    }
}

/// Moves `thread` past a call that generated code has matched up to `end`.
fn accept(thread: &mut Thread, callee: &Callee, end: usize, answer: Answer) {
    if callee.role == Role::Blanks {
        thread.at = end;
    } else {
        thread.consume(end);
    }
    thread.trail.push_stored(answer.stored);
    (thread.pc, thread.groups) = (thread.pc + 1, answer.groups);
}
