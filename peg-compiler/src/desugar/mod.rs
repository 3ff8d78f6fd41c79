//! From the resolved grammar to the core. Sugar ends here: names, templates, nested grammars, mixed classes, marks and
//! keywords.

mod instances;
mod longest_match;
mod operators;
#[cfg(test)]
mod tests;
mod words;

use crate::core::{Builder, Count, EntryRule, Grammar, Kind, Pattern, Role, Rule, RuleId, Variable};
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
    let Desugarer { instances, builder, bodies, tables, words, counted_loops, .. } = desugarer;
    let rules = instances.heads.into_iter().zip(bodies.into_values()).map(|(head, body)| rule(head, body));
    let mut grammar = Grammar {
        input,
        rules: rules.collect(),
        entries,
        word: words.map(|words| words.class),
        unread_groups: written.unread_groups.clone(),
        counted_loops,
        builder,
    };
    operators::sort_tables(&tables, &mut grammar, instances.diagnostics);
    grammar
}

fn rule(Head { name, place, declared, role, is_template, recovery, .. }: Head, body: Pattern) -> Rule {
    let ty =
        if role == Role::Blanks { Some(Ty::UNIT) } else { declared.ty.as_ref().map(|declared| declared.ty.clone()) };
    let place = place.unwrap_or_else(|| body.start());
    Rule { name: name.to_string(), place, declared, ty, role, is_template, recovery, body }
}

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
    /// What `%keyword` calls.
    keyword_rule: Option<RuleId>,
    /// The groups that counts use, in the rule at hand.
    variables: BTreeMap<ExprId, VariableId>,
    variable_count: usize,
    counted_loops: Vec<Pattern>,
}

impl<'a> Desugarer<'a> {
    fn all_rules(&mut self) -> Vec<EntryRule> {
        let usual = self.instances.usual;
        let callees: Vec<_> = self.resolved.entries.iter().map(|&entry| self.instances.plain(entry, usual)).collect();
        self.make_bodies();
        // A rule that no entry reaches makes no keywords.
        let keywords = self.words.as_ref().map(|words| words.keywords.clone()).unwrap_or_default();
        while self.instances.add_unused() {
            self.make_bodies();
        }
        if let (Some(rule), Some(words)) = (self.keyword_rule, &self.words) {
            let place = self.instances.heads[rule.0].place.expect("it is that of the first use");
            self.bodies.insert(rule, words.choice(keywords, &mut self.builder, place));
        }
        let entries = callees.into_iter().zip(&self.resolved.entries).map(|(callee, &written)| EntryRule {
            rule: callee.id,
            blanks: self.instances.heads[callee.id.0].spacing.blanks,
            call: self.builder.add(Kind::Call(callee), self.resolved.grammar.rules[written].place),
        });
        entries.collect()
    }

    fn make_bodies(&mut self) {
        while let Some(Pending { rule, body, site }) = self.instances.next_pending() {
            let body = self.body(rule, body, &site);
            self.bodies.insert(rule, body);
        }
    }

    fn body(&mut self, rule: RuleId, expr: &'a Expr, site: &Instantiation) -> Pattern {
        let head = &self.instances.heads[rule.0];
        let kind = if let syntax::Kind::Operators { alternatives, marks } = &expr.kind {
            let alternatives: Vec<_> = alternatives.iter().map(|each| self.pattern(each, site)).collect();
            self.tables.push(WrittenTable { rule: self.instances.callee(rule), alternatives, marks });
            // Until all rules have their bodies.
            Kind::Invalid
        } else if let (syntax::Kind::Borrowed(parser), Some(declared)) = (&expr.kind, &head.declared.ty) {
            let (parser, ty) = (parser.clone(), declared.ty.clone());
            if ty.is_unit() { Kind::Terminal(Terminal::Rust(parser)) } else { Kind::Borrowed { parser, ty } }
        } else if head.role == Role::Blanks {
            let mut body = self.pattern(expr, site);
            while let Kind::Repeat { body: turn, min: 0 | 1, max: None } | Kind::Optional(turn) = &body.kind {
                body = turn.clone();
            }
            Kind::Repeat { body, min: 0, max: None }
        } else {
            return self.pattern(expr, site);
        };
        self.add(kind, expr, site)
    }

    fn add(&mut self, mut kind: Kind, expr: &Expr, site: &Instantiation) -> Pattern {
        let place = self.instances.place(expr, site);
        if let Kind::Capture { capture, .. } = &mut kind
            && let Some(function) = capture.function_mut().filter(|_| place.stands_for.is_some())
        {
            function.blame(place.span);
        }
        self.builder.add_written(kind, place, Some(expr.id), site.spacing.blanks)
    }

    fn pattern(&mut self, expr: &'a Expr, site: &Instantiation) -> Pattern {
        let kind = match &expr.kind {
            // The last two are whole bodies.
            syntax::Kind::Invalid | syntax::Kind::Borrowed(_) | syntax::Kind::Operators { .. } => Kind::Invalid,
            syntax::Kind::Terminal(terminal) => Kind::Terminal(self.terminal(terminal, site.spacing)),
            syntax::Kind::Keyword => self.keyword(expr.place),
            syntax::Kind::MixedClass { members, negated } => return self.mixed_class(expr, members, *negated, site),
            syntax::Kind::Name { arguments, .. } => {
                self.instances.call(expr, arguments, site).map_or(Kind::Invalid, Kind::Call)
            }
            syntax::Kind::Sequence(parts) => Kind::Sequence(self.sequence(parts, site)),
            syntax::Kind::Choice(alternatives) => Kind::Choice(self.choice(alternatives, site)),
            syntax::Kind::Optional(body) => Kind::Optional(self.pattern(body, site)),
            &syntax::Kind::Repeat { ref body, min, max } => Kind::Repeat { body: self.pattern(body, site), min, max },
            syntax::Kind::Counted { body, count } => return self.counted(expr, body, count, site),
            &syntax::Kind::Times { ref body, count } => Kind::Times { body: self.pattern(body, site), count },
            &syntax::Kind::Predicate { ref body, negated } => {
                Kind::Predicate { body: self.pattern(body, site), negated }
            }
            syntax::Kind::Label { body, label } => self.label(expr, body, label, site),
            syntax::Kind::Position => Kind::Position,
            syntax::Kind::Capture { body, capture } => {
                let mut body = self.pattern(body, site);
                if self.resolved.variables.includes(expr) {
                    body = self.variable(expr, body, site);
                }
                Kind::Capture { body, capture: capture.clone() }
            }
        };
        self.add(kind, expr, site)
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

    /// `body`, as the inside of a `group` that a count uses.
    fn variable(&mut self, group: &Expr, body: Pattern, site: &Instantiation) -> Pattern {
        self.variable_count += 1;
        self.variables.insert(group.id, VariableId(self.variable_count));
        self.add(Kind::Capture { body, capture: Capture::Variable(VariableId(self.variable_count)) }, group, site)
    }

    fn counted(&mut self, expr: &Expr, body: &'a Expr, count: &syntax::Count, site: &Instantiation) -> Pattern {
        let variables = self.resolved.variables.used_by(expr).iter().filter_map(|variable| {
            Some(Variable {
                id: *self.variables.get(&variable.group)?,
                name: variable.name.clone(),
                span: variable.span,
            })
        });
        let (variables, body) = (variables.collect(), self.pattern(body, site));
        let kind = match count {
            &syntax::Count::Literal { min, max } => Kind::Repeat { body, min, max },
            syntax::Count::Computed(code) => Kind::Counted { body, count: Count { code: code.clone(), variables } },
        };
        let pattern = self.add(kind, expr, site);
        self.counted_loops.push(pattern.clone());
        pattern
    }

    /// The parts of a sequence, into which any other among them dissolves.
    fn sequence(&mut self, parts: &'a [Expr], site: &Instantiation) -> Vec<Pattern> {
        let mut flat = Vec::new();
        for part in parts {
            let part = self.pattern(part, site);
            if let Kind::Sequence(inner) = &part.kind { flat.extend_from_slice(inner) } else { flat.push(part) }
        }
        flat
    }

    /// The same for a choice.
    fn choice(&mut self, alternatives: &'a [Expr], site: &Instantiation) -> Vec<Pattern> {
        let mut flat = Vec::new();
        for alternative in alternatives {
            let alternative = self.pattern(alternative, site);
            if let Kind::Choice(inner) = &alternative.kind {
                flat.extend_from_slice(inner)
            } else {
                flat.push(alternative)
            }
        }
        flat
    }

    /// `[a %b]` is `[a] / %b`, and `[^a %b]` is `!([a] / %b) .`.
    fn mixed_class(&mut self, class: &Expr, members: &'a [Expr], negated: bool, site: &Instantiation) -> Pattern {
        let mut members = self.choice(members, site);
        let any = Kind::Terminal(Terminal::Class(Class::any(self.input)));
        let mut add = |kind| self.add(kind, class, site);
        let member = if members.len() == 1 { members.remove(0) } else { add(Kind::Choice(members)) };
        if !negated {
            return member;
        }
        let parts = [Kind::Predicate { body: member, negated }, any];
        let parts = parts.map(&mut add).to_vec();
        add(Kind::Sequence(parts))
    }

    fn label(&mut self, expr: &Expr, body: &'a Expr, label: &Label, site: &Instantiation) -> Kind {
        let body = self.pattern(body, site);
        let recovery = self.instances.named(expr, site);
        let message = Message {
            text: recovery.as_ref().map_or(label.text(), |rule| self.instances.label_of(rule)).into(),
            name: matches!(label, Label::Name(_)).then(|| label.text().into()),
            expected: Vec::new(),
        };
        // A value that does not fit is the fault of the recovery rule.
        let recovery = recovery.map(|rule| {
            let place = self.instances.heads[rule.id.0].place.unwrap_or(expr.place);
            self.builder.add(Kind::Call(rule), place)
        });
        Kind::Label { body, message, recovery }
    }
}
