//! The members of a class in the token spelling.

use super::class::{self, Atom, AtomKind, Class};
use super::rust_lexer::signs;
use super::token::Spelling;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::rust::{Gap, gap, gap_after_sign, is_sign, is_written_out, visible};
use crate::sets::Input;
use proc_macro2::{Delimiter, Group, Literal, Spacing, Span, TokenTree};
use syn::Lit;

pub fn lex(brackets: &Group, input: Input) -> Result<Class> {
    let mut lexer =
        Lexer { brackets, atoms: Vec::new(), last: brackets.span_open(), is_joint: false, input, warning: None };
    let mut trees = members(brackets);
    let negated = is_sign(trees.first(), '^');
    if negated {
        lexer.last = trees.remove(0).span();
    }
    lexer.trees(&trees)?;
    refuse_rust_range(&lexer.atoms)?;
    let gap_at_end = gap(lexer.last, brackets.span_close());
    let class = class::build(&lexer.atoms, negated, gap_at_end, Spelling::Tokens, input, brackets.span().into())?;
    let is_padded = gap_at_end == Gap::Blank && lexer.atoms[0].gap_before == Gap::Blank;
    let looks_optional = !negated && looks_optional(&trees, is_padded);
    Ok(Class { warning: lexer.warning.or(class.warning), looks_optional, ..class })
}

/// `["-"]`, `[ '-' ]`, `["+" / "-"]` and `["." %d+]`. Without the blanks, `['-']` is a class as other notations write it.
fn looks_optional(trees: &[TokenTree], is_padded: bool) -> bool {
    let is_pattern = |alternative: &[TokenTree]| {
        let [TokenTree::Literal(literal), rest @ ..] = alternative else { return false };
        let text = match Lit::new(literal.clone()) {
            Lit::Str(text) => text.value(),
            Lit::ByteStr(bytes) => bytes.value().into_iter().map(char::from).collect(),
            Lit::Char(character) if is_padded => character.value().into(),
            _ => return false,
        };
        // A string of several signs lists members.
        let is_one_sign =
            text.chars().next().is_some_and(|sign| !sign.is_whitespace() && text.chars().all(|each| each == sign));
        is_one_sign && (rest.is_empty() || is_loop(rest))
    };
    trees.split(|tree| is_sign(Some(tree), '/')).all(is_pattern)
}

/// `%d+` and `digit*`.
fn is_loop(trees: &[TokenTree]) -> bool {
    let (name, sign) = match trees {
        [percent, TokenTree::Ident(name), TokenTree::Punct(sign)] if is_sign(Some(percent), '%') => (name, sign),
        [TokenTree::Ident(name), TokenTree::Punct(sign)] => (name, sign),
        _ => return false,
    };
    "+*".contains(sign.as_char()) && gap(name.span(), sign.span()) == Gap::Nothing
}

/// The trees in `group`. A declarative macro's argument dissolves, unless it is a Rust value after a `%`.
fn members(group: &Group) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in group.stream() {
        let inside = visible(tree.clone().into());
        if inside.len() > 1 && is_sign(trees.last(), '%') { trees.push(tree) } else { trees.extend(inside) }
    }
    trees
}

fn is_quoted(atom: &Atom) -> bool {
    matches!(atom.kind, AtomKind::Quoted(_) | AtomKind::Code(_))
}

/// `['a'..='z']` and `[0..9]`.
fn refuse_rust_range(mut atoms: &[Atom]) -> Result<()> {
    let is_end = |atom: &Atom| is_quoted(atom) || matches!(atom.kind, AtomKind::Bare(end) if end.is_alphanumeric());
    while let [low, dot, second, rest @ ..] = atoms {
        let high = rest.iter().find(|atom| !matches!(atom.kind, AtomKind::Bare('=')));
        if matches!((&dot.kind, &second.kind), (AtomKind::Bare('.'), AtomKind::Bare('.')))
            && is_end(low)
            && high.is_some_and(is_end)
        {
            return dot.place.error(
                "this could be read two ways, as dots or as a range; write a range with `-`, as in `['a'-'z']`",
            );
        }
        atoms = &atoms[1..];
    }
    Ok(())
}

struct Lexer<'a> {
    brackets: &'a Group,
    atoms: Vec<Atom>,
    /// The token before the next.
    last: Span,
    /// Whether that is a sign which Rust knows to touch the next.
    is_joint: bool,
    input: Input,
    warning: Option<Diagnostic>,
}

impl Lexer<'_> {
    /// Adds the members that one token stands for.
    fn push(&mut self, kinds: impl IntoIterator<Item = AtomKind>, span: Span) {
        let mut gap_before = if self.is_joint { Gap::Nothing } else { gap(self.last, span) };
        for kind in kinds {
            self.atoms.push(Atom { kind, place: span.into(), gap_before });
            gap_before = Gap::Nothing;
        }
        (self.last, self.is_joint) = (span, false);
    }

    fn trees(&mut self, mut trees: &[TokenTree]) -> Result<()> {
        while let [tree, rest @ ..] = trees {
            trees = rest;
            match tree {
                TokenTree::Punct(sign) if sign.as_char() == '%' && self.names_a_class(sign.span(), rest.first()) => {
                    let value;
                    (value, trees) = rest.split_at(path_length(rest));
                    self.defined(sign.span(), value);
                }
                TokenTree::Punct(sign) if sign.as_char() == '\'' => {
                    return Place::from(sign.span()).error("Rust reads this as a lifetime; write the member as '\\''");
                }
                TokenTree::Punct(sign) => {
                    self.push([AtomKind::Bare(sign.as_char())], sign.span());
                    self.is_joint = sign.spacing() == Spacing::Joint;
                }
                TokenTree::Ident(word) => self.push(word.to_string().chars().map(AtomKind::Bare), word.span()),
                TokenTree::Literal(literal) => self.literal(literal)?,
                TokenTree::Group(group) => self.group(group)?,
            }
        }
        Ok(())
    }

    /// A `%` is a member if a blank follows it.
    fn names_a_class(&mut self, percent: Span, next: Option<&TokenTree>) -> bool {
        let value = match next {
            Some(TokenTree::Ident(name)) if name != "_" => name.span(),
            Some(TokenTree::Group(group)) if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) => {
                group.span()
            }
            _ => return false,
        };
        let has_blank = match gap_after_sign(percent, value) {
            Gap::Nothing => false,
            Gap::Blank => true,
            Gap::Unknown => self.character_after(percent).is_some_and(char::is_whitespace),
        };
        if has_blank && is_written_out(self.brackets.span()) {
            self.warning = Some(Place::from(percent).says(
                "only the blank after this `%` makes it a member, and rust-analyzer does not see blanks; write it as '%'",
            ));
        }
        !has_blank
    }

    /// What follows `sign` in the source, if it was written inside these very brackets: `[% $name]` has a blank.
    fn character_after(&self, sign: Span) -> Option<char> {
        let opening = self.brackets.span_open();
        if gap_after_sign(opening, sign) == Gap::Unknown {
            return None;
        }
        let (opening, end) = (opening.unwrap(), sign.unwrap().end());
        let first_column = if end.line() == opening.line() { opening.column() } else { 1 };
        let text = self.brackets.span().source_text()?;
        let line = text.split_inclusive('\n').nth(end.line() - opening.line())?;
        line.chars().nth(end.column() - first_column)
    }

    fn defined(&mut self, percent: Span, value: &[TokenTree]) {
        let gap_before = if self.is_joint { Gap::Nothing } else { gap(self.last, percent) };
        let kind = AtomKind::Defined(value.iter().cloned().collect());
        self.atoms.push(Atom { kind, place: value[0].span().into(), gap_before });
        (self.last, self.is_joint) = (value[value.len() - 1].span(), false);
    }

    fn group(&mut self, group: &Group) -> Result<()> {
        let inside = members(group);
        if let (Delimiter::Bracket, [first, name, last]) = (group.delimiter(), &inside[..])
            && is_sign(Some(first), ':')
            && is_sign(Some(last), ':')
        {
            return Place::from(group.span()).error(format!("this is not a class name here; write `%{name}`"));
        }
        let Some((opening, closing)) = signs(group.delimiter()) else { return self.trees(&inside) };
        self.push([AtomKind::Bare(opening)], group.span_open());
        self.trees(&inside)?;
        self.push([AtomKind::Bare(closing)], group.span_close());
        Ok(())
    }

    fn literal(&mut self, token: &Literal) -> Result<()> {
        let (span, literal, spelt) = (token.span(), Lit::new(token.clone()), token.to_string());
        let mut members: Vec<AtomKind> = match &literal {
            Lit::Str(text) => text.value().chars().map(AtomKind::Quoted).collect(),
            Lit::Char(character) => vec![AtomKind::Quoted(character.value())],
            Lit::ByteStr(bytes) => bytes.value().into_iter().map(AtomKind::Code).collect(),
            Lit::Byte(byte) => vec![AtomKind::Code(byte.value())],
            _ if spelt.contains(['"', '\'']) => {
                return Place::from(span).error("Rust reads this as a C string; put a blank before the quote");
            }
            _ => {
                self.push(spelt.chars().map(AtomKind::Bare), span);
                return Ok(());
            }
        };
        // `b'x'` is one token to Rust, but may have been meant as `b` and then `'x'`.
        let prefix: String = spelt.chars().take_while(char::is_ascii_alphabetic).collect();
        let ends_bare_range = matches!(
            self.atoms[..],
            [.., Atom { kind: AtomKind::Bare(_), .. }, Atom { kind: AtomKind::Bare('-'), .. }]
        );
        if !prefix.is_empty() && (ends_bare_range || (self.input == Input::Text && prefix != "r")) {
            return Place::from(span).error(format!(
                "this could be read two ways: Rust takes `{spelt}` as one literal; put a blank after `{prefix}` if it is a member, and otherwise quote every member in the same way"
            ));
        }
        if members.len() != 1 {
            members.insert(0, AtomKind::StringEdge);
            members.push(AtomKind::StringEdge);
        }
        members.extend(literal.suffix().chars().map(AtomKind::Bare));
        self.push(members, span);
        Ok(())
    }
}

/// How many of `trees` make a name and the `::name`s after it. In a class, any other sign is a member.
fn path_length(trees: &[TokenTree]) -> usize {
    let is_segment = |three: &&[TokenTree]| matches!(three, [first, second, TokenTree::Ident(_)] if is_sign(Some(first), ':') && is_sign(Some(second), ':'));
    1 + 3 * trees[1..].chunks(3).take_while(is_segment).count()
}
