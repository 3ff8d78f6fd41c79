//! Going on as if what is missing were there.

use super::program::{Instruction, Program};
use super::thread::Thread;
use crate::tree::schema::Tag;
use core::ops::Range;

impl Thread {
    /// Takes `text`, which begins here and may be empty, for the terminal or the token at hand.
    pub(super) fn take_for_item(mut self, text: Range<usize>) -> Thread {
        self.pc += 1;
        self.pass_over(text);
        self
    }

    /// Supposes what has just failed here. If calls have begun with that, it supposes the outermost of them, so that no
    /// node is made for a mere guess.
    pub(super) fn suppose_failed(mut self, program: &Program) -> Thread {
        let has_just_begun = |thread: &Thread| {
            thread.frames.top().is_some_and(|frame| frame.start == thread.at && frame.repairs == thread.repairs)
        };
        // The root stays, whatever is missing.
        if has_just_begun(&self) && self.frames.height() > 1 {
            while has_just_begun(&self) && self.frames.height() > 1 {
                self.abandon_call();
            }
            self.pass_over(self.at..self.at);
        } else {
            self.suppose_next(program);
        }
        self
    }

    /// Goes past the next thing that the grammar cannot do without, and all that is optional before it. Returns false
    /// if the root is complete instead.
    pub(super) fn suppose_next(&mut self, program: &Program) -> bool {
        loop {
            let (instruction, is_in_root) = (program.code[self.pc], self.frames.height() == 0);
            let (next, is_needed) = match instruction {
                Instruction::CloseNode { tag, .. } if is_in_root && tag != Tag::ERROR => return false,
                Instruction::End | Instruction::Return if is_in_root => return false,
                Instruction::End if self.nesting.window.end().is_some_and(|end| self.at < end) => {
                    self.pc += 1;
                    self.pass_over(self.at..usize::MAX);
                    return true;
                }
                Instruction::Return => {
                    self.leave();
                    continue;
                }
                Instruction::Match { .. } | Instruction::Jump(_) | Instruction::Fail(_) => (self.pc + 1, true),
                Instruction::Call(_) => (self.pc + 1, !program.may_be_empty(instruction)),
                Instruction::Choice { end, is_nullable, .. } => (end as usize, !is_nullable),
                Instruction::Loop { exit, slots, min, .. } => (exit as usize, self.get(slots) < min as usize),
                Instruction::Predicate { end, .. } => (end as usize, false),
                _ => {
                    self.pc += 1;
                    self.keep_books(instruction, program);
                    continue;
                }
            };
            self.pc = next;
            if is_needed {
                self.pass_over(self.at..self.at);
                return true;
            }
        }
    }

    /// Supposes all that the root lacks, and returns how many things that is.
    pub(super) fn suppose_all(&mut self, program: &Program) -> usize {
        (0..).take_while(|_| self.suppose_next(program)).count()
    }
}
