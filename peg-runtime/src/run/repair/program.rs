//! A grammar as the repair machine reads it. The compiler assembles it, and generated code holds it as a static.
//!
//! An operand that is a number is an index: into the code, into one of the tables, or into the slots of the routine at
//! hand. The macro writes each instruction out as `Debug` shows it, so all their names are exported side by side.

pub use self::{Instruction::*, Role::*, Test::*, Wording::*};
pub use crate::report::failures::Scope::{Enclosed, Operators, Spaced, Token};
pub use crate::report::fault::Hint::{Keyword, Unchained};
pub use crate::stored::Stored::Static;
pub use crate::tree::schema::{Field, Tag};
pub use core::option::Option::{None, Some};

use crate::report::failures::Scope;
use crate::report::fault::{Hint, Label};
use crate::stored::Stored;
use crate::tree::schema::Schema;

/// The code and the tables of one grammar.
#[allow(missing_docs, reason = "most tables are named for their type")]
pub struct Program {
    pub schema: Stored<Schema>,
    pub code: Stored<[Instruction]>,
    pub routines: Stored<[Routine]>,
    pub callees: Stored<[Callee]>,
    pub terminals: Stored<[Terminal]>,
    pub guards: Stored<[Guard]>,
    pub texts: Stored<[Stored<str>]>,
    pub labels: Stored<[Stored<Label>]>,
    /// The class of `#[word]`.
    pub word: Class,
    /// How many named groups a `=name` refers to.
    pub group_count: usize,
    pub lexicon: Lexicon,
}

impl Program {
    /// What `instruction` calls, if anything.
    pub(super) fn callee(&self, instruction: Instruction) -> Option<&Callee> {
        if let Instruction::Call(callee) = instruction { Some(&self.callees[callee as usize]) } else { None }
    }

    pub(super) fn may_be_empty(&self, instruction: Instruction) -> bool {
        self.callee(instruction).is_some_and(|callee| callee.is_nullable)
    }
}

/// What text that is passed over is cut into.
pub struct Lexicon {
    /// The routine that skips blanks.
    pub blanks: Option<u32>,
    /// The terminals that are literals outside tokens.
    pub literals: Stored<[u32]>,
    /// For each plain token, a routine that calls it, and its guard.
    pub tokens: Stored<[(u32, u32)]>,
}

/// How the tree of a public rule is made.
#[derive(Clone, Copy)]
pub struct TreeStart<'g> {
    /// That of its grammar.
    pub program: &'g Program,
    /// The tag of the root.
    pub root: Tag,
    /// The number of the native that matches the rule with the blanks around it.
    pub native: u32,
    /// The routine that does the same.
    pub routine: u32,
}

/// A procedure.
#[derive(Clone, Copy, Debug)]
pub struct Routine {
    /// How many slots it has. The first two hold the minimum precedence.
    pub slots: u32,
    /// Its first instruction.
    pub start: u32,
    /// The callee that skips its blanks.
    pub blanks: Option<u32>,
}

/// What a call does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Callee {
    /// The routine that interprets it.
    pub routine: u32,
    /// Which of the jumps at the start of that it takes, if the routine has several states.
    pub state: u32,
    /// See [`MinPrecedence`](crate::run::memo::MinPrecedence).
    pub precedence: [u32; 2],
    /// What it is to a repair.
    pub role: Role,
    /// The symbols at which it may match, or for blanks, consume.
    pub guard: u32,
    /// Whether it may match nothing.
    pub is_nullable: bool,
    /// Whether it counts as depth.
    pub is_recursive: bool,
    /// The generated code that does the same on sound text.
    pub native: Option<Native>,
}

impl Callee {
    /// Whether only Rust can tell how the call ends.
    pub(super) fn needs_rust(&self) -> bool {
        self.native.is_some_and(|native| native.explain.is_some())
    }
}

/// What a call is to a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Any other.
    Rule,
    /// It skips blanks.
    Blanks,
    /// A plain token, with its name among the texts.
    PlainToken(u32),
}

/// A function of the generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Native {
    /// What the generated code knows it by.
    pub number: u32,
    /// Present if only Rust can tell how the call ends: the number of the same in explaining code.
    pub explain: Option<u32>,
    /// Whether it may run a function that keeps state.
    pub keeps_state: bool,
}

/// Code points or bytes, as sorted ranges.
pub type Class = Stored<[(u32, u32)]>;

/// A set of bytes, and in the last bit the end of the input.
pub struct Guard(pub [u64; 5]);

/// Something that looks at the input itself.
pub struct Terminal {
    /// What it matches.
    pub pattern: Pattern,
    /// What it is expected as, if it is noted at all.
    pub expected: Option<Stored<str>>,
}

/// What a terminal matches.
pub enum Pattern {
    /// Some text.
    Literal {
        /// In lower case if `any_case`.
        text: Stored<[u8]>,
        /// As the grammar spells it, without quotes.
        spelling: Stored<str>,
        /// Whether it matches in any ASCII case.
        any_case: bool,
        /// Whether it does not match before a word character.
        is_word: bool,
    },
    /// One unit.
    Class(Class),
    /// The text of this named group.
    BackReference(usize),
    /// Nothing, after a unit of the class.
    After(Class),
}

/// Each goes on to the next unless it says otherwise. Where one fails, the machine goes back to its latest choice.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the comment on a variant covers its operands, and some repeat the compiler's IR")]
pub enum Instruction {
    // Items: what a repair may suppose to be there.
    Match {
        terminal: u32,
        is_leaf: bool,
    },
    Call(u32),
    /// A tail call of the state that begins here.
    Jump(u32),
    /// Fails, expecting this text.
    Fail(Option<u32>),
    /// Fails unless the input, or the window, ends here.
    End,

    // Control.
    Return,
    Goto(u32),
    /// Tries what follows, and if that fails goes to `otherwise`. All the alternatives finish at `end`.
    Choice {
        otherwise: u32,
        end: u32,
        guard: u32,
        is_nullable: bool,
    },
    /// Drops the latest choice, and goes here.
    Commit(u32),
    /// Begins a turn or goes to `exit`. The number of turns is in `slots`, and the start of this one in the next.
    Loop {
        exit: u32,
        slots: u32,
        min: u32,
        max: u32,
        guard: u32,
    },
    /// Ends a turn of the loop at this place.
    Turn(u32),
    /// Has this native take further turns of the loop, for as long as the text is sound.
    MoreTurns(Native),
    /// A choice whose first alternative ends with `Back`.
    Predicate {
        otherwise: u32,
        end: u32,
        is_negated: bool,
    },
    /// Returns to where the predicate began, and goes here.
    Back(u32),
    /// Fails unless the next symbol is in this guard.
    Ahead(u32),
    Check(Test),
    UnlessBeyond {
        mark: u32,
        to: u32,
    },

    /// Goes back to the mark `start`, in a window that ends here. Two slots keep the `outer` one.
    OpenWindow {
        start: u32,
        outer: u32,
    },
    CloseWindow(u32),

    // Slots and named groups. A group takes two slots.
    Mark(u32),
    MoveTo(u32),
    GiveBack {
        before: u32,
        after: u32,
    },
    Set {
        slot: u32,
        value: u32,
    },
    SetGroup {
        group: u32,
        start: u32,
    },
    SaveGroup {
        group: u32,
        slots: u32,
    },
    RestoreGroup {
        group: u32,
        slots: u32,
    },

    // The tape. An opening takes two slots.
    Open {
        opening: u32,
        like: Option<u32>,
    },
    /// Ends the node that the `Open` at `opened` has begun.
    CloseNode {
        opening: u32,
        tag: Tag,
        opened: u32,
    },
    CloseGroup {
        opening: u32,
        field: Field,
    },
    OpenBlanks(u32),
    CloseBlanks(u32),
    DropBlanks,
    OpenTail(Tag),
    Shelve {
        opening: u32,
        shelf: u32,
    },
    Recall(u32),

    // The wording of errors.
    Enter(Wording),
    Leave,
    Note {
        hint: Hint,
        start: u32,
    },

    // Labels, `->?` and the author's recovery.
    Throw(u32),
    /// Raises this label. Its recovery rule follows.
    RecoverLabel(u32),
    /// Fails. The pattern of a `#[recover]` follows; this routine matches the FOLLOW set of its call.
    Recover(u32),
    /// Ends either kind of recovery.
    Recovered,
    /// Where a `->?` would run, on the text from the mark `start`.
    Fallible {
        site: u32,
        start: u32,
    },
}

/// A condition that does not look at the input.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// None holds.
    Never,
    /// The position is this mark.
    At(u32),
    /// The position is past this mark.
    Beyond(u32),
    /// The number in the slot is above this one.
    Above(u32, u32),
    /// The number in the slot is not above this one.
    AtMost(u32, u32),
    /// The number in the slot is this one.
    Is(u32, u32),
}

/// What becomes of the failures between an `Enter` and its `Leave`.
#[derive(Clone, Copy, Debug)]
pub enum Wording {
    /// None is noted. Given a text, that is expected in their place.
    Muted(Option<u32>),
    /// They are gathered apart, and at the start expected under this text.
    Scoped(Scope, Option<u32>),
    /// They lie in a `&`.
    Expecting,
    /// They lie in a `!`, or in a call whose generated code has noted them already.
    Hidden,
}
