//! Names the rules of the output. A leading `_` means here what the modifier `_` means in pest.

use super::plan::{Plan, Shape};
use super::syntax::{Kind, Modifier, RuleId};
use std::collections::{BTreeMap, BTreeSet};

pub struct Names {
    pub rules: Vec<String>,
    /// The silent token inside a wrapped one, or the version of a rule for atomic callers.
    pub seconds: BTreeMap<RuleId, String>,
    /// pest's `NEWLINE`.
    pub newline: String,
    /// One blank, and all that pest skips at a `~`.
    pub blank: String,
    pub blanks: String,
    /// The template that runs its argument under `#[skip]`.
    pub spaced: String,
    /// The group that stands for the top of the stack.
    pub top: String,
}

impl Names {
    pub fn new(plan: &Plan) -> Names {
        let rules = &plan.grammar.rules;
        let is_silent = |id: RuleId| rules[id].modifier == Modifier::Silent;
        let can_stay = |id: RuleId| rules[id].name.starts_with('_') == is_silent(id);
        let mut taken = Taken(plan.grammar.ids().filter(|&id| can_stay(id)).map(|id| rules[id].name.clone()).collect());
        let name = |id: RuleId| match &rules[id].name {
            name if can_stay(id) => name.clone(),
            name if is_silent(id) => taken.fresh(&format!("_{name}")),
            name => match name.trim_start_matches('_') {
                bare if bare.starts_with(|c: char| c.is_ascii_alphabetic()) => taken.fresh(bare),
                _ => taken.fresh(&format!("rule{name}")),
            },
        };
        let names: Vec<String> = plan.grammar.ids().map(name).collect();
        let second = |id: RuleId| {
            let bare = names[id].trim_start_matches('_');
            if plan.twins.contains(&id) {
                Some((id, taken.fresh(&format!("_{bare}_atomic"))))
            } else {
                (plan.shapes[id] == Shape::WrappedToken).then(|| (id, taken.fresh(&format!("_{bare}"))))
            }
        };
        let seconds = plan.grammar.ids().filter_map(second).collect();
        let parts = rules.iter().flat_map(|rule| rule.body.descendants());
        let tags = parts.filter_map(|part| if let Kind::Tag(tag, _) = &part.kind { Some(tag.clone()) } else { None });
        Names {
            // No other word means something where a rule's name may stand.
            rules: names.into_iter().map(|name| if name == "pub" { "r#pub".into() } else { name }).collect(),
            seconds,
            newline: taken.fresh("_newline"),
            blank: taken.fresh("_blank"),
            blanks: taken.fresh("_blanks"),
            spaced: taken.fresh("spaced"),
            top: Taken(tags.collect()).fresh("pushed"),
        }
    }
}

struct Taken(BTreeSet<String>);

impl Taken {
    fn fresh(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_string(), 1);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }
}

/// The name of the struct: `stem` in upper camel case.
pub fn of_struct(stem: &str) -> String {
    let name: String = stem.split(|c: char| !c.is_ascii_alphanumeric()).map(capitalised).collect();
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) && name != "Self" { name } else { format!("Grammar{name}") }
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
