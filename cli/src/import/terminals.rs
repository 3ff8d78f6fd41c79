//! Spells literals, classes and pest's built-in rules.

use super::names::capitalised;
use super::pattern::{Form, Pattern};
use super::syntax::{Expr, Kind};

/// The text of one of pest's literals, unless an escape in it stands for no character.
pub fn unquote(quoted: &str) -> Option<String> {
    let (mut rest, mut text) = (quoted.get(1..quoted.len().checked_sub(1)?)?, String::new());
    let by_code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (letter, after) = escape.split_at_checked(1)?;
        let (meant, after) = match letter {
            "n" => ('\n', after),
            "r" => ('\r', after),
            "t" => ('\t', after),
            "0" => ('\0', after),
            "x" => (by_code(after.get(..2)?)?, &after[2..]),
            "u" => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                (by_code(digits)?, after)
            }
            _ => (letter.chars().next()?, after),
        };
        text.push_str(plain);
        text.push(meant);
        rest = after;
    }
    Some(text + rest)
}

pub fn literal(text: &str, any_case: bool) -> String {
    match only_char(text) {
        _ if any_case && text.contains(|c: char| c.is_ascii_alphabetic()) => format!("{text:?}i"),
        Some(only) => format!("{only:?}"),
        None => format!("{text:?}"),
    }
}

fn only_char(text: &str) -> Option<char> {
    text.chars().next().filter(|first| first.len_utf8() == text.len())
}

/// The class for one of pest's Unicode rules, such as `%{XID_Start}` for `XID_START`.
pub fn unicode_class(name: &str) -> String {
    let word = |word: &str| match word {
        "ID" | "IDS" | "XID" => word.into(),
        _ => capitalised(&word.to_ascii_lowercase()),
    };
    format!("%{{{}}}", name.split('_').map(word).collect::<Vec<_>>().join("_"))
}

#[derive(Clone, Copy, PartialEq)]
enum Member {
    Range(char, char),
    Named(&'static str),
}

impl Member {
    fn spelling(self) -> String {
        let is_bare = |low, high| {
            [char::is_ascii_lowercase, char::is_ascii_uppercase, char::is_ascii_digit]
                .iter()
                .any(|is| is(low) && is(high))
        };
        match self {
            Member::Named(name) => name.into(),
            Member::Range(low, high) if low == high => format!("{low:?}"),
            Member::Range(low, high) if is_bare(&low, &high) => format!("{low}-{high}"),
            Member::Range(low, high) => format!("{low:?}-{high:?}"),
        }
    }
}

#[derive(Default)]
pub struct Class(Vec<Member>);

impl Class {
    /// The class that matches what `expr` does.
    pub fn of(expr: &Expr) -> Option<Class> {
        let member = match &expr.kind {
            Kind::Literal { text, any_case } => {
                let only = only_char(text)?;
                let cases = if *any_case { [only.to_ascii_lowercase(), only.to_ascii_uppercase()] } else { [only; 2] };
                return Some(Class::of_chars(cases));
            }
            Kind::Range('0', '9') => Member::Named("%d"),
            Kind::Range(low, high) if low <= high => Member::Range(*low, *high),
            Kind::Builtin(name) => match name.as_str() {
                "ASCII_DIGIT" => Member::Named("%d"),
                "ASCII_NONZERO_DIGIT" => Member::Range('1', '9'),
                "ASCII_BIN_DIGIT" => Member::Range('0', '1'),
                "ASCII_OCT_DIGIT" => Member::Range('0', '7'),
                "ASCII_HEX_DIGIT" => Member::Named("%x"),
                "ASCII_ALPHA_LOWER" => Member::Named("%l"),
                "ASCII_ALPHA_UPPER" => Member::Named("%u"),
                "ASCII_ALPHA" => Member::Named("%a"),
                "ASCII_ALPHANUMERIC" => Member::Named("%w"),
                "ASCII" => Member::Range('\0', '\x7f'),
                _ => return None,
            },
            _ => return None,
        };
        Some(Class(vec![member]))
    }

    /// The characters before which `expr` matches, if the next one alone decides that. The end of the input is left
    /// out, as the class is only for `!expr ~ ANY`.
    pub fn ahead_of(expr: &Expr) -> Option<Class> {
        match &expr.kind {
            Kind::End => Some(Class::default()),
            Kind::Builtin(name) if name == "NEWLINE" => Some(Class::of_chars(['\n', '\r'])),
            Kind::Choice(alternatives) => alternatives.iter().map(Class::ahead_of).collect(),
            _ => Class::of(expr),
        }
    }

    fn of_chars(chars: [char; 2]) -> Class {
        chars.into_iter().map(|c| Class(vec![Member::Range(c, c)])).collect()
    }

    /// Puts the class `name` in the place of two members that make it up.
    fn abridge(&mut self, parts: [Member; 2], name: &'static str) {
        if let [Some(one), Some(other)] = parts.map(|part| self.0.iter().position(|member| *member == part)) {
            self.0[one.min(other)] = Member::Named(name);
            self.0.remove(one.max(other));
        }
    }

    pub fn pattern(mut self, negated: bool) -> Pattern {
        self.abridge([Member::Range('a', 'z'), Member::Range('A', 'Z')], "%a");
        self.abridge([Member::Named("%a"), Member::Named("%d")], "%w");
        let mut words: Vec<String> = self.0.iter().map(|member| member.spelling()).collect();
        match (&self.0[..], negated) {
            ([], true) => Pattern::atom("."),
            ([], false) => Pattern::never(),
            ([Member::Named(name)], false) => Pattern::atom(*name),
            _ => {
                words[0].insert_str(0, if negated { "[^ " } else { "[" });
                words[self.0.len() - 1].push(']');
                Form::Class(words).into()
            }
        }
    }
}

impl FromIterator<Class> for Class {
    fn from_iter<I: IntoIterator<Item = Class>>(classes: I) -> Class {
        let mut members = Vec::new();
        for member in classes.into_iter().flat_map(|class| class.0) {
            if !members.contains(&member) {
                members.push(member);
            }
        }
        Class(members)
    }
}
