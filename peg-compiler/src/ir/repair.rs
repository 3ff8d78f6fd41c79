//! What only the procedures of the repair machine have.

use super::{Node, Op, ProcedureId};
use crate::notation::Terminal;

/// What the repair machine is told of a step, besides what the step does.
#[derive(Clone)]
pub enum Annotation {
    /// The step is this terminal, which the machine takes as a whole.
    Terminal { terminal: Terminal, is_leaf: bool },
    /// The step is the turn of a loop. The native matches one more, with the blanks before it.
    Turn(Native),
    /// The step is a call or a Rust pattern.
    Call { role: CallRole, native: Option<Native> },
}

#[derive(Clone, PartialEq)]
pub enum CallRole {
    Rule,
    Blanks,
    /// A plain token. Text that is passed over is cut into those that are `is_lexeme`.
    Token {
        name: String,
        is_lexeme: bool,
    },
}

/// Generated code that makes a call for the machine.
#[derive(Clone, Copy)]
pub struct Native {
    pub procedure: ProcedureId,
    /// Present if only Rust can tell how the call ends: the same call in explaining code.
    pub explain: Option<ProcedureId>,
    /// Whether it may run a function that keeps state.
    pub keeps_state: bool,
}

impl Node {
    pub fn annotated(self, annotation: Annotation) -> Node {
        Op::Annotated { body: Box::new(self), annotation }.into()
    }
}
