//! The core grammar: rules and a few kinds of pattern, with no names to look up and no sugar.
//!
//! Every stage from `analyse` to `typing` reads this tree, and a rewrite makes another of it.

mod pattern;
mod print;

pub use pattern::{Builder, Callee, Kind, Marker, Pattern, PatternId};

use crate::diagnostic::{Diagnostic, Place};
use crate::graph::Graph;
use crate::notation::Declared;
use crate::sets::Input;
use crate::ty::Ty;
use std::ops::Index;

pub struct Grammar {
    pub input: Input,
    pub rules: Vec<Rule>,
    pub entries: Vec<Entry>,
    /// The named groups in rules that could not be read.
    pub unread_groups: Vec<String>,
    /// What made its patterns, and can make more.
    pub builder: Builder,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

pub struct Rule {
    pub name: String,
    pub place: Place,
    pub declared: Declared,
    /// What the macro sees of the declared type.
    pub ty: Option<Ty>,
    pub body: Pattern,
}

/// A rule that gets a method.
pub struct Entry {
    pub rule: RuleId,
    pub call: Pattern,
}

impl Rule {
    /// Whether its type is `()`, so that it yields nothing.
    pub fn is_unit(&self) -> bool {
        self.ty.as_ref().is_some_and(Ty::is_unit)
    }

    pub fn is_memo(&self) -> bool {
        self.declared.memo.is_some()
    }

    pub fn needs_type(&self, why: &str) -> Diagnostic {
        let name = &self.name;
        let how = if self.place.offset.is_some() {
            format!("declare `{name}: Type;` ahead of the text")
        } else {
            format!("write `{name}: Type <- …`")
        };
        let place = self.declared.span.map_or(self.place, Place::from);
        place.says(format!(
            "the rule `{name}` yields values and needs a type, because {why}; {how}, with `()` to drop them"
        ))
    }
}

impl Grammar {
    pub fn rule_ids(&self) -> impl DoubleEndedIterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// Every pattern of every rule.
    pub fn patterns(&self) -> impl DoubleEndedIterator<Item = &Pattern> {
        self.rules.iter().flat_map(|rule| rule.body.descendants())
    }

    /// The rules, joined by the calls that `keep`.
    pub fn call_graph(&self, keep: impl Fn(&Pattern, RuleId) -> bool) -> Graph {
        let callees = |rule: &Rule| {
            let calls = rule.body.calls().into_iter().filter(|&(call, callee)| keep(call, callee));
            calls.map(|(_, callee)| callee.0).collect()
        };
        self.rules.iter().map(callees).collect()
    }

    /// "a -> b -> c", less the middle of a very long one.
    pub fn route(&self, rules: impl IntoIterator<Item = RuleId>) -> String {
        let mut names: Vec<&str> = rules.into_iter().map(|rule| &*self[rule].name).collect();
        if names.len() > 24 {
            names.splice(12..names.len() - 11, ["…"]);
        }
        names.join(" -> ")
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }
}
