//! Patterns: immutable trees whose parts can be shared.

use super::{MinPrecedence, Operators, RuleId};
use crate::code::{Code, RustPattern};
use crate::diagnostic::Place;
use crate::handle::Span;
use crate::notation::{Capture, Message, TemplatePiece, Terminal, VariableId};
use crate::parameters::RustParameters;
use crate::sets::{CharSet, Literal};
use crate::syntax::ExprId;
use crate::ty::Ty;
use std::collections::BTreeSet;
use std::ops::Deref;
use std::rc::Rc;

/// A node of the core. Cheap to clone. Two patterns are equal if they are built alike, wherever they were written.
#[derive(Clone)]
pub struct Pattern(Rc<Node>);

pub struct Node {
    /// The key under which analyses store what they know of the pattern. A rewrite that reuses a pattern keeps its id.
    pub id: PatternId,
    pub kind: Kind,
    /// The operator, or the first token where there is none.
    pub place: Place,
    /// The written expression that the pattern comes from. All instances of a template or rule have the same origins.
    pub origin: Option<ExprId>,
    /// The rule of the blanks that may stand between the pattern's parts or turns. Blanks before and after belong to
    /// the enclosing pattern: a pattern begins at its first terminal and ends with its last.
    pub blanks: Option<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PatternId(pub usize);

#[derive(Clone, PartialEq)]
pub enum Kind {
    /// Stands for a mistake that has been reported.
    Invalid,
    Terminal(Terminal),
    /// Another grammar's parser, with its value.
    Borrowed {
        parser: RustPattern,
        ty: Ty,
    },
    Call(Callee),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Optional(Pattern),
    Repeat {
        body: Pattern,
        min: u32,
        max: Option<u32>,
    },
    /// A loop whose bounds are known at run time.
    Counted {
        body: Pattern,
        count: Expression,
    },
    /// `p^3`. Unlike `Repeat`, it yields the values of each turn side by side, and no `Vec`.
    Times {
        body: Pattern,
        count: u32,
    },
    Predicate {
        body: Pattern,
        negated: bool,
    },
    /// If `body` fails, the parse ends with `message`, or goes on with `recovery`.
    Label {
        body: Pattern,
        message: Message,
        recovery: Option<Pattern>,
    },
    Position,
    Capture {
        body: Pattern,
        capture: Capture,
    },
    Assertion(Assertion),
    /// `text |> body`. The pattern's blanks may stand between the end of the body and that of the text.
    Within {
        text: Pattern,
        body: Pattern,
    },
    /// Gives a rule's `parameters` their values for its `call`. A call with none of these around it passes on those that
    /// they have.
    With {
        parameters: Rc<RustParameters>,
        arguments: Expression,
        call: Pattern,
    },

    /// The whole body of an operator table.
    Operators(Operators),
    /// The first `e` of an infix or postfix alternative such as `e '+' e`. It stands for the seed: the match so far.
    Left(Callee),

    /// What `settle` puts around each call of a `#[recover]` rule.
    Recover {
        call: Pattern,
        /// The call of the `#[recover]` pattern, which stands in for `call` if that fails under `parse_recovering`.
        recovery: Pattern,
        /// A rule that matches any terminal in the FOLLOW set of `call`.
        followers: RuleId,
    },

    // The remaining kinds are what `settle/left_recursion.rs` unrolls left recursion into.
    /// Matches `seed`, and then `step` from the same start, again and again while the match gets longer.
    Grow {
        rule: Callee,
        seed: Pattern,
        step: Pattern,
    },
    /// A left-recursive call. In a `Grow`'s `seed` it fails; in the `step` it `is_present`, and stands for the match so
    /// far.
    Seed {
        rule: Callee,
        is_present: bool,
    },
    /// The body of another rule of the left-recursive cycle, in place of a call of that rule.
    Inline {
        rule: Callee,
        body: Pattern,
    },
    Marker {
        rule: Callee,
        marker: Marker,
    },
}

/// The target of a call.
#[derive(Clone, PartialEq)]
pub struct Callee {
    pub id: RuleId,
    /// For printing.
    pub name: Rc<str>,
    pub min_precedence: MinPrecedence,
}

/// A test that consumes nothing, and does not look at the input ahead.
#[derive(Clone, PartialEq)]
pub enum Assertion {
    /// `%if(expr)`
    If(Expression),
    /// `!< class`
    NotAfter(CharSet),
}

/// The Rust in `p^(n)`, `%if(…)` or the arguments of a call, and the named groups that it uses.
#[derive(Clone)]
pub struct Expression {
    pub code: Code,
    pub variables: Vec<Variable>,
}

impl Expression {
    /// Whether this count is arithmetic on variables, which is taken for one number and no range. A variable is `Copy`,
    /// and a range with a start is not.
    pub fn is_one_number(&self) -> bool {
        let parameters = self.code.parameters.iter().flat_map(|used| &used.names).map(|(name, _)| &name.name);
        let variables = Vec::from_iter(self.variables.iter().map(|variable| &variable.name).chain(parameters));
        self.code.operands.as_ref().is_some_and(|operands| operands.iter().all(|name| variables.contains(&name)))
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Expression) -> bool {
        let ids = |own: &Expression| Vec::from_iter(own.variables.iter().map(|variable| variable.id));
        self.code == other.code && ids(self) == ids(other)
    }
}

#[derive(Clone)]
pub struct Variable {
    pub id: VariableId,
    pub name: String,
    /// Where the expression mentions the variable.
    pub span: Span,
}

/// A test or a note inside an unrolled left recursion. It consumes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// Succeeds if the position is still where the rule began.
    AtStart,
    /// Notes that the first seed came from the non-recursive alternative with this index. As in any choice, the
    /// alternatives after that one are then not tried.
    SeedFrom(usize),
    /// Succeeds unless a `SeedFrom` has noted an alternative before the one with this index.
    Visible(usize),
    /// Fails. It disables an alternative that could only match the first seed again, but is kept for the types of its
    /// values.
    Never,
}

/// Gives each pattern its id.
#[derive(Clone, Default)]
pub struct Builder {
    count: usize,
}

impl Builder {
    pub fn add(&mut self, kind: Kind, place: Place) -> Pattern {
        self.add_written(kind, place, None, None)
    }

    /// A new pattern of this `kind`, with the place, origin and blanks of `pattern`.
    pub fn replace(&mut self, pattern: &Pattern, kind: Kind) -> Pattern {
        self.add_written(kind, pattern.place, pattern.origin, pattern.blanks)
    }

    pub fn add_written(&mut self, kind: Kind, place: Place, origin: Option<ExprId>, blanks: Option<RuleId>) -> Pattern {
        self.count += 1;
        Pattern(Rc::new(Node { id: PatternId(self.count - 1), kind, place, origin, blanks }))
    }

    /// How many patterns have been made. Every id is below this number.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl Deref for Pattern {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        self.id == other.id || (self.kind == other.kind && self.inner_blanks() == other.inner_blanks())
    }
}

impl Kind {
    /// How many bytes of text and ranges of characters it holds itself.
    pub fn bulk(&self) -> usize {
        let length = |piece: &TemplatePiece| if let TemplatePiece::Text(text) = piece { 8 + text.len() } else { 8 };
        match self {
            Kind::Terminal(terminal) => terminal.bulk(),
            Kind::Assertion(Assertion::NotAfter(set)) => set.ranges().len(),
            Kind::Label { message, .. } => message.text.len(),
            Kind::Capture { capture: Capture::Template(pieces), .. } => pieces.iter().map(length).sum(),
            Kind::Operators(table) => {
                table.alternatives().flat_map(|each| &each.signs).map(|sign| 8 + sign.bulk()).sum()
            }
            _ => 0,
        }
    }

    /// The Rust that is evaluated where the pattern begins.
    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Kind::Counted { count: own, .. }
            | Kind::Assertion(Assertion::If(own))
            | Kind::With { arguments: own, .. } => Some(own),
            _ => None,
        }
    }

    /// The Rust that it holds itself.
    pub fn code(&self) -> Option<&Code> {
        match self {
            Kind::Terminal(Terminal::Rust(pattern)) | Kind::Borrowed { parser: pattern, .. } => Some(&pattern.code),
            Kind::Capture { capture, .. } => capture.code(),
            _ => self.expression().map(|expression| &expression.code),
        }
    }

    /// The patterns directly inside, in the order in which they are tried.
    pub fn children(&self) -> Vec<&Pattern> {
        let mut children = Vec::new();
        self.add_children(&mut children);
        children
    }

    fn add_children<'a>(&'a self, list: &mut Vec<&'a Pattern>) {
        match self {
            Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position | Kind::Assertion(_) => {}
            Kind::Borrowed { .. } | Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => {}
            Kind::Sequence(parts) | Kind::Choice(parts) => list.extend(parts),
            Kind::Optional(body)
            | Kind::Repeat { body, .. }
            | Kind::Counted { body, .. }
            | Kind::Times { body, .. }
            | Kind::Predicate { body, .. }
            | Kind::Capture { body, .. }
            | Kind::With { call: body, .. }
            | Kind::Inline { body, .. } => list.push(body),
            Kind::Within { text, body } => list.extend([text, body]),
            Kind::Label { body, recovery, .. } => list.extend([body].into_iter().chain(recovery)),
            Kind::Operators(table) => list.extend(table.patterns()),
            Kind::Recover { call, recovery, .. } => list.extend([call, recovery]),
            Kind::Grow { seed, step, .. } => list.extend([seed, step]),
        }
    }

    /// As [`Self::children`], for replacing some of them in a cloned `Kind`.
    pub fn children_mut(&mut self) -> Vec<&mut Pattern> {
        match self {
            Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position | Kind::Assertion(_) => Vec::new(),
            Kind::Borrowed { .. } | Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => Vec::new(),
            Kind::Sequence(parts) | Kind::Choice(parts) => parts.iter_mut().collect(),
            Kind::Optional(body)
            | Kind::Repeat { body, .. }
            | Kind::Counted { body, .. }
            | Kind::Times { body, .. }
            | Kind::Predicate { body, .. }
            | Kind::Capture { body, .. }
            | Kind::With { call: body, .. }
            | Kind::Inline { body, .. } => vec![body],
            Kind::Within { text, body } => vec![text, body],
            Kind::Label { body, recovery, .. } => [body].into_iter().chain(recovery).collect(),
            Kind::Operators(table) => table.patterns_mut().collect(),
            Kind::Recover { call, recovery, .. } => vec![call, recovery],
            Kind::Grow { seed, step, .. } => vec![seed, step],
        }
    }
}

impl Pattern {
    /// This pattern and all inside it, parents first, from left to right.
    pub fn descendants(&self) -> Vec<&Pattern> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            found.push(pattern);
            let first_child = pending.len();
            pattern.kind.add_children(&mut pending);
            pending[first_child..].reverse();
        }
        found
    }

    /// The pattern's blanks, if it has parts or turns for them to stand between.
    pub fn inner_blanks(&self) -> Option<RuleId> {
        use Kind::{Counted, Operators, Repeat, Sequence, Times, Within};
        self.blanks.filter(|_| {
            matches!(
                self.kind,
                Sequence(_) | Repeat { .. } | Counted { .. } | Times { .. } | Operators(_) | Within { .. }
            )
        })
    }

    /// The pattern inside any labels: `p` for `p^name`.
    pub fn unlabelled(&self) -> &Pattern {
        if let Kind::Label { body, .. } = &self.kind { body.unlabelled() } else { self }
    }

    /// The pattern inside any captures and labels: `p` for `{ p } -> f`.
    pub fn uncaptured(&self) -> &Pattern {
        if let Kind::Capture { body, .. } | Kind::Label { body, .. } = &self.kind { body.uncaptured() } else { self }
    }

    /// Whether the pattern holds a `Seed` or a `Left`, which stand for the match so far.
    pub fn has_seed(&self) -> bool {
        self.descendants().iter().any(|part| matches!(part.kind, Kind::Seed { .. } | Kind::Left(_)))
    }

    /// Whether it uses a named group from outside itself as a variable.
    pub fn has_outer_variable(&self) -> bool {
        let (parts, mut own) = (self.descendants(), BTreeSet::new());
        parts.iter().any(|part| {
            if let Kind::Capture { capture: Capture::Variable { id, .. }, .. } = part.kind {
                own.insert(id);
            }
            part.kind.expression().is_some_and(|code| code.variables.iter().any(|variable| !own.contains(&variable.id)))
        })
    }

    /// The rule that it calls, if it is a call.
    pub fn callee(&self) -> Option<RuleId> {
        if let Kind::Call(callee) = &self.kind { Some(callee.id) } else { None }
    }

    /// The literal that this is, if it is one.
    pub fn literal(&self) -> Option<&Literal> {
        if let Kind::Terminal(Terminal::Literal(literal)) = &self.kind { Some(literal) } else { None }
    }

    /// Whether this is the last call of an infix or prefix alternative, captures and labels aside.
    pub fn is_right_operand(&self) -> bool {
        let Kind::Call(callee) = &self.uncaptured().kind else { return false };
        matches!(callee.min_precedence, MinPrecedence::From(_) | MinPrecedence::Above(_))
    }

    /// Each call in the pattern, with the rule that it calls.
    pub fn calls(&self) -> Vec<(&Pattern, RuleId)> {
        self.descendants().into_iter().filter_map(|call| Some((call, call.callee()?))).collect()
    }

    /// Where the pattern's text begins. For `p*` that is at `p`, whereas its `place` is the `*`.
    pub fn start(&self) -> Place {
        let opens_with_a_sign = matches!(&self.kind, Kind::Predicate { .. })
            || matches!(&self.kind, Kind::Capture { capture, .. } if capture.encloses());
        match self.kind.children().first() {
            Some(first) if !opens_with_a_sign => first.start(),
            _ => self.place,
        }
    }
}
