//! The functions that seem only to read an integer with `str::parse`. The runtime reads plain digits faster.

use crate::code::{Function, FunctionForm};
use crate::ir::Value;
use crate::ty::Ty;

/// What the capture makes of the function's answer.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    /// It is the value.
    Plain,
    /// The value is inside its `Ok` or `Some`.
    Wrapped,
    /// The same, and the function is given the cursor too.
    Decided,
}

/// The type of the integer that the capture yields wherever `str::parse` accepts the only one of the `arguments`, if the
/// names mean what they usually do.
pub fn integer_read(function: &Function, arguments: &[Value], answer: Answer, want: &Ty) -> Option<Ty> {
    let parse = function.code.integer_parse.as_ref().filter(|_| matches!(arguments, [Value::Slice { .. }]))?;
    let parses_the_text = match &function.form {
        FunctionForm::Path => answer != Answer::Decided,
        FunctionForm::Closure(_) => true,
        FunctionForm::Over(groups) => parse.variable.as_ref() == Some(&groups[0].name),
        FunctionForm::PathAtUse(_) | FunctionForm::Method => false,
    };
    let ty = parse.ty.as_ref().filter(|_| matches!(want, Ty::Action)).unwrap_or(want);
    (parses_the_text && parse.is_wrapped == (answer != Answer::Plain) && ty.integer_name().is_some())
        .then(|| ty.clone())
}
