//! The stage after `read`: finds what each name means and which rules are public, and warns of unused rules.

mod labels;
mod variables;

use crate::diagnostic::{Diagnostics, Result, Suggester, Warning, WarningKind, counted};
use crate::graph::Graph;
use crate::syntax::{Expr, ExprId, Grammar, Kind, Label, Name, Rule, Scope};
use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat;
use variables::Variables;

/// The rules that other tools predefine, and the same in this notation.
const FOREIGN_NAMES: [(&str, &str); 18] = [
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
    ("PUSH", "{:name: p :}"),
    ("PEEK", "=name"),
    ("POP", "=name"),
    ("position", "{}"),
    ("quiet", "#[label(\"\")] name <- p"),
    ("expected", "p^\"message\""),
    ("XID_START", "%{XID_Start}"),
];

/// The rules that pest skips between tokens.
const SKIPPED_ELSEWHERE: [&str; 2] = ["WHITESPACE", "COMMENT"];

/// The grammar as written, with the meanings of its names. A rule is identified by its index in `grammar.rules`.
pub struct Resolved {
    pub grammar: Grammar,
    /// The rules that get a method.
    pub entries: Vec<Entry>,
    pub variables: Variables,
    meanings: BTreeMap<ExprId, Meaning>,
}

/// A rule that a parse may begin with.
#[derive(Clone, Copy, PartialEq)]
pub struct Entry {
    pub rule: usize,
    /// A named level of its operator table. Only a grammar that is loaded at run time begins there.
    pub level: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Rule(usize),
    /// The parameter with this index, of the template that the name is written in.
    Parameter(usize),
    /// A named level of an operator table, counted from the loosest.
    Level {
        table: usize,
        level: usize,
    },
}

impl Meaning {
    pub fn rule(self) -> Option<usize> {
        match self {
            Meaning::Rule(rule) | Meaning::Level { table: rule, .. } => Some(rule),
            Meaning::Parameter(_) => None,
        }
    }
}

impl Resolved {
    /// What the name `expr` means, or the recovery rule of the label `expr`. `None` for an unknown name, which has been
    /// reported, and for a label without a rule.
    pub fn meaning(&self, expr: &Expr) -> Option<Meaning> {
        self.meanings.get(&expr.id).copied()
    }
}

pub fn resolve(mut grammar: Grammar, diagnostics: &mut Diagnostics) -> Resolved {
    grammar.rules.iter_mut().for_each(variables::bind_parameters);
    let scopes = Scopes::new(&grammar, diagnostics);
    let entries = scopes.entries(diagnostics);
    let mut meanings = BTreeMap::new();
    let mut uses = Graph::unconnected(grammar.rules.len());
    let mut roots = entries.clone();
    let in_rules = grammar.rules.iter().enumerate().flat_map(|(index, rule)| rule.patterns().zip(repeat(Some(index))));
    for (pattern, host) in in_rules.chain(grammar.struct_patterns().zip(repeat(None))) {
        for expr in pattern.descendants() {
            let meaning = scopes.meaning(expr, host).map_err(|error| diagnostics.report(error));
            let Ok(Some(meaning)) = meaning else { continue };
            meanings.insert(expr.id, meaning);
            match (host, meaning.rule()) {
                (Some(host), Some(rule)) => uses.connect(host, rule),
                (None, rule) => roots.extend(rule),
                (Some(_), None) => {}
            }
        }
    }
    let used = BTreeSet::from_iter(uses.search(roots).postorder);
    let meant = diagnostics.advise(|diagnostics| labels::check(&grammar, &meanings, &used, diagnostics));
    for (index, rule) in grammar.own_rules().iter().enumerate() {
        if used.contains(&index) || meant.contains(&index) || rule.name.starts_with('_') {
            continue;
        } else if SKIPPED_ELSEWHERE.contains(&&*rule.name)
            && rule.declared.lints.allows(&["dead_code", "unused"]) != Some(true)
        {
            let message = format!("no rule is skipped for its name; put `#[skip({})]` on the struct", rule.name);
            diagnostics.suspect(rule.place.says(message), &rule.declared.lints);
        } else {
            diagnostics.warn(Warning {
                diagnostic: rule.place.says(format!("the rule `{}` is never used", rule.name)),
                kind: WarningKind::UnusedRule(rule.name.clone()),
                lints: rule.declared.lints.clone(),
            });
        }
    }
    let entries = entries.into_iter().map(|rule| Entry { rule, level: None }).collect();
    Resolved { variables: Variables::of(&grammar, diagnostics), grammar, entries, meanings }
}

struct Scopes<'a> {
    grammar: &'a Grammar,
    defined: BTreeMap<(Scope, &'a str), Meaning>,
    /// The names of the named levels.
    levels: Vec<&'a String>,
    suggester: Suggester,
}

impl<'a> Scopes<'a> {
    fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Self {
        let mut defined = BTreeMap::new();
        for (index, Rule { name, place, scope, .. }) in grammar.rules.iter().enumerate() {
            if *defined.entry((*scope, name.as_str())).or_insert(Meaning::Rule(index)) != Meaning::Rule(index) {
                diagnostics.report(
                    place.says(format!("the rule `{name}` is defined twice; rename one, or join them with `/`")),
                );
            }
        }
        for (table, rule) in grammar.rules.iter().enumerate() {
            for (level, mark) in rule.levels().enumerate() {
                let (Some(name), meaning) = (&mark.name, Meaning::Level { table, level }) else { continue };
                if *defined.entry((rule.scope, name.as_str())).or_insert(meaning) != meaning {
                    diagnostics
                        .report(mark.place.says(format!("a rule or another level is named `{name}`; rename one")));
                }
            }
        }
        let levels = grammar.rules.iter().flat_map(Rule::levels).filter_map(|level| level.name.as_ref()).collect();
        Scopes { grammar, defined, levels, suggester: diagnostics.suggester() }
    }

    /// The `pub` rules, or else the first.
    fn entries(&self, diagnostics: &mut Diagnostics) -> Vec<usize> {
        let rules = self.grammar.own_rules();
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
            if declared.visibility.is_none() || self.defined[&(*scope, name.as_str())] != Meaning::Rule(index) {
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

    fn parameters(&self, host: Option<usize>) -> &'a [String] {
        host.map_or(&[], |host| &self.grammar.rules[host].parameters)
    }

    fn find(&self, name: &Name, host: Option<usize>) -> Option<Meaning> {
        if let Some(index) = self.parameters(host).iter().position(|parameter| *parameter == name.text) {
            return Some(Meaning::Parameter(index));
        }
        let mut scopes = self.grammar.scopes_from(name.scope);
        scopes.find_map(|scope| self.defined.get(&(scope, name.text.as_str()))).copied()
    }

    /// What `expr` names. It is written in the rule `host`, or with no host in an attribute of the struct.
    fn meaning(&self, expr: &Expr, host: Option<usize>) -> Result<Option<Meaning>> {
        let (name, given, meaning) = if let Kind::Name { name, arguments, .. } = &expr.kind {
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
            Meaning::Level { table, .. } if host != Some(table) && !self.parameters(Some(table)).is_empty() => {
                return expr
                    .place
                    .error(format!("`{name}` is a level of a template, so it can be used only inside that"));
            }
            Meaning::Parameter(_) | Meaning::Level { .. } => 0,
        };
        if given != wanted {
            let (wanted, given) =
                (counted(wanted, "argument"), if given == 0 { "none".into() } else { given.to_string() });
            return expr.place.error(format!("`{name}` takes {wanted} in angle brackets, but is given {given}"));
        }
        let parameters = meaning.rule().and_then(|rule| self.grammar.rules[rule].declared.rust_parameters.as_ref());
        if let (Some(parameters), None) = (parameters, expr.kind.expression()) {
            let (wanted, names) = (counted(parameters.list.len(), "argument"), parameters.names());
            return expr
                .place
                .error(format!("`{name}` takes {wanted} in parentheses, as in `{name}({names})`, but is given none"));
        }
        Ok(Some(meaning))
    }

    fn unknown(&self, name: &str, host: Option<usize>) -> String {
        if name == "pub" {
            return "`pub` goes on a declaration ahead of the text, as in `pub name;`".into();
        }
        let known = self
            .grammar
            .rules
            .iter()
            .map(|rule| &rule.name)
            .chain(self.parameters(host))
            .chain(self.levels.iter().copied());
        let otherwise = match FOREIGN_NAMES.iter().find(|(foreign, _)| *foreign == name) {
            Some((_, ours)) => format!("no rule is built in, and this one is written `{ours}`"),
            None if name == "include_str" => "to read rules from a file, write `file \"path\";` ahead of these".into(),
            None if name.len() > 1 && !name.contains(char::is_lowercase) => {
                format!("define it with `{name} <- …`, or for a constant write `%{name}`, or as a count `p^({name})`")
            }
            None if name == "i" => "only a literal takes `i`, directly after it, so give a class both cases".into(),
            None => format!("define it with `{name} <- …`, or put it in quotes if it is text"),
        };
        let hint = self.suggester.suggest(name, known.map(String::as_str).filter(|known| *known != name), &otherwise);
        format!("there is no rule named `{name}`{hint}")
    }
}
