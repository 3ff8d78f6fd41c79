//! The core grammar: rules and a few kinds of pattern, with no names to look up and no sugar.
//!
//! `desugar` makes it, and every stage from `analyse` on reads it. Patterns are immutable: `settle` gives rules new
//! bodies, and then has the grammar analysed again.

mod operators;
mod parents;
mod pattern;
mod print;

pub use operators::{Alternative, Level, MinPrecedence, Operators, TEMPLATES_ARE_OPAQUE};
pub use parents::{Parent, Parents};
pub use pattern::{Assertion, Builder, Callee, Expression, Kind, Marker, Pattern, PatternId, Variable};

use crate::diagnostic::{Diagnostic, Place};
use crate::graph::Graph;
use crate::limits::Budget;
use crate::notation::Declared;
use crate::sets::{CharSet, Input};
use crate::ty::Ty;
use std::collections::BTreeSet;
use std::ops::Index;
use std::rc::Rc;

/// What it takes from the [`Budget`] to make a pattern.
pub const STEPS_PER_PATTERN: usize = 16;

pub struct Grammar {
    pub input: Input,
    pub rules: Vec<Rule>,
    pub entries: Vec<EntryRule>,
    /// The class of `#[word]`.
    pub word: Option<Rc<CharSet>>,
    /// The names of the groups in rules that could not be read, so that a `=name` of one raises no second error.
    pub unread_groups: BTreeSet<String>,
    /// The loops that were written `p^(…)`, whose turns must consume even if they are bounded.
    pub counted_loops: Vec<Pattern>,
    /// The builder that made these patterns. A rewrite goes on with it, so that ids stay unique.
    pub builder: Builder,
    /// That of the diagnostics.
    pub budget: Budget,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

pub struct Rule {
    pub name: String,
    pub place: Place,
    pub declared: Declared,
    /// The structure of the declared type. `None` for an untyped rule.
    pub ty: Option<Ty>,
    pub role: Role,
    pub origin: Origin,
    /// The rule that the pattern of its `#[recover]` has become.
    pub recovery: Option<RuleId>,
    pub body: Pattern,
}

/// Where a rule of the core comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// It is an instance of a template.
    Template,
    /// The compiler has made it: of an argument, of an attribute's pattern, or for `%keyword` or a FOLLOW set.
    Made,
}

/// How a rule deals with blanks, which also decides how errors name it.
#[derive(Clone, PartialEq)]
pub enum Role {
    Unmarked,
    /// A `#[token]`. If it fails at its start, an error expects this name, or with no name the terminals inside.
    Token(Option<String>),
    /// It has a `#[skip]`.
    Spaced,
    /// The rule made from a `#[skip(p)]`, whose body is `p*`.
    Blanks,
}

/// A public rule: one that gets a method.
pub struct EntryRule {
    pub rule: RuleId,
    /// The call of the rule that the method runs.
    pub call: Pattern,
    /// The rule of the blanks that may stand before and after the match.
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

    /// The error for an untyped rule that must have a type, because of `why`.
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

    /// Whether any rule has `#[recover]`.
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

    /// Each call, as its caller, the call and its callee.
    pub fn calls(&self) -> impl Iterator<Item = (RuleId, &Pattern, RuleId)> {
        let calls_in = |from| self[from].body.calls().into_iter().map(move |(call, to)| (from, call, to));
        self.rule_ids().flat_map(calls_in)
    }

    /// The graph of the rules, with an edge for each call that `keep` accepts.
    pub fn call_graph(&self, keep: impl Fn(&Pattern, RuleId) -> bool) -> Graph {
        let callees = |rule: &Rule| {
            let calls = rule.body.calls().into_iter().filter(|&(call, callee)| keep(call, callee));
            calls.map(|(_, callee)| callee.0).collect()
        };
        self.rules.iter().map(callees).collect()
    }

    /// The graph of the rules, with an edge for every call, and from each rule to the blanks that it skips.
    pub fn full_graph(&self) -> Graph {
        let mut graph = self.call_graph(|_, _| true);
        for (index, rule) in self.rules.iter().enumerate() {
            let blanks: BTreeSet<RuleId> =
                rule.body.descendants().into_iter().filter_map(Pattern::inner_blanks).collect();
            blanks.into_iter().for_each(|blanks| graph.connect(index, blanks.0));
        }
        graph
    }

    /// Searches `root` and the rules that it calls, depth first, for the first pattern on which `pick` answers. A
    /// pattern that `leads` rejects is skipped, with all that is inside it.
    pub fn find<T>(
        &self,
        root: &Pattern,
        leads: impl Fn(&Pattern) -> bool,
        pick: impl Fn(&Pattern) -> Option<T>,
    ) -> Option<T> {
        let (mut pending, mut seen) = (vec![root], BTreeSet::new());
        while let Some(pattern) = pending.pop().filter(|_| self.budget.spend_at(root.place, 1)) {
            if !leads(pattern) || !seen.insert(pattern.id) {
                continue;
            } else if let Some(found) = pick(pattern) {
                return Some(found);
            }
            pending.extend(pattern.callee().map(|rule| &self[rule].body));
            let parts = pattern.kind.children();
            self.budget.spend(parts.len() / 8);
            pending.extend(parts.into_iter().rev());
        }
        None
    }

    /// The rules' names for a message, as "a -> b -> c". The middle of a very long list is left out.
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
