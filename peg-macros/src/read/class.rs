//! Classes: from their members, as either lexer finds them, to a set.

use crate::collections::{Collected, Collection};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::sets::{CharSet, Input};
use proc_macro2::TokenStream;
use std::fmt::Write;

/// The long name, the letter, the members as pairs of ends, and the words for an error.
pub const PREDEFINED: [(&str, &str, &[u8], &str); 12] = [
    ("alpha", "a", b"AZaz", "a letter"),
    ("cntrl", "c", b"\0\x1f\x7f\x7f", "a control character"),
    ("digit", "d", b"09", "a digit"),
    ("graph", "g", b"!~", "a visible character"),
    ("lower", "l", b"az", "a lower-case letter"),
    ("punct", "p", b"!/:@[`{~", "a punctuation mark"),
    ("space", "s", b"\t\r  ", "a blank"),
    ("upper", "u", b"AZ", "an upper-case letter"),
    ("alnum", "w", b"09AZaz", "a letter or digit"),
    ("xdigit", "x", b"09AFaf", "a hexadecimal digit"),
    ("print", "", b" ~", "a printable character"),
    ("nl", "", b"\n\n", "a newline"),
];

/// The set that `%name` stands for, and the words for it.
pub fn predefined(name: &str, input: Input) -> Option<(CharSet, String)> {
    let &(_, letter, ends, words) =
        PREDEFINED.iter().find(|(long, letter, ..)| name == *long || name.eq_ignore_ascii_case(letter))?;
    let set = CharSet::new(ends.chunks(2).map(|pair| (pair[0].into(), pair[1].into())).collected());
    let is_capital = name.len() == 1 && name != letter;
    Some(if is_capital { (set.complement(input), format!("anything but {words}")) } else { (set, words.into()) })
}

pub struct Atom {
    pub kind: AtomKind,
    pub place: Place,
    pub after_blank: bool,
}

pub enum AtomKind {
    Bare(char),
    Quoted(char),
    /// A byte, given as one.
    Code(u8),
    /// What follows a `%`.
    Defined(TokenStream),
    /// On either side of the members of a string, so that they cannot end a range.
    StringEdge,
}

#[derive(Clone)]
pub struct Class {
    /// The members, before any negation.
    pub set: CharSet,
    /// The members that are Rust values.
    pub externals: Vec<(TokenStream, Place)>,
    pub negated: bool,
    pub warning: Option<Diagnostic>,
}

impl Atom {
    fn code(&self, input: Input) -> Result<Option<u32>> {
        match self.kind {
            AtomKind::Bare(member) | AtomKind::Quoted(member) if input == Input::Bytes && !member.is_ascii() => {
                self.place.error(format!("a class on bytes takes one byte, and {member:?} is several; match it as a literal, or give byte values"))
            }
            AtomKind::Bare(member) | AtomKind::Quoted(member) => Ok(Some(member.into())),
            AtomKind::Code(byte) => Ok(Some(byte.into())),
            AtomKind::Defined(_) | AtomKind::StringEdge => Ok(None),
        }
    }

    fn is_bare_sign(&self) -> bool {
        matches!(self.kind, AtomKind::Bare(member) if !member.is_alphanumeric())
    }
}

pub fn build(atoms: &[Atom], negated: bool, blank_at_end: bool, input: Input, place: Place) -> Result<Class> {
    if atoms.is_empty() {
        return place.error(
            "this class is empty; blanks are only layout here, so write a space as ' ' and any character as `.`",
        );
    }
    let (mut ranges, mut externals, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    let mut rest = atoms;
    while let [atom, after @ ..] = rest {
        starts.push(atom);
        rest = after;
        match (&atom.kind, atom.code(input)?, after) {
            (AtomKind::Defined(name), ..) => match predefined(&name.to_string(), input) {
                Some((set, _)) => ranges.extend_from_slice(set.ranges()),
                None => externals.push((name.clone(), atom.place)),
            },
            (_, low, [dash @ Atom { kind: AtomKind::Bare('-'), .. }, high, after @ ..]) => {
                ranges.push(range((atom, low), dash, high, input)?);
                rest = after;
            }
            (_, code, _) => ranges.add_all(code.map(|code| (code, code))),
        }
    }
    let set = CharSet::new(ranges);
    let lacks_space = !set.first_bytes(input).contains(b' '.into());
    let warning = (lacks_space && blank_looks_meant(atoms, &starts, negated, blank_at_end))
        .then(|| place.says("a blank in this class is only layout: if a space is meant as a member, write it as ' '"));
    Ok(Class { set, externals, negated, warning })
}

fn range((first, low): (&Atom, Option<u32>), dash: &Atom, last: &Atom, input: Input) -> Result<(u32, u32)> {
    const MEND: &str = "put `-` last to make it a member";
    let (Some(low), Some(high)) = (low, last.code(input)?) else {
        return dash
            .place
            .error(format!("this could be read two ways: a range needs one character at each end; {MEND}"));
    };
    let (from, to) = (show_member(low, input), show_member(high, input));
    if (dash.after_blank || last.after_blank) && (first.is_bare_sign() || last.is_bare_sign()) {
        return dash.place.error(format!("this could be read two ways, as three members or as a range; {MEND}, or write '{from}'-'{to}' for the range"));
    }
    if low > high {
        return first.place.error(format!("the range `{from}-{to}` is reversed; write `{to}-{from}`, or {MEND}"));
    }
    Ok((low, high))
}

/// Blanks that separate every member, or pad both brackets, are layout. A lone one is a habit from regexes.
fn blank_looks_meant(atoms: &[Atom], starts: &[&Atom], negated: bool, blank_at_end: bool) -> bool {
    let all_bare = atoms.iter().all(|atom| matches!(atom.kind, AtomKind::Bare(_)));
    let (blank_at_start, gaps) = (starts[0].after_blank, &starts[1..]);
    let blanks = gaps.iter().filter(|atom| atom.after_blank).count();
    let after_caret_is_layout = negated && !blank_at_end && (!all_bare || (blanks > 0 && blanks == gaps.len()));
    let beside_sign =
        starts.windows(2).any(|pair| pair[1].after_blank && (pair[0].is_bare_sign() || pair[1].is_bare_sign()));
    (blank_at_start != blank_at_end && !after_caret_is_layout)
        || (all_bare && blanks == 1 && gaps.len() > 1 && beside_sign)
}

fn show_member(code: u32, input: Input) -> String {
    match char::from_u32(code).filter(|member| input == Input::Text || member.is_ascii()) {
        Some(member @ ('"' | '\'')) => member.into(),
        Some(member) => member.escape_debug().to_string(),
        None => format!("\\x{code:02x}"),
    }
}

/// The words for a class in an error.
pub fn describe(set: &CharSet, negated: bool, input: Input) -> String {
    let named = PREDEFINED.iter().filter_map(|(name, ..)| predefined(name, input)).find(|(known, _)| known == set);
    let words = match (named, set.ranges()) {
        (Some((_, words)), _) => words,
        (None, &[(low, high)]) if low == high => format!("'{}'", show_member(low, input)),
        (None, ranges) => {
            let mut words = String::from("[");
            for &(low, high) in ranges {
                words += &show_member(low, input);
                if low < high {
                    let _ = write!(words, "{}{}", if low + 1 < high { "-" } else { "" }, show_member(high, input));
                }
            }
            words + "]"
        }
    };
    if negated { format!("anything but {words}") } else { words }
}
