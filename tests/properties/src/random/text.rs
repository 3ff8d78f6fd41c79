//! Where the text spelling differs from tokens: it has no closures, and other escapes.

use super::spelling::{action_parts, join};
use super::{Capture, Grammar, Parameters, Pattern, Rule, Spelling};
use std::collections::BTreeSet;

impl Grammar {
    pub(super) fn fits_text(&self, rule: &Rule) -> bool {
        rule.parameters == Parameters::None
            && rule.body.descendants().into_iter().all(|pattern| match pattern {
                Pattern::With(..) | Pattern::Condition(_) => false,
                Pattern::NotAfter(class) => self.class_fits_text(class),
                Pattern::Capture(Capture::Block, _) => self.is_dynamic,
                Pattern::Spelt(spelling, _) => !spelling.starts_with("%("),
                Pattern::Counted(_, count) => count.spelling == "n" || !count.is_computed(),
                _ => self.class_fits_text(pattern),
            })
    }

    fn class_fits_text(&self, pattern: &Pattern) -> bool {
        let Pattern::Class { ranges, .. } = pattern else { return true };
        !self.on_bytes || ranges.iter().all(|(_, high)| high.is_ascii())
    }

    pub(super) fn text_literal(&self, text: &str) -> String {
        let needs_code = |unit: char| unit.is_ascii_control() || (self.on_bytes && !unit.is_ascii());
        let spell = |unit: char| if needs_code(unit) { format!("\\{:03}", u32::from(unit)) } else { unit.into() };
        format!("'{}'", join(text.chars().map(spell), ""))
    }
}

impl Spelling<'_> {
    /// The path and the definition of a function that does what the capture's closure would.
    pub fn named_function(&self, capture: &Capture) -> Option<(String, String)> {
        let cursor = format!("first: &mut pegsmith::Cursor<'_, {}>, ", self.input());
        let (kind, action, first, result) = match capture {
            Capture::Apply(action) => ("record", action, "", "String"),
            Capture::Try(action) => ("check", action, "", "Result<String, &'static str>"),
            Capture::MatchTime(action) if self.grammar.uses_cursor(*action) => {
                ("decide", action, &*cursor, "Option<String>")
            }
            Capture::MatchTime(action) => ("judge", action, &*cursor, "Result<String, &'static str>"),
            Capture::Accumulate(action) | Capture::Fold(action) => ("update", action, "first: String, ", "String"),
            _ => return None,
        };
        let name = format!("{kind}_{}_{}", action.id, action.arity);
        let (parameters, body) = action_parts(self.grammar, capture, ": impl Show")?;
        let function =
            |receiver| format!("#[allow(dead_code)] fn {name}({receiver}{first}{parameters}) -> {result} {body}");
        Some(if self.grammar.uses_self(*action) {
            (format!("self.{name}"), format!("impl Random {{ {} }}\n", function("&self, ")))
        } else {
            (name.clone(), function("") + "\n")
        })
    }

    /// The functions that the rules in text name.
    #[allow(dead_code, reason = "only the build script writes them")]
    pub fn functions(&self) -> String {
        let rules = self.grammar.rules.iter().filter(|rule| self.in_text && self.grammar.fits_text(rule));
        let definitions = rules.flat_map(|rule| rule.body.descendants()).filter_map(|pattern| match pattern {
            Pattern::Capture(capture, _) => Some(self.named_function(capture)?.1),
            _ => None,
        });
        join(BTreeSet::from_iter(definitions), "")
    }
}
