//! The prefilter of a search: the beginning of a rule, with no label and none of the user's functions in it, so that
//! the search can pass over starts without trying the rule.
//!
//! It matches as the rule does until it meets an [`Op::Candidate`]. Where it fails, so does the rule, with no effect.

use crate::code::RustPatternForm;
use crate::ir::{Form, Node, Op, Program, Statement, Test};
use crate::settle::CallKind;

/// How much of a rule is taken.
const HEAVIEST: usize = 100;
/// So many bytes of literals, or ranges of a class, weigh as much as one more step.
const BULK: usize = 1 << 14;

pub struct Prefilter {
    pub body: Node,
    /// How many loops it has.
    pub loops: usize,
}

impl Prefilter {
    pub fn of(rule: &Node, program: &Program) -> Prefilter {
        let mut extractor = Extractor { program, room: HEAVIEST, loops: 0 };
        Prefilter { body: extractor.node(rule), loops: extractor.loops }
    }
}

struct Extractor<'a> {
    program: &'a Program,
    room: usize,
    loops: usize,
}

impl Extractor<'_> {
    fn node(&mut self, node: &Node) -> Node {
        let candidate = Node::from(Op::Candidate(None));
        if self.room == 0 {
            return candidate;
        }
        let copied = match &node.op {
            Op::Switch { literals, .. } | Op::WordAmong { words: literals, .. } => {
                literals.iter().map(|literal| 16 + literal.bytes.len()).sum()
            }
            Op::Literal(literal) => literal.bytes.len(),
            Op::Class(set, _) | Op::NotAfter(set) => set.ranges().len(),
            _ => 0,
        };
        self.room = self.room.saturating_sub(1 + copied / BULK);
        match &node.op {
            Op::Do(Statement::Mark(_)) | Op::Test(Test::Never | Test::At(_) | Test::Beyond(_)) => node.clone(),
            Op::Literal(_)
            | Op::Class(..)
            | Op::CountedScan { .. }
            | Op::WordAmong { .. }
            | Op::Ahead(_)
            | Op::NotAfter(_) => node.clone(),
            Op::Do(_) | Op::Unused(_) | Op::Receipt { .. } => Node::sequence(Vec::new()),
            &Op::GiveBack { before, after, .. } => Op::GiveBack { before, after, undo: None }.into(),
            Op::Sequence(parts) => {
                let mut taken = Vec::new();
                for part in parts {
                    taken.extend(self.node(part).into_parts());
                    if matches!(taken.last(), Some(Node { op: Op::Candidate(None), .. })) {
                        break;
                    }
                }
                Node::sequence(taken)
            }
            Op::Choice(alternatives) if alternatives.len() > self.room => candidate,
            Op::Switch { literals, .. } if literals.iter().all(|literal| !literal.bytes.is_empty()) => {
                let alternatives = literals.iter().map(|literal| Op::Literal(literal.clone()).into()).collect();
                Node::sequence(vec![Op::Switch { literals: literals.clone(), alternatives }.into(), candidate])
            }
            Op::Choice(_) | Op::Predicate { .. } | Op::SkipBlanks { .. } => {
                node.op.clone().map(|child| self.node(&child)).into()
            }
            &Op::Scan { bytes, at_least_one } => {
                self.cached_loop(Op::CountedScan { bytes, least: 1, most: 1 }.into(), at_least_one.into())
            }
            Op::Repeat { body, min, max: None, .. } => {
                let turn = self.node(body);
                self.cached_loop(turn, *min)
            }
            &Op::Repeat { ref body, min, max, .. } => counted(self.node(body), min, max),
            Op::Memoised { body, .. } => self.node(body),
            Op::External(external)
                if external.result.is_none()
                    && external.arguments.is_none()
                    && external.pattern.form != RustPatternForm::Parser =>
            {
                Node::sequence(vec![Op::Candidate(Some(external.clone())).into(), node.clone()])
            }
            Op::Call(call)
                if call.kind == CallKind::Plain && self.program[call.procedure].signature.form != Form::Loop =>
            {
                self.node(&self.program[call.procedure].states[0])
            }
            _ => candidate,
        }
    }

    /// A loop of at least `min` turns. The first is apart if it differs from the others by having no blanks before it.
    fn cached_loop(&mut self, turn: Node, min: u32) -> Node {
        let Some(room) = self.room.checked_sub(turn.weight) else { return Op::Candidate(None).into() };
        let is_spaced = turn.descendants().any(|part| matches!(part.op, Op::SkipBlanks { if_beyond: Some(_), .. }));
        let rest = Node::from(Op::CachedLoop { turn: Box::new(turn.clone()), index: self.loops });
        (self.loops, self.room) = (self.loops + 1, room);
        match min {
            0 if !is_spaced => rest,
            0 => counted(Node::sequence(vec![turn, rest]), 0, Some(1)),
            1 => Node::sequence(vec![turn, rest]),
            _ => Node::sequence(vec![counted(turn, min, Some(min)), rest]),
        }
    }
}

fn counted(turn: Node, min: u32, max: Option<u32>) -> Node {
    Op::Repeat { body: Box::new(turn), min, max, sought: Vec::new(), skip: None }.into()
}
