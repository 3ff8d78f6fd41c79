//! Finds what the variables in a grammar's Rust mean: the parameters of its rule, and in a count, a `%if` or the
//! arguments of a call also the named groups before it, as `n` in `{:n: length :} .^(n)`.

use crate::code::Code;
use crate::diagnostic::Diagnostics;
use crate::handle::Span;
use crate::notation::Capture;
use crate::syntax::{Expr, ExprId, Grammar, Kind, Rule};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Variables {
    /// The groups that each such expression uses.
    uses: BTreeMap<ExprId, Vec<Mention>>,
    /// All those groups, each with whether a count uses it.
    groups: BTreeMap<ExprId, bool>,
}

pub struct Mention {
    pub name: String,
    pub group: ExprId,
    /// Where the expression mentions the group.
    pub span: Span,
}

/// A group that is written before the pattern at hand.
#[derive(Clone, Copy)]
struct Earlier<'a> {
    name: &'a str,
    group: ExprId,
    /// Why an expression here cannot use the group's value, if it cannot.
    obstacle: Option<&'static str>,
}

const UNSURE: &str = "it stands inside a choice, a loop, a predicate or a label, and so may have no value here; put those inside the group, or into the typed rule that it holds";
const APART: &str =
    "a template's argument is matched apart from the rule that it is written in; move the group or the count";

impl Variables {
    pub fn of(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Variables {
        let mut finder = VariableFinder { variables: Variables::default(), earlier: Vec::new(), diagnostics };
        let is_computed = |expr: &&Expr| expr.kind.expression().is_some();
        let patterns = grammar.rules.iter().flat_map(Rule::patterns).chain(grammar.struct_patterns());
        for pattern in patterns.filter(|pattern| pattern.descendants().iter().any(is_computed)) {
            finder.earlier.clear();
            finder.visit(pattern);
        }
        finder.variables
    }

    pub fn used_by(&self, expr: &Expr) -> &[Mention] {
        self.uses.get(&expr.id).map_or(&[], Vec::as_slice)
    }

    /// If `group` is a variable, whether some count uses it.
    pub fn is_counted(&self, group: &Expr) -> Option<bool> {
        self.groups.get(&group.id).copied()
    }
}

/// Notes in each piece of the Rust of `rule` which of its parameters that mentions. Its blanks see none.
pub fn bind_parameters(rule: &mut Rule) {
    let Some(parameters) = &rule.declared.rust_parameters else { return };
    let mut pending = Vec::from_iter([&mut rule.body].into_iter().chain(&mut rule.recovery));
    while let Some(expr) = pending.pop() {
        expr.kind.code_mut().into_iter().for_each(|code| code.bind(parameters));
        pending.extend(expr.kind.children_mut());
    }
}

struct VariableFinder<'a> {
    variables: Variables,
    earlier: Vec<Earlier<'a>>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> VariableFinder<'a> {
    fn visit(&mut self, expr: &'a Expr) {
        if let Some(code) = expr.kind.expression() {
            let variables = self.mentioned(code, expr);
            for variable in &variables {
                *self.variables.groups.entry(variable.group).or_default() |= matches!(expr.kind, Kind::Counted { .. });
            }
            self.variables.uses.insert(expr.id, variables);
        }
        let outer = self.earlier.len();
        if let Kind::Name { arguments, .. } = &expr.kind {
            for argument in arguments {
                let apart = self.earlier.iter().map(|&group| Earlier { obstacle: Some(APART), ..group }).collect();
                let around = std::mem::replace(&mut self.earlier, apart);
                self.visit(argument);
                let inside = std::mem::replace(&mut self.earlier, around).split_off(outer);
                self.earlier.extend(inside.into_iter().map(|group| Earlier { obstacle: Some(APART), ..group }));
            }
        } else if let Kind::Sequence(_) | Kind::Capture { .. } | Kind::Within(_) = expr.kind {
            expr.kind.children().iter().for_each(|part| self.visit(part));
        } else {
            let mut inside = Vec::new();
            for part in expr.kind.children() {
                self.visit(part);
                inside.extend(self.earlier.drain(outer..).map(|group| Earlier { obstacle: Some(UNSURE), ..group }));
            }
            self.earlier.extend(inside);
        }
        if let Kind::Capture { capture: Capture::Named(name), .. } = &expr.kind {
            self.earlier.push(Earlier { name, group: expr.id, obstacle: None });
        }
    }

    fn mentioned(&mut self, code: &Code, expr: &Expr) -> Vec<Mention> {
        let user = match expr.kind {
            Kind::Counted { .. } => "this count",
            Kind::Condition(_) => "this condition",
            _ => "these arguments",
        };
        let mut variables: Vec<Mention> = Vec::new();
        for &Earlier { name, group, obstacle } in self.earlier.iter().rev() {
            let is_hidden = variables.iter().any(|later| later.name == name);
            let Some(&span) = code.mentions.get(name).filter(|_| !is_hidden) else { continue };
            if let Some(obstacle) = obstacle {
                self.diagnostics.report(expr.place.says(format!("{user} cannot use the group `{name}`: {obstacle}")));
            }
            variables.push(Mention { name: name.into(), group, span });
        }
        variables
    }
}
