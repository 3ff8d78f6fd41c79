//! Patterns, built by one constructor that caches their facts.

use super::effects::Effects;
use super::{Arguments, Call, Least, MatchTimeCall, Op, Statement, Test, TryCall, Value, Var};
use crate::first::FirstSets;
use crate::sets::Symbols;

#[derive(Clone)]
pub struct Node {
    pub op: Op,
    pub first_sets: FirstSets,
    pub effects: Effects,
    /// Roughly how much code it makes, calls aside.
    pub weight: usize,
}

impl Op {
    fn first_sets(&self, effects: &Effects) -> FirstSets {
        match self {
            Op::Literal(literal) => FirstSets::literal(literal),
            Op::Class(set, input) => FirstSets::class(set, *input),
            &Op::CountedScan { bytes, least, .. } => FirstSets::one_of(bytes).repeated(least),
            &Op::Scan { bytes, at_least_one } => FirstSets::one_of(bytes).repeated(at_least_one.into()),
            &Op::ComputedScan { bytes, .. } => FirstSets { consuming: bytes, ..FirstSets::TEST },
            Op::WordAmong { words, .. } => {
                words.iter().map(FirstSets::literal).fold(FirstSets::NEVER, FirstSets::or).then(FirstSets::TEST)
            }
            &Op::Ahead(next) => FirstSets { consuming: Symbols::NONE, empty: next, certain: next },
            Op::External(_) | Op::BackReference { .. } | Op::Decide(_) | Op::RecoverLabel(_) | Op::Candidate(_) => {
                FirstSets::UNKNOWN
            }
            Op::Guard(_) | Op::HorizonGuard(_) | Op::NotAfter(_) | Op::Room(_) | Op::Test(Test::Holds(_)) => {
                FirstSets::TEST
            }
            &Op::Number(format, _) => FirstSets::number(format),
            &Op::Opaque(first_sets) => first_sets,
            Op::Within { .. } => FirstSets::UNKNOWN,
            Op::CachedLoop { turn, .. } => turn.first_sets.repeated(0),
            Op::Try(TryCall { is_final: false, .. }) => FirstSets::UNKNOWN,
            Op::Try(TryCall { is_final: true, .. }) | Op::HaltIfRefused(_) => FirstSets::MOVE,
            Op::Counted { body, .. } => FirstSets { consuming: body.first_sets.consuming, ..FirstSets::TEST },
            Op::SpacedLoop { repeat, .. } => repeat.first_sets,
            Op::Sequence(parts) | Op::Spaced { parts, .. } => {
                let steps =
                    parts.iter().map(|part| part.first_sets).filter(|&first_sets| first_sets != FirstSets::EMPTY);
                steps.reduce(FirstSets::then).unwrap_or(FirstSets::EMPTY)
            }
            Op::Choice(alternatives) | Op::Switch { alternatives, .. } => {
                alternatives.iter().map(|each| each.first_sets).fold(FirstSets::NEVER, FirstSets::or)
            }
            Op::Repeat { body, min, .. } => body.first_sets.repeated(*min),
            Op::Predicate { body, negated } => body.first_sets.as_predicate(*negated, effects.acts),
            Op::Call(Call { facts, .. }) | Op::Jump { facts, .. } => facts.first_sets,
            Op::RecoverCall { ways, .. } => FirstSets {
                consuming: ways[0].first_sets.consuming | ways[1].first_sets.consuming,
                ..ways[0].first_sets
            },
            Op::Do(_) | Op::GiveBack { .. } | Op::Hint(..) | Op::Unused(_) | Op::Receipt { .. } => FirstSets::EMPTY,
            Op::Test(Test::Never) => FirstSets::NEVER,
            Op::Test(Test::IsPlain | Test::At(_) | Test::Beyond(_) | Test::Above(..) | Test::Is(..)) => FirstSets::TEST,
            Op::Test(Test::Takes(_) | Test::TakesPrefix(_)) => FirstSets::TEST,
            Op::Goto(_) | Op::Certain(_) => FirstSets::MOVE,
            Op::Throw(_) => FirstSets::THROW,
            Op::Expect { body, .. } | Op::Named { body, .. } | Op::Traced { body, .. } => body.first_sets,
            Op::Annotated { body, .. } => body.first_sets,
            Op::SkipBlanks { body, .. } | Op::Muted(body) | Op::Scoped { body, .. } | Op::Memoised { body, .. } => {
                body.first_sets
            }
        }
    }

    /// The weight less that of its children. Most operations are one test or one call.
    fn own_weight(&self) -> usize {
        let is_free = matches!(
            self,
            Op::Sequence(_)
                | Op::SkipBlanks { .. }
                | Op::Unused(_)
                | Op::Receipt { .. }
                | Op::Do(Statement::Mark(_) | Statement::Let { value: None, .. })
        ) || matches!(self, Op::Do(Statement::Note(note)) if note.only_opens());
        let is_scan = matches!(
            self,
            Op::Scan { .. } | Op::CountedScan { .. } | Op::ComputedScan { .. } | Op::Repeat { skip: Some(_), .. }
        );
        if is_free {
            0
        } else if is_scan || matches!(self, Op::WordAmong { .. } | Op::Do(Statement::Open(..))) {
            4
        } else {
            1
        }
    }
}

impl From<Op> for Node {
    fn from(mut op: Op) -> Node {
        // A node is large, so room for more of them would be most of a large grammar's memory.
        if let Op::Sequence(nodes) | Op::Choice(nodes) | Op::Spaced { parts: nodes, .. } = &mut op {
            nodes.shrink_to_fit();
        }
        let mut effects = Effects::of(&op);
        let first_sets = op.first_sets(&effects);
        if !first_sets.can_fail() {
            effects.dirty.clear();
        }
        let weight = op.own_weight() + op.children().iter().map(|child| child.weight).sum::<usize>();
        Node { op, first_sets, effects, weight }
    }
}

impl From<Statement> for Node {
    fn from(statement: Statement) -> Node {
        Op::Do(statement).into()
    }
}

impl Node {
    /// The empty sequence.
    pub const NOTHING: Node =
        Node { op: Op::Sequence(Vec::new()), first_sets: FirstSets::EMPTY, effects: Effects::NONE, weight: 0 };

    /// `parts` one after another, with no sequence directly inside another.
    pub fn sequence(parts: Vec<Node>) -> Node {
        let mut flat = parts;
        if flat.iter().any(|part| matches!(part.op, Op::Sequence(_))) {
            let nested = flat;
            flat = Vec::with_capacity(nested.iter().map(|part| part.parts().len()).sum());
            for part in nested {
                if let Op::Sequence(inner) = part.op { flat.extend(inner) } else { flat.push(part) }
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Op::Sequence(flat).into() }
    }

    /// `body*`, as a plain loop.
    pub fn any_number_of(body: Node) -> Node {
        Op::Repeat { body: Box::new(body), min: 0, max: None, sought: Vec::new(), skip: None }.into()
    }

    /// The node itself, or the parts of a sequence.
    pub fn parts(&self) -> &[Node] {
        if let Op::Sequence(parts) = &self.op { parts } else { std::slice::from_ref(self) }
    }

    pub fn into_parts(self) -> Vec<Node> {
        if let Op::Sequence(parts) = self.op { parts } else { vec![self] }
    }

    pub(super) fn rewrite(self, is_wanted: fn(&Op) -> bool, change: &mut impl FnMut(Op) -> Node) -> Node {
        if self.op.children().is_empty() && !is_wanted(&self.op) {
            return self;
        }
        match self.op.map(|child| child.rewrite(is_wanted, change)) {
            op if is_wanted(&op) => change(op),
            Op::Sequence(parts) => Node::sequence(parts),
            op => op.into(),
        }
    }

    /// The node and all inside it.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.op.children())))
    }

    /// The node, less the operations around it that only note its failures.
    pub fn unnoted(&self) -> &Node {
        match &self.op {
            Op::Expect { body, .. } | Op::Named { body, .. } | Op::Scoped { body, .. } | Op::Traced { body, .. } => {
                body.unnoted()
            }
            _ => self,
        }
    }

    /// The values and collectors that it uses or defines, marks aside.
    pub fn variables(&self) -> Vec<Var> {
        let tuples = |all: &[Arguments]| Vec::from_iter(all.iter().map(|arguments| arguments.var));
        let own = |node: &Node| match &node.op {
            Op::Do(statement) => statement.variables(),
            Op::Call(call) => [&call.collectors[..], &call.results, &tuples(&call.arguments)].concat(),
            Op::Memoised { key, .. } => tuples(&key.arguments),
            Op::RecoverCall { site, .. } => tuples(&site.arguments),
            Op::External(external) => Vec::from_iter(external.arguments),
            &Op::Test(Test::Holds(var)) | &Op::Room(Least::Computed(var)) => vec![var],
            Op::Decide(MatchTimeCall { arguments, .. }) | Op::Try(TryCall { arguments, .. }) => {
                arguments.iter().flat_map(Value::variables).collect()
            }
            &Op::ComputedScan { turns, .. } | &Op::Counted { turns, .. } => vec![turns],
            _ => Vec::new(),
        };
        self.descendants().flat_map(own).collect()
    }

    /// The parts that look at the input.
    pub fn steps(&self) -> impl Iterator<Item = &Node> {
        self.parts().iter().filter(|part| !matches!(part.op, Op::Do(_)))
    }
}
