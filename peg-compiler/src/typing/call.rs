//! Plans calls of rules: which variant each call needs, and when that variant is planned.

use super::demand::{AccumulatorHome, Demand, Sink, spread};
use super::plan::{Call, Given, Packed, Packing, Plan, RuleBody, Variant, VariantBody, VariantId};
use super::{Typer, recursion};
use crate::analyse::GroupSet;
use crate::core::{Grammar, Pattern, RuleId};
use crate::diagnostic::Result;
use crate::settle::TypeSharing;
use crate::ty::Ty;

/// The key of a variant: calls with equal tasks share one.
#[derive(Clone, PartialEq)]
pub struct Task {
    pub job: Job,
    /// `Typer::is_quiet`, but false if the body has no `->?`, as it then makes no difference.
    is_quiet: bool,
    is_interpreted: bool,
}

/// What a variant is for.
#[derive(Clone, PartialEq)]
pub enum Job {
    /// The value of a typed rule.
    Build(RuleId),
    /// A typed rule without its value.
    Check(RuleId),
    /// A leading alternative of the operator table `rule`, with its value if `is_wanted`.
    Leading { rule: RuleId, body: Pattern, is_wanted: bool },
    /// The body of an untyped `rule`, a branch of `rule`, or a single call of it.
    Part { rule: RuleId, body: Pattern, demand: Demand, host: Option<RuleId> },
    /// A cycle of rules that jump to each other, of which `rule` is the first.
    Loop { rule: RuleId, demand: Demand, host: Option<RuleId> },
}

impl Job {
    /// Matches `body`, a part of `rule`, for no value.
    pub fn only_matching(rule: RuleId, body: Pattern) -> Job {
        Job::Part { rule, body, demand: Demand::default(), host: None }
    }

    fn rule(&self) -> RuleId {
        let (Job::Build(rule)
        | Job::Check(rule)
        | Job::Leading { rule, .. }
        | Job::Part { rule, .. }
        | Job::Loop { rule, .. }) = self;
        *rule
    }

    pub fn body<'a>(&'a self, grammar: &'a Grammar) -> &'a Pattern {
        if let Job::Leading { body, .. } | Job::Part { body, .. } = self { body } else { &grammar[self.rule()].body }
    }
}

/// How far the planning of a variant has come.
pub enum Slot {
    Waiting,
    /// The variant has a mistake, which is reported only once.
    Refused,
    Planned {
        variant: Variant,
        size: usize,
    },
}

impl Slot {
    pub fn into_variant(self) -> Option<Variant> {
        if let Slot::Planned { variant, .. } = self { Some(variant) } else { None }
    }
}

impl Typer<'_> {
    fn task(&self, job: Job) -> Task {
        // The twins of an interpreted variant depend on it in any case.
        let is_quiet = self.is_quiet && (self.is_interpreted || self.facts(job.body(self.grammar)).tries);
        Task { is_quiet, is_interpreted: self.is_interpreted, job }
    }

    fn known_variant(&self, task: &Task) -> Option<VariantId> {
        let known = self.known.get(&task.job.body(self.grammar).id)?;
        known.iter().find(|(known, _)| known == task).map(|&(_, id)| id)
    }

    fn new_variant(&mut self, task: &Task) -> VariantId {
        let id = VariantId(self.variants.len());
        self.variants.push(Slot::Waiting);
        self.known.entry(task.job.body(self.grammar).id).or_default().push((task.clone(), id));
        id
    }

    /// The variant for a `job` with a known signature. It is queued, so that a long chain of rules needs no deep
    /// recursion.
    pub(super) fn later(&mut self, job: Job) -> VariantId {
        let task = self.task(job);
        self.known_variant(&task).unwrap_or_else(|| {
            let id = self.new_variant(&task);
            self.pending.push((id, task));
            id
        })
    }

    /// The variant for a `job` whose signature Rust has to infer. It becomes a closure, so it is planned at once and
    /// cannot call itself.
    fn at_once(&mut self, job: Job, demand: &Demand) -> Result<VariantId> {
        let task = self.task(job);
        let Some(id) = self.known_variant(&task) else {
            let id = self.new_variant(&task);
            return self.fill(id, &task).map(|()| id);
        };
        let rule = &self.grammar[task.job.rule()];
        match self.variants[id.0] {
            Slot::Waiting if demand.accumulator.is_some() && !self.facts(&rule.body).yields => rule.place.error(
                format!("`>>` does not reach across the recursive call of `{}`; write the rule as a loop", rule.name),
            ),
            Slot::Waiting => Err(recursion::needs_type(rule, self.shapes.recurs(task.job.rule()))),
            // The closure is emitted again for each accumulator, so its size counts again.
            Slot::Planned { size, .. } if demand.accumulator == Some(AccumulatorHome::Here) => {
                self.spend(size, &rule.body).map(|()| id)
            }
            Slot::Planned { .. } | Slot::Refused => Ok(id),
        }
    }

    pub(super) fn fill(&mut self, id: VariantId, task: &Task) -> Result<()> {
        let (outer, uses_left, job) =
            ((self.rule, self.host, self.is_quiet, self.is_interpreted), self.uses_left, &task.job);
        (self.rule, self.is_quiet, self.is_interpreted) = (job.rule(), task.is_quiet, task.is_interpreted);
        let body = self.variant_body(job);
        (self.rule, self.host, self.is_quiet, self.is_interpreted) = outer;
        self.variants[id.0] = Slot::Refused;
        let is_whole = job.body(self.grammar).id == self.grammar[job.rule()].body.id;
        self.variants[id.0] = Slot::Planned {
            variant: Variant { rule: job.rule(), is_whole, is_interpreted: task.is_interpreted, body: body? },
            size: uses_left - self.uses_left,
        };
        Ok(())
    }

    fn variant_body(&mut self, job: &Job) -> Result<VariantBody> {
        Ok(match job {
            &Job::Build(rule) => VariantBody::Rule(self.rule_body(rule, &self.grammar[rule].body, true)?),
            &Job::Check(rule) => VariantBody::Rule(self.rule_body(rule, &self.grammar[rule].body, false)?),
            Job::Leading { rule, body, is_wanted } => VariantBody::Rule(self.rule_body(*rule, body, *is_wanted)?),
            Job::Part { body, demand, host, .. } => {
                self.host = *host;
                VariantBody::Part {
                    body: self.ask(body, demand)?,
                    fields: self.wanted_fields(body, demand)?,
                    demand: demand.clone(),
                }
            }
            Job::Loop { rule, demand, host } => {
                self.host = *host;
                let states = self
                    .settled
                    .calls
                    .tail_loop(*rule)
                    .iter()
                    .map(|&state| self.ask(&self.grammar[state].body, demand));
                VariantBody::Loop { states: states.collect::<Result<_>>()?, demand: demand.clone() }
            }
        })
    }

    /// Plans `body` as the body of the rule `id`, with the rule's value if `is_wanted`.
    pub(super) fn rule_body(&mut self, id: RuleId, body: &Pattern, is_wanted: bool) -> Result<RuleBody> {
        let (rule, facts) = (&self.grammar[id], self.facts(body));
        let Some(ty) = &rule.ty else {
            if is_wanted {
                return Err(rule.needs_type("it is recursive"));
            }
            let packed = Packed { hides: GroupSet::NONE, ..self.packed(body, None, false)? };
            return Ok(RuleBody { packed, is_ghost: false, is_capture: false });
        };
        let is_ghost = !is_wanted && facts.decides && !rule.is_unit() && self.builds_values();
        if is_wanted && self.is_compiled {
            self.check_rule_value(id, body, ty)?;
        }
        let outer = self.host.replace(id);
        let packed = self.packed(body, (is_wanted || is_ghost).then_some(ty), is_ghost);
        self.host = outer;
        Ok(RuleBody { packed: packed?, is_ghost, is_capture: !rule.is_unit() })
    }

    /// Plans the given values of `body` as one value of the type `want`, or discards them if there is no `want`.
    pub(super) fn packed(&mut self, body: &Pattern, want: Option<&Ty>, is_ghost: bool) -> Result<Packed> {
        let hides = self.facts(body).sets;
        let Some(want) = want else {
            return Ok(Packed { given: Given::Values(self.discard(body)?), packing: None, hides });
        };
        let parts = spread(&self.shapes.given(body)?, want);
        Ok(Packed {
            given: self.given(body, &parts, is_ghost)?,
            packing: Some(Packing { parts, whole: want.clone() }),
            hides,
        })
    }

    pub(super) fn call(&mut self, call: &Pattern, rule: RuleId, demand: &Demand) -> Result<Plan> {
        if self.grammar[rule].ty.is_none() {
            return Ok(Plan::Call(rule, self.untyped_call(call, rule, demand)?));
        } else if demand.sink.is_streamed() {
            return self.gather(std::slice::from_ref(call), demand);
        }
        let has_result = !demand.is_ghost && demand.sink != Sink::Discard;
        let variant = self.later(if has_result { Job::Build(rule) } else { Job::Check(rule) });
        Ok(Plan::Call(rule, Call::Typed { variant, has_result }))
    }

    fn untyped_call(&mut self, call: &Pattern, rule: RuleId, demand: &Demand) -> Result<Call> {
        let (calls, body) = (&self.settled.calls, &self.grammar[rule].body);
        if *demand == Demand::default() && !self.is_quiet && !self.is_interpreted {
            self.twins.discarded.insert(rule);
        }
        if !demand.has_known_signature() && calls.may_inline(call, rule) && calls.sharing(rule) == TypeSharing::OwnTypes
        {
            return self.ask(body, demand).map(Call::Inlined);
        }
        let tail_loop = calls.tail_loop(rule);
        if matches!(demand.sink, Sink::Columns(_)) && self.shapes.recurs(rule) {
            return call.place.error(format!(
                "the items of the table are tuples, and this call of the recursive rule `{}` stands in the middle of one; call it between whole items, or write a loop",
                self.grammar[rule].name
            ));
        }
        let returns_nothing = matches!(demand.sink, Sink::Discard | Sink::Replace | Sink::Rows(_))
            && demand.fields.is_empty()
            && demand.accumulator.is_none()
            && (demand.sink.tables().is_empty() || demand.has_known_signature());
        if returns_nothing && let Ok(state) = tail_loop.binary_search(&rule) {
            let job = Job::Loop { rule: tail_loop[0], demand: demand.clone(), host: self.host_for(body) };
            return Ok(Call::Loop { variant: self.later(job), state });
        }
        self.part(rule, body, demand).map(Call::Untyped)
    }

    /// The variant in which `body`, a part of `rule`, meets `demand`.
    pub(super) fn part(&mut self, rule: RuleId, body: &Pattern, demand: &Demand) -> Result<VariantId> {
        let own = Demand { accumulator: demand.accumulator.map(|_| AccumulatorHome::Outside), ..demand.clone() };
        let job = Job::Part { rule, body: body.clone(), demand: own, host: self.host_for(body) };
        if demand.has_known_signature() { Ok(self.later(job)) } else { self.at_once(job, demand) }
    }

    /// `Typer::host`, if `body` has a table that builds the host's struct. Otherwise all hosts can share one variant.
    fn host_for(&self, body: &Pattern) -> Option<RuleId> {
        self.host.filter(|_| self.facts(body).fills_struct)
    }
}
