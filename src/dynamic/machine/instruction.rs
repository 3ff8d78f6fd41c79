//! The instructions of the machine.
//!
//! Each names two successors, so the code is a graph and has no jumps. As in generated code, every failure goes to a
//! place that is known beforehand, and there is no stack of choices.

use super::scanner::{CharacterSet, OwnedTrie, OwnedWords, Scanner};
use crate::dynamic::values::Function;
use alloc::{boxed::Box, sync::Arc};
use pegsmith_runtime::__private::{ByteSet, END, Hint, Label, PackedLiteral, Scope, Stored};

/// The index of an instruction.
pub type Address = u32;
/// The index of a pair of numbers in the frame of the routine at hand. Most uses need only the first.
pub type Slot = u32;

/// Returns from the routine, which has matched.
pub const RETURN: Address = 0;
/// Returns from the routine, which has failed.
pub const FAIL: Address = 1;
/// Leaves routines up to the nearest call that catches halts.
pub const HALT: Address = 2;
/// These end the run.
pub const MATCHED: Address = 3;
pub const FAILED: Address = 4;

/// The call that made the frame, and where the caller's frame begins.
pub const LINK: Slot = 0;
/// The depth of recursion that the caller has left.
pub const CALLER_DEPTH: Slot = 1;
/// The minimum precedence of an operator table, or the state of a loop of tail calls.
pub const ARGUMENTS: Slot = 2;
pub const FIRST_FREE_SLOT: Slot = 3;

/// What the first number of a saved group is if that has not matched.
pub const NO_GROUP: usize = usize::MAX;

pub struct Instruction {
    pub op: Op,
    /// Where to go on if the operation succeeds, as most always do.
    pub next: Address,
    pub otherwise: Address,
}

/// The operations that fast code is mostly made of.
pub enum Op {
    /// Stands for `next` while that is not yet assembled.
    Forward,

    // Terminals.
    Require(Arc<ByteSet>),
    /// Takes one byte of the set.
    Advance(Arc<ByteSet>),
    /// Takes a character that is known to be there.
    SkipCharacter,
    Literal(Box<(PackedLiteral, usize)>),
    /// Past a run that is likely to be short.
    Scan(Arc<ByteSet>),
    LongScan(Arc<ByteSet>),

    // What `fuse.rs` makes of those.
    /// Goes where the next symbol says.
    Dispatch(Box<[Address; END + 1]>),
    AdvanceAndScan(Arc<ByteSet>, Arc<ByteSet>),
    AdvanceAndLongScan(Arc<ByteSet>, Arc<ByteSet>),
    ScanAndAdvance(Arc<ByteSet>, Arc<ByteSet>),
    LongScanAndAdvance(Arc<ByteSet>, Arc<ByteSet>),
    SaveAndAdvance(Slot, Arc<ByteSet>),
    /// Takes one byte as a leaf of a tree, with a scan on either side.
    Sign {
        before: Arc<ByteSet>,
        sign: Arc<ByteSet>,
        after: Arc<ByteSet>,
    },
    OpenTwice(Slot, Slot),

    // Slots.
    /// Notes the position.
    Save(Slot),
    /// Moves to a position that was noted.
    Restore(Slot),
    Set(Slot, usize),
    Increment(Slot),
    IsAt(Slot),
    IsBeyond(Slot),
    Is(Slot, usize),
    IsAbove(Slot, usize),
    /// Whether the argument with this index is no more than the level.
    Takes(usize, usize),

    // Routines.
    Call(Call),
    Return,
    Fail,
    Halt,
    /// Ends the run.
    Stop {
        has_matched: bool,
    },
    NoteFailure,

    // The tape of a tree.
    /// Notes the position and the mark of the tape.
    Open(Slot),
    /// Goes back to both.
    Rewind(Slot),
    Node {
        opening: Slot,
        tag: u16,
    },
    Leaf(usize),

    // The tape of captures, likewise.
    OpenCapture(Slot),
    RewindCaptures(Slot),
    Capture {
        opening: Slot,
        capture: u32,
    },

    Other(Box<Other>),
}

#[derive(Clone, Copy)]
pub struct Call {
    pub target: Address,
    pub on_halt: Address,
    /// How many slots the caller has, and the callee.
    pub frame: u32,
    pub callee_frame: u32,
    pub arguments: [u32; 2],
    /// Whether it counts as depth.
    pub is_recursive: bool,
}

/// The operations that are kept out of the machine's main loop. One with no comment is the compiler's step or note of
/// the same name, or the method of the runtime's context.
pub enum Other {
    // Terminals.
    Scan(Scanner),
    CountedScan {
        bytes: Arc<ByteSet>,
        least: usize,
        most: usize,
    },
    Unpadded {
        digits: Arc<ByteSet>,
        zero: u8,
        most: usize,
    },
    Character(CharacterSet),
    /// Whether the text from `start` on is one of the words.
    Word {
        words: OwnedWords,
        start: Slot,
    },
    /// Finds the next literal to try, from the index in `tried` on. It leaves the index after that in `tried`, and in
    /// fast code the literal's end in `end`.
    NextLiteral {
        trie: Arc<OwnedTrie>,
        tried: Slot,
        end: Option<Slot>,
    },
    BackReference(usize),
    NotAfter(Box<[(u32, u32)]>),

    // Windows.
    /// Opens one from `start` to the position, and moves to its start. The one around it is kept in `outer`.
    OpenWindow {
        start: Slot,
        outer: Slot,
    },
    ReturnToWindow(Slot),

    // Slots and named groups.
    /// Goes to the address that the number in the slot picks.
    Select(Slot, Box<[Address]>),
    Copy {
        from: Slot,
        to: Slot,
    },
    SetGroup {
        group: usize,
        start: Slot,
    },
    SaveGroup(usize, Slot),
    RestoreGroup(usize, Slot),
    /// Halts if the position in the slot is still the same after more than so many jumps.
    CountStalls(Slot, usize),
    BeginStalls(Slot),

    Tree(TreeOp),
    Captures(CaptureOp),
    Explain(ExplainOp),
    Recovery(RecoveryOp),
    Cache(CacheOp),
}

pub enum TreeOp {
    NullableNode {
        opening: Slot,
        tag: u16,
    },
    Group {
        opening: Slot,
        field: u16,
    },
    Blanks(Slot),
    GiveBack,
    /// Notes where the tail nodes of this routine begin, and end so far.
    BeginTails(Slot),
    OpenTail(Slot, u16),
    CloseTails(Slot),
    Shelve {
        opening: Slot,
        shelf: Slot,
    },
    Recall(Slot),
}

pub enum CaptureOp {
    Shelve { opening: Slot, shelf: Slot },
    Recall { shelf: Slot, is_last_use: bool },
    Drop(Slot),
    GiveBack(Slot),
    Judge(Judge),
}

/// The call of a `=>` or a `->?` function.
pub struct Judge {
    pub function: Function,
    pub opening: Slot,
    pub is_result_marked: bool,
    pub refusal: Refusal,
}

/// What an `Err` of such a function leads to.
#[derive(Clone, Copy)]
pub enum Refusal {
    Fails { is_noted: bool },
    Halts { site: usize },
}

/// What notes failures and how far the run has looked, and keeps the bookmarks of a stream and the lines of a trace.
pub enum ExplainOp {
    NoteLookAhead(usize),
    IsAbandoned,
    HorizonGuard([u8; 32]),
    /// At the position in the slot, or else at the present one.
    Expect(Stored<str>, Option<Slot>),
    ExpectLiteral {
        text: Box<[u8]>,
        any_case: bool,
        what: Stored<str>,
    },
    ExpectBackReference(usize, Stored<str>),
    Object,
    /// Matches the literal that [`Other::NextLiteral`] has found.
    TrieLiteral {
        trie: Arc<OwnedTrie>,
        tried: Slot,
    },
    /// Expects that literal under its name.
    ExpectName {
        names: Arc<[Stored<str>]>,
        tried: Slot,
        start: Slot,
    },
    Hint(Hint, Slot),
    WasRefused {
        site: usize,
        start: Slot,
    },
    Mute,
    Unmute,
    OpenScope,
    MergeScope,
    CloseScope(Scope, Slot),
    CloseFailedScope(Scope, Slot, Option<Stored<str>>),
    BeginPredicate,
    EndPredicate,
    BeginAndPredicate,
    EndAndPredicate {
        start: Slot,
        has_matched: bool,
    },
    EnterLoop(Bookmark),
    /// Fails if the run is abandoned.
    Iterate(Bookmark),
    #[cfg(feature = "trace")]
    Trace(TraceOp),
}

#[cfg(feature = "trace")]
pub enum TraceOp {
    Enter(Stored<str>),
    TailCall(Stored<str>),
    Leave { has_matched: bool },
    LeaveBlanks,
}

/// What a loop keeps, so that a stream can resume it.
#[derive(Clone, Copy)]
pub struct Bookmark {
    pub site: usize,
    pub visit: Slot,
    pub number: Option<Slot>,
    pub has_groups: bool,
}

/// Labels and recovery. A `mark` is a slot for where recovery stood.
pub enum RecoveryOp {
    IsHalted,
    IsPlain,
    Mark(Slot),
    Rewind(Slot),
    /// Fails in a predicate.
    Throw(Stored<Label>),
    RecoverLabel(Stored<Label>),
    RecoverAgain(RecoverySite),
    /// With the routines that match the call's FOLLOW set and explain its failure.
    Recover(RecoverySite, [Address; 2]),
    NoteFailure(RecoverySite),
    Finish(Slot),
    Abandon(Slot),
    /// Notes what is open before blanks that may halt.
    OpenRules(Slot),
    /// Succeeds if the blanks that began at `start` end at the position. They fail, or go on at `again`.
    AfterHaltInBlanks {
        start: Slot,
        open_rules: Slot,
        probe: Option<Address>,
        again: Address,
    },
}

#[derive(Clone)]
pub struct RecoverySite {
    /// Its address tells the call from all others.
    pub identity: Arc<u8>,
    pub groups: Box<[usize]>,
    pub mark: Slot,
}

/// What answers in place of reading the same text again. A *recall* goes to `unknown` if it has no answer.
pub enum CacheOp {
    RecallRule {
        memo: Memo,
        unknown: Address,
    },
    KeepRule {
        memo: Memo,
        has_matched: bool,
    },
    RecallAttempt {
        attempt: Attempt,
        unknown: Address,
    },
    Backtrack {
        attempt: Attempt,
        has_matched: bool,
    },
    /// Fails if the blanks here are not the latest.
    RecallBlanks(usize),
    KeepBlanks {
        index: usize,
        start: Slot,
        mark: Option<Slot>,
    },

    // In the prefilter of a search.
    BeginLoop(usize),
    /// Fails at the end of the loop, if that is known.
    IterateLoop(usize),
    FinishLoop(usize),
    /// Moves one character past the position in the slot, and fails at the end of the input.
    NextStart(Slot),
    IsLoopAhead,
}

/// The cache of a `#[memo]` rule.
#[derive(Clone, Copy)]
pub struct Memo {
    pub index: usize,
    /// Where the call began on the tape of a tree, and on that of captures.
    pub opening: Slot,
    pub capture_opening: Slot,
}

/// An attempt in the failure memo.
#[derive(Clone)]
pub struct Attempt {
    pub site: usize,
    /// Holds its position and the memo's mark.
    pub start: Slot,
    pub spans: Box<[Span]>,
}

/// Text from outside that an attempt depends on.
#[derive(Clone, Copy)]
pub enum Span {
    SavedGroup(Slot),
    Between(Slot, Slot),
}

impl Call {
    /// With no arguments. The sizes of the frames are filled in later.
    pub fn new(target: Address, on_halt: Address) -> Call {
        Call { target, on_halt, frame: 0, callee_frame: 0, arguments: [0; 2], is_recursive: false }
    }
}

impl Instruction {
    /// Visits every address in it.
    pub fn for_each_address(&mut self, mut visit: impl FnMut(&mut Address)) {
        visit(&mut self.next);
        visit(&mut self.otherwise);
        match &mut self.op {
            Op::Call(Call { target, on_halt, .. }) => [target, on_halt].into_iter().for_each(visit),
            Op::Dispatch(targets) => targets.iter_mut().for_each(visit),
            Op::Other(other) => match &mut **other {
                Other::Select(_, targets) => targets.iter_mut().for_each(visit),
                Other::Recovery(RecoveryOp::Recover(_, probes)) => probes.iter_mut().for_each(visit),
                Other::Recovery(RecoveryOp::AfterHaltInBlanks { probe, again, .. }) => {
                    probe.iter_mut().chain([again]).for_each(visit);
                }
                Other::Cache(CacheOp::RecallRule { unknown, .. } | CacheOp::RecallAttempt { unknown, .. }) => {
                    visit(unknown);
                }
                _ => {}
            },
            _ => {}
        }
    }
}

impl From<Other> for Op {
    fn from(op: Other) -> Op {
        Op::Other(Box::new(op))
    }
}

impl From<TreeOp> for Op {
    fn from(op: TreeOp) -> Op {
        Other::Tree(op).into()
    }
}

impl From<CaptureOp> for Op {
    fn from(op: CaptureOp) -> Op {
        Other::Captures(op).into()
    }
}

impl From<ExplainOp> for Op {
    fn from(op: ExplainOp) -> Op {
        Other::Explain(op).into()
    }
}

impl From<RecoveryOp> for Op {
    fn from(op: RecoveryOp) -> Op {
        Other::Recovery(op).into()
    }
}

impl From<CacheOp> for Op {
    fn from(op: CacheOp) -> Op {
        Other::Cache(op).into()
    }
}
