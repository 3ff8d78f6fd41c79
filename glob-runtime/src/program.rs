//! A checked pattern: the tokens that the planner, the general matcher and the converter read.

use crate::extended::{Dfa, Group};
use crate::{case, list::List, options::Options};
use alloc::{string::String, vec::Vec};

/// One element of a pattern. Braces are flat: `Open`, branches parted by `Comma`, `Close`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Token {
    /// A character other than a separator; folded, if case is ignored.
    Char(char),
    /// `?`
    Any,
    /// The class with this index.
    Class(u32),
    /// A separator.
    Slash,
    /// `*`
    Star,
    /// `**`, which is a `*` in any expansion where it is not a whole segment.
    Globstar,
    /// The `{` of a group with two or more branches.
    Open,
    /// The `,` between two branches.
    Comma,
    /// The `}` of a group.
    Close,
    /// The extended group with this index.
    Group(u32),
    /// Only in an outline: the core with this index, which stands for the part of a segment that holds extended groups.
    Core(u32),
}

/// A `[…]`.
#[derive(Clone)]
pub struct Class {
    /// Whether it starts with `!` or `^`.
    pub negated: bool,
    /// Its members, as inclusive ranges.
    pub ranges: List<(char, char)>,
}

impl Class {
    pub(crate) fn lists(&self, c: char) -> bool {
        self.ranges.iter().any(|&(low, high)| low <= c && c <= high)
    }
}

/// Sorts inclusive `ranges`, and joins those that touch.
pub(crate) fn merge_ranges(ranges: &mut Vec<(char, char)>) {
    ranges.sort_unstable();
    ranges.dedup_by(|next, known| {
        let touches = next.0 as u32 <= known.1 as u32 + 1;
        known.1 = if touches { known.1.max(next.1) } else { known.1 };
        touches
    });
}

/// A pattern with its escapes, braces and options settled.
pub struct Program {
    /// The pattern from left to right.
    pub tokens: List<Token>,
    /// What [`Token::Class`] refers to.
    pub classes: List<Class>,
    /// What [`Token::Group`] refers to.
    pub groups: List<Group>,
    /// The tokens with each group and brace as it was written, for captures. Empty where `tokens` has them so.
    pub written: List<Token>,
    /// How deep braces and groups nest.
    pub depth: usize,
    /// The options that it was read with.
    pub options: Options,
}

impl Program {
    /// The program with other `tokens`, which refer to its classes and groups.
    pub(crate) fn with_tokens(&self, tokens: Vec<Token>) -> Program {
        let (classes, groups) = (self.classes.clone(), self.groups.clone());
        Program { tokens: tokens.into(), classes, groups, written: List::Static(&[]), ..*self }
    }

    /// The tokens as they read for a native Windows path, where a backslash separates, or for any other.
    pub(crate) fn native_tokens(&self, is_windows_path: bool) -> impl Iterator<Item = Token> {
        let native = move |&token| if is_windows_path && token == Token::Char('\\') { Token::Slash } else { token };
        self.tokens.iter().map(native)
    }

    /// Whether a token that takes one character takes this one. `None` is a byte that is not part of a scalar.
    pub(crate) fn takes(&self, token: Token, character: Option<char>) -> bool {
        let folds = self.options.case_insensitive;
        match (token, character) {
            (_, Some('/')) => token == Token::Slash,
            (Token::Any, _) => true,
            (Token::Char(own), Some(c)) => own == if folds { case::fold(c) } else { c },
            (Token::Class(index), _) => {
                let class = &self.classes[index as usize];
                let listed = |c| if folds { case::any_case(c, &|c| class.lists(c)) } else { class.lists(c) };
                character.is_some_and(listed) != class.negated
            }
            _ => false,
        }
    }

    /// Whether `token` can match at all, which a class of nothing but separators cannot, nor `!(*)`. A group that has no
    /// DFA is taken to.
    pub(crate) fn is_satisfiable(&self, token: Token) -> bool {
        if let Token::Group(index) = token {
            return self.groups[index as usize].dfa.as_ref().is_none_or(Dfa::is_satisfiable);
        }
        let Token::Class(index) = token else { return true };
        let class = &self.classes[index as usize];
        let separates = |c| c == '/' || (c == '\\' && self.options.backslash_separator);
        class.negated || class.ranges.iter().any(|&(low, high)| low != high || !separates(low))
    }

    /// The only character that `token` matches, if there is just one.
    pub(crate) fn fixed_char(&self, token: Token) -> Option<char> {
        match token {
            Token::Slash => Some('/'),
            Token::Char(c) if !(self.options.case_insensitive && case::is_cased(c)) => Some(c),
            _ => None,
        }
    }

    /// The text up to the last slash before anything that can vary.
    pub(crate) fn base(&self) -> String {
        let mut fixed = String::with_capacity(self.tokens.len());
        fixed.extend(self.tokens.iter().map_while(|&token| self.fixed_char(token)));
        fixed.truncate(fixed.bytes().rposition(|byte| byte == b'/').map_or(0, |slash| slash + 1));
        fixed
    }
}

/// The index of the `Comma` or `Close` that ends the branch starting at `start`.
pub(crate) fn branch_end(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().skip(start) {
        match token {
            Token::Comma | Token::Close if depth == 0 => return index,
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

/// The index of the `Close` of the group in which a branch starts at `start`.
pub(crate) fn group_end(tokens: &[Token], start: usize) -> usize {
    let mut end = branch_end(tokens, start);
    while tokens.get(end) == Some(&Token::Comma) {
        end = branch_end(tokens, end + 1);
    }
    end
}
