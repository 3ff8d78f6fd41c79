//! The FOLLOW set of a call of a `#[recover]` rule: the terminals that may come after the call, or be tried in its
//! place. A rule that fails at such a terminal is simply absent, and does not recover: `'}'` in `setting* '}'`.

use crate::analyse::Analysed;
use crate::core::{Grammar, Kind, Parent, Parents, Pattern, PatternId, RuleId, STEPS_PER_PATTERN};
use crate::notation::Terminal;
use std::collections::{BTreeMap, BTreeSet};

/// A member of a FOLLOW set.
#[derive(Clone)]
pub struct Follower {
    /// The blanks that may stand before the terminal. `None` also if they are those already skipped before the call.
    pub blanks: Option<RuleId>,
    /// `None` for the end of the input.
    pub terminal: Option<Terminal>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Question {
    /// What may the pattern begin with? These blanks precede it.
    First(Option<RuleId>),
    /// What may come after the pattern has matched?
    After,
    /// What is tried at the same position after the pattern has failed?
    Instead,
}

pub struct FollowSets<'a> {
    analysed: &'a Analysed,
    parents: Parents<'a>,
    /// The patterns of the language proper, as opposed to those that only recovery uses.
    language: BTreeSet<PatternId>,
    seeded: BTreeSet<PatternId>,
}

impl<'a> FollowSets<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        let grammar = &analysed.grammar;
        FollowSets {
            analysed,
            parents: Parents::new(grammar),
            language: outside_recovery(grammar),
            seeded: seeded(grammar),
        }
    }

    pub fn of(&self, call: &'a Pattern) -> Vec<Follower> {
        let pending = vec![(call, Question::Instead), (call, Question::After)];
        let mut search = FollowWalk { sets: self, call, pending, found: Vec::new() };
        let mut seen = BTreeSet::new();
        while let Some((pattern, question)) = search.pending.pop().filter(|_| self.analysed.spend(call, 2)) {
            if seen.insert((pattern.id, question)) {
                search.answer(pattern, question);
            }
        }
        let mut distinct = BTreeSet::new();
        let found = search.found.iter();
        found
            .filter(|each| distinct.insert((each.blanks, each.terminal.as_ref().map(Terminal::key))))
            .cloned()
            .collect()
    }
}

/// The patterns in a step of left recursion that have the match so far. A whole left recursion does not have its own.
fn seeded(grammar: &Grammar) -> BTreeSet<PatternId> {
    let mut seeds: BTreeMap<PatternId, BTreeSet<RuleId>> = BTreeMap::new();
    for pattern in grammar.patterns().rev() {
        let parts = pattern.kind.children();
        let mut rules = BTreeSet::from_iter(parts.iter().filter_map(|part| seeds.get(&part.id)).flatten().copied());
        match &pattern.kind {
            Kind::Seed { rule, is_present: true } => _ = rules.insert(rule.id),
            Kind::Grow { rule, .. } => _ = rules.remove(&rule.id),
            _ => {}
        }
        if !rules.is_empty() {
            seeds.insert(pattern.id, rules);
        }
    }
    seeds.into_keys().collect()
}

/// The patterns that a parse may reach without recovering.
fn outside_recovery(grammar: &Grammar) -> BTreeSet<PatternId> {
    let mut pending: Vec<_> = grammar.entries.iter().map(|entry| &entry.call).collect();
    let mut reached = BTreeSet::new();
    while let Some(pattern) = pending.pop() {
        if reached.insert(pattern.id) {
            match &pattern.kind {
                Kind::Call(rule) => pending.push(&grammar[rule.id].body),
                // As the grammar is written, it is a call.
                Kind::Inline { rule, body } => pending.extend([body, &grammar[rule.id].body]),
                Kind::Label { body, .. } | Kind::Recover { call: body, .. } => pending.push(body),
                other => pending.extend(other.children()),
            }
        }
    }
    reached
}

struct FollowWalk<'a, 'f> {
    sets: &'f FollowSets<'a>,
    call: &'a Pattern,
    pending: Vec<(&'a Pattern, Question)>,
    found: Vec<Follower>,
}

impl<'a> FollowWalk<'a, '_> {
    fn is_nullable(&self, pattern: &Pattern) -> bool {
        self.sets.analysed.spend(self.call, 1) && self.sets.analysed.facts(pattern).nullable
    }

    fn has_seed(&self, pattern: &Pattern) -> bool {
        self.sets.analysed.spend(self.call, 1) && self.sets.seeded.contains(&pattern.id)
    }

    fn add(&mut self, blanks: Option<RuleId>, terminal: Option<Terminal>) {
        if self.sets.analysed.spend(self.call, STEPS_PER_PATTERN + terminal.as_ref().map_or(0, Terminal::bulk)) {
            self.found.push(Follower { blanks: blanks.filter(|_| blanks != self.call.blanks), terminal });
        }
    }

    fn answer(&mut self, pattern: &'a Pattern, question: Question) {
        if let Question::First(blanks) = question {
            return self.first(pattern, blanks);
        }
        let is_language = |pattern: &Pattern| self.sets.language.contains(&pattern.id);
        let parents = self.sets.parents.of(pattern);
        self.sets.analysed.spend(self.call, parents.len());
        for &parent in parents {
            match (parent, question) {
                // Where a recovery pattern calls a rule of the language, what it goes on to skip is no follower.
                (Parent::Call(call), _) if is_language(pattern) && !is_language(call) => {}
                (Parent::Call(call), _) => self.pending.push((call, question)),
                (Parent::Pattern(whole, index), Question::After) => self.after(whole, index),
                (Parent::Pattern(whole, index), _) => self.instead(whole, index),
                (Parent::Entry(blanks), Question::After) => self.add(blanks, None),
                (Parent::Entry(_), _) => {}
            }
        }
    }

    fn first_of_each(&mut self, patterns: impl IntoIterator<Item = &'a Pattern>, blanks: Option<RuleId>) {
        self.pending.extend(patterns.into_iter().map(|pattern| (pattern, Question::First(blanks))));
    }

    /// Asks what the sequence `parts` begins with. Returns whether all of them can match nothing.
    fn first_of_sequence(&mut self, parts: &'a [Pattern], blanks: Option<RuleId>) -> bool {
        let solid = parts.iter().position(|part| !self.is_nullable(part));
        self.first_of_each(solid.map_or(parts, |last| &parts[..=last]), blanks);
        solid.is_none()
    }

    fn first(&mut self, pattern: &'a Pattern, blanks: Option<RuleId>) {
        match &pattern.kind {
            Kind::Terminal(Terminal::Literal(literal)) if literal.bytes.is_empty() => {}
            // The rule of the followers is given no arguments.
            Kind::Terminal(_) | Kind::Borrowed { .. }
                if pattern.kind.code().is_some_and(|code| code.parameters.is_some()) => {}
            Kind::Terminal(terminal) => self.add(blanks, Some(terminal.clone())),
            Kind::Borrowed { parser, .. } => self.add(blanks, Some(Terminal::Rust(parser.clone()))),
            // The rule has just failed here, so another call of it adds nothing, unless that has other arguments.
            Kind::Call(_)
                if pattern.callee() == self.call.callee() && self.sets.analysed.parameters(pattern).is_empty() => {}
            Kind::Call(rule) => self.first_of_each([&self.sets.analysed.grammar[rule.id].body], blanks),
            Kind::Sequence(parts) => _ = self.first_of_sequence(parts, blanks),
            Kind::Operators(table) => self.first_of_each(table.leading.iter().map(|first| &first.body), blanks),
            // After a first match that is empty, the step consumes first.
            Kind::Grow { rule, seed, step } if self.is_nullable(&self.sets.analysed.grammar[rule.id].body) => {
                self.first_of_each([seed, step], blanks);
            }
            Kind::Label { body, .. }
            | Kind::Grow { seed: body, .. }
            | Kind::With { call: body, .. }
            | Kind::Within { text: body, .. } => self.first_of_each([body], blanks),
            Kind::Choice(_) | Kind::Optional(_) | Kind::Capture { .. } | Kind::Inline { .. } | Kind::Recover { .. } => {
                self.first_of_each(pattern.kind.children(), blanks);
            }
            Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => {
                self.first_of_each([body], blanks);
            }
            Kind::Invalid | Kind::Predicate { .. } | Kind::Assertion(_) | Kind::Position => {}
            Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => {}
        }
    }

    /// What comes after the child `index` of `whole`.
    fn after(&mut self, whole: &'a Pattern, index: usize) {
        match &whole.kind {
            // The match so far counts as empty, so a step would show what comes after that. The same sequence stands in
            // the first match too, and shows the truth there.
            Kind::Sequence(parts)
                if self.has_seed(whole) && parts[index + 1..].iter().any(|part| self.has_seed(part)) =>
            {
                return;
            }
            Kind::Sequence(parts) if !self.first_of_sequence(&parts[index + 1..], whole.blanks) => return,
            Kind::Predicate { .. } => return,
            Kind::Within { .. } if index > 0 => return self.add(whole.blanks, None),
            Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => {
                self.first_of_each([body], whole.blanks);
            }
            Kind::Operators(table) => self.first_of_each(table.trailing.iter().map(|turn| &turn.body), whole.blanks),
            // The next step goes on from the match so far. What it tries in place of that is no follower.
            Kind::Grow { rule, step, .. } => {
                let is_own = |part: &&Pattern| matches!(&part.kind, Kind::Seed { rule: own, .. } if own == rule);
                self.pending.extend(step.descendants().into_iter().filter(is_own).map(|seed| (seed, Question::After)));
            }
            _ => {}
        }
        self.pending.push((whole, Question::After));
    }

    /// What is tried when the child `index` of `whole` has failed where `whole` began.
    fn instead(&mut self, whole: &'a Pattern, index: usize) {
        // As in `after`, what a step tries from the start of its rule stands in the first match too.
        if self.has_seed(whole) {
            let first = if matches!(whole.kind, Kind::Sequence(_)) { 0 } else { index };
            if !whole.kind.children()[first..=index].iter().any(|part| self.has_seed(part)) {
                return;
            }
        }
        let has_alternatives = matches!(whole.kind, Kind::Choice(_) | Kind::Operators(_));
        let mut later = if has_alternatives { whole.kind.children().split_off(index + 1) } else { Vec::new() };
        self.sets.analysed.spend(self.call, if has_alternatives { index / 8 } else { 0 });
        // An infix or postfix alternative, and a step of left recursion, begins where the match so far ends. In its place
        // comes whatever may follow that match, and it is not itself tried in place of the first match.
        match &whole.kind {
            Kind::Operators(table) => {
                let leading = BTreeSet::from_iter(table.leading.iter().map(|each| each.body.id));
                self.sets.analysed.spend(self.call, table.alternatives().count());
                let is_leading = |part: &Pattern| leading.contains(&part.id);
                if !is_leading(whole.kind.children()[index]) {
                    return self.after(whole, index);
                }
                later.retain(|other| is_leading(other));
            }
            Kind::Grow { .. } if index > 0 => return self.after(whole, index),
            _ => {}
        }
        let may_match = match &whole.kind {
            Kind::Sequence(parts) if !parts[..index].iter().all(|part| self.is_nullable(part)) => return,
            Kind::Predicate { .. } | Kind::Label { .. } => return,
            Kind::Choice(_) | Kind::Operators(_) => {
                self.first_of_each(later.iter().copied(), None);
                matches!(whole.kind, Kind::Choice(_)) && later.iter().any(|other| self.is_nullable(other))
            }
            Kind::Optional(_) | Kind::Repeat { .. } | Kind::Counted { .. } => true,
            _ => false,
        };
        self.pending.push((whole, Question::Instead));
        self.pending.extend(may_match.then_some((whole, Question::After)));
    }
}
