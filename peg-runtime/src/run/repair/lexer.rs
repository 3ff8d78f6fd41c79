//! Cuts text that the grammar cannot place into its blanks, literals and plain tokens.

use super::calls::Natives;
use super::edits::Deletion;
use super::machine::{Machine, Outcome, Run, Verdict};
use super::program::Program;
use super::thread::Thread;
use super::trail::Trail;
use crate::input::Encoding;
use crate::tree::schema::Tag;
use crate::tree::tape::{Entry, Tape};
use core::iter::successors;
use core::ops::Range;

/// It has a machine of its own, which knows of no repairs.
pub(super) struct Lexer<'a, 'i, I: Encoding + ?Sized>(Machine<'a, 'i, I>);

impl<'a, 'i: 'a, I: Encoding + ?Sized> Lexer<'a, 'i, I> {
    pub(super) fn new(program: &'a Program, natives: Natives<'a, 'i, I>) -> Self {
        Lexer(Machine::new(program, natives))
    }

    /// `thread` once it has matched.
    pub(super) fn finish(&mut self, thread: Thread) -> Option<Thread> {
        match self.0.run(thread, Run::DASH, &mut |_, _, _| Verdict::Go) {
            Outcome::Matched(thread) => Some(thread),
            Outcome::Failed | Outcome::Halted(..) | Outcome::Stopped(_) | Outcome::OutOfFuel => None,
        }
    }

    fn matched(&mut self, routine: u32, at: usize) -> Option<(usize, Trail)> {
        self.finish(Thread::new(self.0.program, routine, at)).map(|thread| (thread.at, thread.trail))
    }

    /// The end of the longest lexeme at `at`, and its entries. Of two as long, blanks go first, and then a literal.
    fn lexeme(&mut self, at: usize) -> (usize, Trail) {
        let (program, text) = (self.0.program, self.0.text);
        self.0.store.rewind(0);
        let mut longest =
            program.lexicon.blanks.and_then(|blanks| self.matched(blanks, at)).unwrap_or((at, Trail::EMPTY));
        let matches = |&literal: &u32| text.matches(&program.terminals[literal as usize].pattern, at, program, &[]);
        if let Some(end) = program.lexicon.literals.iter().filter_map(matches).max().filter(|&end| end > longest.0) {
            longest = (end, Trail::EMPTY);
            longest.1.push(Entry::new(Tag::LITERAL, at..end, 0));
        }
        for &(routine, guard) in &*program.lexicon.tokens {
            if text.passes(&program.guards[guard as usize], at) {
                longest = self.matched(routine, at).filter(|token| token.0 > longest.0).unwrap_or(longest);
            }
        }
        if longest.0 > at {
            return longest;
        }
        let word_end = successors(text.member(&program.word, at), |&end| text.member(&program.word, end)).last();
        (word_end.or(text.unit(at).map(|(_, end)| end)).unwrap_or(text.len()), Trail::EMPTY)
    }

    /// The deletion of one lexeme at `at`, unless the input ends there.
    pub(super) fn deletion(&mut self, at: usize) -> Option<Deletion> {
        let end = (at < self.0.text.len()).then(|| self.lexeme(at).0)?;
        let blanks = self.0.program.lexicon.blanks.and_then(|blanks| self.matched(blanks, end));
        Some(Deletion { end, blanks_end: blanks.map_or(end, |(end, _)| end) })
    }

    /// Adds the lexemes of `text` to `tape`. None reaches past it.
    pub(super) fn cut(&mut self, Range { start: mut at, end }: Range<usize>, tape: &mut Tape) {
        self.0.text.bytes = &self.0.natives.input.as_ref()[..end];
        while at < end {
            let (next, trail) = self.lexeme(at);
            tape.entries.extend(trail.since(&Trail::EMPTY, &self.0.store.entries));
            at = next;
        }
    }
}
