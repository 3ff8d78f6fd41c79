//! The grammar as written: the tree that `read` makes, with names still unresolved and all sugar in place. `desugar`
//! turns it into the core.

use crate::code::{Code, RustPattern};
use crate::diagnostic::Place;
use crate::notation::{Capture, Class, Declared, Fixity, Terminal};
use std::iter::successors;

#[derive(Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// The enclosing scope of each nested grammar. That of `Scope(n)` is at index `n - 1`.
    outer_scopes: Vec<Scope>,
    /// The names of the groups in rules that could not be read, so that a `=name` of one raises no second error.
    pub unread_groups: Vec<String>,
    /// The names of the struct's fields.
    pub fields: Vec<String>,
    /// The struct's `#[skip]`.
    pub blanks: Option<Blanks>,
    /// The struct's `#[word]`.
    pub word: Option<Expr>,
    pub library: Option<Library>,
}

/// The rules that a host adds to a grammar that it loads. They see each other before the grammar's own, which see them
/// last.
#[derive(Clone, Copy)]
pub struct Library {
    pub scope: Scope,
    /// All rules from this index on belong to it.
    pub first_rule: usize,
}

/// The outermost grammar, or one that is nested in a pattern of the text form.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scope(pub usize);

impl Scope {
    pub const OUTERMOST: Scope = Scope(0);
}

pub struct Rule {
    pub name: String,
    pub place: Place,
    /// A template's parameters.
    pub parameters: Vec<String>,
    pub scope: Scope,
    pub declared: Declared,
    pub mark: Option<Mark>,
    /// The pattern of its `#[recover]`.
    pub recovery: Option<Expr>,
    pub body: Expr,
}

/// A rule's `#[token]` or `#[skip]`, which says what blanks may stand between its terminals.
pub enum Mark {
    Token,
    /// A bare `#[skip]`, which means the struct's.
    Usual(Place),
    Skip(Blanks),
}

/// The pattern of a `#[skip]`.
pub struct Blanks {
    pub pattern: Expr,
    /// The pattern as text. Two `#[skip]`s that are spelt alike are one kind of blanks.
    pub spelling: String,
}

pub struct Expr {
    pub id: ExprId,
    pub kind: Kind,
    /// The operator, or the first token where there is none.
    pub place: Place,
    /// The depth of this tree: 1 for a leaf.
    pub height: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ExprId(pub usize);

pub enum Kind {
    /// Stands for a mistake that has been reported.
    Invalid,
    Terminal(Terminal),
    /// `%keyword`, under `#[word]`.
    Keyword,
    /// The body of a borrowed rule.
    Borrowed(RustPattern),
    /// A class with Rust values among its members.
    MixedClass {
        members: Vec<Expr>,
        negated: bool,
    },
    /// A rule, a template with its arguments, or a template's parameter.
    Name {
        name: Name,
        arguments: Vec<Expr>,
        /// What stands in the parentheses of `block(n + 1)`.
        rust_arguments: Option<Code>,
    },
    /// `%if(expr)`
    Condition(Code),
    /// `!< class`
    NotAfter(Class),
    /// `p |> q`
    Within(Box<[Expr; 2]>),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// The body of an operator table. `marks` has an entry for each alternative: the mark before it, if any.
    Operators {
        alternatives: Vec<Expr>,
        marks: Vec<Option<LevelMark>>,
    },
    Optional(Box<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    /// `p^(n)`
    Counted {
        body: Box<Expr>,
        count: Count,
    },
    /// `p^3`
    Times {
        body: Box<Expr>,
        count: u32,
    },
    Predicate {
        body: Box<Expr>,
        negated: bool,
    },
    Label {
        body: Box<Expr>,
        label: Label,
    },
    /// `{}`
    Position,
    Capture {
        body: Box<Expr>,
        capture: Capture,
    },
}

/// `#[left]` or `#[left(sum)]`, which opens a level of an operator table.
#[derive(Clone)]
pub struct LevelMark {
    pub fixity: Fixity,
    pub name: Option<String>,
    pub place: Place,
}

/// What stands in the parentheses of `p^(…)`.
pub enum Count {
    /// A number, or a range of them.
    Literal {
        min: u32,
        max: Option<u32>,
    },
    Computed(Code),
    /// `p^(0)`. It has to yield an empty `Vec`, and a `Repeat` of no turns yields nothing, so it counts as computed.
    Zero(Code),
}

pub struct Name {
    pub text: String,
    /// The scope that the name is written in, where its lookup starts.
    pub scope: Scope,
}

pub enum Label {
    /// `p^name`, which may name a recovery rule.
    Name(Name),
    /// `p^"message"`
    Message(String),
}

impl Label {
    pub fn text(&self) -> &str {
        let (Label::Name(Name { text, .. }) | Label::Message(text)) = self;
        text
    }
}

impl Kind {
    pub fn children(&self) -> &[Expr] {
        match self {
            Kind::Invalid | Kind::Terminal(_) | Kind::Keyword | Kind::Borrowed(_) | Kind::Position => &[],
            Kind::Condition(_) | Kind::NotAfter(_) => &[],
            Kind::Within(sides) => &sides[..],
            Kind::MixedClass { members: parts, .. }
            | Kind::Name { arguments: parts, .. }
            | Kind::Operators { alternatives: parts, .. }
            | Kind::Sequence(parts)
            | Kind::Choice(parts) => parts,
            Kind::Optional(body)
            | Kind::Repeat { body, .. }
            | Kind::Counted { body, .. }
            | Kind::Times { body, .. }
            | Kind::Predicate { body, .. }
            | Kind::Label { body, .. }
            | Kind::Capture { body, .. } => std::slice::from_ref(body),
        }
    }

    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Kind::Invalid | Kind::Terminal(_) | Kind::Keyword | Kind::Borrowed(_) | Kind::Position => &mut [],
            Kind::Condition(_) | Kind::NotAfter(_) => &mut [],
            Kind::Within(sides) => &mut sides[..],
            Kind::MixedClass { members: parts, .. }
            | Kind::Name { arguments: parts, .. }
            | Kind::Operators { alternatives: parts, .. }
            | Kind::Sequence(parts)
            | Kind::Choice(parts) => parts,
            Kind::Optional(body)
            | Kind::Repeat { body, .. }
            | Kind::Counted { body, .. }
            | Kind::Times { body, .. }
            | Kind::Predicate { body, .. }
            | Kind::Label { body, .. }
            | Kind::Capture { body, .. } => std::slice::from_mut(body),
        }
    }

    /// The Rust that is evaluated where the pattern begins, and so can use the named groups before it.
    pub fn expression(&self) -> Option<&Code> {
        match self {
            Kind::Counted { count: Count::Computed(code), .. } | Kind::Condition(code) => Some(code),
            Kind::Name { rust_arguments, .. } => rust_arguments.as_ref(),
            _ => None,
        }
    }

    /// The Rust that it holds itself.
    pub fn code_mut(&mut self) -> Option<&mut Code> {
        match self {
            Kind::Counted { count: Count::Computed(code), .. } | Kind::Condition(code) => Some(code),
            Kind::Name { rust_arguments, .. } => rust_arguments.as_mut(),
            Kind::Terminal(Terminal::Rust(pattern)) | Kind::Borrowed(pattern) => Some(&mut pattern.code),
            Kind::Capture { capture, .. } => capture.code_mut(),
            _ => None,
        }
    }
}

impl Expr {
    /// The alternatives of a choice, or else the expression alone. It flattens `(a / b) / c`.
    pub fn into_alternatives(self) -> Vec<Expr> {
        if let Kind::Choice(alternatives) = self.kind { alternatives } else { vec![self] }
    }

    /// The parts of a sequence, or else the expression alone. It flattens `(a b) c`.
    pub fn into_parts(self) -> Vec<Expr> {
        if let Kind::Sequence(parts) = self.kind { parts } else { vec![self] }
    }

    /// This expression and all inside it, parents first, from left to right.
    pub fn descendants(&self) -> Vec<&Expr> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(expr) = pending.pop() {
            found.push(expr);
            pending.extend(expr.kind.children().iter().rev());
        }
        found
    }
}

impl Rule {
    /// Its body, and the patterns of its attributes.
    pub fn patterns(&self) -> impl Iterator<Item = &Expr> {
        let blanks = if let Some(Mark::Skip(blanks)) = &self.mark { Some(&blanks.pattern) } else { None };
        [&self.body].into_iter().chain(blanks).chain(&self.recovery)
    }

    /// The marks of its levels, from the loosest to the tightest.
    pub fn levels(&self) -> impl Iterator<Item = &LevelMark> {
        let marks = if let Kind::Operators { marks, .. } = &self.body.kind { &marks[..] } else { &[] };
        marks.iter().flatten()
    }
}

impl Grammar {
    /// The patterns of the struct's attributes.
    pub fn struct_patterns(&self) -> impl Iterator<Item = &Expr> {
        self.blanks.iter().map(|blanks| &blanks.pattern).chain(&self.word)
    }

    /// The patterns of the struct's attributes, and all of the rules'.
    pub fn patterns_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let in_rules = self.rules.iter_mut().flat_map(|rule| {
            let blanks = if let Some(Mark::Skip(blanks)) = &mut rule.mark { Some(&mut blanks.pattern) } else { None };
            [&mut rule.body].into_iter().chain(blanks).chain(&mut rule.recovery)
        });
        self.blanks.iter_mut().map(|blanks| &mut blanks.pattern).chain(&mut self.word).chain(in_rules)
    }

    /// The rules that are in no library.
    pub fn own_rules(&self) -> &[Rule] {
        &self.rules[..self.library.map_or(self.rules.len(), |library| library.first_rule)]
    }

    pub fn open_scope(&mut self, outer: Scope) -> Scope {
        self.outer_scopes.push(outer);
        Scope(self.outer_scopes.len())
    }

    /// `scope` and those around it, innermost first, and then the library.
    pub fn scopes_from(&self, scope: Scope) -> impl Iterator<Item = Scope> {
        successors(Some(scope), |scope| Some(self.outer_scopes[scope.0.checked_sub(1)?]))
            .chain(self.library.map(|library| library.scope))
    }
}
