//! The values of a grammar that is read at run time. The machine marks captures on a tape, and once the match is
//! certain an [`Evaluator`] makes values of the marks.

mod evaluate;
mod marks;
mod name;
mod nesting;
mod number;
mod text;

pub use evaluate::Evaluator;
pub use marks::Marks;
pub use name::Name;
pub use number::to_number;

use crate::json::Value;
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::{error::Error, ops::Range};
use pegsmith_compiler::notation::TemplatePiece;
use pegsmith_runtime::__private::{Context, accept};

pub type AnyError = Box<dyn Error + Send + Sync>;

/// A function of the host.
pub type Function = Arc<dyn for<'i> Fn(Vec<Value<'i>>) -> Result<Value<'i>, AnyError> + Send + Sync>;

/// The compiler's `Marked`, with its functions found.
pub enum Capture {
    Position,
    Text,
    Span,
    Group,
    Rule,
    Named(Name),
    Table { has_names: bool, has_items: bool },
    Substitution,
    Template(Vec<TemplatePiece>),
    Nth(usize),
    Apply(Function),
    Accumulate(Function),
    Fold(Function),
}

/// Why a value could not be made.
pub enum Failure {
    Rejected(AnyError, Range<usize>),
    TooDeep(usize),
}

impl Failure {
    /// Stands for the `->?` that has refused, and is none of them.
    const SITE: usize = usize::MAX;

    /// Halts the parse.
    pub fn raise(self, cx: &mut Context<str>) {
        match self {
            Failure::Rejected(error, text) => _ = accept::<str, ()>(Err(error), cx, Failure::SITE, text),
            Failure::TooDeep(at) => cx.too_deep(at),
        }
    }
}
