//! Sequences, and the handing of values to a sink that takes them as they come.

use super::Lowerer;
use super::values::{Targets, Yield};
use crate::core::{Kind, Pattern, RuleId};
use crate::ir::{Node, Statement, Value};
use crate::notation::Capture;
use crate::typing::plan::{After, Listed, Streamed, Use};
use crate::typing::{Demand, Sink};

impl<'a> Lowerer<'a> {
    pub(super) fn listed(&mut self, parts: &'a [Listed], used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let (mut found, mut targets) = (Yield::default(), targets.clone());
        let mut codes: Vec<Vec<Node>> = Vec::new();
        for Listed { starts_accumulator, part } in parts {
            if let (Some(ty), Some(before)) = (starts_accumulator, codes.last_mut()) {
                let first = found.values.pop().expect("`typing` has found the value before it");
                let (accumulator, last) = self.start_accumulator(first, ty, used.demand.is_ghost, part, before);
                found.values.push(last);
                targets.accumulator = Some(accumulator);
            }
            let mut code = Vec::new();
            found.extend(self.pattern(part, &targets, &mut code));
            codes.push(code);
        }
        self.join_parts(codes, parts.iter().map(|each| &each.part), used, out);
        found
    }

    pub(super) fn streamed(
        &mut self,
        parts: &'a [Streamed],
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let (mut found, mut targets) = (Yield::default(), targets.clone());
        let mut codes = Vec::new();
        for Streamed { part, after } in parts {
            let mut code = Vec::new();
            let mut next = self.pattern(part, &targets, &mut code);
            match after {
                After::Nothing => {}
                After::RotateColumns(turn) => targets.collectors.rotate_left(*turn),
                After::StartAccumulator(ty) => {
                    let (first, is_ghost) = (next.values.remove(0), used.demand.is_ghost);
                    let (accumulator, last) = self.start_accumulator(first, ty, is_ghost, part, &mut code);
                    next.values.push(last);
                    targets.accumulator = Some(accumulator);
                }
            }
            found.extend(next);
            codes.push(code);
        }
        self.join_parts(codes, parts.iter().map(|each| &each.part), used, out);
        found
    }

    /// A capture at the end of a sequence lies past the blanks, even if it tries no terminal. The run that explains has
    /// no code for the capture, but must look at those blanks all the same: otherwise a stream would answer while more
    /// blanks could still change the value, or close a comment whose label has been raised.
    fn join_parts(
        &mut self,
        mut codes: Vec<Vec<Node>>,
        parts: impl DoubleEndedIterator<Item = &'a Use>,
        whole: &Use,
        out: &mut Vec<Node>,
    ) {
        let mut idle = parts.rev().zip(codes.iter().rev()).take_while(|(part, code)| {
            code.is_empty() || (self.facts(&part.pattern).first_sets.may_be_empty() && may_try_no_turn(&part.pattern))
        });
        if let Some(blanks) = whole.pattern.blanks
            && self.frame.run.notes_failures()
            && idle.any(|(part, _)| self.depends_on_blanks(&part.pattern, blanks))
            && let Some(last) = codes.last_mut()
        {
            self.mark(last);
        }
        self.join(codes, &whole.pattern, out);
    }

    /// Whether building the values of `pattern` can end differently as the `blanks` before it go on.
    fn depends_on_blanks(&self, pattern: &Pattern, blanks: RuleId) -> bool {
        let may_halt = self.facts(&self.analysed.grammar[blanks].body).halts;
        self.facts(pattern).has_captures() && (may_halt || may_yield_position(pattern))
    }

    pub(super) fn gathered(
        &mut self,
        parts: &'a [Listed],
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let Use { pattern, demand, .. } = used;
        let span = pattern.place.span;
        let start = (demand.sink == Sink::Replace).then(|| self.mark(out));
        let Yield { mut values, fields } = self.listed(parts, used, targets, out);
        let push = |table, value| Node::from(Statement::Push { table, value, layers: 0, span });
        match &demand.sink {
            Sink::Rows(row) if row.len() > 1 => {
                out.extend(values.chunks(row.len()).map(|row| push(targets.collectors[0], Value::Tuple(row.to_vec()))));
            }
            Sink::Rows(_) | Sink::Columns(_) => {
                out.extend(targets.collectors.iter().cycle().zip(values).map(|(&table, value)| push(table, value)));
            }
            Sink::Replace => {
                let (substitution, start) = (targets.collectors[0], start.expect("it was marked"));
                out.push(Statement::Replace { substitution, start, value: values.swap_remove(0), span }.into());
            }
            Sink::Fold(fold) => {
                let Kind::Capture { capture: Capture::Fold(function), .. } = &fold.kind else {
                    unreachable!("no fold")
                };
                out.push(self.accumulate(targets, function, values));
            }
            Sink::FoldStart(..) | Sink::Slots(_) | Sink::Discard => {
                values.truncate(demand.slots().len());
                return Yield { values, fields };
            }
        }
        Yield { values: Vec::new(), fields }
    }

    pub(super) fn zipped(&mut self, body: &'a Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let Demand { sink, is_ghost, .. } = &*body.demand;
        let columns: Vec<_> = sink.tables().iter().map(|item| self.open_table(item, *is_ghost, out)).collect();
        let found = self.pattern(body, &Targets { collectors: columns.clone(), ..*targets }, out);
        out.push(Statement::Zip { columns, table: targets.collectors[0] }.into());
        found
    }
}

/// Whether `pattern` has a loop whose count may be zero, and which then tries no terminal.
fn may_try_no_turn(pattern: &Pattern) -> bool {
    let may_be_zero = |kind: &Kind| matches!(kind, Kind::Counted { .. } | Kind::Repeat { max: Some(0), .. });
    pattern.descendants().iter().any(|part| may_be_zero(&part.kind))
}

fn may_yield_position(pattern: &Pattern) -> bool {
    let may_yield =
        |kind: &Kind| matches!(kind, Kind::Position | Kind::Call(_) | Kind::Capture { capture: Capture::Span, .. });
    pattern.descendants().iter().any(|part| may_yield(&part.kind))
}
