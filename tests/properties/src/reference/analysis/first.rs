//! FIRST sets: what a pattern may begin with.

use super::{Analysis, CallFacts, Certainty, Instance, Mode, Site};
use crate::random::{GIVEN_TEXT, Mark, Operand, Pattern};

/// A literal, a class, `.`, `%keyword`, a number, a `%value`, a `=name` or a borrowed rule.
pub type Terminal<'a> = Site<'a>;

/// A member of a FIRST set, as the error of a label lists it.
pub enum First<'a> {
    Terminal(Terminal<'a>),
    /// A token or a labelled rule, whose name stands for its insides.
    Rule(usize),
    EndOfInput,
}

fn is_terminal(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Literal { text, .. } => !text.is_empty(),
        Pattern::Class { .. }
        | Pattern::Spelt(..)
        | Pattern::BackReference(_)
        | Pattern::Keyword
        | Pattern::Number(_) => true,
        _ => false,
    }
}

impl<'a> Analysis<'a> {
    pub(super) fn find_nullable_rules(&mut self) {
        let rules = &self.grammar.rules;
        while let Some(rule) =
            (0..rules.len()).find(|&rule| !self.nullable_rules[rule] && self.is_nullable(&rules[rule].body))
        {
            self.nullable_rules[rule] = true;
        }
    }

    /// Whether `pattern` can match without consuming anything. An infix or postfix alternative begins at its operator.
    pub(super) fn is_nullable(&self, pattern: &Pattern) -> bool {
        let mut parts = pattern.children().iter();
        match pattern {
            Pattern::Literal { text, .. } => text.is_empty(),
            Pattern::Class { .. } | Pattern::Keyword | Pattern::Number(_) | Pattern::Spelt(GIVEN_TEXT, _) => false,
            Pattern::BackReference(_) | Pattern::Predicate { .. } | Pattern::Operand(_, Operand::First) => true,
            Pattern::Repeat { min: 0, .. } | Pattern::Times(_, 0) => true,
            // A count that Rust works out is trusted to be positive, and `p^(0)` is read as such a count.
            Pattern::Counted(_, count) => {
                !count.is_computed() && matches!((count.bounds)(0), (0, max) if max != Some(0))
            }
            Pattern::Choice(_) | Pattern::Operators(..) => parts.any(|part| self.is_nullable(part)),
            Pattern::Recover(pair) | Pattern::Within(pair) => self.is_nullable(&pair[0]),
            &Pattern::Call(rule) | &Pattern::Operand(rule, _) => self.nullable_rules[rule],
            _ => parts.all(|part| self.is_nullable(part)),
        }
    }

    /// The rule that `site` calls. The left operand of an operator is no call, since it has been matched already.
    pub(super) fn callee(&self, site: Site) -> Option<Instance> {
        match *site.pattern {
            Pattern::Operand(_, Operand::First) => None,
            Pattern::Call(rule) | Pattern::Operand(rule, _) => Some(self.instance(rule, site.mode)),
            _ => None,
        }
    }

    /// The parts of `site` that may be tried where it begins, in order.
    pub(super) fn leading_parts(&self, site: Site<'a>) -> Vec<Site<'a>> {
        let mut parts = self.parts(site);
        match site.pattern {
            Pattern::Sequence(_) => {
                let nullable = parts.iter().take_while(|part| self.is_nullable(part.pattern)).count();
                parts.truncate(nullable + 1);
            }
            Pattern::Recover(_) | Pattern::Within(_) => parts.truncate(1),
            Pattern::Operators(_, levels) => {
                let opening = parts.into_iter().zip(levels).filter(|(_, level)| level.is_none_or(|own| own.opens()));
                return opening.map(|(part, _)| part).collect();
            }
            _ => {}
        }
        parts
    }

    /// The terminals that `site` may consume first, other than through the rule or the template that `excluded` calls.
    pub(super) fn first_terminals(&self, site: Site<'a>, excluded: Site<'a>) -> Vec<Terminal<'a>> {
        let excluded_rule = match *excluded.pattern {
            Pattern::Label { recovery: Some(rule), .. } => Some(self.instance(rule, excluded.mode)),
            _ => self.callee(excluded),
        };
        // With other arguments it might match.
        let excluded_rule = excluded_rule.filter(|&rule| !self.grammar.uses_arguments(self.body(rule).pattern));
        let (mut pending, mut seen, mut terminals) = (vec![site], Vec::from_iter(excluded_rule), Vec::new());
        while let Some(site) = pending.pop() {
            match (site.pattern, self.callee(site)) {
                (Pattern::Spelt(GIVEN_TEXT, _), _) => {}
                (pattern, _) if is_terminal(pattern) => terminals.push(site),
                (Pattern::Predicate { .. }, _) => {}
                (Pattern::Recover(ways), _)
                    if site.key() == excluded.key() && !self.grammar.uses_arguments(&ways[0]) => {}
                (_, Some(callee)) if seen.contains(&callee) => {}
                // It stands for the match so far, and tries no terminal.
                _ if matches!(
                    self.call_facts(site),
                    CallFacts { is_match_so_far: Certainty::Yes, is_at_start: true, .. }
                ) => {}
                (_, Some(callee)) => {
                    seen.push(callee);
                    pending.push(self.body(callee));
                }
                (_, None) => pending.extend(self.leading_parts(site)),
            }
        }
        terminals
    }

    /// What the error of a label on `site` expects.
    pub fn first_in_errors(&self, site: Site<'a>) -> Vec<First<'a>> {
        let mut found = Vec::new();
        self.add_first_in_errors(site, &mut Vec::new(), &mut found);
        found
    }

    /// Returns whether `site` is a `&p` or a `!.`, or a sequence that reaches one. Such a predicate says what has to
    /// stand next, so the patterns after it add nothing.
    fn add_first_in_errors(&self, site: Site<'a>, seen: &mut Vec<Instance>, found: &mut Vec<First<'a>>) -> bool {
        let parts = self.leading_parts(site);
        match (site.pattern, self.callee(site)) {
            (pattern, _) if is_terminal(pattern) => found.push(First::Terminal(site)),
            (Pattern::Predicate { body, negated: true }, _) => {
                found.extend(self.grammar.is_any(body).then_some(First::EndOfInput));
                return self.grammar.is_any(body);
            }
            (_, Some(callee)) if seen.contains(&callee) => {}
            (_, Some(callee)) => {
                seen.push(callee);
                let rule = &self.grammar.rules[callee.rule];
                if rule.has_label || rule.mark == Some(Mark::Token) {
                    found.push(First::Rule(callee.rule));
                } else {
                    self.add_first_in_errors(self.body(callee), seen, found);
                }
            }
            // The arguments of a template are patterns of their own, as rules are.
            (Pattern::Instance(_, _, expansion), _) if matches!(**expansion, Pattern::Sequence(_)) => {
                self.leading_parts(parts[0])
                    .into_iter()
                    .for_each(|part| _ = self.add_first_in_errors(part, seen, found));
            }
            (Pattern::Sequence(_) | Pattern::Overlapping(..), _) => {
                return parts.into_iter().any(|part| self.add_first_in_errors(part, seen, found));
            }
            _ => parts.into_iter().for_each(|part| _ = self.add_first_in_errors(part, seen, found)),
        }
        matches!(site.pattern, Pattern::Predicate { .. })
    }

    /// The FIRST set of `site`, if the pattern always begins with a literal or with a class narrower than `.`.
    pub fn plain_first(&self, site: Site<'a>) -> Option<Vec<Terminal<'a>>> {
        if self.is_nullable(site.pattern) { None } else { self.plain_first_within(site, &[]) }
    }

    /// Whether `site` always begins with a keyword, or with a literal of several bytes.
    pub fn begins_with_words(&self, site: Site<'a>) -> bool {
        let is_word = |terminal: &Terminal| {
            let Pattern::Literal { text, .. } = terminal.pattern else { return false };
            text.len() > 1 || terminal.mode.guards_words
        };
        self.plain_first(site).is_some_and(|terminals| terminals.iter().all(is_word))
    }

    fn plain_first_within(&self, site: Site<'a>, callers: &[Instance]) -> Option<Vec<Terminal<'a>>> {
        match (site.pattern, self.callee(site)) {
            (pattern, _) if self.grammar.is_any(pattern) => None,
            (Pattern::Literal { .. } | Pattern::Class { .. }, _) => {
                Some(Vec::from_iter(is_terminal(site.pattern).then_some(site)))
            }
            (Pattern::Keyword, _) => {
                let mode = Mode { guards_words: true, ..site.mode };
                Some(self.keywords.iter().map(|&pattern| Site { pattern, mode }).collect())
            }
            (Pattern::Marked(Mark::Foreign, _) | Pattern::BackReference(_) | Pattern::Predicate { .. }, _) => None,
            (Pattern::Condition(_) | Pattern::NotAfter(_) | Pattern::Within(_) | Pattern::Number(_), _) => None,
            (Pattern::Label { .. } | Pattern::Counted(..) | Pattern::Operators(..), _) => None,
            (_, Some(callee)) if callers.contains(&callee) => None,
            (_, Some(callee)) => self.plain_first_within(self.body(callee), &[callers, &[callee]].concat()),
            (_, None) => {
                let sets = self.leading_parts(site).into_iter().map(|part| self.plain_first_within(part, callers));
                Some(sets.collect::<Option<Vec<_>>>()?.concat())
            }
        }
    }
}
