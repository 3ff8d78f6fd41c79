//! Decides which rules the core has.
//!
//! A written rule gets one instance for each list of arguments and each [`Spacing`] that it runs under: in
//! `a <- b t  #[token] t <- b`, with a `#[skip]` on the struct, `b` has two. Each pattern that is a template's
//! argument, each kind of blanks, and each pattern of a `#[recover]` becomes a rule too.

use crate::core::{Callee, MinPrecedence, Origin, Role, RuleId, STEPS_PER_PATTERN};
use crate::diagnostic::{Diagnostics, Place};
use crate::notation::Declared;
use crate::resolve::{Entry, Meaning, Resolved};
use crate::syntax::{self, Blanks, Expr, ExprId, Kind, Label, Mark};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Past either limit, a template is taken to expand without end.
const DEEPEST_EXPANSION: usize = 64;
const MOST_INSTANCES: usize = 4000;

/// All of a rule but its body.
pub struct Head {
    pub name: Rc<str>,
    /// `None` for a rule with no written name to point at, such as an argument.
    pub place: Option<Place>,
    pub declared: Declared,
    pub role: Role,
    pub origin: Origin,
    pub spacing: Spacing,
    pub recovery: Option<RuleId>,
}

impl Head {
    /// The head of a rule that the compiler makes, for an argument or an attribute's pattern.
    pub fn unnamed(name: &str, declared: Declared, role: Role, spacing: Spacing) -> Head {
        Head { name: name.into(), place: None, declared, role, origin: Origin::Made, spacing, recovery: None }
    }
}

/// Which blanks stand between terminals, and whether literals get the guard of `#[word]`. The innermost marked rule
/// decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spacing {
    pub blanks: Option<RuleId>,
    pub guards_words: bool,
}

impl Spacing {
    pub const TOKEN: Spacing = Spacing { blanks: None, guards_words: false };
}

/// The context in which a written body is translated: its rule, that rule's arguments, and the spacing.
#[derive(Clone)]
pub struct Instantiation {
    /// The written rule that the body is in. `None` in an attribute of the struct.
    host: Option<usize>,
    arguments: Vec<Argument>,
    /// How many uses of templates are being expanded around this one.
    depth: usize,
    pub spacing: Spacing,
    /// The use of a template to blame for mistakes that depend on the arguments, and the index of that template.
    usage: Option<(Place, usize)>,
}

impl Instantiation {
    fn outermost(spacing: Spacing) -> Instantiation {
        Instantiation { host: None, arguments: Vec::new(), depth: 0, spacing, usage: None }
    }
}

/// What a parameter stands for. It runs under the spacing of the place where the parameter is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Argument {
    Rule(usize),
    /// An index into `pattern_arguments`.
    Pattern(usize),
}

#[derive(Clone)]
struct PatternArgument<'a> {
    body: &'a Expr,
    /// The one that it is written in.
    context: Instantiation,
    /// How many arguments it has if those that it mentions are written out, itself included.
    size: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum InstanceKey<'a> {
    Rule(usize, Vec<Argument>, Spacing),
    Argument(usize, Spacing),
    /// Blanks are identified by their spelling, and by the arguments for the parameters that they mention.
    Blanks(&'a str, Vec<Argument>),
    Recovery(usize, Vec<Argument>),
}

/// A rule that has no body yet, with the expression to translate and the context to do it in.
pub struct Pending<'a> {
    pub rule: RuleId,
    pub body: &'a Expr,
    pub context: Instantiation,
}

pub struct Instances<'a> {
    resolved: &'a Resolved,
    pub heads: Vec<Head>,
    known: BTreeMap<InstanceKey<'a>, RuleId>,
    /// The written rules that have been used, with their arguments.
    uses: BTreeSet<(usize, Vec<Argument>)>,
    pattern_arguments: Vec<PatternArgument<'a>>,
    /// Indexes into `pattern_arguments`, by the argument as written and the arguments that it depends on.
    known_pattern_arguments: BTreeMap<(ExprId, Vec<Argument>), usize>,
    pending: Vec<Pending<'a>>,
    /// The uses of templates that share their instance with no other use, and so can be blamed for its mistakes.
    sole_uses: BTreeSet<ExprId>,
    /// The spacing that the struct's attributes give.
    pub usual: Spacing,
    /// Whether the whole grammar has one spacing, so that rules can be instantiated up front, in the order written.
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
            pattern_arguments: Vec::new(),
            known_pattern_arguments: BTreeMap::new(),
            pending: Vec::new(),
            sole_uses: sole_uses(resolved),
            usual: Spacing { blanks: None, guards_words: grammar.word.is_some() },
            has_one_spacing: grammar.struct_patterns().next().is_none()
                && grammar.rules.iter().all(|rule| rule.mark.is_none()),
            is_endless: false,
            diagnostics,
        };
        let context = Instantiation::outermost(Spacing::TOKEN);
        instances.usual.blanks = grammar.blanks.as_ref().map(|blanks| instances.blanks(blanks, &context));
        if instances.has_one_spacing {
            instances.add_unused();
        }
        instances
    }

    pub fn next_pending(&mut self) -> Option<Pending<'a>> {
        self.pending.pop()
    }

    /// Adds the rules and arguments that nothing has used, so that their mistakes are found too. Returns whether there
    /// were any.
    pub fn add_unused(&mut self) -> bool {
        let count = self.heads.len();
        self.diagnostics.budget.spend(count);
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
        for index in (0..self.pattern_arguments.len()).filter(|index| !used.contains(index)) {
            self.argument_rule(Argument::Pattern(index), Spacing::TOKEN);
        }
        self.heads.len() > count
    }

    /// The instance of the written rule `index`, which takes no arguments, for a call under `spacing`.
    pub fn plain(&mut self, index: usize, spacing: Spacing) -> Callee {
        self.instance(Instantiation::outermost(spacing), index)
    }

    pub fn entry(&mut self, Entry { rule, level }: Entry) -> Callee {
        let callee = self.plain(rule, self.usual);
        Callee { min_precedence: level.map_or(MinPrecedence::Any, MinPrecedence::Named), ..callee }
    }

    /// What a name without arguments, or a label, stands for.
    pub fn named(&mut self, expr: &Expr, context: &Instantiation) -> Option<Callee> {
        Some(match self.resolved.meaning(expr)? {
            Meaning::Parameter(index) => self.argument_rule(context.arguments[index], context.spacing),
            Meaning::Rule(index) => self.plain(index, context.spacing),
            Meaning::Level { table, level } => {
                let arguments = if context.host == Some(table) { context.arguments.clone() } else { Vec::new() };
                let (Kind::Name { name, .. } | Kind::Label { label: Label::Name(name), .. }) = &expr.kind else {
                    unreachable!("nothing else has a meaning")
                };
                let name = name.text.as_str().into();
                let context = Instantiation { arguments, ..*context };
                Callee { name, min_precedence: MinPrecedence::Named(level), ..self.instance(context, table) }
            }
        })
    }

    /// What the name `expr` with these `arguments` calls, unless it is a reported mistake.
    pub fn call(&mut self, expr: &Expr, arguments: &'a [Expr], context: &Instantiation) -> Option<Callee> {
        let (Some(Meaning::Rule(template)), [_, ..]) = (self.resolved.meaning(expr), arguments) else {
            return self.named(expr, context);
        };
        let is_crowded = self.uses.len() > self.resolved.grammar.rules.len() + MOST_INSTANCES;
        if self.is_endless || is_crowded || context.depth > DEEPEST_EXPANSION {
            self.report_endless(template, expr.place);
            return None;
        }
        let context = Instantiation { depth: context.depth + 1, ..context.clone() };
        let usage = if self.mentioned(expr, &context).is_empty() {
            self.sole_uses.contains(&expr.id).then_some((expr.place, template))
        } else {
            context.usage
        };
        let arguments = arguments.iter().map(|argument| self.argument(argument, &context)).collect();
        Some(self.instance(Instantiation { arguments, usage, ..context }, template))
    }

    /// The place to blame for `expr`: its own, or if it depends on a template's arguments, the use that gives them.
    pub fn place(&mut self, expr: &Expr, context: &Instantiation) -> Place {
        let Some((usage, template)) = context.usage.filter(|_| !self.mentioned(expr, context).is_empty()) else {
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
        context: Instantiation,
        head: impl FnOnce() -> Head,
    ) -> Callee {
        if let Some(&known) = self.known.get(&key) {
            return self.callee(known);
        }
        let head = head();
        self.diagnostics.budget.spend(STEPS_PER_PATTERN + head.declared.label.as_ref().map_or(0, String::len));
        let rule = self.add_head(head);
        self.known.insert(key, rule);
        self.pending.push(Pending { rule, body, context });
        self.callee(rule)
    }

    /// The instance of the written rule `index`. `context` comes with the caller's spacing, which a mark on the rule
    /// overrides.
    fn instance(&mut self, mut context: Instantiation, index: usize) -> Callee {
        let rule = &self.resolved.grammar.rules[index];
        context.host = Some(index);
        let spacing = match &rule.mark {
            None => context.spacing,
            Some(Mark::Token) => Spacing::TOKEN,
            Some(Mark::Usual(_)) => self.usual,
            Some(Mark::Skip(blanks)) => Spacing { blanks: Some(self.blanks(blanks, &context)), ..self.usual },
        };
        context.spacing = spacing;
        self.uses.insert((index, context.arguments.clone()));
        let recovery = rule.recovery.as_ref().map(|pattern| self.recovery(index, pattern, &context));
        self.find_or_add(InstanceKey::Rule(index, context.arguments.clone(), spacing), &rule.body, context, || Head {
            name: rule.name.as_str().into(),
            place: Some(rule.place),
            declared: rule.declared.clone(),
            role: role(rule),
            origin: if rule.parameters.is_empty() { Origin::Written } else { Origin::Template },
            spacing,
            recovery,
        })
    }

    /// Makes a rule of the `pattern` in the `#[recover]` of the written rule `index`: a token with that rule's type.
    fn recovery(&mut self, index: usize, pattern: &'a Expr, context: &Instantiation) -> RuleId {
        let rule = &self.resolved.grammar.rules[index];
        let declared = Declared { ty: rule.declared.ty.clone(), ..self.declared_like(context) };
        let head =
            || Head::unnamed(&format!("#[recover] of {}", rule.name), declared, Role::Token(None), Spacing::TOKEN);
        let key = InstanceKey::Recovery(index, context.arguments.clone());
        self.find_or_add(key, pattern, Instantiation { spacing: Spacing::TOKEN, ..context.clone() }, head).id
    }

    fn blanks(&mut self, blanks: &'a Blanks, context: &Instantiation) -> RuleId {
        self.diagnostics.budget.spend(blanks.spelling.len() / 64);
        let key = InstanceKey::Blanks(&blanks.spelling, self.mentioned(&blanks.pattern, context));
        let (declared, spacing) = (self.declared_like(context), Spacing::TOKEN);
        let head = || Head::unnamed("#[skip]", declared, Role::Blanks, spacing);
        self.find_or_add(key, &blanks.pattern, Instantiation { spacing, ..context.clone() }, head).id
    }

    /// The declaration for a rule that is made from a piece of the host rule: it inherits only the lint levels.
    fn declared_like(&self, context: &Instantiation) -> Declared {
        let lints = context.host.map(|host| self.resolved.grammar.rules[host].declared.lints.clone());
        Declared { lints: lints.unwrap_or_default(), ..Declared::default() }
    }

    /// The arguments for the parameters that `expr` depends on.
    fn mentioned(&self, expr: &Expr, context: &Instantiation) -> Vec<Argument> {
        let values = |part| match self.resolved.meaning(part) {
            Some(Meaning::Parameter(index)) => &context.arguments[index..=index],
            Some(Meaning::Level { table, .. }) if context.host == Some(table) => &context.arguments[..],
            Some(Meaning::Rule(_) | Meaning::Level { .. }) | None => &[],
        };
        if context.arguments.is_empty() || self.diagnostics.budget.is_spent() {
            return Vec::new();
        }
        let parts = expr.descendants();
        self.diagnostics.budget.spend(parts.len());
        parts.into_iter().flat_map(values).copied().collect()
    }

    fn argument(&mut self, expr: &'a Expr, context: &Instantiation) -> Argument {
        if matches!(&expr.kind, Kind::Name { arguments, rust_arguments: None, .. } if arguments.is_empty()) {
            match self.resolved.meaning(expr) {
                Some(Meaning::Parameter(index)) => return context.arguments[index],
                Some(Meaning::Rule(index)) => return Argument::Rule(index),
                Some(Meaning::Level { .. }) | None => {}
            }
        }
        let (mentioned, next) = (self.mentioned(expr, context), self.pattern_arguments.len());
        let sizes = mentioned.iter().map(|&argument| match argument {
            Argument::Rule(_) => 0,
            Argument::Pattern(index) => self.pattern_arguments[index].size,
        });
        let size = sizes.fold(1, usize::saturating_add);
        let index = *self.known_pattern_arguments.entry((expr.id, mentioned)).or_insert(next);
        if index == next {
            self.pattern_arguments.push(PatternArgument { body: expr, context: context.clone(), size });
        }
        if self.has_one_spacing {
            self.argument_rule(Argument::Pattern(index), context.spacing);
        }
        Argument::Pattern(index)
    }

    /// The rule that matches `argument` under `spacing`.
    fn argument_rule(&mut self, argument: Argument, spacing: Spacing) -> Callee {
        let index = match argument {
            Argument::Rule(rule) => return self.plain(rule, spacing),
            Argument::Pattern(index) => index,
        };
        let PatternArgument { body, context, .. } = self.pattern_arguments[index].clone();
        let host = context.host.map_or("#[skip]", |host| &self.resolved.grammar.rules[host].name);
        let declared = self.declared_like(&context);
        let head = || Head::unnamed(&format!("argument in {host}"), declared, Role::Unmarked, spacing);
        self.find_or_add(InstanceKey::Argument(index, spacing), body, Instantiation { spacing, ..context }, head)
    }

    /// Refuses an argument that would be over the limit if it were written out, as when each template doubles its own.
    pub fn check_arguments(&mut self) {
        let limits = self.diagnostics.limits;
        let too_large = self.pattern_arguments.iter().find(|argument| argument.size > limits.size);
        if let Some(argument) = too_large.filter(|_| !self.is_endless) {
            self.diagnostics.refuse(limits.too_large(argument.body.place));
        }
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

/// The uses of templates that have an instance to themselves. Two share one if all their arguments name the same rules.
fn sole_uses(resolved: &Resolved) -> BTreeSet<ExprId> {
    let mut sharing: BTreeMap<Vec<_>, Vec<ExprId>> = BTreeMap::new();
    for expr in resolved.grammar.rules.iter().flat_map(syntax::Rule::patterns).flat_map(Expr::descendants) {
        let Kind::Name { arguments, .. } = &expr.kind else { continue };
        let rule = |name: &Expr| resolved.meaning(name).and_then(Meaning::rule).ok_or(name.id);
        let given = arguments
            .iter()
            .map(|each| if each.height == 1 && each.kind.expression().is_none() { rule(each) } else { Err(each.id) });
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
