//! What the compiler asks of the program that embeds it: the layout of its tokens, the Rust among them, and files.

use crate::code::{Attribute, Code, Function, RustPattern};
use crate::diagnostic::{Place, Result};
use crate::handle::{Fragment, Span};
use crate::token_tree::Tree;
use crate::ty::DeclaredType;

/// What stands between two tokens in the source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Nothing,
    Blank,
    /// They were not written side by side: a macro put them together, or made them up.
    Unknown,
}

/// The kinds of Rust that the grammar goes on after, with no sign to say where.
#[derive(Clone, Copy)]
pub enum Syntax {
    Path,
    /// `::<T>`
    Turbofish,
    /// All of a closure that stands before its body.
    ClosureHead,
}

/// Only the stage `read` calls it. No slice of trees that it is given is empty.
pub trait Embedder {
    fn gap(&self, left: Span, right: Span) -> Gap;
    /// The gap after a token of one character, whose span may have been borrowed from a wider one.
    fn gap_after_sign(&self, sign: Span, next: Span) -> Gap;
    /// The character that follows `sign` in the source, if the sign was written inside these very `brackets`.
    fn character_after(&self, sign: Span, brackets: &Tree) -> Option<char>;
    /// Whether the token stands in the user's own text, and not in the body of a macro.
    fn is_written_out(&self, token: Span) -> bool;
    /// The span for the tokens that are lexed from this `string`, or from the file that it names.
    fn span_inside(&self, string: Span) -> Span;

    /// How many of `trees` the Rust at their start takes.
    fn measure(&self, syntax: Syntax, trees: &[Tree]) -> Result<usize>;
    /// The type at the start of `trees`, and how many of them it takes.
    fn ty(&self, trees: &[Tree]) -> Result<(DeclaredType, usize)>;
    /// The same for `pub` and what may restrict it.
    fn visibility(&self, trees: &[Tree]) -> Result<(Fragment, usize)>;
    /// The attribute that is a `#` and its brackets.
    fn attribute(&self, trees: &[Tree]) -> Result<Attribute>;

    /// The path, method or closure that `trees` are.
    fn function(&self, trees: &[Tree], place: Place) -> Result<Function>;
    /// The value after a `%`.
    fn pattern(&self, trees: &[Tree], place: Place) -> Result<RustPattern>;
    /// The expression after the `=` of a borrowed rule.
    fn parser(&self, trees: &[Tree]) -> Result<Code>;
    /// An action, with its braces.
    fn block(&self, braces: &Tree) -> Result<Code>;
    /// The count or the query table inside these brackets.
    fn expression_in(&self, brackets: &Tree) -> Result<Code>;

    /// The text of a grammar file, with `\n` for every line end.
    fn load(&self, name: &str, place: Place) -> Result<String>;
}
