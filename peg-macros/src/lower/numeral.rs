//! The functions that seem only to read an integer with `str::parse`. The runtime reads plain digits faster.
//!
//! In a closure, a method of a `&str` or of a `Result` is the standard one, since an inherent method comes before any
//! trait's. A path and a type's name may mean anything, so the generated code has Rust compare them: see `Numeral`.

use crate::ir::Value;
use crate::rust::Function;
use crate::sets::Input;
use crate::ty::Ty;
use quote::ToTokens;
use syn::{
    AngleBracketedGenericArguments as Turbofish, Expr, ExprMethodCall, GenericArgument, Pat, PatIdent, PathArguments,
    Stmt,
};

/// Longer code is something else, and might nest too deep for syn.
const LONGEST: usize = 200;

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
    let code = &function.code;
    if !matches!(arguments, [Value::Slice { .. }]) || code.to_string().len() > LONGEST || code.mentions_self() {
        return None;
    }
    let code: Expr = syn::parse2(code.to_token_stream()).ok()?;
    let (turbofish, given) = reading(&code)?;
    let ty = match (want, turbofish.and_then(|list| list.args.first())) {
        (Ty::Action, Some(GenericArgument::Type(named))) => Ty::of(named, Input::Text),
        _ => want.clone(),
    };
    let fits = given == answer || (given == Answer::Wrapped && answer == Answer::Decided && function.is_closure);
    (fits && ty.integer_name().is_some()).then_some(ty)
}

/// The type that `parse` is told, and what becomes of its result, if `code` is `str::parse` or a closure that calls it.
fn reading(code: &Expr) -> Option<(Option<&Turbofish>, Answer)> {
    match code {
        Expr::Path(path) if path.qself.is_none() => {
            let [owner, name] = Vec::from_iter(&path.path.segments)[..] else { return None };
            let turbofish = if let PathArguments::AngleBracketed(list) = &name.arguments { Some(list) } else { None };
            (owner.ident == "str" && name.ident == "parse").then_some((turbofish, Answer::Wrapped))
        }
        Expr::Closure(closure) => {
            let parameter = closure.inputs.last()?;
            let Pat::Ident(text @ PatIdent { by_ref: None, subpat: None, .. }) =
                (if let Pat::Type(typed) = parameter { &typed.pat } else { parameter })
            else {
                return None;
            };
            let (call, answer) = without_tail(method_call(&closure.body)?)?;
            let is_text = matches!(&*call.receiver, Expr::Path(receiver) if receiver.path.is_ident(&text.ident));
            (is_text && call.method == "parse").then_some((call.turbofish.as_ref(), answer))
        }
        _ => None,
    }
}

fn method_call(code: &Expr) -> Option<&ExprMethodCall> {
    match code {
        Expr::MethodCall(call) => Some(call),
        Expr::Block(body) => {
            let [Stmt::Expr(only, None)] = &body.block.stmts[..] else { return None };
            method_call(only)
        }
        _ => None,
    }
}

/// `call` less a last method that leaves the value of an `Ok` alone, and has no effect then.
fn without_tail(call: &ExprMethodCall) -> Option<(&ExprMethodCall, Answer)> {
    let answer = match call.method.to_string().as_str() {
        "ok" | "map_err" => Answer::Wrapped,
        "unwrap" | "expect" | "unwrap_or" | "unwrap_or_default" | "unwrap_or_else" => Answer::Plain,
        _ => return Some((call, Answer::Wrapped)),
    };
    let is_inert = call.args.iter().all(|argument| matches!(argument, Expr::Lit(_) | Expr::Closure(_)));
    Some((method_call(&call.receiver).filter(|_| is_inert)?, answer))
}
