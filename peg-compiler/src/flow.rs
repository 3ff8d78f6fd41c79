//! The optimised program: control flow in which every test, scan and shortcut is decided. The emitter spells it out.

use crate::analyse::GroupSet;
use crate::ir::{
    Call, CallTarget, EntryPoint, External, Least, Log, Marked, MatchTimeCall, MemoKey, ProbePair, ProcedureId,
    Receipt, RecoverySite, RunKind, Signature, Statement, Test, TreeParts, TryCall, TrySite, Undo, UnusedResult, Var,
    WideProbes,
};
use crate::machine::Machine;
use crate::notation::Message;
use crate::number::NumberFormat;
use crate::sets::{CharSet, Literal, Symbols};
use pegsmith_runtime::__private::{Hint, Scope};
use std::collections::{BTreeMap, BTreeSet};

pub struct Flow {
    /// The procedures that are used.
    pub routines: BTreeMap<ProcedureId, Routine>,
    /// The same, callees first.
    pub order: Vec<ProcedureId>,
    pub entries: Vec<(EntryPoint, Shortcuts)>,
    pub logs: Vec<Log>,
    pub captures: Vec<Marked>,
    pub has_marked_judges: bool,
    pub shared_targets: Vec<SharedTarget>,
    pub has_failure_memo: bool,
    /// The routines that may put something in a cache: a `#[memo]`, the shared results or the failure memo.
    pub filling_caches: BTreeSet<ProcedureId>,
    pub group_count: usize,
    /// Whether the grammar has a rule with arguments, and whether it has a `|>`. Its caches then tell those apart.
    pub has_arguments: bool,
    pub has_windows: bool,
    /// What moves past the characters of a word.
    pub word: Option<Step>,
    /// Whether it has so much code that scans and tables are better called than written in.
    pub is_large: bool,
    /// Present if the grammar has `#[tree]`.
    pub tree: Option<(TreeParts, Machine)>,
}

/// A procedure whose calls share their results.
pub struct SharedTarget {
    pub target: CallTarget,
    /// The groups that its results depend on.
    pub reads: GroupSet,
}

/// Moves on to where something may stand: by the `vector_search` if the processor has one, and else by the `scan`.
#[derive(Default)]
pub struct Seeker {
    pub vector_search: Option<VectorSearch>,
    pub scan: Option<Scan>,
    /// What the input has at each offset of what is sought. A stop is in vain unless all of them are there.
    pub prefix: Vec<Symbols>,
}

pub struct VectorSearch {
    pub probes: WideProbes,
    /// The scan goes on unless the probes have passed at one of these.
    pub first: Symbols,
}

/// Something that every match holds.
pub struct Needle {
    pub seeker: Seeker,
    /// The bytes that a match may have before it.
    pub before: Symbols,
}

/// Where a public rule need not be tried: on what whole input, and at which starts of a search.
#[derive(Default)]
pub struct Shortcuts {
    /// The bounds of a match's length.
    pub shortest: usize,
    pub longest: Option<usize>,
    pub needle: Option<Needle>,
    pub to_candidate: Seeker,
    /// What to move past where the rule has failed.
    pub after_failure: Option<Step>,
}

/// An optimised procedure.
pub struct Routine {
    pub signature: Signature,
    pub run: RunKind,
    pub inlining: Inlining,
    /// The closures that it calls, directly or through others, callees first.
    pub closures: Vec<ProcedureId>,
    /// Whether it is on a cycle of calls, and so has to see that there is stack left.
    pub checks_stack: bool,
    /// How its states are resumed, if it is a loop.
    pub resumption: Option<Resumption>,
    /// Whether its states might jump to each other for ever without consuming.
    pub may_stall: bool,
    /// Whether it has a label or a `->?`, which count for nothing in a predicate.
    pub throws: bool,
    pub states: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    Always,
    UpToRust,
    /// The routine seldom runs.
    Never,
    /// The same, and it is compiled for size: that is quicker to build, but each path with a call then counts as rare.
    Cold,
}

/// Falls through when it matches. Where it fails, the position is unspecified. A step with no comment is the
/// [`Op`](crate::ir::Op) of the same name.
pub enum Step {
    Sequence(Vec<Step>),
    /// The rest of a sequence that has begun to match, and so seldom fails.
    Likely(Vec<Step>),

    // Terminals.
    /// Fails unless the test holds.
    Require(SymbolTest),
    /// Takes one unit if the test holds.
    Advance(SymbolTest, Width),
    /// Of several bytes.
    Literal(Literal),
    /// Decodes a character, because its first byte does not tell whether it is a member.
    Decode(CharSet),
    /// The same for a set of many ranges, which is searched.
    LookUp(CharSet),
    Scan(Scan),
    /// A scan that fails if it passes nothing.
    NonEmptyScan(Scan),
    CountedScan {
        bytes: Symbols,
        least: u32,
        most: u32,
    },
    ComputedScan {
        bytes: Symbols,
        turns: Var,
    },
    /// Past the `zero` alone, or else at least one of the `digits`.
    Unpadded {
        zero: u8,
        digits: Symbols,
        most: Option<u32>,
    },
    /// A scan whose bytes must make one of the words.
    Word(Scan, WordTable),
    External(Box<External>),
    BackReference {
        slot: usize,
    },

    Number {
        format: NumberFormat,
        result: Option<Var>,
        run: RunKind,
    },
    NotAfter(CharSet),

    // Control.
    /// `last` runs if no arm has matched.
    Choice {
        arms: Vec<Arm>,
        last: Box<Step>,
    },
    Switch(Box<Switch>),
    Loop(Box<Loop>),
    CountedLoop(Box<CountedLoop>),
    /// The step, which cannot fail, if the test holds.
    When(Test, Box<Step>),
    Predicate(Box<Predicate>),
    Within {
        start: Var,
        body: Box<Step>,
    },
    /// If the test holds after the call, the routine returns the call's outcome as its own.
    Call(Box<Call>, SymbolTest),
    Jump {
        state: usize,
    },
    Test(Test),
    Goto(Var),
    /// A step that is known to match. If it fails all the same, so does the routine.
    Certain(Box<Step>),

    // Values, labels and recovery.
    Do(Box<Statement>),
    Decide(Box<MatchTimeCall>),
    Try(Box<TryCall>),
    Throw(Message),
    RecoverLabel(Message),
    RecoverCall(Box<RecoverCall>),

    // Shared work.
    Memoised {
        body: Box<Step>,
        key: MemoKey,
        run: RunKind,
    },
    /// If `body` fails, these results are shared with the alternatives that are tried next.
    SharingOnFailure {
        body: Box<Step>,
        unused_results: Vec<UnusedResult>,
    },
    Receipt {
        receipt: Receipt,
        is_handed_on: bool,
    },

    // For the place of an error, and for input that comes in pieces: see `optimise/look_ahead.rs`.
    /// Steps that note the position where they fail, since that may be far from where their pattern began.
    NotingFailure(Vec<Step>),
    /// Notes that the run depends on the input up to so many bytes past the position.
    NoteLookAhead {
        ahead: usize,
    },
    /// Leaves the routine if the run only asks whether the grammar looks past the end of the input, and it has.
    LeaveIfAbandoned,

    // Only in the prefilter of a search.
    CachedLoop {
        turn: Box<Step>,
        index: usize,
    },
    Candidate(Option<Box<External>>),

    // Only in the run that explains.
    HorizonGuard(Symbols),
    Expect {
        body: Box<Step>,
        what: String,
    },
    /// `Expect` around a literal, as one call. That is the most common step of this run, and need not be fast.
    ExpectLiteral {
        literal: Literal,
        what: String,
    },
    /// `Expect` around a back-reference. If the group has a text, that is expected in place of `what`.
    ExpectBackReference {
        slot: usize,
        what: String,
    },
    Named {
        body: Box<Step>,
        label: String,
    },
    /// Notes a failure if the step fails, with nothing expected and no look past the end.
    Objecting(Box<Step>),
    Room(Least),
    Muted(Box<Step>),
    Scoped {
        body: Box<Step>,
        scope: Scope,
        name: Option<String>,
    },
    Hint(Hint, Var),
    HaltIfRefused(TrySite),
    Traced {
        body: Box<Step>,
        rule: String,
        is_blanks: bool,
    },
}

/// A test of the next symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SymbolTest {
    /// Dropped, since it is known to hold.
    Always,
    Never,
    /// By comparing with these ranges, in which 256 is the end.
    Ranges(Vec<(usize, usize)>),
    Table(Symbols),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Byte,
    Character,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scan {
    ToEnd,
    /// Past these bytes, one at a time.
    Bytewise(Symbols),
    /// The same, but a block at a time once the run has proved long.
    BytewiseFirst(Symbols),
    /// Past these bytes, a block at a time after the first `lead`.
    Blockwise {
        bytes: Symbols,
        lead: usize,
    },
    Seek(Box<ProbePair>),
}

/// The parts of the runtime's `Words`.
#[derive(Clone, PartialEq)]
pub struct WordTable {
    pub starts: Vec<usize>,
    pub words: Vec<Literal>,
}

/// The parts of the runtime's `Trie`.
#[derive(Clone, PartialEq)]
pub struct TrieTable {
    pub nodes: Vec<usize>,
    pub candidates: Vec<usize>,
    pub literals: Vec<Literal>,
}

/// A choice in which each alternative is tried only where its literal stands.
pub struct Switch {
    pub table: TrieTable,
    pub cases: Vec<Case>,
    /// What the literal of each alternative in a shared case is expected as.
    pub names: Vec<String>,
    /// What is taken back between them.
    pub undo: Vec<Undo>,
    pub run: RunKind,
}

pub enum Case {
    /// The alternative with this index.
    Own(usize, Step),
    Shared(Shared),
}

impl Case {
    /// The indexes of its alternatives, in order.
    pub fn indexes(&self) -> Vec<usize> {
        match self {
            Case::Own(index, _) => vec![*index],
            Case::Shared(shared) => shared.members.iter().map(|member| member.index).collect(),
        }
    }
}

/// Alternatives that match their own literal, take the same steps, and end with their own statements.
pub struct Shared {
    pub members: Vec<Member>,
    /// In a run that notes failures, the steps whose failure is that of the literal, as a word's guard.
    pub guard: Step,
    pub rest: Step,
    /// The variables from outside that the statements of each member assign.
    pub assigned: Vec<Var>,
}

pub struct Member {
    pub index: usize,
    /// The marks that stand before its literal.
    pub starts: Vec<Var>,
    pub statements: Vec<Statement>,
}

/// An alternative that has others after it.
pub struct Arm {
    /// It is tried only if this holds.
    pub guard: SymbolTest,
    pub body: Step,
    pub on_failure: OnFailure,
}

#[derive(Debug, PartialEq, Eq)]
pub enum OnFailure {
    /// The step cannot fail, or nothing after it could match: its failure is that of the whole.
    GiveUp,
    /// The position and these changes are taken back, and what follows is tried.
    Backtrack(Vec<Undo>),
}

pub struct Loop {
    pub least: u32,
    pub most: Option<u32>,
    pub is_counted: bool,
    /// Runs before each turn.
    pub scan: Option<Scan>,
    /// A turn is tried only if this holds.
    pub guard: SymbolTest,
    pub turn: Step,
    pub on_failure: OnFailure,
    /// If the turns are rare exceptions to the scan, as a string's escapes are, whether another follows at once.
    pub next_exception: Option<SymbolTest>,
    /// Whether the scan is of a string's text, and keeps what it has seen past its end for the next such scan.
    pub keeps_stops: bool,
    /// Whether a turn might consume nothing, which ends the loop.
    pub may_stall: bool,
    /// Whether it might end before `least` turns.
    pub may_fall_short: bool,
    pub resumption: Option<Resumption>,
}

/// What a loop carries from turn to turn besides the position and its count. A stream saves that, to resume the loop
/// when more input has come.
#[derive(Clone, Copy)]
pub struct Resumption {
    /// The one variable that its turns assign, which holds a number.
    pub number: Option<Var>,
    pub has_groups: bool,
}

/// A loop whose bounds are the `Turns` in a variable. It ends with a turn that consumes nothing.
pub struct CountedLoop {
    pub turns: Var,
    /// Whether it fails at once if fewer bytes are left than it needs turns.
    pub checks_length: bool,
    /// Whether it notes a failure if the count is one that nothing could meet.
    pub notes_impossible: bool,
    /// Before each turn it moves past these bytes, counting a turn for each.
    pub passed: Symbols,
    pub turn: Step,
    pub on_failure: OnFailure,
    pub resumption: Option<Resumption>,
}

pub struct Predicate {
    pub body: Step,
    pub negated: bool,
    pub undo: Vec<Undo>,
    pub notice: Notice,
    pub can_fail: bool,
}

/// What the context is told of a predicate.
#[derive(Clone, Copy)]
pub enum Notice {
    None,
    /// That labels and failures count for nothing inside.
    Predicate,
    /// The same, except that a `&p` which fails at its start expects what `p` did.
    Expecting,
}

/// The call of a `#[recover]` rule.
pub struct RecoverCall {
    pub site: RecoverySite,
    pub call: Step,
    pub recovery: Step,
    /// What is taken back between them.
    pub undo: Vec<Undo>,
}

impl Step {
    pub const NOTHING: Step = Step::Sequence(Vec::new());

    /// Whether its code has a way to fail, short of ending the whole parse.
    pub fn can_fail(&self) -> bool {
        match self {
            Step::Sequence(steps) | Step::Likely(steps) | Step::NotingFailure(steps) => {
                steps.iter().any(Step::can_fail)
            }
            Step::Require(test) | Step::Advance(test, _) => *test != SymbolTest::Always,
            Step::CountedScan { least, .. } => *least > 0,
            Step::Choice { arms, last } => {
                last.can_fail() || arms.iter().any(|arm| arm.on_failure == OnFailure::GiveUp && arm.body.can_fail())
            }
            Step::Loop(repeat) => repeat.may_fall_short,
            Step::Predicate(peek) => peek.can_fail,
            Step::Call(call, _) => call.facts.first_sets.can_fail(),
            Step::Expect { body, .. } | Step::Named { body, .. } | Step::Traced { body, .. } => body.can_fail(),
            Step::Within { body, .. } | Step::Objecting(body) | Step::Muted(body) | Step::Scoped { body, .. } => {
                body.can_fail()
            }
            Step::Memoised { body, .. } | Step::SharingOnFailure { body, .. } => body.can_fail(),
            Step::CachedLoop { .. } | Step::Candidate(_) | Step::Certain(_) | Step::Receipt { .. } => false,
            Step::Try(try_call) => !try_call.is_final,
            Step::RecoverCall(recover_call) => recover_call.call.can_fail(),
            Step::When(..) | Step::HaltIfRefused(_) | Step::Hint(..) => false,
            Step::NoteLookAhead { .. } | Step::LeaveIfAbandoned => false,
            Step::Scan(_) | Step::Jump { .. } | Step::Do(_) | Step::Goto(_) => false,
            Step::Literal(_)
            | Step::Decode(_)
            | Step::LookUp(_)
            | Step::Word(..)
            | Step::Switch(_)
            | Step::HorizonGuard(_)
            | Step::ComputedScan { .. }
            | Step::CountedLoop(_)
            | Step::ExpectBackReference { .. }
            | Step::NonEmptyScan(_)
            | Step::Unpadded { .. }
            | Step::External(_)
            | Step::BackReference { .. }
            | Step::Decide(_)
            | Step::Test(_)
            | Step::Throw(_)
            | Step::RecoverLabel(_)
            | Step::Number { .. }
            | Step::NotAfter(_)
            | Step::Room(_)
            | Step::ExpectLiteral { .. } => true,
        }
    }
}
