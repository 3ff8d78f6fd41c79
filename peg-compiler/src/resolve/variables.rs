//! Finds which named group each variable of a count means, as `n` does in `{:n: length :} .^(n)`.

use crate::code::Code;
use crate::diagnostic::{Diagnostics, Place};
use crate::handle::Span;
use crate::notation::Capture;
use crate::syntax::{Count, Expr, ExprId, Grammar, Kind, Rule};

use std::collections::BTreeMap;

#[derive(Default)]
pub struct Variables {
    /// The groups that each counted loop uses.
    uses: BTreeMap<ExprId, Vec<Mention>>,
}

pub struct Mention {
    pub name: String,
    pub group: ExprId,
    /// Where the count mentions the group.
    pub span: Span,
}

/// A group that is written before the pattern at hand.
#[derive(Clone, Copy)]
struct Earlier<'a> {
    name: &'a str,
    group: ExprId,
    /// Why a count here cannot use the group's value, if it cannot.
    obstacle: Option<&'static str>,
}

const UNSURE: &str = "it stands inside a choice, a loop, a predicate or a label, and so may have no value here; put those inside the group, or into the typed rule that it holds";
const APART: &str =
    "a template's argument is matched apart from the rule that it is written in; move the group or the count";

impl Variables {
    pub fn of(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Variables {
        let mut finder = VariableFinder { variables: Variables::default(), earlier: Vec::new(), diagnostics };
        let is_computed = |expr: &&Expr| matches!(expr.kind, Kind::Counted { count: Count::Computed(_), .. });
        let patterns = grammar.rules.iter().flat_map(Rule::patterns).chain(grammar.struct_patterns());
        for pattern in patterns.filter(|pattern| pattern.descendants().iter().any(is_computed)) {
            finder.earlier.clear();
            finder.visit(pattern);
        }
        finder.variables
    }

    pub fn used_by(&self, count: &Expr) -> &[Mention] {
        self.uses.get(&count.id).map_or(&[], Vec::as_slice)
    }

    /// Whether some count uses `group`.
    pub fn includes(&self, group: &Expr) -> bool {
        self.uses.values().flatten().any(|variable| variable.group == group.id)
    }
}

struct VariableFinder<'a> {
    variables: Variables,
    earlier: Vec<Earlier<'a>>,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> VariableFinder<'a> {
    fn visit(&mut self, expr: &'a Expr) {
        if let Kind::Counted { count: Count::Computed(code), .. } = &expr.kind {
            let variables = self.mentioned(code, expr.place);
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
        } else if let Kind::Sequence(_) | Kind::Capture { .. } = expr.kind {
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

    fn mentioned(&mut self, code: &Code, place: Place) -> Vec<Mention> {
        let mut variables: Vec<Mention> = Vec::new();
        for &Earlier { name, group, obstacle } in self.earlier.iter().rev() {
            let is_hidden = variables.iter().any(|later| later.name == name);
            let Some(&span) = code.mentions.get(name).filter(|_| !is_hidden) else { continue };
            if let Some(obstacle) = obstacle {
                self.diagnostics.report(place.says(format!("this count cannot use the group `{name}`: {obstacle}")));
            }
            variables.push(Mention { name: name.into(), group, span });
        }
        variables
    }
}
