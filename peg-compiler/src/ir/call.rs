//! Calls: of other procedures, and of the user's Rust.

use super::sharing::CallTarget;
use super::{ProcedureId, Value, Var};
use crate::analyse::Facts;
use crate::code::{Function, RustPattern};
use crate::core::{MinPrecedence, PatternId};
use crate::handle::Span;
use crate::parameters::RustParameters;
use crate::sets::Symbols;
use crate::settle::CallKind;
use crate::ty::Ty;
use std::rc::Rc;

/// The variable that holds the arguments of a rule, as a tuple.
#[derive(Clone)]
pub struct Arguments {
    pub var: Var,
    pub parameters: Rc<RustParameters>,
}

#[derive(Clone)]
pub struct Call {
    pub procedure: ProcedureId,
    /// The state to begin in, if the procedure is a loop.
    pub state: Option<usize>,
    pub collectors: Vec<Var>,
    /// As in the signature of the procedure.
    pub arguments: Vec<Arguments>,
    /// Whether it hands on the tape of a tree, or may write on that of captures.
    pub has_tape: bool,
    pub results: Vec<Var>,
    /// Present if the procedure is an operator table that is told this at run time.
    pub min_precedence: Option<MinPrecedence>,
    pub kind: CallKind,
    pub facts: Rc<Facts>,
    /// Whether it first looks for a result that an earlier call of its target has shared.
    pub reuses: bool,
    /// Present if it shares its result when that goes unused: the variable for its receipt.
    pub offers: Option<Var>,
    /// Where one of these symbols follows its match, the caller does nothing more than return the outcome.
    pub forwarded_before: Symbols,
    pub span: Span,
}

impl Call {
    /// With no arguments and no results.
    pub fn new(procedure: ProcedureId, kind: CallKind, facts: Facts, span: Span) -> Call {
        Call {
            procedure,
            state: None,
            collectors: Vec::new(),
            arguments: Vec::new(),
            has_tape: false,
            results: Vec::new(),
            min_precedence: None,
            kind,
            facts: Rc::new(facts),
            reuses: false,
            offers: None,
            forwarded_before: Symbols::NONE,
            span,
        }
    }

    pub fn target(&self) -> CallTarget {
        CallTarget { procedure: self.procedure, min_precedence: self.min_precedence }
    }
}

/// A Rust value as a pattern.
#[derive(Clone)]
pub struct External {
    pub pattern: RustPattern,
    /// The arguments of its rule, if it mentions any.
    pub arguments: Option<Var>,
    /// What to note as expected, if failures are noted.
    pub shown: Option<String>,
    /// Where the value of a borrowed rule goes, and as what type.
    pub result: Option<(Var, Ty)>,
    pub span: Span,
}

/// The call of a `=>` function.
#[derive(Clone)]
pub struct MatchTimeCall {
    pub function: Function,
    pub arguments: Vec<Value>,
    pub result: Var,
    pub ty: Ty,
    /// See [`Value::Apply`].
    pub numeral: Option<Ty>,
    /// Where the text to refuse begins, if failures are noted.
    pub start: Option<Var>,
}

/// The call of a `->?` function.
#[derive(Clone)]
pub struct TryCall {
    pub function: Function,
    pub arguments: Vec<Value>,
    pub result: Var,
    pub ty: Ty,
    /// See [`Value::Apply`].
    pub numeral: Option<Ty>,
    pub site: TrySite,
    /// Whether the function uses up the left operand, so that nothing else in the procedure can be tried after it.
    pub is_final: bool,
}

/// Which `->?` it is, and where its text begins.
#[derive(Clone, Copy)]
pub struct TrySite {
    pub pattern: PatternId,
    pub start: Var,
    /// Whether its function mentions `self`.
    pub keeps_state: bool,
}
