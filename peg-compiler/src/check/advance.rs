//! Errors for loops whose body can match the empty string, and which would therefore never end.
//!
//! A body may be sure to consume although each of its parts can match nothing, as in `(&. [^ ',']* ','?)*`. In an empty
//! match all the parts see the same next symbol, so there has to be one at which they all match nothing.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, Role, RuleId};
use crate::diagnostic::Diagnostics;
use crate::numbered::Numbered;
use crate::sets::Symbols;
use std::collections::BTreeSet;

/// How many patterns are examined for one loop. Beyond that the answer errs towards an error.
const MOST_STEPS: usize = 400;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    let counted = BTreeSet::from_iter(grammar.counted_loops.iter().map(|counted| counted.id));
    for rule in &grammar.rules {
        // The outer loop of a rule of blanks is exempt: it ends when a turn consumes nothing.
        for pattern in rule.body.descendants().into_iter().skip(usize::from(rule.role == Role::Blanks)) {
            if let Kind::Repeat { body, max: None, .. } = &pattern.kind
                && may_stand_still(body, analysed)
                && !counted.contains(&pattern.id)
            {
                report_endless(pattern, body, analysed, diagnostics);
            }
        }
    }
    for counted in &grammar.counted_loops {
        if counted.kind.children().iter().any(|body| may_stand_still(body, analysed)) {
            let message = "the body of this counted loop can match the empty string; make it consume something, as with `+` for an inner `*`";
            diagnostics.report(counted.place.says(message));
        }
    }
}

fn report_endless(repeat: &Pattern, body: &Pattern, analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let fix = if matches!(body.kind, Kind::Repeat { .. }) {
        "remove one of the two loops, or for a list write `item (separator item)*`"
    } else {
        "make the body consume something, as with `+` for an inner `*`"
    };
    let error = |through: &str| {
        repeat.place.says(format!(
            "the body of this loop can match the empty string{through}, so the loop would never end; {fix}"
        ))
    };
    let route = empty_route(body, analysed);
    if route.is_empty() {
        diagnostics.report(error(""));
    } else {
        diagnostics.report_at_use(error(&format!(" (through {})", analysed.grammar.route(route))));
    }
}

/// The chain of rules through which `pattern` matches the empty string, for the message.
fn empty_route<'a>(mut pattern: &'a Pattern, analysed: &'a Analysed) -> Vec<RuleId> {
    let (grammar, mut route) = (&analysed.grammar, Numbered::default());
    // A predicate or an option matches nothing whatever is inside it, so the rules in there are not the cause.
    let leads = |part: &Pattern| {
        analysed.facts(part).nullable
            && !matches!(part.kind, Kind::Predicate { .. } | Kind::Optional(_) | Kind::Repeat { min: 0, .. })
    };
    while let Some(rule) = grammar.find(pattern, leads, |part| part.callee().filter(|rule| !route.has(rule))) {
        route.add(rule);
        pattern = &grammar[rule].body;
    }
    route.into_vec()
}

fn may_stand_still(body: &Pattern, analysed: &Analysed) -> bool {
    !EmptyMatchFinder { analysed, failing: Vec::new(), steps: 0 }.empty_at(body).is_empty()
}

struct EmptyMatchFinder<'a> {
    analysed: &'a Analysed,
    /// The patterns known to fail at this position, because a `!p` in an enclosing sequence says so.
    failing: Vec<&'a Pattern>,
    steps: usize,
}

impl<'a> EmptyMatchFinder<'a> {
    fn is_spent(&mut self) -> bool {
        self.steps += 1;
        self.steps > MOST_STEPS
    }

    /// The symbols at which `pattern` may match the empty string. May be too large.
    fn empty_at(&mut self, pattern: &'a Pattern) -> Symbols {
        let facts = self.analysed.facts(pattern);
        let comparisons = if facts.nullable { self.failing.len() } else { 0 };
        if !self.analysed.spend(pattern, 1 + comparisons) || !facts.nullable || self.failing.contains(&pattern) {
            return Symbols::NONE;
        } else if self.is_spent() {
            return Symbols::ALL;
        }
        match &pattern.kind {
            Kind::Sequence(parts) => {
                let outer = self.failing.len();
                self.failing.extend(parts.iter().filter_map(|part| self.ruled_out(part)).collect::<Vec<_>>());
                let mut all = Symbols::ALL;
                for part in parts {
                    all = all & self.empty_at(part);
                }
                self.failing.truncate(outer);
                all
            }
            Kind::Choice(alternatives) => {
                alternatives.iter().fold(Symbols::NONE, |any, each| any | self.empty_at(each))
            }
            Kind::Optional(body) | Kind::Repeat { body, min: 0, max: None | Some(1..) } => {
                self.empty_at(body) | !self.certain_at(body)
            }
            Kind::Predicate { body, negated: true } => !self.certain_at(body),
            Kind::Predicate { body, negated: false } if self.failing.contains(&body) => Symbols::NONE,
            Kind::Predicate { body, negated: false } => self.analysed.facts(body).first_sets.guard(),
            Kind::Capture { body, .. } | Kind::Label { body, .. } | Kind::Repeat { body, min: 1.., .. } => {
                self.empty_at(body)
            }
            Kind::With { call: body, .. } | Kind::Within { text: body, .. } => self.empty_at(body),
            Kind::Call(rule) => self.empty_at(&self.analysed.grammar[rule.id].body),
            _ => Symbols::ALL,
        }
    }

    /// The `p`, if `part` is `!p` and `p` gives the same answer each time that it is tried at one position.
    fn ruled_out(&self, part: &'a Pattern) -> Option<&'a Pattern> {
        let Kind::Predicate { body, negated: true } = &part.kind else { return None };
        let facts = self.analysed.facts(body);
        (!facts.acts && facts.reads.is_empty()).then_some(body)
    }

    /// The symbols at which `pattern` cannot fail. May be too small.
    fn certain_at(&mut self, pattern: &'a Pattern) -> Symbols {
        let known = self.analysed.facts(pattern).first_sets.certain;
        if !self.analysed.spend(pattern, 1 + self.failing.len()) || self.is_spent() {
            return known;
        }
        known
            | match &pattern.kind {
                Kind::Predicate { body, negated: true } if self.failing.contains(&body) => Symbols::ALL,
                Kind::Predicate { body, negated: true } => !self.analysed.facts(body).first_sets.guard(),
                Kind::Predicate { body, negated: false } => self.certain_at(body),
                Kind::Choice(alternatives) => {
                    alternatives.iter().fold(Symbols::NONE, |any, each| any | self.certain_at(each))
                }
                Kind::Sequence(parts) => self.certain_of_sequence(parts),
                Kind::Capture { body, capture } if !capture.can_refuse() => self.certain_at(body),
                Kind::Call(rule) => self.certain_at(&self.analysed.grammar[rule.id].body),
                _ => Symbols::NONE,
            }
    }

    fn certain_of_sequence(&mut self, parts: &'a [Pattern]) -> Symbols {
        let predicates = parts.iter().take_while(|part| matches!(part.kind, Kind::Predicate { .. })).count();
        let (here, later) = parts.split_at(parts.len().min(predicates + 1));
        if !self.analysed.spend(&parts[0], parts.len())
            || later.iter().any(|part| self.analysed.facts(part).first_sets.can_fail())
        {
            return Symbols::NONE;
        }
        here.iter().fold(Symbols::ALL, |all, part| all & self.certain_at(part))
    }
}
