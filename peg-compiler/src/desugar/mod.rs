//! The stage after `resolve`, which makes the core. Sugar ends here: names, templates, nested grammars, mixed classes,
//! marks and keywords.
//!
//! [`instances`] decides which rules the core has, and this file translates the body of each.

mod instances;
mod longest_match;
mod operators;
#[cfg(test)]
mod tests;
mod words;

use crate::code::Code;
use crate::core::{
    Assertion, Builder, EntryRule, Expression, Grammar, Kind, Pattern, Role, Rule, RuleId, STEPS_PER_PATTERN, Variable,
};
use crate::diagnostic::{Diagnostics, Place};
use crate::notation::{Capture, Class, Declared, Message, Terminal, VariableId};
use crate::resolve::Resolved;
use crate::sets::Input;
use crate::syntax::{self, Expr, ExprId, Label, Mark};
use crate::ty::Ty;
use instances::{Head, Instances, Instantiation, Pending, Spacing};
use operators::WrittenTable;
use std::collections::BTreeMap;
use words::Words;

pub fn desugar(resolved: &Resolved, input: Input, diagnostics: &mut Diagnostics) -> Grammar {
    let written = &resolved.grammar;
    warn_of_idle_marks(written, diagnostics);
    let words = written.word.as_ref().map(|class| Words::new(class, resolved, input));
    let mut desugarer = Desugarer {
        resolved,
        words: words.and_then(|words| words.map_err(|error| diagnostics.report(error)).ok()),
        instances: Instances::new(resolved, diagnostics),
        builder: Builder::default(),
        input,
        bodies: BTreeMap::new(),
        tables: Vec::new(),
        keyword_rule: None,
        variables: BTreeMap::new(),
        variable_count: 0,
        counted_loops: Vec::new(),
    };
    let entries = desugarer.all_rules();
    desugarer.instances.check_arguments();
    let Desugarer { instances, builder, bodies, tables, words, counted_loops, .. } = desugarer;
    let rules = instances.heads.into_iter().zip(bodies.into_values()).map(|(head, body)| rule(head, body));
    let mut grammar = Grammar {
        input,
        rules: rules.collect(),
        entries,
        word: words.map(|words| words.class),
        unread_groups: written.unread_groups.iter().cloned().collect(),
        counted_loops,
        builder,
        budget: instances.diagnostics.budget.clone(),
    };
    operators::sort_tables(&tables, &mut grammar, instances.diagnostics);
    grammar
}

fn rule(Head { name, place, declared, role, origin, recovery, .. }: Head, body: Pattern) -> Rule {
    let ty =
        if role == Role::Blanks { Some(Ty::UNIT) } else { declared.ty.as_ref().map(|declared| declared.ty.clone()) };
    let place = place.unwrap_or_else(|| body.start());
    Rule { name: name.to_string(), place, declared, ty, role, origin, recovery, body }
}

/// Warns of a bare `#[skip]` where the struct has neither `#[skip]` nor `#[word]`.
fn warn_of_idle_marks(grammar: &syntax::Grammar, diagnostics: &mut Diagnostics) {
    for rule in grammar.rules.iter().filter(|_| grammar.struct_patterns().next().is_none()) {
        if let Some(Mark::Usual(place)) = rule.mark {
            let message =
                "a bare `#[skip]` means the struct's blanks, and it has none; give a pattern, as in `#[skip(%s)]`";
            diagnostics.suspect(place.says(message), &rule.declared.lints);
        }
    }
}

struct Desugarer<'a> {
    resolved: &'a Resolved,
    instances: Instances<'a>,
    words: Option<Words>,
    builder: Builder,
    input: Input,
    bodies: BTreeMap<RuleId, Pattern>,
    tables: Vec<WrittenTable<'a>>,
    /// The rule that `%keyword` calls. Its body is made last, once all keywords are known.
    keyword_rule: Option<RuleId>,
    /// The groups that are variables, in the rule at hand.
    variables: BTreeMap<ExprId, VariableId>,
    variable_count: usize,
    counted_loops: Vec<Pattern>,
}

impl<'a> Desugarer<'a> {
    fn all_rules(&mut self) -> Vec<EntryRule> {
        let callees: Vec<_> = self.resolved.entries.iter().map(|&entry| self.instances.entry(entry)).collect();
        self.make_bodies();
        // The keywords are taken now, so that the literals of unused rules do not count.
        let keywords = self.words.as_ref().map(|words| words.keywords.clone()).unwrap_or_default();
        while !self.instances.diagnostics.budget.is_spent() && self.instances.add_unused() {
            self.make_bodies();
        }
        if let (Some(rule), Some(words)) = (self.keyword_rule, &self.words) {
            let place = self.instances.heads[rule.0].place.expect("it is that of the first use");
            self.bodies.insert(rule, words.choice(keywords, &mut self.builder, place));
        }
        let entries = callees.into_iter().zip(&self.resolved.entries).map(|(callee, &written)| EntryRule {
            rule: callee.id,
            blanks: self.instances.heads[callee.id.0].spacing.blanks,
            call: self.builder.add(Kind::Call(callee), self.resolved.grammar.rules[written.rule].place),
        });
        entries.collect()
    }

    fn make_bodies(&mut self) {
        while let Some(Pending { rule, body, context }) = self.instances.next_pending() {
            let body = self.body(rule, body, &context);
            self.bodies.insert(rule, body);
            self.instances.diagnostics.note_patterns(self.builder.count());
        }
    }

    fn body(&mut self, rule: RuleId, expr: &'a Expr, context: &Instantiation) -> Pattern {
        let head = &self.instances.heads[rule.0];
        let kind = if self.instances.diagnostics.budget.is_spent() {
            Kind::Invalid
        } else if let syntax::Kind::Operators { alternatives, marks } = &expr.kind {
            let alternatives: Vec<_> = alternatives.iter().map(|each| self.pattern(each, context)).collect();
            self.tables.push(WrittenTable { rule: self.instances.callee(rule), alternatives, marks });
            // A placeholder: `sort_tables` makes the table once all other rules have their bodies.
            Kind::Invalid
        } else if let (syntax::Kind::Borrowed(parser), Some(declared)) = (&expr.kind, &head.declared.ty) {
            let (parser, ty) = (parser.clone(), declared.ty.clone());
            if ty.is_unit() { Kind::Terminal(Terminal::Rust(parser)) } else { Kind::Borrowed { parser, ty } }
        } else if head.role == Role::Blanks {
            let mut body = self.pattern(expr, context);
            while let Kind::Repeat { body: turn, min: 0 | 1, max: None } | Kind::Optional(turn) = &body.kind {
                body = turn.clone();
            }
            Kind::Repeat { body, min: 0, max: None }
        } else {
            return self.pattern(expr, context);
        };
        self.add(kind, expr, context)
    }

    fn add(&mut self, mut kind: Kind, expr: &Expr, context: &Instantiation) -> Pattern {
        let place = self.instances.place(expr, context);
        self.instances.diagnostics.budget.spend_at(place, STEPS_PER_PATTERN + kind.bulk());
        if let Kind::Capture { capture, .. } = &mut kind
            && let Some(function) = capture.function_mut().filter(|_| place.stands_for.is_some())
        {
            function.blame(place.span);
        }
        self.builder.add_written(kind, place, Some(expr.id), context.spacing.blanks)
    }

    fn pattern(&mut self, expr: &'a Expr, context: &Instantiation) -> Pattern {
        let kind = match &expr.kind {
            _ if self.instances.diagnostics.budget.is_spent() => Kind::Invalid,
            // `Borrowed` and `Operators` are only ever whole bodies, which `body` handles.
            syntax::Kind::Invalid | syntax::Kind::Borrowed(_) | syntax::Kind::Operators { .. } => Kind::Invalid,
            syntax::Kind::Terminal(terminal) => Kind::Terminal(self.terminal(terminal, context.spacing)),
            syntax::Kind::Keyword => self.keyword(expr.place),
            syntax::Kind::MixedClass { members, negated } => return self.mixed_class(expr, members, *negated, context),
            syntax::Kind::Name { arguments, rust_arguments, .. } => {
                self.call(expr, arguments, rust_arguments.as_ref(), context)
            }
            syntax::Kind::Condition(code) => Kind::Assertion(Assertion::If(self.expression(expr, code))),
            syntax::Kind::NotAfter(class) => Kind::Assertion(Assertion::NotAfter(class.set.clone())),
            syntax::Kind::Within(sides) => return self.within(expr, sides, context),
            syntax::Kind::Sequence(parts) => Kind::Sequence(self.sequence(parts, context)),
            syntax::Kind::Choice(alternatives) => Kind::Choice(self.choice(alternatives, context)),
            syntax::Kind::Optional(body) => Kind::Optional(self.pattern(body, context)),
            &syntax::Kind::Repeat { ref body, min, max } => {
                Kind::Repeat { body: self.pattern(body, context), min, max }
            }
            syntax::Kind::Counted { body, count } => return self.counted(expr, body, count, context),
            &syntax::Kind::Times { ref body, count } => Kind::Times { body: self.pattern(body, context), count },
            &syntax::Kind::Predicate { ref body, negated } => {
                Kind::Predicate { body: self.pattern(body, context), negated }
            }
            syntax::Kind::Label { body, label } => self.label(expr, body, label, context),
            syntax::Kind::Position => Kind::Position,
            syntax::Kind::Capture { body, capture } => {
                let mut body = self.pattern(body, context);
                if let Some(is_counted) = self.resolved.variables.is_counted(expr) {
                    body = self.variable(expr, body, is_counted, context);
                }
                Kind::Capture { body, capture: capture.clone() }
            }
        };
        self.add(kind, expr, context)
    }

    fn terminal(&mut self, terminal: &Terminal, spacing: Spacing) -> Terminal {
        match (terminal, &mut self.words) {
            (Terminal::Literal(literal), Some(words)) if spacing.guards_words => words.guard(literal),
            _ => terminal.clone(),
        }
    }

    fn keyword(&mut self, place: Place) -> Kind {
        if self.words.is_none() {
            return Kind::Invalid;
        }
        let rule = *self.keyword_rule.get_or_insert_with(|| {
            let declared = Declared { label: Some("a keyword".into()), ..Declared::default() };
            let head = Head::unnamed("%keyword", declared, Role::Unmarked, Spacing::TOKEN);
            self.instances.add_head(Head { place: Some(place), ..head })
        });
        Kind::Call(self.instances.callee(rule))
    }

    /// Wraps `body`, the inside of a `group` that is a variable, in a `Capture::Variable`.
    fn variable(&mut self, group: &Expr, body: Pattern, is_counted: bool, context: &Instantiation) -> Pattern {
        self.variable_count += 1;
        let id = VariableId(self.variable_count);
        self.variables.insert(group.id, id);
        self.add(Kind::Capture { body, capture: Capture::Variable { id, is_counted } }, group, context)
    }

    /// The `code` of `expr`, with the groups that it uses.
    fn expression(&self, expr: &Expr, code: &Code) -> Expression {
        let variables = self.resolved.variables.used_by(expr).iter().filter_map(|variable| {
            Some(Variable {
                id: *self.variables.get(&variable.group)?,
                name: variable.name.clone(),
                span: variable.span,
            })
        });
        Expression { code: code.clone(), variables: variables.collect() }
    }

    fn call(&mut self, expr: &Expr, patterns: &'a [Expr], code: Option<&Code>, context: &Instantiation) -> Kind {
        let Some(callee) = self.instances.call(expr, patterns, context) else { return Kind::Invalid };
        let parameters = self.instances.heads[callee.id.0].declared.rust_parameters.clone();
        let (arguments, parameters) = match (code, parameters) {
            (Some(code), Some(parameters)) => (self.expression(expr, code), parameters),
            (None, None) => return Kind::Call(callee),
            // The rule's head has a mistake, or a template is given it as a pattern.
            (Some(_), None) | (None, Some(_)) => return Kind::Invalid,
        };
        let spelt = |text: &str| text.trim_end_matches(',').replace(' ', "");
        let are_own = arguments.code.parameters.as_ref().is_some_and(|used| used.of == parameters);
        if are_own && arguments.variables.is_empty() && spelt(&arguments.code.text) == spelt(&parameters.names()) {
            return Kind::Call(callee);
        }
        Kind::With { parameters, arguments, call: self.add(Kind::Call(callee), expr, context) }
    }

    /// If `body` is a rule with blanks of its own, those may end the text, as they may end the input of an entry.
    fn within(&mut self, expr: &Expr, [text, body]: &'a [Expr; 2], context: &Instantiation) -> Pattern {
        let (text, body) = (self.pattern(text, context), self.pattern(body, context));
        let call = if let Kind::With { call, .. } = &body.uncaptured().kind { call } else { body.uncaptured() };
        let own = call.callee().and_then(|rule| self.instances.heads[rule.0].spacing.blanks);
        let mut context = context.clone();
        context.spacing.blanks = own.or(context.spacing.blanks);
        self.add(Kind::Within { text, body }, expr, &context)
    }

    fn counted(&mut self, expr: &Expr, body: &'a Expr, count: &syntax::Count, context: &Instantiation) -> Pattern {
        let body = self.pattern(body, context);
        let kind = match count {
            &syntax::Count::Literal { min, max } => Kind::Repeat { body, min, max },
            syntax::Count::Computed(code) | syntax::Count::Zero(code) => {
                Kind::Counted { body, count: self.expression(expr, code) }
            }
        };
        let pattern = self.add(kind, expr, context);
        self.counted_loops.push(pattern.clone());
        pattern
    }

    /// The parts of a sequence, with nested sequences flattened.
    fn sequence(&mut self, parts: &'a [Expr], context: &Instantiation) -> Vec<Pattern> {
        let mut flat = Vec::new();
        for part in parts {
            let part = self.pattern(part, context);
            if let Kind::Sequence(inner) = &part.kind { flat.extend_from_slice(inner) } else { flat.push(part) }
        }
        flat
    }

    /// The alternatives of a choice, with nested choices flattened.
    fn choice(&mut self, alternatives: &'a [Expr], context: &Instantiation) -> Vec<Pattern> {
        let mut flat = Vec::new();
        for alternative in alternatives {
            let alternative = self.pattern(alternative, context);
            if let Kind::Choice(inner) = &alternative.kind {
                flat.extend_from_slice(inner)
            } else {
                flat.push(alternative)
            }
        }
        flat
    }

    /// `[a %b]` is `[a] / %b`, and `[^a %b]` is `!([a] / %b) .`.
    fn mixed_class(&mut self, class: &Expr, members: &'a [Expr], negated: bool, context: &Instantiation) -> Pattern {
        let mut members = self.choice(members, context);
        let any = Kind::Terminal(Terminal::Class(Class::any(self.input)));
        let mut add = |kind| self.add(kind, class, context);
        let member = if members.len() == 1 { members.remove(0) } else { add(Kind::Choice(members)) };
        if !negated {
            return member;
        }
        let parts = [Kind::Predicate { body: member, negated }, any];
        let parts = parts.map(&mut add).to_vec();
        add(Kind::Sequence(parts))
    }

    fn label(&mut self, expr: &Expr, body: &'a Expr, label: &Label, context: &Instantiation) -> Kind {
        let body = self.pattern(body, context);
        let recovery = self.instances.named(expr, context);
        let message = Message {
            text: recovery.as_ref().map_or(label.text(), |rule| self.instances.label_of(rule)).into(),
            name: matches!(label, Label::Name(_)).then(|| label.text().into()),
            expected: Vec::new(),
        };
        // The call is placed at the recovery rule, which is to blame if its value does not fit.
        let recovery = recovery.map(|rule| {
            let place = self.instances.heads[rule.id.0].place.unwrap_or(expr.place);
            self.builder.add_written(Kind::Call(rule), place, None, context.spacing.blanks)
        });
        Kind::Label { body, message, recovery }
    }
}
