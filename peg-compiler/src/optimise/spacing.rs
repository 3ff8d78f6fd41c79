//! Decides where blanks are skipped: once for all the alternatives that follow, and given back as seldom as may be.
//!
//! Where something is sure to be consumed later, the blanks are skipped after each part and never given back, as one
//! would write it by hand. After the last such part they are skipped before each part, and belong to the match only if
//! that part consumes something. So `a b? c d*` becomes `a _ (b _)? c (_ d)*`.

use crate::ir::{Blanks, CaptureNote, Node, Note, Op, Program, RunKind, Statement, Undo, Var};

/// Replaces each [`Op::Spaced`] and [`Op::SpacedLoop`].
pub fn place(program: &mut Program) {
    for procedure in &mut program.procedures {
        let mut spacer = Spacer { run: procedure.run, last_var: &mut program.last_var };
        // A sequence may take the blanks of a loop in it for its own, so the loops come second.
        procedure.rewrite(
            |op| matches!(op, Op::Spaced { .. }),
            |op| {
                let Op::Spaced { parts, blanks } = op else { return op.into() };
                spacer.sequence(parts, &blanks)
            },
        );
        procedure.rewrite(
            |op| matches!(op, Op::SpacedLoop { .. }),
            |op| {
                let Op::SpacedLoop { repeat, blanks } = op else { return op.into() };
                spacer.lone_loop(*repeat, &blanks)
            },
        );
    }
}

struct Spacer<'a> {
    run: RunKind,
    last_var: &'a mut usize,
}

impl Spacer<'_> {
    fn var(&mut self) -> Var {
        *self.last_var += 1;
        Var { id: *self.last_var, is_ghost: false }
    }

    fn mark(&mut self, out: &mut Vec<Node>) -> Var {
        let mark = self.var();
        out.push(Statement::Mark(mark).into());
        mark
    }

    fn sequence(&mut self, parts: Vec<Node>, blanks: &Blanks) -> Node {
        let (parts, mut out) = (with_companions(parts), Vec::new());
        let last_sure = parts.iter().rposition(|part| !part.first_sets.may_be_empty());
        let start = (last_sure.is_none() && parts.len() > 1).then(|| self.mark(&mut out));
        for (index, part) in parts.into_iter().enumerate() {
            out.push(match last_sure {
                Some(last) if index < last => self.after(part, blanks),
                _ if index > 0 && last_sure != Some(index) => self.before(part, blanks, start),
                _ => part,
            });
        }
        Node::sequence(out)
    }

    /// `repeat`, with the blanks before each turn but the first.
    fn lone_loop(&mut self, repeat: Node, blanks: &Blanks) -> Node {
        let mut out = Vec::new();
        let start = self.mark(&mut out);
        out.push(repeat.op.map(|turn| self.before(turn, blanks, Some(start))).into());
        Node::sequence(out)
    }

    /// `node`, and then the blanks if it has consumed something.
    fn after(&mut self, node: Node, blanks: &Blanks) -> Node {
        if let Some(operator) = operator_after(&node, blanks) {
            return Node::sequence(vec![node, Op::Goto(operator).into()]);
        } else if consumes_nothing(&node) {
            return node;
        }
        let may_be_empty = node.first_sets.may_be_empty();
        let mut parts = node.into_parts();
        if let Some(index) = sole_step(&parts).filter(|&index| !reads_position(&parts[index + 1..]))
            && let Some(step) = each_taken(&parts[index], blanks, |taken| self.after(taken, blanks))
        {
            parts[index] = step;
            return Node::sequence(parts);
        }
        let mut out = Vec::new();
        let start = may_be_empty.then(|| self.mark(&mut out));
        out.extend(parts);
        out.push(blanks.skip(start));
        Node::sequence(out)
    }

    /// The blanks and then `node`, or neither if the node consumes nothing. Given a mark, there are no blanks until the
    /// position is past it.
    fn before(&mut self, node: Node, blanks: &Blanks, if_beyond: Option<Var>) -> Node {
        if !node.first_sets.may_be_empty() {
            let is_worth_a_guard = !self.run.notes_failures() || may_begin_with_predicate(&node);
            let guard = is_worth_a_guard.then(|| Op::Guard(node.first_sets.guard()).into());
            return Node::sequence([blanks.skip(if_beyond)].into_iter().chain(guard).chain([node]).collect());
        }
        // Inside an option or a loop, a failure gives the blanks back at no cost.
        let parts = node.parts();
        if let Some(index) = sole_step(parts).filter(|_| !reads_position(parts))
            && option(&parts[index]).is_none_or(|[_, left_out]| !reads_position(left_out.parts()))
            && let Some(step) = each_taken(&parts[index], blanks, |taken| self.before(taken, blanks, if_beyond))
        {
            let mut parts = node.into_parts();
            parts[index] = step;
            return Node::sequence(parts);
        }
        self.giving_back(node, blanks, if_beyond)
    }

    /// The blanks and then `node`, with a test afterwards of whether the node has consumed something.
    fn giving_back(&mut self, node: Node, blanks: &Blanks, if_beyond: Option<Var>) -> Node {
        let mut out = Vec::new();
        let before = self.mark(&mut out);
        out.push(blanks.skip(if_beyond));
        let after = self.mark(&mut out);
        let substitution = blanks.substitution.filter(|&open| node.effects.touched.contains(&Undo::Collector(open)));
        let undo = substitution.map(|substitution| {
            let mark = self.var();
            out.push(Statement::MarkDraft { substitution, mark }.into());
            Box::new(Statement::DropBlanks { substitution, mark, start: before })
        });
        let is_marked = blanks.marks_replacements && node.effects.touched.contains(&Undo::Tape);
        let undo = undo.or(is_marked.then(|| Box::new(Statement::Note(Note::Capture(CaptureNote::GiveBack(before))))));
        out.extend([node, Op::GiveBack { before, after, undo }.into()]);
        out.extend(blanks.writes.then(|| Note::GiveBack.into()));
        Node::sequence(out)
    }
}

/// If `step` is an option, or a loop with these `blanks` whose turns consume: the same, with what `space` makes of each
/// thing that it takes. The loop then needs no blanks of its own.
fn each_taken(step: &Node, blanks: &Blanks, mut space: impl FnMut(Node) -> Node) -> Option<Node> {
    if let Some([taken, left_out]) = option(step) {
        return Some(Op::Choice(vec![space(taken.clone()), left_out.clone()]).into());
    }
    let Op::SpacedLoop { repeat, blanks: own } = &step.op else { return None };
    let turns_consume = repeat.op.children().iter().all(|turn| !turn.first_sets.may_be_empty());
    (own.rule == blanks.rule && turns_consume).then(|| repeat.op.clone().map(space).into())
}

/// The mark of the operator, if `node` is the left operand of an operator table, captures aside.
fn operator_after(node: &Node, blanks: &Blanks) -> Option<Var> {
    let left = blanks.left_operand?;
    matches!(node.steps().last()?.op, Op::Goto(end) if end == left.end).then_some(left.operator)
}

/// `parts`, with each that consumes nothing joined to the next, since both begin at the same terminal.
fn with_companions(parts: Vec<Node>) -> Vec<Node> {
    let (mut joined, mut waiting) = (Vec::new(), Vec::new());
    for part in parts {
        let is_last = !consumes_nothing(&part);
        waiting.push(part);
        joined.extend(is_last.then(|| Node::sequence(std::mem::take(&mut waiting))));
    }
    joined.extend((!waiting.is_empty()).then(|| Node::sequence(waiting)));
    joined
}

fn consumes_nothing(node: &Node) -> bool {
    node.steps().all(|step| matches!(step.op, Op::Predicate { .. }) || step.first_sets.consuming.is_empty())
}

/// Whether `node` may look far ahead, though the next byte shows that it fails. A choice or a loop gets a guard of its
/// own.
fn may_begin_with_predicate(node: &Node) -> bool {
    match &node.unnoted().op {
        Op::Predicate { .. } | Op::Call(_) => true,
        Op::Sequence(parts) => {
            let solid = parts.iter().position(|part| !part.first_sets.may_be_empty());
            parts[..solid.map_or(parts.len(), |solid| solid + 1)].iter().any(may_begin_with_predicate)
        }
        _ => false,
    }
}

fn reads_position(parts: &[Node]) -> bool {
    parts.iter().any(|part| matches!(&part.op, Op::Do(statement) if statement.reads_position()))
}

/// The index of the only part that is no statement.
fn sole_step(parts: &[Node]) -> Option<usize> {
    let mut steps = (0..parts.len()).filter(|&index| !matches!(parts[index].op, Op::Do(_)));
    steps.next().filter(|_| steps.next().is_none())
}

/// The two alternatives of a choice between something and nothing.
fn option(step: &Node) -> Option<&[Node; 2]> {
    let Op::Choice(alternatives) = &step.op else { return None };
    <&[Node; 2]>::try_from(&alternatives[..]).ok().filter(|[_, last]| last.steps().next().is_none())
}
