//! The value that `>>` and `~>` update.
//!
//! It cannot be moved into its function while the pattern around it can still fail and something else be tried. The
//! operands then wait in a log, and are applied once that pattern has matched.

use super::Lowerer;
use super::values::{Accumulator, Targets, Yield};
use crate::code::Function;
use crate::handle::Span;
use crate::ir::{Collector, Log, Node, Statement, Undo, Value, Var};
use crate::ty::Ty;
use crate::typing::plan::Use;

impl<'a> Lowerer<'a> {
    fn open_log(&mut self, is_ghost: bool, out: &mut Vec<Node>) -> Var {
        let table = self.var(is_ghost);
        out.push(Statement::Open(table, Collector::Log).into());
        self.logs.push(Log { table, kinds: Vec::new() });
        table
    }

    /// Makes `first` the accumulator of the sequence that goes on with `next`, and returns it with its last value. A
    /// seed must outlive every failure, so its operands wait until that value is used.
    pub(super) fn start_accumulator(
        &mut self,
        first: Value,
        ty: &Ty,
        is_ghost: bool,
        next: &Use,
        out: &mut Vec<Node>,
    ) -> (Accumulator, Value) {
        if first.seeds().is_empty() {
            let value = self.bind(first, ty, is_ghost, next.pattern.place.span, out);
            return (Accumulator { value, log: None }, Value::Var(value));
        }
        let log = self.open_log(is_ghost, out);
        (
            Accumulator { value: self.var(is_ghost), log: Some(log) },
            Value::Replayed { log, first: Box::new(first), ty: ty.clone() },
        )
    }

    pub(super) fn accumulate(&mut self, targets: &Targets, function: &Function, operands: Vec<Value>) -> Node {
        let Accumulator { value: var, log } = targets.accumulator.expect("`typing` asks for an accumulator");
        let (span, operands) = (function.span, self.operands(function, operands));
        let Some(log) = self.logs.iter_mut().find(|known| Some(known.table) == log) else {
            let arguments = [vec![Value::Var(var)], operands].concat();
            let value = Value::Apply { function: function.clone(), arguments, result: Ty::Action, numeral: None };
            return Statement::Accumulate { var, value, span }.into();
        };
        log.kinds.push((function.clone(), operands.len()));
        let value = Value::Logged { log: log.table, kind: log.kinds.len() - 1, operands };
        Statement::Push { table: log.table, value, layers: 0, span }.into()
    }

    /// Runs `lower` with the operands of the accumulator, if there is one, waiting in a log.
    pub(super) fn with_log(
        &mut self,
        targets: &Targets,
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &Targets, &mut Vec<Node>) -> Yield,
    ) -> Yield {
        let Some(Accumulator { value, log: None }) = targets.accumulator else { return lower(self, targets, out) };
        let log = self.open_log(value.is_ghost, out);
        let found = lower(self, &targets.with_accumulator(Accumulator { value, log: Some(log) }), out);
        let replayed = Value::Replayed { log, first: Box::new(Value::Var(value)), ty: Ty::Action };
        out.push(Statement::Accumulate { var: value, value: replayed, span: Span::WHOLE }.into());
        found
    }

    /// A pattern after whose failure something else is tried, so that the accumulator must survive it.
    pub(super) fn attempt(&mut self, used: &'a Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        // `needs_log` remembers the answer, or nested attempts would be lowered twice at each level.
        let key = (used.id, self.frame.run);
        if !self.needs_log.contains(&key) {
            let mut nodes = Vec::new();
            let found = self.pattern(used, targets, &mut nodes);
            let direct = Node::sequence(nodes);
            if !targets
                .accumulator
                .is_some_and(|Accumulator { value, .. }| direct.effects.dirty.contains(&Undo::Moved(value)))
            {
                out.push(direct);
                return found;
            }
            self.needs_log.insert(key);
        }
        self.with_log(targets, out, |this, targets, out| this.pattern(used, targets, out))
    }
}
