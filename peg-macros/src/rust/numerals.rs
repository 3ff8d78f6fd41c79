//! Finds the actions that are spelt as a call of `str::parse`.
//!
//! In a closure, a method of a `&str` or of a `Result` is the standard one, since an inherent method comes before any
//! trait's. A path and a type's name may mean anything, so the generated code has Rust compare them: see `Numeral`.

use super::tables::Tables;
use super::types;
use super::variables::mentions;
use pegsmith_compiler::code::NumberParse;
use pegsmith_compiler::sets::Input;
use proc_macro2::{Ident, TokenStream};
use syn::{AngleBracketedGenericArguments, Expr, ExprMethodCall, GenericArgument, Pat, PatIdent, PathArguments, Stmt};

/// Longer code is something else, and might nest too deep for syn.
const LONGEST: usize = 200;

/// `str::parse`, or a closure that parses its last parameter.
pub fn of_function(tokens: TokenStream, tables: &Tables) -> Option<NumberParse> {
    match candidate(tokens)? {
        Expr::Path(path) if path.qself.is_none() => {
            let [owner, name] = Vec::from_iter(&path.path.segments)[..] else { return None };
            let turbofish = if let PathArguments::AngleBracketed(list) = &name.arguments { Some(list) } else { None };
            (owner.ident == "str" && name.ident == "parse").then(|| described(turbofish, true, tables))
        }
        Expr::Closure(closure) => {
            let parameter = closure.inputs.last()?;
            let Pat::Ident(text @ PatIdent { by_ref: None, subpat: None, .. }) =
                (if let Pat::Type(typed) = parameter { &typed.pat } else { parameter })
            else {
                return None;
            };
            let (variable, parse) = parsing_body(&closure.body, tables)?;
            (*variable == text.ident).then_some(parse)
        }
        _ => None,
    }
}

/// A block that parses a variable.
pub fn of_block(tokens: TokenStream, tables: &Tables) -> Option<NumberParse> {
    let block = candidate(tokens)?;
    let (variable, parse) = parsing_body(&block, tables)?;
    Some(NumberParse { variable: Some(variable.to_string()), ..parse })
}

fn candidate(tokens: TokenStream) -> Option<Expr> {
    let text = tokens.to_string();
    let is_likely = text.len() <= LONGEST && text.contains("parse") && !mentions(tokens.clone()).contains_key("self");
    is_likely.then(|| syn::parse2(tokens).ok())?
}

fn described(turbofish: Option<&AngleBracketedGenericArguments>, is_wrapped: bool, tables: &Tables) -> NumberParse {
    let ty = match turbofish.and_then(|list| list.args.first()) {
        Some(GenericArgument::Type(named)) => Some(types::structure(named, Input::Text, tables)),
        _ => None,
    };
    NumberParse { ty, is_wrapped, variable: None }
}

/// The variable that `body` parses, if that is all it does.
fn parsing_body<'a>(body: &'a Expr, tables: &Tables) -> Option<(&'a Ident, NumberParse)> {
    let (call, is_wrapped) = without_tail(method_call(body)?)?;
    let Expr::Path(receiver) = &*call.receiver else { return None };
    let variable = receiver.path.get_ident().filter(|_| call.method == "parse")?;
    Some((variable, described(call.turbofish.as_ref(), is_wrapped, tables)))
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

/// `call` less a last method that leaves the value of an `Ok` alone, and has no effect then; and whether the
/// value is still wrapped after that method.
fn without_tail(call: &ExprMethodCall) -> Option<(&ExprMethodCall, bool)> {
    let is_wrapped = match call.method.to_string().as_str() {
        "ok" | "map_err" => true,
        "unwrap" | "expect" | "unwrap_or" | "unwrap_or_default" | "unwrap_or_else" => false,
        _ => return Some((call, true)),
    };
    let is_inert = call.args.iter().all(|argument| matches!(argument, Expr::Lit(_) | Expr::Closure(_)));
    Some((method_call(&call.receiver).filter(|_| is_inert)?, is_wrapped))
}
