//! The glob syntax.

use alloc::vec::Vec;

pub(super) enum Lexeme<'i> {
    /// Characters that stand for themselves.
    Text(&'i str),
    Question,
    Stars(usize),
    Class {
        negated: bool,
        members: Vec<Member<'i>>,
    },
    UnclosedBracket,
    LastBackslash,
    Open,
    Comma,
    Close,
}

pub(super) enum Member<'i> {
    Range { start: usize, low: char, high: char, end: usize },
    Named { start: usize, name: &'i str, end: usize },
}

fn name(s: &str) -> Option<&str> {
    let s = s.strip_prefix("[:")?;
    let n = s.bytes().take_while(u8::is_ascii_alphanumeric).count();
    (n > 0 && s[n..].starts_with(":]")).then(|| &s[..n])
}

fn one(s: &str, at: usize) -> Option<(char, usize)> {
    let at = at + usize::from(s[at..].starts_with('\\'));
    s[at..].chars().next().map(|c| (c, at + c.len_utf8()))
}

fn class(s: &str, mut at: usize) -> Option<(Lexeme<'_>, usize)> {
    let negated = s[at..].starts_with(['!', '^']);
    at += usize::from(negated);
    let mut members = Vec::new();
    while members.is_empty() || !s[at..].starts_with(']') {
        let start = at;
        if let Some(name) = name(&s[at..]) {
            at += name.len() + 4;
            members.push(Member::Named { start, name, end: at });
            continue;
        }
        let (low, mut high);
        (low, at) = one(s, at)?;
        high = low;
        if s[at..].starts_with('-') && !s[at..].starts_with("-]") && name(&s[at + 1..]).is_none() {
            (high, at) = one(s, at + 1)?;
        }
        members.push(Member::Range { start, low, high, end: at });
    }
    Some((Lexeme::Class { negated, members }, at + 1))
}

pub(super) fn lexemes(s: &str) -> Vec<(usize, Lexeme<'_>)> {
    let (mut out, mut at, mut unclosed) = (Vec::new(), 0, false);
    while at < s.len() {
        let (lexeme, end) = match s.as_bytes()[at] {
            b'?' => (Lexeme::Question, at + 1),
            b'{' => (Lexeme::Open, at + 1),
            b',' => (Lexeme::Comma, at + 1),
            b'}' => (Lexeme::Close, at + 1),
            b'*' => {
                let n = s[at..].bytes().take_while(|&b| b == b'*').count();
                (Lexeme::Stars(n), at + n)
            }
            b'[' => (!unclosed || name(&s[at..]).is_some()).then(|| class(s, at + 1)).flatten().unwrap_or_else(|| {
                unclosed = true;
                (Lexeme::UnclosedBracket, at + 1)
            }),
            b'\\' => {
                one(s, at).map_or((Lexeme::LastBackslash, at + 1), |(_, end)| (Lexeme::Text(&s[at + 1..end]), end))
            }
            _ => {
                let n = s[at..]
                    .bytes()
                    .take_while(|b| !matches!(b, b'?' | b'{' | b',' | b'}' | b'*' | b'[' | b'\\'))
                    .count();
                (Lexeme::Text(&s[at..at + n]), at + n)
            }
        };
        out.push((at, lexeme));
        at = end;
    }
    out
}
