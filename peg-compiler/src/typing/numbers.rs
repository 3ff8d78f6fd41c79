//! The numbers in `p -> 2` and `p -> "%2"`. They count values, where LPeg counts the captures of each match.

use super::shape::Shapes;
use crate::analyse::Analysed;
use crate::core::{Kind, Pattern};
use crate::diagnostic::{Diagnostic, Diagnostics, Result, counted};
use crate::notation::{Capture, highest_value};
use crate::ty::Ty;

/// Checks every such number, even in a capture whose value nothing uses.
pub fn check(shapes: &Shapes, analysed: &Analysed, diagnostics: &mut Diagnostics) {
    for rule in &analysed.grammar.rules {
        for pattern in rule.body.descendants().into_iter().filter(|pattern| !analysed.facts(pattern).is_invalid) {
            if let Err(error) = shapes.check_numbers(pattern) {
                diagnostics.report_at_use(error);
            } else if let Some(warning) = shapes.shifted_number(pattern) {
                diagnostics.suspect(warning, &rule.declared.lints);
            }
        }
    }
}

/// A `-> n` or a string template, with the highest number that it uses.
struct Numbered<'a> {
    body: &'a Pattern,
    number: usize,
    spelt: String,
}

fn numbered(pattern: &Pattern) -> Option<Numbered<'_>> {
    let Kind::Capture { body, capture } = &pattern.kind else { return None };
    let (number, sign) = if let Capture::Nth(number) = capture {
        (*number, "-> ")
    } else if let Capture::Template(pieces) = capture {
        (highest_value(pieces), "%")
    } else {
        return None;
    };
    Some(Numbered { body, number, spelt: format!("{sign}{number}") })
}

/// The error for the number in `pattern`, whose body yields `count` values. It `follows_another` in a sequence.
pub fn missing_value(pattern: &Pattern, count: usize, follows_another: bool) -> Result<()> {
    let Some(Numbered { body, spelt, .. }) = numbered(pattern) else { return Ok(()) };
    let hint = if follows_another && !matches!(body.kind, Kind::Sequence(_) | Kind::Choice(_)) {
        "`->` binds to one pattern, so a sequence needs parentheses"
    } else {
        "capture more with `{ p }`, or lower the number"
    };
    not_there(pattern, &spelt, count, hint)
}

fn not_there(pattern: &Pattern, spelt: &str, count: usize, hint: &str) -> Result<()> {
    let values = counted(count, "value");
    pattern
        .place
        .error(format!("`{spelt}` names a value that is not there: the pattern before it yields {values}; {hint}"))
}

impl Shapes<'_> {
    /// Fails if `pattern` is a `-> 3` or has a `%3` that names a value that is not there.
    pub fn check_numbers(&self, pattern: &Pattern) -> Result<()> {
        // With no values, `-> 1` is the text.
        let is_first = matches!(pattern.kind, Kind::Capture { capture: Capture::Nth(1), .. });
        let Some(Numbered { body, number, spelt }) = numbered(pattern).filter(|_| !is_first) else { return Ok(()) };
        let Some(count) = self.list(body).ok().map(<[Ty]>::len).filter(|&count| count < number) else { return Ok(()) };
        if count > 0 && self.stream(body).is_ok_and(|stream| !stream.count.is_fixed() || stream.count.least > count) {
            let hint = "a loop yields one `Vec` and `p?` one `Option`, so spell out the turns up to that one, as in `({ p } { p } p*) -> 2`";
            return not_there(pattern, &spelt, count, hint);
        }
        missing_value(pattern, count, self.follows_another(pattern))
    }

    /// Warns of `({'a'}? {'b'}) -> '%1'` in text, where LPeg's `%1` is `b` if `a` is absent. A number beyond the values
    /// that are always there cannot have been written for LPeg, and is left alone.
    fn shifted_number(&self, pattern: &Pattern) -> Option<Diagnostic> {
        let Numbered { body, number, spelt } = numbered(pattern).filter(|_| pattern.place.offset.is_some())?;
        let values = self.list(body).ok()?;
        let is_optional = |value: &&Ty| matches!(value, Ty::Maybe(_));
        let sure = values.len() - values.iter().filter(is_optional).count();
        (number <= sure && values[..number].iter().any(|value| is_optional(&value))).then(|| {
            pattern.place.says(format!(
                "`{spelt}` counts an optional capture even when it is absent, and LPeg does not; write `{{ p? }}` to count it always, or an alternative for each case"
            ))
        })
    }
}
