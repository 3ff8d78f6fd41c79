//! The names in the enum of the rules, which `#[tree(Name)]` asks for.

use pegsmith_compiler::Resolved;
use pegsmith_compiler::diagnostic::{Diagnostics, Place};
use pegsmith_compiler::outline::Schema;
use std::collections::BTreeSet;

pub struct Variant {
    pub name: String,
    pub rule: String,
    pub place: Place,
}

/// One for each rule of `written` that makes a node, or if there is no `schema` may make one. Reports names that
/// collide.
pub fn variants(written: &Resolved, schema: Option<&Schema>, diagnostics: &mut Diagnostics) -> Vec<Variant> {
    let rules: Option<BTreeSet<&str>> = schema.map(|schema| schema.types.iter().map(|node| &*node.rule).collect());
    let mut variants: Vec<Variant> = Vec::new();
    for rule in written.grammar.rules.iter().filter(|rule| rules.as_ref().is_none_or(|all| all.contains(&*rule.name))) {
        let name = upper_camel_case(&rule.name);
        match variants.iter().find(|known| known.name == name) {
            None => variants.push(Variant { name, rule: rule.name.clone(), place: rule.place }),
            Some(known) if known.rule == rule.name || schema.is_none() => {}
            Some(known) => diagnostics.report(rule.place.says(format!(
                "the rules `{}` and `{}` would both be the variant `{name}`; rename one of them",
                known.rule, rule.name
            ))),
        }
    }
    variants
}

/// `WhileLoop` for `while_loop` or `WHILE_LOOP`. A name that would then be no identifier gains an underscore.
fn upper_camel_case(name: &str) -> String {
    let capitalised = |word: &str| {
        let is_shouted = !word.contains(char::is_lowercase);
        let mut letters = word.chars();
        let first = String::from_iter(letters.next().into_iter().flat_map(char::to_uppercase));
        first + &if is_shouted { letters.as_str().to_lowercase() } else { letters.as_str().into() }
    };
    match String::from_iter(name.split('_').map(capitalised)) {
        name if name.is_empty() => "__".into(),
        name if name.starts_with(char::is_numeric) => format!("_{name}"),
        name => name,
    }
}
