//! All that has a quote: strings, characters, their raw and byte forms, and lifetimes.

use super::{Lexer, continues_word, starts_word};
use crate::diagnostic::Result;
use crate::standalone::spans::Shifts;
use crate::token_tree::{LiteralValue, TreeKind};

/// What stands between the quotes of a literal.
struct Contents {
    /// In a literal of bytes, each character stands for the byte with its code.
    text: String,
    shifts: Shifts,
}

/// How a literal is quoted.
#[derive(Clone, Copy)]
struct Form {
    quote: char,
    /// For a raw string, the number of `#` on each side.
    hashes: Option<usize>,
    /// The `b` or `c` before the quote.
    prefix: Option<char>,
}

impl Lexer<'_> {
    /// Reads what follows the `prefix`, which began at `start` and may be empty.
    pub(super) fn quoted(&mut self, prefix: &str, start: usize) -> Result<()> {
        let hashes = prefix.ends_with('r').then(|| self.take_while(|sign| sign == '#').len());
        let quote = match self.next() {
            Some('\'') if prefix.is_empty() && self.at_lifetime() => return self.lifetime(start),
            Some('\'') if hashes.is_none() => '\'',
            Some('"') => '"',
            _ => return self.error(start, "expected `\"` here, to begin a raw string"),
        };
        let form = Form { quote, hashes, prefix: prefix.chars().next().filter(|&first| first != 'r') };
        let Contents { text, shifts } = self.contents(form, start)?;
        let byte = |character| u8::try_from(character).expect("`contents` has checked it");
        let value = match (quote, form.prefix, text.parse::<char>()) {
            ('"', None, _) => LiteralValue::String(text),
            ('"', Some('b'), _) => LiteralValue::Bytes(text.chars().map(byte).collect()),
            ('"', ..) => LiteralValue::Other,
            (_, None, Ok(character)) => LiteralValue::Character(character),
            (_, Some(_), Ok(character)) => LiteralValue::Byte(byte(character)),
            (.., Err(_)) => {
                return self.error(start, "single quotes hold one character; put any other text in double quotes");
            }
        };
        let holds_text = matches!(value, LiteralValue::String(_));
        self.push_literal(value, start, holds_text.then_some(shifts));
        Ok(())
    }

    /// Whether the quote just read is followed by a name with no quote at its end.
    fn at_lifetime(&self) -> bool {
        self.rest().starts_with(starts_word) && !self.rest().trim_start_matches(continues_word).starts_with('\'')
    }

    fn lifetime(&mut self, start: usize) -> Result<()> {
        self.take_while(continues_word);
        self.push(TreeKind::Sign { sign: '\'', is_joint: true }, start);
        self.push(TreeKind::Word(self.text[start + 1..self.at].into()), start);
        Ok(())
    }

    /// Reads up to the end of the literal that began at `start`.
    fn contents(&mut self, form: Form, start: usize) -> Result<Contents> {
        let (mut text, mut shifts, opening_end) = (String::new(), Shifts::default(), self.at);
        let closer = format!("{}{}", form.quote, "#".repeat(form.hashes.unwrap_or(0)));
        let is_closer =
            |rest: &str| rest.bytes().zip(closer.bytes()).take_while(|(a, b)| a == b).count() == closer.len();
        loop {
            let at = self.at;
            shifts.note(text.len(), at);
            if is_closer(self.rest()) {
                self.at += closer.len();
                return Ok(Contents { text, shifts });
            }
            match self.next().filter(|&character| character != '\n' || form.quote == '"') {
                None => {
                    self.at = opening_end;
                    return self.error(start, format!("this literal is never closed: add `{closer}`"));
                }
                Some('\\') if form.hashes.is_none() => text.extend(self.escape(form, at)?),
                Some('\r') if self.eat('\n') => text.push('\n'),
                Some(character) if form.prefix == Some('b') && !character.is_ascii() => {
                    return self.error(at, "a literal of bytes holds only ASCII; remove its `b`");
                }
                Some(character) => text.push(character),
            }
        }
    }

    /// Reads what follows the backslash at `start`. One at the end of a line stands for nothing.
    fn escape(&mut self, form: Form, start: usize) -> Result<Option<char>> {
        let character = match self.next() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('0') => '\0',
            Some(sign @ ('\\' | '\'' | '"')) => sign,
            Some('\n' | '\r') if form.quote == '"' => {
                self.take_while(|blank| matches!(blank, ' ' | '\t' | '\n' | '\r'));
                return Ok(None);
            }
            Some('x') => match self.byte_code() {
                Some(code) if code.is_ascii() || form.prefix.is_some() => code.into(),
                _ => {
                    return self
                        .error(start, r"`\x` takes two hexadecimal digits, up to `\x7f`; beyond that, write `\u{e9}`");
                }
            },
            Some('u') if form.prefix != Some('b') => match self.code_point() {
                Some(character) => character,
                None => return self.error(start, r"`\u` takes the code of a character in braces, as in `\u{e9}`"),
            },
            _ => {
                let message = r"unknown escape; write `\\` for a backslash, and a class without quotes, as in `%d`";
                return self.error(start, message);
            }
        };
        Ok(Some(character))
    }

    /// The `7f` of `\x7f`.
    fn byte_code(&mut self) -> Option<u8> {
        let digits = self.rest().get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        self.at += 2;
        u8::from_str_radix(digits, 16).ok()
    }

    /// The `{e9}` of `\u{e9}`.
    fn code_point(&mut self) -> Option<char> {
        self.eat('{').then_some(())?;
        let digits = self.take_while(|digit| digit.is_ascii_hexdigit() || digit == '_').replace('_', "");
        (self.eat('}') && digits.len() <= 6).then_some(())?;
        char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
    }
}
