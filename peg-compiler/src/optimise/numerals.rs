//! Marks the functions that only read a number with `str::parse`. The runtime reads an integer or a float faster.
//! The function is called only to make the error, or if its names mean something else.

use crate::code::{Function, FunctionForm};
use crate::ir::{Op, Program, RunKind, Statement, Value};
use crate::ty::Ty;

pub fn mark(program: &mut Program) {
    for procedure in program.procedures.iter_mut().filter(|procedure| procedure.run == RunKind::Match) {
        procedure.rewrite(parses, |op| marked(op).into());
    }
}

fn parses(op: &Op) -> bool {
    let function = match op {
        Op::Try(call) => &call.function,
        Op::Decide(call) => &call.function,
        Op::Do(Statement::Let { var, value: Some(Value::Apply { function, .. }), .. }) if !var.is_ghost => function,
        _ => return false,
    };
    function.code.number_parse.is_some()
}

fn marked(mut op: Op) -> Op {
    match &mut op {
        Op::Try(call) => call.numeral = number_read(&call.function, &call.arguments, Answer::Wrapped, &call.ty),
        Op::Decide(call) => call.numeral = number_read(&call.function, &call.arguments, Answer::Decided, &call.ty),
        Op::Do(Statement::Let { value: Some(Value::Apply { function, arguments, result, numeral }), .. }) => {
            *numeral = number_read(function, arguments, Answer::Plain, result);
        }
        _ => {}
    }
    op
}

/// What the capture makes of the function's answer.
#[derive(Clone, Copy, PartialEq)]
enum Answer {
    /// It is the value.
    Plain,
    /// The value is inside its `Ok` or `Some`.
    Wrapped,
    /// The same, and the function is given the cursor too.
    Decided,
}

/// The type of the number that the capture yields wherever `str::parse` accepts the only one of the `arguments`, if
/// the names mean what they usually do.
fn number_read(function: &Function, arguments: &[Value], answer: Answer, want: &Ty) -> Option<Ty> {
    let parse = function.code.number_parse.as_ref().filter(|_| matches!(arguments, [Value::Slice { .. }]))?;
    let parses_the_text = match &function.form {
        FunctionForm::Path => answer != Answer::Decided,
        FunctionForm::Closure(_) => true,
        FunctionForm::Over(groups) => parse.variable.as_ref() == Some(&groups[0].name),
        FunctionForm::PathAtUse(_) | FunctionForm::Method | FunctionForm::Arguments(_) => false,
    };
    let ty = parse.ty.as_ref().filter(|_| matches!(want, Ty::Action)).unwrap_or(want);
    (parses_the_text && parse.is_wrapped == (answer != Answer::Plain) && ty.number_name().is_some()).then(|| ty.clone())
}
