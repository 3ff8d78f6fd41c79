//! The literals and tokens that a parse tries at the end of its text.

use super::{Suggestion, looks_at_end};
use crate::input::Encoding;
use crate::run::repair::locate::IN_SIGHT;
use crate::run::repair::machine::{Event, Machine, OpenTokens, Run, Verdict};
use crate::run::repair::program::{Instruction, Program};
use crate::run::repair::terminal::Text;
use crate::run::repair::thread::Thread;
use alloc::borrow::Cow;
use alloc::{collections::VecDeque, vec::Vec};
use core::mem;

/// How often the end of the text is read, with other answers for the predicates that more text might change.
const MOST_RUNS: usize = 64;

pub(super) struct Candidate {
    pub(super) suggestion: Suggestion,
    /// What would match it.
    pub(super) instruction: Instruction,
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    /// The candidates in the order in which `start` tries them, and the first threads to come to the last few tokens.
    pub(super) fn candidates(&mut self, start: Thread) -> (Vec<Candidate>, Vec<Thread>) {
        let mut collector = Collector {
            program: self.program,
            text: self.text,
            found: Vec::new(),
            arrivals: Vec::from([start.clone()]),
            predicate: None,
            is_undecided: false,
            has_seen_end: false,
            pending: VecDeque::new(),
        };
        self.collect(&mut collector, start.clone(), false);
        // The last token may be only the start of a literal, as a name may be that of a keyword.
        let (length, mut found) = (self.text.len(), mem::take(&mut collector.found));
        self.collect(&mut collector, start, true);
        let is_begun_literal =
            |Candidate { suggestion, .. }: &Candidate| suggestion.literal().is_some() && suggestion.start < length;
        found.extend(collector.found.into_iter().filter(is_begun_literal));
        (found, collector.arrivals)
    }

    fn collect(&mut self, collector: &mut Collector, start: Thread, refuses_last_token: bool) {
        let length = self.text.len();
        let run = Run::watching(length.saturating_sub(IN_SIGHT), OpenTokens::All);
        collector.pending = VecDeque::from([start]);
        for _ in 0..MOST_RUNS {
            let Some(thread) = collector.pending.pop_front() else { break };
            self.run(thread, run, &mut |thread, event, _| {
                collector.observe(thread, event);
                let is_last_token = matches!(event, Event::Passed(start) if start < length) && thread.at == length;
                if refuses_last_token && is_last_token && thread.is_outermost() { Verdict::Fail } else { Verdict::Go }
            });
        }
    }
}

struct Collector<'a> {
    program: &'a Program,
    text: Text<'a>,
    found: Vec<Candidate>,
    arrivals: Vec<Thread>,
    /// The thread before the outermost predicate at hand, until that has looked at the end.
    predicate: Option<Thread>,
    /// Whether the latest predicate has looked at the end.
    is_undecided: bool,
    /// Whether anything has. With more text the parse might not come to where it comes after that.
    has_seen_end: bool,
    /// The threads that are still to be run: past each predicate that has looked at the end, one for either answer.
    pending: VecDeque<Thread>,
}

impl Collector<'_> {
    fn observe(&mut self, thread: &Thread, event: Event) {
        let (instruction, looks) = (self.program.code[thread.pc], looks_at_end(thread, event, self.program, self.text));
        self.has_seen_end |= looks;
        if thread.nesting.predicates > 0 {
            self.is_undecided |= looks;
            return self.answer_either_way(looks);
        } else if matches!(event, Event::Tries | Event::Passed(_)) {
            (self.predicate, self.is_undecided) = (None, false);
        }
        match (event, instruction) {
            (Event::Begins, _) => self.arrive(thread, instruction),
            (Event::Missed, Instruction::Check(_)) => {}
            (Event::Missed, Instruction::Fail(expected)) if thread.nesting.tokens > 0 && self.is_undecided => {
                self.add_open_token(thread);
                // A predicate that ends a token may ask for what follows the token.
                if expected.is_some() && thread.at == self.text.len() {
                    self.pending.push_back(Thread { pc: thread.pc + 1, ..thread.clone() });
                }
            }
            (Event::Missed, _) if looks && thread.nesting.tokens > 0 => self.add_open_token(thread),
            (Event::Missed, Instruction::Match { .. }) if looks && !self.joins_word(thread) => self.add(thread),
            (Event::Tries, Instruction::Call(_)) if thread.at == self.text.len() && thread.nesting.tokens == 0 => {
                self.add(thread);
            }
            _ => {}
        }
    }

    fn arrive(&mut self, thread: &Thread, instruction: Instruction) {
        self.predicate = matches!(instruction, Instruction::Predicate { .. }).then(|| thread.clone());
        if !self.has_seen_end && self.arrivals.last().is_none_or(|last| thread.at > last.at) {
            if thread.at + IN_SIGHT < self.text.len() {
                self.arrivals.clear();
            }
            self.arrivals.push(thread.clone());
        }
    }

    /// If the predicate at hand `looks` at the end, notes that the parse has to go on both as if it held and as if not.
    fn answer_either_way(&mut self, looks: bool) {
        if let Some(before) = self.predicate.take_if(|_| looks)
            && let Instruction::Predicate { end, .. } = self.program.code[before.pc]
        {
            // Its last instruction fails.
            self.pending.extend([end, end - 1].map(|pc| Thread { pc: pc as usize, ..before.clone() }));
        }
    }

    /// Whether the literal at hand would become part of the word before it.
    fn joins_word(&self, thread: &Thread) -> bool {
        let literal = self.program.literal(self.program.code[thread.pc]);
        literal.is_some_and(|literal| self.program.joins_word(self.text, thread.at, literal))
    }

    /// Adds the outermost token that `thread` is in, unless that is in blanks.
    fn add_open_token(&mut self, thread: &Thread) {
        let mut outside = thread.clone();
        while let Some(frame) = outside.frames.top().filter(|_| outside.nesting.tokens > 0) {
            outside.at = frame.start;
            outside.abandon_call();
        }
        outside.pc -= 1;
        self.add(&outside);
    }

    fn add(&mut self, thread: &Thread) {
        let instruction = self.program.code[thread.pc];
        if let Some(item) = self.program.item(instruction) {
            let suggestion = Suggestion { start: thread.at, item, rules: self.program.open_rules(thread) };
            self.found.push(Candidate { suggestion, instruction });
        }
    }
}

impl Program {
    /// Whether `literal`, if it stood at `at`, would become part of the word before it.
    pub(super) fn joins_word(&self, text: Text, at: usize, literal: &[u8]) -> bool {
        let is_word = |text: Text, at| text.member(&self.word, text.unit_start(at)).is_some();
        at.checked_sub(1).is_some_and(|last| is_word(text, last)) && is_word(Text { bytes: literal, ..text }, 0)
    }

    /// The rules whose nodes are open in `thread`, the outermost first.
    pub(super) fn open_rules(&self, thread: &Thread) -> Vec<Cow<'static, str>> {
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
        tags.into_iter().rev().filter_map(|tag| self.schema.type_of(tag)).map(|node| (&node.rule).into()).collect()
    }
}
