//! From a pattern's text to a [`Program`], or to the reason why there is none.

mod globstars;
mod grammar;

use crate::error::{GlobError, GlobErrorKind};
use crate::notation::{MAX_DEPTH, MAX_LENGTH, NAMED_CLASSES};
use crate::program::{Class, Program, Token};
use crate::{case, options::Options};
use alloc::vec::Vec;
use core::ops::Range;
use grammar::{Lexeme, Member};

type Refusal = (GlobErrorKind, Range<usize>);

pub(crate) fn parse(pattern: &str, options: Options) -> Result<Program, GlobError> {
    let reader = Reader { pattern, options, ..Reader::default() };
    reader.read().map_err(|(kind, span)| GlobError::new(kind, span, pattern))
}

/// A `{` that is not closed yet.
struct Opening {
    token: usize,
    /// How many of [`Reader::commas`] came before it.
    outer_commas: usize,
    /// How deep the closed groups in it nest.
    inner_depth: usize,
}

/// Braces and commas enter as plain characters and become a group when their `}` comes, so that reading never has
/// to go back over an unclosed one.
#[derive(Default)]
struct Reader<'p> {
    pattern: &'p str,
    options: Options,
    /// Each with the offset of its lexeme. `None` is a brace of a lenient `{a}`.
    tokens: Vec<(usize, Option<Token>)>,
    classes: Vec<Class>,
    openings: Vec<Opening>,
    commas: Vec<usize>,
    depth: usize,
}

impl Reader<'_> {
    fn read(mut self) -> Result<Program, Refusal> {
        if self.pattern.len() > MAX_LENGTH {
            let start = (0..=MAX_LENGTH).rfind(|&at| self.pattern.is_char_boundary(at)).unwrap_or(0);
            return Err((GlobErrorKind::TooLong, start..self.pattern.len()));
        }
        self.tokens.reserve(self.pattern.len());
        for (offset, lexeme) in grammar::lexemes(self.pattern) {
            self.add(offset, lexeme)?;
        }
        if let Some(opening) = self.openings.first() {
            let offset = self.tokens[opening.token].0;
            self.forgive(GlobErrorKind::UnclosedBrace, offset..offset + 1)?;
        }
        let mut tokens = Vec::with_capacity(self.tokens.len());
        tokens.extend(self.tokens.iter().filter_map(|&(_, token)| token));
        if !self.options.lenient
            && let Some(misplaced) = globstars::find_misplaced(&tokens)
        {
            let offset = self.tokens[misplaced].0;
            return Err((GlobErrorKind::MisplacedGlobstar, offset..offset + 2));
        }
        Ok(Program { tokens: tokens.into(), classes: self.classes.into(), depth: self.depth, options: self.options })
    }

    /// A fault that only `lenient` lets pass.
    fn forgive(&self, kind: GlobErrorKind, span: Range<usize>) -> Result<(), Refusal> {
        if self.options.lenient { Ok(()) } else { Err((kind, span)) }
    }

    fn add(&mut self, offset: usize, lexeme: Lexeme<'_>) -> Result<(), Refusal> {
        let token = match lexeme {
            Lexeme::Text(text) => {
                for c in text.chars() {
                    self.tokens.push((offset, Some(self.literal(c))));
                }
                return Ok(());
            }
            Lexeme::Question => Token::Any,
            Lexeme::Stars(1) => Token::Star,
            Lexeme::Stars(2) => Token::Globstar,
            Lexeme::Stars(count) => {
                self.forgive(GlobErrorKind::MisplacedGlobstar, offset..offset + count)?;
                Token::Star
            }
            Lexeme::Class { negated, members } => self.class(negated, &members)?,
            Lexeme::UnclosedBracket => {
                let empty = ["[]", "[!]", "[^]"].into_iter().find(|empty| self.pattern[offset..].starts_with(empty));
                self.forgive(GlobErrorKind::UnclosedClass, offset..offset + empty.map_or(1, str::len))?;
                Token::Char('[')
            }
            Lexeme::LastBackslash => {
                self.forgive(GlobErrorKind::TrailingBackslash, offset..offset + 1)?;
                self.literal('\\')
            }
            Lexeme::Open => {
                self.openings.push(Opening {
                    token: self.tokens.len(),
                    outer_commas: self.commas.len(),
                    inner_depth: 0,
                });
                Token::Char('{')
            }
            Lexeme::Comma => {
                self.commas.push(self.tokens.len());
                Token::Char(',')
            }
            Lexeme::Close => return self.close(offset).map(|token| self.tokens.push((offset, token))),
        };
        self.tokens.push((offset, Some(token)));
        Ok(())
    }

    fn literal(&self, c: char) -> Token {
        match c {
            '/' => Token::Slash,
            '\\' if self.options.backslash_separator => Token::Slash,
            _ if self.options.case_insensitive => Token::Char(case::fold(c)),
            _ => Token::Char(c),
        }
    }

    fn close(&mut self, offset: usize) -> Result<Option<Token>, Refusal> {
        let Some(opening) = self.openings.pop() else {
            self.forgive(GlobErrorKind::StrayBrace, offset..offset + 1)?;
            return Ok(Some(Token::Char('}')));
        };
        let start = self.tokens[opening.token].0;
        let depth = opening.inner_depth + 1;
        if depth > MAX_DEPTH {
            return Err((GlobErrorKind::TooDeep, start..offset + 1));
        }
        self.depth = self.depth.max(depth);
        if let Some(outer) = self.openings.last_mut() {
            outer.inner_depth = outer.inner_depth.max(depth);
        }
        if self.commas.len() == opening.outer_commas {
            self.forgive(GlobErrorKind::TooFewBranches, start..offset + 1)?;
            self.tokens[opening.token].1 = None;
            return Ok(None);
        }
        self.tokens[opening.token].1 = Some(Token::Open);
        for &comma in &self.commas[opening.outer_commas..] {
            self.tokens[comma].1 = Some(Token::Comma);
        }
        self.commas.truncate(opening.outer_commas);
        Ok(Some(Token::Close))
    }

    fn class(&mut self, negated: bool, members: &[Member<'_>]) -> Result<Token, Refusal> {
        let mut ranges = Vec::with_capacity(members.len());
        for member in members {
            match *member {
                Member::Range { start, low, high, end } if low > high => {
                    return Err((GlobErrorKind::ReversedRange, start..end));
                }
                Member::Range { low, high, .. } => ranges.push((low, high)),
                Member::Named { start, name, end } => {
                    let known = NAMED_CLASSES.iter().find(|known| known.0 == name);
                    let (_, ends) = known.ok_or((GlobErrorKind::UnknownClass, start..end))?;
                    for &[low, high] in ends.as_chunks().0 {
                        ranges.push((char::from(low), char::from(high)));
                    }
                }
            }
        }
        self.classes.push(Class { negated, ranges: ranges.into() });
        Ok(Token::Class(self.classes.len() as u32 - 1))
    }
}
