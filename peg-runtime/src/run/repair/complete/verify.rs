//! Whether a suggestion would be taken if it were typed. What stands before it may take it for something else: a keyword
//! for more of its word, or a comment for more of its text.

use super::collect::Candidate;
use super::{Item, Suggestion, looks_at_end};
use crate::input::Encoding;
use crate::run::repair::locate::IN_SIGHT;
use crate::run::repair::machine::{Event, Machine, Outcome, Run, Shortcuts, Verdict};
use crate::run::repair::program::Instruction;
use crate::run::repair::terminal::Text;
use crate::run::repair::thread::Thread;
use alloc::{collections::BTreeSet, vec::Vec};

/// A run on a text that has been typed on.
const TRIAL: Run = Run { shortcuts: Shortcuts::None, fuel: 20_000, ..Run::DASH };

/// The spelling of the `item` has the grammar's own case, but escapes for bytes of the `literal` that are no text.
fn as_typed<'t>(item: &'t Item, literal: &'t [u8]) -> &'t [u8] {
    match item {
        Item::Literal(spelling) if spelling.as_bytes().eq_ignore_ascii_case(literal) => spelling.as_bytes(),
        Item::Literal(_) | Item::Token(_) => literal,
    }
}

/// The thread from which to read what is typed at `start`. The token before that has to be read again too.
fn last_before(arrivals: &[Thread], start: usize) -> &Thread {
    arrivals.iter().rfind(|thread| thread.at < start).unwrap_or(&arrivals[0])
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    /// The `arrivals` have come to the last few tokens. `typed` is a copy of the text, to type in.
    pub(super) fn would_take(&self, arrivals: &[Thread], candidate: &Candidate, typed: &mut Vec<u8>) -> bool {
        let (Candidate { suggestion, instruction }, length) = (candidate, self.text.len());
        let before = last_before(arrivals, suggestion.start);
        let mut is_taken_as = |text: &[u8]| {
            typed.splice(suggestion.start.., text.iter().copied());
            let is_taken = self.on(typed).may_reach(before, suggestion);
            typed.splice(suggestion.start.., self.text.bytes[suggestion.start..].iter().copied());
            is_taken
        };
        if let Some(literal) = self.program.literal(*instruction) {
            return is_taken_as(as_typed(&suggestion.item, literal));
        }
        let Some(token) = self.program.callee(*instruction).filter(|_| suggestion.start == length) else { return true };
        let guard = &self.program.guards[token.guard as usize];
        let mut firsts = (0..=0x7f).filter(|&byte| Text { bytes: &[byte], ..self.text }.passes(guard, 0)).peekable();
        firsts.peek().is_none() || firsts.any(|byte| is_taken_as(&[byte]))
    }

    /// Adds to the `suggestions` each literal that makes the parse read the last few tokens in another way, and is then
    /// taken. No run on the text as it is would try that.
    pub(super) fn add_unforeseen(&self, arrivals: &[Thread], suggestions: &mut Vec<Suggestion>, typed: &mut Vec<u8>) {
        let (program, start) = (self.program, self.text.len());
        let before = last_before(arrivals, start);
        if start - before.at > IN_SIGHT {
            return;
        }
        let at_end = suggestions.iter().filter(|suggestion| suggestion.start == start);
        let mut known = BTreeSet::from_iter(at_end.map(|suggestion| suggestion.item.clone()));
        for &terminal in program.lexicon.literals.iter() {
            let instruction = Instruction::Match { terminal, is_leaf: true };
            let Some((item, literal)) = program.item(instruction).zip(program.literal(instruction)) else { continue };
            if known.insert(item.clone()) && !program.joins_word(self.text, start, literal) {
                typed.extend(as_typed(&item, literal));
                let taker = self.on(typed).surely_takes(before, start, &item);
                suggestions.extend(taker.map(|thread| Suggestion { start, item, rules: program.open_rules(&thread) }));
                typed.truncate(start);
            }
        }
    }

    /// The thread that tries `item` at `at`, if `start` comes to one with no help from Rust.
    fn surely_takes(&mut self, start: &Thread, at: usize, item: &Item) -> Option<Thread> {
        let (program, mut taker) = (self.program, None);
        self.run(start.clone(), TRIAL, &mut |thread, event, _| match (event, program.code[thread.pc]) {
            (Event::Tries, next) if thread.at == at && program.item(next).as_ref() == Some(item) => {
                taker = Some(thread.clone()).filter(Thread::is_outermost);
                if taker.is_some() { Verdict::Stop } else { Verdict::Go }
            }
            _ if thread.frames.top().is_some_and(|frame| frame.callee.needs_rust()) => Verdict::Stop,
            _ => Verdict::Go,
        });
        taker
    }

    /// A machine with the same repairs, for a longer text. Generated code cannot read that, since its values borrow from
    /// the real input.
    fn on<'t>(&self, bytes: &'t [u8]) -> Machine<'t, 'i, I>
    where
        'a: 't,
    {
        Machine {
            text: Text { bytes, ..self.text },
            edits: self.edits.clone(),
            now: self.now,
            floor: self.floor,
            settled: self.settled,
            ..Machine::new(self.program, self.natives)
        }
    }

    /// Whether `start` comes to `suggestion`, or to something that only Rust or more text could decide.
    fn may_reach(&mut self, start: &Thread, suggestion: &Suggestion) -> bool {
        let (program, text, mut is_undecided) = (self.program, self.text, false);
        let outcome = self.run(start.clone(), TRIAL, &mut |thread, event, _| {
            let instruction = program.code[thread.pc];
            let may_reach = match event {
                Event::Missed if thread.frames.top().is_some_and(|frame| frame.callee.needs_rust()) => true,
                Event::Missed if thread.nesting.predicates > 0 => {
                    is_undecided |= looks_at_end(thread, event, program, text);
                    false
                }
                _ if !thread.is_outermost() => false,
                Event::Tries => {
                    thread.at == suggestion.start && program.item(instruction).as_ref() == Some(&suggestion.item)
                }
                Event::Missed => is_undecided && matches!(instruction, Instruction::Fail(_)),
                Event::Begins => program.callee(instruction).is_some_and(|callee| callee.needs_rust()),
                _ => false,
            };
            if may_reach { Verdict::Stop } else { Verdict::Go }
        });
        matches!(outcome, Outcome::Stopped(_) | Outcome::OutOfFuel)
    }
}
