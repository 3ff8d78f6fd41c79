//! Warnings for alternatives that can never match, as in `'a' / "ab"`. Every finding is true; some are missed.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern};
use crate::diagnostic::Diagnostics;
use crate::first::ByStem;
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
            let follows_nothing = alternatives[index - 1].literal().is_some_and(|text| text.bytes.is_empty());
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
        let stems = prefixes[index].stems();
        let cost =
            |rival: usize| prefixes[index].comparisons(prefixes[rival]) + steps[index].len().min(steps[rival].len());
        let rivals =
            by_stem.rivals(&stems).flatten().copied().take_while(|&rival| analysed.spend(alternative, cost(rival)));
        let rivals = BTreeSet::from_iter(rivals);
        by_stem.add(index, stems);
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
