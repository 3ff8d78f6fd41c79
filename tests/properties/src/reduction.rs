//! Cuts a dynamic grammar and its input down, for as long as the same kind of difference shows.
//!
//! The result is no longer valid by construction, so hold it against the manual before believing it.

use crate::comparison::{Difference, Trial, compare};
use crate::random::{Grammar, Pattern, Rule};
use std::collections::BTreeSet;

struct Reduction {
    seed: u64,
    grammar: Grammar,
    difference: Difference,
}

/// A small form of the difference that `trial` shows, if it shows one.
pub fn reduce(trial: Trial) -> Option<Difference> {
    let (seed, grammar) = (trial.seed, trial.grammar.clone());
    let mut reduction = Reduction { seed, grammar, difference: compare(trial).err()? };
    while reduction.cut_input() | reduction.cut_patterns() | reduction.cut_attributes() {}
    Some(reduction.difference)
}

impl Reduction {
    /// Goes on from this `grammar` and `input`, if they show the difference too.
    fn attempt(&mut self, mut grammar: Grammar, input: String) -> bool {
        clear_unused_rules(&mut grammar);
        let trial = Trial { seed: self.seed, grammar: grammar.clone(), compiled: None, inputs: vec![input] };
        let Some(difference) = compare(trial).err().filter(|own| own.is_like(&self.difference)) else { return false };
        (self.grammar, self.difference) = (grammar, difference);
        true
    }

    fn attempt_edit(&mut self, edit: impl FnOnce(&mut Grammar) -> bool) -> bool {
        let mut grammar = self.grammar.clone();
        edit(&mut grammar) && self.attempt(grammar, self.difference.input.clone())
    }

    fn cut_input(&mut self) -> bool {
        let before = self.difference.input.len();
        for length in [32, 8, 2, 1] {
            let mut start = 0;
            while start + length <= self.difference.input.chars().count() {
                let units = || self.difference.input.chars();
                let shorter = units().take(start).chain(units().skip(start + length)).collect();
                if !self.attempt(self.grammar.clone(), shorter) {
                    start += length.div_ceil(2);
                }
            }
        }
        self.difference.input.len() < before
    }

    fn cut_patterns(&mut self) -> bool {
        let mut has_cut = false;
        for root in 0..roots(&mut self.grammar).len() {
            let mut index = 0;
            while let Some(pattern) = roots(&mut self.grammar).get(root).map(|pattern| (**pattern).clone())
                && let Some(cuts) = cuts_at(&pattern, &mut index.clone())
            {
                let is_cut = cuts.into_iter().any(|cut| {
                    self.attempt_edit(|grammar| {
                        *roots(grammar)[root] = cut;
                        true
                    })
                });
                (has_cut, index) = (has_cut || is_cut, index + usize::from(!is_cut));
            }
        }
        has_cut
    }

    fn cut_attributes(&mut self) -> bool {
        let of_rules: [fn(&mut Rule) -> bool; 5] = [
            |rule| rule.recovery.take().is_some(),
            |rule| rule.mark.take().is_some(),
            |rule| std::mem::take(&mut rule.is_memo),
            |rule| std::mem::take(&mut rule.has_label),
            |rule| std::mem::take(&mut rule.is_left_recursive),
        ];
        let mut has_cut = self.attempt_edit(|grammar| grammar.word.take().is_some());
        has_cut |= self.attempt_edit(|grammar| grammar.skip.take().is_some());
        for rule in 0..self.grammar.rules.len() {
            for cut in of_rules {
                has_cut |= self.attempt_edit(|grammar| cut(&mut grammar.rules[rule]));
            }
        }
        has_cut
    }
}

/// The patterns that lie in no other.
fn roots(grammar: &mut Grammar) -> Vec<&mut Pattern> {
    let of_rules = grammar.rules.iter_mut().flat_map(|rule| [&mut rule.body].into_iter().chain(&mut rule.recovery));
    of_rules.chain(&mut grammar.blanks).collect()
}

/// Leaves next to nothing of the rules that are never called. They stay, since rules are known by their indexes.
fn clear_unused_rules(grammar: &mut Grammar) {
    let (mut pending, mut used) = (Vec::from_iter(grammar.blanks.iter().chain([&Pattern::Call(0)])), BTreeSet::new());
    while let Some(pattern) = pending.pop() {
        if let Pattern::Call(rule) | Pattern::Label { recovery: Some(rule), .. } = *pattern
            && used.insert(rule)
        {
            pending.extend(grammar.rules[rule].recovery.iter().chain([&grammar.rules[rule].body]));
        }
        pending.extend(pattern.children());
    }
    for (_, rule) in grammar.rules.iter_mut().enumerate().filter(|(index, _)| !used.contains(index)) {
        *rule = Rule::new(None, Pattern::literal(""));
    }
}

/// The forms of `pattern` in which the part that comes `index` parts after it is smaller. `None` if it has fewer parts.
fn cuts_at(pattern: &Pattern, index: &mut usize) -> Option<Vec<Pattern>> {
    let Some(rest) = index.checked_sub(1) else { return Some(cuts(pattern)) };
    *index = rest;
    let own = pattern.parts();
    let (place, cuts) = own.iter().enumerate().find_map(|(place, part)| Some((place, cuts_at(part, index)?)))?;
    Some(cuts.into_iter().map(|cut| pattern.with_parts([&own[..place], &[cut], &own[place + 1..]].concat())).collect())
}

/// What may stand in place of `pattern`, the smallest first.
fn cuts(pattern: &Pattern) -> Vec<Pattern> {
    let (own, mut cuts) = (pattern.parts(), Vec::new());
    match pattern {
        Pattern::Literal { text, .. } if text.is_empty() => return cuts,
        Pattern::Operand(..) => return cuts,
        Pattern::Literal { .. } | Pattern::Spelt(".", _) => return vec![Pattern::literal("")],
        _ => cuts.extend([Pattern::literal(""), Pattern::any()]),
    }
    cuts.extend_from_slice(own);
    for index in 0..own.len() {
        let others = [&own[..index], &own[index + 1..]].concat();
        match pattern {
            Pattern::Sequence(_) | Pattern::Choice(_) if others.len() > 1 => cuts.push(pattern.with_parts(others)),
            Pattern::Operators(_, levels) => {
                cuts.push(Pattern::Operators(others, [&levels[..index], &levels[index + 1..]].concat()));
            }
            _ => {}
        }
    }
    cuts
}
