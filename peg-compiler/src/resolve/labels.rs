//! Warnings for a `p^name` that names no rule, and seems meant as a count or as a misspelt recovery rule.

use super::Meaning;
use crate::diagnostic::{Diagnostics, edit_distance};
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
    let mut meant = BTreeSet::new();
    for rule in &grammar.rules {
        for (label, name) in labels(rule).filter(|(label, _)| !meanings.contains_key(&label.id)) {
            let is_meant = |&(index, other): &(usize, &Rule)| {
                if used.contains(&index) {
                    recoveries.contains(&index) && is_slip_of_the_finger(name, &other.name)
                } else {
                    edit_distance(name, &other.name) <= (name.len() / 4).min(2)
                }
            };
            let message = if let Some((index, other)) = grammar.rules.iter().enumerate().find(is_meant) {
                meant.insert(index);
                format!(
                    "there is no rule named `{name}`, so nothing recovers from this label; did you mean `{}`?",
                    other.name
                )
            } else if let Some(count) = as_count(name, rule, grammar) {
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
    let are_sides = a.len() == b.len()
        && a.chars().zip(b.chars()).any(|(a, b)| matches!(&*format!("{a}{b}").to_lowercase(), "lr" | "rl"));
    match edit_distance(a, b) {
        0 => true,
        1 => a.len() > 3 && !are_sides && a.replace(char::is_numeric, "") != b.replace(char::is_numeric, ""),
        _ => false,
    }
}

/// The expression for `p^(…)`, if `name` is an earlier group in `rule`, a constant or a field of the struct.
fn as_count(name: &str, rule: &Rule, grammar: &Grammar) -> Option<String> {
    // Only a group before the label counts: in `{:key: p :}^key` the label is named for what is missing.
    let is_group =
        |expr: &&Expr| matches!(&expr.kind, Kind::Capture { capture: Capture::Named(group), .. } if group == name);
    let is_label = |expr: &&Expr| matches!(&expr.kind, Kind::Label { label, .. } if label.text() == name);
    let has_group = rule.body.descendants().into_iter().take_while(|expr| !is_label(expr)).any(|expr| is_group(&expr));
    let is_constant = name.contains(char::is_uppercase)
        && !name.contains(char::is_lowercase)
        && !name.split('_').any(|word| WORDS_OF_ERRORS.contains(&word));
    if has_group || is_constant {
        Some(name.into())
    } else {
        grammar.fields.iter().any(|field| field == name).then(|| format!("self.{name}"))
    }
}
