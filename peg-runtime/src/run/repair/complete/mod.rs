//! What may stand at the end of a text: all that the parse tries there (`collect.rs`), unless it would come to nothing
//! once it is typed (`verify.rs`); and the literals that it tries there only once they are typed.

mod collect;
mod verify;

use super::locate::Setback;
use super::machine::{Event, OpenTokens};
use super::program::{Instruction, Pattern, Program, Role};
use super::terminal::Text;
use super::thread::Thread;
use super::{Mender, Progress};
use crate::input::Encoding;
use alloc::{borrow::Cow, collections::BTreeMap, collections::BTreeSet, vec::Vec};

/// Something that may stand at the end of a text. [`Parser::complete`](crate::Parser::complete) finds them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Suggestion {
    start: usize,
    item: Item,
    rules: Vec<Cow<'static, str>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Item {
    Literal(Cow<'static, str>),
    Token(Cow<'static, str>),
}

impl Suggestion {
    /// The offset from which it would replace the text: that of a literal or a token that has been begun, or else the
    /// end.
    #[must_use]
    pub fn start(&self) -> usize {
        self.start
    }

    /// If it is a literal, that as the grammar spells it, without quotes.
    #[must_use]
    pub fn literal(&self) -> Option<&str> {
        if let Item::Literal(literal) = &self.item { Some(literal) } else { None }
    }

    /// If it is a token, the name of that rule.
    #[must_use]
    pub fn token(&self) -> Option<&str> {
        if let Item::Token(name) = &self.item { Some(name) } else { None }
    }

    /// The names of the rules whose nodes it would be in, the outermost first. A token's own is not among them.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.rules.iter().map(|rule| &**rule)
    }
}

/// Whether the `event` shows that more text could have changed the course of `thread`.
pub(super) fn looks_at_end(thread: &Thread, event: Event, program: &Program, text: Text) -> bool {
    match (event, program.code[thread.pc]) {
        (Event::Missed, Instruction::Match { terminal, .. }) if thread.at < text.len() => {
            text.cuts_short(&program.terminals[terminal as usize].pattern, thread.at, &thread.groups)
        }
        (Event::Missed | Event::Passed(_), _) => thread.at == text.len(),
        _ => false,
    }
}

impl Program {
    /// The literal outside tokens, or the plain token, that `instruction` matches.
    fn item(&self, instruction: Instruction) -> Option<Item> {
        match instruction {
            Instruction::Match { terminal, is_leaf: true } => match self.terminals[terminal as usize].pattern {
                Pattern::Literal { ref spelling, .. } => Some(Item::Literal(spelling.into())),
                Pattern::Class(_) | Pattern::BackReference(_) | Pattern::After(_) => None,
            },
            _ => match self.callee(instruction)?.role {
                Role::PlainToken(name) => Some(Item::Token((&self.texts[name as usize]).into())),
                Role::Rule | Role::Blanks => None,
            },
        }
    }

    /// The bytes of the literal that `instruction` matches.
    fn literal(&self, instruction: Instruction) -> Option<&[u8]> {
        let Instruction::Match { terminal, .. } = instruction else { return None };
        if let Pattern::Literal { text, .. } = &self.terminals[terminal as usize].pattern { Some(text) } else { None }
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Mender<'a, 'i, I> {
    pub(super) fn complete(&mut self, routine: u32) -> Vec<Suggestion> {
        let Some(start) = self.past_mistakes(routine) else { return Vec::new() };
        let (mut candidates, arrivals) = self.machine.candidates(start);
        let (mut seen, mut verdicts, mut typed) = (BTreeSet::new(), BTreeMap::new(), self.machine.text.bytes.to_vec());
        candidates.retain(|candidate| {
            let suggestion = &candidate.suggestion;
            let is_taken = || self.machine.would_take(&arrivals, candidate, &mut typed);
            seen.insert(suggestion.clone())
                && *verdicts.entry((suggestion.start, suggestion.item.clone())).or_insert_with(is_taken)
        });
        let mut suggestions = Vec::from_iter(candidates.into_iter().map(|candidate| candidate.suggestion));
        self.machine.add_unforeseen(&arrivals, &mut suggestions, &mut typed);
        suggestions
    }

    /// The thread from which the parse comes to the end of the text with no further mistake.
    fn past_mistakes(&mut self, routine: u32) -> Option<Thread> {
        let (mut thread, mut setback) = (Thread::new(self.machine.program, routine, 0), None::<Setback>);
        self.is_completing = true;
        loop {
            match self.next_error(&thread, setback, OpenTokens::All) {
                Err(error) if !error.has_looked_at_end => match self.go_on(&error) {
                    Progress::Resumed(next, known) => (thread, setback) = (next, known),
                    Progress::Finished(_) => return None,
                },
                Ok(_) | Err(_) => return Some(thread),
            }
        }
    }
}
