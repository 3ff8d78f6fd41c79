//! Inputs that come close to matching: a walk through the grammar, and a few slips.

use crate::random::{Capture, Grammar, Pattern};
use fastrand::Rng;

struct Walk<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    text: Vec<char>,
    latest_group: Vec<char>,
    steps: usize,
}

pub fn input(grammar: &Grammar, rng: &mut Rng) -> String {
    let mut walk = Walk { grammar, rng, text: Vec::new(), latest_group: Vec::new(), steps: 0 };
    if walk.rng.u8(..8) == 0 {
        walk.repeat(&Pattern::any(), 0, usize::MAX, 0);
    }
    walk.pattern(&grammar.rules[0].body, 0);
    let Walk { mut text, .. } = walk;
    for _ in 0..rng.usize(..5).saturating_sub(2) {
        let at = rng.usize(..=text.len());
        let end = (at + rng.usize(..2)).min(text.len());
        text.splice(at..end, rng.choice(grammar.alphabet()).copied().filter(|_| rng.u8(..3) > 0));
    }
    text.into_iter().collect()
}

impl Walk<'_> {
    /// Now and then a loop runs for longer than two of the scanners' blocks.
    fn repeat(&mut self, body: &Pattern, min: usize, max: usize, depth: usize) {
        let more = if self.rng.u8(..8) == 0 { self.rng.usize(14..50) } else { self.rng.usize(..4) };
        (0..(min + more).min(max)).for_each(|_| self.pattern(body, depth));
    }

    fn pattern(&mut self, pattern: &Pattern, depth: usize) {
        self.steps += 1;
        match pattern {
            _ if self.steps > 2000 || self.text.len() > 150 || depth > 8 => {}
            Pattern::Literal { text, any_case } => {
                let in_capitals = *any_case && self.rng.bool();
                self.text.extend(if in_capitals { text.to_ascii_uppercase() } else { text.clone() }.chars());
            }
            Pattern::Class { ranges, negated } => {
                let is_member = |unit: &&char| ranges.iter().any(|(low, high)| (low..=high).contains(unit)) != *negated;
                self.text.extend(self.rng.choice(Vec::from_iter(self.grammar.alphabet().iter().filter(is_member))));
            }
            Pattern::BackReference(_) => self.text.extend(&self.latest_group),
            Pattern::Choice(alternatives) => {
                let alternative = self.rng.choice(alternatives).unwrap();
                self.pattern(alternative, depth);
            }
            Pattern::Repeat { body, min, max } => self.repeat(body, *min, max.unwrap_or(usize::MAX), depth),
            Pattern::Times(body, count) => self.repeat(body, *count, *count, depth),
            Pattern::Peek { .. } => {}
            &Pattern::Call(rule) | &Pattern::Label { recovery: Some(rule), .. }
                if pattern.children().is_empty() || self.rng.bool() =>
            {
                self.pattern(&self.grammar.rules[rule].body, depth + 1);
            }
            Pattern::Capture(Capture::Named(_), body) => {
                let start = self.text.len();
                self.pattern(body, depth);
                self.latest_group = self.text[start..].to_vec();
            }
            _ => pattern.children().iter().for_each(|child| self.pattern(child, depth)),
        }
    }
}
