//! Finding the next error, and what the parse could have taken there.

use super::complete::looks_at_end;
use super::edits::Edit;
use super::machine::{Event, Machine, OpenTokens, Outcome, Run, Verdict};
use super::program::Instruction;
use super::thread::Thread;
use crate::input::Encoding;
use crate::report::fault::Fault;
use crate::run::explanation::with_sound_horizon;
use alloc::{boxed::Box, collections::VecDeque, vec::Vec};

/// The machine shows all that happens so many bytes before an error.
pub(super) const IN_SIGHT: usize = 256;
/// A mistake is looked for so many tokens before the place where it shows.
const MOST_TOKENS_BACK: usize = 3;

/// What is known of a run that has not matched, before it is repeated to find the error.
#[derive(Clone)]
pub(super) struct Setback {
    pub(super) guess: usize,
    pub(super) halt: Option<Box<Fault>>,
}

/// An error, with what a repair needs to know of it.
pub(super) struct Stoppage {
    /// The farthest failure.
    pub(super) at: usize,
    /// The thread that a label, a `->?` or a limit has halted.
    pub(super) halted: Option<(Thread, Fault)>,
    /// The first thread to come to each of the last few tokens. The last stands at the error, or at the start of the
    /// token that holds it.
    pub(super) arrivals: Vec<Thread>,
    /// Whether anything has matched since the last repair.
    pub(super) has_progressed: bool,
    pub(super) has_looked_at_end: bool,
}

/// What the parse wants at some offset.
#[derive(Default)]
pub(super) struct Wants {
    /// The threads that are about to try a terminal or a token there, or have failed a predicate, in the order tried.
    pub(super) items: Vec<Thread>,
    /// Those that fail there with no other way on than to give back what they have matched.
    pub(super) stuck: Vec<Thread>,
}

impl Stoppage {
    pub(super) fn last_arrival(&self) -> &Thread {
        self.arrivals.last().expect("there is always one")
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    /// Runs `thread` on to the end if it can, as fast as may be.
    pub(super) fn dash(&mut self, thread: &Thread) -> Result<Thread, Setback> {
        let mark = self.store.mark();
        let halt = match self.run(thread.clone(), Run::DASH, &mut |_, _, _| Verdict::Go) {
            Outcome::Matched(thread) => return Ok(thread),
            Outcome::Halted(_, fault) => Some(Box::new(fault)),
            Outcome::Failed | Outcome::Stopped(_) | Outcome::OutOfFuel => None,
        };
        self.store.rewind(mark);
        let guess = halt.as_ref().map_or(self.guess.max(self.now.farthest), |fault| fault.extent().end);
        Err(Setback { guess, halt })
    }

    /// Runs `thread` on to its next error, which a dash has met, or else to the end.
    pub(super) fn locate(
        &mut self,
        thread: &Thread,
        setback: &Setback,
        opens: OpenTokens,
    ) -> Result<Thread, Box<Stoppage>> {
        self.refusal =
            if let Some(Fault::Refused(refusal)) = setback.halt.as_deref() { Some(refusal.clone()) } else { None };
        let limit = setback.halt.as_deref().filter(|fault| matches!(fault, Fault::Limit(..)));
        let run =
            |guess: usize| self.watch_for_error(thread, Run::watching(guess.saturating_sub(IN_SIGHT), opens), limit);
        let found = with_sound_horizon(setback.guess, 0, run, |found| {
            found.as_ref().err().map_or(usize::MAX, |error| error.at)
        });
        self.memo.keep_repaired();
        found
    }

    fn watch_for_error(&mut self, start: &Thread, run: Run, limit: Option<&Fault>) -> Result<Thread, Box<Stoppage>> {
        let (mut arrivals, mut has_progressed, mut has_looked_at_end) = (VecDeque::<Thread>::new(), false, false);
        let (program, text) = (self.program, self.text);
        let outcome = self.run(start.clone(), run, &mut |thread, event, _| {
            has_looked_at_end |= run.opens == OpenTokens::All && looks_at_end(thread, event, program, text);
            match event {
                // The machine needs no stack of Rust's, so it would not run out where generated code has.
                Event::Begins if limit.is_some_and(|limit| thread.at >= limit.offset()) => return Verdict::Stop,
                Event::Begins if arrivals.back().is_none_or(|last| thread.at > last.at) => {
                    arrivals.drain(..arrivals.len().saturating_sub(MOST_TOKENS_BACK));
                    arrivals.push_back(thread.clone());
                }
                Event::Passed(_) => has_progressed |= thread.nesting.predicates == 0 && thread.at > start.at,
                _ => {}
            }
            Verdict::Go
        });
        let halted = match outcome {
            Outcome::Matched(thread) => return Ok(thread),
            Outcome::Halted(thread, fault) => Some((thread, fault)),
            Outcome::Stopped(thread) => limit.map(|limit| (thread, limit.clone())),
            Outcome::Failed | Outcome::OutOfFuel => None,
        };
        let at = halted.as_ref().map_or(0, |(thread, _)| thread.at).max(self.now.farthest);
        // What lies out of sight has been seen or not as the optimiser had it.
        let last = arrivals.iter().rposition(|thread| thread.at <= at);
        let is_kept = |&(index, thread): &(usize, &Thread)| {
            Some(index) == last || (at.saturating_sub(IN_SIGHT)..=at).contains(&thread.at)
        };
        let mut arrivals =
            Vec::from_iter(arrivals.iter().enumerate().filter(is_kept).map(|(_, thread)| thread.clone()));
        if arrivals.is_empty() {
            arrivals.push(start.clone());
        }
        Err(Box::new(Stoppage { at, halted, arrivals, has_progressed, has_looked_at_end }))
    }

    /// What the parse would take at `at` if it went on from `start`. It finds that out by refusing all of it.
    pub(super) fn wants(&mut self, start: &Thread, at: usize, is_in_token: bool) -> Wants {
        let (mut wants, mut last_failed) = (Wants::default(), None::<Thread>);
        let program = self.program;
        let is_seen = |thread: &Thread| thread.nesting.predicates == 0 && (is_in_token || thread.nesting.tokens == 0);
        let opens = if is_in_token { OpenTokens::Failed } else { OpenTokens::None };
        self.edits.on_trial = Some(Edit { at, is_in_token, deletion: None });
        self.run(start.clone(), Run::watching(at.saturating_sub(IN_SIGHT), opens), &mut |thread, event, _| {
            let instruction = program.code[thread.pc];
            match event {
                Event::Backtracked => wants.stuck.extend(last_failed.take_if(|last| thread.last_end < last.last_end)),
                _ if !is_seen(thread) => {}
                Event::Tries | Event::Passed(_) if thread.at > at => return Verdict::Fail,
                Event::Tries if thread.at == at && !program.may_be_empty(instruction) => {
                    wants.items.push(thread.clone());
                    return Verdict::Fail;
                }
                Event::Missed if thread.at == at => {
                    wants.items.extend(matches!(instruction, Instruction::Fail(_)).then(|| thread.clone()));
                    last_failed = Some(thread.clone());
                }
                _ => {}
            }
            Verdict::Go
        });
        self.edits.on_trial = None;
        wants.stuck.extend(last_failed);
        wants
    }
}
