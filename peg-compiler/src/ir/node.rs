//! Patterns, built by one constructor that caches their facts.

use super::effects::Effects;
use super::{Call, Decision, Op, Statement, Test, Trial, Value, Var};
use crate::opening::Reach;
use crate::sets::Symbols;

#[derive(Clone)]
pub struct Node {
    pub op: Op,
    pub reach: Reach,
    pub effects: Effects,
    /// Roughly how much code it makes, calls aside.
    pub weight: usize,
}

impl Op {
    fn reach(&self, effects: &Effects) -> Reach {
        match self {
            Op::Literal(literal) => Reach::literal(literal),
            Op::Class(set, input) => Reach::class(set, *input),
            &Op::CountedSpan { bytes, least, .. } => Reach::one_of(bytes).repeated(least),
            &Op::Span { bytes, at_least_one } => Reach::one_of(bytes).repeated(at_least_one.into()),
            &Op::ComputedSpan { bytes, .. } => Reach { first: bytes, ..Reach::TEST },
            Op::WordAmong { words, .. } => {
                words.iter().map(Reach::literal).fold(Reach::NEVER, Reach::or).then(Reach::TEST)
            }
            &Op::Ahead(next) => Reach { first: Symbols::NONE, through: next, certain: next },
            Op::External(_) | Op::BackReference { .. } | Op::Decide(_) | Op::Recover(_) | Op::Unsure(_) => {
                Reach::UNKNOWN
            }
            Op::Hopeful(_) => Reach::TEST,
            Op::Remembered { turn, .. } => turn.reach.repeated(0),
            Op::Try(Trial { is_final: false, .. }) => Reach::UNKNOWN,
            Op::Try(Trial { is_final: true, .. }) | Op::HaltIfRefused(_) => Reach::MOVE,
            Op::Counted { body, .. } => Reach { first: body.reach.first, ..Reach::TEST },
            Op::Sequence(parts) => {
                let steps = parts.iter().map(|part| part.reach).filter(|&reach| reach != Reach::EMPTY);
                steps.reduce(Reach::then).unwrap_or(Reach::EMPTY)
            }
            Op::Choice(alternatives) | Op::Switch { alternatives, .. } => {
                alternatives.iter().map(|each| each.reach).fold(Reach::NEVER, Reach::or)
            }
            Op::Repeat { body, min, .. } => body.reach.repeated(*min),
            Op::Peek { body, negated } => body.reach.peeked(*negated, effects.acts),
            Op::Call(Call { facts, .. }) | Op::Jump { facts, .. } => facts.reach,
            Op::Mend { ways, .. } => Reach { first: ways[0].reach.first | ways[1].reach.first, ..ways[0].reach },
            Op::Do(_) | Op::GiveBack { .. } | Op::Hint(..) | Op::Holds(_) | Op::Ticket { .. } => Reach::EMPTY,
            Op::Test(Test::Never) => Reach::NEVER,
            Op::Test(Test::IsPlain | Test::At(_) | Test::Beyond(_) | Test::Above(..) | Test::Is(..)) => Reach::TEST,
            Op::Test(Test::Takes(_) | Test::TakesPrefix(_)) => Reach::TEST,
            Op::Goto(_) | Op::Certain(_) => Reach::MOVE,
            Op::Throw(_) => Reach::THROW,
            Op::Expect { body, .. } | Op::Named { body, .. } | Op::Traced { body, .. } => body.reach,
            Op::Gap { body, .. } | Op::Muted(body) | Op::Scoped { body, .. } | Op::Retried { body, .. } => body.reach,
        }
    }

    /// The weight less that of its children. Most operations are one test or one call.
    fn own_weight(&self) -> usize {
        let is_free = matches!(
            self,
            Op::Sequence(_)
                | Op::Gap { .. }
                | Op::Holds(_)
                | Op::Ticket { .. }
                | Op::Do(Statement::Mark(_) | Statement::Let { value: None, .. })
        );
        let is_scan = matches!(
            self,
            Op::Span { .. } | Op::CountedSpan { .. } | Op::ComputedSpan { .. } | Op::Repeat { skip: Some(_), .. }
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
    fn from(op: Op) -> Node {
        let mut effects = Effects::of(&op);
        let reach = op.reach(&effects);
        if !reach.can_fail() {
            effects.dirty.clear();
        }
        let weight = op.own_weight() + op.children().iter().map(|child| child.weight).sum::<usize>();
        Node { op, reach, effects, weight }
    }
}

impl From<Statement> for Node {
    fn from(statement: Statement) -> Node {
        Op::Do(statement).into()
    }
}

impl Node {
    /// `parts` one after another, with no sequence directly inside another.
    pub fn sequence(parts: Vec<Node>) -> Node {
        let mut flat: Vec<Node> = parts.into_iter().flat_map(Node::into_parts).collect();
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

    /// It and all inside it.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.op.children())))
    }

    /// It, less what notes its failures.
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
        let own = |node: &Node| match &node.op {
            Op::Do(statement) => statement.variables(),
            Op::Call(call) => [&call.collectors[..], &call.results].concat(),
            Op::Decide(Decision { arguments, .. }) | Op::Try(Trial { arguments, .. }) => {
                arguments.iter().flat_map(Value::variables).collect()
            }
            &Op::ComputedSpan { turns, .. } | &Op::Counted { turns, .. } => vec![turns],
            _ => Vec::new(),
        };
        self.descendants().flat_map(own).collect()
    }

    /// The parts that look at the input.
    pub fn steps(&self) -> impl Iterator<Item = &Node> {
        self.parts().iter().filter(|part| !matches!(part.op, Op::Do(_)))
    }
}
