//! Choices and loops: the places that try again after a failure.

use super::Lowerer;
use super::demand::{Accumulator, Demand, FieldValue, Sink, Yield, convert, pack, spread};
use super::shape::MOST_VALUES;
use crate::collections::{Collected, Collection};
use crate::diagnostic::Result;
use crate::ir::{Collector, Log, Node, Op, Statement, Undo, Value, Var};
use crate::rust::Function;
use crate::syntax::{ExprId, Kind};
use crate::ty::Ty;

/// One way through a choice: a step to take first, and a pattern unless it is empty.
type Branch = (Option<Op>, Option<ExprId>);

impl Lowerer<'_> {
    /// The branches that can be reached and can match; or with `keeps_dead`, all.
    fn branches(&self, id: ExprId, keeps_dead: bool) -> Vec<Branch> {
        let expr = self.expr(id);
        let mut branches: Vec<Branch> = expr.children.iter().map(|&child| (None, Some(child))).collected();
        match &expr.kind {
            Kind::Optional => branches.push((None, None)),
            Kind::Label { message, .. } => {
                branches.iter_mut().skip(1).for_each(|(first, _)| *first = Some(Op::Recover(message.clone())));
                branches.push((Some(Op::Throw(message.clone())), None));
            }
            _ if keeps_dead => return branches,
            _ if expr.children.iter().all(|&child| self.facts(child).reach.guard().is_empty()) => branches.truncate(1),
            _ => branches.retain(|(_, child)| child.is_some_and(|child| !self.facts(child).reach.guard().is_empty())),
        }
        let is_sure =
            |(first, child): &Branch| first.is_none() && child.is_some_and(|child| !self.facts(child).reach.can_fail());
        branches.truncate(branches.iter().position(is_sure).map_or(branches.len(), |sure| sure + 1));
        branches
    }

    /// Whether a value that Rust has to infer may get its type from no live branch, so that the dead ones must stay.
    fn lacks_a_type(
        &mut self,
        id: ExprId,
        slots: &[Ty],
        option: Option<&Ty>,
        fields: &[(String, Ty, bool)],
    ) -> Result<bool> {
        // Where unlike values meet, a dead alternative's action may be all that names their type.
        if slots.iter().chain(fields.iter().map(|(_, ty, _)| ty)).any(Ty::is_mixed) {
            return Ok(true);
        }
        let (mut yields, mut offered) = (false, Vec::new());
        for child in self.branches(id, false).into_iter().filter_map(|(_, child)| child) {
            yields |= self.facts(child).yields;
            offered.add_all(if fields.is_empty() { Vec::new() } else { self.shapes.fields(child)? });
        }
        Ok((!yields && option.is_some_and(|inside| !inside.is_known()))
            || fields.iter().any(|(name, ty, _)| !ty.is_known() && offered.iter().all(|field| field.name != *name)))
    }

    pub(super) fn choice(&mut self, id: ExprId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let span = self.checked.grammar.start(id).span;
        // With an alternative that yields nothing, the others' values go into one `Option`.
        let (inner, option) = match &demand.sink {
            Sink::FoldStart(fold, _) if self.shapes.is_optional(id) => return self.no_first_value(*fold),
            Sink::Slots(wants) if self.shapes.is_optional(id) => {
                let natural = self.shapes.common_slots(id)?;
                let inside = if let Ty::Option(inside) | Ty::Maybe(inside) = &wants[0] {
                    (**inside).clone()
                } else {
                    Ty::pack(natural.clone())
                };
                (demand.with(Sink::Slots(spread(&natural, &inside))), Some(inside))
            }
            _ => (demand.clone(), None),
        };
        let fields = self.wanted_fields(id, demand)?;
        let keeps_dead = self.lacks_a_type(id, inner.slots(), option.as_ref(), &fields)?;
        let branches = self.branches(id, keeps_dead);
        let mut types =
            option.clone().map_or_else(|| demand.slots().to_vec(), |inside| vec![Ty::Maybe(Box::new(inside))]);
        let value_count = types.len();
        types.add_all(fields.iter().map(|(_, ty, _)| ty.clone()));
        let vars: Vec<Var> = types.iter().map(|_| self.var(demand.is_ghost)).collected();
        let (mut alternatives, mut outputs) = (Vec::new(), Collected::listed(vars.iter().copied().map(Value::Var)));
        for (index, (first, child)) in branches.iter().enumerate() {
            let mut nodes = Collected::listed(first.clone().map(Node::from));
            let yields = child.is_some_and(|child| self.facts(child).yields);
            let own = if option.is_some() && !yields { inner.with(Sink::Discard) } else { inner.clone() };
            let mut found = match *child {
                Some(child) if index + 1 < branches.len() => self.attempt(child, &own, &mut nodes)?,
                Some(child) => self.alternative(child, &own, &mut nodes)?,
                None => Yield::default(),
            };
            let mut values = std::mem::take(&mut found.values);
            if let Some(inside) = &option {
                values = vec![if yields {
                    Value::Some(Box::new(pack(values, own.slots().to_vec(), inside, span)))
                } else {
                    Value::None
                }];
            }
            values.add_all(fields.iter().map(|(name, _, is_optional)| found.take_field(name, *is_optional)));
            if branches.len() == 1 {
                // A `None` has no other alternative to take its type from.
                let typed = |(value, ty)| self.settle(value, ty, demand.is_ghost, span, &mut nodes);
                outputs = values.into_iter().zip(&types).map(typed).collected();
            } else if !matches!(first, Some(Op::Throw(_))) {
                let span = child.map_or(span, |child| self.span(child));
                nodes.add_all(
                    vars.iter().zip(values).map(|(&var, value)| Statement::Assign { var, value, span }.into()),
                );
            }
            alternatives.push(Node::sequence(nodes));
        }
        if alternatives.len() > 1 {
            out.add_all(
                vars.iter()
                    .zip(&types)
                    .map(|(&var, ty)| Statement::Let { var, ty: ty.clone(), value: None, span }.into()),
            );
            alternatives = vec![Op::Choice(alternatives).into()];
        }
        out.add_all(alternatives);
        let field = |((name, _, is_optional), value)| FieldValue { name, value, is_optional };
        let fields = fields.into_iter().zip(outputs.split_off(value_count)).map(field).collected();
        if option.is_some() {
            outputs = vec![convert(outputs.remove(0), &types[0], &demand.slots()[0], span)];
        }
        Ok(Yield { values: outputs, fields })
    }

    /// A recursive alternative gets a procedure of its own, so that the others need no call.
    fn alternative(&mut self, id: ExprId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let is_simple = matches!(demand.sink, Sink::Discard | Sink::Slots(_))
            && demand.has_known_signature()
            && demand.fields.is_empty();
        let is_wanted = self.optimise && !self.frame.explains && self.frame.branch != Some(id) && is_simple;
        let calls_typed =
            matches!(self.expr(id).kind, Kind::Call(rule) if self.checked.grammar[rule].declared.ty.is_some());
        match self.checked.recursion.branches.get(&id) {
            Some(&rule) if is_wanted && (!calls_typed || self.checked.recursion.turns.contains(&id)) => {
                self.out_of_line(id, rule, id, demand, out)
            }
            _ => self.pattern(id, demand, out),
        }
    }

    /// A pattern after whose failure something else is tried, so that the accumulator must survive it.
    fn attempt(&mut self, id: ExprId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let mut nodes = Vec::new();
        let found = self.alternative(id, demand, &mut nodes)?;
        let direct = Node::sequence(nodes);
        if demand.accumulator.is_some_and(|accumulator| direct.effects.dirty.contains(&Undo::Moved(accumulator.value)))
        {
            return self.held(demand, out, |this, demand, out| this.pattern(id, demand, out));
        }
        out.push(direct);
        Ok(found)
    }

    /// Runs `lower` with the accumulator's operands waiting in a log, and applies them once it has matched.
    pub(super) fn held(
        &mut self,
        demand: &Demand,
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &Demand, &mut Vec<Node>) -> Result<Yield>,
    ) -> Result<Yield> {
        let Some(Accumulator { value, .. }) = demand.accumulator else { return lower(self, demand, out) };
        let log = self.open_log(demand.is_ghost, out);
        let found =
            lower(self, &Demand { accumulator: Some(Accumulator { value, log: Some(log) }), ..demand.clone() }, out)?;
        out.push(Statement::Replay { log, accumulator: value }.into());
        Ok(found)
    }

    pub(super) fn open_log(&mut self, is_ghost: bool, out: &mut Vec<Node>) -> Var {
        let log = self.var(is_ghost);
        out.push(Statement::Open(log, Collector::Log).into());
        self.logs.push(Log { table: log, kinds: Vec::new() });
        log
    }

    pub(super) fn accumulate(
        &mut self,
        accumulator: Accumulator,
        function: &Function,
        operands: Vec<Value>,
        out: &mut Vec<Node>,
    ) {
        let (var, span) = (accumulator.value, function.span);
        out.push(Node::from(match self.logs.iter_mut().find(|log| Some(log.table) == accumulator.log) {
            Some(Log { table: log, kinds }) => {
                kinds.push((function.clone(), operands.len()));
                Statement::Push {
                    table: *log,
                    value: Value::Held { log: *log, kind: kinds.len() - 1, operands },
                    layers: 0,
                    span,
                }
            }
            None => {
                let arguments = [vec![Value::Var(var)], operands].concat();
                Statement::Accumulate {
                    var,
                    value: Value::Apply { function: function.clone(), arguments, result: Ty::Action },
                    span,
                }
            }
        }));
    }

    pub(super) fn no_first_value<T>(&self, fold: ExprId) -> Result<T> {
        self.expr(fold).place.error("`~>` folds into the first value of its pattern, which may be missing here; begin with a capture that is always there, as in `(number (',' number)*) ~> f`")
    }

    pub(super) fn times(&mut self, id: ExprId, count: u32, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let body = self.expr(id).children[0];
        let width = match &demand.sink {
            Sink::Rows(_, row) => row.len(),
            Sink::Columns(columns) => columns.len(),
            _ => 1,
        };
        let facts = self.facts(body);
        let is_unaligned = width > 1 && self.shapes.count(body)?.least % width != 0;
        if !(is_unaligned || matches!(demand.sink, Sink::Slots(_)) || (facts.yields && facts.accumulates)) {
            self.repeat(id, count, Some(count), demand, out)
        } else if count as usize > MOST_VALUES {
            self.expr(id).place.error(format!(
                "this yields over {MOST_VALUES} values one by one; repeat a whole item of the table instead"
            ))
        } else {
            self.sequence(&vec![body; count as usize], demand, out)
        }
    }

    /// The parts of `item`, if `body` is a choice whose alternatives can each add theirs to a table or add nothing.
    /// Those that add nothing then stay plain, and the optimiser can scan over them.
    fn row_of_turn(&mut self, body: ExprId, item: &Ty) -> Result<Option<Vec<Ty>>> {
        let mut choice = body;
        while let Kind::Call(rule) = self.expr(choice).kind
            && self.checked.grammar[rule].declared.ty.is_none()
        {
            choice = self.checked.grammar[rule].body;
        }
        if !matches!(self.expr(choice).kind, Kind::Choice) || !self.shapes.is_optional(choice) {
            return Ok(None);
        }
        for &alternative in &self.expr(choice).children {
            let is_optional = matches!(self.shapes.slots(alternative)?[..], [Ty::Maybe(_)]);
            if is_optional || self.shapes.count(alternative)?.step != 0 {
                return Ok(None);
            }
        }
        let row = spread(&self.shapes.common_slots(choice)?, item);
        Ok((Ty::pack(row.clone()) == *item).then_some(row))
    }

    pub(super) fn repeat(
        &mut self,
        id: ExprId,
        min: u32,
        max: Option<u32>,
        demand: &Demand,
        out: &mut Vec<Node>,
    ) -> Result<Yield> {
        let (body, span) = (self.expr(id).children[0], self.span(id));
        if max == Some(0) {
            return Ok(Yield::default());
        } else if self.facts(body).yields && self.facts(body).accumulates && *demand != Demand::default() {
            return self.expr(id).place.error(
                "a `>>` in this loop would update a different value on each turn, since the loop also yields values; take them out of the loop",
            );
        } else if let Sink::FoldStart(fold, want) = &demand.sink {
            if min == 0 {
                return self.no_first_value(*fold);
            }
            let first = self.pattern(body, demand, out)?.values.remove(0);
            let value = self.bind(first, want, demand.is_ghost, span, out);
            let rest = Demand { accumulator: Some(Accumulator { value, log: None }), ..demand.with(Sink::Fold(*fold)) };
            self.repeat(id, min - 1, max.map(|max| max - 1), &rest, out)?;
            return Ok(Yield::of(vec![Value::Var(value)]));
        }
        // Outside a table a loop has one of its own, with an item for each turn that yields something.
        let mut own = None;
        let mut inner = demand.clone();
        if let Sink::Slots(wants) = &demand.sink {
            let (natural, layers) = self.shapes.turn(body)?;
            let item = if let Ty::Vec(item) = &wants[0] { (**item).clone() } else { natural.clone() };
            // An item declared as an `Option` of the value asks for a `None` where a turn has none.
            let keeps_none = layers > 0
                && matches!(item, Ty::Option(_))
                && !matches!(natural, Ty::Option(_) | Ty::Action | Ty::Inferred);
            let layers = layers - usize::from(keeps_none);
            let turn = (0..layers).fold(item.clone(), |ty, _| Ty::Maybe(Box::new(ty)));
            let table = self.open_table(&item, demand.is_ghost, out);
            inner.sink = match self.row_of_turn(body, &item)?.filter(|_| !keeps_none) {
                Some(row) => Sink::Rows(table, row),
                None => Sink::Slots(spread(&self.shapes.slots(body)?, &turn)),
            };
            own = Some((table, item, turn, layers));
        }
        let mut latest = Vec::new();
        for (name, want) in &demand.fields {
            latest
                .push((name, self.bind(Value::None, &Ty::Option(Box::new(want.clone())), demand.is_ghost, span, out)));
        }
        let mut turn = Vec::new();
        let mut found = self.attempt(body, &inner, &mut turn)?;
        if let (Some((table, _, ty, layers)), Sink::Slots(_)) = (&own, &inner.sink) {
            let value = pack(std::mem::take(&mut found.values), inner.slots().to_vec(), ty, span);
            turn.push(Statement::Push { table: *table, value, layers: *layers, span }.into());
        }
        for &(name, var) in &latest {
            let value = Value::Or(Box::new([found.take_field(name, true), Value::Var(var)]));
            turn.push(Statement::Assign { var, value, span }.into());
        }
        out.push(Op::Repeat { body: Box::new(Node::sequence(turn)), min, max, skip: None }.into());
        let mut found = Yield::default();
        if let Some((table, item, ..)) = own {
            found.values.push(self.close_table(table, item, &demand.slots()[0], span, out));
        }
        for (name, _, is_optional) in self.wanted_fields(id, demand)? {
            let value =
                latest.iter().find(|(known, _)| **known == name).map_or(Value::None, |&(_, var)| Value::Var(var));
            found.fields.push(FieldValue {
                name,
                value: if is_optional { value } else { Value::Certain(Box::new(value)) },
                is_optional,
            });
        }
        Ok(found)
    }
}
