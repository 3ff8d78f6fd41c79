//! Turns names into calls. Each use of a template becomes a rule, and so does each argument.

use super::names::{Meaning, Resolved};
use crate::collections::{Collected, Map};
use crate::diagnostic::{Diagnostics, Place};
use crate::syntax::{Declared, ExprId, Grammar, Kind, Rule, RuleId};

/// Past either limit, a template is taken to expand without end.
const DEEPEST_EXPANSION: usize = 64;
const MOST_INSTANCES: usize = 4000;

/// The new grammar, and its entry rules.
pub fn expand(
    Resolved { grammar: written, meanings, entries }: Resolved,
    diagnostics: &mut Diagnostics,
) -> (Grammar, Vec<RuleId>) {
    let mut expander = Expander {
        written: &written,
        meanings,
        grammar: Grammar::default(),
        instances: Map::default(),
        arguments: Map::default(),
        pending: Vec::new(),
        is_endless: false,
        diagnostics,
    };
    for rule in written.rule_ids().filter(|&rule| written[rule].parameters.is_empty()) {
        expander.instance(rule, Vec::new(), 0);
    }
    let entries = entries.into_iter().map(|rule| expander.instance(rule, Vec::new(), 0)).collected();
    while let Some((rule, body, site)) = expander.pending.pop() {
        expander.grammar[rule].body = expander.copy(body, &site);
    }
    let grammar = expander.grammar;
    (Grammar { unread_groups: written.unread_groups, ..grammar }, entries)
}

/// The rule that a body is being copied for.
#[derive(Clone)]
struct Site {
    host: RuleId,
    arguments: Vec<RuleId>,
    depth: usize,
}

struct Expander<'a> {
    written: &'a Grammar,
    meanings: Map<ExprId, Meaning>,
    grammar: Grammar,
    instances: Map<(RuleId, Vec<RuleId>), RuleId>,
    /// By the argument as written, and the values of the parameters that it mentions.
    arguments: Map<(ExprId, Vec<RuleId>), RuleId>,
    pending: Vec<(RuleId, ExprId, Site)>,
    is_endless: bool,
    diagnostics: &'a mut Diagnostics,
}

impl Expander<'_> {
    fn add_rule(&mut self, rule: Rule, site: Site) -> RuleId {
        let id = RuleId(self.grammar.rules.len());
        self.pending.push((id, rule.body, site));
        self.grammar.rules.push(rule);
        id
    }

    fn instance(&mut self, template: RuleId, arguments: Vec<RuleId>, depth: usize) -> RuleId {
        if let Some(&known) = self.instances.get(&(template, arguments.clone())) {
            return known;
        }
        let rule =
            self.add_rule(self.written[template].clone(), Site { host: template, arguments: arguments.clone(), depth });
        self.instances.insert((template, arguments), rule);
        rule
    }

    fn argument(&mut self, id: ExprId, site: &Site) -> RuleId {
        let is_name = matches!(self.written[id].kind, Kind::Name { .. }) && self.written[id].children.is_empty();
        if let Some(rule) = self.callee(id, is_name, site) {
            return rule;
        }
        let value = |id| {
            if let Some(&Meaning::Parameter(index)) = self.meanings.get(&id) {
                Some(site.arguments[index])
            } else {
                None
            }
        };
        let key = (id, self.written.descendants(id).into_iter().filter_map(value).collected());
        if let Some(&known) = self.arguments.get(&key) {
            return known;
        }
        let host = &self.written[site.host];
        let declared = Declared { lints: host.declared.lints.clone(), ..Declared::default() };
        let rule = Rule {
            name: format!("argument in {}", host.name),
            place: self.written.start(id),
            parameters: Vec::new(),
            scope: 0,
            declared,
            body: id,
        };
        let rule = self.add_rule(rule, site.clone());
        self.arguments.insert(key, rule);
        rule
    }

    /// The rule that `id` names without arguments, if it `is_name`.
    fn callee(&mut self, id: ExprId, is_name: bool, site: &Site) -> Option<RuleId> {
        Some(match *self.meanings.get(&id).filter(|_| is_name)? {
            Meaning::Parameter(index) => site.arguments[index],
            Meaning::Rule(rule) => self.instance(rule, Vec::new(), 0),
        })
    }

    fn call(&mut self, id: ExprId, site: &Site) -> Option<RuleId> {
        let expr = &self.written[id];
        let (Some(&Meaning::Rule(template)), [_, ..]) = (self.meanings.get(&id), &expr.children[..]) else {
            return self.callee(id, true, site);
        };
        if self.is_endless
            || site.depth > DEEPEST_EXPANSION
            || self.instances.len() > self.written.rules.len() + MOST_INSTANCES
        {
            self.report_endless(template, expr.place);
            return None;
        }
        let site = Site { depth: site.depth + 1, ..site.clone() };
        let arguments = expr.children.iter().map(|&argument| self.argument(argument, &site)).collected();
        Some(self.instance(template, arguments, site.depth))
    }

    fn report_endless(&mut self, template: RuleId, place: Place) {
        if !std::mem::replace(&mut self.is_endless, true) {
            self.diagnostics.report(place.says(format!(
                "the template `{}` expands without end, as each use makes a new one with larger arguments; in a recursive use, pass the parameters on unchanged",
                self.written[template].name
            )));
        }
    }

    fn copy(&mut self, id: ExprId, site: &Site) -> ExprId {
        let expr = &self.written[id];
        if let Kind::Name { .. } = expr.kind {
            let kind = self.call(id, site).map_or(Kind::Invalid, Kind::Call);
            return self.add(kind, Vec::new(), id);
        }
        let mut children: Vec<_> = expr.children.iter().map(|&child| self.copy(child, site)).collected();
        let mut kind = expr.kind.clone();
        if let Kind::Label { message, .. } = &mut kind
            && let Some(recovery) = self.callee(id, true, site)
        {
            let rule = &self.grammar[recovery];
            message.clone_from(rule.declared.label.as_ref().unwrap_or(&rule.name));
            children.push(self.add(Kind::Call(recovery), Vec::new(), id));
        }
        self.add(kind, children, id)
    }

    fn add(&mut self, kind: Kind, children: Vec<ExprId>, original: ExprId) -> ExprId {
        self.grammar.originals.push(original);
        self.grammar.add(kind, children, self.written[original].place)
    }
}
