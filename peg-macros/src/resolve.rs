//! Which rule each name means, and which rules are public or unused.

use crate::diagnostic::{Diagnostics, Result, Warning, WarningKind, counted, suggest};
use crate::graph::Graph;
use crate::syntax::{Expr, ExprId, Grammar, Kind, Label, Name, Rule, Scope};
use std::collections::{BTreeMap, BTreeSet};

/// The rules that other tools predefine, and the same in this notation.
const FOREIGN_NAMES: [(&str, &str); 11] = [
    ("ANY", "."),
    ("SOI", "\"\""),
    ("EOI", "!."),
    ("EOF", "!."),
    ("NEWLINE", "'\\r'? '\\n'"),
    ("ASCII_DIGIT", "%d"),
    ("ASCII_HEX_DIGIT", "%x"),
    ("ASCII_ALPHA", "%a"),
    ("ASCII_ALPHA_LOWER", "%l"),
    ("ASCII_ALPHA_UPPER", "%u"),
    ("ASCII_ALPHANUMERIC", "%w"),
];

/// Rules are given by their index in the grammar as written.
pub struct Resolved {
    pub grammar: Grammar,
    /// The rules that get a method.
    pub entries: Vec<usize>,
    meanings: BTreeMap<ExprId, Meaning>,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Rule(usize),
    /// Of the template that the name is in.
    Parameter(usize),
}

impl Resolved {
    /// What a name means, or the recovery rule of a label. A name that means nothing is a reported mistake.
    pub fn meaning(&self, expr: &Expr) -> Option<Meaning> {
        self.meanings.get(&expr.id).copied()
    }
}

pub fn resolve(grammar: Grammar, diagnostics: &mut Diagnostics) -> Resolved {
    let scopes = Scopes::new(&grammar, diagnostics);
    let entries = scopes.entries(diagnostics);
    let mut meanings = BTreeMap::new();
    let mut uses = Graph::unconnected(grammar.rules.len());
    for (index, host) in grammar.rules.iter().enumerate() {
        for expr in host.body.descendants() {
            match scopes.meaning(expr, host) {
                Ok(Some(meaning)) => {
                    meanings.insert(expr.id, meaning);
                    if let Meaning::Rule(rule) = meaning {
                        uses.connect(index, rule);
                    }
                }
                Ok(None) => {}
                Err(error) => diagnostics.report(error),
            }
        }
    }
    let used = BTreeSet::from_iter(uses.search(entries.iter().copied()).postorder);
    for (index, rule) in grammar.rules.iter().enumerate() {
        if !used.contains(&index) && !rule.name.starts_with('_') {
            diagnostics.warn(Warning {
                diagnostic: rule.place.says(format!("the rule `{}` is never used", rule.name)),
                kind: WarningKind::UnusedRule(rule.name.clone()),
                lints: rule.declared.lints.clone(),
            });
        }
    }
    Resolved { grammar, entries, meanings }
}

struct Scopes<'a> {
    grammar: &'a Grammar,
    defined: BTreeMap<(Scope, &'a str), usize>,
}

impl<'a> Scopes<'a> {
    fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Self {
        let mut defined = BTreeMap::new();
        for (index, Rule { name, place, scope, .. }) in grammar.rules.iter().enumerate() {
            if *defined.entry((*scope, name.as_str())).or_insert(index) != index {
                diagnostics.report(
                    place.says(format!("the rule `{name}` is defined twice; rename one, or join them with `/`")),
                );
            }
        }
        Scopes { grammar, defined }
    }

    /// The `pub` rules, or else the first.
    fn entries(&self, diagnostics: &mut Diagnostics) -> Vec<usize> {
        let rules = &self.grammar.rules;
        if rules.iter().all(|rule| rule.declared.visibility.is_none()) {
            let first = rules.iter().position(|rule| rule.parameters.is_empty());
            if let (None, Some(template)) = (first, rules.first()) {
                let message = "this grammar has only templates; add a rule that gives one its arguments";
                diagnostics.report(template.place.says(message));
            }
            return Vec::from_iter(first);
        }
        let mut entries = Vec::new();
        for (index, Rule { name, place, parameters, scope, declared, .. }) in rules.iter().enumerate() {
            if declared.visibility.is_none() || self.defined[&(*scope, name.as_str())] != index {
                continue;
            } else if parameters.is_empty() {
                entries.push(index);
            } else {
                diagnostics.report(
                    place.says(format!(
                        "the template `{name}` cannot be `pub`; add a public rule that gives it arguments"
                    )),
                );
            }
        }
        entries
    }

    fn find(&self, name: &Name, host: &Rule) -> Option<Meaning> {
        if let Some(index) = host.parameters.iter().position(|parameter| *parameter == name.text) {
            return Some(Meaning::Parameter(index));
        }
        let mut scopes = self.grammar.scopes_from(name.scope);
        scopes.find_map(|scope| self.defined.get(&(scope, name.text.as_str()))).copied().map(Meaning::Rule)
    }

    /// What `expr`, in the body of `host`, names.
    fn meaning(&self, expr: &Expr, host: &Rule) -> Result<Option<Meaning>> {
        let (name, given, meaning) = if let Kind::Name { name, arguments } = &expr.kind {
            let Some(meaning) = self.find(name, host) else { return expr.place.error(self.unknown(&name.text, host)) };
            (&name.text, arguments.len(), meaning)
        } else if let Kind::Label { label: Label::Name(name), .. } = &expr.kind
            && let Some(recovery) = self.find(name, host)
        {
            (&name.text, 0, recovery)
        } else {
            return Ok(None);
        };
        let wanted = match meaning {
            Meaning::Rule(rule) => self.grammar.rules[rule].parameters.len(),
            Meaning::Parameter(_) => 0,
        };
        if given != wanted {
            let (wanted, given) =
                (counted(wanted, "argument"), if given == 0 { "none".into() } else { given.to_string() });
            return expr.place.error(format!("`{name}` takes {wanted} in angle brackets, but is given {given}"));
        }
        Ok(Some(meaning))
    }

    fn unknown(&self, name: &str, host: &Rule) -> String {
        if name == "pub" {
            return "`pub` goes on a declaration ahead of the text, as in `pub name;`".into();
        }
        let known = self.grammar.rules.iter().map(|rule| &rule.name).chain(&host.parameters);
        let otherwise = match FOREIGN_NAMES.iter().find(|(foreign, _)| *foreign == name) {
            Some((_, ours)) => format!("no rule is built in, and this one is written `{ours}`"),
            None => format!("define it with `{name} <- …`, or put it in quotes if it is text"),
        };
        let hint = suggest(name, known.map(String::as_str).filter(|known| *known != name), &otherwise);
        format!("there is no rule named `{name}`{hint}")
    }
}
