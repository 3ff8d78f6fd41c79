//! Gives every value its type and its destination, and finds the mistakes in the use of values. No later stage can
//! fail.
//!
//! From the leaves up, [`shape`] says what each pattern yields. From the entries down, each pattern is then asked for
//! the values that are needed, in a [`Demand`], and answers with a [`plan::Plan`]. So a value is built only where it is
//! needed and converted where it is made, and a rule becomes one [`Variant`] for each kind of use.

mod arrows;
mod call;
mod capture;
mod causes;
mod choice;
#[cfg(any(test, feature = "standalone"))]
mod counts;
mod demand;
mod growth;
mod numbers;
mod operators;
pub mod plan;
mod recursion;
mod repeat;
mod sequence;
mod shape;
mod stream;
mod table;
mod twins;

pub use arrows::last_arrow;
#[cfg(any(test, feature = "standalone"))]
pub use counts::check as check_counts;
pub use demand::{Demand, Sink, WantedField};
pub use shape::MOST_VALUES;

use crate::analyse::Facts;
use crate::core::{Grammar, Kind, Pattern, PatternId, Role, RuleId};
use crate::diagnostic::{Diagnostics, Result};
use crate::notation::Terminal;
use crate::options::Options;
use crate::settle::Settled;
use crate::ty::Ty;
use call::{Job, Task};
use plan::{Plan, Use, Variant, VariantId};
use shape::Shapes;
use std::collections::{BTreeMap, BTreeSet};
use twins::{TwinPlanner, Twins};

/// How deep plans may nest, through patterns and the untyped rules inlined into them.
const DEEPEST: usize = 500;
/// How many `Use`s a variant may have beyond ten times the grammar's patterns. Some captures plan their pattern twice.
const MOST_EXTRA_USES: usize = 10_000;

pub struct Typed {
    pub variants: Vec<Variant>,
    pub entries: Vec<EntryVariants>,
    /// The variants that skip blanks, by the rule of the blanks.
    pub blanks: BTreeMap<RuleId, Recognisers>,
    /// The same for the repair machine.
    pub interpreted_blanks: BTreeMap<RuleId, VariantId>,
    pub twins: Twins,
}

/// The two variants that match a rule without building its value.
#[derive(Clone, Copy)]
pub struct Recognisers {
    pub plain: VariantId,
    /// For predicates and for wording errors: it runs a `->?` only if a `=>` or a count needs the value.
    pub quiet: VariantId,
}

pub struct EntryVariants {
    pub rule: RuleId,
    pub with_value: VariantId,
    pub without_value: Recognisers,
    /// For the repair machine, if the grammar has `#[tree]`.
    pub interpreted: Option<VariantId>,
}

/// `None` if this stage or an earlier one has reported a mistake.
pub fn assign_types(settled: &Settled, options: Options, diagnostics: &mut Diagnostics) -> Option<Typed> {
    let mut typer = Typer {
        settled,
        grammar: &settled.analysed.grammar,
        shapes: if options.marks_captures { Shapes::none(&settled.analysed) } else { Shapes::new(&settled.analysed) },
        variants: Vec::new(),
        known: BTreeMap::new(),
        pending: Vec::new(),
        rule: RuleId(0),
        host: None,
        is_quiet: false,
        is_interpreted: false,
        marks_captures: options.marks_captures,
        twins: TwinPlanner::new(options.limits),
        is_compiled: true,
        open_structs: Vec::new(),
        depth: 0,
        uses_left: 0,
        use_count: 0,
    };
    let mut entries: Vec<_> = typer.grammar.entries.iter().map(|entry| typer.entry(entry.rule, &entry.call)).collect();
    let blanks = typer.grammar.rule_ids().filter(|&rule| settled.analysed.grammar[rule].role == Role::Blanks);
    let blanks: BTreeMap<_, _> = blanks.map(|rule| (rule, typer.recognisers(Job::Check(rule)))).collect();
    typer.fill_pending(diagnostics);
    let mut interpreted_blanks = BTreeMap::new();
    if options.tree && diagnostics.errors.is_empty() {
        for (variants, entry) in entries.iter_mut().zip(&settled.analysed.grammar.entries) {
            variants.interpreted = Some(typer.interpreted(Job::only_matching(entry.rule, entry.call.clone())));
        }
        interpreted_blanks.extend(blanks.keys().map(|&rule| (rule, typer.interpreted(Job::Check(rule)))));
        typer.fill_pending(diagnostics);
    }
    typer.is_compiled = false;
    if !options.marks_captures {
        typer.check_unused_values(diagnostics);
    }
    let variants = typer.variants.into_iter().map(call::Slot::into_variant).collect::<Option<_>>()?;
    diagnostics.errors.is_empty().then_some(Typed {
        variants,
        entries,
        blanks,
        interpreted_blanks,
        twins: typer.twins.planned,
    })
}

struct Typer<'a> {
    settled: &'a Settled,
    grammar: &'a Grammar,
    shapes: Shapes<'a>,
    variants: Vec<call::Slot>,
    /// The variants made so far, by the id of their body.
    known: BTreeMap<PatternId, Vec<(Task, VariantId)>>,
    pending: Vec<(VariantId, Task)>,
    /// The rule of the variant being planned.
    rule: RuleId,
    /// The innermost typed rule, whose type a table with named groups builds.
    host: Option<RuleId>,
    /// Whether the plan is for a predicate or for wording an error, where a `->?` runs only if its value is needed.
    is_quiet: bool,
    /// Whether the plan is for the repair machine, in which no function runs.
    is_interpreted: bool,
    /// As in [`Options`]. Nothing is then demanded of any pattern.
    marks_captures: bool,
    twins: TwinPlanner,
    /// Whether an entry needs the variant being planned, so that Rust will see it. Others are planned only for their
    /// errors.
    is_compiled: bool,
    /// The structs that the tables around the pattern at hand build, each with the names of its fields.
    open_structs: Vec<(Ty, BTreeSet<String>)>,
    depth: usize,
    /// How many more `Use`s the variant being planned may have.
    uses_left: usize,
    use_count: usize,
}

impl Typer<'_> {
    fn facts(&self, pattern: &Pattern) -> Facts {
        self.settled.analysed.facts(pattern)
    }

    fn builds_values(&self) -> bool {
        !self.is_interpreted && !self.marks_captures
    }

    fn entry(&mut self, rule: RuleId, call: &Pattern) -> EntryVariants {
        let value = self.grammar[rule].ty.clone().filter(|_| self.facts(call).yields && self.builds_values());
        let job = |sink| Job::Part { rule, body: call.clone(), demand: Demand::new(sink, false), host: None };
        EntryVariants {
            rule,
            with_value: self.later(job(value.map_or(Sink::Discard, |ty| Sink::Slots(vec![ty])))),
            without_value: self.recognisers(job(Sink::Discard)),
            interpreted: None,
        }
    }

    fn recognisers(&mut self, job: Job) -> Recognisers {
        Recognisers { plain: self.later(job.clone()), quiet: self.quietly(|this| this.later(job)) }
    }

    fn quietly<T>(&mut self, plan: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_quiet, true);
        let outcome = plan(self);
        self.is_quiet = outer;
        outcome
    }

    fn fill_pending(&mut self, diagnostics: &mut Diagnostics) {
        while let Some((id, task)) = self.pending.pop() {
            // Marked captures plan no pattern twice, and inline no rule.
            self.uses_left =
                if self.marks_captures { usize::MAX } else { MOST_EXTRA_USES + 10 * self.grammar.builder.count() };
            let body = task.job.body(self.grammar);
            if let Err(error) = self.fill(id, &task)
                && !self.facts(body).is_invalid
            {
                diagnostics.report_at_use(self.unfit_action(body).unwrap_or(error));
            }
        }
    }

    /// Plans the value of every typed rule, so that its mistakes are reported even if nothing uses it.
    fn check_unused_values(&mut self, diagnostics: &mut Diagnostics) {
        for rule in self.grammar.rule_ids() {
            if self.grammar[rule].ty.is_some() && !self.grammar[rule].is_unit() {
                self.later(Job::Build(rule));
            }
        }
        self.fill_pending(diagnostics);
        numbers::check(&self.shapes, &self.settled.analysed, diagnostics);
    }

    /// Takes `count` from `uses_left`, and blames `pattern` if too few are left.
    fn spend(&mut self, count: usize, pattern: &Pattern) -> Result<()> {
        let too_large =
            "the captures nested here multiply the generated code; move the inner ones into a rule with a type";
        self.uses_left = self.uses_left.checked_sub(count).ok_or_else(|| pattern.place.says(too_large))?;
        Ok(())
    }

    fn add_use(&mut self, pattern: &Pattern, demand: Demand, plan: Plan) -> Use {
        self.use_count += 1;
        Use { id: self.use_count, pattern: pattern.clone(), demand: Box::new(demand), plan: Box::new(plan) }
    }

    fn discard(&mut self, pattern: &Pattern) -> Result<Use> {
        self.ask(pattern, &Demand::default())
    }

    /// Plans how `pattern` meets `demand`.
    fn ask(&mut self, pattern: &Pattern, demand: &Demand) -> Result<Use> {
        if self.depth > DEEPEST && !self.marks_captures {
            return pattern.place.error("values are handed on through too many rules here; give one of them a type");
        }
        self.spend(1, pattern)?;
        let narrowed = self.narrow(pattern, demand)?;
        self.depth += 1;
        let plan = self.plan(pattern, &narrowed);
        self.depth -= 1;
        let is_short = narrowed.slots().len() < demand.slots().len();
        let answer = self.add_use(pattern, narrowed, plan?);
        let grows = matches!(pattern.kind, Kind::Operators(_) | Kind::Grow { .. });
        if grows && self.marks_captures && !self.is_interpreted && self.needs_seed(pattern) {
            return Ok(self.add_use(pattern, demand.clone(), Plan::MarkedSeed(answer)));
        }
        Ok(if is_short { self.add_use(pattern, demand.clone(), Plan::Unwanted(answer)) } else { answer })
    }

    /// The part of `demand` that concerns `pattern`, so that different uses of a rule share a variant where they can.
    fn narrow(&self, pattern: &Pattern, demand: &Demand) -> Result<Demand> {
        let facts = self.facts(pattern);
        let sink = if facts.yields && !demand.sink.is_unwanted() { demand.sink.clone() } else { Sink::Discard };
        let offered = self.wanted_fields(pattern, demand)?;
        let mut fields = demand.fields.clone();
        fields.retain(|(name, _)| offered.iter().any(|field| field.name == *name));
        let accumulator = demand.accumulator.filter(|_| facts.accumulates || matches!(sink, Sink::Fold(_)));
        let is_ghost = demand.is_ghost && (sink != Sink::Discard || !fields.is_empty() || accumulator.is_some());
        Ok(Demand { sink, fields, accumulator, is_ghost })
    }

    /// The groups that `pattern` hands on and `demand` wants.
    fn wanted_fields(&self, pattern: &Pattern, demand: &Demand) -> Result<Vec<WantedField>> {
        if demand.fields.is_empty() {
            return Ok(Vec::new());
        }
        Ok(self.shapes.fields(pattern)?.iter().filter_map(|field| demand.wanted(field)).collect())
    }

    fn within(&mut self, whole: &Pattern, [text, body]: [&Pattern; 2], demand: &Demand) -> Result<Plan> {
        let text = if self.is_interpreted { self.opaque_text(whole, text) } else { self.discard(text)? };
        Ok(Plan::Within { text, body: self.ask(body, demand)? })
    }

    fn plan(&mut self, pattern: &Pattern, demand: &Demand) -> Result<Plan> {
        self.plan_twin(pattern);
        match &pattern.kind {
            Kind::Invalid => Ok(Plan::Nothing),
            _ if self.is_interpreted && twins::is_opaque(pattern) => Ok(Plan::Opaque(pattern.clone())),
            Kind::Terminal(Terminal::Number(_)) if demand.sink.is_streamed() => {
                self.gather(std::slice::from_ref(pattern), demand)
            }
            &Kind::Terminal(Terminal::Number(format)) => Ok(Plan::Number(format)),
            Kind::Assertion(assertion) => Ok(Plan::Assertion(assertion.clone())),
            Kind::Within { text, body } => self.within(pattern, [text, body], demand),
            Kind::With { call, .. } => self.ask(call, demand).map(Plan::With),
            Kind::Terminal(terminal) => Ok(Plan::Terminal(terminal.clone())),
            Kind::Predicate { body, negated } => {
                self.quietly(|this| this.discard(body)).map(|body| Plan::Predicate { body, negated: *negated })
            }
            Kind::Sequence(parts) => self.sequence(parts, demand),
            Kind::Choice(alternatives) => self.choice(pattern, choice::Ways::Choice(alternatives), demand),
            Kind::Optional(body) => self.choice(pattern, choice::Ways::Optional(body), demand),
            Kind::Label { body, message, recovery } => {
                self.choice(pattern, choice::Ways::Label { body, message, recovery: recovery.as_ref() }, demand)
            }
            &Kind::Recover { ref call, ref recovery, followers } => {
                self.choice(pattern, choice::Ways::Recover { call, recovery, followers }, demand)
            }
            Kind::Repeat { body, min, max } => {
                if *min <= 1 && max.is_none() {
                    self.plan_twin_of_turn(body);
                }
                self.repeat(pattern, body, *min, *max, demand)
            }
            Kind::Counted { body, .. } => self.repeat(pattern, body, 0, None, demand),
            Kind::Times { body, count } => self.times(pattern, body, *count, demand),
            Kind::Call(rule) => self.call(pattern, rule.id, demand),
            Kind::Capture { body, capture } => self.capture(pattern, body, capture, demand),
            Kind::Inline { rule, body } if self.grammar[rule.id].ty.is_none() => self.inline(rule.id, body, demand),
            // These kinds yield one value at most, which `gather` hands to a streamed sink.
            Kind::Position
            | Kind::Borrowed { .. }
            | Kind::Operators(_)
            | Kind::Left(_)
            | Kind::Grow { .. }
            | Kind::Seed { .. }
            | Kind::Inline { .. }
                if demand.sink.is_streamed() =>
            {
                self.gather(std::slice::from_ref(pattern), demand)
            }
            Kind::Position => Ok(Plan::Position),
            Kind::Borrowed { parser, .. } => Ok(Plan::Borrowed(parser.clone())),
            Kind::Operators(table) => self.operators(pattern, table, demand),
            Kind::Left(rule) => self.seed(pattern, rule.id, true, demand),
            Kind::Grow { rule, seed, step } => self.grow(pattern, rule.id, seed, step, demand),
            Kind::Seed { rule, is_present } => self.seed(pattern, rule.id, *is_present, demand),
            Kind::Inline { rule, body } => self.inline(rule.id, body, demand),
            Kind::Marker { rule, marker } => Ok(Plan::Growth(rule.id, Box::new(plan::Growth::Marker(*marker)))),
        }
    }
}
