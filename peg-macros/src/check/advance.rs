//! Whether a loop is sure to advance, though each part of its body can match nothing.
//!
//! In an empty match all the parts begin at one place, so they have to agree on what stands there.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern};
use crate::sets::Symbols;

/// How many patterns are looked into.
const MOST_STEPS: usize = 400;

pub fn may_stand_still(body: &Pattern, analysed: &Analysed) -> bool {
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
            Kind::Peek { body, negated: true } => !self.sure_at(body),
            Kind::Peek { body, negated: false } if self.failing.contains(&body) => Symbols::NONE,
            Kind::Peek { body, negated: false } => self.analysed.facts(body).reach.guard(),
            Kind::Capture { body, .. } | Kind::Label { body, .. } | Kind::Repeat { body, min: 1.., .. } => {
                self.empty_at(body)
            }
            Kind::Call(rule) => self.empty_at(&self.analysed.grammar[rule.id].body),
            _ => Symbols::ALL,
        }
    }

    /// The `p` of a `!p`, unless that may answer differently when it is asked again.
    fn ruled_out(&self, part: &'a Pattern) -> Option<&'a Pattern> {
        let Kind::Peek { body, negated: true } = &part.kind else { return None };
        let facts = self.analysed.facts(body);
        (!facts.acts && facts.reads.is_empty()).then_some(body)
    }

    /// Where it does not fail. It may be too small.
    fn sure_at(&mut self, pattern: &'a Pattern) -> Symbols {
        let known = self.analysed.facts(pattern).reach.certain;
        if self.is_spent() {
            return known;
        }
        known
            | match &pattern.kind {
                Kind::Peek { body, negated: true } if self.failing.contains(&body) => Symbols::ALL,
                Kind::Peek { body, negated: true } => !self.analysed.facts(body).reach.guard(),
                Kind::Peek { body, negated: false } => self.sure_at(body),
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
        let predicates = parts.iter().take_while(|part| matches!(part.kind, Kind::Peek { .. })).count();
        let (here, later) = parts.split_at(parts.len().min(predicates + 1));
        if later.iter().any(|part| self.analysed.facts(part).reach.can_fail()) {
            return Symbols::NONE;
        }
        here.iter().fold(Symbols::ALL, |all, part| all & self.sure_at(part))
    }
}
