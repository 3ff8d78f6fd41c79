//! The repair machine: it interprets a grammar with a stack of its own, so that a parse can be stopped, copied, changed
//! and taken up again. It knows nothing of what a good repair is.

use super::calls::Natives;
use super::edits::Edits;
use super::memo::Memo;
use super::program::{Instruction, Program, Role, Wording};
use super::terminal::Text;
use super::thread::{Moment, Thread};
use crate::input::Encoding;
use crate::report::fault::{Fault, Limit};
use crate::report::refusal::Refusal;
use crate::tree::schema::Tag;
use crate::tree::tape::{Entry, Tape};

/// How one run goes about its work.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) shortcuts: Shortcuts,
    /// From this offset on every call is interpreted and every alternative tried, so that the observer sees all.
    pub(super) horizon: usize,
    pub(super) opens: OpenTokens,
    /// How many steps it may take outside tokens.
    pub(super) fuel: usize,
}

/// Which calls are left to generated code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shortcuts {
    /// All that begin past the repairs, and as [`Self::Clear`].
    All,
    /// Plain tokens and blanks, and those that keep clear of the repairs and of the horizon.
    Clear,
    /// Plain tokens and blanks. So the steps of the run are the same whatever the optimiser has done.
    Tokens,
    None,
}

/// Which of the tokens and blanks that come near the horizon are interpreted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OpenTokens {
    None,
    Failed,
    All,
}

impl Run {
    /// As fast as may be.
    pub(super) const DASH: Run =
        Run { shortcuts: Shortcuts::All, horizon: usize::MAX, opens: OpenTokens::None, fuel: usize::MAX };

    /// One that shows all that happens from `horizon` on.
    pub(super) fn watching(horizon: usize, opens: OpenTokens) -> Run {
        Run { shortcuts: Shortcuts::Clear, horizon, opens, ..Run::DASH }
    }
}

/// What the observer of a run is told, with the thread. Up to `Missed`, that is still before its instruction.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// Something begins here, outside tokens and predicates.
    Begins,
    /// A terminal or a plain token is about to be tried.
    Tries,
    /// The instruction has failed.
    Missed,
    /// A terminal or a plain token that began at this offset has matched.
    Passed(usize),
    /// The thread is that of the choice which is tried next.
    Backtracked,
    Entered(Wording),
    Left,
    /// The instruction before the thread's next is a `Note`, or one that the author's recovery follows or ends with.
    Reached(Instruction),
    /// A call that only Rust can decide is about to be interpreted. This is the number of its explaining code.
    Explores(u32),
}

/// The observer's answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Go,
    /// After `Tries` and `Passed`: it does not match.
    Fail,
    Stop,
}

pub(super) type Observer<'a> = &'a mut dyn FnMut(&Thread, Event, u64) -> Verdict;

/// How a run has ended.
pub(super) enum Outcome {
    Matched(Thread),
    Failed,
    Halted(Thread, Fault),
    /// By the observer.
    Stopped(Thread),
    OutOfFuel,
}

/// Why a thread cannot take its next step.
pub(super) enum Break {
    Fail,
    Halt(Fault),
    Stop,
    Done,
}

pub(super) type Step<T = ()> = Result<T, Break>;

pub(super) struct Machine<'a, 'i, I: Encoding + ?Sized> {
    pub(super) program: &'a Program,
    pub(super) text: Text<'a>,
    pub(super) natives: Natives<'a, 'i, I>,
    /// What generated code has written, for the trails of the threads.
    pub(super) store: Tape,
    pub(super) edits: Edits,
    pub(super) memo: Memo,
    /// No choice before this offset is tried again, so that many errors in one construct do not each read it anew.
    pub(super) floor: usize,
    /// The offset of the last error. A label there or before is a plain failure.
    pub(super) settled: Option<usize>,
    /// What a `->?` has refused in generated code. The machine halts where it comes to the same.
    pub(super) refusal: Option<Refusal>,
    pub(super) run: Run,
    /// The start of the run at hand, and how far that has got.
    pub(super) began: Moment,
    pub(super) now: Moment,
    /// A guess at the farthest failure of the run, those in generated code included.
    pub(super) guess: usize,
    /// How much input generated code has been given in the run, for calls that did not fit into that.
    pub(super) wasted: usize,
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    pub(super) fn new(program: &'a Program, natives: Natives<'a, 'i, I>) -> Self {
        Machine {
            program,
            text: Text { bytes: natives.input.as_ref(), is_utf8: I::IS_TEXT, start: 0 },
            natives,
            store: Tape::default(),
            edits: Edits::default(),
            memo: Memo::default(),
            floor: 0,
            settled: None,
            refusal: None,
            run: Run::DASH,
            began: Moment::default(),
            now: Moment::default(),
            guess: 0,
            wasted: 0,
        }
    }

    pub(super) fn run(&mut self, mut thread: Thread, run: Run, observer: Observer) -> Outcome {
        self.now.farthest = thread.at;
        (self.run, self.began, self.guess, self.wasted) = (run, self.now, thread.at, 0);
        self.memo.forget_run();

        loop {
            self.now.clock += 1;
            let Some(fuel) = self.run.fuel.checked_sub(usize::from(thread.nesting.tokens == 0)) else {
                return Outcome::OutOfFuel;
            };
            self.run.fuel = fuel;
            match self.step(&mut thread, observer) {
                Ok(()) => {}
                Err(Break::Fail) => {
                    let Some(choice) = thread.choices.pop().filter(|choice| choice.thread.at >= self.floor) else {
                        return Outcome::Failed;
                    };
                    self.note_failed_calls(&thread, choice.thread.frames.height());
                    thread = choice.thread;
                    if observer(&thread, Event::Backtracked, choice.clock) == Verdict::Stop {
                        return Outcome::Stopped(thread);
                    } else if let Some(fault) = choice.halt {
                        return Outcome::Halted(thread, *fault);
                    }
                }
                Err(Break::Halt(fault)) => return Outcome::Halted(thread, fault),
                Err(Break::Stop) => return Outcome::Stopped(thread),
                Err(Break::Done) => return Outcome::Matched(thread),
            }
        }
    }

    pub(super) fn tell(&self, thread: &Thread, event: Event, observer: Observer) -> Step {
        match observer(thread, event, self.now.clock) {
            Verdict::Go => Ok(()),
            Verdict::Fail => Err(Break::Fail),
            Verdict::Stop => Err(Break::Stop),
        }
    }

    /// Fails the instruction at hand.
    pub(super) fn miss<T>(&mut self, thread: &Thread, observer: Observer) -> Step<T> {
        if thread.nesting.predicates == 0 {
            self.now.farthest = self.now.farthest.max(thread.at).max(thread.last_end);
        }
        self.tell(thread, Event::Missed, observer)?;
        Err(Break::Fail)
    }

    /// Whether what has this guard may be left untried.
    fn is_ruled_out(&self, guard: u32, thread: &Thread) -> bool {
        thread.at < self.run.horizon && !self.passes(guard, thread) && self.edits.deletion(thread).is_none()
    }

    pub(super) fn passes(&self, guard: u32, thread: &Thread) -> bool {
        self.seen_by(thread).passes(&self.program.guards[guard as usize], thread.at)
    }

    /// The text in the window of `thread`. One that ends with the input also takes what completion types after that.
    #[inline]
    pub(super) fn seen_by(&self, thread: &Thread) -> Text<'a> {
        let (start, end) = thread.nesting.window.bounds();
        let bytes = self.text.bytes.get(..end).filter(|_| end < self.natives.input.as_ref().len());
        Text { bytes: bytes.unwrap_or(self.text.bytes), start, ..self.text }
    }

    fn step(&mut self, thread: &mut Thread, observer: Observer) -> Step {
        let instruction = self.program.code[thread.pc];
        if self.begins_something(instruction) {
            if let Some(deletion) = self.edits.deletion(thread) {
                return self.delete(thread, deletion);
            } else if thread.is_outermost() {
                self.tell(thread, Event::Begins, observer)?;
            }
        }
        match instruction {
            Instruction::Match { terminal, is_leaf } => self.terminal(thread, terminal, is_leaf, observer),
            Instruction::Call(callee) => self.call(thread, &self.program.callees[callee as usize], observer),
            Instruction::Return => self.finish_call(thread, observer),
            Instruction::Fail(_) => self.miss(thread, observer),
            Instruction::End if thread.at < self.seen_by(thread).len() => self.miss(thread, observer),
            Instruction::Ahead(guard) if self.is_ruled_out(guard, thread) => self.miss(thread, observer),
            Instruction::Check(test) if !thread.holds(test) => self.miss(thread, observer),
            Instruction::Fallible { site, start } => self.fallible(thread, site, start),
            _ => {
                thread.pc += 1;
                self.control(thread, instruction, observer)
            }
        }
    }

    /// Whether text that a repair has deleted goes before `instruction`, and so into the node that is open there.
    fn begins_something(&self, instruction: Instruction) -> bool {
        use Instruction::{Call, End, Enter, Jump, Match, Open, Predicate};
        match instruction {
            Call(callee) => self.program.callees[callee as usize].role != Role::Blanks,
            _ => matches!(
                instruction,
                Match { .. } | Jump(_) | End | Predicate { .. } | Open { like: None, .. } | Enter(_)
            ),
        }
    }

    /// The thread is past the `instruction` already.
    fn control(&mut self, thread: &mut Thread, instruction: Instruction, observer: Observer) -> Step {
        match instruction {
            Instruction::Choice { otherwise, guard, .. } if self.is_ruled_out(guard, thread) => {
                thread.pc = otherwise as usize;
            }
            Instruction::Choice { otherwise, .. } => thread.fork(otherwise, self.now.clock),
            Instruction::Loop { exit, slots, min, max, guard } => {
                let is_optional = thread.get(slots) >= min as usize;
                if thread.get(slots) >= max as usize || (is_optional && self.is_ruled_out(guard, thread)) {
                    thread.pc = exit as usize;
                    return Ok(());
                } else if is_optional {
                    thread.fork(exit, self.now.clock);
                }
                thread.set(slots + 1, thread.at);
            }
            Instruction::Predicate { otherwise, is_negated, .. } => {
                thread.fork(otherwise, self.now.clock);
                thread.nesting.predicates += 1;
                self.tell(
                    thread,
                    Event::Entered(if is_negated { Wording::Hidden } else { Wording::Expecting }),
                    observer,
                )?;
            }
            Instruction::MoreTurns(native) => self.more_turns(thread, native),
            Instruction::Jump(state) => return self.jump(thread, state),
            Instruction::Enter(wording) => self.tell(thread, Event::Entered(wording), observer)?,
            Instruction::Leave | Instruction::Back(_) => {
                self.tell(thread, Event::Left, observer)?;
                thread.keep_books(instruction, self.program);
            }
            Instruction::Note { .. } | Instruction::Recovered => {
                self.tell(thread, Event::Reached(instruction), observer)?
            }
            Instruction::Throw(label) | Instruction::RecoverLabel(label) if self.raises_label(thread.at, thread) => {
                thread.pc -= 1;
                let label = self.program.labels[label as usize].clone();
                return Err(Break::Halt(Fault::Label(thread.at, label, thread.nesting.window.end())));
            }
            Instruction::Throw(_) => return Err(Break::Fail),
            Instruction::RecoverLabel(_) | Instruction::Recover(_) => {
                self.tell(thread, Event::Reached(instruction), observer)?;
                return Err(Break::Fail);
            }
            _ => thread.keep_books(instruction, self.program),
        }
        Ok(())
    }

    /// Whether a label at `at` ends the run.
    pub(super) fn raises_label(&self, at: usize, thread: &Thread) -> bool {
        thread.nesting.predicates == 0 && self.settled.is_none_or(|settled| at > settled)
    }

    fn terminal(&mut self, thread: &mut Thread, terminal: u32, is_leaf: bool, observer: Observer) -> Step {
        let (start, pattern) = (thread.at, &self.program.terminals[terminal as usize].pattern);
        let is_allowed = self.allows(thread, observer)?;
        let end = self.seen_by(thread).matches(pattern, start, self.program, &thread.groups);
        let Some(end) = end.filter(|_| is_allowed) else {
            return self.miss(thread, observer);
        };
        thread.consume(end);
        thread.pc += 1;
        if is_leaf {
            thread.trail.push(Entry::new(Tag::LITERAL, start..end, 0));
        }
        self.tell(thread, Event::Passed(start), observer)
    }

    /// Whether the observer lets the terminal or the token at hand be tried.
    pub(super) fn allows(&self, thread: &Thread, observer: Observer) -> Step<bool> {
        match self.tell(thread, Event::Tries, observer) {
            Err(Break::Fail) => Ok(false),
            told => told.map(|()| true),
        }
    }

    fn jump(&self, thread: &mut Thread, state: u32) -> Step {
        let (since, count) = thread.locals.stall;
        thread.locals.stall = (thread.at, if since == thread.at { count + 1 } else { 0 });
        // A Rust pattern that matches nothing may make a left recursion of what looked like a loop.
        if count > self.program.code.len() {
            return Err(Break::Halt(Fault::Limit(thread.at, Limit::Depth)));
        }
        // No other alternative could match if a tail call failed.
        thread.choices.truncate(thread.frames.top().map_or(0, |frame| frame.choices));
        thread.pc = state as usize;
        Ok(())
    }

    fn fallible(&mut self, thread: &mut Thread, site: u32, start: u32) -> Step {
        let (site, text) = (site as usize, thread.get(start)..thread.at);
        if thread.nesting.predicates == 0 {
            if self.edits.excuses(site, &text) {
                thread.pass_over(text.end..text.end);
            } else if let Some(refusal) = self.refusal.as_ref().filter(|refusal| refusal.is_of(site, &text)) {
                return Err(Break::Halt(Fault::Refused(refusal.clone())));
            }
        }

        thread.pc += 1;
        Ok(())
    }
}
