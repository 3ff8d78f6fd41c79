//! The lexer of the text spelling, which is LPeg's `re` notation.

use super::atom::{Atom, AtomKind};
use super::token::{Token, TokenKind, Tokens};
use super::{class, levels};
use crate::diagnostic::{Diagnostic, Place, Result, SourceText};
use crate::embedder::{Embedder, Gap};
use crate::handle::Span;
use crate::limits::Limits;
use crate::notation::Spelling;
use crate::options::Options;
use crate::sets::Input;
use crate::token_tree::{Delimiter, Tree, TreeKind};

/// Lexes `source`, and notes there where its tokens lie. `span` is that of its string, or its file's name.
pub fn lex<'a>(source: &mut SourceText, options: Options, span: Span, embedder: &'a dyn Embedder) -> Tokens<'a> {
    let start = source.start;
    let Options { input, limits, .. } = options;
    let (text, span) = (&*source.text, embedder.span_inside(span));
    let mut lexer = Lexer { text, start, at: 0, last_bracket: text.rfind(']'), input, limits, span };
    let mut tokens: Vec<Token> = Vec::new();
    let mut last_end = 0;
    loop {
        lexer.skip_blanks();
        let (place, token_start) = (lexer.place(), lexer.at);
        if let Some(last) = tokens.last_mut() {
            last.glued = lexer.at == last_end;
        }
        let Some(first) = lexer.next() else {
            tokens.push(Token::new(TokenKind::End, Place { offset: Some(start + last_end), ..place }, None));
            return Tokens::new(tokens, Spelling::Text, embedder);
        };
        let after_arrow = matches!(
            tokens[..],
            [.., Token { kind: TokenKind::Sign('-'), .. }, Token { kind: TokenKind::Sign('>'), .. }]
        );
        let (kind, rust) =
            lexer.token(first, place, after_arrow).unwrap_or_else(|error| (TokenKind::Invalid(error), None));
        tokens.push(Token::new(kind, place, rust));
        source.tokens.push(token_start..lexer.at);
        last_end = lexer.at;
    }
}

struct Lexer<'a> {
    text: &'a str,
    start: usize,
    at: usize,
    /// Where the last `]` stands, so that many a `[` after it do not each search for one.
    last_bracket: Option<usize>,
    input: Input,
    limits: Limits,
    span: Span,
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}

fn continues_name(character: char) -> bool {
    starts_name(character) || character.is_ascii_digit()
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn place(&self) -> Place {
        Place { offset: Some(self.start + self.at), ..self.span.into() }
    }

    fn has_bracket_ahead(&self) -> bool {
        self.last_bracket.is_some_and(|last| last >= self.at)
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    fn take_while(&mut self, keep: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !keep(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
        while self.rest().starts_with("--") {
            self.take_while(|character| character != '\n' && character != '\r');
            self.take_while(char::is_whitespace);
        }
    }

    fn word(&self, name: &str) -> Tree {
        Tree { kind: TreeKind::Word(name.into()), span: self.span }
    }

    fn token(&mut self, first: char, place: Place, after_arrow: bool) -> Result<(TokenKind, Option<Tree>)> {
        if first == '#'
            && let Some(mark) = self.level_mark(place)
        {
            return Ok((mark, None));
        }
        Ok(match first {
            '\'' | '"' => (TokenKind::Text(self.literal(first, place)?), None),
            '[' if after_arrow => (TokenKind::Fragment, Some(self.query(place)?)),
            '[' => (TokenKind::Class(self.class(place)?), None),
            'ε' => (TokenKind::Name("ε".into()), None),
            '0'..='9' => {
                self.at -= 1;
                let number = self.take_while(|character| character.is_ascii_digit()).parse();
                (TokenKind::Number(number.map_err(|_| place.says("this number is too large"))?), None)
            }
            _ if starts_name(first) => {
                self.at -= 1;
                let name = self.take_while(continues_name);
                self.limits.check_name(name, place)?;
                (TokenKind::Name(name.into()), Some(self.word(name)))
            }
            ':' | '.' => {
                let kind = TreeKind::Sign { sign: first, is_joint: self.rest().starts_with(':') };
                (TokenKind::Sign(first), Some(Tree { kind, span: self.span }))
            }
            _ => (TokenKind::Sign(first), None),
        })
    }

    /// What follows a `#`, if it is a level mark.
    fn level_mark(&mut self, place: Place) -> Option<TokenKind> {
        let (inside, _) = self.rest().strip_prefix('[').filter(|_| self.has_bracket_ahead())?.split_once(']')?;
        let mark = levels::lex(inside, place)?;
        self.at += inside.len() + 2;
        Some(mark)
    }

    fn query(&mut self, place: Place) -> Result<Tree> {
        self.skip_blanks();
        let name = self.take_while(continues_name);
        self.skip_blanks();
        if !name.starts_with(starts_name) || self.next() != Some(']') {
            return place.error("expected the name of a table in brackets, as in `-> [ESCAPES]`");
        }
        Ok(Tree::enclosing(Delimiter::Bracket, vec![self.word(name)], self.span))
    }

    /// One character of a literal or a class: `first`, which has been consumed, or the decimal code that it begins, as
    /// in `\10`.
    fn member(&mut self, first: char) -> Result<AtomKind> {
        let digits = self.rest().bytes().take(3).take_while(u8::is_ascii_digit).count();
        if first != '\\' || digits == 0 {
            return Ok(AtomKind::Bare(first));
        }
        let place = Place { offset: Some(self.start + self.at - 1), ..self.place() };
        let code = self.rest().bytes().take(digits).fold(0, |code, digit| code * 10 + u32::from(digit - b'0'));
        self.at += digits;
        match (self.input, u8::try_from(code)) {
            (Input::Text, _) => {
                Ok(AtomKind::Quoted(char::from_u32(code).expect("three digits stay below the surrogates")))
            }
            (Input::Bytes, Ok(byte)) => Ok(AtomKind::Code(byte)),
            (Input::Bytes, Err(_)) => place.error(format!("`\\{code}` is not a byte: codes are decimal, up to 255")),
        }
    }

    /// Reports a literal or class that opens at `place` and is never closed, and resumes at the end of that line.
    fn unclosed<T>(&mut self, place: Place, message: String) -> Result<T> {
        self.at = place.offset.map_or(self.at, |offset| offset - self.start);
        self.take_while(|character| character != '\n');
        place.error(message)
    }

    fn literal(&mut self, quote: char, place: Place) -> Result<Vec<u8>> {
        let (mut bytes, mut mistake) = (Vec::new(), None);
        loop {
            match self.next() {
                None => {
                    return self.unclosed(
                        place,
                        format!("this literal is never closed: add a `{quote}` (a backslash does not escape one)"),
                    );
                }
                Some(character) if character == quote => return mistake.map_or(Ok(bytes), Err),
                Some(character) => match self.member(character) {
                    Ok(AtomKind::Code(byte)) => bytes.push(byte),
                    Ok(AtomKind::Bare(unit) | AtomKind::Quoted(unit)) => {
                        bytes.extend(unit.encode_utf8(&mut [0; 4]).bytes())
                    }
                    other => mistake = mistake.or(other.err()),
                },
            }
        }
    }

    fn class(&mut self, place: Place) -> Result<class::LexedClass> {
        let negated = self.rest().starts_with('^');
        self.at += usize::from(negated);
        let (start, mut atoms, mut mistake) = (self.at, Vec::new(), None);
        loop {
            let member_place = self.place();
            let kind = match self.has_bracket_ahead().then(|| self.next()).flatten() {
                None => {
                    return self.unclosed(
                        place,
                        "this class is never closed: add a `]` (one that comes first is a member)".into(),
                    );
                }
                Some(']') if !atoms.is_empty() || mistake.is_some() => break,
                Some('%') if self.rest().starts_with(starts_name) => {
                    let name = self.take_while(continues_name);
                    Ok(AtomKind::Defined(vec![self.word(name)]))
                }
                Some(character) => self.member(character),
            };
            match kind {
                Ok(kind) => atoms.push(Atom { kind, place: member_place, gap_before: Gap::Nothing }),
                Err(error) => mistake = mistake.or(Some(error)),
            }
        }
        let inside = &self.text[start..self.at - 1];
        if let Some(error) = self.cut_short(inside, place) {
            return Err(error);
        }
        mistake.map_or_else(|| class::build(&atoms, negated, Gap::Nothing, Spelling::Text, self.input, place), Err)
    }

    /// Refuses `[[:alpha:]]` and `[^\]]`. Their first `]` has just closed the class, and `inside` is the text before
    /// it.
    fn cut_short(&mut self, inside: &str, place: Place) -> Option<Diagnostic> {
        let rest = self.rest().strip_prefix(']')?;
        let name = inside.strip_suffix(':').and_then(|inside| inside.rsplit_once("[:"));
        let fix = match name {
            Some((_, name)) => format!("write `%{}` for this name", name.escape_debug()),
            None if inside.ends_with('\\') => {
                "a backslash does not escape one, so put it first to make it a member".into()
            }
            None => return None,
        };
        self.at = self.text.len() - rest.len();
        Some(place.says(format!("this class ends at its first `]`; {fix}")))
    }
}
