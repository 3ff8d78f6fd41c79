//! What the operations that share work are told. The stage `overlap` finds where they are needed.

use super::{Arguments, ProcedureId, Var};
use crate::analyse::GroupSet;
use crate::core::MinPrecedence;

/// What two calls must agree on for one to reuse the result of the other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallTarget {
    pub procedure: ProcedureId,
    pub min_precedence: Option<MinPrecedence>,
}

/// The values that a call has returned, and that nothing has consumed yet.
#[derive(Clone)]
pub struct UnusedResult {
    pub target: CallTarget,
    pub receipt: Receipt,
    pub values: Vec<Var>,
    /// In how many `Option`s the only value lies.
    pub layers: usize,
}

/// The variable that holds all that is needed to share the result of a call, but for its values: where the call began
/// and ended, and what else it did. It is empty at run time if the result may not be shared.
#[derive(Clone, Copy)]
pub struct Receipt {
    pub var: Var,
    /// How many choices it has been carried out of. Each has a variable of its own for it.
    pub choices: usize,
}

/// With the position, what the failure memo keeps the outcome of an attempt under.
#[derive(Clone)]
pub struct MemoKey {
    /// Tells the attempt from the others of its grammar.
    pub site: usize,
    /// The groups that the attempt depends on.
    pub reads: GroupSet,
    pub arguments: Vec<Arguments>,
    /// The start and the end of each left-recursive match that the attempt builds on.
    pub seeds: Vec<[Var; 2]>,
    /// Whether the attempt is the body of a predicate, whose match is remembered too.
    pub is_predicate: bool,
}
