//! Finds the calls whose outcome a procedure returns untouched, as each level of an expression mostly does.
//!
//! To unpack a large value and pack it again costs more than all else that such a level does. It rests on
//! `FirstSets::guard`: outside it, what follows the call has no effect.

use crate::ir::{Call, Form, Node, Op, Procedure, Program, RunKind, Statement, Value, Var};
use crate::sets::Symbols;

/// From some point on, a procedure only returns the `value`, if the symbol there is among `next`.
#[derive(Clone, Copy)]
struct Forwarding {
    value: Var,
    next: Symbols,
}

impl Forwarding {
    fn unless_at(self, symbols: Symbols) -> Forwarding {
        Forwarding { next: self.next & !symbols, ..self }
    }
}

/// Sets [`Call::forwarded_before`] throughout.
pub fn mark(program: &mut Program) {
    let types = Vec::from_iter(program.procedures.iter().map(large_type));
    for (procedure, ty) in program.procedures.iter_mut().zip(&types).filter(|(_, ty)| ty.is_some()) {
        let has_our_type = |call: &Call| types[call.procedure.0] == *ty;
        let at_end = Forwarding { value: procedure.signature.results[0].0, next: Symbols::ALL };
        let body = procedure.states.remove(0);
        procedure.states.push(marked(body, Some(at_end), &has_our_type).0);
    }
}

/// How the type of its only result is spelt, if that may be large.
fn large_type(procedure @ Procedure { signature, run, .. }: &Procedure) -> Option<String> {
    let is_plain = *run == RunKind::Match && matches!(signature.form, Form::Method | Form::Memo);
    let declared = signature.declared.as_ref().filter(|_| is_plain && procedure.may_return_much())?;
    Some(declared.spelling.clone())
}

/// `node` with its calls marked, given the forwarding that applies `after` it; and the one that then applies before it.
fn marked(node: Node, after: Option<Forwarding>, has_our_type: &impl Fn(&Call) -> bool) -> (Node, Option<Forwarding>) {
    let Some(forwarding) = after.filter(|forwarding| !forwarding.next.is_empty()) else { return (node, None) };
    match node.op {
        Op::Call(call) if call.results == [forwarding.value] && always_consumes(&call) && has_our_type(&call) => {
            (Op::Call(Call { forwarded_before: forwarding.next, ..call }).into(), None)
        }
        Op::Sequence(parts) => {
            let (mut done, mut holds) = (Vec::new(), after);
            for part in parts.into_iter().rev() {
                let (part, before) = marked(part, holds, has_our_type);
                done.push(part);
                holds = before;
            }
            done.reverse();
            (Op::Sequence(done).into(), holds)
        }
        Op::Choice(alternatives) => {
            let (alternatives, befores): (Vec<_>, Vec<_>) =
                alternatives.into_iter().map(|alternative| marked(alternative, after, has_our_type)).unzip();
            let last = befores.last().copied().flatten();
            let others =
                alternatives.iter().rev().skip(1).fold(Symbols::NONE, |all, each| all | each.first_sets.guard());
            (Op::Choice(alternatives).into(), last.map(|last| last.unless_at(others)))
        }
        Op::Memoised { body, key } if !key.is_predicate => {
            (Op::Memoised { body: Box::new(marked(*body, after, has_our_type).0), key }.into(), None)
        }
        _ => {
            let before = before_simple(&node, forwarding);
            (node, before)
        }
    }
}

/// If it does, no blanks before it are given back.
fn always_consumes(call: &Call) -> bool {
    !call.facts.first_sets.may_be_empty()
}

fn before_simple(node: &Node, after: Forwarding) -> Option<Forwarding> {
    match &node.op {
        Op::Do(
            Statement::Let { var, value: Some(Value::Var(from) | Value::Seed(from)), .. }
            | Statement::Assign { var, value: Value::Var(from), .. },
        ) => (*var == after.value).then_some(Forwarding { value: *from, ..after }),
        Op::Do(Statement::Mark(_) | Statement::Let { value: None, .. }) | Op::GiveBack { undo: None, .. } => {
            Some(after)
        }
        // They matter only if something fails later.
        Op::Unused(_) | Op::Receipt { .. } => Some(after),
        Op::Repeat { body, min: 0, .. } => Some(after.unless_at(body.first_sets.guard())),
        Op::Scan { at_least_one: false, .. } | Op::SkipBlanks { .. } => {
            Some(after.unless_at(node.first_sets.consuming))
        }
        _ => None,
    }
}
