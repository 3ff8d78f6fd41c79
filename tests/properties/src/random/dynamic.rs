//! Which of the compiled grammars mean the same when they are read at run time.

use super::{Capture, Grammar, Mark, Parameters, Pattern, Ty};

impl Grammar {
    /// This grammar for run time, unless it needs Rust, or its functions might decide otherwise on the values there.
    pub fn into_dynamic(self) -> Option<Grammar> {
        let has_arguments = self.rules.iter().any(|rule| rule.parameters != Parameters::None);
        let carries_over =
            !self.on_bytes && !has_arguments && self.patterns().all(|pattern| self.carries_over(pattern));
        carries_over.then_some(Grammar { is_dynamic: true, has_state: false, ..self })
    }

    /// All that are written in its rules.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.rules.iter().flat_map(|rule| rule.recovery.iter().chain([&rule.body])).flat_map(Pattern::descendants)
    }

    fn carries_over(&self, pattern: &Pattern) -> bool {
        match *pattern {
            Pattern::Marked(Mark::Foreign, _) | Pattern::Condition(_) => false,
            Pattern::Counted(_, count) => !count.is_computed(),
            Pattern::Capture(Capture::MatchTime(action), _) if self.uses_cursor(action) => false,
            Pattern::Capture(Capture::MatchTime(action) | Capture::Try(action), ref body) => {
                !self.uses_self(action) && self.is_counted_alike(body) && self.is_shown_alike(body)
            }
            // Another value in its place might fit no text, and then the parse would fail.
            Pattern::Capture(Capture::Nth(1..), ref body) => self.is_counted_alike(body),
            _ => true,
        }
    }

    /// Whether `pattern` yields as many values at run time, where no loop makes a `Vec` and no choice an `Option`.
    fn is_counted_alike(&self, pattern: &Pattern) -> bool {
        match pattern {
            _ if !self.yields(pattern) => true,
            Pattern::Repeat { .. } | Pattern::Counted(..) => false,
            Pattern::Choice(alternatives) if !alternatives.iter().all(|each| self.yields(each)) => false,
            Pattern::Capture(Capture::Text | Capture::Span | Capture::Group, body) => self.is_counted_alike(body),
            Pattern::Capture(..) => true,
            // An untyped rule that yields values is recursive only in a substitution.
            &Pattern::Call(rule) => self.rules[rule].ty.is_some() || self.is_counted_alike(&self.rules[rule].body),
            _ => pattern.children().iter().all(|part| self.is_counted_alike(part)),
        }
    }

    /// Whether each value that goes into those of `pattern` is the same at run time: a text or a number.
    fn is_shown_alike(&self, pattern: &Pattern) -> bool {
        let (mut pending, mut seen) = (vec![pattern], Vec::new());
        while let Some(pattern) = pending.pop() {
            let is_alike = match *pattern {
                Pattern::Capture(Capture::Nth(0), _) | Pattern::Predicate { .. } => continue,
                Pattern::Capture(Capture::Span | Capture::Table(_) | Capture::Lend(_), _) => false,
                Pattern::Capture(Capture::Query | Capture::Block, _) => false,
                Pattern::Capture(Capture::Substitution | Capture::Fold(_), _) => true,
                Pattern::Capture(_, ref body) => self.is_counted_alike(body),
                Pattern::Call(rule) | Pattern::Operand(rule, _) | Pattern::Label { recovery: Some(rule), .. }
                    if !seen.contains(&rule) =>
                {
                    seen.push(rule);
                    pending.extend(self.rules[rule].recovery.iter().chain([&self.rules[rule].body]));
                    match &self.rules[rule].ty {
                        Some(Ty::Tuple(parts)) => parts.is_empty(),
                        Some(Ty::Vec(_) | Ty::Option(_)) => false,
                        _ => true,
                    }
                }
                _ => true,
            };
            if !is_alike {
                return false;
            }
            pending.extend(pattern.children());
        }
        true
    }
}
