//! The list of the rules that a run tried.

use super::excerpt::{beginning, write_harmless};
use super::place::Place;
use crate::compat::displayed;
use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// How many bytes of a match are quoted.
const QUOTED: usize = 32;
/// Deeper levels show their number instead of more blanks.
const DEEPEST_INDENT: usize = 40;

#[derive(Default)]
pub(crate) struct Trace {
    lines: Vec<Line>,
    /// The indexes of the lines whose rules have not ended.
    open: Vec<usize>,
}

/// One call of a rule.
struct Line {
    rule: Cow<'static, str>,
    level: usize,
    start: usize,
    outcome: Outcome,
}

enum Outcome {
    Matched(usize),
    Failed,
    /// A tail call, whose outcome is that of the rule around it.
    TailCall,
    /// A label or a limit ended the parse inside the rule.
    Halted,
    /// The pattern of a `#[recover]`, after the failure of its rule.
    Untried,
}

impl Trace {
    pub(crate) fn enter(&mut self, rule: Cow<'static, str>, start: usize) {
        self.lines.push(Line { rule, level: self.open.len(), start, outcome: Outcome::Halted });
        self.open.push(self.lines.len() - 1);
    }

    pub(crate) fn leave(&mut self, end: Option<usize>) {
        if let Some(index) = self.open.pop() {
            self.lines[index].outcome = end.map_or(Outcome::Failed, Outcome::Matched);
        }
    }

    /// Blanks are one line, or none if they are empty.
    pub(crate) fn leave_blanks(&mut self, end: usize) {
        if let Some(index) = self.open.pop() {
            self.lines[index].outcome = Outcome::Matched(end);
            self.lines.truncate(index + usize::from(end > self.lines[index].start));
        }
    }

    pub(crate) fn tail_call(&mut self, rule: Cow<'static, str>, start: usize) {
        self.lines.push(Line { rule, level: self.open.len(), start, outcome: Outcome::TailCall });
    }

    pub(crate) fn pass_recovery(&mut self, start: usize) {
        self.lines.push(Line { rule: "#[recover]".into(), level: self.open.len(), start, outcome: Outcome::Untried });
    }

    pub(crate) fn report(self, input: &[u8]) -> impl Display {
        displayed(move |f| {
            self.write_lines(f, input)?;
            self.write_repeats(f)
        })
    }

    fn write_lines(&self, f: &mut Formatter<'_>, input: &[u8]) -> fmt::Result {
        let mut last = Place::START;
        let starts: BTreeSet<usize> = self.lines.iter().map(|line| line.start).collect();
        let mut places = BTreeMap::new();
        for start in starts {
            last = last.move_to(input, start);
            places.insert(start, last);
        }
        for Line { rule, level, start, outcome } in &self.lines {
            write!(f, "{:1$}", "", 2 * level.min(&DEEPEST_INDENT))?;
            if *level > DEEPEST_INDENT {
                write!(f, "[{level}] ")?;
            }
            write!(f, "{rule} at {}:{} ", places[start].line, places[start].column)?;
            match *outcome {
                Outcome::Matched(end) => write_match(f, &input[*start..end])?,
                Outcome::Failed => f.write_str("failed")?,
                Outcome::TailCall => f.write_str("goes on in place of its caller")?,
                Outcome::Halted => f.write_str("ended the parse")?,
                Outcome::Untried => f.write_str("is left to parse_recovering")?,
            }
            f.write_str("\n")?;
        }
        Ok(())
    }

    fn write_repeats(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut seen, mut counts) = (BTreeSet::new(), BTreeMap::<_, (usize, usize)>::new());
        for line in &self.lines {
            let (tried, again) = counts.entry(&line.rule).or_default();
            *tried += 1;
            *again += usize::from(!seen.insert((&line.rule, line.start)));
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, (_, again))| core::cmp::Reverse(again));
        let width = counts.iter().map(|(rule, _)| rule.len()).fold("rule".len(), usize::max);
        write!(f, "\n{:width$}  {:>7}  again at the same place", "rule", "tried")?;
        counts.iter().try_for_each(|(rule, (tried, again))| write!(f, "\n{rule:width$}  {tried:7}  {again:5}"))
    }
}

fn write_match(f: &mut Formatter<'_>, text: &[u8]) -> fmt::Result {
    let shown = beginning(text, QUOTED);
    f.write_str("matched `")?;
    write_harmless(f, shown)?;
    if shown.len() < text.len() { write!(f, "`... ({} bytes)", text.len()) } else { f.write_str("`") }
}
