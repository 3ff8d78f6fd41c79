//! Warnings for a `p^name` that names no rule, and seems meant as a count or as a misspelt recovery rule.

use super::Meaning;
use crate::diagnostic::{Diagnostics, cost_of_comparing, edit_distance};
use crate::notation::Capture;
use crate::syntax::{Expr, ExprId, Grammar, Kind, Label, Rule};
use std::collections::{BTreeMap, BTreeSet};

/// A name in capitals looks like a constant, unless it holds one of these words, as `EXPECTED_NAME` does.
const WORDS_OF_ERRORS: [&str; 10] =
    ["ERR", "ERROR", "EXPECT", "EXPECTED", "MISSING", "NO", "BAD", "INVALID", "UNCLOSED", "UNTERMINATED"];

/// Returns the rules that misspelt labels seem to mean, so that they are not also reported as unused.
pub fn check(
    grammar: &Grammar,
    meanings: &BTreeMap<ExprId, Meaning>,
    used: &BTreeSet<usize>,
    diagnostics: &mut Diagnostics,
) -> BTreeSet<usize> {
    let recoveries: BTreeSet<usize> =
        grammar.rules.iter().flat_map(labels).filter_map(|(label, _)| meanings.get(&label.id)?.rule()).collect();
    // Only a recovery rule, or one that nothing uses, can have been meant.
    let may_be_meant = |&(index, _): &(usize, &Rule)| !used.contains(&index) || recoveries.contains(&index);
    let candidates = Vec::from_iter(grammar.rules.iter().enumerate().filter(may_be_meant));
    let (mut meant, budget) = (BTreeSet::new(), diagnostics.budget.clone());
    for rule in &grammar.rules {
        let groups = groups_before_labels(rule);
        for (label, name) in labels(rule).filter(|(label, _)| !meanings.contains_key(&label.id)) {
            let is_meant = |&(index, other): &(usize, &Rule)| {
                if used.contains(&index) {
                    is_slip_of_the_finger(name, &other.name)
                } else {
                    edit_distance(name, &other.name) <= (name.len() / 4).min(2)
                }
            };
            let mut others =
                candidates.iter().copied().take_while(|(_, other)| budget.spend(cost_of_comparing(name, &other.name)));
            let message = if let Some((index, other)) = others.find(is_meant) {
                meant.insert(index);
                format!(
                    "there is no rule named `{name}`, so nothing recovers from this label; did you mean `{}`?",
                    other.name
                )
            } else if let Some(count) = as_count(name, groups.contains(name), grammar) {
                format!(
                    "`^{name}` is a label, and repeats nothing; write `^({count})` for a count, or `^\"{name}\"` for a label"
                )
            } else {
                continue;
            };
            diagnostics.suspect(label.place.says(message), &rule.declared.lints);
        }
    }
    meant
}

fn labels(rule: &Rule) -> impl Iterator<Item = (&Expr, &str)> {
    rule.patterns().flat_map(Expr::descendants).filter_map(|expr| {
        if let Kind::Label { label: Label::Name(name), .. } = &expr.kind { Some((expr, &*name.text)) } else { None }
    })
}

/// Whether two names differ by one slip, and not as `error1` and `error2` or `no_lparen` and `no_rparen` do.
fn is_slip_of_the_finger(a: &str, b: &str) -> bool {
    let is_side =
        |(a, b): (char, char)| matches!([a, b].map(|each| each.to_ascii_lowercase()), ['l', 'r'] | ['r', 'l']);
    let are_sides = a.len() == b.len() && a.chars().zip(b.chars()).any(is_side);
    match edit_distance(a, b) {
        0 => true,
        1 => a.len() > 3 && !are_sides && a.replace(char::is_numeric, "") != b.replace(char::is_numeric, ""),
        _ => false,
    }
}

/// The names of the groups in `rule` that no label of the same name comes before. In `{:key: p :}^key` the label is
/// named for what is missing.
fn groups_before_labels(rule: &Rule) -> BTreeSet<&str> {
    let (mut groups, mut labels) = (BTreeSet::new(), BTreeSet::new());
    for expr in rule.body.descendants() {
        match &expr.kind {
            Kind::Label { label, .. } => labels.insert(label.text()),
            Kind::Capture { capture: Capture::Named(name), .. } => !labels.contains(&**name) && groups.insert(&**name),
            _ => false,
        };
    }
    groups
}

/// The expression for `p^(…)`, if `name` is an earlier group, a constant or a field of the struct.
fn as_count(name: &str, is_group: bool, grammar: &Grammar) -> Option<String> {
    let is_constant = name.contains(char::is_uppercase)
        && !name.contains(char::is_lowercase)
        && !name.split('_').any(|word| WORDS_OF_ERRORS.contains(&word));
    if is_group || is_constant {
        Some(name.into())
    } else {
        grammar.fields.iter().any(|field| field == name).then(|| format!("self.{name}"))
    }
}
