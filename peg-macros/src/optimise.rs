//! Rewrites that make procedures faster and leave every answer alone. Each names the facts that it rests on.
//!
//! Dispatch on the first byte is the emitter's part, as it depends on what is known at each point.

use crate::ir::{Node, Op, Program, Skip};
use crate::sets::{CharSet, Input, Symbols};

/// A procedure is written into its callers if it weighs no more than this, with those written into it,
const INLINE_WEIGHT: usize = 220;
/// and if all its copies together weigh no more than this.
const INLINE_TOTAL: usize = 1100;

pub fn optimise(program: &mut Program, input: Input) {
    let used = program.used();
    let mut callers = vec![0; program.procedures.len()];
    for id in &used {
        let procedure = &mut program.procedures[id.0];
        if !procedure.explains {
            procedure.states = procedure.states.drain(..).map(|state| Optimiser { input }.node(state)).collect();
        }
        procedure.calls().iter().for_each(|call| callers[call.procedure.0] += 1);
    }
    // Every cycle has a turn, so leaving the procedures with one out of line ends the recursion.
    let is_candidate = |procedure: &crate::ir::Procedure| {
        !(procedure.explains
            || procedure.is_loop
            || procedure.is_memo
            || procedure.calls().iter().any(|call| call.is_turn))
    };
    let mut weights = vec![0; program.procedures.len()];
    for id in program.reachable(used, is_candidate) {
        let procedure = &program.procedures[id.0];
        let weight =
            procedure.states[0].weight + procedure.calls().iter().map(|call| weights[call.procedure.0]).sum::<usize>();
        if weight <= INLINE_WEIGHT && (weight * callers[id.0] <= INLINE_TOTAL || weight <= 8) {
            weights[id.0] = weight;
            program.procedures[id.0].is_inline = true;
        }
    }
}

#[derive(Clone, Copy)]
struct Optimiser {
    input: Input,
}

impl Optimiser {
    fn node(self, node: Node) -> Node {
        let all = |nodes: Vec<Node>| nodes.into_iter().map(|node| self.node(node)).collect::<Vec<_>>();
        match node.op {
            Op::Sequence(parts) => self.sequence(all(parts)),
            Op::Choice(alternatives) => self.choice(all(alternatives)),
            Op::Repeat { body, min, max, .. } => self.repeat(self.node(*body), min, max),
            Op::Peek { body, negated } => Op::Peek { body: Box::new(self.node(*body)), negated }.into(),
            _ => node,
        }
    }

    /// The units that `node` takes one of, if that is all it does.
    fn as_class(self, node: &Node) -> Option<CharSet> {
        let code = match &node.op {
            Op::Class(set, _) => return Some(set.clone()),
            Op::Literal { bytes, any_case } if let [byte] = bytes[..] => {
                let cases = [byte, if *any_case { byte.to_ascii_uppercase() } else { byte }];
                return Some(CharSet::new(cases.map(|byte| (byte.into(), byte.into())).to_vec()));
            }
            Op::Literal { bytes, .. } if self.input == Input::Text => {
                str::from_utf8(bytes).ok()?.parse::<char>().ok()?.into()
            }
            _ => return None,
        };
        Some(CharSet::new(vec![(code, code)]))
    }

    /// Joins literals, and makes `![a] [b]` one class.
    fn sequence(self, parts: Vec<Node>) -> Node {
        let mut joined: Vec<Node> = Vec::new();
        for mut part in
            parts.into_iter().flat_map(|part| if let Op::Sequence(inner) = part.op { inner } else { vec![part] })
        {
            while let Some(last) = joined.last() {
                part = Node::from(match (&last.op, &part.op) {
                    (Op::Literal { bytes: a, any_case }, Op::Literal { bytes: b, any_case: same })
                        if any_case == same =>
                    {
                        Op::Literal { bytes: [&a[..], b].concat(), any_case: *any_case }
                    }
                    (Op::Peek { body, negated: true }, _)
                        if let (Some(refused), Some(taken)) = (self.as_class(body), self.as_class(&part)) =>
                    {
                        Op::Class(taken.without(&refused, self.input), self.input)
                    }
                    _ => break,
                });
                joined.pop();
            }
            joined.push(part);
        }
        Node::sequence(joined)
    }

    /// Flattens, and joins neighbouring classes.
    fn choice(self, alternatives: Vec<Node>) -> Node {
        let mut joined: Vec<Node> = Vec::new();
        let flatten = |node: Node| match node.op {
            // A label's throw has to stay last in its own choice.
            Op::Choice(inner) if !node.effects.throws => inner,
            _ => vec![node],
        };
        for alternative in alternatives.into_iter().flat_map(flatten) {
            match (joined.last_mut(), self.as_class(&alternative)) {
                (Some(last), Some(set)) if let Some(before) = self.as_class(last) => {
                    *last = Op::Class(before.union(&set), self.input).into()
                }
                _ => joined.push(alternative),
            }
        }
        if joined.len() == 1 { joined.remove(0) } else { Op::Choice(joined).into() }
    }

    /// Turns the part of a loop that only moves on into a scan.
    fn repeat(self, body: Node, min: u32, max: Option<u32>) -> Node {
        let plain = |body, min, max, skip| Node::from(Op::Repeat { body: Box::new(body), min, max, skip });
        let passed = self.whole_units(self.passed(&body, true));
        if max.is_some() || passed.is_empty() || body.reach.may_stall() {
            return plain(body, min, max, None);
        }
        let is_class = self.as_class(&body).is_some() || matches!(body.op, Op::Span { .. } if min <= 1);
        match min {
            ..=1 if is_class && passed.includes(body.reach.first) => {
                Op::Span { bytes: passed, at_least_one: min == 1 }.into()
            }
            ..=1 => {
                let skip = self.sought(&body).map_or(Skip::Over(passed), Skip::Until);
                plain(body, min, None, Some(skip))
            }
            _ if is_class => {
                Node::sequence(vec![plain(body.clone(), min, Some(min), None), self.repeat(body, 0, None)])
            }
            _ => plain(body, min, max, None),
        }
    }

    /// The first bytes at which `node` surely takes one unit and does nothing else. It rests on `Reach::guard`.
    ///
    /// Where `may_run`, taking a run of such units counts too: a loop would have taken the rest on its next turns.
    fn passed(self, node: &Node, may_run: bool) -> Symbols {
        match &node.op {
            _ if let Some(set) = self.as_class(node) => set.certain_bytes(self.input),
            Op::Span { bytes, at_least_one: true } if may_run => *bytes,
            Op::Sequence(parts) if let [peeks @ .., last] = &parts[..] => {
                peeks.iter().fold(self.passed(last, false), |passed, peek| match &peek.op {
                    Op::Peek { body, negated: true } => passed & !body.reach.guard(),
                    _ => Symbols::NONE,
                })
            }
            Op::Choice(alternatives) => {
                let (mut passed, mut tried) = (Symbols::NONE, Symbols::NONE);
                for alternative in alternatives {
                    passed =
                        passed | (self.passed(alternative, may_run && !alternative.reach.first.meets(tried)) & !tried);
                    tried = tried | alternative.reach.guard();
                }
                passed
            }
            _ => Symbols::NONE,
        }
    }

    /// A set that scans text from one character boundary to another, and passes the same characters as `firsts`.
    fn whole_units(self, firsts: Symbols) -> Symbols {
        let leads = Symbols::range(0xc2..=0xf4);
        match self.input {
            Input::Bytes => firsts,
            Input::Text if firsts.includes(leads) => firsts | Symbols::HIGH,
            Input::Text if firsts.meets(leads) => firsts | Symbols::range(0x80..=0xbf),
            Input::Text => firsts & !Symbols::HIGH,
        }
    }

    /// The literal in `(!"ab" .)*` or `("ab" p / .)*`, before which the loop only moves on.
    fn sought(self, body: &Node) -> Option<Vec<u8>> {
        let (special, other) = match (&body.op, body.op.children()) {
            (Op::Sequence(_), [Node { op: Op::Peek { body, negated: true }, .. }, other]) => (&**body, other),
            (Op::Choice(_), [special, other]) => (special, other),
            _ => return None,
        };
        special.opening().filter(|_| self.as_class(other) == Some(CharSet::everything(self.input))).map(Vec::from)
    }
}
