//! The glob syntax.
//!
//! It takes every text, so that whether something is a fault, and what to say about it, is decided in one place
//! afterwards. Braces are paired there too: a rule that tried a group and then a plain `{` would be exponential in
//! the unclosed ones.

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

/// A part of a class, with its offsets. A single character is a range to itself.
pub(super) enum Member<'i> {
    Range { start: usize, low: char, high: char, end: usize },
    Named { start: usize, name: &'i str, end: usize },
}

pegsmith_macros::grammar! {
    [pegsmith_runtime::__private]
    struct Syntax;

    // After one unclosed `[`, only a `[:name:]` inside it can still close. Trying the others would be quadratic.
    pub glob: Vec<(usize, Lexeme<'i>)> <- {| ({} (class / simple))* ({} (&named class / bracket / simple))* |}

    simple: Lexeme<'i>
        <- [^ '*' '?' '[' '{' ',' '}' '\\']+ -> Lexeme::Text
        / '*'+ -> |stars: &str| { Lexeme::Stars(stars.len()) }
        / '?' -> { Lexeme::Question }
        / '{' -> { Lexeme::Open }
        / ',' -> { Lexeme::Comma }
        / '}' -> { Lexeme::Close }
        / '\\' (. -> Lexeme::Text / "" -> { Lexeme::LastBackslash })
    bracket: Lexeme<'i> <- '[' -> { Lexeme::UnclosedBracket }

    class: Lexeme<'i> <- ('[' {:negation: ['!' '^']? :} {:members: {| member (!']' member)* |} :} ']')
        -> { Lexeme::Class { negated: !negation.is_empty(), members } }
    member: Member<'i>
        <- ({} named {}) -> |start, name, end| { Member::Named { start, name, end } }
        / ({} character ('-' !']' !named character)? {})
            -> |start, low, high: Option<char>, end| { Member::Range { start, low, high: high.unwrap_or(low), end } }
    named <- "[:" { [%alnum '_' '^']+ } ":]"
    character: char <- '\\'? . -> |text: &str| { text.chars().next().unwrap_or_default() }
}

/// The parts of `pattern`, each with its offset.
pub(super) fn lexemes(pattern: &str) -> Vec<(usize, Lexeme<'_>)> {
    // Nothing recurses, and the last loop takes any character.
    Syntax.glob().parse_opt(pattern).unwrap_or_else(|| unreachable!("the glob grammar takes every text"))
}
