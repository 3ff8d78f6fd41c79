//! The beginning of a rule, with nothing in it that acts, so that a search can pass over starts without trying them.
//!
//! It matches as the rule does until it meets something [`Op::Unsure`]. Where it fails, so does the rule, with no effect.

use super::search::{commonness, probes};
use crate::flow::{Needle, Scan};
use crate::ir::{Form, Node, Op, Program, Statement, Test};
use crate::rust::RustPatternForm;
use crate::sets::{Input, Symbols};
use crate::settle::CallKind;

/// How much of a rule is taken.
const HEAVIEST: usize = 100;
/// A byte more common than this is not worth looking for.
const MOST_COMMON: usize = 30;

pub struct Sieve {
    pub body: Node,
    /// How many loops it has.
    pub runs: usize,
}

impl Sieve {
    pub fn of(rule: &Node, program: &Program) -> Sieve {
        let mut builder = Builder { program, room: HEAVIEST, runs: 0 };
        Sieve { body: builder.node(rule), runs: builder.runs }
    }

    /// What every match needs after a loop.
    pub fn needle(&self, input: Input) -> Option<Needle> {
        let (bytes, before) = needed(&self.body)?;
        let scan = match probes(&bytes, input) {
            Some(probes) => Scan::Seek(Box::new(probes)),
            None if commonness(bytes[0]) <= MOST_COMMON => super::lookahead::scan(!(bytes[0] | Symbols::END), 0),
            None => return None,
        };
        // Going back must end at the start of a character.
        let before = if input == Input::Text && before.meets(Symbols::HIGH) { before | Symbols::HIGH } else { before };
        (!before.is_empty()).then_some(Needle { scan, before })
    }
}

struct Builder<'a> {
    program: &'a Program,
    room: usize,
    runs: usize,
}

impl Builder<'_> {
    fn node(&mut self, node: &Node) -> Node {
        let unsure = Node::from(Op::Unsure(None));
        if self.room == 0 {
            return unsure;
        }
        self.room -= 1;
        match &node.op {
            Op::Do(Statement::Mark(_)) | Op::Test(Test::Never | Test::At(_) | Test::Beyond(_)) => node.clone(),
            Op::Literal(_) | Op::Class(..) | Op::CountedSpan { .. } | Op::WordAmong { .. } | Op::Ahead(_) => {
                node.clone()
            }
            Op::Do(_) | Op::Holds(_) | Op::Ticket { .. } => Node::sequence(Vec::new()),
            &Op::GiveBack { before, after, .. } => Op::GiveBack { before, after, undo: None }.into(),
            Op::Sequence(parts) => {
                let mut taken = Vec::new();
                for part in parts {
                    taken.extend(self.node(part).into_parts());
                    if matches!(taken.last(), Some(Node { op: Op::Unsure(None), .. })) {
                        break;
                    }
                }
                Node::sequence(taken)
            }
            Op::Choice(alternatives) if alternatives.len() > self.room => unsure,
            Op::Choice(_) | Op::Peek { .. } | Op::Gap { .. } => node.op.clone().map(|child| self.node(&child)).into(),
            &Op::Span { bytes, at_least_one } => {
                self.run(Op::CountedSpan { bytes, least: 1, most: 1 }.into(), at_least_one.into())
            }
            Op::Repeat { body, min, max: None, .. } => {
                let turn = self.node(body);
                self.run(turn, *min)
            }
            &Op::Repeat { ref body, min, max, .. } => counted(self.node(body), min, max),
            Op::Retried { body, .. } => self.node(body),
            Op::External(external) if external.result.is_none() && external.pattern.form != RustPatternForm::Parser => {
                Node::sequence(vec![Op::Unsure(Some(external.clone())).into(), node.clone()])
            }
            Op::Call(call)
                if call.kind == CallKind::Plain && self.program[call.procedure].signature.form != Form::Loop =>
            {
                self.node(&self.program[call.procedure].states[0])
            }
            _ => unsure,
        }
    }

    /// A loop of at least `min` turns. The first is apart if it differs from the others by having no blanks before it.
    fn run(&mut self, turn: Node, min: u32) -> Node {
        let Some(room) = self.room.checked_sub(turn.weight) else { return Op::Unsure(None).into() };
        let is_spaced = turn.descendants().any(|part| matches!(part.op, Op::Gap { if_beyond: Some(_), .. }));
        let rest = Node::from(Op::Remembered { turn: Box::new(turn.clone()), index: self.runs });
        (self.runs, self.room) = (self.runs + 1, room);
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

/// The rarest run of bytes that every match of `node` holds before anything unsure, and the bytes that may come first.
fn needed(node: &Node) -> Option<(Vec<Symbols>, Symbols)> {
    match &node.op {
        Op::Literal(literal) => Some((literal.symbols().collect(), Symbols::NONE)),
        Op::Class(..) => Some((vec![node.reach.first], Symbols::NONE)),
        Op::Repeat { body, min: 1.., .. } => needed(body),
        Op::Choice(alternatives) => alternatives.iter().map(needed).reduce(|one, other| {
            let ((bytes, before), (others, before_others)) = one.zip(other)?;
            Some((bytes.iter().zip(others).map(|(&a, b)| a | b).collect(), before | before_others))
        })?,
        Op::Sequence(parts) => {
            let (mut candidates, mut consumed) = (Vec::new(), Some(Symbols::NONE));
            for part in parts {
                let Some(before) = consumed else { break };
                candidates.extend(needed(part).map(|(bytes, inside)| (bytes, before | inside)));
                consumed = alphabet(part).map(|own| before | own);
            }
            candidates.into_iter().min_by_key(|(bytes, _)| {
                bytes.iter().map(|&set| commonness(set)).min().map(|least| least / bytes.len().min(2))
            })
        }
        _ => None,
    }
}

/// The bytes that `node` may consume, unless it has something unsure.
fn alphabet(node: &Node) -> Option<Symbols> {
    node.descendants().try_fold(Symbols::NONE, |all, part| match &part.op {
        Op::Unsure(_) => None,
        Op::Literal(literal) => Some(literal.symbols().fold(all, |all, set| all | set)),
        Op::Class(..) => Some(all | part.reach.first),
        &Op::CountedSpan { bytes, .. } | &Op::WordAmong { bytes, .. } => Some(all | bytes),
        _ => Some(all),
    })
}
