//! Captures as marks on a tape, for a grammar that is read at run time. A machine makes the values afterwards.

use super::Var;
use crate::notation::TemplatePiece;

/// What is made of the text and the values inside a capture.
#[derive(Clone)]
pub enum Marked {
    Position,
    Text,
    Span,
    Group,
    /// The body of a rule with a type, which is one value.
    Rule,
    Named(String),
    Table {
        has_names: bool,
        /// Whether it may have values without a name.
        has_items: bool,
    },
    Substitution,
    Template(Vec<TemplatePiece>),
    /// Counted from 1.
    Nth(usize),
    /// This and the next two have the name of their function.
    Apply(String),
    Accumulate(String),
    Fold(String),
}

/// A statement that writes on the tape of captures. An *opening* is a variable that holds a position and a mark of that
/// tape.
#[derive(Clone, Copy, PartialEq)]
pub enum CaptureNote {
    Open(Var),
    /// Ends the capture with this index in the program's list.
    Close {
        opening: Var,
        capture: usize,
    },
    /// Sets aside the match so far of a left recursion or an operator table, and notes where in the number `shelf`.
    Shelve {
        opening: Var,
        shelf: Var,
    },
    /// Adds the captures on that shelf. If `is_last_use`, nothing needs them there any more.
    Recall {
        shelf: Var,
        is_last_use: bool,
    },
    /// Forgets the captures since the opening.
    Drop(Var),
    /// Notes that the blanks from this mark to the position are given back, from before the empty captures there.
    GiveBack(Var),
}
