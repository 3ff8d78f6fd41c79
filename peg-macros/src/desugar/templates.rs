//! The rules of the core. Each plain rule becomes one; so does each use of a template, and each argument.

use crate::core::{Callee, RuleId};
use crate::diagnostic::{Diagnostics, Place};
use crate::notation::Declared;
use crate::resolve::{Meaning, Resolved};
use crate::syntax::{Expr, ExprId, Kind};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Past either limit, a template is taken to expand without end.
const DEEPEST_EXPANSION: usize = 64;
const MOST_INSTANCES: usize = 4000;

/// All of a rule but its body.
pub struct Head {
    pub name: Rc<str>,
    /// An argument has no name to point at.
    pub place: Option<Place>,
    pub declared: Declared,
}

/// The use of a written rule that a body is being copied for.
#[derive(Clone)]
pub struct Site {
    host: usize,
    arguments: Vec<RuleId>,
    depth: usize,
}

pub struct Instances<'a> {
    resolved: &'a Resolved,
    heads: Vec<Head>,
    /// By the rule as written, and its arguments.
    instances: BTreeMap<(usize, Vec<RuleId>), RuleId>,
    /// By the argument as written, and the values of the parameters that it mentions.
    arguments: BTreeMap<(ExprId, Vec<RuleId>), RuleId>,
    /// The rules that have no body yet.
    pending: Vec<(RuleId, &'a Expr, Site)>,
    is_endless: bool,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Instances<'a> {
    pub fn new(resolved: &'a Resolved, diagnostics: &'a mut Diagnostics) -> Self {
        let mut instances = Instances {
            resolved,
            heads: Vec::new(),
            instances: BTreeMap::new(),
            arguments: BTreeMap::new(),
            pending: Vec::new(),
            is_endless: false,
            diagnostics,
        };
        for (index, rule) in resolved.grammar.rules.iter().enumerate() {
            if rule.parameters.is_empty() {
                instances.plain(index);
            }
        }
        instances
    }

    /// A rule that has no body yet, the expression to make it from, and the site to make it for.
    pub fn next_pending(&mut self) -> Option<(RuleId, &'a Expr, Site)> {
        self.pending.pop()
    }

    pub fn into_heads(self) -> Vec<Head> {
        self.heads
    }

    /// The written rule `index`, which takes no arguments.
    pub fn plain(&mut self, index: usize) -> Callee {
        self.instance(Site { host: index, arguments: Vec::new(), depth: 0 })
    }

    /// What a name without arguments, or a label, stands for.
    pub fn named(&mut self, expr: &Expr, site: &Site) -> Option<Callee> {
        Some(match self.resolved.meaning(expr)? {
            Meaning::Parameter(index) => self.callee(site.arguments[index]),
            Meaning::Rule(index) => self.plain(index),
        })
    }

    /// What the name `expr` with these `arguments` calls, unless it is a reported mistake.
    pub fn call(&mut self, expr: &Expr, arguments: &'a [Expr], site: &Site) -> Option<Callee> {
        let (Some(Meaning::Rule(template)), [_, ..]) = (self.resolved.meaning(expr), arguments) else {
            return self.named(expr, site);
        };
        let is_crowded = self.instances.len() > self.resolved.grammar.rules.len() + MOST_INSTANCES;
        if self.is_endless || is_crowded || site.depth > DEEPEST_EXPANSION {
            self.report_endless(template, expr.place);
            return None;
        }
        let site = Site { depth: site.depth + 1, ..site.clone() };
        let arguments = arguments.iter().map(|argument| self.argument(argument, &site)).collect();
        Some(self.instance(Site { host: template, arguments, depth: site.depth }))
    }

    /// The `#[label]` of `rule`, or else its name.
    pub fn label_of(&self, rule: &Callee) -> &str {
        let head = &self.heads[rule.id.0];
        head.declared.label.as_deref().unwrap_or(&head.name)
    }

    fn callee(&self, id: RuleId) -> Callee {
        Callee { id, name: Rc::clone(&self.heads[id.0].name) }
    }

    fn add(&mut self, head: Head, body: &'a Expr, site: Site) -> RuleId {
        let id = RuleId(self.heads.len());
        self.heads.push(head);
        self.pending.push((id, body, site));
        id
    }

    fn instance(&mut self, site: Site) -> Callee {
        let key = (site.host, site.arguments.clone());
        if let Some(&known) = self.instances.get(&key) {
            return self.callee(known);
        }
        let rule = &self.resolved.grammar.rules[site.host];
        let head = Head { name: rule.name.as_str().into(), place: Some(rule.place), declared: rule.declared.clone() };
        let id = self.add(head, &rule.body, site);
        self.instances.insert(key, id);
        self.callee(id)
    }

    fn argument(&mut self, expr: &'a Expr, site: &Site) -> RuleId {
        if matches!(&expr.kind, Kind::Name { arguments, .. } if arguments.is_empty())
            && let Some(rule) = self.named(expr, site)
        {
            return rule.id;
        }
        let values = expr.descendants().into_iter().filter_map(|part| match self.resolved.meaning(part)? {
            Meaning::Parameter(index) => Some(site.arguments[index]),
            Meaning::Rule(_) => None,
        });
        let key = (expr.id, values.collect());
        if let Some(&known) = self.arguments.get(&key) {
            return known;
        }
        let host = &self.resolved.grammar.rules[site.host];
        let declared = Declared { lints: host.declared.lints.clone(), ..Declared::default() };
        let head = Head { name: format!("argument in {}", host.name).into(), place: None, declared };
        let id = self.add(head, expr, site.clone());
        self.arguments.insert(key, id);
        id
    }

    fn report_endless(&mut self, template: usize, place: Place) {
        if !std::mem::replace(&mut self.is_endless, true) {
            self.diagnostics.report(place.says(format!(
                "the template `{}` expands without end, as each use makes a new one with larger arguments; in a recursive use, pass the parameters on unchanged",
                self.resolved.grammar.rules[template].name
            )));
        }
    }
}
