//! Errors for counts as other notations spell them, such as `p{2,4}`, and warnings for suffixes that bind otherwise
//! than they seem to.

use super::parser::Parser;
use crate::diagnostic::{Place, Result};
use crate::notation::Capture;
use crate::syntax::{Expr, Kind};
use crate::token_tree::spell;

/// How a loop with these bounds is written here, after its `^`.
fn spelt(min: Option<u32>, max: Option<u32>) -> String {
    match (min, max) {
        (Some(min), Some(max)) => format!("({min}..={max})"),
        (None, Some(max)) => format!("-{max}"),
        (min, None) => format!("+{}", min.unwrap_or(0)),
    }
}

/// The number in `p^2`, `p^+2` or `p^-2`. `None` for `p*` and `p+`.
fn written_count(kind: &Kind) -> Option<u32> {
    if let &(Kind::Times { count, .. }
    | Kind::Repeat { max: Some(count), .. }
    | Kind::Repeat { min: count @ 2.., .. }) = kind
    {
        Some(count)
    } else {
        None
    }
}

impl Parser<'_> {
    /// If `2}`, `2,}`, `,4}` or `2,4}` comes next, how that count is written here, after a `^`.
    pub fn count_in_braces(&self) -> Option<String> {
        let min = self.tokens.number_at(0);
        let comma = usize::from(min.is_some());
        if !self.tokens.signs_at(comma, ",") {
            return min.map(|count| count.to_string());
        }
        let max = self.tokens.number_at(comma + 1);
        min.or(max).map(|_| spelt(min, max))
    }

    /// Refuses the `<2,4>` of `p*<2,4>`, if it comes next.
    pub fn refuse_count_in_angles(&mut self) -> Result<()> {
        let (place, start) = (self.tokens.place(), self.tokens.at);
        let count = self.tokens.eat("<").then(|| self.count_in_braces()).flatten();
        self.tokens.at = start;
        count.map_or(Ok(()), |count| place.error(format!("this count is written `p^{count}`, with no `*`")))
    }

    /// Refuses what follows a `^` if it is a range or a Rust expression without its parentheses.
    pub fn refuse_bare_count(&mut self) -> Result<()> {
        let (place, start) = (self.tokens.place(), self.tokens.at);
        let has_comma = self.tokens.sees("(") && self.tokens.number_at(1).is_some() && self.tokens.signs_at(2, ",");
        let count = if self.tokens.eat("{") || (has_comma && self.tokens.eat("(")) {
            self.count_in_braces()
        } else {
            self.bare_range().or_else(|| self.bare_path())
        };
        self.tokens.at = start;
        count.map_or(Ok(()), |count| place.error(format!("this is neither a label nor a count; write `^{count}`")))
    }

    /// `2..4`, `2..=4`, `2-4` and `2,4`.
    fn bare_range(&self) -> Option<String> {
        let min = self.tokens.number_at(0)?;
        let signs = ["..=", "..", "-", ","].into_iter().find(|signs| self.tokens.signs_at(1, signs))?;
        let max = self.tokens.number_at(1 + signs.len())?;
        Some(if signs == ".." { format!("({min}..{max})") } else { spelt(Some(min), Some(max)) })
    }

    /// `+N`, `-N`, `limits::N` and `self.n`.
    fn bare_path(&mut self) -> Option<String> {
        let sign = ["+", "-"].into_iter().find(|sign| self.tokens.eat(sign));
        let name = self.tokens.name_at(0).filter(|_| !self.tokens.at_rule())?;
        // `p^self.n` also reads as a label, any character and the rule `n`.
        let is_field = name == "self"
            && self.tokens.signs_at(1, ".")
            && self.tokens.name_at(2).is_some_and(|field| !self.tokens.defines(field));
        if sign.is_none() && !is_field && !self.tokens.signs_at(1, "::") {
            return None;
        }
        let path = spell(&self.path("a count").ok()?, "");
        Some(match sign {
            Some("+") => format!("({path}..)"),
            Some(_) => format!("(..={path})"),
            None => format!("({path})"),
        })
    }

    /// Checks the suffix `outer`, which directly follows another, as in `p+?`. A loop around an unbounded loop is left
    /// to `check/loops.rs`.
    pub fn check_stacked(&mut self, outer: &Kind, place: Place) -> Result<()> {
        let Some(inner) = outer.children().first().map(|body| &body.kind) else { return Ok(()) };
        if let (Kind::Repeat { max: None, .. } | Kind::Optional(_), Kind::Optional(_)) = (inner, outer) {
            self.warn(place.says(
                "this `?` makes the repetition optional, not lazy; to stop at `end`, write `(!end p)* end`, and for an option use parentheses, as in `(p+)?`",
            ));
        } else if let (Kind::Repeat { min: 0, .. } | Kind::Optional(_), Kind::Label { .. }) = (inner, outer) {
            self.warn(place.says(
                "this label is never raised, as the pattern before it cannot fail; put it on the pattern that must match",
            ));
        } else if let (Some(first), Some(second)) = (written_count(inner), written_count(outer)) {
            let range = spelt(Some(first.min(second)), Some(first.max(second)));
            let message =
                format!("the second count repeats the first, and does not bound it; for a range, write `^{range}`");
            match (inner, outer) {
                (Kind::Repeat { max: None, .. }, _) => {}
                // This loop could never end.
                (Kind::Repeat { min: 0, .. }, Kind::Repeat { max: None, .. }) => return place.error(message),
                _ => self.warn(place.says(format!("{message}, and for a product use parentheses, as in `(p^2)^3`"))),
            }
        }
        Ok(())
    }

    /// Warns of `!p^label`, `!p*` and `&p*`, given the `body` just read. Parentheses, as in `!(p*)`, show that it is
    /// meant.
    pub fn check_predicate(&mut self, body: &Expr, negated: bool) {
        let sign = if negated { '!' } else { '&' };
        let message = match body.kind {
            _ if self.tokens.follows(')') => return,
            Kind::Label { .. } => format!(
                "a label in a predicate is never raised; a suffix binds tighter than `{sign}`, so write `({sign}p)^label`"
            ),
            Kind::Repeat { min: 0, .. } | Kind::Optional(_) if negated => {
                "this predicate never holds, as the pattern in it cannot fail; write `!p`, or `(!p .)*` to take all up to `p`".into()
            }
            Kind::Repeat { min: 0, .. } | Kind::Optional(_) if !has_decision(body) => {
                "this predicate always holds, as the pattern in it cannot fail; write `&p`, without the suffix".into()
            }
            _ => return,
        };
        self.warn(body.place.says(message));
    }
}

/// Whether `pattern` holds a `=>`. A predicate that always holds may be there just to run that function.
fn has_decision(pattern: &Expr) -> bool {
    pattern.descendants().iter().any(|part| matches!(part.kind, Kind::Capture { capture: Capture::MatchTime(_), .. }))
}
