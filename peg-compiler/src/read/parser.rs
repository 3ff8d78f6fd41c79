//! The state of the parser. Each file beside this one adds the methods for its part of the notation.

use super::token::{Token, TokenKind, Tokens};
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Result};
use crate::embedder::Embedder;
use crate::handle::Span;
use crate::notation::Spelling;
use crate::numbered::Numbered;
use crate::options::Options;
use crate::syntax::{Expr, ExprId, Grammar, Kind, Scope};

/// The brackets that a pattern is directly inside, for those whose closer could be taken for an operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inside {
    Other,
    /// `<~ p ~>`, where `~>` is not a fold.
    AngleSubstitution,
    /// `name<p>`, where `>>` is not an accumulator.
    Arguments,
}

pub struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub embedder: &'a dyn Embedder,
    pub options: Options,
    pub grammar: Grammar,
    pub diagnostics: &'a mut Diagnostics,
    /// The scope of the rules that are in no nested grammar.
    pub top: Scope,
    /// The nested grammar being read.
    pub scope: Scope,
    /// The index of the outermost rule being read.
    pub host: Option<usize>,
    /// The warnings so far, each with its `host`. They wait because a rule of a text gets its lint levels only later,
    /// from its declaration.
    warnings: Vec<(Option<usize>, Diagnostic)>,
    pub inside: Inside,

    /// The names of all templates. Only after one of these does `<` open arguments.
    pub templates: Numbered<String>,
    /// The names after which `(` opens arguments.
    pub takers_of_arguments: Numbered<String>,
    /// Whether the struct has `#[word]`.
    pub has_words: bool,
    /// Whether a rule is named `i`, so that in text, as in LPeg, `"a"i` calls it.
    pub has_rule_i: bool,
    depth: usize,
    expr_count: usize,
}

impl<'a> Parser<'a> {
    /// A parser with no tokens yet: see [`Self::switch_to`].
    pub fn new(embedder: &'a dyn Embedder, options: Options, diagnostics: &'a mut Diagnostics) -> Self {
        let end = Token::new(TokenKind::End, Span::WHOLE.into(), None);
        Parser {
            templates: Numbered::default(),
            takers_of_arguments: Numbered::default(),
            has_words: false,
            tokens: Tokens::new(vec![end], Spelling::Tokens, embedder),
            embedder,
            options,
            grammar: Grammar::default(),
            diagnostics,
            top: Scope::OUTERMOST,
            scope: Scope::OUTERMOST,
            host: None,
            warnings: Vec::new(),
            inside: Inside::Other,
            depth: 0,
            expr_count: 0,
            has_rule_i: false,
        }
    }

    /// The grammar that has been read. Its warnings are reported now that each rule has its lint levels.
    pub fn finish(self) -> Grammar {
        for (host, warning) in self.warnings {
            let lints = host.and_then(|host| self.grammar.rules.get(host)).map(|rule| rule.declared.lints.clone());
            self.diagnostics.suspect(warning, &lints.unwrap_or_default());
        }
        self.grammar
    }

    /// Makes the parser read from `tokens`, and returns the tokens that it was reading before.
    pub fn switch_to(&mut self, tokens: Tokens<'a>) -> Tokens<'a> {
        let before = std::mem::replace(&mut self.tokens, tokens);
        let defines_i = |at| self.tokens.name_at(at) == Some("i") && self.tokens.signs_at(at + 1, "<-");
        self.has_rule_i = self.tokens.spelling == Spelling::Text && self.tokens.distances().any(defines_i);
        before
    }

    /// Adds a warning, if there is one, about the rule being read.
    pub fn warn(&mut self, warning: impl Into<Option<Diagnostic>>) {
        self.warnings.extend(warning.into().map(|warning| (self.host, warning)));
    }

    /// An expression with nothing inside it.
    pub fn leaf(&mut self, kind: Kind, place: Place) -> Expr {
        self.expr_count += 1;
        Expr { id: ExprId(self.expr_count), kind, place, height: 1 }
    }

    pub fn add(&mut self, kind: Kind, place: Place) -> Result<Expr> {
        let height = 1 + kind.children().iter().map(|child| child.height).max().unwrap_or(0);
        if height > self.options.limits.height {
            return Err(self.options.limits.too_deep(place));
        }
        Ok(Expr { height, ..self.leaf(kind, place) })
    }

    pub fn nested(&mut self, inside: Inside, read: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if self.depth == self.options.limits.depth {
            return Err(self.options.limits.too_deep(self.tokens.place()));
        }
        let outer = (self.inside, self.depth, self.scope);
        (self.inside, self.depth) = (inside, self.depth + 1);
        let outcome = read(self);
        (self.inside, self.depth, self.scope) = outer;
        outcome
    }
}
