//! Warnings for alternatives that can never match, as in `'a' / "ab"`. Every finding is true; some are missed.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern};
use crate::diagnostic::Diagnostics;
use crate::notation::Terminal;
use crate::sets::Symbols;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    // An alternative of a template is useless only if it is so in every use.
    let mut uses = BTreeMap::new();
    for choice in analysed.grammar.patterns().filter(|pattern| matches!(pattern.kind, Kind::Choice(_))) {
        *uses.entry(choice.origin).or_insert(0) += 1;
    }
    let mut findings = BTreeMap::new();
    for rule in &analysed.grammar.rules {
        for choice in rule.body.descendants() {
            let Kind::Choice(alternatives) = &choice.kind else { continue };
            for (alternative, why) in shadowed(alternatives, analysed) {
                let found = findings.entry((choice.origin, alternative.origin)).or_insert(0);
                *found += 1;
                if *found == uses[&choice.origin] {
                    let warning = alternative.start().says(format!("this alternative can never match: {why}"));
                    diagnostics.unreachable(warning, &rule.declared.lints);
                }
            }
        }
    }
}

fn shadowed<'a>(alternatives: &'a [Pattern], analysed: &Analysed) -> Vec<(&'a Pattern, &'static str)> {
    let prefixes: Vec<_> = alternatives.iter().map(|alternative| analysed.prefixes(alternative)).collect();
    let steps: Vec<_> = alternatives.iter().map(steps).collect();
    let mut found = Vec::new();
    let (mut certain, mut by_stem) = (Symbols::NONE, ByStem::default());
    for (index, alternative) in alternatives.iter().enumerate() {
        if certain == Symbols::ALL {
            let follows_nothing = matches!(&alternatives[index - 1].kind, Kind::Terminal(Terminal::Literal(text)) if text.bytes.is_empty());
            let why = if follows_nothing {
                "the one before it is empty, and so cannot fail; remove the spare `/`, or put that one last"
            } else {
                "one before it cannot fail; put that one last"
            };
            found.push((alternative, why));
            break;
        }
        let repeats = |earlier: &Vec<&Pattern>| {
            steps[index].starts_with(earlier) && earlier.iter().all(|step| analysed.facts(step).reads.is_empty())
        };
        let rivals = by_stem.add(index, prefixes[index].stems());
        if rivals.iter().any(|&rival| repeats(&steps[rival]))
            || prefixes[index].is_shadowed_by(&Vec::from_iter(rivals.iter().map(|&rival| prefixes[rival])))
        {
            found.push((
                alternative,
                "wherever it would, an earlier one matches first; put the longer or narrower one first",
            ));
        }
        certain = certain | analysed.facts(alternative).first_sets.certain;
    }
    found
}

/// The indexes of alternatives by the text that they begin with, so that a long list of words takes linear time.
#[derive(Default)]
struct ByStem(BTreeMap<Vec<u8>, Vec<usize>>);

impl ByStem {
    /// Adds an alternative, and returns the earlier ones that may begin with the same text.
    fn add(&mut self, index: usize, stems: Vec<Vec<u8>>) -> BTreeSet<usize> {
        let mut rivals = BTreeSet::new();
        for stem in &stems {
            let shorter = (0..stem.len()).filter_map(|length| self.0.get(&stem[..length]));
            let longer = self.0.range(stem.clone()..).take_while(|(other, _)| other.starts_with(stem));
            rivals.extend(shorter.chain(longer.map(|(_, indexes)| indexes)).flatten());
        }
        stems.into_iter().for_each(|stem| self.0.entry(stem).or_default().push(index));
        rivals
    }
}

/// `pattern` as a flat sequence, without the captures that cannot fail.
fn steps(pattern: &Pattern) -> Vec<&Pattern> {
    if let Kind::Sequence(parts) = &pattern.kind {
        parts.iter().flat_map(steps).collect()
    } else if let Kind::Capture { body, capture } = &pattern.kind
        && !capture.can_refuse()
    {
        steps(body)
    } else {
        vec![pattern]
    }
}
