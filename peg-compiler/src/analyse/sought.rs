//! What a loop such as `(!"*/" .)*` looks for, so that the optimiser can search for it.

use super::Analysed;
use crate::core::{Kind, Pattern};
use crate::first::Prefixes;
use crate::notation::Terminal;

/// How many calls and captures are seen through.
const DEEPEST: usize = 64;

impl Analysed {
    /// How `p` begins, if `turn` is `!p .` or `p / .`. Several alternatives before the `.` are one `p`.
    pub fn sought(&self, turn: &Pattern) -> Option<Prefixes> {
        let input = self.grammar.input;
        let is_any =
            |part| matches!(&self.matched(part).kind, Kind::Terminal(Terminal::Class(class)) if class.is_any(input));
        let turn = self.matched(turn);
        if let Kind::Sequence(parts) = &turn.kind
            && let [first, last] = &parts[..]
            && let Kind::Predicate { body, negated: true } = &self.matched(first).kind
        {
            return is_any(last).then(|| self.prefixes(body).clone());
        }
        let Kind::Choice(alternatives) = &turn.kind else { return None };
        let [first, others @ .., last] = &alternatives[..] else { return None };
        let others = others.iter().map(|other| self.prefixes(other));
        let either = || others.fold(self.prefixes(first).clone(), Prefixes::or);
        is_any(last).then(|| self.searches.borrow_mut().entry(turn.id).or_insert_with(either).clone())
    }

    /// What `pattern` matches, seen through calls and the captures that cannot refuse.
    fn matched<'a>(&'a self, mut pattern: &'a Pattern) -> &'a Pattern {
        for _ in 0..DEEPEST {
            pattern = match (&pattern.kind, pattern.callee()) {
                (_, Some(rule)) => &self.grammar[rule].body,
                (Kind::Capture { body, capture }, _) if !capture.can_refuse() => body,
                _ => break,
            };
        }
        pattern
    }
}
