//! How large a grammar is once all is written out. The stages after `settle` take time and memory in line with this.
//!
//! The unit is one plain pattern, one place for blanks, or the guard of one word. A pattern counts for more if it holds
//! much text, or if it lies deep, since some passes look at it once for each pattern around it.

use crate::analyse::Analysed;
use crate::core::{Grammar, Kind, Pattern};
use crate::notation::Terminal;

/// So many bytes of text, or ranges of a class, count as one more pattern.
const BULK: usize = 64;
/// And so do this many patterns around it.
const DEPTH: usize = 16;

/// Adds up the sizes of patterns, until they are over a limit.
pub struct Gauge<'a> {
    grammar: &'a Grammar,
    /// With this, the list of what each label expects counts too.
    analysed: Option<&'a Analysed>,
    /// In parts of a pattern, of which there are `BULK` to one.
    room: usize,
}

impl<'a> Gauge<'a> {
    pub fn new(grammar: &'a Grammar, analysed: Option<&'a Analysed>, limit: usize) -> Self {
        Gauge { grammar, analysed, room: limit.saturating_mul(BULK) }
    }

    /// Adds `root`, all inside it, and what `inlined` gives for a call. Fails with the pattern for which there is no
    /// room.
    pub fn add(
        &mut self,
        root: &'a Pattern,
        inlined: impl Fn(&Pattern) -> Option<&'a Pattern>,
    ) -> Result<(), &'a Pattern> {
        let mut pending = vec![(root, 0)];
        while let Some((pattern, depth)) = pending.pop() {
            let size = BULK + depth * BULK / DEPTH + self.bulk(pattern);
            self.room = self.room.checked_sub(size).ok_or(pattern)?;
            let inside = pattern.kind.children().into_iter().rev().chain(inlined(pattern));
            pending.extend(inside.map(|part| (part, depth + 1)));
        }
        Ok(())
    }

    fn bulk(&self, pattern: &Pattern) -> usize {
        let implied = match &pattern.kind {
            Kind::Call(rule) | Kind::Inline { rule, .. } | Kind::Grow { rule, .. } | Kind::Seed { rule, .. } => {
                self.grammar[rule.id].declared.label.as_ref().map_or(0, String::len)
            }
            Kind::Sequence(parts) if pattern.blanks.is_some() => (parts.len() - 1) * BULK,
            Kind::Terminal(Terminal::Word(..)) => BULK,
            Kind::Label { .. } => {
                let expected = self.analysed.map(|analysed| analysed.expected(pattern)).unwrap_or_default();
                expected.iter().map(|name| size_of::<String>() + name.len()).sum::<usize>() / 4
            }
            _ => 0,
        };
        pattern.kind.bulk() + implied
    }
}
