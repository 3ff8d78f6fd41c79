//! A pest grammar as it is written.

use super::comments::{Comment, Notes};
use std::ops::Range;
use std::slice;

/// An index into [`Grammar::rules`].
pub type RuleId = usize;

pub struct Grammar {
    /// The comments up to the last `//!`.
    pub header: Vec<Comment>,
    pub rules: Vec<Rule>,
    /// The comments after the last rule.
    pub footer: Vec<Comment>,
    /// `WHITESPACE` and `COMMENT`, if they are there, in the order in which pest tries them.
    pub blanks: Vec<RuleId>,
}

impl Grammar {
    pub fn ids(&self) -> Range<RuleId> {
        0..self.rules.len()
    }

    /// Whether the rule is atomic or not as its caller is.
    pub fn inherits(&self, id: RuleId) -> bool {
        matches!(self.rules[id].modifier, Modifier::Plain | Modifier::Silent) && !self.blanks.contains(&id)
    }
}

pub struct Rule {
    pub name: String,
    /// That of its name.
    pub span: Range<usize>,
    pub modifier: Modifier,
    pub body: Expr,
    /// The comments between the rule before and this one.
    pub comments: Vec<Comment>,
    pub follows_empty_line: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Modifier {
    Plain,
    /// `_`
    Silent,
    /// `@`
    Atomic,
    /// `$`
    Compound,
    /// `!`
    NonAtomic,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: Kind,
    pub span: Range<usize>,
    pub notes: Notes,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Literal {
        text: String,
        any_case: bool,
    },
    Range(char, char),
    /// A built-in rule that consumes something.
    Builtin(String),
    Start,
    End,
    Never,
    Call(RuleId),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    Predicate {
        body: Box<Expr>,
        negated: bool,
    },
    Tag(String, Box<Expr>),
    Push(Box<Expr>),
    Peek,
    Pop,
    Drop,
    /// A stretch from a `PUSH` to its `POP`, after which the entry below is on top again.
    Scope(Box<Expr>),
}

impl Kind {
    pub const EMPTY: Kind = Kind::Literal { text: String::new(), any_case: false };
}

/// Places, comments and tags make no difference.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.untagged().kind == other.untagged().kind
    }
}

impl Expr {
    pub fn new(kind: Kind, span: Range<usize>) -> Expr {
        Expr { kind, span, notes: Notes::default() }
    }

    pub fn sequence(parts: Vec<Expr>) -> Expr {
        Expr::joined(parts, Kind::Sequence, |kind| matches!(kind, Kind::Sequence(_)))
    }

    pub fn choice(alternatives: Vec<Expr>) -> Expr {
        Expr::joined(alternatives, Kind::Choice, |kind| matches!(kind, Kind::Choice(_)))
    }

    /// Joins the `items`, without the brackets around those that are of the same kind.
    fn joined(items: Vec<Expr>, make: fn(Vec<Expr>) -> Kind, is_same: fn(&Kind) -> bool) -> Expr {
        let mut flat = Vec::new();
        for mut item in items {
            let is_spliced = is_same(&item.kind);
            match &mut item.kind {
                Kind::Sequence(inner) | Kind::Choice(inner) if is_spliced => {
                    let last = inner.len() - 1;
                    inner[0].notes.before.splice(..0, item.notes.before);
                    inner[last].notes.after.extend(item.notes.after);
                    flat.append(inner);
                }
                _ => flat.push(item),
            }
        }
        match &flat[..] {
            [] => Expr::new(Kind::EMPTY, 0..0),
            [_] => flat.remove(0),
            [first, .., last] => {
                let span = first.span.start.min(last.span.start)..first.span.end.max(last.span.end);
                Expr::new(make(flat), span)
            }
        }
    }

    pub fn untagged(&self) -> &Expr {
        if let Kind::Tag(_, body) = &self.kind { body.untagged() } else { self }
    }

    /// The parts of a sequence, or else itself.
    pub fn parts(&self) -> &[Expr] {
        if let Kind::Sequence(parts) = &self.untagged().kind { parts } else { slice::from_ref(self) }
    }

    pub fn children(&self) -> &[Expr] {
        match &self.kind {
            Kind::Sequence(items) | Kind::Choice(items) => items,
            Kind::Repeat { body, .. } | Kind::Predicate { body, .. } => slice::from_ref(body),
            Kind::Tag(_, body) | Kind::Push(body) | Kind::Scope(body) => slice::from_ref(body),
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            Kind::Sequence(items) | Kind::Choice(items) => items,
            Kind::Repeat { body, .. } | Kind::Predicate { body, .. } => slice::from_mut(body),
            Kind::Tag(_, body) | Kind::Push(body) | Kind::Scope(body) => slice::from_mut(body),
            _ => &mut [],
        }
    }

    /// Itself and all that is in it, in the order written.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().iter().rev());
            Some(next)
        })
    }

    pub fn callees(&self) -> impl Iterator<Item = RuleId> {
        self.descendants().filter_map(|expr| if let Kind::Call(id) = expr.kind { Some(id) } else { None })
    }

    pub fn is_any(&self) -> bool {
        matches!(&self.kind, Kind::Builtin(name) if name == "ANY")
    }

    pub fn has_notes(&self) -> bool {
        self.descendants().any(|expr| !expr.notes.is_empty())
    }
}
