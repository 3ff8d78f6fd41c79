//! Patterns, built by one constructor that caches their facts.

use super::{ProcedureId, Statement, Value, Var};
use crate::check::Facts;
use crate::collections::{Collected, Collection};
use crate::reach::Reach;
use crate::sets::{CharSet, Input, Symbols};
use crate::syntax::Function;
use crate::ty::Ty;
use proc_macro2::{Span, TokenStream};

#[derive(Clone)]
pub enum Op {
    /// Never empty; in lower case if `any_case`.
    Literal {
        bytes: Vec<u8>,
        any_case: bool,
    },
    Class(CharSet, Input),
    /// As many of these bytes as there are.
    Span {
        bytes: Symbols,
        at_least_one: bool,
    },
    /// Between `least` and `most` of these bytes.
    CountedSpan {
        bytes: Symbols,
        least: u32,
        most: u32,
    },
    /// `shown` is there if failures are noted.
    External {
        value: TokenStream,
        shown: Option<String>,
        span: Span,
    },
    BackReference(usize),
    /// The variables that its parts define stay in scope after it.
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    /// `skip` runs before each turn, and passes input on which the body would only move on.
    Repeat {
        body: Box<Node>,
        min: u32,
        max: Option<u32>,
        skip: Option<Skip>,
    },
    Peek {
        body: Box<Node>,
        negated: bool,
    },
    Call(Call),
    /// Goes on in another state of this procedure.
    Jump(usize, Facts),
    Do(Statement),
    /// Calls a `=>` function. `start` is there if failures are noted.
    Decide {
        function: Function,
        arguments: Vec<Value>,
        result: Var,
        ty: Ty,
        start: Option<Var>,
    },
    Test(Test),
    Goto(Var),
    /// Halts the parse, or fails in a predicate. It is the last alternative of a choice.
    Throw(String),
    /// Records an error, or fails if the parse does not recover.
    Recover(String),
    /// Notes the failure of `body`, which fails where it began.
    Expect {
        body: Box<Node>,
        what: String,
    },
    /// Notes `label` in place of all that `body` would.
    Named {
        body: Box<Node>,
        label: String,
    },
    /// Notes in a trace that `rule` is tried.
    Traced {
        body: Box<Node>,
        rule: String,
    },
}

#[derive(Clone)]
pub struct Call {
    pub procedure: ProcedureId,
    /// The state to begin in, if the procedure is a loop.
    pub state: Option<usize>,
    pub collectors: Vec<Var>,
    pub results: Vec<Var>,
    /// Whether it counts towards the depth limit.
    pub is_turn: bool,
    pub facts: Facts,
    pub span: Span,
}

#[derive(Clone)]
pub enum Skip {
    Over(Symbols),
    Until(Box<Probes>),
}

/// What the input must have where a sought pattern begins.
#[derive(Clone)]
pub struct Probes {
    pub first: Symbols,
    /// Two offsets from the beginning, each with the bytes that it may have.
    pub pair: [(usize, Symbols); 2],
}

#[derive(Clone, Copy)]
pub enum Test {
    Never,
    At(Var),
    Beyond(Var),
    /// Whether a variable's number is above this one.
    Above(Var, usize),
}

/// A change that backtracking has to take back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Undo {
    Collector(Var),
    Group(usize),
    Recovered,
    /// A value was used up. That cannot be taken back, so lowering avoids it wherever it would have to be.
    Moved(Var),
}

#[derive(Clone, Default)]
pub struct Effects {
    /// What it may have changed when it succeeds.
    pub touched: Vec<Undo>,
    /// What it may have changed when it fails.
    pub dirty: Vec<Undo>,
    /// What it may change and then, within itself, try again without.
    pub retried: Vec<Undo>,
    /// Whether it has Rust code that type inference may depend on.
    pub has_values: bool,
    pub acts: bool,
    pub throws: bool,
}

#[derive(Clone)]
pub struct Node {
    pub op: Op,
    pub reach: Reach,
    pub effects: Effects,
    /// Roughly how much code it makes, calls aside.
    pub weight: usize,
}

fn include(set: &mut Vec<Undo>, more: &[Undo]) {
    for undo in more {
        if !set.contains(undo) {
            set.push(*undo);
        }
    }
}

impl Op {
    pub fn children(&self) -> &[Node] {
        match self {
            Op::Sequence(parts) | Op::Choice(parts) => parts,
            Op::Repeat { body, .. }
            | Op::Peek { body, .. }
            | Op::Expect { body, .. }
            | Op::Named { body, .. }
            | Op::Traced { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    fn reach(&self, acts: bool) -> Reach {
        match self {
            Op::Literal { bytes, any_case } => Reach::literal(bytes, *any_case),
            Op::Class(set, input) => Reach::class(set, *input),
            &Op::CountedSpan { bytes, least, .. } => Reach::one_of(bytes).repeated(least),
            &Op::Span { bytes, at_least_one } => Reach::one_of(bytes).repeated(at_least_one.into()),
            Op::External { .. } | Op::BackReference(_) | Op::Decide { .. } | Op::Recover(_) => Reach::UNKNOWN,
            Op::Sequence(parts) => {
                let steps = parts.iter().map(|part| part.reach).filter(|&reach| reach != Reach::EMPTY);
                steps.reduce(Reach::then).unwrap_or(Reach::EMPTY)
            }
            Op::Choice(alternatives) => {
                alternatives.iter().fold(Reach::NEVER, |reach, alternative| reach.or(alternative.reach))
            }
            Op::Repeat { body, min, .. } => body.reach.repeated(*min),
            Op::Peek { body, negated } => body.reach.peeked(*negated, acts),
            Op::Call(Call { facts, .. }) | Op::Jump(_, facts) => facts.reach,
            Op::Do(_) => Reach::EMPTY,
            Op::Test(Test::Never) => Reach::NEVER,
            Op::Test(_) => Reach::TEST,
            Op::Goto(_) => Reach::MOVE,
            Op::Throw(_) => Reach::THROW,
            Op::Expect { body, .. } | Op::Named { body, .. } | Op::Traced { body, .. } => body.reach,
        }
    }

    /// The effects of an operation that has no children.
    fn own_effects(&self) -> Effects {
        let moved = |values: &[Value]| values.iter().flat_map(Value::seeds).map(Undo::Moved).listed();
        let changing = |touched: Vec<Undo>| Effects { dirty: touched.clone(), touched, ..Effects::default() };
        match self {
            Op::External { .. } | Op::Recover(_) => {
                Effects { acts: true, throws: true, ..changing(vec![Undo::Recovered]) }
            }
            Op::Throw(_) => Effects { acts: true, throws: true, ..Effects::default() },
            Op::Decide { arguments, .. } => Effects { acts: true, has_values: true, ..changing(moved(arguments)) },
            Op::Call(Call { facts, .. }) | Op::Jump(_, facts) => {
                let (collectors, results) = if let Op::Call(call) = self {
                    (&call.collectors[..], &call.results[..])
                } else {
                    (&[][..], &[][..])
                };
                let mut touched: Vec<_> =
                    collectors.iter().filter(|var| !var.is_ghost).map(|&var| Undo::Collector(var)).collected();
                touched.add_all((0..64).filter(|slot| facts.disturbs >> slot & 1 == 1).map(Undo::Group));
                touched.add_all(facts.throws.then_some(Undo::Recovered));
                let has_values = !collectors.is_empty() || !results.is_empty();
                Effects { acts: facts.acts, throws: facts.throws, has_values, ..changing(touched) }
            }
            Op::Do(statement) => {
                let (own, value) = match statement {
                    Statement::Mark(_) => return Effects::default(),
                    Statement::Let { value, .. } => (None, value.as_ref()),
                    Statement::Assign { value, .. } => (None, Some(value)),
                    Statement::Accumulate { var, value, .. } => {
                        ((!var.is_ghost).then_some(Undo::Moved(*var)), Some(value))
                    }
                    Statement::Replay { accumulator: var, .. } => ((!var.is_ghost).then_some(Undo::Moved(*var)), None),
                    Statement::Push { table: var, value, .. } | Statement::Replace { substitution: var, value, .. } => {
                        ((!var.is_ghost).then_some(Undo::Collector(*var)), Some(value))
                    }
                    Statement::Zip { table: var, .. } => ((!var.is_ghost).then_some(Undo::Collector(*var)), None),
                    Statement::SetGroup { slot, .. } => (Some(Undo::Group(*slot)), None),
                    Statement::Open(..)
                    | Statement::Recycle(_)
                    | Statement::SaveGroup { .. }
                    | Statement::RestoreGroup { .. } => (None, None),
                };
                let touched = value.into_iter().flat_map(Value::seeds).map(Undo::Moved).chain(own).collected();
                Effects { touched, has_values: true, ..Effects::default() }
            }
            _ => Effects::default(),
        }
    }

    fn effects(&self) -> Effects {
        let mut effects = self.own_effects();
        for (index, child) in self.children().iter().enumerate() {
            if matches!(self, Op::Sequence(_)) && child.reach.can_fail() {
                include(&mut effects.dirty, &effects.touched);
            }
            if matches!(self, Op::Choice(alternatives) if index + 1 < alternatives.len()) {
                include(&mut effects.retried, &child.effects.dirty);
            }
            include(&mut effects.touched, &child.effects.touched);
            include(&mut effects.dirty, &child.effects.dirty);
            include(&mut effects.retried, &child.effects.retried);
            effects.has_values |= child.effects.has_values;
            effects.acts |= child.effects.acts;
            effects.throws |= child.effects.throws;
        }
        match self {
            Op::Sequence(parts) => {
                let is_own = |undo: &Undo| {
                    parts
                        .iter()
                        .any(|part| matches!(part.op, Op::Do(Statement::Open(var, _)) if *undo == Undo::Collector(var)))
                };
                effects.touched.retain(|undo| !is_own(undo));
                effects.dirty.retain(|undo| !is_own(undo));
            }
            Op::Repeat { min, .. } => {
                include(&mut effects.retried, &effects.touched);
                effects.dirty = if *min > 1 { effects.touched.clone() } else { Vec::new() };
            }
            Op::Peek { .. } => {
                include(&mut effects.retried, &std::mem::take(&mut effects.touched));
                include(&mut effects.retried, &std::mem::take(&mut effects.dirty));
            }
            _ => {}
        }
        effects
    }
}

impl From<Op> for Node {
    fn from(op: Op) -> Node {
        let mut effects = op.effects();
        let reach = op.reach(effects.acts);
        if !reach.can_fail() {
            effects.dirty.clear();
        }
        let own_weight = match &op {
            Op::Sequence(_) | Op::Do(Statement::Mark(_) | Statement::Let { value: None, .. }) => 0,
            Op::Span { .. }
            | Op::CountedSpan { .. }
            | Op::Repeat { skip: Some(_), .. }
            | Op::Do(Statement::Open(..)) => 4,
            _ => 1,
        };
        let weight = own_weight + op.children().iter().map(|child| child.weight).sum::<usize>();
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
        let mut flat = Vec::new();
        for part in parts {
            match part.op {
                Op::Sequence(inner) => flat.add_all(inner),
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Op::Sequence(flat).into() }
    }

    /// The node itself, or the parts of a sequence.
    pub fn parts(&self) -> &[Node] {
        if let Op::Sequence(parts) = &self.op { parts } else { std::slice::from_ref(self) }
    }

    /// The first part that looks at the input.
    pub fn head(&self) -> Option<&Node> {
        self.parts().iter().find(|part| !matches!(part.op, Op::Do(_)))
    }
}
