//! From failures to an error: its kind, its span, and the words for what it expects.

use super::analysis::{First, Site, Terminal};
use super::context::Window;
use super::failures::{Expected, FailureMark, Noted, Remark};
use super::{Failure, Interpreter};
use crate::actions::{OBJECTION, REFUSAL};
use crate::coverage::Event;
use crate::errors::ErrorParts;
use crate::gaps::{Gap, Predicted};
use crate::random::{Grammar, Pattern};
use pegsmith::ErrorKind;
use std::ops::Range;

/// The most characters of a word that is found without `#[word]`, and of an expected text that is quoted.
const LONGEST_FOUND: usize = 24;
const LONGEST_QUOTED: usize = 40;

impl<'a> Interpreter<'a> {
    /// The error of a run from `begin` that has ended in `failure`.
    pub(super) fn final_error(&mut self, failure: Failure<'a>, begin: usize) -> Result<ErrorParts, Gap> {
        let is_incomplete = self.has_looked_past_end();
        self.coverage.note(if self.failures.looks.surely { Event::Incomplete } else { Event::Complete }, true);
        Ok(ErrorParts { is_incomplete, ..self.error(failure, FailureMark::default(), begin)? })
    }

    /// The error of what began at `begin` and at `mark`. It is incomplete as one that is recovered from would be.
    pub(super) fn error(&mut self, failure: Failure<'a>, mark: FailureMark, begin: usize) -> Result<ErrorParts, Gap> {
        let window = match failure {
            Failure::Label { window, .. } | Failure::Refused { window, .. } => window,
            _ => self.failures.farthest(mark).map_or(self.window, |noted| noted.window),
        };
        self.as_seen_from(window, |this| this.error_in_window(failure, mark, begin))
    }

    /// Does `work` on as much of the input as can be seen from `window`, which is the open one or lies inside that.
    fn as_seen_from<T>(&mut self, window: Option<Window>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.input, self.window);
        (self.input, self.window) = (window.map_or(self.input, |window| &self.input[..window.end]), window);
        let outcome = work(self);
        (self.input, self.window) = outer;
        outcome
    }

    fn error_in_window(&mut self, failure: Failure<'a>, mark: FailureMark, begin: usize) -> Result<ErrorParts, Gap> {
        Ok(match failure {
            Failure::GaveUp(gap) => return Err(gap),
            Failure::Label { site, at, .. } => self.label_error(site, at),
            Failure::Refused { start, end, .. } => {
                ErrorParts { own_message: Some(REFUSAL.into()), ..self.error_over(ErrorKind::Rejected, start..end) }
            }
            Failure::Mismatch if self.failures.may_hide_farthest(mark) => return Err(Gap::TokenInTailCall),
            Failure::Mismatch => match self.failures.farthest(mark) {
                Some(&Noted { refused_from: Some(start), at, has_reason, .. }) => {
                    let mut error = self.error_over(ErrorKind::Rejected, start..at);
                    // Where no text is refused, the error lies where the other failures do.
                    if has_reason && start == at {
                        error.expected = self.mismatch(at, mark).expected;
                    }
                    ErrorParts { own_message: has_reason.then(|| OBJECTION.into()), ..error }
                }
                Some(&Noted { at, .. }) => self.mismatch(at, mark),
                None => self.mismatch(begin, mark),
            },
        })
    }

    fn error_over(&self, kind: ErrorKind, text: Range<usize>) -> ErrorParts {
        ErrorParts {
            kind,
            start: self.offset(text.start),
            end: Predicted::Known(self.offset(text.end)),
            expected: Predicted::Known(Vec::new()),
            label: None,
            own_message: None,
            is_incomplete: Predicted::Known(text.start == self.input.len() && self.window.is_none()),
        }
    }

    pub(super) fn label_error(&mut self, label: Site<'a>, at: usize) -> ErrorParts {
        let Pattern::Label { body, recovery } = label.pattern else { unreachable!("it is a label") };
        let first = self.analysis.first_in_errors(Site { pattern: body, ..label });
        let words = first.into_iter().map(|first| match first {
            First::Terminal(terminal) => terminal_words(self.grammar, terminal),
            First::Rule(rule) => rule_words(self.grammar, rule),
            First::EndOfInput => "end of input".into(),
        });
        let expected = listed(words);
        self.coverage.note(Event::ExpectedAtLabel, expected.len() > 1);
        ErrorParts {
            expected: Predicted::Known(expected),
            label: recovery.map(|rule| format!("r{rule}")),
            own_message: Some(recovery.map_or("thrown".into(), |rule| rule_words(self.grammar, rule))),
            ..self.error_over(ErrorKind::Labelled, at..at + self.found_length(at, &[]))
        }
    }

    fn mismatch(&mut self, at: usize, mark: FailureMark) -> ErrorParts {
        let mut words = Vec::new();
        for noted in self.failures.since(mark).iter().filter(|noted| noted.at == at) {
            self.coverage.note(Event::NameExpected, matches!(noted.expected, Expected::Rule(_)));
            self.coverage.note(Event::TextExpected, matches!(noted.expected, Expected::Text(_)));
            self.coverage.note(Event::BytesLacking, matches!(noted.expected, Expected::MoreBytes(_)));
            words.extend(expected_words(self.grammar, noted.expected));
        }
        let expected = listed(words);
        let length = self.found_length(at, &expected);
        let mut error = ErrorParts {
            expected: Predicted::Known(expected),
            ..self.error_over(ErrorKind::Mismatch, at..at + length)
        };
        let remarks = self.failures.remarks[mark.remarks..].iter().filter(|(_, text)| text.start == at);
        // Of several operators that do not chain, the first is reported.
        for (remark, text) in remarks.rev() {
            match remark {
                Remark::Unchained => error.end = Predicted::Known(self.offset(text.end)),
                Remark::TokenInTailCall => error.expected = Predicted::Open(Gap::TokenInTailCall),
                Remark::RefusedWord if self.keyword_length(text).is_some_and(|own| own != length) => {
                    error.end = Predicted::Open(Gap::ReservedKeyword);
                }
                Remark::RefusedWord => {}
            }
        }
        error
    }

    /// The length of the run of `#[word]` characters at `at`.
    fn word_length(&self, at: usize) -> usize {
        let rest = &self.input[at..];
        rest.len() - rest.trim_start_matches(|unit| self.grammar.is_word(unit)).len()
    }

    /// The length of the word or character that an error at `at` has found.
    fn found_length(&self, at: usize, expected: &[String]) -> usize {
        let Some(unit) = self.input[at..].chars().next() else { return 0 };
        if self.word_length(at) > unit.len_utf8() {
            return self.word_length(at);
        }
        // If an expected text begins with the letter that is found, that letter alone would look right.
        let bytes = bytes_of(self.grammar, &self.input[at..]);
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let word = String::from_iter(text.chars().take_while(|unit| unit.is_alphanumeric()).take(LONGEST_FOUND));
        let begins_alike = |words: &String| {
            let first = words.strip_prefix('"').and_then(|text| text.chars().next());
            first.zip(word.chars().next()).is_some_and(|(own, found)| own.eq_ignore_ascii_case(&found))
        };
        match expected.iter().any(begins_alike) {
            true if self.grammar.on_bytes => self.input[at..].chars().take(word.len()).map(char::len_utf8).sum(),
            true => word.len(),
            false => unit.len_utf8(),
        }
    }

    /// The length of the word that begins the `refused` text, unless the word goes on past that.
    fn keyword_length(&self, refused: &Range<usize>) -> Option<usize> {
        let rest = &self.input[refused.start..];
        let length = match self.word_length(refused.start) {
            0 => rest.len() - rest.trim_start_matches(|unit: char| unit.is_alphanumeric() || !unit.is_ascii()).len(),
            length => length,
        };
        (1..=refused.len()).contains(&length).then_some(length)
    }
}

/// The `words` in the order tried and without repeats, but with "anything but …" last.
fn listed(words: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut list = Vec::new();
    for each in words {
        if !list.contains(&each) {
            list.push(each);
        }
    }
    list.sort_by_key(|each| each.starts_with("anything but "));
    list
}

fn bytes_of(grammar: &Grammar, text: &str) -> Vec<u8> {
    if grammar.on_bytes { text.chars().map(|unit| unit as u8).collect() } else { text.into() }
}

fn expected_words(grammar: &Grammar, expected: Expected) -> Option<String> {
    Some(match expected {
        Expected::Nothing => return None,
        Expected::Terminal(terminal) => terminal_words(grammar, terminal),
        Expected::Text(text) => {
            let text = String::from_utf8_lossy(&bytes_of(grammar, text)).into_owned();
            let shown = String::from_iter(text.chars().take(LONGEST_QUOTED));
            format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
        }
        Expected::MissingGroup(name) => format!("the text of a group `{name}` (none is in sight)"),
        Expected::Rule(rule) => rule_words(grammar, rule),
        Expected::Operator => "an operator".into(),
        Expected::EndOfInput => "end of input".into(),
        Expected::EndOfWindow => "the end of the enclosed part".into(),
        Expected::MoreBytes(1) => "1 more byte".into(),
        Expected::MoreBytes(count) => format!("{count} more bytes"),
        Expected::RestOfNumber => "at least 1 more byte".into(),
        Expected::SmallerNumber => "a number that fits in 64 bits".into(),
    })
}

fn rule_words(grammar: &Grammar, rule: usize) -> String {
    if grammar.rules[rule].has_label { "a rule".into() } else { format!("r{rule}") }
}

fn terminal_words(grammar: &Grammar, terminal: Terminal) -> String {
    match terminal.pattern {
        Pattern::Literal { text, .. } => {
            literal_words(grammar, text, terminal.mode.guards_words && text.ends_with(|unit| grammar.is_word(unit)))
        }
        Pattern::Class { ranges, negated: false } => class_words(grammar, ranges),
        Pattern::Class { ranges, negated: true } => format!("anything but {}", class_words(grammar, ranges)),
        Pattern::Spelt(".", _) if grammar.on_bytes => "any byte".into(),
        Pattern::Spelt(".", _) => "any character".into(),
        Pattern::Spelt("%l", _) => "a lower-case letter".into(),
        Pattern::Spelt("%A", _) => "anything but a letter".into(),
        // A Rust value is listed as it is written.
        Pattern::Spelt(spelling, _) => match spelling.strip_prefix("%(") {
            Some(rest) => rest[..rest.len() - 1].into(),
            None => spelling.trim_start_matches('%').into(),
        },
        Pattern::Keyword => "a keyword".into(),
        Pattern::Number(format) => format!("a number ({})", format.0),
        Pattern::BackReference(name) => format!("the same text as `{name}`"),
        _ => unreachable!("it is a terminal"),
    }
}

/// A literal as Rust would write it. On bytes, one that is neither text nor a word is spelt as bytes.
fn literal_words(grammar: &Grammar, text: &str, is_word: bool) -> String {
    let bytes = bytes_of(grammar, text);
    let is_binary = grammar.on_bytes && !is_word && bytes.contains(&0);
    match (&bytes[..], str::from_utf8(&bytes)) {
        (&[byte], text) if is_binary || (text.is_err() && !is_word) => format!("byte 0x{byte:02x}"),
        (_, Ok(text)) if !is_binary => text.parse::<char>().map_or(format!("{text:?}"), |only| format!("{only:?}")),
        _ => format!("b\"{}\"", bytes.escape_ascii()),
    }
}

/// The members of a class in order, with those that touch joined into ranges.
fn class_words(grammar: &Grammar, ranges: &[(char, char)]) -> String {
    let (mut sorted, mut joined) = (ranges.to_vec(), Vec::<(char, char)>::new());
    sorted.sort();
    for (low, high) in sorted {
        match joined.last_mut() {
            Some((_, end)) if u32::from(low) <= u32::from(*end) + 1 => *end = high.max(*end),
            _ => joined.push((low, high)),
        }
    }
    let member = |unit: char| match unit {
        '\0' | '\u{7f}'.. if grammar.on_bytes => format!("\\x{:02x}", u32::from(unit)),
        _ => unit.escape_debug().to_string(),
    };
    let range = |&(low, high): &(char, char)| match u32::from(high) - u32::from(low) {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => format!("{}-{}", member(low), member(high)),
    };
    match joined[..] {
        [('A', 'Z'), ('a', 'z')] => "a letter".into(),
        [(low, high)] if low == high => format!("'{}'", member(low)),
        _ => format!("[{}]", String::from_iter(joined.iter().map(range))),
    }
}
