//! The grammar as procedures, with the building of values made explicit. Only meaning is left here, and no checks.

mod node;
mod value;

pub use node::{Call, Node, Op, Probes, Skip, Test, Undo};
pub use value::{Statement, Value, Var};

use crate::collections::{Collected, Collection, Set};
use crate::syntax::{Function, RuleId};
use crate::ty::Ty;
use proc_macro2::TokenStream;

pub struct Program {
    /// Some may be unreachable from the entries.
    pub procedures: Vec<Procedure>,
    pub entries: Vec<Entry>,
    /// The tables in which operands of `>>` and `~>` wait, each with the function and arity of every kind of item.
    pub logs: Vec<(Var, Vec<(Function, usize)>)>,
    pub group_count: usize,
    /// Whether it has so much code that scans and tables are better called than written in.
    pub is_large: bool,
}

/// A public rule's three ways in.
pub struct Entry {
    pub rule: RuleId,
    pub build: ProcedureId,
    pub check: ProcedureId,
    pub explain: ProcedureId,
    pub search: Search,
}

/// The starts at which `find` need not try a rule.
#[derive(Default)]
pub struct Search {
    pub skip: Option<Skip>,
    /// What to move past where the rule has failed.
    pub after_failure: Option<Node>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ProcedureId(pub usize);

/// A rule, or a part of one, compiled for one use.
#[derive(Default)]
pub struct Procedure {
    /// The rule's name, for backtraces and profiles.
    pub name: String,
    pub lints: TokenStream,
    pub parameters: Vec<(Var, Collector)>,
    pub results: Vec<(Var, Ty)>,
    /// The type of the only result as the user spelt it.
    pub declared: Option<TokenStream>,
    /// The body; or with `is_loop` the bodies of the rules that jump to each other.
    pub states: Vec<Node>,
    pub is_loop: bool,
    /// Whether it is a closure in each function that uses it, because Rust has to infer its signature.
    pub is_closure: bool,
    pub is_memo: bool,
    /// Whether it notes failures. It is then left unoptimised, so that none is skipped.
    pub explains: bool,
    /// Whether the optimiser wants it written into its callers.
    pub is_inline: bool,
}

/// What takes values as they come.
#[derive(Clone)]
pub enum Collector {
    Table(Ty),
    Substitution,
}

impl Program {
    /// The procedures that `roots` lead to through those that `pass`, callees first.
    pub fn reachable(
        &self,
        roots: impl IntoIterator<Item = ProcedureId>,
        pass: impl Fn(&Procedure) -> bool,
    ) -> Vec<ProcedureId> {
        let (mut order, mut seen) = (Vec::new(), Set::default());
        let mut pending: Vec<_> = roots.into_iter().map(|root| (root, false)).collected();
        while let Some((id, is_done)) = pending.pop() {
            if is_done {
                order.push(id);
            } else if pass(&self.procedures[id.0]) && seen.insert(id.0) {
                pending.push((id, true));
                pending.add_all(self.procedures[id.0].calls().into_iter().map(|call| (call.procedure, false)));
            }
        }
        order
    }

    /// The procedures that are used, callees first.
    pub fn used(&self) -> Vec<ProcedureId> {
        self.reachable(self.entries.iter().flat_map(|entry| [entry.build, entry.check, entry.explain]), |_| true)
    }
}

impl Procedure {
    pub fn calls(&self) -> Vec<&Call> {
        let (mut calls, mut pending) = (Vec::new(), Collected::listed(&self.states));
        while let Some(node) = pending.pop() {
            if let Op::Call(call) = &node.op {
                calls.push(call);
            }
            pending.add_all(node.op.children());
        }
        calls
    }
}
