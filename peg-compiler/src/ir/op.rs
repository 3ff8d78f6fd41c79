//! The operations that a procedure is made of.

use super::call::{Call, External, MatchTimeCall, TryCall, TrySite};
use super::probes::ProbePair;
use super::sharing::{MemoKey, Receipt, UnusedResult};
use super::{Annotation, Arguments, Node, Note, ProcedureId, Statement, Var};
use crate::analyse::{Facts, GroupSet};
use crate::core::{PatternId, RuleId};
use crate::first::FirstSets;
use crate::notation::Message;
use crate::number::NumberFormat;
use crate::sets::{CharSet, Input, Literal, Symbols};
use pegsmith_runtime::__private::{Hint, Scope};
use std::rc::Rc;

/// Each matches and moves the position on, or fails. A *mark* is a variable that holds a position.
#[derive(Clone)]
pub enum Op {
    // Terminals.
    /// Never empty.
    Literal(Literal),
    Class(CharSet, Input),
    External(External),
    /// The text that the named group in this slot last matched.
    BackReference {
        slot: usize,
    },

    /// With where its value goes, if that is wanted.
    Number(NumberFormat, Option<Var>),
    /// Fails if the unit before the position is one of these.
    NotAfter(CharSet),

    // Control.
    /// The variables that its parts define stay in scope after it.
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat {
        body: Box<Node>,
        min: u32,
        max: Option<u32>,
        /// If the body is `!p .` or `p / .`, the bytes that `p` has at each offset; otherwise empty.
        sought: Vec<Symbols>,
        /// Runs before each turn, and passes input on which the body would only move on.
        skip: Option<Skip>,
    },
    /// A loop whose bounds are computed at run time, and held in the variable `turns`.
    Counted {
        body: Box<Node>,
        turns: Var,
        /// The bytes on which a turn would only move on by one.
        passed: Symbols,
    },
    Predicate {
        body: Box<Node>,
        negated: bool,
    },
    /// Matches `body` from the mark `start`, with the input ending at the position.
    Within {
        start: Var,
        body: Box<Node>,
    },
    Call(Call),
    /// A tail call: goes on in another state of this procedure.
    Jump {
        state: usize,
        facts: Rc<Facts>,
    },
    Test(Test),
    /// Moves to a mark.
    Goto(Var),
    /// States that what follows fails unless the next symbol is one of these. The optimiser makes it a test, or drops
    /// it.
    Guard(Symbols),
    /// A body that is known to match, because a dry run of it just has.
    Certain(Box<Node>),

    // Blanks. Lowering says where they may stand, by the first two; `optimise/spacing.rs` turns those into the others.
    /// A sequence with blanks between its parts. The variables that the parts define stay in scope after it.
    Spaced {
        parts: Vec<Node>,
        blanks: Box<Blanks>,
    },
    /// A loop with blanks between its turns.
    SpacedLoop {
        repeat: Box<Node>,
        blanks: Box<Blanks>,
    },
    /// Skips the `blanks` by running `body`, which cannot fail; given a mark, only if the position is past that mark.
    SkipBlanks {
        blanks: RuleId,
        body: Box<Node>,
        if_beyond: Option<Var>,
    },
    /// Goes back to the mark `before` some blanks, if the position is still at the mark `after` them.
    GiveBack {
        before: Var,
        after: Var,
        /// Takes the blanks out of a substitution too.
        undo: Option<Box<Statement>>,
    },

    // Values.
    Do(Statement),
    Decide(MatchTimeCall),
    Try(TryCall),

    // Labels and recovery.
    /// Halts the parse with this message, or fails in a predicate. It is the last alternative of a choice.
    Throw(Message),
    /// Records the error of a label, so that its recovery rule can follow. Fails if the parse does not recover.
    RecoverLabel(Message),
    /// The call of a `#[recover]` rule, and the pattern that stands in for the call if that fails or halts. The pattern
    /// fails unless it consumes.
    RecoverCall {
        ways: Box<[Node; 2]>,
        site: RecoverySite,
    },

    // Shared work.
    /// Runs `body`, unless the failure memo knows its outcome at this position.
    Memoised {
        body: Box<Node>,
        key: MemoKey,
    },
    /// Lists the results of calls that have just matched. If the sequence fails before it uses them, they are shared.
    Unused(Vec<UnusedResult>),
    /// Carries a receipt out of a choice. Before the choice, it declares the outer variable as empty; at the end of an
    /// alternative (`is_handed_on`), it copies the receipt from inside the alternative into that variable.
    Receipt {
        receipt: Receipt,
        is_handed_on: bool,
    },

    // What the optimiser makes of terminals, loops and choices.
    /// As many of these bytes as there are.
    Scan {
        bytes: Symbols,
        at_least_one: bool,
    },
    /// Between `least` and `most` of these bytes.
    CountedScan {
        bytes: Symbols,
        least: u32,
        most: u32,
    },
    /// The same, with bounds that are held in the variable `turns`.
    ComputedScan {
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
    /// A choice whose alternatives begin with these literals, of which some may be empty.
    Switch {
        literals: Vec<Literal>,
        alternatives: Vec<Node>,
    },

    // Only in the prefilter of a search.
    /// Any number of turns. The slot `index` remembers where they last ended, so that the next start need not read the
    /// same text again.
    CachedLoop {
        turn: Box<Node>,
        index: usize,
    },
    /// Ends the prefilter, which cannot rule this start out, so the rule itself is tried there. Given a Rust pattern,
    /// it does so only if trying that pattern could have an effect.
    Candidate(Option<External>),

    // Only in the run that explains.
    /// Before the horizon, where no failure is noted, fails unless the next symbol is one of these.
    HorizonGuard(Symbols),
    /// Notes that `what` was expected if `body` fails. The body fails where it began.
    Expect {
        body: Box<Node>,
        what: String,
    },
    /// Fails unless so many bytes are left, and notes how many are lacking.
    Room(Least),
    /// Notes `label` in place of all the failures of `body`.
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
    /// Notes why the text from the mark on is about to be refused.
    Hint(Hint, Var),
    /// Stands for a `->?`, whose function this run does not call. Halts if the failed run ended at that `->?`, over the
    /// same text.
    HaltIfRefused(TrySite),
    /// Notes in a trace that `rule` is tried.
    Traced {
        body: Box<Node>,
        rule: String,
        is_blanks: bool,
    },

    // Only in what the repair machine interprets.
    Annotated {
        body: Box<Node>,
        annotation: Annotation,
    },
    /// A pattern with these FIRST sets that only generated code can match.
    Opaque(FirstSets),
}

/// The fewest turns of a loop.
#[derive(Clone, Copy)]
pub enum Least {
    Fixed(u32),
    /// Those of the bounds in this variable.
    Computed(Var),
}

/// A kind of blanks, and what skipping them at one place has to take into account.
#[derive(Clone)]
pub struct Blanks {
    pub rule: RuleId,
    pub procedure: ProcedureId,
    /// The call of that, with what it notes in a tree.
    pub body: Node,
    pub facts: Facts,
    /// Whether that may add to the tape of a tree.
    pub writes: bool,
    /// The innermost substitution that is open.
    pub substitution: Option<Var>,
    /// Whether captures are marked, and may turn out to lie in a substitution.
    pub marks_replacements: bool,
    /// In an operator table, which has skipped the blanks after the left operand already.
    pub left_operand: Option<LeftOperand>,
}

#[derive(Clone, Copy)]
pub struct LeftOperand {
    /// The mark of its end.
    pub end: Var,
    /// The mark past the blanks after it.
    pub operator: Var,
}

/// What the runtime is told of the call of a `#[recover]` rule.
#[derive(Clone)]
pub struct RecoverySite {
    pub pattern: PatternId,
    /// The groups that the outcome of the call depends on.
    pub reads: GroupSet,
    pub arguments: Vec<Arguments>,
    /// The procedure that matches the call's FOLLOW set, and the one that explains its failure. A run that explains has
    /// neither, since it only repeats earlier recoveries.
    pub probes: Option<[ProcedureId; 2]>,
}

/// How a loop passes input without taking its turns one by one.
#[derive(Clone)]
pub enum Skip {
    Over(Symbols),
    Until(Box<ProbePair>),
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
    /// The number in the variable is above this one.
    Above(Var, usize),
    /// The number in the variable is this one.
    Is(Var, usize),
    /// The `bool` in the variable is true.
    Holds(Var),
    /// The minimum precedence of this call of an operator table admits the infix or postfix level.
    Takes(usize),
    /// The same for a prefix level.
    TakesPrefix(usize),
}

impl Blanks {
    /// Skips them; given a mark, only if the position is past that mark.
    pub fn skip(&self, if_beyond: Option<Var>) -> Node {
        // An operator table has skipped the blanks after its left operand once already.
        let again = (self.writes && self.left_operand.is_some()).then(|| Note::GiveBack.into());
        let body = Box::new(Node::sequence(again.into_iter().chain([self.body.clone()]).collect()));
        Op::SkipBlanks { blanks: self.rule, body, if_beyond }.into()
    }
}

impl Op {
    /// Whether both are the same literal, class or scan.
    pub fn is_same_terminal(&self, other: &Op) -> bool {
        match (self, other) {
            (Op::Literal(first), Op::Literal(second)) => first == second,
            (Op::Class(first, _), Op::Class(second, _)) => first == second,
            (Op::Scan { bytes, at_least_one }, Op::Scan { bytes: others, at_least_one: other }) => {
                (bytes, at_least_one) == (others, other)
            }
            _ => false,
        }
    }

    pub fn children(&self) -> &[Node] {
        match self {
            Op::Sequence(parts)
            | Op::Spaced { parts, .. }
            | Op::Choice(parts)
            | Op::Switch { alternatives: parts, .. } => parts,
            Op::RecoverCall { ways, .. } => &ways[..],
            Op::Repeat { body, .. }
            | Op::Counted { body, .. }
            | Op::SkipBlanks { body, .. }
            | Op::Memoised { body, .. }
            | Op::CachedLoop { turn: body, .. }
            | Op::SpacedLoop { repeat: body, .. }
            | Op::Certain(body)
            | Op::Muted(body)
            | Op::Annotated { body, .. }
            | Op::Scoped { body, .. }
            | Op::Predicate { body, .. }
            | Op::Expect { body, .. }
            | Op::Named { body, .. }
            | Op::Within { body, .. }
            | Op::Traced { body, .. } => std::slice::from_ref(body),
            Op::Literal(_)
            | Op::Class(..)
            | Op::Scan { .. }
            | Op::CountedScan { .. }
            | Op::ComputedScan { .. }
            | Op::WordAmong { .. }
            | Op::Ahead(_)
            | Op::Guard(_)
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
            | Op::HorizonGuard(_)
            | Op::Unused(_)
            | Op::Receipt { .. }
            | Op::Candidate(_)
            | Op::Number(..)
            | Op::NotAfter(_)
            | Op::Room(_)
            | Op::Opaque(_)
            | Op::RecoverLabel(_) => &[],
        }
    }

    fn children_mut(&mut self) -> &mut [Node] {
        match self {
            Op::Sequence(parts)
            | Op::Spaced { parts, .. }
            | Op::Choice(parts)
            | Op::Switch { alternatives: parts, .. } => parts,
            Op::RecoverCall { ways, .. } => &mut ways[..],
            Op::Repeat { body, .. }
            | Op::Counted { body, .. }
            | Op::SkipBlanks { body, .. }
            | Op::Memoised { body, .. }
            | Op::CachedLoop { turn: body, .. }
            | Op::SpacedLoop { repeat: body, .. }
            | Op::Certain(body)
            | Op::Muted(body)
            | Op::Annotated { body, .. }
            | Op::Scoped { body, .. }
            | Op::Predicate { body, .. }
            | Op::Expect { body, .. }
            | Op::Named { body, .. }
            | Op::Within { body, .. }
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
            *child = change(std::mem::replace(child, Node::NOTHING));
        }
        self
    }
}
