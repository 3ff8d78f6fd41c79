//! The tokens that both lexers make, and a reader over them.

use super::class::LexedClass;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::embedder::{Embedder, Gap};
use crate::notation::Spelling;
use crate::syntax::LevelMark;
use crate::token_tree::{Tree, is_word};
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::ops::Deref;
use std::rc::Rc;

pub struct Token {
    pub kind: TokenKind,
    pub place: Place,
    /// Whether the next token follows with no blank, where that matters.
    pub glued: bool,
    /// The token as a Rust tree, in case it is part of an action or a type. An opening bracket has its whole group.
    pub rust: Option<Tree>,
    /// How many tokens `rust` covers.
    pub width: usize,
}

pub enum TokenKind {
    Name(String),
    Sign(char),
    /// A literal.
    Text(Vec<u8>),
    Number(u32),
    Class(LexedClass),
    Level(LevelMark),
    /// A declarative macro's argument of several tokens.
    Fragment,
    /// A mistake, unless it turns out to be part of an action or a type.
    Invalid(Diagnostic),
    End,
}

impl Token {
    pub fn new(kind: TokenKind, place: Place, rust: Option<Tree>) -> Self {
        Token { kind, place, glued: false, rust, width: 1 }
    }
}

pub struct Tokens<'a> {
    /// The last token is `End`.
    tokens: Vec<Token>,
    pub at: usize,
    pub spelling: Spelling,
    /// Tells whether a blank stands between two Rust tokens.
    embedder: &'a dyn Embedder,
    /// The latest run of Rust that was asked for. A long sequence may be one run, with many a function in it.
    run: RefCell<Rc<Run>>,
    literals: OnceCell<BTreeSet<Vec<u8>>>,
    defined: OnceCell<BTreeSet<String>>,
}

/// Trees that follow each other, up to a token that cannot be in a type, a path or a closure's head.
#[derive(Default)]
struct Run {
    trees: Vec<Tree>,
    /// The index of each tree's token.
    starts: Vec<usize>,
    /// The index of the token after them.
    end: usize,
}

/// The rest of a [`Run`].
pub struct RustAhead {
    run: Rc<Run>,
    first: usize,
}

impl RustAhead {
    /// The index of the token after it.
    pub fn end(&self) -> usize {
        self.run.end
    }
}

impl Deref for RustAhead {
    type Target = [Tree];

    fn deref(&self) -> &[Tree] {
        &self.run.trees[self.first..]
    }
}

impl<'a> Tokens<'a> {
    pub fn new(tokens: Vec<Token>, spelling: Spelling, embedder: &'a dyn Embedder) -> Self {
        Tokens {
            tokens,
            at: 0,
            spelling,
            embedder,
            run: RefCell::default(),
            literals: OnceCell::new(),
            defined: OnceCell::new(),
        }
    }

    pub fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    /// Whether the token just consumed is this sign.
    pub fn follows(&self, sign: char) -> bool {
        matches!(self.tokens[..self.at].last(), Some(Token { kind: TokenKind::Sign(own), .. }) if *own == sign)
    }

    /// Whether any token, consumed or not, is this literal.
    pub fn has_literal(&self, text: &str) -> bool {
        let literal = |token: &Token| if let TokenKind::Text(own) = &token.kind { Some(own.clone()) } else { None };
        self.literals.get_or_init(|| self.tokens.iter().filter_map(literal).collect()).contains(text.as_bytes())
    }

    pub fn number_at(&self, distance: usize) -> Option<u32> {
        if let TokenKind::Number(number) = self.ahead(distance).kind { Some(number) } else { None }
    }

    /// The distance to each token that is left.
    pub fn distances(&self) -> std::ops::Range<usize> {
        0..(self.tokens.len() - 1).saturating_sub(self.at)
    }

    pub fn kind(&self) -> &TokenKind {
        &self.ahead(0).kind
    }

    pub fn place(&self) -> Place {
        self.ahead(0).place
    }

    pub fn is_done(&self) -> bool {
        matches!(self.kind(), TokenKind::End)
    }

    pub fn name_at(&self, distance: usize) -> Option<&str> {
        if let TokenKind::Name(name) = &self.ahead(distance).kind { Some(name) } else { None }
    }

    /// Whether `signs` stand `distance` ahead, with no blank among them except beside a brace.
    pub fn signs_at(&self, distance: usize, signs: &str) -> bool {
        let is_sign = |(at, wanted)| matches!(self.ahead(at).kind, TokenKind::Sign(sign) if sign == wanted);
        let is_joined = |at| self.ahead(at).glued || self.may_have_been_split(at, signs);
        // Blanks are looked for last: rustc finds a column by walking its line, which may be long if generated.
        (distance..).zip(signs.chars()).all(is_sign)
            && (signs.contains(['{', '}']) || (distance..distance + signs.chars().count() - 1).all(is_joined))
    }

    /// Whether the token `distance` ahead touches the next although it is not `glued`. `quote!` and `macro_rules!` keep
    /// only Rust's own operators together, so ours, such as `~>`, come apart.
    fn may_have_been_split(&self, distance: usize, signs: &str) -> bool {
        let [sign, next] = [distance, distance + 1].map(|distance| self.ahead(distance).place.span);
        self.spelling == Spelling::Tokens
            && matches!(signs, "~>" | "<~" | "->>" | "->?" | "|>" | "!<")
            && self.embedder.gap_after_sign(sign, next) != Gap::Blank
    }

    pub fn sees(&self, signs: &str) -> bool {
        self.signs_at(0, signs)
    }

    pub fn eat(&mut self, signs: &str) -> bool {
        let seen = self.sees(signs);
        self.at += if seen { signs.chars().count() } else { 0 };
        seen
    }

    pub fn eat_name(&mut self) -> Option<String> {
        let name = self.name_at(0)?.to_string();
        self.at += 1;
        Some(name)
    }

    /// Takes the next token, or group, as Rust.
    pub fn eat_rust(&mut self) -> Option<Tree> {
        let tree = self.ahead(0).rust.clone()?;
        self.at += self.ahead(0).width;
        Some(tree)
    }

    /// The Rust trees from here up to the first token that cannot be in a type, a path or a closure's head.
    pub fn rust_ahead(&self) -> RustAhead {
        let mut run = self.run.borrow_mut();
        let first = run.starts.binary_search(&self.at).unwrap_or_else(|_| {
            *run = Rc::new(self.run_from_here());
            0
        });
        RustAhead { run: Rc::clone(&run), first }
    }

    fn run_from_here(&self) -> Run {
        let mut run = Run { end: self.at, ..Run::default() };
        while let Token { rust: Some(tree), width, .. } = self.ahead(run.end - self.at)
            && !self.ends_rust(run.end - self.at)
        {
            run.trees.push(tree.clone());
            run.starts.push(run.end);
            run.end += width;
        }
        run
    }

    /// Whether [`Self::rust_ahead`] has any tree.
    pub fn at_rust(&self) -> bool {
        self.ahead(0).rust.is_some() && !self.ends_rust(0)
    }

    fn ends_rust(&self, distance: usize) -> bool {
        // No pattern begins with a number but a byte, so `<-1` is a generic argument and not an arrow.
        let precedes_byte = matches!(self.ahead(distance + 2).kind, TokenKind::Text(_))
            && !self.signs_at(distance + 3, ">")
            && !self.signs_at(distance + 3, ",");
        let precedes_number = self
            .ahead(distance + 2)
            .rust
            .as_ref()
            .and_then(Tree::literal)
            .is_some_and(|literal| literal.spelling.starts_with(|first: char| first.is_ascii_digit()));
        self.signs_at(distance, "/")
            || self.signs_at(distance, ";")
            || (self.signs_at(distance, "<-") && (!precedes_number || precedes_byte))
    }

    fn skip_rust(&mut self, count: usize) {
        for _ in 0..count {
            self.at += self.ahead(0).width;
        }
    }

    /// Consumes a piece of Rust, which must be there. `read` is given [`Self::rust_ahead`], and returns its result and
    /// how many trees it used.
    pub fn read_rust<T>(&mut self, read: impl FnOnce(&[Tree]) -> Result<(T, usize)>) -> Result<T> {
        let (value, length) = read(&self.rust_ahead())?;
        self.skip_rust(length);
        Ok(value)
    }

    pub fn unexpected<T>(&self, expected: &str) -> Result<T> {
        self.unexpected_with_hint(expected, None)
    }

    pub fn unexpected_with_hint<T>(&self, expected: &str, hint: Option<&str>) -> Result<T> {
        let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
        let pair = ["<-", "->", "=>", ">>", "~>", "|>", "--"].into_iter().find(|signs| self.sees(signs));
        let found = match self.kind() {
            TokenKind::Invalid(error) => return Err(error.clone()),
            TokenKind::Level(mark) => {
                return mark.place.error(format!(
                    "`#[{}]` opens a level of an operator table, so it stands directly after a rule's `<-`, or after a `/` outside any brackets",
                    mark.fixity.name()
                ));
            }
            // The next rule is not at fault, so the error goes on the last token of this one.
            _ if self.at > 0 && (self.is_done() || self.at_rule()) => {
                return self.tokens[self.at - 1].place.error(format!("this must be followed by {expected}{hint}"));
            }
            _ if pair.is_some() => format!("`{}`", pair.unwrap_or_default()),
            TokenKind::Name(name) => format!("`{name}`"),
            TokenKind::Sign(sign) => format!(
                "`{}`",
                if sign.is_ascii_graphic() { sign.to_string() } else { sign.escape_debug().to_string() }
            ),
            TokenKind::Text(_) => "a literal".into(),
            TokenKind::Number(number) => match self.ahead(0).rust.as_ref().and_then(Tree::literal) {
                Some(literal) => format!("`{}`", literal.spelling),
                None => format!("`{number}`"),
            },
            TokenKind::Class(_) => "a class".into(),
            TokenKind::Fragment => "a Rust fragment".into(),
            TokenKind::End => "the end of the grammar".into(),
        };
        self.place().error(format!("expected {expected}, found {found}{hint}"))
    }

    /// The names of the groups from the token `start` up to here.
    pub fn group_names_since(&self, start: usize) -> Vec<String> {
        let name = |tokens: &[Token]| match [0, 1, 2, 3].map(|index| &tokens[index].kind) {
            [TokenKind::Sign('{'), TokenKind::Sign(':'), TokenKind::Name(name), TokenKind::Sign(':')] => {
                Some(name.clone())
            }
            _ => None,
        };
        self.tokens[start..self.at].windows(4).filter_map(name).collect()
    }

    /// Whether any of these tokens, consumed or not, defines or declares a rule of this name.
    pub fn defines(&self, name: &str) -> bool {
        let defined = |pair: &[Token]| match (&pair[0].kind, &pair[1].kind) {
            (TokenKind::Name(own), TokenKind::Sign('<' | ':' | ';')) => Some(own.clone()),
            _ => None,
        };
        self.defined.get_or_init(|| self.tokens.windows(2).filter_map(defined).collect()).contains(name)
    }

    /// Whether the literal just consumed begins a range as Rust writes it: `'a'..'z'` or `'a'..='z'`.
    pub fn at_rust_range(&self) -> bool {
        let is_character = |token: &Token| match &token.kind {
            TokenKind::Text(text) => String::from_utf8_lossy(text).chars().count() == 1,
            _ => false,
        };
        self.sees("..")
            && is_character(&self.tokens[self.at - 1])
            && is_character(self.ahead(2 + usize::from(self.sees("..="))))
    }

    /// Whether a dot comes next, and then a name that begins no rule.
    pub fn at_dot_and_name(&self) -> bool {
        self.sees(".") && self.name_at(1).is_some() && !self.is_head(1)
    }

    /// Whether a dot and a name come next, with no blank between them.
    pub fn at_field_access(&self) -> bool {
        if !self.at_dot_and_name() {
            return false;
        } else if self.spelling == Spelling::Text {
            return self.ahead(0).glued;
        }
        let dot = self.place().span;
        match self.embedder.gap_after_sign(dot, self.ahead(1).place.span) {
            Gap::Nothing => true,
            Gap::Blank => false,
            Gap::Unknown => self.embedder.gap(self.tokens[self.at - 1].place.span, dot) != Gap::Blank,
        }
    }

    pub fn at_closure(&self) -> bool {
        (self.sees("|") && !self.sees("|}")) || ["move", "async", "for"].iter().any(|word| self.at_keyword(word))
    }

    /// Whether a declarative macro's argument comes next, and is not the start of a longer path.
    pub fn at_whole_fragment(&self) -> bool {
        matches!(self.kind(), TokenKind::Fragment) && !self.signs_at(1, "::")
    }

    /// Whether the next token is `word`, and not a raw identifier.
    pub fn at_keyword(&self, word: &str) -> bool {
        is_word(self.ahead(0).rust.as_ref(), word)
    }
}
