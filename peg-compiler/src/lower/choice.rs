//! Choices, options, labels and recoveries: the patterns with several ways to go.

use super::Lowerer;
use super::call::ProcedureKey;
use super::values::{FieldValue, Targets, Yield, convert, pack};
use crate::core::Pattern;
use crate::ir::{Node, Op, RecoverySite, RunKind, Statement, Value, Var};
use crate::notation::Message;
use crate::ty::Ty;
use crate::typing::plan::{Choice, RecoveryProbes, Use, Way};

impl<'a> Lowerer<'a> {
    pub(super) fn choice(&mut self, choice: &'a Choice, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let (demand, span) = (&used.demand, used.pattern.start().span);
        let mut types = match &choice.option {
            Some(option) => vec![Ty::Maybe(Box::new(option.whole.clone()))],
            None => demand.slots().to_vec(),
        };
        types.extend(choice.fields.iter().map(|field| field.ty.clone()));
        let mut values = if let [only] = &choice.ways[..] {
            let values = self.way(only, true, choice, used, targets, out);
            // A `None` has no other alternative to take its type from.
            values
                .into_iter()
                .zip(&types)
                .map(|(value, ty)| self.evaluate(value, ty, demand.is_ghost, span, out))
                .collect()
        } else {
            self.ways(choice, &types, used, targets, out)
        };
        let fields = choice.fields.iter().zip(values.split_off(types.len() - choice.fields.len()));
        let fields =
            fields.map(|(field, value)| FieldValue { name: field.name.clone(), value, is_optional: field.is_optional });
        if choice.option.is_some() {
            values = vec![convert(values.remove(0), &types[0], &demand.slots()[0], span)];
        }
        Yield { values, fields: fields.collect() }
    }

    /// Each way assigns its results, of these `types`, to the same variables.
    fn ways(
        &mut self,
        choice: &'a Choice,
        types: &[Ty],
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Vec<Value> {
        let span = used.pattern.start().span;
        let vars: Vec<Var> = types.iter().map(|_| self.var(used.demand.is_ghost)).collect();
        let mut ways = Vec::new();
        for (index, way) in choice.ways.iter().enumerate() {
            let mut nodes = Vec::new();
            let values = self.way(way, index + 1 == choice.ways.len(), choice, used, targets, &mut nodes);
            ways.push((nodes, values));
        }
        // A seed that every way hands on as it is need not be moved yet.
        let result = |(index, &var): (usize, &Var)| {
            let mut given = ways.iter().filter_map(|(_, values)| values.get(index));
            match given.next() {
                Some(&Value::Seed(seed)) if given.all(|other| other.is_seed(seed)) => Value::Seed(seed),
                _ => Value::Var(var),
            }
        };
        let results: Vec<Value> = vars.iter().enumerate().map(result).collect();
        let assigned = || vars.iter().zip(&results).map(|(&var, result)| result.seeds().is_empty().then_some(var));
        out.extend(
            assigned()
                .zip(types)
                .filter_map(|(var, ty)| Some(Statement::Let { var: var?, ty: ty.clone(), value: None, span }.into())),
        );
        let alternatives = ways.into_iter().zip(&choice.ways).map(|((mut nodes, mut values), way)| {
            if let Way::Failing(_) = way {
                // Rust cannot tell that these assignments never run.
                values = vec![Value::Certain(Box::new(Value::None)); vars.len()];
            }
            let span = match way {
                Way::Pattern(body) | Way::Failing(body) | Way::Recover { recovery: body, .. } => {
                    body.pattern.place.span
                }
                Way::Empty | Way::Throw { .. } => span,
            };
            nodes.extend(
                assigned()
                    .zip(values)
                    .filter_map(|(var, value)| Some(Statement::Assign { var: var?, value, span }.into())),
            );
            match way {
                Way::Pattern(body) | Way::Failing(body) if choice.probes.is_none() => {
                    self.memoised(body, Node::sequence(nodes))
                }
                Way::Pattern(_) | Way::Failing(_) | Way::Empty | Way::Recover { .. } | Way::Throw { .. } => {
                    Node::sequence(nodes)
                }
            }
        });
        let alternatives = alternatives.collect();
        out.push(match choice.probes {
            Some(probes) => self.recover_call(alternatives, probes, &used.pattern),
            None => Op::Choice(alternatives).into(),
        });
        results
    }

    fn recover_call(
        &mut self,
        ways: Vec<Node>,
        RecoveryProbes { followers, explain }: RecoveryProbes,
        pattern: &Pattern,
    ) -> Node {
        let Ok(ways) = ways.try_into() else { unreachable!("they are the call and its recovery") };
        let probes = (self.frame.run == RunKind::Match || self.frame.is_interpreted).then(|| {
            [ProcedureKey::new(followers, self.frame.run), ProcedureKey::new(explain, RunKind::Explain)]
                .map(|key| self.procedure_id(key))
        });
        Op::RecoverCall {
            ways,
            site: RecoverySite {
                pattern: pattern.id,
                reads: self.facts(pattern).reads,
                arguments: self.arguments_of(pattern),
                probes,
            },
        }
        .into()
    }

    /// The `message` of `label`, with what is expected there.
    fn message(&self, message: &Message, label: &Use) -> Message {
        Message { expected: self.analysed.expected(&label.pattern), ..message.clone() }
    }

    /// Matches one way, and returns the values and then the fields of the choice; or nothing if it cannot match.
    fn way(
        &mut self,
        way: &'a Way,
        is_last: bool,
        choice: &Choice,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Vec<Value> {
        let mut found = match way {
            Way::Pattern(body) if is_last && choice.probes.is_some() => {
                self.in_error(out, |this, out| this.pattern(body, targets, out))
            }
            Way::Pattern(body) if is_last => self.pattern(body, targets, out),
            Way::Pattern(body) => self.attempt(body, targets, out),
            Way::Failing(body) => {
                self.enclosed(body, out);
                return Vec::new();
            }
            Way::Empty => Yield::default(),
            Way::Recover { message, recovery } => {
                out.push(Op::RecoverLabel(self.message(message, used)).into());
                self.in_error(out, |this, out| this.attempt(recovery, targets, out))
            }
            Way::Throw { message } => {
                out.push(Op::Throw(self.message(message, used)).into());
                return Vec::new();
            }
        };
        let mut values = std::mem::take(&mut found.values);
        if let Some(option) = &choice.option {
            let is_none = values.is_empty();
            values = vec![if is_none {
                Value::None
            } else {
                Value::Some(Box::new(pack(values, option, used.pattern.start().span)))
            }];
        }
        values.extend(choice.fields.iter().map(|field| found.take_field(&field.name, field.is_optional)));
        values
    }
}
