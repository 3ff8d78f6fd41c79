//! The rules of the core. A written rule becomes one for each list of arguments, and each mode that it runs in; so does
//! each argument, each kind of blanks, and each pattern of a `#[recover]`.

use crate::core::{Callee, MinPrecedence, Role, RuleId};
use crate::diagnostic::{Diagnostics, Place};
use crate::notation::Declared;
use crate::resolve::{Meaning, Resolved};
use crate::syntax::{self, Blanks, Expr, ExprId, Kind, Mark};
use std::collections::{BTreeMap, BTreeSet};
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
    pub role: Role,
    pub is_template: bool,
    pub spacing: Spacing,
    pub recovery: Option<RuleId>,
}

impl Head {
    /// Of a rule that is written nowhere by itself.
    pub fn unnamed(name: &str, declared: Declared, role: Role, spacing: Spacing) -> Head {
        Head { name: name.into(), place: None, declared, role, is_template: false, spacing, recovery: None }
    }
}

/// What the innermost marked rule says of the terminals in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spacing {
    pub blanks: Option<RuleId>,
    pub guards_words: bool,
}

impl Spacing {
    pub const TOKEN: Spacing = Spacing { blanks: None, guards_words: false };
}

/// The use of a written rule that a body is being copied for.
#[derive(Clone)]
pub struct Instantiation {
    /// `None` for the struct.
    host: Option<usize>,
    arguments: Vec<Argument>,
    depth: usize,
    pub spacing: Spacing,
    /// Where the template is used that answers for the arguments, and which that is.
    usage: Option<(Place, usize)>,
}

impl Instantiation {
    fn outermost(spacing: Spacing) -> Instantiation {
        Instantiation { host: None, arguments: Vec::new(), depth: 0, spacing, usage: None }
    }
}

/// What a parameter stands for. It runs in the mode of the place where the parameter is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Argument {
    Rule(usize),
    /// An index into `closures`.
    Pattern(usize),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum InstanceKey<'a> {
    Rule(usize, Vec<Argument>, Spacing),
    Argument(usize, Spacing),
    /// By their spelling, and the values of the parameters that they mention.
    Blanks(&'a str, Vec<Argument>),
    Recovery(usize, Vec<Argument>),
}

/// A rule that has no body yet, the expression to make it from, and the site to make it for.
pub struct Pending<'a> {
    pub rule: RuleId,
    pub body: &'a Expr,
    pub site: Instantiation,
}

pub struct Instances<'a> {
    resolved: &'a Resolved,
    pub heads: Vec<Head>,
    known: BTreeMap<InstanceKey<'a>, RuleId>,
    /// The written rules that have been used, with their arguments.
    uses: BTreeSet<(usize, Vec<Argument>)>,
    /// The arguments that are patterns, each with the site that it is written at.
    closures: Vec<(&'a Expr, Instantiation)>,
    /// By the argument as written, and the values of the parameters that it mentions.
    known_closures: BTreeMap<(ExprId, Vec<Argument>), usize>,
    pending: Vec<Pending<'a>>,
    /// The uses of templates that share their instance with no other.
    sole_uses: BTreeSet<ExprId>,
    /// The struct's.
    pub usual: Spacing,
    /// Whether no rule can run in any other, so that each can be made where it is written.
    has_one_spacing: bool,
    is_endless: bool,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Instances<'a> {
    pub fn new(resolved: &'a Resolved, diagnostics: &'a mut Diagnostics) -> Self {
        let grammar = &resolved.grammar;
        let mut instances = Instances {
            resolved,
            heads: Vec::new(),
            known: BTreeMap::new(),
            uses: BTreeSet::new(),
            closures: Vec::new(),
            known_closures: BTreeMap::new(),
            pending: Vec::new(),
            sole_uses: sole_uses(resolved),
            usual: Spacing { blanks: None, guards_words: grammar.word.is_some() },
            has_one_spacing: grammar.struct_patterns().next().is_none()
                && grammar.rules.iter().all(|rule| rule.mark.is_none()),
            is_endless: false,
            diagnostics,
        };
        let site = Instantiation::outermost(Spacing::TOKEN);
        instances.usual.blanks = grammar.blanks.as_ref().map(|blanks| instances.blanks(blanks, &site));
        if instances.has_one_spacing {
            instances.add_unused();
        }
        instances
    }

    pub fn next_pending(&mut self) -> Option<Pending<'a>> {
        self.pending.pop()
    }

    /// Adds the rules and arguments that nothing has used, for their mistakes to be found. Says whether there were any.
    pub fn add_unused(&mut self) -> bool {
        let count = self.heads.len();
        for (index, rule) in self.resolved.grammar.rules.iter().enumerate() {
            if rule.parameters.is_empty() && !self.uses.contains(&(index, Vec::new())) {
                self.plain(index, self.usual);
            }
        }
        let used = self
            .known
            .keys()
            .filter_map(|key| if let InstanceKey::Argument(index, _) = key { Some(*index) } else { None });
        let used: BTreeSet<usize> = used.collect();
        for index in (0..self.closures.len()).filter(|index| !used.contains(index)) {
            self.run(Argument::Pattern(index), Spacing::TOKEN);
        }
        self.heads.len() > count
    }

    /// The written rule `index`, which takes no arguments, called in `spacing`.
    pub fn plain(&mut self, index: usize, spacing: Spacing) -> Callee {
        self.instance(Instantiation::outermost(spacing), index)
    }

    /// What a name without arguments, or a label, stands for.
    pub fn named(&mut self, expr: &Expr, site: &Instantiation) -> Option<Callee> {
        Some(match self.resolved.meaning(expr)? {
            Meaning::Parameter(index) => self.run(site.arguments[index], site.spacing),
            Meaning::Rule(index) => self.plain(index, site.spacing),
            Meaning::Level { table, level } => {
                let arguments = if site.host == Some(table) { site.arguments.clone() } else { Vec::new() };
                let name = self.resolved.grammar.rules[table].levels().nth(level)?.name.as_deref()?.into();
                let site = Instantiation { arguments, ..*site };
                Callee { name, min_precedence: MinPrecedence::Named(level), ..self.instance(site, table) }
            }
        })
    }

    /// What the name `expr` with these `arguments` calls, unless it is a reported mistake.
    pub fn call(&mut self, expr: &Expr, arguments: &'a [Expr], site: &Instantiation) -> Option<Callee> {
        let (Some(Meaning::Rule(template)), [_, ..]) = (self.resolved.meaning(expr), arguments) else {
            return self.named(expr, site);
        };
        let is_crowded = self.uses.len() > self.resolved.grammar.rules.len() + MOST_INSTANCES;
        if self.is_endless || is_crowded || site.depth > DEEPEST_EXPANSION {
            self.report_endless(template, expr.place);
            return None;
        }
        let site = Instantiation { depth: site.depth + 1, ..site.clone() };
        let usage = if self.mentioned(expr, &site).is_empty() {
            self.sole_uses.contains(&expr.id).then_some((expr.place, template))
        } else {
            site.usage
        };
        let arguments = arguments.iter().map(|argument| self.argument(argument, &site)).collect();
        Some(self.instance(Instantiation { arguments, usage, ..site }, template))
    }

    /// Where `expr` is blamed: if it depends on the arguments of a template, at the use that gives them.
    pub fn place(&mut self, expr: &Expr, site: &Instantiation) -> Place {
        let Some((usage, template)) = site.usage.filter(|_| !self.mentioned(expr, site).is_empty()) else {
            return expr.place;
        };
        self.diagnostics.place_in_use(expr.place, &self.resolved.grammar.rules[template].name, usage)
    }

    /// The `#[label]` of `rule`, or else its name.
    pub fn label_of(&self, rule: &Callee) -> &str {
        let head = &self.heads[rule.id.0];
        head.declared.label.as_deref().unwrap_or(&head.name)
    }

    pub fn callee(&self, id: RuleId) -> Callee {
        Callee { id, name: Rc::clone(&self.heads[id.0].name), min_precedence: MinPrecedence::Any }
    }

    /// Adds a rule whose body the caller makes.
    pub fn add_head(&mut self, head: Head) -> RuleId {
        self.heads.push(head);
        RuleId(self.heads.len() - 1)
    }

    fn find_or_add(
        &mut self,
        key: InstanceKey<'a>,
        body: &'a Expr,
        site: Instantiation,
        head: impl FnOnce() -> Head,
    ) -> Callee {
        if let Some(&known) = self.known.get(&key) {
            return self.callee(known);
        }
        let rule = self.add_head(head());
        self.known.insert(key, rule);
        self.pending.push(Pending { rule, body, site });
        self.callee(rule)
    }

    /// The written rule `index`, for a `site` that still has the mode of its caller.
    fn instance(&mut self, mut site: Instantiation, index: usize) -> Callee {
        let rule = &self.resolved.grammar.rules[index];
        site.host = Some(index);
        let spacing = match &rule.mark {
            None => site.spacing,
            Some(Mark::Token) => Spacing::TOKEN,
            Some(Mark::Usual(_)) => self.usual,
            Some(Mark::Skip(blanks)) => Spacing { blanks: Some(self.blanks(blanks, &site)), ..self.usual },
        };
        site.spacing = spacing;
        self.uses.insert((index, site.arguments.clone()));
        let recovery = rule.recovery.as_ref().map(|pattern| self.recovery(index, pattern, &site));
        self.find_or_add(InstanceKey::Rule(index, site.arguments.clone(), spacing), &rule.body, site, || Head {
            name: rule.name.as_str().into(),
            place: Some(rule.place),
            declared: rule.declared.clone(),
            role: role(rule),
            is_template: !rule.parameters.is_empty(),
            spacing,
            recovery,
        })
    }

    /// The `pattern` of the `#[recover]` on the written rule `index`, as a token of that rule's type.
    fn recovery(&mut self, index: usize, pattern: &'a Expr, site: &Instantiation) -> RuleId {
        let rule = &self.resolved.grammar.rules[index];
        let declared = Declared { ty: rule.declared.ty.clone(), ..self.declared_like(site) };
        let head =
            || Head::unnamed(&format!("#[recover] of {}", rule.name), declared, Role::Token(None), Spacing::TOKEN);
        let key = InstanceKey::Recovery(index, site.arguments.clone());
        self.find_or_add(key, pattern, Instantiation { spacing: Spacing::TOKEN, ..site.clone() }, head).id
    }

    fn blanks(&mut self, blanks: &'a Blanks, site: &Instantiation) -> RuleId {
        let key = InstanceKey::Blanks(&blanks.spelling, self.mentioned(&blanks.pattern, site));
        let (declared, spacing) = (self.declared_like(site), Spacing::TOKEN);
        let head = || Head::unnamed("#[skip]", declared, Role::Blanks, spacing);
        self.find_or_add(key, &blanks.pattern, Instantiation { spacing, ..site.clone() }, head).id
    }

    /// What a part of the host of `site` has, when it becomes a rule.
    fn declared_like(&self, site: &Instantiation) -> Declared {
        let lints = site.host.map(|host| self.resolved.grammar.rules[host].declared.lints.clone());
        Declared { lints: lints.unwrap_or_default(), ..Declared::default() }
    }

    /// The values of the parameters that `expr` depends on.
    fn mentioned(&self, expr: &Expr, site: &Instantiation) -> Vec<Argument> {
        let values = |part| match self.resolved.meaning(part) {
            Some(Meaning::Parameter(index)) => &site.arguments[index..=index],
            Some(Meaning::Level { table, .. }) if site.host == Some(table) => &site.arguments[..],
            Some(Meaning::Rule(_) | Meaning::Level { .. }) | None => &[],
        };
        expr.descendants().into_iter().flat_map(values).copied().collect()
    }

    fn argument(&mut self, expr: &'a Expr, site: &Instantiation) -> Argument {
        if matches!(&expr.kind, Kind::Name { arguments, .. } if arguments.is_empty()) {
            match self.resolved.meaning(expr) {
                Some(Meaning::Parameter(index)) => return site.arguments[index],
                Some(Meaning::Rule(index)) => return Argument::Rule(index),
                Some(Meaning::Level { .. }) | None => {}
            }
        }
        let (key, next) = ((expr.id, self.mentioned(expr, site)), self.closures.len());
        let index = *self.known_closures.entry(key).or_insert(next);
        if index == next {
            self.closures.push((expr, site.clone()));
        }
        if self.has_one_spacing {
            self.run(Argument::Pattern(index), site.spacing);
        }
        Argument::Pattern(index)
    }

    fn run(&mut self, argument: Argument, spacing: Spacing) -> Callee {
        let index = match argument {
            Argument::Rule(rule) => return self.plain(rule, spacing),
            Argument::Pattern(index) => index,
        };
        let (body, site) = self.closures[index].clone();
        let host = site.host.map_or("#[skip]", |host| &self.resolved.grammar.rules[host].name);
        let declared = self.declared_like(&site);
        let head = || Head::unnamed(&format!("argument in {host}"), declared, Role::Unmarked, spacing);
        self.find_or_add(InstanceKey::Argument(index, spacing), body, Instantiation { spacing, ..site }, head)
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

/// Uses share an instance if they give one template the same rules by name.
fn sole_uses(resolved: &Resolved) -> BTreeSet<ExprId> {
    let mut sharing: BTreeMap<Vec<_>, Vec<ExprId>> = BTreeMap::new();
    for expr in resolved.grammar.rules.iter().flat_map(syntax::Rule::patterns).flat_map(Expr::descendants) {
        let Kind::Name { arguments, .. } = &expr.kind else { continue };
        let rule = |name: &Expr| resolved.meaning(name).and_then(Meaning::rule).ok_or(name.id);
        let given = arguments.iter().map(|each| if each.height == 1 { rule(each) } else { Err(each.id) });
        sharing.entry([rule(expr)].into_iter().chain(given).collect()).or_default().push(expr.id);
    }
    sharing.into_values().filter(|uses| uses.len() == 1).flatten().collect()
}

fn role(rule: &syntax::Rule) -> Role {
    match rule.mark {
        None => Role::Unmarked,
        Some(Mark::Token) if rule.parameters.is_empty() => {
            Role::Token(Some(rule.declared.label.as_ref().unwrap_or(&rule.name).clone()))
        }
        Some(Mark::Token) => Role::Token(rule.declared.label.clone()),
        Some(Mark::Usual(_) | Mark::Skip(_)) => Role::Spaced,
    }
}
