//! The ways to put a pattern in a `p |> q`.

use super::context::{Place, Variable, has_call, holds};
use super::generator::Generator;
use super::{Capture, Condition, Count, Parameters, Pattern, Term};

pub fn within(text: Pattern, body: Pattern) -> Pattern {
    Pattern::Within(Box::new([text, body]))
}

impl Generator {
    /// The `p` of a `p |> q`. It consumes something.
    pub(super) fn text(&mut self, place: Place) -> Pattern {
        let any = Pattern::any;
        let text = match self.rng.u8(..10) {
            0..4 if place.variable == Variable::Number => {
                let count =
                    Count { spelling: "size(v) + 1", term: Some(Term::GroupSize), bounds: |v| (v + 1, Some(v + 1)) };
                Pattern::Counted(Box::new(any()), count)
            }
            0 => any().repeat(1, None),
            1..4 => Pattern::Times(Box::new(any()), self.pick(&[1, 2, 2, 3, 4])),
            4 if self.grammar.rules[place.rule].parameters != Parameters::None => {
                let count = Count { spelling: "k + 1", term: Some(Term::Parameter), bounds: |k| (k + 1, Some(k + 1)) };
                Pattern::Counted(Box::new(any()), count)
            }
            4..8 => Pattern::class(&[(';', ';'), (',', ',')], true).repeat(1, None),
            _ => {
                let lexical = self.lexical(2);
                self.consuming(lexical)
            }
        };
        match self.rng.u8(..12) {
            0 => text.capture(Capture::Text),
            1 if self.uses.fallible => text.capture(Capture::Try(self.action(1))),
            2 if self.uses.match_time => text.capture(Capture::MatchTime(self.action(1))),
            3 if self.uses.back_references => text.capture(Capture::Named("g")),
            _ => text,
        }
    }

    /// `changed`, which was the `original`, on one side of a `|>` or on both.
    pub(super) fn enclosed(&mut self, original: &Pattern, changed: Pattern, may_grow: bool, place: Place) -> Pattern {
        let rest = Pattern::any().repeat(0, None);
        let is_closed = !self.grammar.has_captures(original);
        match self.rng.u8(..8) {
            0..2 if is_closed => {
                let check = self.lexical(1);
                let body = if self.rng.bool() { check.optional() } else { check.predicate(true) };
                within(changed, if self.one_in(4) { body } else { body.then(rest) })
            }
            // The text lacks the `;` that it needs after it, so the recursion ends.
            _ if may_grow => {
                let run = Pattern::class(&[(';', ';')], true).repeat(1, None);
                within(run.then(Pattern::literal(";").predicate(false)), changed).then(Pattern::literal(";"))
            }
            0..4 if !has_call(original) && !holds(original, |part| matches!(part, Pattern::Counted(..))) => {
                let updates = holds(original, |part| matches!(part, Pattern::Capture(Capture::Accumulate(_), _)));
                within(if updates { self.text(place) } else { original.clone() }, changed)
            }
            2..6 => {
                let run = Pattern::class(&[(';', ';')], true).repeat(usize::from(!self.may_be_empty(original)), None);
                // Only a token takes the blanks at its end.
                let is_token = !self.grammar.blanks.is_empty() && !self.uses.left_recursion && !self.one_in(4);
                let run = if is_token { run.glued() } else { run };
                let end = if self.one_in(4) { Pattern::literal(";").optional() } else { Pattern::literal(";") };
                within(run, changed).then(end)
            }
            6 if self.rng.bool() => within(self.text(place), changed),
            6 if self.uses.arguments && place.variable == Variable::Absent => {
                let run = Pattern::class(&[(';', ';')], true).repeat(1, None).capture(Capture::Named("v"));
                let condition = Pattern::Condition(Condition::Differs(Term::GroupSize, 0));
                within(run, condition.then(changed)).then(Pattern::literal(";"))
            }
            _ => within(self.text(place), changed.then(rest)),
        }
    }
}
