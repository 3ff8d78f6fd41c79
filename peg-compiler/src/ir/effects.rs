//! What a node changes besides the position, and so what backtracking over it has to take back.

use super::{Blanks, CaptureNote, External, Node, Note, Op, Statement, Test, Value, Var};
use crate::analyse::Facts;
use std::collections::BTreeSet;

/// A change that a node may make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Undo {
    /// Something was added to this table, log or substitution.
    Collector(Var),
    /// The named group in this slot was set.
    Group(usize),
    /// This flag was set.
    Flag(Var),
    /// An error was recorded and recovered from.
    Recovered,
    /// Something was added to the tape of a tree, or to that of captures.
    Tape,
    /// A value was used up. That cannot be taken back, so lowering avoids it wherever it would have to be.
    Moved(Var),
}

#[derive(Clone, Default)]
pub struct Effects {
    /// What it may have changed when it succeeds.
    pub touched: Vec<Undo>,
    /// What it may have changed when it fails.
    pub dirty: Vec<Undo>,
    /// What it may change and then, within itself, backtrack over.
    pub backtracked: Vec<Undo>,
    /// Whether it has Rust code that type inference may depend on.
    pub has_values: bool,
    /// Whether it may call a `=>` function or a Rust pattern, throw a label, or depend on a value or on where it began.
    pub acts: bool,
    pub throws: bool,
    /// Whether it may call a `->?` function.
    pub tries: bool,
}

fn include(set: &mut Vec<Undo>, more: &[Undo]) {
    for undo in more {
        if !set.contains(undo) {
            set.push(*undo);
        }
    }
}

fn moved_seeds<'a>(values: impl IntoIterator<Item = &'a Value>) -> Vec<Undo> {
    values.into_iter().flat_map(Value::seeds).map(Undo::Moved).collect()
}

/// What the call of a `=>` or a `->?` function with these `arguments` changes.
fn handing_over(arguments: &[Value]) -> Vec<Undo> {
    let is_marked = matches!(arguments, [Value::Marked { is_result_marked: true, .. }]);
    moved_seeds(arguments).into_iter().chain(is_marked.then_some(Undo::Tape)).collect()
}

impl Effects {
    pub const NONE: Effects = Effects {
        touched: Vec::new(),
        dirty: Vec::new(),
        backtracked: Vec::new(),
        has_values: false,
        acts: false,
        throws: false,
        tries: false,
    };

    /// Whether the node may move `seed` and then fail, or go on to try something else.
    pub fn may_lose(&self, seed: Var) -> bool {
        self.dirty.contains(&Undo::Moved(seed)) || self.backtracked.contains(&Undo::Moved(seed))
    }

    /// Whether it may fail after it has moved a value from outside.
    pub fn may_lose_value(&self) -> bool {
        self.dirty.iter().any(|undo| matches!(undo, Undo::Moved(_)))
    }

    pub fn of(op: &Op) -> Effects {
        match op {
            Op::Test(Test::Holds(_)) | Op::Opaque(_) | Op::ComputedScan { .. } => {
                Effects { acts: true, ..Effects::default() }
            }
            Op::Number(_, result) => Effects { has_values: result.is_some(), ..Effects::default() },
            Op::Within { body, .. } => Effects { acts: true, ..body.effects.clone() },
            Op::NotAfter(_)
            | Op::Room(_)
            | Op::Literal(_)
            | Op::Class(..)
            | Op::Scan { .. }
            | Op::CountedScan { .. }
            | Op::WordAmong { .. }
            | Op::Ahead(_)
            | Op::Guard(_)
            | Op::GiveBack { .. }
            | Op::HaltIfRefused(_)
            | Op::BackReference { .. }
            | Op::Test(_)
            | Op::Hint(..)
            | Op::HorizonGuard(_)
            | Op::Unused(_)
            | Op::Receipt { .. }
            | Op::Candidate(_)
            | Op::Goto(_) => Effects::default(),
            Op::External(External { result, .. }) => Effects {
                acts: true,
                throws: true,
                has_values: result.is_some(),
                ..Effects::changing(vec![Undo::Recovered])
            },
            Op::RecoverLabel(_) => Effects { acts: true, throws: true, ..Effects::changing(vec![Undo::Recovered]) },
            Op::RecoverCall { ways, .. } => {
                let mut effects = Effects { acts: true, throws: true, ..Effects::changing(vec![Undo::Recovered]) };
                effects.add(&Effects::of_choice(&ways[..]));
                include(&mut effects.dirty, &ways[1].effects.touched);
                effects
            }
            Op::Throw(_) => Effects { acts: true, throws: true, ..Effects::default() },
            Op::Decide(decision) => {
                Effects { acts: true, has_values: true, ..Effects::changing(handing_over(&decision.arguments)) }
            }
            Op::Try(try_call) => Effects {
                acts: true,
                tries: true,
                has_values: true,
                ..Effects::changing(handing_over(&try_call.arguments))
            },
            Op::Call(call) => Effects {
                has_values: !call.collectors.is_empty() || !call.results.is_empty(),
                ..Effects::of_call(&call.facts, &call.collectors, call.has_tape)
            },
            Op::Jump { facts, .. } => Effects::of_call(facts, &[], false),
            Op::Do(statement) => Effects::of_statement(statement),
            Op::Sequence(parts) => Effects::of_sequence(parts.iter()),
            Op::Spaced { parts, blanks } => {
                Effects::of_sequence(parts.iter().flat_map(Node::parts)).with_blanks(blanks)
            }
            Op::SpacedLoop { repeat, blanks } => repeat.effects.clone().with_blanks(blanks),
            Op::Choice(alternatives) | Op::Switch { alternatives, .. } => Effects::of_choice(alternatives),
            Op::Repeat { body, min, .. } => {
                let mut effects = body.effects.clone();
                include(&mut effects.backtracked, &body.effects.touched);
                effects.dirty = if *min > 1 { effects.touched.clone() } else { Vec::new() };
                effects
            }
            Op::Counted { body, .. } => {
                let mut effects = Effects { acts: true, dirty: body.effects.touched.clone(), ..body.effects.clone() };
                include(&mut effects.backtracked, &body.effects.touched);
                effects
            }
            Op::SkipBlanks { body, .. } | Op::Muted(body) | Op::Scoped { body, .. } => body.effects.clone(),
            Op::Annotated { body, .. } => body.effects.clone(),
            Op::Memoised { body, .. } | Op::CachedLoop { turn: body, .. } | Op::Certain(body) => body.effects.clone(),
            Op::Predicate { body, .. } => {
                let mut effects = Effects { touched: Vec::new(), dirty: Vec::new(), ..body.effects.clone() };
                include(&mut effects.backtracked, &body.effects.touched);
                include(&mut effects.backtracked, &body.effects.dirty);
                effects
            }
            Op::Expect { body, .. } | Op::Named { body, .. } | Op::Traced { body, .. } => body.effects.clone(),
        }
    }

    /// Of a step that may make these changes whether it succeeds or fails.
    fn changing(changes: Vec<Undo>) -> Effects {
        let mut touched = Vec::new();
        include(&mut touched, &changes);
        Effects { dirty: touched.clone(), touched, ..Effects::default() }
    }

    fn of_call(facts: &Facts, collectors: &[Var], has_tape: bool) -> Effects {
        let mut changes: Vec<_> = collectors.iter().filter(|var| !var.is_ghost).copied().map(Undo::Collector).collect();
        changes.extend(facts.disturbs.slots().map(Undo::Group));
        changes.extend(has_tape.then_some(Undo::Tape));
        if facts.throws {
            changes.push(Undo::Recovered);
        }
        Effects { acts: facts.acts, throws: facts.throws, tries: facts.tries, ..Effects::changing(changes) }
    }

    fn of_statement(statement: &Statement) -> Effects {
        let mut touched = moved_seeds(statement.value());
        match *statement {
            Statement::Mark(_) => return Effects::default(),
            Statement::Note(note) => {
                return Effects {
                    touched: Vec::from_iter(note.adds_entry().then_some(Undo::Tape)),
                    ..Effects::default()
                };
            }
            Statement::Accumulate { var, .. } => {
                if !var.is_ghost {
                    touched.push(Undo::Moved(var));
                }
            }
            Statement::Push { table: var, .. }
            | Statement::Replace { substitution: var, .. }
            | Statement::Zip { table: var, .. } => {
                if !var.is_ghost {
                    touched.push(Undo::Collector(var));
                }
            }
            Statement::SetGroup { slot, .. } => touched.push(Undo::Group(slot)),
            Statement::SetFlag(var) => touched.push(Undo::Flag(var)),
            Statement::Let { .. }
            | Statement::Assign { .. }
            | Statement::Open(..)
            | Statement::Recycle(_)
            | Statement::MarkDraft { .. }
            | Statement::DropBlanks { .. }
            | Statement::SaveGroup { .. }
            | Statement::RestoreGroup { .. } => {}
        }
        Effects { touched, has_values: true, ..Effects::default() }
    }

    fn with_blanks(mut self, blanks: &Blanks) -> Effects {
        self.add(&Effects::of_call(&blanks.facts, &[], blanks.writes));
        self
    }

    fn of_sequence<'a>(parts: impl Iterator<Item = &'a Node> + Clone) -> Effects {
        // A collector or a capture that is opened here, or a flag that is declared here, is dropped with the rest.
        let opened = |part: &Node| match part.op {
            Op::Do(Statement::Open(var, _)) => Some(Undo::Collector(var)),
            Op::Do(Statement::Let { var, .. }) => Some(Undo::Flag(var)),
            Op::Do(Statement::Note(Note::Capture(CaptureNote::Open(var)))) => Some(Undo::Moved(var)),
            _ => None,
        };
        let (own, mut effects) = (BTreeSet::from_iter(parts.clone().filter_map(opened)), Effects::default());
        for part in parts {
            if part.first_sets.can_fail() {
                include(&mut effects.dirty, &effects.touched);
            }
            effects.add(&part.effects);
            effects.touched.retain(|undo| !own.contains(undo));
            effects.dirty.retain(|undo| !own.contains(undo));
        }
        effects
    }

    fn of_choice(alternatives: &[Node]) -> Effects {
        let mut effects = Effects::default();
        for (index, alternative) in alternatives.iter().enumerate() {
            if index + 1 < alternatives.len() {
                include(&mut effects.backtracked, &alternative.effects.dirty);
            }
            effects.add(&alternative.effects);
        }
        effects
    }

    fn add(&mut self, other: &Effects) {
        include(&mut self.touched, &other.touched);
        include(&mut self.dirty, &other.dirty);
        include(&mut self.backtracked, &other.backtracked);
        self.has_values |= other.has_values;
        self.acts |= other.acts;
        self.throws |= other.throws;
        self.tries |= other.tries;
    }
}
