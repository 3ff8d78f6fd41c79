//! The cases of a switch. Alternatives that differ only in their first literal and in their values share one, so that a
//! long list of words is a table and not code.
//!
//! It rests on the trie having compared that literal, and on a statement neither failing nor moving the position.

use super::dispatch::Dispatcher;
use super::literals;
use crate::flow::{Case, Member, Shared, Step, Switch};
use crate::ir::{Node, Op, Statement, Undo, Var};
use crate::sets::Literal;

/// An alternative is compared with no more cases than this, which keeps the time linear.
const MOST_SHARED: usize = 64;

/// An alternative that is a literal, some steps, and then statements.
struct LiteralCase<'a> {
    whole: &'a Node,
    /// The marks before the literal.
    starts: Vec<Var>,
    /// What the literal is expected as, in a run that notes failures.
    name: &'a str,
    /// The steps after the literal that fail under its name too.
    guard: &'a [Node],
    rest: &'a [Node],
    statements: Vec<&'a Statement>,
    /// The variables from outside that the statements assign.
    assigned: Vec<Var>,
}

fn statement(node: &Node) -> Option<&Statement> {
    if let Op::Do(statement) = &node.op { Some(statement) } else { None }
}

impl<'a> LiteralCase<'a> {
    fn of(whole: &'a Node) -> Option<LiteralCase<'a>> {
        let (mut starts, mut parts) = (Vec::new(), whole.parts());
        let first = loop {
            let (part, later) = parts.split_first()?;
            parts = later;
            match part.op {
                Op::Do(Statement::Mark(start)) => starts.push(start),
                Op::HorizonGuard(_) => {}
                _ => break part,
            }
        };
        let (name, named) = match &first.op {
            Op::Expect { body, what: name } | Op::Named { body, label: name } => (name.as_str(), body.parts()),
            _ => ("", first.parts()),
        };
        let (literal, guard) = named.split_first()?;
        let bare = if let Op::Expect { body, .. } = &literal.op { body } else { literal };
        let (rest, last) =
            parts.split_at(parts.iter().rposition(|part| statement(part).is_none()).map_or(0, |at| at + 1));
        let statements = Vec::from_iter(last.iter().filter_map(statement));
        let mut assigned = Vec::new();
        for statement in &statements {
            // An assignment may take effect only after all of them.
            if statement.variables().iter().any(|var| assigned.contains(var)) {
                return None;
            }
            assigned.extend(statement.assigned());
        }
        matches!(bare.op, Op::Literal(_)).then_some(LiteralCase {
            whole,
            starts,
            name,
            guard,
            rest,
            statements,
            assigned,
        })
    }

    fn is_like(&self, other: &LiteralCase) -> bool {
        are_same(self.guard, other.guard) && are_same(self.rest, other.rest) && self.assigned == other.assigned
    }
}

/// Whether they are the same steps, and have no variables.
fn are_same(first: &[Node], second: &[Node]) -> bool {
    first.len() == second.len() && first.iter().zip(second).all(|(first, second)| is_same(&first.op, &second.op))
}

fn is_same(first: &Op, second: &Op) -> bool {
    let is_same_but_for_children = match (first, second) {
        (Op::Ahead(first), Op::Ahead(second)) | (Op::HorizonGuard(first), Op::HorizonGuard(second)) => first == second,
        (Op::Predicate { negated, .. }, Op::Predicate { negated: other, .. }) => negated == other,
        (Op::Expect { what: first, .. }, Op::Expect { what: second, .. })
        | (Op::Named { label: first, .. }, Op::Named { label: second, .. }) => first == second,
        (Op::Sequence(_), Op::Sequence(_)) | (Op::Choice(_), Op::Choice(_)) => true,
        (
            Op::SkipBlanks { blanks, if_beyond: None, body },
            Op::SkipBlanks { blanks: others, if_beyond: None, body: other },
        ) => {
            return blanks == others && [body, other].iter().all(|each| !each.effects.touched.contains(&Undo::Tape));
        }
        _ => first.is_same_terminal(second),
    };
    is_same_but_for_children && are_same(first.children(), second.children())
}

impl Dispatcher<'_> {
    pub(super) fn switch(self, literals: &[Literal], alternatives: &[Node]) -> Step {
        let (mut groups, mut own) = (Vec::<Vec<(usize, LiteralCase)>>::new(), Vec::new());
        let mut names = vec![String::new(); alternatives.len()];
        for (index, alternative) in alternatives.iter().enumerate() {
            let Some(listed) = LiteralCase::of(alternative) else {
                own.push(index);
                continue;
            };
            names[index] = listed.name.into();
            match groups.iter().position(|group| group[0].1.is_like(&listed)) {
                Some(group) => groups[group].push((index, listed)),
                None if groups.len() < MOST_SHARED && listed.is_like(&listed) => groups.push(vec![(index, listed)]),
                None => own.push(index),
            }
        }
        let own = own.into_iter().map(|index| Case::Own(index, self.whole(&alternatives[index])));
        let mut cases = Vec::from_iter(own.chain(groups.iter().map(|group| Case::Shared(self.shared(group)))));
        // Rust infers types in this order.
        cases.sort_by_key(|case| case.indexes()[0]);
        let mut undo: Vec<Undo> = Vec::new();
        for change in alternatives.iter().flat_map(|each| &each.effects.dirty) {
            undo.extend(Some(change).filter(|change| !undo.contains(change)));
        }
        Step::Switch(Box::new(Switch { table: literals::table(literals), cases, names, undo, run: self.run }))
    }

    fn shared(self, group: &[(usize, LiteralCase)]) -> Shared {
        let LiteralCase { guard, rest, assigned, .. } = &group[0].1;
        let [guard, rest] = [guard, rest].map(|steps| self.whole(&Node::sequence(steps.to_vec())));
        let is_far = self
            .look_aheads
            .is_some_and(|look_aheads| group.iter().any(|(_, listed)| look_aheads.is_far(listed.whole)));
        let member = |(index, listed): &(usize, LiteralCase)| Member {
            index: *index,
            starts: listed.starts.clone(),
            statements: listed.statements.iter().map(|&statement| statement.clone()).collect(),
        };
        Shared {
            members: group.iter().map(member).collect(),
            guard,
            rest: if is_far { Step::NotingFailure(vec![rest]) } else { rest },
            assigned: assigned.clone(),
        }
    }
}
