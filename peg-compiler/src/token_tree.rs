//! The tokens that a grammar arrives in. They are cut as Rust cuts them, with brackets matched into groups.

use crate::handle::Span;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

/// Cheap to clone.
#[derive(Clone)]
pub struct Tree {
    pub kind: TreeKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum TreeKind {
    /// With its `r#`, if it is raw.
    Word(Rc<str>),
    /// It `is_joint` if another sign is known to follow with no blank.
    Sign {
        sign: char,
        is_joint: bool,
    },
    Literal(Rc<Literal>),
    Group(Rc<Group>),
}

pub struct Literal {
    pub value: LiteralValue,
    pub spelling: String,
    /// The `i` of `"select"i`.
    pub suffix: String,
}

pub enum LiteralValue {
    String(String),
    Character(char),
    Bytes(Vec<u8>),
    Byte(u8),
    /// `None` if it does not fit.
    Integer(Option<u32>),
    Other,
}

impl Literal {
    /// Its value, if it is `0x` and two hexadecimal digits.
    pub fn as_byte(&self) -> Option<u8> {
        u8::from_str_radix(self.spelling.strip_prefix("0x").filter(|digits| digits.len() == 2)?, 16).ok()
    }
}

pub struct Group {
    pub delimiter: Delimiter,
    pub trees: Vec<Tree>,
    pub opening: Span,
    pub closing: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Parenthesis,
    Brace,
    Bracket,
    /// What a declarative macro puts around each of its arguments.
    Invisible,
}

impl Delimiter {
    pub fn signs(self) -> Option<(char, char)> {
        match self {
            Delimiter::Parenthesis => Some(('(', ')')),
            Delimiter::Brace => Some(('{', '}')),
            Delimiter::Bracket => Some(('[', ']')),
            Delimiter::Invisible => None,
        }
    }
}

impl Tree {
    /// A group that is put together from a grammar's text, all of which has one `span`.
    pub fn enclosing(delimiter: Delimiter, trees: Vec<Tree>, span: Span) -> Tree {
        Tree { kind: TreeKind::Group(Rc::new(Group { delimiter, trees, opening: span, closing: span })), span }
    }

    pub fn word(&self) -> Option<&str> {
        if let TreeKind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub fn literal(&self) -> Option<&Literal> {
        if let TreeKind::Literal(literal) = &self.kind { Some(literal) } else { None }
    }
}

pub fn is_sign(tree: Option<&Tree>, wanted: char) -> bool {
    matches!(tree, Some(&Tree { kind: TreeKind::Sign { sign, .. }, .. }) if sign == wanted)
}

pub fn is_word(tree: Option<&Tree>, word: &str) -> bool {
    tree.and_then(Tree::word) == Some(word)
}

pub fn group_of(tree: Option<&Tree>, delimiter: Delimiter) -> Option<&Group> {
    match &tree?.kind {
        TreeKind::Group(group) if group.delimiter == delimiter => Some(group),
        _ => None,
    }
}

/// `trees`, with each invisible group replaced by what it holds.
pub fn visible(trees: &[Tree]) -> Vec<Tree> {
    let inside = |tree: &Tree| match group_of(Some(tree), Delimiter::Invisible) {
        Some(group) => visible(&group.trees),
        None => vec![tree.clone()],
    };
    trees.iter().flat_map(inside).collect()
}

/// `trees` as text, with `separator` between them.
pub fn spell(trees: &[Tree], separator: &str) -> String {
    Vec::from_iter(trees.iter().map(Tree::to_string)).join(separator)
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            TreeKind::Word(word) => f.write_str(word),
            TreeKind::Sign { sign, .. } => sign.fmt(f),
            TreeKind::Literal(literal) => f.write_str(&literal.spelling),
            TreeKind::Group(group) => match group.delimiter.signs() {
                Some((opening, closing)) => write!(f, "{opening}{}{closing}", spell(&group.trees, " ")),
                None => f.write_str(&spell(&group.trees, " ")),
            },
        }
    }
}
