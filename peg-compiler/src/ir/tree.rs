//! What a grammar with `#[tree]` adds to the IR: the statements that write on the tape, and the ways into them.

use super::{CaptureNote, Node, ProcedureId, Var};
use crate::outline::Schema;
use pegsmith_runtime::__private::{Field, Tag};

/// A statement that writes on the tape. An *opening* is a variable that holds a position and a mark of the tape.
#[derive(Clone, Copy, PartialEq)]
pub enum Note {
    /// Begins a node or a group: here, or where the opening `like` is.
    Open {
        opening: Var,
        like: Option<Var>,
    },
    Node {
        opening: Var,
        tag: Tag,
        is_nullable: bool,
    },
    Group {
        opening: Var,
        field: Field,
    },
    OpenBlanks(Var),
    Blanks(Var),
    /// The literal of this length that has just been matched.
    Literal(usize),
    /// Takes back any blanks past the position.
    GiveBack,
    /// Begins a node that ends when the procedure's last state does.
    OpenTail(Tag),
    /// Sets aside the match so far of a left recursion, and notes where in the number `shelf`.
    Shelve {
        opening: Var,
        shelf: Var,
    },
    /// Adds the match on that shelf.
    Recall(Var),
    /// The same kind of statement for captures. Backtracking treats their tape and that of a tree as one.
    Capture(CaptureNote),
}

impl Note {
    /// Whether backtracking has to take it back.
    pub fn adds_entry(self) -> bool {
        !self.only_opens() && !matches!(self, Note::OpenBlanks(_) | Note::OpenTail(_))
    }

    /// Whether it only notes where a node or a capture begins, as a mark does.
    pub fn only_opens(self) -> bool {
        matches!(self, Note::Open { .. } | Note::Capture(CaptureNote::Open(_)))
    }
}

/// The ways into the tree of a public rule. Both procedures match the blanks around it too.
#[derive(Clone, Copy)]
pub struct TreeEntry {
    pub root: Tag,
    pub generated: ProcedureId,
    pub interpreted: ProcedureId,
}

pub struct TreeParts {
    pub schema: Schema,
    /// One for each entry point.
    pub entries: Vec<TreeEntry>,
    /// The procedures that the runtime calls, in the order of the numbers that it knows them by.
    pub natives: Vec<ProcedureId>,
    /// What skips the blanks in text that is passed over.
    pub blanks: Option<Node>,
}

impl TreeParts {
    /// What the runtime knows a native by.
    pub fn number(&self, native: ProcedureId) -> u32 {
        self.natives.binary_search(&native).expect("lowering has listed it") as u32
    }
}
