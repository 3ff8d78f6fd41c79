//! Where blanks are skipped.
//!
//! A pattern is entered at its first terminal, and ends with its last. So blanks are skipped only between the parts of
//! a sequence and between the turns of a loop, once for all the alternatives that follow. Where something is sure to be
//! consumed later, they are skipped after each part and never given back, as one would write it by hand.

use super::Lowerer;
use super::call::ProcedureKey;
use crate::core::{Pattern, RuleId};
use crate::ir::{Call, Node, Op, ProcedureId, Statement, Undo, Var};

impl Lowerer<'_> {
    /// The procedure that skips `blanks` in this kind of run.
    pub(super) fn skipper(&mut self, blanks: RuleId) -> ProcedureId {
        let (variants, run) = (self.typed.blanks[&blanks], self.frame.run);
        self.procedure_id(ProcedureKey::new(if run.notes_failures() { variants.quiet } else { variants.plain }, run))
    }

    pub(super) fn skip_blanks(&mut self, blanks: RuleId, if_beyond: Option<Var>) -> Node {
        let rule = &self.analysed.grammar[blanks];
        let kind = self.settled.calls.kind_of_skipping(blanks);
        let call = Call::new(self.skipper(blanks), kind, self.facts(&rule.body), rule.place.span);
        Op::SkipBlanks { blanks, body: Box::new(Op::Call(call).into()), if_beyond }.into()
    }

    /// Appends the code of each of the `parts` of `whole`, with its blanks between them.
    pub(super) fn join(&mut self, parts: Vec<Vec<Node>>, whole: &Pattern, out: &mut Vec<Node>) {
        let Some(blanks) = whole.blanks else { return out.extend(parts.into_iter().flatten()) };
        let parts = with_companions(parts);
        let last_sure = parts.iter().rposition(|part| !part.first_sets.may_be_empty());
        let start = (last_sure.is_none() && parts.len() > 1).then(|| self.mark(out));
        for (index, part) in parts.into_iter().enumerate() {
            out.push(match last_sure {
                Some(last) if index < last => self.blanks_after(part, blanks),
                _ if index > 0 && last_sure != Some(index) => self.blanks_before(part, blanks, start),
                _ => part,
            });
        }
    }

    /// The `turn` of the loop `whole`, with its blanks before each but the first.
    pub(super) fn spaced_turn(&mut self, turn: Node, whole: &Pattern, out: &mut Vec<Node>) -> Node {
        let Some(blanks) = whole.blanks else { return turn };
        let start = self.mark(out);
        self.blanks_before(turn, blanks, Some(start))
    }

    /// `node`, and then the blanks if it has consumed something.
    fn blanks_after(&mut self, node: Node, blanks: RuleId) -> Node {
        if let Some(operator) = self.operator_after(&node) {
            return Node::sequence(vec![node, Op::Goto(operator).into()]);
        } else if consumes_nothing(&node) {
            return node;
        }
        let (mut parts, may_stall) = (node.parts().to_vec(), node.first_sets.may_be_empty());
        if let Some(index) = sole_step(&parts).filter(|&index| !reads_position(&parts[index + 1..]))
            && let Some(step) = self.blanks_after_inside(&parts[index], blanks)
        {
            parts[index] = step;
            return Node::sequence(parts);
        }
        let mut out = Vec::new();
        let start = may_stall.then(|| self.mark(&mut out));
        out.extend([node, self.skip_blanks(blanks, start)]);
        Node::sequence(out)
    }

    /// An option or a loop, with the blanks after each thing that it takes.
    fn blanks_after_inside(&mut self, step: &Node, blanks: RuleId) -> Option<Node> {
        if let Some([taken, left_out]) = option(step) {
            return Some(Op::Choice(vec![self.blanks_after(taken.clone(), blanks), left_out.clone()]).into());
        }
        let (turn, _) = bare_turn(step, blanks)?;
        Some(with_turn(step, self.blanks_after(turn, blanks)))
    }

    /// The blanks and then `node`, or neither if that consumes nothing. Given a mark, there are none until it is passed.
    fn blanks_before(&mut self, node: Node, blanks: RuleId, if_beyond: Option<Var>) -> Node {
        if !node.first_sets.may_be_empty() {
            let mut parts = vec![self.skip_blanks(blanks, if_beyond)];
            if self.is_for_speed() {
                parts.push(Op::Ahead(node.first_sets.guard()).into());
            } else if self.options.optimise && may_begin_with_predicate(&node) {
                parts.push(Op::HorizonGuard(node.first_sets.guard()).into());
            }
            parts.push(node);
            return Node::sequence(parts);
        }
        let mut parts = node.parts().to_vec();
        if let Some(index) = sole_step(&parts)
            && let Some((step, own_mark)) = self.blanks_before_inside(&parts[index], blanks, if_beyond)
        {
            parts[index] = step;
            parts.retain(|part| !matches!(part.op, Op::Do(Statement::Mark(mark)) if Some(mark) == own_mark));
            if !reads_position(&parts) {
                return Node::sequence(parts);
            }
        }
        let mut out = Vec::new();
        let before = self.mark(&mut out);
        out.push(self.skip_blanks(blanks, if_beyond));
        let after = self.mark(&mut out);
        let substitution =
            self.frame.substitution.filter(|&open| node.effects.touched.contains(&Undo::Collector(open)));
        let undo = substitution.map(|substitution| {
            let mark = self.var(false);
            out.push(Statement::MarkDraft { substitution, mark }.into());
            Statement::DropBlanks { substitution, mark, start: before }
        });
        out.extend([node, Op::GiveBack { before, after, undo }.into()]);
        Node::sequence(out)
    }

    /// An option or a loop, with the blanks before each thing that it takes, so that a failure gives them back. A loop
    /// then has no more use for the mark of its start.
    fn blanks_before_inside(
        &mut self,
        step: &Node,
        blanks: RuleId,
        if_beyond: Option<Var>,
    ) -> Option<(Node, Option<Var>)> {
        if let Some([taken, left_out]) = option(step).filter(|[_, left_out]| !reads_position(left_out.parts())) {
            let taken = self.blanks_before(taken.clone(), blanks, if_beyond);
            return Some((Op::Choice(vec![taken, left_out.clone()]).into(), None));
        }
        let (turn, start) = bare_turn(step, blanks)?;
        Some((with_turn(step, self.blanks_before(turn, blanks, if_beyond)), Some(start)))
    }
}

/// `parts`, with each that consumes nothing joined to the next, since both begin at the same terminal.
fn with_companions(parts: Vec<Vec<Node>>) -> Vec<Node> {
    let mut joined: Vec<Node> = Vec::new();
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        let before = joined.pop_if(|last| consumes_nothing(last));
        joined.push(Node::sequence(before.into_iter().chain(part).collect()));
    }
    joined
}

fn consumes_nothing(node: &Node) -> bool {
    node.steps().all(|step| matches!(step.op, Op::Predicate { .. }) || step.first_sets.consuming.is_empty())
}

/// Whether it may look far though the next byte shows that it fails. A choice or a loop has that look inside it.
fn may_begin_with_predicate(node: &Node) -> bool {
    match &node.unnoted().op {
        Op::Predicate { .. } | Op::Call(_) => true,
        Op::Sequence(parts) => {
            let leading =
                parts.iter().position(|part| !part.first_sets.may_be_empty()).map_or(parts.len(), |solid| solid + 1);
            parts[..leading].iter().any(may_begin_with_predicate)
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

/// The turn of a loop, less the `blanks` that `spaced_turn` has put before it, and the mark of the loop's start.
fn bare_turn(step: &Node, blanks: RuleId) -> Option<(Node, Var)> {
    let (Op::Repeat { body, .. } | Op::Counted { body, .. }) = &step.op else { return None };
    let (gap, turn) = body.parts().split_first()?;
    let Op::SkipBlanks { blanks: own, if_beyond: Some(start), .. } = gap.op else { return None };
    let turn = turn.iter().skip_while(|part| matches!(part.op, Op::Ahead(_) | Op::HorizonGuard(_)));
    (own == blanks).then(|| (Node::sequence(turn.cloned().collect()), start))
}

fn with_turn(repeat: &Node, turn: Node) -> Node {
    let mut op = repeat.op.clone();
    if let Op::Repeat { body, .. } | Op::Counted { body, .. } = &mut op {
        **body = turn;
    }
    op.into()
}
