//! The lexer of a class `[…]` in the token spelling, which takes Rust's tokens apart into atoms.

use super::atom::{Atom, AtomKind};
use super::class::{self, LexedClass};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::embedder::{Embedder, Gap};
use crate::handle::Span;
use crate::notation::Spelling;
use crate::sets::Input;
use crate::token_tree::{Delimiter, Group, Literal, LiteralValue, Tree, TreeKind, is_sign, visible};

/// `group` is what the tree `brackets` holds.
pub fn lex(brackets: &Tree, group: &Group, input: Input, embedder: &dyn Embedder) -> Result<LexedClass> {
    let mut lexer =
        Lexer { brackets, embedder, atoms: Vec::new(), last: group.opening, is_joint: false, input, warning: None };
    let mut trees = members(group);
    let negated = is_sign(trees.first(), '^');
    if negated {
        lexer.last = trees.remove(0).span;
    }
    lexer.trees(&trees)?;
    refuse_rust_range(&lexer.atoms)?;
    let gap_at_end = embedder.gap(lexer.last, group.closing);
    let class = class::build(&lexer.atoms, negated, gap_at_end, Spelling::Tokens, input, brackets.span.into())?;
    let is_padded = gap_at_end == Gap::Blank && lexer.atoms[0].gap_before == Gap::Blank;
    let looks_optional = !negated && looks_optional(&trees, is_padded, embedder);
    Ok(LexedClass { warning: lexer.warning.or(class.warning), looks_optional, ..class })
}

/// Whether the class looks like an option of EBNF: `["-"]`, `[ '-' ]`, `["+" / "-"]` or `["." %d+]`. Without blanks,
/// `['-']` is an ordinary class in other notations too.
fn looks_optional(trees: &[Tree], is_padded: bool, embedder: &dyn Embedder) -> bool {
    let is_pattern = |alternative: &[Tree]| {
        let [Tree { kind: TreeKind::Literal(literal), .. }, rest @ ..] = alternative else { return false };
        let text = match &literal.value {
            LiteralValue::String(text) => text.clone(),
            LiteralValue::Bytes(bytes) => bytes.iter().copied().map(char::from).collect(),
            LiteralValue::Character(character) if is_padded => character.to_string(),
            _ => return false,
        };
        // A string of different signs, as in `["+-"]`, is a list of members.
        let is_one_sign =
            text.chars().next().is_some_and(|sign| !sign.is_whitespace() && text.chars().all(|each| each == sign));
        is_one_sign && (rest.is_empty() || is_loop(rest, embedder))
    };
    trees.split(|tree| is_sign(Some(tree), '/')).all(is_pattern)
}

/// `%d+` and `digit*`.
fn is_loop(trees: &[Tree], embedder: &dyn Embedder) -> bool {
    let [name, sign] = &trees[usize::from(is_sign(trees.first(), '%'))..] else { return false };
    let repeats = is_sign(Some(sign), '+') || is_sign(Some(sign), '*');
    name.word().is_some() && repeats && embedder.gap(name.span, sign.span) == Gap::Nothing
}

/// The trees in `group`, with each argument of a declarative macro unwrapped, unless it is a Rust value after a `%`.
fn members(group: &Group) -> Vec<Tree> {
    let mut trees = Vec::new();
    for tree in &group.trees {
        let inside = visible(std::slice::from_ref(tree));
        if inside.len() > 1 && is_sign(trees.last(), '%') { trees.push(tree.clone()) } else { trees.extend(inside) }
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
        let high = || rest.iter().find(|atom| !matches!(atom.kind, AtomKind::Bare('=')));
        if matches!((&dot.kind, &second.kind), (AtomKind::Bare('.'), AtomKind::Bare('.')))
            && is_end(low)
            && high().is_some_and(is_end)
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
    brackets: &'a Tree,
    embedder: &'a dyn Embedder,
    atoms: Vec<Atom>,
    /// The token read last.
    last: Span,
    /// Whether `last` is a sign that Rust knows to touch the next token.
    is_joint: bool,
    input: Input,
    warning: Option<Diagnostic>,
}

impl Lexer<'_> {
    /// Adds the members that one token stands for.
    fn push(&mut self, kinds: impl IntoIterator<Item = AtomKind>, span: Span) {
        let mut gap_before = if self.is_joint { Gap::Nothing } else { self.embedder.gap(self.last, span) };
        for kind in kinds {
            self.atoms.push(Atom { kind, place: span.into(), gap_before });
            gap_before = Gap::Nothing;
        }
        (self.last, self.is_joint) = (span, false);
    }

    fn trees(&mut self, mut trees: &[Tree]) -> Result<()> {
        while let [tree, rest @ ..] = trees {
            trees = rest;
            match &tree.kind {
                TreeKind::Sign { sign: '%', .. } if self.names_a_class(tree.span, rest.first()) => {
                    let value;
                    (value, trees) = rest.split_at(path_length(rest));
                    self.defined(tree.span, value);
                }
                TreeKind::Sign { sign: '\'', .. } => {
                    return Place::from(tree.span).error("Rust reads this as a lifetime; write the member as '\\''");
                }
                &TreeKind::Sign { sign, is_joint } => {
                    self.push([AtomKind::Bare(sign)], tree.span);
                    self.is_joint = is_joint;
                }
                TreeKind::Word(word) => self.push(word.chars().map(AtomKind::Bare), tree.span),
                TreeKind::Literal(literal) => self.literal(literal, tree.span)?,
                TreeKind::Group(group) => self.group(group, tree.span)?,
            }
        }
        Ok(())
    }

    /// Whether this `%` begins a `%name`. It is a plain member if a blank, or no name or value, follows it.
    fn names_a_class(&mut self, percent: Span, next: Option<&Tree>) -> bool {
        let is_value = |next: &&Tree| match &next.kind {
            TreeKind::Word(name) => &**name != "_",
            TreeKind::Group(group) => matches!(group.delimiter, Delimiter::Parenthesis | Delimiter::Invisible),
            TreeKind::Sign { .. } | TreeKind::Literal(_) => false,
        };
        let Some(value) = next.filter(is_value) else { return false };
        let has_blank = match self.embedder.gap_after_sign(percent, value.span) {
            Gap::Nothing => false,
            Gap::Blank => true,
            // In `[% $name]` the spans show no gap, so look at the source.
            Gap::Unknown => self.embedder.character_after(percent, self.brackets).is_some_and(char::is_whitespace),
        };
        if has_blank && self.embedder.is_written_out(self.brackets.span) {
            self.warning = Some(Place::from(percent).says(
                "only the blank after this `%` makes it a member, and rust-analyzer does not see blanks; write it as '%'",
            ));
        }
        !has_blank
    }

    fn defined(&mut self, percent: Span, value: &[Tree]) {
        let gap_before = if self.is_joint { Gap::Nothing } else { self.embedder.gap(self.last, percent) };
        let kind = AtomKind::Defined(value.to_vec());
        self.atoms.push(Atom { kind, place: value[0].span.into(), gap_before });
        (self.last, self.is_joint) = (value[value.len() - 1].span, false);
    }

    fn group(&mut self, group: &Group, span: Span) -> Result<()> {
        let inside = members(group);
        if let (Delimiter::Bracket, [first, name, last]) = (group.delimiter, &inside[..])
            && is_sign(Some(first), ':')
            && is_sign(Some(last), ':')
        {
            return Place::from(span).error(format!("this is not a class name here; write `%{name}`"));
        }
        let Some((opening, closing)) = group.delimiter.signs() else { return self.trees(&inside) };
        self.push([AtomKind::Bare(opening)], group.opening);
        self.trees(&inside)?;
        self.push([AtomKind::Bare(closing)], group.closing);
        Ok(())
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Result<()> {
        let spelt = &literal.spelling;
        if let Some(byte) = literal.as_byte().filter(|_| self.input == Input::Bytes) {
            self.push([AtomKind::Code(byte)], span);
            return Ok(());
        }
        let mut members: Vec<AtomKind> = match &literal.value {
            LiteralValue::String(text) => text.chars().map(AtomKind::Quoted).collect(),
            &LiteralValue::Character(character) => vec![AtomKind::Quoted(character)],
            LiteralValue::Bytes(bytes) => bytes.iter().copied().map(AtomKind::Code).collect(),
            &LiteralValue::Byte(byte) => vec![AtomKind::Code(byte)],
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
        members.extend(literal.suffix.chars().map(AtomKind::Bare));
        self.push(members, span);
        Ok(())
    }
}

/// How many of `trees` make a name and the `::name`s after it. In a class, any other sign is a member.
fn path_length(trees: &[Tree]) -> usize {
    let is_segment = |three: &&[Tree]| match three {
        [first, second, Tree { kind: TreeKind::Word(_), .. }] => {
            is_sign(Some(first), ':') && is_sign(Some(second), ':')
        }
        _ => false,
    };
    1 + 3 * trees[1..].chunks(3).take_while(is_segment).count()
}
