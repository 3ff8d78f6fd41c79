//! Inputs that come close to matching: a walk through the grammar, and a few slips.

use crate::actions::size;
use crate::random::{Capture, Dice, Format, Grammar, Level, Mark, Pattern, Term};

struct Walk<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Dice,
    text: Vec<char>,
    latest_group: Vec<char>,
    count: usize,
    /// The marks that the walk is inside, each with the length of the text on entering it.
    marks: Vec<(Mark, usize)>,
    steps: usize,
    longest: usize,
}

/// How often an input is drawn anew before one that is too long is cut short, after which it would seldom match.
const ATTEMPTS: usize = 6;

/// Up to `count` different inputs, of at most `longest` characters. The shortest come first.
pub fn inputs(grammar: &Grammar, seed: u64, count: usize, longest: usize) -> Vec<String> {
    let mut rng = Dice::with_seed(seed);
    let draw = |_| {
        let fitting = (0..ATTEMPTS).map(|_| input(grammar, &mut rng)).find(|input| input.chars().count() <= longest);
        fitting.unwrap_or_else(|| input(grammar, &mut rng).chars().take(longest).collect())
    };
    let mut inputs = Vec::<String>::from_iter((0..count).map(draw));
    inputs.sort_by_key(|input| (input.len(), input.clone()));
    inputs.dedup();
    inputs
}

fn input(grammar: &Grammar, rng: &mut Dice) -> String {
    // Each error in a long input may start a recovery that reads all the rest.
    let longest = if grammar.recovers() { 40 } else { 150 };
    let mut walk = Walk {
        grammar,
        rng,
        text: Vec::new(),
        latest_group: Vec::new(),
        count: 0,
        marks: Vec::new(),
        steps: 0,
        longest,
    };
    if walk.rng.u8(..8) == 0 {
        walk.repeat(&Pattern::any(), 0, usize::MAX, 0);
    }
    walk.pattern(&Pattern::Call(0), 0);
    walk.blanks();
    let Walk { mut text, .. } = walk;
    let slips = if grammar.recovers() { rng.usize(..6) } else { rng.usize(..5).saturating_sub(2) };
    for _ in 0..slips {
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

    /// Mostly the blanks that are allowed here, if any; now and then those of another rule.
    fn blanks(&mut self) {
        let grammar = self.grammar;
        let running = self.marks.iter().rfind(|(_, start)| *start < self.text.len());
        let allowed = grammar.blanks_of(running.map_or(grammar.outermost(), |(mark, _)| *mark));
        let is_after_word = self.text.last().is_some_and(|&unit| grammar.is_word(unit));
        let blanks = match self.rng.u8(..32) {
            _ if self.marks.iter().any(|(mark, _)| *mark == Mark::Foreign) => None,
            0 => self.rng.choice(0..grammar.blanks.len()),
            chance if chance < if is_after_word { 28 } else { 14 } => allowed,
            _ => None,
        };
        if let Some(blanks) = blanks {
            for _ in 0..self.rng.usize(1..3) {
                self.marked(Some(Mark::Foreign), &grammar.blanks[blanks], 0);
            }
        }
    }

    fn marked(&mut self, mark: Option<Mark>, body: &Pattern, depth: usize) {
        let outer = self.marks.len();
        self.marks.extend(mark.map(|mark| (mark, self.text.len())));
        self.pattern(body, depth);
        self.marks.truncate(outer);
    }

    /// An operand, or with less chance the deeper it is, an operator.
    fn operators(&mut self, alternatives: &[Pattern], levels: &[Option<Level>], depth: usize) {
        let is_operand = self.rng.usize(..5) < depth;
        let fitting = alternatives.iter().zip(levels).filter(|(_, level)| level.is_none() == is_operand);
        let (alternative, _) = self.rng.choice(Vec::from_iter(fitting)).unwrap();
        self.pattern(alternative, depth);
    }

    fn number(&mut self, format: Format) {
        let (bytes, count) = match format.width() {
            Some(width) => (self.grammar.alphabet(), width),
            None => (&['\u{80}', 'Ã', 'ÿ'][..], self.rng.choice([0, 0, 1, 2, 8, 9, 9, 10]).unwrap()),
        };
        self.text.extend((0..count).filter_map(|_| self.rng.choice(bytes)));
        if format.width().is_none() {
            self.text.extend(self.rng.choice(['\0', '\u{1}', '\u{2}', 'a', '\u{7f}']));
        }
    }

    /// Mostly walks the side that asks for more.
    fn within(&mut self, sides: &[Pattern; 2], depth: usize) {
        let [text, body] = sides.each_ref().map(|side| side.descendants().len());
        let is_text = (text > body + 2) != (self.rng.u8(..6) == 0);
        let start = self.text.len();
        self.pattern(&sides[usize::from(!is_text)], depth);
        if self.rng.u8(..4) == 0 {
            self.blanks();
        }
        if let Pattern::Times(unit, count) = &sides[0] {
            (self.text.len()..start + count).for_each(|_| self.pattern(unit, depth));
        }
    }

    fn pattern(&mut self, pattern: &Pattern, depth: usize) {
        self.steps += 1;
        if self.steps > 2000 || self.text.len() > self.longest || depth > 9 {
            return;
        }
        match pattern {
            Pattern::Literal { text, .. } if text.is_empty() => {}
            Pattern::Literal { .. }
            | Pattern::Class { .. }
            | Pattern::Number(_)
            | Pattern::Marked(Mark::Foreign, _) => self.blanks(),
            _ => {}
        }
        match pattern {
            Pattern::Literal { text, any_case } => {
                let in_capitals = *any_case && self.rng.bool();
                self.text.extend(if in_capitals { text.to_ascii_uppercase() } else { text.clone() }.chars());
            }
            Pattern::Class { ranges, .. } => {
                let is_member = |unit: &&char| pattern.includes(**unit);
                let units = self.grammar.alphabet().iter().chain(ranges.iter().map(|(low, _)| low));
                self.text.extend(self.rng.choice(Vec::from_iter(units.filter(is_member))));
            }
            Pattern::BackReference("t") => self.text.push(self.rng.char('a'..='d')),
            Pattern::BackReference(_) => self.text.extend(&self.latest_group),
            Pattern::Choice(alternatives) => {
                // Where alternatives overlap, only the last is sure to end the recursion.
                let overlaps =
                    alternatives.len() < 8 && alternatives.iter().any(|each| matches!(each, Pattern::Overlapping(..)));
                let first = if overlaps && self.rng.usize(2..8) < depth { alternatives.len() - 1 } else { 0 };
                let alternative = self.rng.choice(&alternatives[first..]).unwrap();
                self.pattern(alternative, depth);
            }
            Pattern::Repeat { body, min, max } => self.repeat(body, *min, max.unwrap_or(usize::MAX), depth),
            Pattern::Times(body, count) => self.repeat(body, *count, *count, depth),
            Pattern::Counted(body, count) => {
                let number =
                    if count.term.is_some_and(|term| term != Term::Length) { self.rng.usize(..3) } else { self.count };
                let (min, max) = (count.bounds)(number);
                self.repeat(body, min, max.unwrap_or(usize::MAX), depth);
            }
            Pattern::Keyword => {
                if let Some(keyword) = self.rng.choice(self.grammar.keywords()) {
                    self.pattern(keyword, depth);
                }
            }
            Pattern::Marked(mark, body) => self.marked(Some(*mark), body, depth),
            Pattern::Operators(alternatives, levels) => self.operators(alternatives, levels, depth),
            Pattern::Capture(Capture::Size { .. }, body) => {
                self.blanks();
                let start = self.text.len();
                self.marked(Some(Mark::Foreign), body, depth);
                self.count = size(String::from_iter(&self.text[start..]));
            }
            Pattern::Predicate { .. } => {}
            &Pattern::Number(format) => self.number(format),
            Pattern::Within(sides) => self.within(sides, depth),
            Pattern::Recover(ways) => self.pattern(&ways[0], depth),
            &Pattern::Call(rule) | &Pattern::Operand(rule, _) | &Pattern::Label { recovery: Some(rule), .. }
                if pattern.children().is_empty() || self.rng.bool() =>
            {
                let rule = &self.grammar.rules[rule];
                self.marked(rule.mark, &rule.body, depth + 1);
            }
            Pattern::Capture(Capture::Named("g" | "h"), body) => {
                let start = self.text.len();
                self.pattern(body, depth);
                self.latest_group = self.text[start..].to_vec();
            }
            _ => pattern.children().iter().for_each(|child| self.pattern(child, depth)),
        }
    }
}
