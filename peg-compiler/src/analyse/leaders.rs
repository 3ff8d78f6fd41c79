//! The terminals and rules that a pattern may begin with, and their names in an error.

use super::Analysed;
use crate::code::RustPatternForm;
use crate::core::{Kind, Pattern, Role, Rule, RuleId};
use crate::notation::Terminal;
use std::collections::BTreeSet;

/// Something that a pattern may begin with.
#[derive(Clone, Copy)]
pub enum Leader<'a> {
    Terminal(&'a Terminal),
    /// A rule that is not looked into.
    Rule(&'a Rule),
    /// The end of the input, which `!.` wants.
    End,
}

impl Analysed {
    /// What `pattern` may begin with, in the order tried. The search enters `&p`, and the rules that are not `opaque`.
    pub fn leaders<'a>(&'a self, pattern: &'a Pattern, opaque: impl Fn(&Rule) -> bool) -> Vec<Leader<'a>> {
        let (mut found, mut pending, mut seen) = (Vec::new(), vec![pattern], BTreeSet::<RuleId>::new());
        let root = pattern;
        while let Some(pattern) = pending.pop().filter(|next| self.spend(root, 1 + next.kind.bulk() / 4)) {
            match &pattern.kind {
                Kind::Terminal(Terminal::Literal(literal)) if literal.bytes.is_empty() => {}
                Kind::Terminal(terminal) => found.push(Leader::Terminal(terminal)),
                Kind::Call(callee) | Kind::Inline { rule: callee, .. } | Kind::Seed { rule: callee, .. }
                    if !seen.insert(callee.id) => {}
                Kind::Call(callee) | Kind::Inline { rule: callee, .. } | Kind::Seed { rule: callee, .. }
                    if opaque(&self.grammar[callee.id]) =>
                {
                    found.push(Leader::Rule(&self.grammar[callee.id]));
                }
                Kind::Call(callee) | Kind::Seed { rule: callee, .. } => pending.push(&self.grammar[callee.id].body),
                Kind::Sequence(parts) => {
                    let is_solid = |part: &Pattern| !self.is_nullable_as_written(part) || self.is_decisive(part);
                    pending
                        .extend(parts[..parts.iter().position(is_solid).map_or(parts.len(), |at| at + 1)].iter().rev());
                }
                Kind::Predicate { negated: true, .. } => found.extend(self.is_decisive(pattern).then_some(Leader::End)),
                Kind::Operators(table) => pending.extend(table.leading.iter().rev().map(|first| &first.body)),
                Kind::Label { body, .. }
                | Kind::Recover { call: body, .. }
                | Kind::Grow { seed: body, .. }
                | Kind::With { call: body, .. }
                | Kind::Within { text: body, .. } => {
                    pending.push(body);
                }
                Kind::Choice(_)
                | Kind::Optional(_)
                | Kind::Capture { .. }
                | Kind::Inline { .. }
                | Kind::Predicate { .. } => {
                    pending.extend(pattern.kind.children().into_iter().rev());
                }
                Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => pending.push(body),
                Kind::Invalid | Kind::Borrowed { .. } | Kind::Position => {}
                Kind::Assertion(_) | Kind::Left(_) | Kind::Marker { .. } => {}
            }
        }
        found
    }

    /// In the first match of a left recursion, a call of it fails. As written it is nullable if its rule is.
    fn is_nullable_as_written(&self, pattern: &Pattern) -> bool {
        let is_nullable = |part| self.is_nullable_as_written(part);
        match &pattern.kind {
            _ if self.facts(pattern).nullable => true,
            Kind::Seed { rule, .. } | Kind::Inline { rule, .. } | Kind::Grow { rule, .. } => {
                self.facts(&self.grammar[rule.id].body).nullable
            }
            Kind::Sequence(parts) => parts.iter().all(is_nullable),
            Kind::Choice(alternatives) => alternatives.iter().any(is_nullable),
            Kind::Capture { body, .. } | Kind::Label { body, .. } | Kind::Recover { call: body, .. } => {
                is_nullable(body)
            }
            Kind::Repeat { body, .. } | Kind::Times { body, .. } | Kind::Within { text: body, .. } => is_nullable(body),
            _ => false,
        }
    }

    /// Whether `pattern` is a `&p` or a `!.`, which consumes nothing but says what has to come next.
    fn is_decisive(&self, pattern: &Pattern) -> bool {
        let Kind::Predicate { body, negated } = &pattern.kind else { return false };
        !negated || matches!(&body.kind, Kind::Terminal(Terminal::Class(class)) if class.is_any(self.grammar.input))
    }

    /// What `pattern` may begin with, as an error lists it.
    pub fn expected(&self, pattern: &Pattern) -> Vec<String> {
        self.expectations.borrow_mut().entry(pattern.id).or_insert_with(|| self.names_of_leaders(pattern)).clone()
    }

    fn names_of_leaders(&self, pattern: &Pattern) -> Vec<String> {
        let name = |first| match first {
            Leader::Terminal(terminal) => terminal.expected(self.grammar.input),
            Leader::Rule(rule) => name_in_errors(rule).unwrap_or_default().into(),
            Leader::End => "end of input".into(),
        };
        let mut seen = BTreeSet::new();
        let names = self.leaders(pattern, |rule| name_in_errors(rule).is_some()).into_iter().map(name);
        names.filter(|name: &String| !name.is_empty() && seen.insert(name.clone())).collect()
    }
}

/// The name that an error gives in place of the terminals in `rule`. A borrowed rule's terminals are unknown, so it
/// goes by its own name.
fn name_in_errors(rule: &Rule) -> Option<&str> {
    let is_borrowed = match &rule.body.kind {
        Kind::Terminal(Terminal::Rust(pattern)) => pattern.form == RustPatternForm::Parser,
        kind => matches!(kind, Kind::Borrowed { .. }),
    };
    match &rule.role {
        Role::Token(Some(name)) => Some(name),
        _ => rule.declared.label.as_deref().or(is_borrowed.then_some(&rule.name)),
    }
}
