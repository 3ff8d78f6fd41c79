//! The lexer of the token spelling.

use super::class::{self, Atom, AtomKind, Class};
use super::token::{Spelling, Token, TokenKind, Tokens};
use crate::collections::Collected;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::fragment::{group_of, is_apart, is_sign, is_word, stream, visible};
use crate::sets::Input;
use litrs::Literal as Lit;
use proc_macro2::{Delimiter, Group, Literal, Spacing, Span, TokenStream, TokenTree};

/// `home` is where a mistake at the very end is reported if there is no token.
pub fn lex(stream: TokenStream, input: Input, home: Span) -> Tokens {
    let mut tokens: Vec<Token> = Vec::new();
    // The groups that are open: what is left of each, and the index of its opening token.
    let mut open = vec![(stream.into_iter(), None::<(usize, char, Span)>)];
    while let Some((trees, opening)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            if let Some((index, sign, span)) = *opening {
                tokens.push(Token::new(TokenKind::Sign(sign), Place::from(span), None));
                tokens[index].width = tokens.len() - index;
            }
            open.pop();
            continue;
        };
        let mut token = Token::new(TokenKind::Fragment, tree.span().into(), Some(tree.clone()));
        match tree {
            TokenTree::Ident(ident) => token.kind = TokenKind::Name(ident.to_string().trim_start_matches("r#").into()),
            TokenTree::Punct(punct) => {
                (token.kind, token.glued) = (TokenKind::Sign(punct.as_char()), punct.spacing() == Spacing::Joint)
            }
            TokenTree::Literal(literal) => {
                let (kind, suffix) =
                    lex_literal(&literal, input).unwrap_or_else(|error| (TokenKind::Invalid(error), false));
                token.kind = kind;
                if suffix {
                    let place = token.place;
                    tokens.push(Token { glued: true, width: 2, ..token });
                    token = Token::new(TokenKind::Name("i".into()), place, None);
                }
            }
            TokenTree::Group(group) => match (group.delimiter(), signs(group.delimiter())) {
                (Delimiter::Bracket, _) => {
                    token.kind = lex_class(&group, input).map_or_else(TokenKind::Invalid, TokenKind::Class)
                }
                (_, Some((opening, closing))) => {
                    (token.kind, token.place) = (TokenKind::Sign(opening), group.span_open().into());
                    open.push((group.stream().into_iter(), Some((tokens.len(), closing, group.span_close()))));
                }
                (_, None) => {
                    let inside = visible(group.stream());
                    if inside.len() <= 1 || is_word(inside.first(), "pub") {
                        open.push((group.stream().into_iter(), None));
                        continue;
                    }
                }
            },
        }
        tokens.push(token);
    }
    let end = tokens.last().map_or(home.into(), |token| token.place);
    tokens.push(Token::new(TokenKind::End, end, None));
    Tokens::new(tokens, Spelling::Tokens)
}

fn signs(delimiter: Delimiter) -> Option<(char, char)> {
    match delimiter {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::None => None,
    }
}

/// The token, and whether it has the suffix `i`.
fn lex_literal(literal: &Literal, input: Input) -> Result<(TokenKind, bool)> {
    let (place, literal) = (Place::from(literal.span()), Lit::parse(literal.to_string()));
    let bytes = match &literal {
        Ok(Lit::String(text)) => text.value().into(),
        Ok(Lit::Char(character)) => character.value().to_string().into_bytes(),
        Ok(Lit::ByteString(bytes)) => bytes.value().into(),
        Ok(Lit::Byte(byte)) => vec![byte.value()],
        Ok(Lit::Integer(number)) if number.suffix().is_empty() => {
            let Some(number) = number.value() else { return place.error("this number is too large") };
            return Ok((TokenKind::Number(number), false));
        }
        _ => return place.error("expected a string, a character or a whole number; put text in quotes"),
    };
    if input == Input::Text && str::from_utf8(&bytes).is_err() {
        return place.error("these bytes are not UTF-8; to read bytes, put `#[input([u8])]` on the struct");
    }
    match literal.as_ref().map_or("", Lit::suffix) {
        suffix @ ("" | "i") => Ok((TokenKind::Text(bytes), suffix == "i")),
        suffix => place.error(format!(
            "unknown suffix `{suffix}`: the only one is `i`, to ignore case; a rule's name needs a blank before it"
        )),
    }
}

fn lex_class(group: &Group, input: Input) -> Result<Class> {
    let mut lexer = ClassLexer { atoms: Vec::new(), last: group.span_open(), input };
    let trees = visible(group.stream());
    let negated = is_sign(trees.first(), '^');
    if negated {
        lexer.last = trees[0].span();
    }
    lexer.trees(&trees[usize::from(negated)..])?;
    let blank_at_end = is_apart(lexer.last, group.span_close());
    refuse_rust_range(&lexer.atoms)?;
    let class = class::build(&lexer.atoms, negated, blank_at_end, input, group.span().into())?;
    Ok(Class { warning: class.warning.or_else(|| separator_warning(&lexer.atoms)), ..class })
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

/// `['a' | 'b']` and `['a', 'b']`.
fn separator_warning(atoms: &[Atom]) -> Option<Diagnostic> {
    atoms.windows(3).find_map(|three| match three[1].kind {
        AtomKind::Bare(sign @ ('|' | ',')) if is_quoted(&three[0]) && is_quoted(&three[2]) => Some(three[1].place.says(
            format!("this `{sign}` is a member of the class: remove it if it only separates, and otherwise write it as '{sign}'"),
        )),
        _ => None,
    })
}

struct ClassLexer {
    atoms: Vec<Atom>,
    /// The token before the next.
    last: Span,
    input: Input,
}

impl ClassLexer {
    fn push(&mut self, kinds: impl IntoIterator<Item = AtomKind>, span: Span) {
        let mut after_blank = is_apart(self.last, span);
        for kind in kinds {
            self.atoms.push(Atom { kind, place: span.into(), after_blank: std::mem::take(&mut after_blank) });
        }
        self.last = span;
    }

    fn trees(&mut self, mut trees: &[TokenTree]) -> Result<()> {
        while let [tree, rest @ ..] = trees {
            trees = rest;
            match tree {
                TokenTree::Punct(_)
                    if is_sign(Some(tree), '%') && rest.first().is_some_and(|next| names_a_class(tree, next)) =>
                {
                    let mut length = 1;
                    while is_sign(rest.get(length), ':')
                        && is_sign(rest.get(length + 1), ':')
                        && matches!(rest.get(length + 2), Some(TokenTree::Ident(_)))
                    {
                        length += 3;
                    }
                    self.push([AtomKind::Defined(stream(&rest[..length]))], tree.span());
                    self.atoms.last_mut().expect("just pushed").place = rest[0].span().into();
                    (self.last, trees) = (rest[length - 1].span(), &rest[length..]);
                }
                TokenTree::Literal(literal) => self.literal(literal)?,
                TokenTree::Group(group) => self.group(group)?,
                _ if is_sign(Some(tree), '\'') => {
                    return Place::from(tree.span()).error("Rust reads this as a lifetime; write the member as '\\''");
                }
                _ => self.push(tree.to_string().chars().map(AtomKind::Bare), tree.span()),
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &Group) -> Result<()> {
        let inside = visible(group.stream());
        if group.delimiter() == Delimiter::Bracket
            && inside.len() == 3
            && is_sign(inside.first(), ':')
            && is_sign(inside.last(), ':')
        {
            return Place::from(group.span()).error(format!("this is not a class name here; write `%{}`", inside[1]));
        }
        let (opening, closing) = signs(group.delimiter()).expect("invisible groups are gone");
        self.push([AtomKind::Bare(opening)], group.span_open());
        self.trees(&inside)?;
        self.push([AtomKind::Bare(closing)], group.span_close());
        Ok(())
    }

    fn literal(&mut self, token: &Literal) -> Result<()> {
        let (span, literal, spelt) = (token.span(), Lit::parse(token.to_string()), token.to_string());
        let quoted = |text: &str| text.chars().map(AtomKind::Quoted).listed();
        let mut members = match &literal {
            Ok(Lit::String(text)) => quoted(text.value()),
            Ok(Lit::Char(character)) => vec![AtomKind::Quoted(character.value())],
            Ok(Lit::ByteString(bytes)) => bytes.value().iter().map(|&byte| AtomKind::Code(byte)).collected(),
            Ok(Lit::Byte(byte)) => vec![AtomKind::Code(byte.value())],
            _ if spelt.contains(['"', '\'']) => {
                return Place::from(span).error("Rust reads this as a C string; put a blank before the quote");
            }
            _ => {
                self.push(spelt.chars().map(AtomKind::Bare), span);
                return Ok(());
            }
        };
        // `b'x'` is one token to Rust, but may have been meant as `b` and then `'x'`.
        let prefix: String = spelt.chars().take_while(char::is_ascii_alphabetic).collected();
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
        self.push(
            members.into_iter().chain(literal.as_ref().map_or("", Lit::suffix).chars().map(AtomKind::Bare)),
            span,
        );
        Ok(())
    }
}

fn names_a_class(percent: &TokenTree, next: &TokenTree) -> bool {
    let is_name = matches!(next, TokenTree::Ident(ident) if ident != "_")
        || group_of(Some(next), Delimiter::Parenthesis).is_some();
    is_name && !is_apart(percent.span(), next.span())
}
