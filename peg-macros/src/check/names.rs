//! Which rule each name means, and which rules are public or unused.

use super::graph::Graph;
use crate::collections::{Collection, Map};
use crate::diagnostic::{Diagnostics, Warning, WarningKind, counted, suggest};
use crate::syntax::{ExprId, Grammar, Kind, RuleId};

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

pub struct Resolved {
    pub grammar: Grammar,
    /// For each name and each label that has a recovery rule. A name that is missing here is a reported mistake.
    pub meanings: Map<ExprId, Meaning>,
    pub entries: Vec<RuleId>,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Rule(RuleId),
    /// Of the template that the name is in.
    Parameter(usize),
}

struct Scopes<'a> {
    grammar: &'a Grammar,
    defined: Map<(usize, &'a str), RuleId>,
}

impl Scopes<'_> {
    fn find(&self, name: &str, mut scope: usize) -> Option<RuleId> {
        loop {
            if let Some(&rule) = self.defined.get(&(scope, name)) {
                return Some(rule);
            }
            scope = self.grammar.outer_scopes[scope.checked_sub(1)?];
        }
    }

    /// What the name or label `id`, in the body of `host`, means.
    fn meaning(&self, id: ExprId, host: RuleId, diagnostics: &mut Diagnostics) -> Option<Meaning> {
        let (grammar, expr) = (self.grammar, &self.grammar[id]);
        let (name, scope, given) = match &expr.kind {
            Kind::Name { name, scope } => (name, *scope, expr.children.len()),
            Kind::Label { name: Some((name, scope)), .. } => (name, *scope, 0),
            _ => return None,
        };
        let parameters = &grammar[host].parameters;
        let (meaning, wanted) =
            match (parameters.iter().position(|parameter| parameter == name), self.find(name, scope)) {
                (Some(index), _) => (Meaning::Parameter(index), 0),
                (None, Some(rule)) => (Meaning::Rule(rule), grammar[rule].parameters.len()),
                (None, None) if matches!(expr.kind, Kind::Label { .. }) => return None,
                (None, None) if name == "pub" => {
                    diagnostics
                        .report(expr.place.says("`pub` goes on a declaration ahead of the text, as in `pub name;`"));
                    return None;
                }
                (None, None) => {
                    let known =
                        grammar.rules.iter().map(|rule| &rule.name).chain(parameters).filter(|known| *known != name);
                    let otherwise = match FOREIGN_NAMES.iter().find(|(foreign, _)| foreign == name) {
                        Some((_, ours)) => format!("no rule is built in, and this one is written `{ours}`"),
                        None => format!("define it with `{name} <- …`, or put it in quotes if it is text"),
                    };
                    let hint = suggest(name, known.map(String::as_str), &otherwise);
                    diagnostics.report(expr.place.says(format!("there is no rule named `{name}`{hint}")));
                    return None;
                }
            };
        if given != wanted {
            let (wanted, given) =
                (counted(wanted, "argument"), if given == 0 { "none".into() } else { given.to_string() });
            diagnostics
                .report(expr.place.says(format!("`{name}` takes {wanted} in angle brackets, but is given {given}")));
            return None;
        }
        Some(meaning)
    }
}

pub fn resolve(grammar: Grammar, diagnostics: &mut Diagnostics) -> Resolved {
    let mut scopes = Scopes { grammar: &grammar, defined: Map::default() };
    let mut entries = Vec::new();
    for id in grammar.rule_ids() {
        let rule = &grammar[id];
        if *scopes.defined.insert((rule.scope, &rule.name), id) != id {
            diagnostics.report(
                rule.place
                    .says(format!("the rule `{}` is defined twice; rename one, or join them with `/`", rule.name)),
            );
        } else if rule.declared.visibility.is_some() && !rule.parameters.is_empty() {
            diagnostics.report(rule.place.says(format!(
                "the template `{}` cannot be `pub`; add a public rule that gives it arguments",
                rule.name
            )));
        } else if rule.declared.visibility.is_some() {
            entries.push(id);
        }
    }
    if grammar.rules.iter().all(|rule| rule.declared.visibility.is_none()) {
        entries.add_all(grammar.rule_ids().find(|&rule| grammar[rule].parameters.is_empty()));
        if let (None, Some(rule)) = (entries.first(), grammar.rules.first()) {
            diagnostics
                .report(rule.place.says("this grammar has only templates; add a rule that gives one its arguments"));
        }
    }
    let (mut meanings, mut uses) = (Map::default(), Graph(vec![Vec::new(); grammar.rules.len()]));
    for host in grammar.rule_ids() {
        for id in grammar.descendants(grammar[host].body) {
            let Some(meaning) = scopes.meaning(id, host, diagnostics) else { continue };
            meanings.insert(id, meaning);
            if let Meaning::Rule(rule) = meaning {
                uses.0[host.0].push(rule.0);
            }
        }
    }
    let mut is_used = vec![false; grammar.rules.len()];
    uses.search(entries.iter().map(|rule| rule.0)).postorder.into_iter().for_each(|rule| is_used[rule] = true);
    for (rule, _) in grammar.rules.iter().zip(is_used).filter(|(rule, is_used)| !is_used && !rule.name.starts_with('_'))
    {
        diagnostics.warn(Warning {
            diagnostic: rule.place.says(format!("the rule `{}` is never used", rule.name)),
            kind: WarningKind::UnusedRule(rule.name.clone()),
            lints: rule.declared.lints.clone(),
        });
    }
    Resolved { grammar, meanings, entries }
}
