//! What may stand at the end of a text.

use super::locate::{IN_SIGHT, Setback};
use super::machine::{Event, Machine, OpenTokens, Outcome, Run, Shortcuts, Verdict};
use super::program::{Instruction, Pattern, Program, Role};
use super::terminal::Text;
use super::thread::Thread;
use super::{Mender, Progress};
use crate::input::Encoding;
use alloc::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    vec::Vec,
};

/// How many steps it may take to see whether a suggestion would be taken.
const FUEL: usize = 20_000;
/// How often the end of the text is read, with other answers for the predicates that more text might change.
const MOST_RUNS: usize = 64;

/// Something that may stand at the end of a text. [`Parser::complete`](crate::Parser::complete) finds them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Suggestion {
    start: usize,
    item: Item,
    rules: Vec<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Item {
    Literal(&'static str),
    Token(&'static str),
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
        if let Item::Literal(literal) = self.item { Some(literal) } else { None }
    }

    /// If it is a token, the name of that rule.
    #[must_use]
    pub fn token(&self) -> Option<&str> {
        if let Item::Token(name) = self.item { Some(name) } else { None }
    }

    /// The names of the rules whose nodes it would be in, the outermost first. A token's own is not among them.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        self.rules.iter().copied()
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

/// Gathers the suggestions of one run.
struct Collector<'a> {
    program: &'static Program,
    text: Text<'a>,
    /// Each with the instruction that would match it, in the order tried.
    found: Vec<(Suggestion, Instruction)>,
    /// The first threads to come to the last few tokens.
    arrivals: Vec<Thread>,
    /// The thread before the outermost predicate at hand, until that has looked at the end.
    predicate: Option<Thread>,
    /// Whether the latest predicate in a token has looked at the end.
    is_token_undecided: bool,
    /// The threads that are still to be run: past each predicate that has looked at the end, one for either answer.
    pending: VecDeque<Thread>,
}

impl Collector<'_> {
    fn observe(&mut self, thread: &Thread, event: Event) {
        let (instruction, looks) = (self.program.code[thread.pc], looks_at_end(thread, event, self.program, self.text));
        if thread.nesting.predicates == 0 && matches!(event, Event::Tries | Event::Passed(_)) {
            (self.predicate, self.is_token_undecided) = (None, false);
        }
        match event {
            _ if thread.nesting.predicates > 0 && looks => {
                self.is_token_undecided = true;
                if let Some(before) = self.predicate.take() {
                    self.answer_either_way(before);
                }
            }
            _ if thread.nesting.predicates > 0 => {}
            Event::Begins => {
                self.predicate = matches!(instruction, Instruction::Predicate { .. }).then(|| thread.clone());
                if self.arrivals.last().is_none_or(|last| thread.at > last.at) {
                    if thread.at + IN_SIGHT < self.text.len() {
                        self.arrivals.clear();
                    }
                    self.arrivals.push(thread.clone());
                }
            }
            Event::Missed
                if thread.nesting.tokens > 0
                    && matches!(instruction, Instruction::Fail(_))
                    && self.is_token_undecided =>
            {
                self.add_open_token(thread);
            }
            Event::Missed if looks && thread.nesting.tokens > 0 && !matches!(instruction, Instruction::Check(_)) => {
                self.add_open_token(thread);
            }
            Event::Missed if looks => self.add_literal(thread, instruction),
            Event::Tries if thread.at == self.text.len() && thread.nesting.tokens == 0 => {
                self.add_token(thread, instruction)
            }
            _ => {}
        }
    }

    fn answer_either_way(&mut self, before: Thread) {
        if let Instruction::Predicate { end, .. } = self.program.code[before.pc] {
            // Its last instruction fails.
            self.pending.extend([end, end - 1].map(|pc| Thread { pc: pc as usize, ..before.clone() }));
        }
    }

    fn add_literal(&mut self, thread: &Thread, instruction: Instruction) {
        let (Instruction::Match { terminal, is_leaf: true }, word) = (instruction, self.program.word) else { return };
        let Pattern::Literal { text, spelling, .. } = self.program.terminals[terminal as usize].pattern else { return };
        let follows_word = thread.at.checked_sub(1).and_then(|last| self.text.member(word, self.text.unit_start(last)));
        if follows_word.is_none() || (Text { bytes: text, ..self.text }).member(word, 0).is_none() {
            self.add(thread, Item::Literal(spelling), instruction);
        }
    }

    fn add_token(&mut self, thread: &Thread, instruction: Instruction) {
        if let Instruction::Call(callee) = instruction
            && let Role::PlainToken(name) = self.program.callees[callee as usize].role
        {
            self.add(thread, Item::Token(self.program.texts[name as usize]), instruction);
        }
    }

    /// Adds the outermost token that `thread` is in, unless that is in blanks.
    fn add_open_token(&mut self, thread: &Thread) {
        let mut outside = thread.clone();
        while let Some(frame) = outside.frames.top().filter(|_| outside.nesting.tokens > 0) {
            outside.at = frame.start;
            outside.abandon_call();
        }
        outside.pc -= 1;
        self.add_token(&outside, self.program.code[outside.pc]);
    }

    fn add(&mut self, thread: &Thread, item: Item, instruction: Instruction) {
        self.found.push((Suggestion { start: thread.at, item, rules: self.program.open_rules(thread) }, instruction));
    }
}

impl Program {
    /// The rules whose nodes are open in `thread`, the outermost first.
    fn open_rules(&self, thread: &Thread) -> Vec<&'static str> {
        let callers = thread.frames.iter().map(|frame| (frame.return_pc - 1, &frame.caller));
        let mut tags = Vec::new();
        for (pc, locals) in [(thread.pc, &thread.locals)].into_iter().chain(callers) {
            let end = self.routines.get(locals.routine + 1).map_or(self.code.len(), |next| next.start as usize);
            tags.extend(self.code[pc..end].iter().filter_map(|&instruction| match instruction {
                Instruction::CloseNode { tag, opened, .. } if (opened as usize) < pc => Some(tag),
                _ => None,
            }));
            tags.extend(locals.tail_nodes.iter().map(|&(tag, _)| tag));
        }
        // The root has a node around its call, in case it makes none itself.
        tags.truncate(tags.len() - usize::from(matches!(tags[..], [.., own, root] if own == root)));
        tags.into_iter().rev().filter_map(|tag| self.schema.type_of(tag)).map(|node| node.rule).collect()
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Mender<'a, 'i, I> {
    pub(super) fn complete(&mut self, routine: u32) -> Vec<Suggestion> {
        let Some(start) = self.past_mistakes(routine) else { return Vec::new() };
        let (program, text) = (self.machine.program, self.machine.text);
        let (found, arrivals, pending) = (Vec::new(), Vec::from([start.clone()]), VecDeque::from([start]));
        let mut collector =
            Collector { program, text, found, arrivals, predicate: None, is_token_undecided: false, pending };
        let run = Run::watching(text.len().saturating_sub(IN_SIGHT), OpenTokens::All);
        for _ in 0..MOST_RUNS {
            let Some(thread) = collector.pending.pop_front() else { break };
            self.machine.run(thread, run, &mut |thread, event, _| {
                collector.observe(thread, event);
                Verdict::Go
            });
        }
        let (mut seen, mut verdicts, mut typed) = (BTreeSet::new(), BTreeMap::new(), text.bytes.to_vec());
        collector.found.retain(|(suggestion, instruction)| {
            let is_taken = || self.would_take(&collector.arrivals, suggestion, *instruction, &mut typed);
            seen.insert(suggestion.clone())
                && *verdicts.entry((suggestion.start, suggestion.item)).or_insert_with(is_taken)
        });
        collector.found.into_iter().map(|(suggestion, _)| suggestion).collect()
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

    /// Whether the parse might take `suggestion` if that were typed. What stands before it may take it for something
    /// else: a keyword for more of its word, or a comment for more of its text. `typed` is a copy of the text.
    fn would_take(
        &self,
        arrivals: &[Thread],
        suggestion: &Suggestion,
        instruction: Instruction,
        typed: &mut Vec<u8>,
    ) -> bool {
        let (program, length) = (self.machine.program, self.machine.text.len());
        // The token before the suggestion has to be read again too.
        let before = arrivals.iter().rfind(|thread| thread.at < suggestion.start).unwrap_or(&arrivals[0]);
        let mut is_taken_after = |more: &[u8]| {
            typed.truncate(length);
            typed.extend(more);
            self.reaches(before, suggestion, typed)
        };
        match instruction {
            Instruction::Match { terminal, .. } => match program.terminals[terminal as usize].pattern {
                Pattern::Literal { text, .. } => is_taken_after(&text[length - suggestion.start..]),
                Pattern::Class(_) | Pattern::BackReference(_) => true,
            },
            Instruction::Call(callee) if suggestion.start == length => {
                let guard = &program.guards[program.callees[callee as usize].guard as usize];
                let begins = |byte: &u8| Text { bytes: &[*byte], is_utf8: false }.passes(guard, 0);
                let mut firsts = (0..=0x7f).filter(begins).peekable();
                firsts.peek().is_none() || firsts.any(|byte| is_taken_after(&[byte]))
            }
            _ => true,
        }
    }

    /// Whether `start` may come to `suggestion` in the text `typed`. Generated code cannot read that, since its values
    /// borrow from the real input; so where that would be needed, it may.
    fn reaches(&self, start: &Thread, suggestion: &Suggestion, typed: &[u8]) -> bool {
        let (program, text) = (self.machine.program, Text { bytes: typed, ..self.machine.text });
        let mut machine = Machine {
            text,
            now: self.machine.now,
            floor: self.machine.floor,
            settled: self.machine.settled,
            ..Machine::new(program, self.machine.natives)
        };
        machine.edits = self.machine.edits.clone();
        let run = Run { shortcuts: Shortcuts::None, fuel: FUEL, ..Run::DASH };
        let mut is_undecided = false;
        let outcome = machine.run(start.clone(), run, &mut |thread, event, _| {
            let callee = if let Instruction::Call(callee) = program.code[thread.pc] {
                Some(&program.callees[callee as usize])
            } else {
                None
            };
            let item = match (event, program.code[thread.pc], callee.map(|callee| callee.role)) {
                (Event::Tries, Instruction::Match { terminal, is_leaf: true }, _) => {
                    match program.terminals[terminal as usize].pattern {
                        Pattern::Literal { spelling, .. } => Some(Item::Literal(spelling)),
                        Pattern::Class(_) | Pattern::BackReference(_) => None,
                    }
                }
                (Event::Tries, _, Some(Role::PlainToken(name))) => Some(Item::Token(program.texts[name as usize])),
                _ => None,
            };
            let needs_rust = callee.and_then(|callee| callee.native).is_some_and(|native| native.explain.is_some());
            is_undecided |= thread.nesting.predicates > 0
                && matches!(event, Event::Missed)
                && looks_at_end(thread, event, program, text);
            let is_reached = thread.is_outermost() && thread.at == suggestion.start && item == Some(suggestion.item);
            let fails_undecided = is_undecided
                && thread.is_outermost()
                && matches!((event, program.code[thread.pc]), (Event::Missed, Instruction::Fail(_)));
            if is_reached || fails_undecided || (needs_rust && matches!(event, Event::Begins)) {
                Verdict::Stop
            } else {
                Verdict::Go
            }
        });
        matches!(outcome, Outcome::Stopped(_) | Outcome::OutOfFuel)
    }
}
