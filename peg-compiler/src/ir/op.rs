//! What a pattern can be.

use super::{Node, ProcedureId, Statement, Value, Var};
use crate::analyse::{Facts, GroupSet};
use crate::code::{Function, RustPattern};
use crate::core::{Floor, PatternId, RuleId};
use crate::handle::Span;
use crate::notation::Message;
use crate::sets::{CharSet, Input, Literal, Symbols};
use crate::settle::CallKind;
use crate::ty::Ty;
use pegsmith_runtime::__private::{Hint, Scope};

#[derive(Clone)]
pub enum Op {
    /// Never empty.
    Literal(Literal),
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
    /// As many of these bytes as the `Turns` in the variable say.
    ComputedSpan {
        bytes: Symbols,
        turns: Var,
    },
    /// As many of these bytes as there are, which must make one of the `words`.
    WordAmong {
        bytes: Symbols,
        words: Vec<Literal>,
    },
    /// Fails unless the next symbol is one of these.
    Ahead(Symbols),
    External(External),
    BackReference {
        slot: usize,
    },
    /// The variables that its parts define stay in scope after it.
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat {
        body: Box<Node>,
        min: u32,
        max: Option<u32>,
        /// If the body is `!p .` or `p / .`, the prefix of `p`; otherwise empty.
        sought: Vec<Symbols>,
        /// Runs before each turn, and passes input on which the body would only move on.
        skip: Option<Skip>,
    },
    /// A loop whose bounds are the `Turns` in the variable.
    Counted {
        body: Box<Node>,
        turns: Var,
        /// The bytes on which a turn would only move on by one.
        passed: Symbols,
    },
    /// Skips the `blanks` by `body`, which cannot fail; given a mark, only if the position is past that.
    Gap {
        blanks: RuleId,
        body: Box<Node>,
        if_beyond: Option<Var>,
    },
    /// Goes back to before some blanks, if the position is still just after them.
    GiveBack {
        before: Var,
        after: Var,
        /// Takes them out of a substitution too.
        undo: Option<Statement>,
    },
    Peek {
        body: Box<Node>,
        negated: bool,
    },
    Call(Call),
    /// Goes on in another state of this procedure.
    Jump {
        state: usize,
        facts: Facts,
    },
    Do(Statement),
    Decide(Decision),
    Try(Trial),
    /// Halts if the first run ended at this `->?`, over the same text.
    HaltIfRefused(Site),
    Test(Test),
    /// Moves to a mark.
    Goto(Var),
    /// Halts the parse with this message, or fails in a predicate. It is the last alternative of a choice.
    Throw(Message),
    /// Records an error, or fails if the parse does not recover.
    Recover(Message),
    /// The call of a `#[recover]` rule, and what stands in for it if it fails or halts. That fails unless it consumes.
    Mend {
        ways: Box<[Node; 2]>,
        site: Mending,
    },
    /// Until these values are used, a failure leaves them to spare.
    Holds(Vec<Held>),
    /// Declares a ticket ahead of its choice, or sets it from the one inside that.
    Ticket {
        ticket: Ticket,
        is_handed_on: bool,
    },
    /// It is known to match.
    Certain(Box<Node>),
    /// `body`, unless its outcome here is known.
    Retried {
        body: Box<Node>,
        retry: Retry,
    },
    /// A choice whose alternatives begin with these literals, of which some may be empty.
    Switch {
        literals: Vec<Literal>,
        alternatives: Vec<Node>,
    },
    /// In a run that notes failures, fails before the horizon unless the next symbol is one of these.
    Hopeful(Symbols),
    /// In a sieve, any number of turns. The index is that of the run that it remembers.
    Remembered {
        turn: Box<Node>,
        index: usize,
    },
    /// Ends a sieve, which cannot tell that the rule fails. Given a Rust pattern, only if that is no plain one.
    Unsure(Option<External>),
    /// Notes why the text from the mark on is about to be refused.
    Hint(Hint, Var),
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
    /// Notes none of the failures of `body`.
    Muted(Box<Node>),
    /// Gathers the failures of `body` apart. If it fails at its start, it is expected under its `name`.
    Scoped {
        body: Box<Node>,
        scope: Scope,
        name: Option<String>,
    },
    /// Notes in a trace that `rule` is tried.
    Traced {
        body: Box<Node>,
        rule: String,
        is_blanks: bool,
    },
}

#[derive(Clone)]
pub struct Call {
    pub procedure: ProcedureId,
    /// The state to begin in, if the procedure is a loop.
    pub state: Option<usize>,
    pub collectors: Vec<Var>,
    pub results: Vec<Var>,
    /// The levels to take, if the procedure is told them at run time.
    pub floor: Option<Floor>,
    pub kind: CallKind,
    pub facts: Facts,
    /// Whether it looks among the spare outcomes of its procedure first.
    pub takes: bool,
    /// If it leaves its outcome there when that goes unused, the variable that notes where it was made.
    pub gives: Option<Var>,
    /// Where one of these follows its match, the caller does nothing more than return its outcome.
    pub relayed_before: Symbols,
    pub span: Span,
}

impl Call {
    /// With no arguments and no results.
    pub fn new(procedure: ProcedureId, kind: CallKind, facts: Facts, span: Span) -> Call {
        Call {
            procedure,
            state: None,
            collectors: Vec::new(),
            results: Vec::new(),
            floor: None,
            kind,
            facts,
            takes: false,
            gives: None,
            relayed_before: Symbols::NONE,
            span,
        }
    }

    /// The same for all calls that may share an outcome.
    pub fn kin(&self) -> (ProcedureId, Option<Floor>) {
        (self.procedure, self.floor)
    }
}

/// The outcome of a call, which has not been used yet.
#[derive(Clone)]
pub struct Held {
    pub kin: (ProcedureId, Option<Floor>),
    pub ticket: Ticket,
    pub values: Vec<Var>,
    /// In how many `Option`s the only value lies.
    pub layers: usize,
}

/// The variable that tells where a call began and ended, if its outcome may be given away.
#[derive(Clone, Copy)]
pub struct Ticket {
    pub var: Var,
    /// How many choices have handed it on.
    pub choices: usize,
}

/// An attempt whose outcome is remembered if it was costly.
#[derive(Clone)]
pub struct Retry {
    /// Tells it from the others of its grammar.
    pub site: usize,
    /// The groups that it depends on,
    pub reads: GroupSet,
    /// and the marks of the matches so far.
    pub seeds: Vec<[Var; 2]>,
    /// Whether it is the body of a predicate, whose match is remembered too.
    pub is_predicate: bool,
}

/// What the runtime is told of the call of a `#[recover]` rule.
#[derive(Clone, Copy)]
pub struct Mending {
    pub pattern: PatternId,
    /// The groups that its outcome depends on.
    pub reads: GroupSet,
    /// What matches a follower, and what explains the call. A run that notes failures only repeats earlier recoveries.
    pub probes: Option<[ProcedureId; 2]>,
}

/// A Rust value as a pattern.
#[derive(Clone)]
pub struct External {
    pub pattern: RustPattern,
    /// What to note as expected, if failures are noted.
    pub shown: Option<String>,
    /// Where the value of a borrowed rule goes, and as what type.
    pub result: Option<(Var, Ty)>,
    pub span: Span,
}

/// The call of a `=>` function.
#[derive(Clone)]
pub struct Decision {
    pub function: Function,
    pub arguments: Vec<Value>,
    pub result: Var,
    pub ty: Ty,
    /// See [`Value::Apply`].
    pub integer: Option<Ty>,
    /// Where the text to refuse begins, if failures are noted.
    pub start: Option<Var>,
}

/// A `->?`, and where its text begins.
#[derive(Clone, Copy)]
pub struct Site {
    pub pattern: PatternId,
    pub start: Var,
    /// Whether its function mentions `self`.
    pub keeps_state: bool,
}

/// The call of a `->?` function.
#[derive(Clone)]
pub struct Trial {
    pub function: Function,
    pub arguments: Vec<Value>,
    pub result: Var,
    pub ty: Ty,
    /// See [`Value::Apply`].
    pub integer: Option<Ty>,
    pub site: Site,
    /// Whether the value so far goes into it, so that nothing else in the procedure can be tried after it.
    pub is_final: bool,
}

#[derive(Clone)]
pub enum Skip {
    Over(Symbols),
    Until(Box<Probes>),
}

/// What the input must have where a sought pattern begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Probes {
    pub first: Symbols,
    /// Two offsets from the beginning, each with the bytes that it may have.
    pub pair: [(usize, Symbols); 2],
}

/// A condition that does not look at the input.
#[derive(Clone, Copy)]
pub enum Test {
    Never,
    /// The parse does not recover.
    IsPlain,
    /// The position is this mark.
    At(Var),
    /// The position is past this mark.
    Beyond(Var),
    /// The variable's number is above this one.
    Above(Var, usize),
    /// It is this one.
    Is(Var, usize),
    /// This call of the table takes the infix or postfix level.
    Takes(usize),
    /// It may begin with a prefix of the level.
    TakesPrefix(usize),
}

impl Op {
    pub fn children(&self) -> &[Node] {
        match self {
            Op::Sequence(parts) | Op::Choice(parts) | Op::Switch { alternatives: parts, .. } => parts,
            Op::Mend { ways, .. } => &ways[..],
            Op::Repeat { body, .. }
            | Op::Counted { body, .. }
            | Op::Gap { body, .. }
            | Op::Retried { body, .. }
            | Op::Remembered { turn: body, .. }
            | Op::Certain(body)
            | Op::Muted(body)
            | Op::Scoped { body, .. }
            | Op::Peek { body, .. }
            | Op::Expect { body, .. }
            | Op::Named { body, .. }
            | Op::Traced { body, .. } => std::slice::from_ref(body),
            Op::Literal(_)
            | Op::Class(..)
            | Op::Span { .. }
            | Op::CountedSpan { .. }
            | Op::ComputedSpan { .. }
            | Op::WordAmong { .. }
            | Op::Ahead(_)
            | Op::GiveBack { .. }
            | Op::Try(_)
            | Op::HaltIfRefused(_)
            | Op::External(_)
            | Op::BackReference { .. }
            | Op::Call(_)
            | Op::Jump { .. }
            | Op::Do(_)
            | Op::Decide(_)
            | Op::Test(_)
            | Op::Goto(_)
            | Op::Throw(_)
            | Op::Hint(..)
            | Op::Hopeful(_)
            | Op::Holds(_)
            | Op::Ticket { .. }
            | Op::Unsure(_)
            | Op::Recover(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Node] {
        match self {
            Op::Sequence(parts) | Op::Choice(parts) | Op::Switch { alternatives: parts, .. } => parts,
            Op::Mend { ways, .. } => &mut ways[..],
            Op::Repeat { body, .. }
            | Op::Counted { body, .. }
            | Op::Gap { body, .. }
            | Op::Retried { body, .. }
            | Op::Remembered { turn: body, .. }
            | Op::Certain(body)
            | Op::Muted(body)
            | Op::Scoped { body, .. }
            | Op::Peek { body, .. }
            | Op::Expect { body, .. }
            | Op::Named { body, .. }
            | Op::Traced { body, .. } => std::slice::from_mut(body),
            leaf => {
                debug_assert!(leaf.children().is_empty());
                &mut []
            }
        }
    }

    /// The same with each child changed.
    pub fn map(mut self, mut change: impl FnMut(Node) -> Node) -> Op {
        for child in self.children_mut() {
            *child = change(std::mem::replace(child, Node::sequence(Vec::new())));
        }
        self
    }
}
