//! A depth-first search that tries the choices in the order of preference, so that the first match is the answer.
//!
//! It seldom goes far back. Once it does, a [`Memo`] keeps it from trying anything twice.

use super::{memo::Memo, subject::Subject};
use crate::extended::{Nfa, StateId};
use crate::program::{Token, branch_end};
use crate::utf8::{decode, is_boundary};
use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

/// How many choices may fail before a memo is worth its allocations.
const FAILURES_WITHOUT_MEMO: usize = 256;

/// What an expansion has just before a token, which decides what a `**` is.
#[derive(Clone, Copy)]
pub(super) enum After {
    /// A slash, or nothing.
    Slash,
    Text,
    /// A `**` that starts a segment. It may yet prove to be a star.
    Globstar,
    /// Likewise, but it has taken a slash, and so must be the whole segment.
    DeepGlobstar,
}

/// Where the search stands.
#[derive(Clone, Copy)]
struct Cursor {
    /// Of the next token.
    index: usize,
    offset: usize,
    after: After,
    /// The place in the trail of the innermost open brace.
    brace: Option<u32>,
}

/// What a wildcard or a group has taken for now.
struct Choice {
    /// Where the search stood before it.
    from: Cursor,
    end: usize,
    untried: Untried,
}

/// What else a choice can take.
#[derive(Clone, Copy)]
enum Untried {
    Nothing,
    /// A star: up to any offset below this one.
    Ends(usize),
    /// A `**/`: up to any start of a segment below this offset.
    Segments(usize),
    /// A `**` whose slash, if it has one, braces decide: up to any offset below `limit`.
    Anything {
        limit: usize,
        first_slash: usize,
    },
    /// A brace: the branches after the one that starts at this token.
    Branches(usize),
    /// An extended group: up to any of [`Search::group_ends`] from this index on.
    Listed(usize),
}

struct Search<'s> {
    subject: Subject<'s>,
    /// The choices that stand, from left to right.
    trail: Vec<Choice>,
    /// The ends that the extended groups in the trail have not tried, each group's in ascending order.
    group_ends: Vec<usize>,
    /// For the groups that have no DFA, by index.
    nfas: BTreeMap<u32, Nfa>,
    failures: usize,
    memo: Option<Memo>,
}

/// What the outermost wildcards and groups took of `path`, which is the subject's as it was written.
pub(super) fn captures<'p>(subject: Subject<'_>, path: &'p str) -> Option<Vec<&'p str>> {
    let mut search = Search::new(subject);
    search.run()?;
    let outermost = search.trail.into_iter().filter(|choice| choice.from.brace.is_none());
    Some(outermost.map(|choice| &path[choice.from.offset..choice.end]).collect())
}

impl<'s> Search<'s> {
    fn new(subject: Subject<'s>) -> Self {
        let (trail, nfas) = (Vec::with_capacity(8), BTreeMap::new());
        Search { subject, trail, group_ends: Vec::new(), nfas, failures: 0, memo: None }
    }

    /// Leaves the preferred match in the trail.
    fn run(&mut self) -> Option<()> {
        let mut cursor = Cursor { index: 0, offset: 0, after: After::Slash, brace: None };
        while !self.advance(cursor) {
            cursor = loop {
                let last = self.trail.len().checked_sub(1)?;
                if let Some(cursor) = self.choose(last) {
                    break cursor;
                }
                self.trail.pop();
                self.failures += 1;
                if self.failures == FAILURES_WITHOUT_MEMO {
                    self.memo = Some(Memo::new(self.subject.tokens, self.subject.path.len()));
                }
            };
        }
        Some(())
    }

    /// Goes on from `at` and says whether that completes the match. If not, the next move is the last choice's, which
    /// may be a new one.
    #[inline(always)]
    fn advance(&mut self, mut at: Cursor) -> bool {
        while let Some(&token) = self.subject.tokens.get(at.index) {
            let length = match (token, at.after) {
                (Token::Open, _) => return self.add_choice(at, Untried::Branches(at.index)),
                (Token::Comma | Token::Close, _) => match self.leave_brace(at) {
                    Some(past) => {
                        at = past;
                        continue;
                    }
                    None => return false,
                },
                // The `**` has taken its slash already.
                (Token::Slash, After::Globstar | After::DeepGlobstar) if self.starts_segment(at.offset) => 0,
                (Token::Slash, After::Slash | After::Text) if self.subject.path.get(at.offset) == Some(&b'/') => 1,
                (Token::Slash, _) | (_, After::DeepGlobstar) => return false,
                (Token::Globstar, After::Slash) => return self.add_globstar(at),
                (Token::Star | Token::Globstar, _) => return self.add_star(at),
                (Token::Group(group), _) => return self.add_group(at, group),
                _ => {
                    let Some(length) = self.subject.length_taken(token, at.offset) else { return false };
                    if !matches!(token, Token::Char(_)) {
                        self.trail.push(Choice { from: at, end: at.offset + length, untried: Untried::Nothing });
                    }
                    length
                }
            };
            let after = if token == Token::Slash { After::Slash } else { After::Text };
            at = Cursor { index: at.index + 1, offset: at.offset + length, after, ..at };
        }
        at.offset == self.subject.path.len()
    }

    fn starts_segment(&self, offset: usize) -> bool {
        offset == 0 || self.subject.path[offset - 1] == b'/'
    }

    /// Whether the search comes to `at` for the first time, as far as it remembers.
    #[inline(always)]
    fn is_new(&mut self, at: Cursor) -> bool {
        self.memo.as_mut().is_none_or(|memo| memo.insert(at.index, at.after, at.offset))
    }

    /// Adds a choice that has yet to take anything. The match is not complete, so this gives `false`.
    #[inline(always)]
    fn add_choice(&mut self, from: Cursor, untried: Untried) -> bool {
        if matches!(untried, Untried::Ends(_)) || self.is_new(from) {
            self.trail.push(Choice { from, end: from.offset, untried });
        }
        false
    }

    #[inline(always)]
    fn add_star(&mut self, at: Cursor) -> bool {
        let limit = match &mut self.memo {
            Some(memo) => memo.insert_run(at.index, After::Text, at.offset, |end| self.subject.path[end] == b'/'),
            None => self.subject.segment_end(at.offset) + 1,
        };
        self.add_choice(at, Untried::Ends(limit))
    }

    #[inline(always)]
    fn add_globstar(&mut self, at: Cursor) -> bool {
        let mut limit_from = |offset: usize| match &mut self.memo {
            Some(memo) => memo.insert_run(at.index, After::DeepGlobstar, offset, |_| false),
            None => self.subject.path.len() + 1,
        };
        let untried = if self.subject.tokens.get(at.index + 1) == Some(&Token::Slash) {
            Untried::Segments(limit_from(at.offset))
        } else {
            let first_slash = self.subject.segment_end(at.offset);
            Untried::Anything { limit: limit_from(first_slash + 1), first_slash }
        };
        self.add_choice(at, untried)
    }

    fn add_group(&mut self, at: Cursor, index: u32) -> bool {
        if !self.is_new(at) {
            return false;
        }
        let (group, first) = (&self.subject.program.groups[index as usize], self.group_ends.len());
        let name = at.offset..self.subject.segment_end(at.offset);
        self.group_ends.reserve(name.len().min(64) + 1);
        if let Some(dfa) = &group.dfa {
            dfa.find_ends(self.subject.text, name, &mut |end| self.group_ends.push(end));
        } else if group.is_word_list() {
            self.group_ends.extend(self.subject.word_ends(group, at.offset));
            self.group_ends[first..].sort_unstable();
        } else {
            self.find_ends_without_dfa(index, name);
        }
        self.trail.push(Choice { from: at, end: at.offset, untried: Untried::Listed(first) });
        false
    }

    #[cold]
    fn find_ends_without_dfa(&mut self, group: u32, mut name: Range<usize>) {
        let nfa = self.nfas.entry(group).or_insert_with(|| Nfa::new(&[Token::Group(group)], self.subject.program));
        let mut state = nfa.start;
        while state != StateId::DEAD {
            self.group_ends.extend(nfa.is_match(state).then_some(name.start));
            if name.is_empty() {
                break;
            }
            let (character, length) = decode(&self.subject.path[name.clone()]);
            state = nfa.step(state, character);
            state = nfa.trim(state);
            name.start += length;
        }
    }

    /// The `Comma` or `Close` that ends the branch after the `Open` or `Comma` at `sign`.
    #[inline(always)]
    fn next_sign(&self, sign: usize) -> usize {
        self.memo.as_ref().map_or_else(|| branch_end(self.subject.tokens, sign + 1), |memo| memo.next_sign(sign))
    }

    /// The cursor past the brace of which a branch ends `at`, unless the search has been there.
    #[inline(always)]
    fn leave_brace(&mut self, mut at: Cursor) -> Option<Cursor> {
        while self.subject.tokens[at.index] == Token::Comma {
            at.index = self.memo.as_ref().map_or_else(|| self.next_sign(at.index), |memo| memo.close(at.index));
        }
        let brace = &mut self.trail[at.brace? as usize];
        brace.end = at.offset;
        let past = Cursor { index: at.index + 1, brace: brace.from.brace, ..at };
        self.is_new(at).then_some(past)
    }

    /// Lets the choice at `place` in the trail take the best that it has not tried, and gives the cursor after that.
    #[inline(always)]
    fn choose(&mut self, place: usize) -> Option<Cursor> {
        let Choice { from, untried, .. } = self.trail[place];
        let mut next = Cursor { index: from.index + 1, after: After::Text, ..from };
        let untried = match untried {
            Untried::Nothing => return None,
            Untried::Ends(limit) => {
                next.offset = self.subject.last_star_end(next.index, from.offset..limit)?;
                Untried::Ends(next.offset)
            }
            Untried::Segments(limit) => {
                let start = self.subject.text.segment_start(limit.checked_sub(1).filter(|&last| last >= from.offset)?);
                next = Cursor { index: from.index + 2, offset: start, after: After::Slash, ..from };
                Untried::Segments(start)
            }
            Untried::Anything { limit, first_slash } => {
                next.offset = (from.offset..limit).rfind(|&end| is_boundary(self.subject.path, end))?;
                next.after = if next.offset > first_slash { After::DeepGlobstar } else { After::Globstar };
                Untried::Anything { limit: next.offset, first_slash }
            }
            Untried::Branches(tried) => {
                let sign = if tried == from.index { tried } else { self.next_sign(tried - 1) };
                if self.subject.tokens[sign] == Token::Close {
                    return None;
                }
                next = Cursor { index: sign + 1, brace: Some(place as u32), ..from };
                Untried::Branches(next.index)
            }
            Untried::Listed(first) => {
                next.offset = *self.group_ends[first..].last()?;
                self.group_ends.pop();
                untried
            }
        };
        self.trail[place] = Choice { from, end: next.offset, untried };
        Some(next)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{options::Options, syntax};
    use alloc::format;

    /// How many choices fail for `unit` so many times in a pattern, on a path that suits them worst.
    fn failures((unit, filler): (&str, &str), units: usize, fillers: usize) -> f64 {
        let options = Options { extended: true, lenient: true, ..Options::default() };
        let program = syntax::parse(&format!("{}b*/**", unit.repeat(units)), options).unwrap();
        let path = format!("{}b{}/", filler.repeat(units), filler.repeat(fillers));
        let mut spare = [0; 16];
        let mut search = Search::new(Subject::new(&program, path.as_bytes(), &mut spare));
        search.run().unwrap();
        assert!(search.memo.is_some(), "{unit} is too easy");
        search.failures as f64
    }

    #[test]
    fn failures_grow_in_proportion_to_the_pattern_and_to_the_path() {
        for case in
            [("*a", "a"), ("**/a/", "a/"), ("*{a,,aa}", "a"), ("**{/a/,a/}", "a/"), ("*(?|aa)", "a"), ("!(b)a", "a")]
        {
            let least = failures(case, 8, 200);
            let growth = [failures(case, 16, 200) / least, failures(case, 8, 400) / least];
            assert!(growth.iter().all(|&growth| growth < 2.5), "{case:?}: {growth:?}");
        }
    }
}
