//! Finds the calls whose outcome a procedure returns untouched, as each level of an expression mostly does.
//!
//! To unpack a large value and pack it again costs more than all else that such a level does. It rests on
//! `Reach::guard`: outside it, what follows the call has no effect.

use crate::ir::{Call, Form, Node, Op, Procedure, Program, Run, Statement, Value, Var};
use crate::sets::Symbols;

/// From some point on, a procedure only returns the `value`, if the symbol there is among `next`.
#[derive(Clone, Copy)]
struct Relay {
    value: Var,
    next: Symbols,
}

impl Relay {
    fn unless_at(self, symbols: Symbols) -> Relay {
        Relay { next: self.next & !symbols, ..self }
    }
}

/// Sets [`Call::relayed_before`] throughout.
pub fn mark(program: &mut Program) {
    let types = Vec::from_iter(program.procedures.iter().map(large_type));
    for (procedure, ty) in program.procedures.iter_mut().zip(&types).filter(|(_, ty)| ty.is_some()) {
        let has_our_type = |call: &Call| types[call.procedure.0] == *ty;
        let at_end = Relay { value: procedure.signature.results[0].0, next: Symbols::ALL };
        let body = procedure.states.remove(0);
        procedure.states.push(marked(body, Some(at_end), &has_our_type).0);
    }
}

/// How the type of its only result is spelt, if that may be large.
fn large_type(procedure @ Procedure { signature, run, .. }: &Procedure) -> Option<String> {
    let is_plain = *run == Run::Match && matches!(signature.form, Form::Method | Form::Memo);
    let declared = signature.declared.as_ref().filter(|_| is_plain && procedure.may_return_much())?;
    Some(declared.spelling.clone())
}

/// `node` with its calls marked, given what holds `after` it; and what then holds before it.
fn marked(node: Node, after: Option<Relay>, has_our_type: &impl Fn(&Call) -> bool) -> (Node, Option<Relay>) {
    let Some(relay) = after.filter(|relay| !relay.next.is_empty()) else { return (node, None) };
    match node.op {
        Op::Call(call) if call.results == [relay.value] && is_plain(&call) && has_our_type(&call) => {
            (Op::Call(Call { relayed_before: relay.next, ..call }).into(), None)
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
            let others = alternatives.iter().rev().skip(1).fold(Symbols::NONE, |all, each| all | each.reach.guard());
            (Op::Choice(alternatives).into(), last.map(|last| last.unless_at(others)))
        }
        Op::Retried { body, retry } if !retry.is_predicate => {
            (Op::Retried { body: Box::new(marked(*body, after, has_our_type).0), retry }.into(), None)
        }
        _ => {
            let before = before_simple(&node, relay);
            (node, before)
        }
    }
}

/// Whether nothing waits for its outcome, and it consumes, so that no blanks before it are given back.
fn is_plain(call: &Call) -> bool {
    call.gives.is_none() && !call.facts.reach.may_stall()
}

fn before_simple(node: &Node, after: Relay) -> Option<Relay> {
    match &node.op {
        Op::Do(
            Statement::Let { var, value: Some(Value::Var(from)), .. }
            | Statement::Assign { var, value: Value::Var(from), .. },
        ) => (*var == after.value).then_some(Relay { value: *from, ..after }),
        Op::Do(Statement::Mark(_) | Statement::Let { value: None, .. }) | Op::GiveBack { undo: None, .. } => {
            Some(after)
        }
        Op::Repeat { body, min: 0, .. } => Some(after.unless_at(body.reach.guard())),
        Op::Span { at_least_one: false, .. } | Op::Gap { .. } => Some(after.unless_at(node.reach.first)),
        _ => None,
    }
}
