//! The [`Facts`] of every pattern, such as its FIRST sets and whether it yields values: one fixed point over the rules.

use super::{GroupSet, Groups};
use crate::core::{Alternative, Assertion, Grammar, Kind, Marker, Operators, Pattern, RuleId};
use crate::first::FirstSets;
use crate::graph::{Graph, Rounds};
use crate::notation::{Capture, Terminal};
use crate::sets::Symbols;
use std::collections::BTreeSet;

/// What is known of a pattern. A flag or a group may be included needlessly, but is never missing; `binds` errs the
/// other way. The sets of groups hold only those that some `=name` refers to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Facts {
    pub first_sets: FirstSets,
    /// Whether the pattern can match the empty string, as LPeg reckons. Unlike in `first_sets`, a Rust pattern and a
    /// loop with a computed count are trusted to consume.
    pub nullable: bool,
    /// Whether the pattern may yield values.
    pub yields: bool,
    /// Whether the pattern has a `>>` that updates a value from before the pattern.
    pub accumulates: bool,
    /// Whether the pattern hands on named groups to a table or a block around it.
    pub names: bool,
    /// Whether the pattern has a table with named groups, not counting the typed rules that it calls.
    pub fills_struct: bool,
    /// Whether the pattern has a `=>` or a `->?`, not counting predicates and the typed rules that it calls.
    pub decides: bool,
    /// Whether the pattern has a `->?` at any depth.
    pub tries: bool,
    /// Whether the pattern has a `=>`, a `->?`, a count, a `%if`, arguments, a `|>`, a label or a Rust pattern at any
    /// depth.
    pub acts: bool,
    /// Whether the pattern has a label, or a Rust pattern, which may have one.
    pub throws: bool,
    /// Whether the pattern calls a `#[recover]` rule at any depth.
    pub recovers: bool,
    /// Whether the pattern can end the whole parse: by a label, a `->?`, or recursion that goes too deep.
    pub halts: bool,
    /// Whether the pattern has a reported mistake, not counting the typed rules that it calls.
    pub is_invalid: bool,
    /// The groups that the pattern may leave visible to a later `=name`.
    pub sets: GroupSet,
    /// The groups that the pattern is sure to leave visible.
    pub binds: GroupSet,
    /// The groups in `sets` whose value may differ from their text, as in `{:k: p -> f :}`. No `=k` may refer to one.
    pub taints: GroupSet,
    /// The groups that the pattern may change even if it then fails, so that backtracking has to restore them.
    pub disturbs: GroupSet,
    /// The groups from before the pattern that a `=name` in it refers to.
    pub reads: GroupSet,
}

impl Facts {
    const NEVER: Facts = Facts {
        first_sets: FirstSets::NEVER,
        nullable: false,
        yields: false,
        accumulates: false,
        names: false,
        fills_struct: false,
        decides: false,
        tries: false,
        acts: false,
        throws: false,
        recovers: false,
        halts: false,
        is_invalid: false,
        sets: GroupSet::NONE,
        binds: GroupSet::NONE,
        taints: GroupSet::NONE,
        disturbs: GroupSet::NONE,
        reads: GroupSet::NONE,
    };
    const EMPTY: Facts = Facts { first_sets: FirstSets::EMPTY, nullable: true, ..Facts::NEVER };
    const RUST: Facts = Facts { first_sets: FirstSets::UNKNOWN, acts: true, throws: true, halts: true, ..Facts::NEVER };

    fn or(self, other: Facts) -> Facts {
        Facts {
            first_sets: self.first_sets.or(other.first_sets),
            nullable: self.nullable | other.nullable,
            yields: self.yields | other.yields,
            accumulates: self.accumulates | other.accumulates,
            names: self.names | other.names,
            fills_struct: self.fills_struct | other.fills_struct,
            decides: self.decides | other.decides,
            tries: self.tries | other.tries,
            acts: self.acts | other.acts,
            throws: self.throws | other.throws,
            recovers: self.recovers | other.recovers,
            halts: self.halts | other.halts,
            is_invalid: self.is_invalid | other.is_invalid,
            sets: self.sets | other.sets,
            binds: self.binds & other.binds,
            taints: self.taints | other.taints,
            disturbs: self.disturbs | other.disturbs,
            reads: self.reads | other.reads,
        }
    }

    fn then(self, next: Facts) -> Facts {
        Facts {
            first_sets: self.first_sets.then(next.first_sets),
            nullable: self.nullable && next.nullable,
            accumulates: self.accumulates || (next.accumulates && !self.yields),
            binds: self.binds | next.binds,
            reads: self.reads | (next.reads - self.binds),
            ..self.or(next)
        }
    }

    fn repeated(self, min: u32, max: Option<u32>) -> Facts {
        match (min, max) {
            (_, Some(0)) => Facts::EMPTY,
            (0, _) => self.or(Facts::EMPTY),
            _ => Facts { first_sets: self.first_sets.repeated(min), ..self },
        }
    }

    /// The facts as seen from outside a capture, which hides the groups and accumulators in it and `yields` or not.
    fn closed(self, yields: bool) -> Facts {
        Facts {
            yields,
            accumulates: false,
            names: false,
            sets: GroupSet::NONE,
            binds: GroupSet::NONE,
            taints: GroupSet::NONE,
            ..self
        }
    }

    /// Adds the facts of the `blanks` between the pattern's terminals. Blanks never come first, and never fail.
    fn spaced(self, blanks: Facts) -> Facts {
        Facts { first_sets: self.first_sets, nullable: self.nullable, binds: self.binds, ..self.or(blanks) }
    }

    /// The facts of a left recursion or operator table that grows by `step`. If a `->?` in the step refuses, it has
    /// used up the seed's value, so the whole rule fails.
    fn grown_by(self, step: Facts) -> Facts {
        let certain = if step.tries { Symbols::NONE } else { self.first_sets.certain };
        Facts { first_sets: FirstSets { certain, ..self.first_sets }, names: false, accumulates: false, ..self }
    }

    pub fn has_captures(self) -> bool {
        self.yields || self.names || self.accumulates
    }
}

/// The facts of all patterns, indexed by id.
pub fn derive(grammar: &Grammar, groups: &Groups, graph: &Graph, callees_first: &[usize]) -> Vec<Facts> {
    let bodies = graph.components().is_cyclic.into_iter().map(|halts| Facts { halts, ..Facts::NEVER }).collect();
    let mut solver = Solver { grammar, groups, patterns: vec![Facts::NEVER; grammar.builder.count()], bodies };
    let trees: Vec<_> = grammar.rules.iter().map(|rule| rule.body.descendants()).collect();
    let readers = Readers::new(&trees, graph, groups);
    solver.find_fixed_point(&trees, callees_first, &readers);
    // Some facts shrink as `certain`, `yields` and `binds` grow, so they are worked out afresh once those are known.
    for facts in &mut solver.bodies {
        facts.first_sets.consuming = Symbols::NONE;
        facts.first_sets.empty = Symbols::NONE;
        facts.accumulates = false;
        facts.reads = GroupSet::NONE;
    }
    solver.find_fixed_point(&trees, callees_first, &readers);
    for pattern in grammar.entries.iter().flat_map(|entry| entry.call.descendants()).rev() {
        solver.patterns[pattern.id.0] = solver.derive(pattern);
    }
    solver.patterns
}

/// Which rules have to be looked at again when the facts of one have changed.
struct Readers {
    /// From each rule to those that name it.
    direct: Graph,
    /// The rules with a group that a `=name` refers to. What its value is may depend on any other rule.
    of_all: Vec<usize>,
}

impl Readers {
    fn new(trees: &[Vec<&Pattern>], calls: &Graph, groups: &Groups) -> Readers {
        let mut readers = Readers { direct: calls.reversed(), of_all: Vec::new() };
        for (reader, tree) in trees.iter().enumerate() {
            for pattern in tree {
                match &pattern.kind {
                    Kind::Left(rule) | Kind::Seed { rule, .. } => readers.direct.connect(rule.id.0, reader),
                    Kind::Capture { capture: Capture::Named(name), .. } if groups.slot(name).is_some() => {
                        readers.of_all.push(reader);
                    }
                    _ => {}
                }
            }
        }
        readers
    }
}

struct Solver<'a> {
    grammar: &'a Grammar,
    groups: &'a Groups,
    patterns: Vec<Facts>,
    /// The facts of each rule's body so far.
    bodies: Vec<Facts>,
}

impl Solver<'_> {
    /// `trees` has the patterns of each rule, parents first.
    fn find_fixed_point(&mut self, trees: &[Vec<&Pattern>], callees_first: &[usize], readers: &Readers) {
        let (mut rounds, budget) = (Rounds::new(callees_first), &self.grammar.budget);
        let mut has_changed = false;
        while let Some(rule) = rounds.next().filter(|_| !budget.is_spent()) {
            for pattern in trees[rule].iter().rev() {
                budget.spend_at(pattern.place, 1 + pattern.kind.bulk() / 16);
                self.patterns[pattern.id.0] = self.derive(pattern);
            }
            let (before, now) = (self.bodies[rule], self.patterns[trees[rule][0].id.0]);
            self.bodies[rule] = Facts { binds: before.binds | now.binds, ..before.or(now) };
            if self.bodies[rule] != before {
                readers.direct.successors(rule).iter().for_each(|&reader| rounds.repeat(reader));
                has_changed = true;
            }
            if rounds.is_done() && std::mem::take(&mut has_changed) {
                readers.of_all.iter().for_each(|&reader| rounds.repeat(reader));
            }
        }
    }

    /// The facts of a call of `rule`, given those of its `body`. A typed rule hides its insides, as a capture does.
    fn as_rule(&self, rule: RuleId, body: Facts) -> Facts {
        let rule = &self.grammar[rule];
        match rule.ty {
            Some(_) => Facts { decides: false, is_invalid: false, fills_struct: false, ..body.closed(!rule.is_unit()) },
            None => body,
        }
    }

    fn of_rule(&self, rule: RuleId) -> Facts {
        self.as_rule(rule, self.bodies[rule.0])
    }

    fn derive(&self, pattern: &Pattern) -> Facts {
        let facts = self.without_blanks(pattern);
        pattern.inner_blanks().map_or(facts, |blanks| facts.spaced(self.of_rule(blanks)))
    }

    fn without_blanks(&self, pattern: &Pattern) -> Facts {
        let of = |part: &Pattern| self.patterns[part.id.0];
        match &pattern.kind {
            Kind::Invalid => Facts { first_sets: FirstSets::UNKNOWN, is_invalid: true, acts: true, ..Facts::NEVER },
            Kind::Terminal(terminal) => self.terminal(terminal),
            Kind::Borrowed { .. } => Facts { yields: true, ..Facts::RUST },
            Kind::Call(rule) => self.of_rule(rule.id),
            Kind::Sequence(parts) => parts.iter().map(of).reduce(Facts::then).unwrap_or(Facts::EMPTY),
            Kind::Choice(alternatives) => alternatives.iter().map(of).reduce(Facts::or).unwrap_or(Facts::NEVER),
            Kind::Optional(body) => of(body).repeated(0, Some(1)),
            Kind::Repeat { body, min, max } => of(body).repeated(*min, *max),
            Kind::Counted { body, .. } => {
                let turns = of(body).repeated(0, None);
                Facts {
                    first_sets: FirstSets { certain: Symbols::NONE, ..turns.first_sets },
                    nullable: false,
                    acts: true,
                    ..turns
                }
            }
            Kind::Times { body, count } => of(body).repeated(*count, Some(*count)),
            Kind::Predicate { body, negated } => {
                let body = of(body);
                Facts {
                    first_sets: body.first_sets.as_predicate(*negated, body.acts),
                    nullable: true,
                    decides: false,
                    ..body.closed(false)
                }
            }
            Kind::Label { body, recovery, .. } => {
                let body = of(body);
                let either = recovery.iter().map(of).fold(body, Facts::or);
                let first_sets =
                    FirstSets { consuming: Symbols::ALL, certain: body.first_sets.certain, ..either.first_sets };
                Facts { first_sets, nullable: body.nullable, acts: true, throws: true, halts: true, ..either }
            }
            Kind::Recover { call, recovery, .. } => {
                let (call, either) = (of(call), of(call).or(of(recovery)));
                let first_sets = FirstSets { consuming: either.first_sets.consuming, ..call.first_sets };
                Facts {
                    first_sets,
                    nullable: call.nullable,
                    acts: true,
                    throws: true,
                    recovers: true,
                    halts: true,
                    ..either
                }
            }
            Kind::Position => Facts::EMPTY.closed(true),
            Kind::Assertion(assertion) => {
                Facts { first_sets: FirstSets::TEST, acts: matches!(assertion, Assertion::If(_)), ..Facts::EMPTY }
            }
            Kind::Within { text, body } => {
                let text = Facts { yields: false, names: false, accumulates: false, ..of(text) };
                let first_sets = text.first_sets.then(FirstSets::UNKNOWN);
                Facts { first_sets, nullable: text.nullable, acts: true, ..text.then(of(body)) }
            }
            Kind::With { call, .. } => Facts { acts: true, ..of(call) },
            Kind::Capture { body, capture } => self.captured(capture, body),
            Kind::Operators(table) => self.operators(table),
            // The left operand has been matched already, so an alternative is taken to begin at its operator.
            Kind::Left(rule) => Facts { yields: self.of_rule(rule.id).yields, ..Facts::EMPTY },
            Kind::Grow { rule, seed, step } => {
                let seed = of(seed);
                // A step can only lengthen a match, so it matters only where the seed has succeeded.
                let first_sets = FirstSets { consuming: seed.first_sets.guard(), ..seed.first_sets };
                let both = seed.or(of(step));
                self.as_rule(rule.id, Facts { first_sets, nullable: seed.nullable, ..both }.grown_by(of(step)))
            }
            Kind::Seed { rule, is_present } => {
                let yields = self.of_rule(rule.id).yields;
                if *is_present {
                    Facts { yields, first_sets: FirstSets::MOVE, ..Facts::EMPTY }
                } else {
                    Facts { yields, ..Facts::NEVER }
                }
            }
            Kind::Inline { rule, body } => self.as_rule(rule.id, of(body)),
            Kind::Marker { marker, .. } => match marker {
                Marker::SeedFrom(_) => Facts::EMPTY,
                Marker::AtStart | Marker::Visible(_) => Facts { first_sets: FirstSets::TEST, ..Facts::EMPTY },
                Marker::Never => Facts::NEVER,
            },
        }
    }

    fn operators(&self, table: &Operators) -> Facts {
        let of = |Alternative { body, level, .. }: &Alternative| {
            let body = self.patterns[body.id.0];
            if level.is_some() { Facts { first_sets: FirstSets::TEST, ..Facts::EMPTY }.then(body) } else { body }
        };
        let [first, turn] =
            [&table.leading, &table.trailing].map(|all| all.iter().map(of).reduce(Facts::or).unwrap_or(Facts::NEVER));
        let all = first.then(turn.repeated(0, None)).grown_by(turn);
        Facts { is_invalid: all.is_invalid, ..self.as_rule(table.rule.id, all) }
    }

    fn terminal(&self, terminal: &Terminal) -> Facts {
        match terminal {
            Terminal::Literal(literal) => {
                Facts { first_sets: FirstSets::literal(literal), nullable: literal.bytes.is_empty(), ..Facts::NEVER }
            }
            Terminal::Word(literal, _) => {
                Facts { first_sets: FirstSets::literal(literal).then(FirstSets::TEST), ..Facts::NEVER }
            }
            Terminal::Class(class) => {
                Facts { first_sets: FirstSets::class(&class.set, self.grammar.input), ..Facts::NEVER }
            }
            Terminal::Rust(_) => Facts::RUST,
            &Terminal::Number(format) => Facts { first_sets: FirstSets::number(format), yields: true, ..Facts::NEVER },
            Terminal::BackReference(name) => {
                let reads = self.groups.only(name);
                let is_invalid = reads.is_empty();
                Facts { first_sets: FirstSets::UNKNOWN, reads, is_invalid, nullable: !is_invalid, ..Facts::NEVER }
            }
        }
    }

    /// Whether the first of the given values of `pattern` is always all the text that it matched.
    fn gives_its_text(&self, pattern: &Pattern) -> bool {
        let (mut pending, mut seen) = (vec![pattern], BTreeSet::new());
        while let Some(pattern) = pending.pop().filter(|_| self.grammar.budget.spend(2)) {
            if !self.patterns[pattern.id.0].yields || !seen.insert(pattern.id) {
                continue;
            }
            let is_solid = |part: &&Pattern| !matches!(part.kind, Kind::Predicate { .. } | Kind::Assertion(_));
            if let Kind::Capture { body, capture: Capture::Group | Capture::Variable { .. } }
            | Kind::With { call: body, .. }
            | Kind::Label { body, recovery: None, .. } = &pattern.kind
            {
                pending.push(body);
            } else if let Kind::Choice(alternatives) = &pattern.kind {
                pending.extend(alternatives);
            } else if let Kind::Sequence(parts) = &pattern.kind
                && let [only] = Vec::from_iter(parts.iter().filter(is_solid).take(2))[..]
            {
                pending.push(only);
            } else if let Some(rule) = pattern.callee().map(|rule| &self.grammar[rule]) {
                pending.push(&rule.body);
            } else if !matches!(pattern.kind, Kind::Capture { capture: Capture::Text, .. }) {
                return false;
            }
        }
        true
    }

    fn captured(&self, capture: &Capture, body: &Pattern) -> Facts {
        let inside = self.patterns[body.id.0];
        let first_sets =
            FirstSets { consuming: inside.first_sets.guard(), certain: Symbols::NONE, ..inside.first_sets };
        let judged = Facts { first_sets, decides: true, acts: true, ..inside.closed(true) };
        match capture {
            Capture::Nth(0) => inside.closed(false),
            Capture::Accumulate(_) => Facts { accumulates: true, ..inside.closed(false) },
            Capture::Named(name) => {
                let group = self.groups.only(name);
                let taints = if group.is_empty() || self.gives_its_text(body) { GroupSet::NONE } else { group };
                let disturbs = inside.disturbs | group;
                Facts { names: true, sets: group, binds: group, taints, disturbs, ..inside.closed(false) }
            }
            Capture::MatchTime(_) => judged,
            Capture::Try(_) => Facts { tries: true, halts: true, ..judged },
            Capture::Table => Facts { fills_struct: inside.fills_struct || inside.names, ..inside.closed(true) },
            Capture::Text
            | Capture::Span
            | Capture::Variable { .. }
            | Capture::Group
            | Capture::Lend(_)
            | Capture::Substitution
            | Capture::Template(_)
            | Capture::Nth(_)
            | Capture::Apply(_)
            | Capture::Block(_)
            | Capture::Query(_)
            | Capture::Fold(_) => inside.closed(true),
        }
    }
}
