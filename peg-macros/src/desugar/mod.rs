//! From the resolved grammar to the core. Sugar ends here: names, templates, nested grammars and mixed classes.

mod templates;
#[cfg(test)]
mod tests;

use crate::core::{Builder, Entry, Grammar, Kind, Pattern, Rule};
use crate::diagnostic::Diagnostics;
use crate::notation::{Class, Terminal};
use crate::resolve::Resolved;
use crate::sets::Input;
use crate::syntax::{self, Expr, Label};
use crate::ty::Ty;
use templates::{Instances, Site};

pub fn desugar(resolved: &Resolved, input: Input, diagnostics: &mut Diagnostics) -> Grammar {
    let instances = Instances::new(resolved, diagnostics);
    let mut desugarer = Desugarer { instances, builder: Builder::default(), input };
    let mut bodies = std::collections::BTreeMap::new();
    while let Some((rule, body, site)) = desugarer.instances.next_pending() {
        bodies.insert(rule, desugarer.pattern(body, &site));
    }
    let Desugarer { mut instances, mut builder, .. } = desugarer;
    let entries = resolved.entries.iter().map(|&written| {
        let callee = instances.plain(written);
        Entry { rule: callee.id, call: builder.add(Kind::Call(callee), resolved.grammar.rules[written].place) }
    });
    let entries = entries.collect();
    let rules = instances.into_heads().into_iter().zip(bodies.into_values()).map(|(head, body)| Rule {
        name: head.name.to_string(),
        place: head.place.unwrap_or_else(|| body.start()),
        ty: head.declared.ty.as_ref().map(|ty| Ty::of(ty, input)),
        declared: head.declared,
        body,
    });
    Grammar { input, rules: rules.collect(), entries, unread_groups: resolved.grammar.unread_groups.clone(), builder }
}

struct Desugarer<'a> {
    instances: Instances<'a>,
    builder: Builder,
    input: Input,
}

impl<'a> Desugarer<'a> {
    fn pattern(&mut self, expr: &'a Expr, site: &Site) -> Pattern {
        let kind = match &expr.kind {
            syntax::Kind::Invalid => Kind::Invalid,
            syntax::Kind::Terminal(terminal) => Kind::Terminal(terminal.clone()),
            syntax::Kind::MixedClass { members, negated } => return self.mixed_class(expr, members, *negated, site),
            syntax::Kind::Name { arguments, .. } => {
                self.instances.call(expr, arguments, site).map_or(Kind::Invalid, Kind::Call)
            }
            syntax::Kind::Sequence(parts) => Kind::Sequence(self.sequence(parts, site)),
            syntax::Kind::Choice(alternatives) => Kind::Choice(self.choice(alternatives, site)),
            syntax::Kind::Optional(body) => Kind::Optional(self.pattern(body, site)),
            &syntax::Kind::Repeat { ref body, min, max } => Kind::Repeat { body: self.pattern(body, site), min, max },
            &syntax::Kind::Times { ref body, count } => Kind::Times { body: self.pattern(body, site), count },
            &syntax::Kind::Peek { ref body, negated } => Kind::Peek { body: self.pattern(body, site), negated },
            syntax::Kind::Label { body, label } => self.label(expr, body, label, site),
            syntax::Kind::Position => Kind::Position,
            syntax::Kind::Capture { body, capture } => {
                Kind::Capture { body: self.pattern(body, site), capture: capture.clone() }
            }
        };
        self.builder.add_written(kind, expr.place, Some(expr.id))
    }

    /// The parts of a sequence, into which any other among them dissolves.
    fn sequence(&mut self, parts: &'a [Expr], site: &Site) -> Vec<Pattern> {
        let mut flat = Vec::new();
        for part in parts {
            let part = self.pattern(part, site);
            if let Kind::Sequence(inner) = &part.kind { flat.extend_from_slice(inner) } else { flat.push(part) }
        }
        flat
    }

    /// The same for a choice.
    fn choice(&mut self, alternatives: &'a [Expr], site: &Site) -> Vec<Pattern> {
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
    fn mixed_class(&mut self, class: &Expr, members: &'a [Expr], negated: bool, site: &Site) -> Pattern {
        let mut members = self.choice(members, site);
        let mut add = |kind| self.builder.add_written(kind, class.place, Some(class.id));
        let member = if members.len() == 1 { members.remove(0) } else { add(Kind::Choice(members)) };
        if !negated {
            return member;
        }
        let parts = [Kind::Peek { body: member, negated }, Kind::Terminal(Terminal::Class(Class::any(self.input)))];
        let parts = parts.map(&mut add).to_vec();
        add(Kind::Sequence(parts))
    }

    fn label(&mut self, expr: &Expr, body: &'a Expr, label: &Label, site: &Site) -> Kind {
        let body = self.pattern(body, site);
        let Some(recovery) = self.instances.named(expr, site) else {
            return Kind::Label { body, message: label.text().into(), recovery: None };
        };
        let message = self.instances.label_of(&recovery).into();
        Kind::Label { body, message, recovery: Some(self.builder.add(Kind::Call(recovery), expr.place)) }
    }
}
