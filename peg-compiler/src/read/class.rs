//! Classes: the predefined ones, and how the atoms of a `[…]` from either lexer become a set.

use super::atom::{Atom, AtomKind};
use super::class_habits;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::embedder::Gap;
use crate::notation::Spelling;
use crate::sets::{CharSet, Input, quote_member, show_member};
use crate::token_tree::{Tree, spell};

pub struct Predefined {
    pub name: &'static str,
    letter: &'static str,
    /// The members, as the two ends of each range.
    ends: &'static [u8],
    /// How an error describes the class.
    words: &'static str,
}

pub const PREDEFINED: [Predefined; 12] = [
    Predefined { name: "alpha", letter: "a", ends: b"AZaz", words: "a letter" },
    Predefined { name: "cntrl", letter: "c", ends: b"\0\x1f\x7f\x7f", words: "a control character" },
    Predefined { name: "digit", letter: "d", ends: b"09", words: "a digit" },
    Predefined { name: "graph", letter: "g", ends: b"!~", words: "a visible character" },
    Predefined { name: "lower", letter: "l", ends: b"az", words: "a lower-case letter" },
    Predefined { name: "punct", letter: "p", ends: b"!/:@[`{~", words: "a punctuation mark" },
    Predefined { name: "space", letter: "s", ends: b"\t\r  ", words: "a blank" },
    Predefined { name: "upper", letter: "u", ends: b"AZ", words: "an upper-case letter" },
    Predefined { name: "alnum", letter: "w", ends: b"09AZaz", words: "a letter or digit" },
    Predefined { name: "xdigit", letter: "x", ends: b"09AFaf", words: "a hexadecimal digit" },
    Predefined { name: "print", letter: "", ends: b" ~", words: "a printable character" },
    Predefined { name: "nl", letter: "", ends: b"\n\n", words: "a newline" },
];

/// The set that `%name` stands for, and its description in errors.
pub fn predefined(name: &str, input: Input) -> Option<(CharSet, String)> {
    let class = PREDEFINED.iter().find(|class| name == class.name || name.eq_ignore_ascii_case(class.letter))?;
    let set = CharSet::new(class.ends.chunks(2).map(|pair| (pair[0].into(), pair[1].into())).collect());
    let is_capital = name.len() == 1 && name != class.letter;
    Some(if is_capital {
        (set.complement(input), format!("anything but {}", class.words))
    } else {
        (set, class.words.into())
    })
}

#[derive(Clone)]
pub struct LexedClass {
    /// The members, before any negation.
    pub set: CharSet,
    /// The members that are Rust values.
    pub externals: Vec<(Vec<Tree>, Place)>,
    pub negated: bool,
    pub warning: Option<Diagnostic>,
    /// The bare words in the class. One that is a rule's name, as in `[digit]`, is likely a slip.
    pub words: Vec<String>,
    /// Whether the class looks like an optional literal of ABNF or EBNF, as `[ "-" ]` does.
    pub looks_optional: bool,
}

pub fn build(
    atoms: &[Atom],
    negated: bool,
    gap_at_end: Gap,
    spelling: Spelling,
    input: Input,
    place: Place,
) -> Result<LexedClass> {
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
            (AtomKind::Defined(name), ..) => match predefined(&spell(name, " "), input) {
                Some((set, _)) => ranges.extend_from_slice(set.ranges()),
                None => externals.push((name.clone(), atom.place)),
            },
            (_, low, [dash @ Atom { kind: AtomKind::Bare('-'), .. }, high, after @ ..]) => {
                let range = range((atom, low), dash, high, input);
                ranges.push(range.map_err(|error| class_habits::hexadecimal(atoms, spelling, input).unwrap_or(error))?);
                rest = after;
            }
            (_, code, _) => ranges.extend(code.map(|code| (code, code))),
        }
    }
    let set = CharSet::new(ranges);
    let lacks_space = !set.first_bytes(input).contains(b' '.into());
    let blank = (lacks_space && blank_looks_meant(atoms, &starts, negated, gap_at_end))
        .then(|| place.says("a blank in this class is only layout: if a space is meant as a member, write it as ' '"));
    let warning = class_habits::find(atoms, spelling, input).or(blank);
    let looks_optional = spelling == Spelling::Text && !negated && class_habits::is_quoted_text(atoms);
    Ok(LexedClass { set, externals, negated, warning, words: class_habits::words(atoms), looks_optional })
}

fn range((first, low): (&Atom, Option<u32>), dash: &Atom, last: &Atom, input: Input) -> Result<(u32, u32)> {
    const FIX: &str = "put `-` last to make it a member";
    let (Some(low), Some(high)) = (low, last.code(input)?) else {
        return dash
            .place
            .error(format!("this could be read two ways: a range needs one character at each end; {FIX}"));
    };
    let (from, to) = (show_member(low, input), show_member(high, input));
    if (dash.gap_before != Gap::Nothing || last.gap_before != Gap::Nothing)
        && (first.is_bare_sign() || last.is_bare_sign())
    {
        return dash.place.error(format!(
            "this could be read two ways, as three members or as a range; {FIX}, or write '{from}'-'{to}' for the range"
        ));
    }
    if low > high {
        return first.place.error(format!("the range `{from}-{to}` is reversed; write `{to}-{from}`, or {FIX}"));
    }
    Ok((low, high))
}

/// Whether a blank in a class of the token spelling seems meant as a member, as in the regex `[a-z_ ]`. Blanks that
/// separate every member, or pad both brackets, are layout. `starts` has the first atom of each member or range.
fn blank_looks_meant(atoms: &[Atom], starts: &[&Atom], negated: bool, gap_at_end: Gap) -> bool {
    if gap_at_end == Gap::Unknown || atoms.iter().any(|atom| atom.gap_before == Gap::Unknown) {
        return false;
    }
    let blank_at_end = gap_at_end == Gap::Blank;
    let all_bare = atoms.iter().all(|atom| matches!(atom.kind, AtomKind::Bare(_)));
    let (blank_at_start, gaps) = (starts[0].is_after_blank(), &starts[1..]);
    let blanks = gaps.iter().filter(|atom| atom.is_after_blank()).count();
    let after_caret_is_layout = negated && !blank_at_end && (!all_bare || (blanks > 0 && blanks == gaps.len()));
    let beside_sign =
        starts.windows(2).any(|pair| pair[1].is_after_blank() && (pair[0].is_bare_sign() || pair[1].is_bare_sign()));
    (blank_at_start != blank_at_end && !after_caret_is_layout)
        || (all_bare && blanks == 1 && gaps.len() > 1 && beside_sign)
}

/// How an error describes a class.
pub fn describe(set: &CharSet, negated: bool, input: Input) -> String {
    let named = PREDEFINED.iter().filter_map(|class| predefined(class.name, input)).find(|(known, _)| known == set);
    let words = match (named, set.ranges()) {
        (Some((_, words)), _) => words,
        (None, &[(low, high)]) if low == high => quote_member(low, input),
        (None, _) => set.listed(input),
    };
    if negated { format!("anything but {words}") } else { words }
}
