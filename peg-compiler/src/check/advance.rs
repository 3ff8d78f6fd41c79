//! Loops that could stand still.
//!
//! One may be sure to advance though each part of its body can match nothing: in an empty match all the parts begin at
//! one place, so they have to agree on what stands there.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, Role, RuleId};
use crate::diagnostic::Diagnostics;
use crate::sets::Symbols;

/// How many patterns are looked into.
const MOST_STEPS: usize = 400;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    let is_counted = |repeat: &Pattern| grammar.counted_loops.iter().any(|counted| counted.id == repeat.id);
    for rule in &grammar.rules {
        // The loop over blanks ends where they match nothing.
        for pattern in rule.body.descendants().into_iter().skip(usize::from(rule.role == Role::Blanks)) {
            if let Kind::Repeat { body, max: None, .. } = &pattern.kind
                && may_stand_still(body, analysed)
                && !is_counted(pattern)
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

/// The rules through which `pattern` matches the empty string.
fn empty_route<'a>(mut pattern: &'a Pattern, analysed: &'a Analysed) -> Vec<RuleId> {
    let (grammar, mut route) = (&analysed.grammar, Vec::new());
    // What is inside a predicate or an option does not matter.
    let leads = |part: &Pattern| {
        analysed.facts(part).nullable
            && !matches!(part.kind, Kind::Predicate { .. } | Kind::Optional(_) | Kind::Repeat { min: 0, .. })
    };
    while let Some(rule) = grammar.find(pattern, leads, |part| part.callee().filter(|rule| !route.contains(rule))) {
        route.push(rule);
        pattern = &grammar[rule].body;
    }
    route
}

fn may_stand_still(body: &Pattern, analysed: &Analysed) -> bool {
    !Judge { analysed, failing: Vec::new(), steps: 0 }.empty_at(body).is_empty()
}

struct Judge<'a> {
    analysed: &'a Analysed,
    /// The patterns that a `!` has ruled out at that place.
    failing: Vec<&'a Pattern>,
    steps: usize,
}

impl<'a> Judge<'a> {
    fn is_spent(&mut self) -> bool {
        self.steps += 1;
        self.steps > MOST_STEPS
    }

    /// Where it may match nothing. It may be too large.
    fn empty_at(&mut self, pattern: &'a Pattern) -> Symbols {
        let facts = self.analysed.facts(pattern);
        if !facts.nullable || self.failing.contains(&pattern) {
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
                self.empty_at(body) | !self.sure_at(body)
            }
            Kind::Predicate { body, negated: true } => !self.sure_at(body),
            Kind::Predicate { body, negated: false } if self.failing.contains(&body) => Symbols::NONE,
            Kind::Predicate { body, negated: false } => self.analysed.facts(body).first_sets.guard(),
            Kind::Capture { body, .. } | Kind::Label { body, .. } | Kind::Repeat { body, min: 1.., .. } => {
                self.empty_at(body)
            }
            Kind::Call(rule) => self.empty_at(&self.analysed.grammar[rule.id].body),
            _ => Symbols::ALL,
        }
    }

    /// The `p` of a `!p`, unless that may answer differently when it is asked again.
    fn ruled_out(&self, part: &'a Pattern) -> Option<&'a Pattern> {
        let Kind::Predicate { body, negated: true } = &part.kind else { return None };
        let facts = self.analysed.facts(body);
        (!facts.acts && facts.reads.is_empty()).then_some(body)
    }

    /// Where it does not fail. It may be too small.
    fn sure_at(&mut self, pattern: &'a Pattern) -> Symbols {
        let known = self.analysed.facts(pattern).first_sets.certain;
        if self.is_spent() {
            return known;
        }
        known
            | match &pattern.kind {
                Kind::Predicate { body, negated: true } if self.failing.contains(&body) => Symbols::ALL,
                Kind::Predicate { body, negated: true } => !self.analysed.facts(body).first_sets.guard(),
                Kind::Predicate { body, negated: false } => self.sure_at(body),
                Kind::Choice(alternatives) => {
                    alternatives.iter().fold(Symbols::NONE, |any, each| any | self.sure_at(each))
                }
                Kind::Sequence(parts) => self.sure_of_sequence(parts),
                Kind::Capture { body, capture } if !capture.can_refuse() => self.sure_at(body),
                Kind::Call(rule) => self.sure_at(&self.analysed.grammar[rule.id].body),
                _ => Symbols::NONE,
            }
    }

    fn sure_of_sequence(&mut self, parts: &'a [Pattern]) -> Symbols {
        let predicates = parts.iter().take_while(|part| matches!(part.kind, Kind::Predicate { .. })).count();
        let (here, later) = parts.split_at(parts.len().min(predicates + 1));
        if later.iter().any(|part| self.analysed.facts(part).first_sets.can_fail()) {
            return Symbols::NONE;
        }
        here.iter().fold(Symbols::ALL, |all, part| all & self.sure_at(part))
    }
}
