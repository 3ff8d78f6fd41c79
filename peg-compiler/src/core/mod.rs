//! The core grammar: rules and a few kinds of pattern, with no names to look up and no sugar.
//!
//! Every stage from `analyse` to `typing` reads this tree, and a rewrite makes another of it.

mod operators;
mod parents;
mod pattern;
mod print;

pub use operators::{Alternative, Level, MinPrecedence, Operators, TEMPLATES_ARE_OPAQUE};
pub use parents::{Parent, Parents};
pub use pattern::{Builder, Callee, Count, Kind, Marker, Pattern, PatternId, Variable};

use crate::diagnostic::{Diagnostic, Place};
use crate::graph::Graph;
use crate::notation::Declared;
use crate::sets::{CharSet, Input};
use crate::ty::Ty;
use std::collections::BTreeSet;
use std::ops::Index;
use std::rc::Rc;

pub struct Grammar {
    pub input: Input,
    pub rules: Vec<Rule>,
    pub entries: Vec<EntryRule>,
    /// The characters that make words.
    pub word: Option<Rc<CharSet>>,
    /// The named groups in rules that could not be read.
    pub unread_groups: Vec<String>,
    /// The loops that were written `p^(…)`, whose turns must consume even if they are bounded.
    pub counted_loops: Vec<Pattern>,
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
    pub role: Role,
    /// Whether it is a use of a template.
    pub is_template: bool,
    /// The rule that the pattern of its `#[recover]` has become.
    pub recovery: Option<RuleId>,
    pub body: Pattern,
}

/// What a rule is to the blanks, and so to errors.
#[derive(Clone, PartialEq)]
pub enum Role {
    Unmarked,
    /// If it fails at its start, it is expected under this name, or else by its insides.
    Token(Option<String>),
    /// It has a `#[skip]`.
    Spaced,
    /// It is the loop over the pattern of a `#[skip]`.
    Blanks,
}

/// A rule that gets a method.
pub struct EntryRule {
    pub rule: RuleId,
    pub call: Pattern,
    /// The rule of the blanks that may stand around it.
    pub blanks: Option<RuleId>,
}

impl Rule {
    /// Whether its type is `()`, so that it yields nothing.
    pub fn is_unit(&self) -> bool {
        self.ty.as_ref().is_some_and(Ty::is_unit)
    }

    pub fn table(&self) -> Option<&Operators> {
        if let Kind::Operators(table) = &self.body.kind { Some(table) } else { None }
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
    pub fn callee(&self, id: RuleId) -> Callee {
        Callee { id, name: self[id].name.as_str().into(), min_precedence: MinPrecedence::Any }
    }

    pub fn recovers(&self) -> bool {
        self.rules.iter().any(|rule| rule.recovery.is_some())
    }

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

    /// The rules, joined by all their calls and to their blanks.
    pub fn full_graph(&self) -> Graph {
        let mut graph = self.call_graph(|_, _| true);
        for (index, rule) in self.rules.iter().enumerate() {
            let blanks: BTreeSet<RuleId> =
                rule.body.descendants().into_iter().filter_map(Pattern::inner_blanks).collect();
            blanks.into_iter().for_each(|blanks| graph.connect(index, blanks.0));
        }
        graph
    }

    /// The first answer of `pick`, on a path from `root`, through calls too, on which every pattern `leads` to it.
    pub fn find<T>(
        &self,
        root: &Pattern,
        leads: impl Fn(&Pattern) -> bool,
        pick: impl Fn(&Pattern) -> Option<T>,
    ) -> Option<T> {
        let (mut pending, mut seen) = (vec![root], BTreeSet::new());
        while let Some(pattern) = pending.pop() {
            if !leads(pattern) || !seen.insert(pattern.id) {
                continue;
            } else if let Some(found) = pick(pattern) {
                return Some(found);
            }
            pending.extend(pattern.callee().map(|rule| &self[rule].body));
            pending.extend(pattern.kind.children().into_iter().rev());
        }
        None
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
