//! Trees of broken input, and completion.
//!
//! Generated code cannot go on from the middle of a parse that has failed. So where a tree's input has an error, a small
//! machine interprets the grammar instead (`machine.rs`). It still leaves each call on sound text to generated code
//! (`calls.rs`), and itself runs only the rules around the errors. For each error it then
//!
//! 1. finds the place, and the states in which the parse came to the last few tokens (`locate.rs`);
//! 2. words the error, and takes the author's recovery if one applies (`review.rs`);
//! 3. or else tries repairs, and takes the best (`search.rs`).

pub(crate) mod calls;
pub(crate) mod complete;
mod edits;
mod lexer;
mod locate;
mod machine;
mod memo;
mod parser;
pub mod program;
mod review;
mod search;
mod stack;
mod suppose;
mod terminal;
mod thread;
mod trail;

use crate::input::Encoding;
use crate::report::fault::Fault;
use crate::tree::schema::Tag;
use crate::tree::tape::{Entry, Tape};
use alloc::{boxed::Box, collections::BTreeSet, collections::VecDeque, vec::Vec};
use calls::Natives;
use edits::Edit;
use lexer::Lexer;
use locate::{Setback, Stoppage};
use machine::{Event, Machine, OpenTokens, Run, Verdict};
use program::{Instruction, Program};
use search::Choice;
use thread::Thread;
use trail::Trail;

/// An alternative from before so many errors is not gone back to.
const MOST_ERRORS_BACK: usize = 4;

/// Takes a parse through the errors of its input.
struct Mender<'a, 'i, I: Encoding + ?Sized> {
    machine: Machine<'a, 'i, I>,
    lexer: Lexer<'a, 'i, I>,
    /// Whether the grammar has a function that keeps state.
    keeps_state: bool,
    /// Whether the last stretch of the text has to be read again, to see what it wants at its end.
    is_completing: bool,
    /// The errors so far, in order.
    faults: Vec<Fault>,
    /// The offsets of the last few, those that were not reported too.
    latest: VecDeque<usize>,
    /// The author's recoveries that have been tried, by offset and instruction.
    offers_taken: BTreeSet<(usize, usize)>,
}

/// How far a parse has come after an error.
enum Progress {
    /// It goes on from here. It may be known already that it will meet another error.
    Resumed(Thread, Option<Setback>),
    Finished(Thread),
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Mender<'a, 'i, I> {
    fn new(program: &'a Program, natives: Natives<'a, 'i, I>, keeps_state: bool) -> Self {
        Mender {
            machine: Machine::new(program, natives),
            lexer: Lexer::new(program, natives),
            keeps_state,
            is_completing: false,
            faults: Vec::new(),
            latest: VecDeque::new(),
            offers_taken: BTreeSet::new(),
        }
    }

    /// The tape of all the input, from `routine`, which has met this `setback` in generated code.
    fn mend(&mut self, routine: u32, setback: Setback) -> Tape {
        let mut progress = Progress::Resumed(Thread::new(self.machine.program, routine, 0), Some(setback));
        loop {
            progress = match progress {
                Progress::Resumed(thread, setback) => match self.next_error(&thread, setback, OpenTokens::Failed) {
                    Ok(thread) => Progress::Finished(thread),
                    Err(error) => self.go_on(&error),
                },
                Progress::Finished(thread) => {
                    return Tape::untidy(thread.trail.since(&Trail::EMPTY, &self.machine.store.entries));
                }
            };
        }
    }

    fn next_error(
        &mut self,
        thread: &Thread,
        setback: Option<Setback>,
        opens: OpenTokens,
    ) -> Result<Thread, Box<Stoppage>> {
        match setback.map_or_else(|| self.machine.dash(thread), Err) {
            Ok(thread) => Ok(thread),
            Err(setback) => self.machine.locate(thread, &setback, opens),
        }
    }

    /// Reports `error`, and finds a way past it.
    fn go_on(&mut self, error: &Stoppage) -> Progress {
        let (fault, offers) = self.review(error);
        let is_repeated_end = error.at == self.machine.text.len() && self.machine.settled == Some(error.at);
        self.report(fault, error);
        self.machine.settled = self.machine.settled.max(Some(error.at));
        let progress = match &error.halted {
            Some((thread, Fault::Limit(..))) => Progress::Finished(self.give_up(thread.clone())),
            _ => match if is_repeated_end { None } else { self.take_offer(offers) } {
                Some(thread) => Progress::Resumed(thread, None),
                None => self.repair(error),
            },
        };
        self.latest.push_back(error.at);
        if self.latest.len() > MOST_ERRORS_BACK {
            self.machine.floor = self.latest.pop_front().unwrap_or(0).max(self.machine.floor);
        }
        progress
    }

    /// An error that lies at or before an earlier one, or right after a repair, most likely has the same cause.
    fn report(&mut self, fault: Fault, error: &Stoppage) {
        let is_new = |last: &Fault| fault.offset() > last.offset() && (error.has_progressed || error.halted.is_some());
        if self.faults.last().is_none_or(is_new) || matches!(fault, Fault::Limit(..)) {
            self.faults.push(fault);
        }
    }

    fn repair(&mut self, error: &Stoppage) -> Progress {
        if let Some((thread, Fault::Refused(refusal))) = &error.halted
            && matches!(self.machine.program.code[thread.pc], Instruction::Fallible { .. })
        {
            self.machine.edits.excuse(refusal.site, &refusal.text);
            self.commit(Edit { at: thread.at, is_in_token: thread.nesting.tokens > 0, deletion: None });
            return Progress::Resumed(thread.clone(), None);
        }
        match self.search(error) {
            Choice::Matched(repair, _) if self.is_completing => {
                self.commit(repair.edit);
                Progress::Resumed(repair.thread, None)
            }
            Choice::Matched(_, thread) => Progress::Finished(thread),
            Choice::Repair(repair, setback) => {
                self.commit(repair.edit);
                Progress::Resumed(repair.thread, setback)
            }
            Choice::GiveUp(thread) => Progress::Finished(self.give_up(thread)),
        }
    }

    fn commit(&mut self, edit: Edit) {
        self.machine.edits.add(edit);
        self.machine.memo.prune(self.machine.floor, edit.at);
    }

    /// Ends all that is open in `thread`, and passes over the rest of the input.
    fn give_up(&mut self, mut thread: Thread) -> Thread {
        thread.suppose_all(self.machine.program);
        let mut end = thread.clone();
        // The root is closed, and the blanks after it are skipped.
        self.machine.run(thread, Run::DASH, &mut |thread, event, _| {
            if matches!(event, Event::Begins) && thread.frames.height() == 0 {
                end = thread.clone();
                return Verdict::Stop;
            }
            Verdict::Go
        });
        let instruction = self.machine.program.code[end.pc];
        end.keep_books(instruction, self.machine.program);
        if end.at < self.machine.text.len() {
            end.trail.push(Entry::new(Tag::ERROR, end.at..self.machine.text.len(), 0));
        }
        end
    }
}
