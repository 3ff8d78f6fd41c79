//! Warnings for classes that are valid here, but were probably written for a regular expression, a glob, EBNF or LPeg.
//! The comment on each check shows what it finds.

use super::atom::{Atom, AtomKind};
use super::escapes::{Escape, escape};
use crate::diagnostic::Diagnostic;
use crate::embedder::Gap;
use crate::notation::Spelling;
use crate::sets::Input;

/// Stands in `Members::bare` for an atom that is not a bare ASCII character.
const OTHER: u8 = 0;

/// The first slip in a class.
pub fn find(atoms: &[Atom], spelling: Spelling, input: Input) -> Option<Diagnostic> {
    let class = Members::of(atoms);
    let own = match spelling {
        Spelling::Text => class.escape().or_else(|| class.code_before_range(input)).or_else(|| class.quoted_range()),
        Spelling::Tokens => class.quoted_separator().or_else(|| class.wildcard()),
    };
    let checks = [Members::loose_range, Members::separator, Members::number_range, Members::negation, Members::word];
    hexadecimal(atoms, spelling, input).or(own).or_else(|| checks.into_iter().find_map(|check| check(&class)))
}

/// `[0x00-0x1f]`, `[U+0000-U+001F]`, and `[#x00-#x1f]` as in the EBNF of XML.
pub fn hexadecimal(atoms: &[Atom], spelling: Spelling, input: Input) -> Option<Diagnostic> {
    let class = Members::of(atoms);
    let (mut fix, mut first, mut digit_count, mut at) = (String::new(), None, 0, 0);
    while at < atoms.len() {
        let Some((code, digits)) = class.hexadecimal_at(at) else {
            at += 1;
            continue;
        };
        if first.is_some() {
            let blank = if spelling == Spelling::Tokens { " " } else { "" };
            fix += if class.bare[..at].ends_with('-') { "-" } else { blank };
        }
        fix += &match (spelling, input) {
            (Spelling::Text, _) => {
                char::from_u32(code).filter(|_| code > 999).map_or(format!(r"\{code}"), String::from)
            }
            (Spelling::Tokens, Input::Bytes) => format!("0x{code:02x}"),
            (Spelling::Tokens, _) if code < 0x80 => format!(r"'\x{code:02x}'"),
            (Spelling::Tokens, Input::Text) => format!(r"'\u{{{code:x}}}'"),
        };
        (first, digit_count, at) = (first.or(Some(at)), digit_count + digits, at + 2 + digits);
    }
    // One digit that is a letter is no evidence: `[0xb]` may list the characters that begin a number.
    let first = first.filter(|&at| digit_count > 1 || class.bare.as_bytes()[at + 2].is_ascii_digit())?;
    let why = if (spelling, input) == (Spelling::Tokens, Input::Bytes) {
        "a byte is `0x` and two digits"
    } else {
        "a class does not read hexadecimal"
    };
    class.says(first, format!("{why}, so each of these characters is a member; write `{fix}`"))
}

/// `[ "-" ]`, `["+" / "-"]` and `["." digits]` in text: options of EBNF, which here list the quote twice as a member.
pub fn is_quoted_text(atoms: &[Atom]) -> bool {
    let begins_with_literal = |alternative: &str| {
        let split = |quote| alternative.trim().strip_prefix(quote)?.split_once(quote);
        split('"').or(split('\'')).is_some_and(|(text, rest)| {
            !text.trim().is_empty()
                && !text.contains(['"', '\'', '`', '\\'])
                && (rest.is_empty() || rest.starts_with(' '))
        })
    };
    let members = Members::of(atoms).bare;
    begins_with_literal(&members) || members.split(['/', '|']).all(begins_with_literal)
}

struct Members<'a> {
    atoms: &'a [Atom],
    /// The class as a string with one byte for each atom, so that checks can search it.
    bare: String,
}

fn is_letter_range(members: &[u8]) -> bool {
    matches!(members, [low, b'-', high] if low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric())
}

impl Members<'_> {
    fn of(atoms: &[Atom]) -> Members<'_> {
        let bare = |atom: &Atom| match atom.kind {
            AtomKind::Bare(member) if member.is_ascii() => member,
            _ => OTHER.into(),
        };
        Members { atoms, bare: atoms.iter().map(bare).collect() }
    }

    /// The value of the hexadecimal number that begins at `at`, and how many digits it has.
    fn hexadecimal_at(&self, at: usize) -> Option<(u32, usize)> {
        let is_number_at = |at: usize| ["0x", "0X", "#x", "U+"].iter().any(|radix| self.bare[at..].starts_with(radix));
        let touches = |at: usize| self.atoms[at].gap_before == Gap::Nothing;
        let is_digit = |&at: &usize| touches(at) && self.bare.as_bytes()[at].is_ascii_hexdigit() && !is_number_at(at);
        if !is_number_at(at) || !touches(at + 1) {
            return None;
        }
        let end = (at + 2..self.atoms.len()).take_while(is_digit).last()?;
        let digits =
            Some(&self.bare[at + 2..=end]).filter(|digits| digits.len() > 3 || !self.bare[at..].starts_with('U'))?;
        Some((u32::from_str_radix(digits, 16).ok()?, digits.len()))
    }

    fn says(&self, at: usize, message: impl Into<String>) -> Option<Diagnostic> {
        Some(self.atoms[at].place.says(message))
    }

    fn is_quoted(&self, at: usize) -> bool {
        matches!(self.atoms[at].kind, AtomKind::Quoted(_) | AtomKind::Code(_) | AtomKind::StringEdge)
    }

    /// `[ \t\n]` in text. With other letters, as in `[\nrt]`, the class lists what may follow a backslash.
    fn escape(&self) -> Option<Diagnostic> {
        let (bare, mut first, mut at) = (self.bare.as_bytes(), None, 0);
        while at < bare.len() {
            if let Some(found) = self.bare[at..].strip_prefix('\\').and_then(escape) {
                let length = 1 + found.theirs.len();
                first = first.or(Some((at, found)));
                at += length;
            } else if bare.get(at..at + 3).is_some_and(is_letter_range) {
                at += 3;
            } else if bare[at].is_ascii_alphabetic() {
                return None;
            } else {
                at += 1;
            }
        }
        let (at, Escape { theirs, ours }) = first?;
        self.says(
            at,
            format!(r"in text, a backslash escapes only a decimal code; write `{ours}` for `\{theirs}`, or put the backslash last to make it a member"),
        )
    }

    /// `[\0-9]` in text.
    fn code_before_range(&self, input: Input) -> Option<Diagnostic> {
        self.bare.as_bytes().windows(3).enumerate().find_map(|(at, three)| {
            let &[OTHER, b'-', code @ b'0'..=b'9'] = three else { return None };
            let (low, high) = (self.atoms[at].code(input).ok()?.filter(|&low| low < 10)?, char::from(code));
            self.says(
                at,
                format!(r"this range begins at the code {low}, where LPeg reads a backslash and `{low}-{high}`; write `{low}-{high}\` for those, or `\{low}-\{code}` for this range"),
            )
        })
    }

    /// `['a'-'z']` and `['a'..'z']` in text.
    fn quoted_range(&self) -> Option<Diagnostic> {
        (0..self.bare.len()).find_map(|at| {
            let [quote @ (b'\'' | b'"'), low, closing, rest @ ..] = &self.bare.as_bytes()[at..] else { return None };
            let rest = ["-", "..=", ".."].iter().find_map(|signs| rest.strip_prefix(signs.as_bytes()))?;
            let &[opening, high, ..] = rest else { return None };
            let is_range = [*closing, opening] == [*quote; 2] && is_letter_range(&[*low, b'-', high]);
            let (low, high) = is_range.then_some((char::from(*low), char::from(high)))?;
            self.says(at, format!("in text, quotes are members of a class, and this is no range; write `{low}-{high}`"))
        })
    }

    /// `['a' | 'b']` and `['a', 'b']` in tokens.
    fn quoted_separator(&self) -> Option<Diagnostic> {
        let separates = |&(at, _): &(usize, &str)| {
            (1..self.atoms.len() - 1).contains(&at) && self.is_quoted(at - 1) && self.is_quoted(at + 1)
        };
        let (at, sign) = self.bare.match_indices(['|', ',']).find(separates)?;
        self.says(
            at,
            format!("this `{sign}` is a member of the class: remove it if it only separates, and otherwise write it as '{sign}'"),
        )
    }

    /// `[_]` in tokens.
    fn wildcard(&self) -> Option<Diagnostic> {
        (self.bare == "_")
            .then(|| self.says(0, "this class holds only the underscore; write `.` for any character, or `'_'`"))?
    }

    /// `[A-z]`, `[+-/]` and `[.-_]`.
    fn loose_range(&self) -> Option<Diagnostic> {
        self.bare.as_bytes().windows(3).enumerate().find_map(|(at, three)| match three {
            b"A-z" => self.says(at, "`A-z` also holds the six signs between `Z` and `a`; write `A-Za-z`"),
            b".-_" | [b'+', b'-', b'.' | b'/' | b'=' | b'_' | b'^'] => self.says(
                at + 1,
                "this `-` makes a range of the signs beside it; put it last to make it a member, or list what the range holds",
            ),
            _ => None,
        })
    }

    /// `[a-z|0-9]` and `[a,b]`.
    fn separator(&self) -> Option<Diagnostic> {
        let is_item = |item: &str| match item.trim().as_bytes() {
            [only] => only.is_ascii_alphanumeric(),
            members => is_letter_range(members),
        };
        let (at, sign) = self.bare.match_indices(['|', ',']).next()?;
        self.bare.split(sign).all(is_item).then(|| {
            self.says(
                at,
                format!(
                    "this `{sign}` is a member of the class: remove it if it only separates, and otherwise put it last"
                ),
            )
        })?
    }

    /// `[1-12]` and `[0-255]`. The extra digits are taken as meant if they lie apart from the range, as in `[0-79]`.
    fn number_range(&self) -> Option<Diagnostic> {
        let (low, high) = self.bare.split_once('-')?;
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|each| each.is_ascii_digit());
        let range = low.bytes().last()?..=high.bytes().next()? + 1;
        let mut others = low.bytes().rev().skip(1).chain(high.bytes().skip(1));
        (is_number(low) && is_number(high) && others.any(|digit| range.contains(&digit))).then(|| {
            self.says(0, "a class matches one character, so this is no range of numbers; match `%d+`, and test its value with `=>`")
        })?
    }

    /// `[!a-z]`
    fn negation(&self) -> Option<Diagnostic> {
        let rest = self.bare.strip_prefix('!')?.as_bytes();
        (!rest.is_empty() && rest.chunks(3).all(is_letter_range)).then(|| {
            self.says(0, "this `!` is a member of the class; write `^` to negate the class, or put the `!` last")
        })?
    }

    /// `[digits]` and `["else" block]`, where a letter comes twice in one word.
    fn word(&self) -> Option<Diagnostic> {
        let mut word = Vec::new();
        for (at, atom) in self.atoms.iter().enumerate() {
            let (AtomKind::Bare(letter @ 'a'..='z') | AtomKind::Quoted(letter @ 'a'..='z')) = atom.kind else {
                word.clear();
                continue;
            };
            if atom.gap_before != Gap::Nothing || self.bare[at + 1..].starts_with('-') {
                word.clear();
            } else if word.contains(&letter) {
                return self.says(at - word.len(), WORD_IN_CLASS);
            }
            word.push(letter);
        }
        None
    }
}

/// The words of three or more characters that stand bare in a class, which may be the names of rules.
pub fn words(atoms: &[Atom]) -> Vec<String> {
    let mut spelt = String::new();
    for atom in atoms {
        spelt.extend((atom.gap_before != Gap::Nothing).then_some(' '));
        spelt.push(if let AtomKind::Bare(member) = atom.kind { member } else { ' ' });
    }
    let words = spelt.split(|each: char| !each.is_alphanumeric() && !"_-".contains(each));
    words.filter(|word| word.len() > 2 && !word.contains('-')).map(String::from).collect()
}

pub const OPTION_IN_BRACKETS: &str = "brackets make a class, so one character has to stand here; for an option write `p?` or `(p / q)?`, and otherwise leave out the brackets";

pub const WORD_IN_CLASS: &str = "brackets make a class, which matches one character and holds no word or rule; write `(p)?` for an option, or `(p / q)` for a choice";
