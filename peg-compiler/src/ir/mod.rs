//! The grammar as procedures, with the building of values made explicit. Only meaning is left here, and no checks.

mod call;
mod captures;
mod effects;
mod node;
mod op;
mod probes;
mod repair;
mod sharing;
mod tree;
mod value;

pub use call::{Arguments, Call, External, MatchTimeCall, TryCall, TrySite};
pub use captures::{CaptureNote, Marked};
pub use effects::Undo;
pub use node::Node;
pub use op::{Blanks, Least, LeftOperand, Op, RecoverySite, Skip, Test};
pub use probes::{ProbePair, WideProbes};
pub use repair::{Annotation, CallRole, Native};
pub use sharing::{CallTarget, MemoKey, Receipt, UnusedResult};
pub use tree::{Note, TreeEntry, TreeParts};
pub use value::{Collector, Log, Statement, Value, Var};

use crate::code::Lints;
use crate::core::RuleId;
use crate::sets::Symbols;
use crate::settle::CallKind;
use crate::ty::{Ty, Written};
use std::collections::BTreeSet;
use std::ops::Index;
use std::rc::Rc;

pub struct Program {
    /// Some may be unreachable from the entries.
    pub procedures: Vec<Procedure>,
    pub entries: Vec<EntryPoint>,
    pub logs: Vec<Log>,
    /// The captures that are marked on a tape.
    pub captures: Vec<Marked>,
    /// Whether some are marked for a `=>` or a `->?`, and so even in code that builds no value.
    pub has_marked_judges: bool,
    pub group_count: usize,
    /// No [`Var`] has a higher id.
    pub last_var: usize,
    /// No [`MemoKey`] has a higher one.
    pub last_site: usize,
    /// Whether a function keeps state, or another grammar is called whose functions might.
    pub may_have_state: bool,
    /// Whether the grammar has a rule with arguments, and whether it has a `|>`.
    pub has_arguments: bool,
    pub has_windows: bool,
    /// What moves past the characters of a word.
    pub word: Option<Node>,
    /// Present if the grammar has `#[tree]`.
    pub tree: Option<TreeParts>,
}

/// The three procedures of a public rule: with its value, without, and noting failures.
#[derive(Clone)]
pub struct EntryPoint {
    pub rule: RuleId,
    pub build: ProcedureId,
    pub check: ProcedureId,
    pub explain: ProcedureId,
    /// The procedure that skips the blanks around the rule, and the same for `explain`.
    pub blanks: Option<[ProcedureId; 2]>,
    /// Whether the rule may call a `->?` function.
    pub has_fallible: bool,
    /// Whether its grammar uses `#[recover]`.
    pub recovers: bool,
    /// Whether its grammar has a `=>` or a `->?` that mentions `self`.
    pub keeps_state: bool,
    /// The [`Form::Prefilter`] of its searches.
    pub prefilter: Option<ProcedureId>,
    /// What the input has at each offset of a match: see `Prefixes::common_prefix`.
    pub prefix: Vec<Symbols>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProcedureId(pub usize);

/// The kind of run that a procedure serves. A rule is compiled once for each kind that reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RunKind {
    /// Finds the verdict and the values.
    Match,
    /// Words an error or a trace, once a match has failed.
    Explain,
}

impl RunKind {
    /// Whether each failure is noted, so that none may be skipped.
    pub fn notes_failures(self) -> bool {
        match self {
            RunKind::Match => false,
            RunKind::Explain => true,
        }
    }
}

/// A rule, or a part of one, compiled for one use.
pub struct Procedure {
    pub signature: Signature,
    pub run: RunKind,
    /// The body; or for a [`Form::Loop`] the bodies of the rules that jump to each other.
    pub states: Vec<Node>,
}

#[derive(Clone)]
pub struct Signature {
    /// The rule's name, for backtraces and profiles.
    pub name: String,
    pub lints: Lints,
    pub form: Form,
    /// Whether it is an operator table that is told its minimum precedence at run time.
    pub has_min_precedence: bool,
    /// Whether it is handed the tape of a tree, or leaves the marks of captures.
    pub has_tape: bool,
    pub parameters: Vec<(Var, Collector)>,
    pub arguments: Vec<Arguments>,
    pub results: Vec<(Var, Ty)>,
    /// The type of the only result as the user spelt it.
    pub declared: Option<Rc<Written>>,
    /// For blanks that have a label, the same blanks in a run that notes failures. Recovery asks that whether they ran
    /// into the end of the input.
    pub probe: Option<ProcedureId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Method,
    /// A closure in each method that uses it, because Rust has to infer its signature.
    Closure,
    /// A method behind a cache.
    Memo,
    /// A method that skips blanks, and knows where the latest ended.
    Blanks,
    /// The same for blanks with a `=name`, which depend on more than the position and so are always read again.
    UncachedBlanks,
    /// A method with several states.
    Loop,
    /// A method that tries its body at one offset after another, and has so many [`Op::CachedLoop`]s.
    Prefilter(usize),
}

impl Program {
    /// The procedures that `roots` lead to through those that `pass`, callees first.
    pub fn reachable(
        &self,
        roots: impl IntoIterator<Item = ProcedureId>,
        pass: impl Fn(&Procedure) -> bool,
    ) -> Vec<ProcedureId> {
        enum Pending {
            Enter(ProcedureId),
            Leave(ProcedureId),
        }
        let mut order = Vec::new();
        let mut seen = BTreeSet::new();
        let mut pending: Vec<_> = roots.into_iter().map(Pending::Enter).collect();
        while let Some(visit) = pending.pop() {
            match visit {
                Pending::Leave(id) => order.push(id),
                Pending::Enter(id) if seen.insert(id) && pass(&self[id]) => {
                    pending.push(Pending::Leave(id));
                    pending.extend(self[id].callees().map(Pending::Enter));
                }
                Pending::Enter(_) => {}
            }
        }
        order
    }

    /// The procedures that build the values of the entries.
    pub fn building(&self) -> Vec<ProcedureId> {
        self.reachable(self.entries.iter().map(|entry| entry.build), |procedure| procedure.run == RunKind::Match)
    }

    /// The procedures that are used, callees first.
    pub fn used(&self) -> Vec<ProcedureId> {
        let ways_in = |entry: &EntryPoint| {
            [entry.build, entry.check, entry.explain]
                .into_iter()
                .chain(entry.blanks.into_iter().flatten())
                .chain(entry.prefilter)
        };
        let natives = self.tree.iter().flat_map(|tree| &tree.natives).copied();
        self.reachable(self.entries.iter().flat_map(ways_in).chain(natives), |_| true)
    }
}

impl Index<ProcedureId> for Program {
    type Output = Procedure;

    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id.0]
    }
}

impl Procedure {
    /// Puts what `change` makes of each state in its place.
    pub fn map_states(&mut self, change: impl FnMut(Node) -> Node) {
        self.states = self.states.drain(..).map(change).collect();
    }

    /// Puts what `change` makes of each node that `is_wanted` in its place, from the leaves up.
    pub fn rewrite(&mut self, is_wanted: fn(&Op) -> bool, mut change: impl FnMut(Op) -> Node) {
        if self.ops().any(is_wanted) {
            self.map_states(|state| state.rewrite(is_wanted, &mut change));
        }
    }

    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.states.iter().flat_map(Node::descendants).map(|node| &node.op)
    }

    pub fn calls(&self) -> Vec<&Call> {
        self.ops().filter_map(|op| if let Op::Call(call) = op { Some(call) } else { None }).collect()
    }

    /// The procedures that it calls, and those that it has the runtime call.
    pub fn callees(&self) -> impl Iterator<Item = ProcedureId> {
        let (mut called, mut probes) = (Vec::new(), Vec::new());
        for op in self.ops() {
            match op {
                Op::Call(call) => called.push(call.procedure),
                Op::RecoverCall { site, .. } => probes.extend(site.probes.into_iter().flatten()),
                _ => {}
            }
        }
        called.into_iter().chain(probes).chain(self.signature.probe)
    }

    /// Whether it has a value that is not known to fit in registers.
    pub fn may_return_much(&self) -> bool {
        self.signature.results.iter().any(|(result, ty)| !result.is_ghost && !ty.is_small())
    }

    /// Whether one of its calls closes a cycle.
    pub fn recurses(&self) -> bool {
        self.calls().iter().any(|call| matches!(call.kind, CallKind::Recursive | CallKind::Climb))
    }
}
