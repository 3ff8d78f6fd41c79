//! The grammar as written, with places.

use crate::collections::{Collected, Collection};
use crate::diagnostic::{Diagnostic, Place};
use crate::rust::{Code, Function, Lints, RustPattern};
use crate::sets::CharSet;
use crate::ty::Ty;
use proc_macro2::Span;
use std::ops::{Index, IndexMut};

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub place: Place,
    /// A template's parameters.
    pub parameters: Vec<String>,
    /// The nested grammar that it belongs to; 0 is the outermost.
    pub scope: usize,
    pub declared: Declared,
    pub body: ExprId,
}

/// What may stand before a rule's arrow, or in the text form ahead of the text.
#[derive(Clone, Default)]
pub struct Declared {
    /// Those that go to its method, lint levels aside.
    pub attributes: Vec<syn::Attribute>,
    pub lints: Lints,
    pub visibility: Option<syn::Visibility>,
    pub ty: Option<syn::Type>,
    pub memo: Option<Span>,
    pub left_recursive: bool,
    pub label: Option<String>,
    /// The name in the text form's declaration.
    pub span: Option<Span>,
}

#[derive(Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub exprs: Vec<Expr>,
    /// For each nested grammar, from 1, the one around it.
    pub outer_scopes: Vec<usize>,
    /// The named groups in rules that could not be read.
    pub unread_groups: Vec<String>,
    /// Once templates are expanded, the expression as written that each one is a copy of.
    pub originals: Vec<ExprId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ExprId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

#[derive(Clone)]
pub struct Expr {
    pub kind: Kind,
    pub children: Vec<ExprId>,
    /// The operator, or the first token where there is none.
    pub place: Place,
}

#[derive(Clone)]
pub enum Kind {
    /// Stands for a mistake that has been reported.
    Invalid,
    Literal {
        bytes: Vec<u8>,
        any_case: bool,
    },
    Class {
        set: CharSet,
        shown: String,
    },
    External(RustPattern),
    /// A name, with a template's arguments as children. Resolution turns it into a `Call`.
    Name {
        name: String,
        scope: usize,
    },
    Call(RuleId),
    BackReference(String),
    Sequence,
    Choice,
    Optional,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    Times(u32),
    Peek {
        negated: bool,
    },
    /// `p^name` or `p^"message"`. Resolution sets the message, and adds the recovery rule as a second child.
    Label {
        name: Option<(String, usize)>,
        message: String,
    },
    Capture(Capture),
    Growth(Growth, RuleId),
}

#[derive(Clone)]
pub enum Capture {
    Text,
    Position,
    Group,
    Named(String),
    Table,
    /// `{| p |} ->> f`; the child is `p`.
    Lend(Function),
    Substitution,
    Template(Vec<TemplatePiece>),
    Nth(usize),
    Apply(Function),
    /// With its braces.
    Block(Code),
    Query(Code),
    MatchTime(Function),
    Accumulate(Function),
    Fold(Function),
}

#[derive(Clone)]
pub enum TemplatePiece {
    Text(Vec<u8>),
    /// `%0` is the match, and the rest are values.
    Value(usize),
}

/// What the left recursion of a rule is unrolled into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    /// Matches its first child, the seed, then its second from the same start for as long as that reaches farther.
    Grow,
    /// The rule's call to itself: it fails while the seed is sought, and later stands for the match so far.
    Seed { present: bool },
    /// The rule's body, as its child, in place of a call.
    Inline,
    /// Whether the position is still where the rule began.
    AtStart,
    /// Notes that the seed came from this alternative, which is not recursive and so hides the later ones.
    SeedFrom(usize),
    /// Whether this alternative is not hidden.
    Visible(usize),
    /// Fails, ahead of an alternative that could only match the seed again. It stays for the shape of its values.
    Never,
}

impl TemplatePiece {
    pub fn number(&self) -> Option<usize> {
        if let TemplatePiece::Value(number) = self { Some(*number) } else { None }
    }
}

impl Rule {
    /// Whether its type is `()`, so that it yields nothing.
    pub fn is_unit(&self) -> bool {
        self.declared.ty.as_ref().is_some_and(|ty| Ty::of(ty, crate::sets::Input::Text).is_unit())
    }

    pub fn needs_type(&self, why: &str) -> Diagnostic {
        let name = &self.name;
        let how = if self.place.offset.is_some() {
            format!("declare `{name}: Type;` ahead of the text")
        } else {
            format!("write `{name}: Type <- …`")
        };
        let place = self.declared.span.map_or(self.place, Place::from);
        place.says(format!(
            "the rule `{name}` yields values and needs a type, because {why}; {how}, with `()` to drop them"
        ))
    }
}

impl Grammar {
    pub fn add(&mut self, kind: Kind, children: Vec<ExprId>, place: Place) -> ExprId {
        self.exprs.push(Expr { kind, children, place });
        ExprId(self.exprs.len() - 1)
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// "a -> b -> c", less the middle of a very long one.
    pub fn route(&self, rules: &[RuleId]) -> String {
        let mut names: Vec<&str> = rules.iter().map(|&rule| &*self[rule].name).collected();
        if names.len() > 24 {
            names.splice(12..names.len() - 11, ["…"]);
        }
        names.join(" -> ")
    }

    /// `root` and all inside it, parents first, from left to right.
    pub fn descendants(&self, root: ExprId) -> Vec<ExprId> {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(id) = pending.pop() {
            found.push(id);
            pending.add_all(self[id].children.iter().rev().copied());
        }
        found
    }

    pub fn height(&self, id: ExprId) -> usize {
        1 + self[id].children.iter().map(|&child| self.height(child)).max().unwrap_or(0)
    }

    /// The calls inside `root`, and the rules that they call.
    pub fn calls(&self, root: ExprId) -> Vec<(ExprId, RuleId)> {
        let callee = |id: ExprId| if let Kind::Call(rule) = self[id].kind { Some((id, rule)) } else { None };
        self.descendants(root).into_iter().filter_map(callee).collected()
    }

    /// Where an expression begins, which for a suffix is not its place.
    pub fn start(&self, mut id: ExprId) -> Place {
        use Capture::{Group, Named, Position, Substitution, Table, Text};
        loop {
            match (&self[id].kind, self[id].children.first()) {
                (Kind::Peek { .. } | Kind::Capture(Text | Position | Group | Named(_) | Table | Substitution), _)
                | (_, None) => return self[id].place,
                (_, Some(&child)) => id = child,
            }
        }
    }
}

impl Index<ExprId> for Grammar {
    type Output = Expr;
    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;
    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }
}

impl IndexMut<RuleId> for Grammar {
    fn index_mut(&mut self, id: RuleId) -> &mut Rule {
        &mut self.rules[id.0]
    }
}
