//! From a pattern's text to a [`Program`], or to the reason why there is none.

mod globstars;
mod grammar;
mod groups;

use crate::error::{GlobError, GlobErrorKind};
use crate::extended::{Group, Operator, write_as_braces};
use crate::notation::{MAX_DEPTH, MAX_LENGTH, NAMED_CLASSES};
use crate::program::{Class, Program, Token};
use crate::{case, list::List, options::Options};
use alloc::vec::Vec;
use core::ops::Range;
use grammar::{Lexeme, Member};

type Refusal = (GlobErrorKind, Range<usize>);

pub(crate) fn parse(pattern: &str, options: Options) -> Result<Program, GlobError> {
    let reader = Reader { pattern, options, ..Reader::default() };
    reader.read().map_err(|(kind, span)| GlobError::new(kind, span, pattern))
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Brace,
    Group(Operator),
    /// A `(` without a sign, inside a group.
    Parenthesis,
}

/// A bracket that is not closed yet.
struct Opening {
    bracket: Bracket,
    /// Its token, or that of its sign.
    token: usize,
    /// How many of [`Reader::commas`] and of [`Reader::bars`] came before it.
    outer_commas: usize,
    outer_bars: usize,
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
    groups: Vec<Group>,
    openings: Vec<Opening>,
    /// How many of the openings are not braces.
    open_parentheses: usize,
    commas: Vec<usize>,
    bars: Vec<usize>,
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
            self.forgive_unclosed(opening)?;
        }
        let mut tokens = Vec::with_capacity(self.tokens.len());
        tokens.extend(self.tokens.iter().filter_map(|&(_, token)| token));
        if !self.options.lenient
            && let Some(misplaced) = globstars::find_misplaced(&tokens)
        {
            let offset = self.tokens[misplaced].0;
            return Err((GlobErrorKind::MisplacedGlobstar, offset..offset + 2));
        }
        let is_as_written = tokens.len() == self.tokens.len() && self.groups.is_empty();
        let written = if is_as_written { List::Static(&[]) } else { self.written().into() };
        let (classes, groups) = (self.classes.into(), self.groups.into());
        let program =
            Program { tokens: tokens.into(), classes, groups, written, depth: self.depth, options: self.options };
        Ok(if program.groups.is_empty() { program } else { with_groups_prepared(program) })
    }

    /// The tokens with the braces of each lenient `{a}`.
    #[inline(never)]
    fn written(&self) -> Vec<Token> {
        let brace = |offset: usize| if self.pattern[offset..].starts_with('{') { Token::Open } else { Token::Close };
        self.tokens.iter().map(|&(offset, token)| token.unwrap_or_else(|| brace(offset))).collect()
    }

    /// A fault that only `lenient` lets pass.
    fn forgive(&self, kind: GlobErrorKind, span: Range<usize>) -> Result<(), Refusal> {
        if self.options.lenient { Ok(()) } else { Err((kind, span)) }
    }

    fn forgive_unclosed(&self, opening: &Opening) -> Result<(), Refusal> {
        let offset = self.tokens[opening.token].0;
        match opening.bracket {
            Bracket::Brace => self.forgive(GlobErrorKind::UnclosedBrace, offset..offset + 1),
            Bracket::Group(_) => self.forgive(GlobErrorKind::UnclosedGroup, offset..offset + 2),
            Bracket::Parenthesis => Ok(()),
        }
    }

    fn add(&mut self, offset: usize, lexeme: Lexeme<'_>) -> Result<(), Refusal> {
        let token = match lexeme {
            Lexeme::Text(text) if self.options.extended && !self.pattern[offset..].starts_with('\\') => {
                return text.char_indices().try_for_each(|(index, c)| self.add_extended(offset + index, c));
            }
            // The last star is the sign of a group.
            Lexeme::Stars(count @ 2..) if self.options.extended && self.pattern[offset + count..].starts_with('(') => {
                self.add_stars(offset, count - 1)?;
                return self.add_stars(offset + count - 1, 1);
            }
            Lexeme::Text(text) => {
                for c in text.chars() {
                    self.tokens.push((offset, Some(self.literal(c))));
                }
                return Ok(());
            }
            Lexeme::Question => Token::Any,
            Lexeme::Stars(count) => return self.add_stars(offset, count),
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
                self.open(Bracket::Brace, self.tokens.len());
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

    #[inline]
    fn add_stars(&mut self, offset: usize, count: usize) -> Result<(), Refusal> {
        if count > 2 {
            self.forgive(GlobErrorKind::MisplacedGlobstar, offset..offset + count)?;
        }
        self.tokens.push((offset, Some(if count == 2 { Token::Globstar } else { Token::Star })));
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

    fn open(&mut self, bracket: Bracket, token: usize) {
        let (outer_commas, outer_bars) = (self.commas.len(), self.bars.len());
        self.openings.push(Opening { bracket, token, outer_commas, outer_bars, inner_depth: 0 });
        self.open_parentheses += usize::from(bracket != Bracket::Brace);
    }

    /// Closes, at `offset`, the nearest opening that `fits`. There must be one. Those inside it stay unclosed.
    fn close_nearest(&mut self, fits: fn(Bracket) -> bool, offset: usize) -> Result<Opening, Refusal> {
        while let Some(opening) = self.openings.pop() {
            self.open_parentheses -= usize::from(opening.bracket != Bracket::Brace);
            let is_closed = fits(opening.bracket);
            let depth = opening.inner_depth + usize::from(is_closed && opening.bracket != Bracket::Parenthesis);
            if depth > MAX_DEPTH {
                return Err((GlobErrorKind::TooDeep, self.tokens[opening.token].0..offset + 1));
            }
            self.depth = self.depth.max(depth);
            if let Some(outer) = self.openings.last_mut() {
                outer.inner_depth = outer.inner_depth.max(depth);
            }
            if is_closed {
                return Ok(opening);
            }
            self.forgive_unclosed(&opening)?;
        }
        unreachable!("the openings of each kind are counted")
    }

    fn close(&mut self, offset: usize) -> Result<Option<Token>, Refusal> {
        if self.openings.len() == self.open_parentheses {
            self.forgive(GlobErrorKind::StrayBrace, offset..offset + 1)?;
            return Ok(Some(Token::Char('}')));
        }
        let opening = self.close_nearest(|bracket| bracket == Bracket::Brace, offset)?;
        let start = self.tokens[opening.token].0;
        self.bars.truncate(opening.outer_bars);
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

/// Writes the groups that are braces as such, and builds the automata of the others.
#[inline(never)]
fn with_groups_prepared(mut program: Program) -> Program {
    // A lenient `**` beside a group is a star, but beside an empty branch of a brace it would be a whole segment.
    if !globstars::may_touch_group(&program.tokens) {
        let mut braced = Vec::with_capacity(2 * program.tokens.len());
        write_as_braces(&program.tokens, &program.groups, &mut braced);
        program.tokens = braced.into();
    }
    program.add_group_dfas();
    program
}
