//! Merges a procedure's literals and classes, and turns its loops into scans, from the leaves up.

use super::blanks::KnownBlanks;
use super::literals::LeadingLiterals;
use super::search::{Runs, loop_probes};
use super::{keywords, symbol_tests};
use crate::ir::{Node, Op, Skip, Var};
use crate::limits::Budget;
use crate::sets::{CharSet, Input, Literal, Symbols};

/// A class that is counted up to this or more is scanned, not looped over. So is one whose count varies.
const LEAST_SCANNED: u32 = 6;

#[derive(Clone, Copy)]
pub struct Merger<'a> {
    pub input: Input,
    pub runs: &'a Runs,
    pub blanks: &'a KnownBlanks,
    pub leading_literals: &'a LeadingLiterals,
    /// Without it, what is costly to merge stays apart.
    pub budget: &'a Budget,
}

impl Merger<'_> {
    pub fn node(self, node: Node) -> Node {
        let all = |nodes: Vec<Node>| nodes.into_iter().map(|node| self.node(node)).collect();
        match node.op {
            Op::Sequence(parts) => self.sequence(all(parts)),
            Op::Choice(alternatives) => self.choice(all(alternatives)),
            Op::Repeat { body, min, max, sought, .. } => self.repeat(self.node(*body), min, max, &sought),
            Op::Predicate { body, negated } => Op::Predicate { body: Box::new(self.node(*body)), negated }.into(),
            Op::Counted { body, turns, .. } => self.counted(self.node(*body), turns),
            op @ (Op::RecoverCall { .. } | Op::Memoised { .. } | Op::Certain(_) | Op::Within { .. }) => {
                op.map(|child| self.node(child)).into()
            }
            Op::SkipBlanks { blanks, body, if_beyond } => {
                let expand = |part: Node| {
                    if let Op::Call(call) = &part.op { self.blanks.expand(call).unwrap_or(part) } else { part }
                };
                let body = Box::new(Node::sequence(body.into_parts().into_iter().map(expand).collect()));
                Op::SkipBlanks { blanks, body, if_beyond }.into()
            }
            Op::Literal(_)
            | Op::ComputedScan { .. }
            | Op::WordAmong { .. }
            | Op::Ahead(_)
            | Op::GiveBack { .. }
            | Op::Try(_)
            | Op::Class(..)
            | Op::Scan { .. }
            | Op::CountedScan { .. }
            | Op::External(_)
            | Op::BackReference { .. }
            | Op::Call(_)
            | Op::Jump { .. }
            | Op::Do(_)
            | Op::Decide(_)
            | Op::Test(_)
            | Op::Goto(_)
            | Op::Throw(_)
            | Op::Number(..)
            | Op::NotAfter(_)
            | Op::RecoverLabel(_) => node,
            // These have been replaced.
            Op::Spaced { .. } | Op::SpacedLoop { .. } | Op::Guard(_) => node,
            // These are made later.
            Op::Switch { .. } | Op::Unused(_) | Op::Receipt { .. } | Op::CachedLoop { .. } | Op::Candidate(_) => node,
            // What notes failures is taken as written.
            Op::Expect { .. }
            | Op::Named { .. }
            | Op::Traced { .. }
            | Op::Annotated { .. }
            | Op::Room(_)
            | Op::Opaque(_) => node,
            Op::HaltIfRefused(_) | Op::Hint(..) | Op::HorizonGuard(_) | Op::Muted(_) | Op::Scoped { .. } => node,
        }
    }

    /// The units that `node` takes one of, if that is all it does.
    fn as_class(self, node: &Node) -> Option<CharSet> {
        match &node.op {
            Op::Class(set, _) => Some(set.clone()),
            Op::Literal(literal) => literal.as_class(self.input),
            _ => None,
        }
    }

    fn sequence(self, parts: Vec<Node>) -> Node {
        let mut merged: Vec<Node> = Vec::new();
        for mut part in parts.into_iter().flat_map(Node::into_parts) {
            if let (Some(Node { op: Op::Literal(first), .. }), Op::Literal(second)) = (merged.last(), &part.op)
                && first.any_case == second.any_case
            {
                part = joined_literals(merged.pop().expect("it is a literal"), second);
            }
            while let Some(both) = merged.last().and_then(|last| self.joined_classes(last, &part)) {
                merged.pop();
                part = both.into();
            }
            if let Some(keywords) = merged.last().and_then(|last| {
                keywords::guarded_together(self.leading_literals.spelt_out(last), &part, self.input, self.budget)
            }) {
                merged.pop();
                merged.extend(keywords.into_parts());
            } else {
                merged.push(part);
            }
        }
        Node::sequence(merged)
    }

    /// `![a] [b]` as one class.
    fn joined_classes(self, first: &Node, second: &Node) -> Option<Op> {
        let Op::Predicate { body, negated: true } = &first.op else { return None };
        let (refused, taken) = (self.as_class(body)?, (!self.budget.is_spent()).then(|| self.as_class(second))??);
        self.budget.spend(taken.ranges().len() / 2);
        Some(Op::Class(taken.without(&refused, self.input), self.input))
    }

    /// Flattens, and joins neighbouring classes.
    fn choice(self, alternatives: Vec<Node>) -> Node {
        if let Some(keywords) = keywords::as_one(&alternatives, self.input) {
            return keywords;
        }
        let mut joined: Vec<Node> = Vec::new();
        let flatten = |node: Node| match node.op {
            // A label's throw has to stay last in its own choice.
            Op::Choice(inner) | Op::Switch { alternatives: inner, .. } if !node.effects.throws => inner,
            _ => vec![node],
        };
        let mut alternatives = alternatives.into_iter().flat_map(flatten).peekable();
        while let Some(alternative) = alternatives.next() {
            let mut sets = Vec::from_iter(self.as_class(&alternative));
            while let Some(set) = alternatives.peek().filter(|_| !sets.is_empty()).and_then(|next| self.as_class(next))
            {
                sets.push(set);
                alternatives.next();
            }
            let union =
                || Op::Class(CharSet::new(sets.iter().flat_map(CharSet::ranges).copied().collect()), self.input);
            joined.push(if sets.len() > 1 { union().into() } else { alternative });
        }
        if joined.len() == 1 { joined.remove(0) } else { self.leading_literals.choice(joined, self.budget) }
    }

    /// The bytes that `node` takes one of, if that is all it does.
    pub fn as_bytes(self, node: &Node) -> Option<Symbols> {
        let bytes = self.input.whole_units(self.as_class(node)?.certain_bytes(self.input));
        let is_one_byte = self.input == Input::Bytes || !bytes.meets(Symbols::HIGH);
        (is_one_byte && !bytes.is_empty() && bytes.includes(node.first_sets.consuming)).then_some(bytes)
    }

    fn counted(self, body: Node, turns: Var) -> Node {
        match self.as_bytes(&body) {
            Some(bytes) => Op::ComputedScan { bytes, turns }.into(),
            None => Op::Counted { body: Box::new(body), turns, passed: Symbols::NONE }.into(),
        }
    }

    /// Turns the part of a loop that only moves on into a scan.
    fn repeat(self, body: Node, min: u32, max: Option<u32>, prefix: &[Symbols]) -> Node {
        let plain =
            |body, min, max, skip| Node::from(Op::Repeat { body: Box::new(body), min, max, sought: Vec::new(), skip });
        if min <= 1
            && max.is_none()
            && let Some(flat) = self.without_inner_loop(&body)
        {
            return if min == 0 { plain(flat, 0, Some(1), None) } else { flat };
        }
        let passed = self.input.whole_units(self.passed(&body, true));
        if passed.is_empty() || body.first_sets.may_be_empty() {
            return plain(body, min, max, None);
        }
        let is_class = self.as_class(&body).is_some();
        let is_all_passed = passed.includes(body.first_sets.consuming);
        match (min, max) {
            (_, Some(most @ 2..)) if (most >= LEAST_SCANNED || min < most) && self.as_bytes(&body).is_some() => {
                Op::CountedScan { bytes: passed, least: min, most }.into()
            }
            (..=1, None) if is_all_passed && (is_class || matches!(body.op, Op::Scan { .. })) => {
                Op::Scan { bytes: passed, at_least_one: min == 1 }.into()
            }
            (..=1, None) => {
                let sought = self.sought(&body);
                let probes = if sought.is_some() { loop_probes(prefix, self.input) } else { None };
                let skip = probes
                    .map_or(Skip::Over(symbol_tests::worth_scanning(passed)), |probes| Skip::Until(Box::new(probes)));
                let body = if let Some(run) = sought.and_then(|sought| self.runs.leading(&sought)) {
                    passing_runs(body, run)
                } else {
                    body
                };
                plain(body, min, None, Some(skip))
            }
            (_, None) if is_class => Node::sequence(vec![
                self.repeat(body.clone(), min, Some(min), prefix),
                self.repeat(body, 0, None, prefix),
            ]),
            _ => plain(body, min, max, None),
        }
    }

    /// `(a b*)+` as `a (b / a)*`, given its `body`, where `a` is a byte and `b*` has a scan. One scan then passes all
    /// the segments of a path or the like, and no branch has to guess where each ends.
    fn without_inner_loop(self, body: &Node) -> Option<Node> {
        let [separator, segment] = body.parts() else { return None };
        let separators = self.as_bytes(separator)?;
        let rest = match &segment.op {
            &Op::Scan { bytes, at_least_one: false } => {
                Op::Scan { bytes: bytes | separators, at_least_one: false }.into()
            }
            Op::Repeat { body, min: 0, max: None, skip: Some(Skip::Over(_)), .. } if !body.effects.acts => {
                self.repeat(self.choice(vec![(**body).clone(), separator.clone()]), 0, None, &[])
            }
            _ => return None,
        };
        Some(Node::sequence(vec![separator.clone(), rest]))
    }

    /// The first bytes at which `node` surely takes one unit and does nothing else. It rests on `FirstSets::guard`.
    ///
    /// Where `may_run`, taking a run of such units counts too: a loop would have taken the rest on its next turns.
    pub fn passed(self, node: &Node, may_run: bool) -> Symbols {
        if let Some(set) = self.as_class(node) {
            return set.certain_bytes(self.input);
        }
        match &node.op {
            Op::Scan { bytes, at_least_one: true } if may_run => *bytes,
            Op::Sequence(parts) => {
                let Some((last, predicates)) = parts.split_last() else { return Symbols::NONE };
                predicates.iter().fold(self.passed(last, false), |passed, predicate| match &predicate.op {
                    Op::Predicate { body, negated: true } => passed & !body.first_sets.guard(),
                    _ => Symbols::NONE,
                })
            }
            Op::Choice(alternatives) => {
                let (mut passed, mut tried) = (Symbols::NONE, Symbols::NONE);
                for alternative in alternatives {
                    passed = passed
                        | (self.passed(alternative, may_run && !alternative.first_sets.consuming.meets(tried))
                            & !tried);
                    tried = tried | alternative.first_sets.guard();
                }
                passed
            }
            _ => Symbols::NONE,
        }
    }

    /// The `p` of a loop's body that is `!p .` or `p / .`. Several alternatives before the `.` are one `p`.
    fn sought(self, body: &Node) -> Option<Node> {
        let (last, before) = body.op.children().split_last()?;
        let sought = match (&body.op, before) {
            (Op::Sequence(_), [Node { op: Op::Predicate { body, negated: true }, .. }]) => (**body).clone(),
            (Op::Choice(_), [only]) => only.clone(),
            (Op::Choice(_), several) => Op::Choice(several.to_vec()).into(),
            _ => return None,
        };
        (self.as_class(last) == Some(CharSet::everything(self.input))).then_some(sought)
    }
}

/// The literal `first`, with `second` added to it in place, since there may be many more.
fn joined_literals(first: Node, second: &Literal) -> Node {
    let Op::Literal(mut both) = first.op else { unreachable!("it is no literal") };
    both.bytes.extend_from_slice(&second.bytes);
    both.spelling.extend_from_slice(&second.spelling);
    Op::Literal(both).into()
}

/// The body of a search, moving past a whole `run` where it moved past one unit.
fn passing_runs(body: Node, run: Node) -> Node {
    let run = if let Op::Scan { bytes, .. } = run.op { Op::Scan { bytes, at_least_one: true }.into() } else { run };
    let [sought, unit] = [0, 1].map(|index| body.op.children()[index].clone());
    match body.op {
        Op::Choice(_) => Op::Choice(vec![sought, run, unit]).into(),
        _ => Node::sequence(vec![sought, Op::Choice(vec![run, unit]).into()]),
    }
}
