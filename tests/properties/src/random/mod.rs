//! Random grammars that are valid by construction. The build script and the test make the same ones from a seed.

mod captures;
mod generator;
mod lexical;
mod spelling;

pub use generator::grammar;

/// On bytes, a `char` here stands for the byte with its code.
pub struct Grammar {
    pub on_bytes: bool,
    /// The first is the public one.
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub ty: Option<Ty>,
    pub is_memo: bool,
    pub is_left_recursive: bool,
    pub has_label: bool,
    pub body: Pattern,
}

#[derive(Clone, PartialEq)]
pub enum Ty {
    Slice,
    Cow,
    Offset,
    /// What every action returns: a record of its call.
    String,
    Tuple(Vec<Ty>),
    Vec(Box<Ty>),
    Option(Box<Ty>),
}

#[derive(Clone)]
pub enum Pattern {
    Literal {
        text: String,
        any_case: bool,
    },
    Class {
        ranges: Vec<(char, char)>,
        negated: bool,
    },
    /// Something with a spelling of its own, which matches as the pattern does: `.`, `%a`, a Rust value.
    Spelt(&'static str, Box<Pattern>),
    /// A template's name and arguments, and what they expand to.
    Instance(&'static str, Vec<Pattern>, Box<Pattern>),
    BackReference(&'static str),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: usize,
        max: Option<usize>,
    },
    Times(Box<Pattern>, usize),
    Peek {
        body: Box<Pattern>,
        negated: bool,
    },
    Label {
        body: Box<Pattern>,
        recovery: Option<usize>,
    },
    Call(usize),
    Capture(Capture, Box<Pattern>),
}

#[derive(Clone)]
pub enum Capture {
    Text,
    Position,
    Group,
    Named(&'static str),
    /// With the number of values in an item.
    Table(usize),
    Lend(usize),
    Substitution,
    Template(&'static str),
    Nth(usize),
    Query,
    Block,
    Apply(Action),
    MatchTime(Action),
    Accumulate(Action),
    Fold(Action),
}

#[derive(Clone, Copy)]
pub struct Action {
    pub id: u8,
    pub arity: usize,
}

impl Pattern {
    pub fn literal(text: &str) -> Pattern {
        Pattern::Literal { text: text.into(), any_case: false }
    }

    pub fn any() -> Pattern {
        Pattern::Spelt(".", Box::new(Pattern::Class { ranges: Vec::new(), negated: true }))
    }

    pub fn then(self, next: Pattern) -> Pattern {
        Pattern::Sequence(vec![self, next])
    }

    pub fn or(self, other: Pattern) -> Pattern {
        Pattern::Choice(vec![self, other])
    }

    pub fn optional(self) -> Pattern {
        self.or(Pattern::literal(""))
    }

    pub fn repeat(self, min: usize, max: Option<usize>) -> Pattern {
        Pattern::Repeat { body: Box::new(self), min, max }
    }

    pub fn peek(self, negated: bool) -> Pattern {
        Pattern::Peek { body: Box::new(self), negated }
    }

    pub fn capture(self, capture: Capture) -> Pattern {
        Pattern::Capture(capture, Box::new(self))
    }

    pub fn children(&self) -> &[Pattern] {
        match self {
            Pattern::Sequence(parts) | Pattern::Choice(parts) => parts,
            Pattern::Spelt(_, body)
            | Pattern::Instance(_, _, body)
            | Pattern::Repeat { body, .. }
            | Pattern::Times(body, _)
            | Pattern::Peek { body, .. }
            | Pattern::Label { body, .. }
            | Pattern::Capture(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }
}

/// The names of the groups that blocks use. Back-references have others.
pub const VARIABLES: [(&str, Ty); 2] = [("x", Ty::Slice), ("y", Ty::String)];

impl Grammar {
    /// The characters that patterns and inputs are made of.
    pub fn alphabet(&self) -> &'static [char] {
        if self.on_bytes {
            &['a', 'b', 'c', 'a', 'b', 'A', ',', '\0', '\u{80}', 'Ã', 'ÿ']
        } else {
            &['a', 'b', 'c', 'a', 'b', 'A', ',', 'é', 'ê', '日', '😎']
        }
    }

    /// Whether `pattern` hands on a capture for which `is_wanted` holds; a typed rule counts as a group.
    fn hands_on(&self, pattern: &Pattern, is_wanted: &dyn Fn(&Capture) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![pattern], Vec::new());
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Capture(capture, _) if is_wanted(capture) => return true,
                Pattern::Capture(..) | Pattern::Peek { .. } => {}
                &Pattern::Call(rule) => match &self.rules[rule].ty {
                    Some(ty) if *ty != Ty::Tuple(Vec::new()) && is_wanted(&Capture::Group) => return true,
                    None if !seen.contains(&rule) => {
                        seen.push(rule);
                        pending.push(&self.rules[rule].body);
                    }
                    _ => {}
                },
                _ => pending.extend(pattern.children()),
            }
        }
        false
    }

    pub fn yields(&self, pattern: &Pattern) -> bool {
        self.hands_on(pattern, &|capture| {
            !matches!(capture, Capture::Named(_) | Capture::Nth(0) | Capture::Accumulate(_))
        })
    }

    /// The variables of a block over `pattern`.
    pub fn variables(&self, pattern: &Pattern) -> Vec<&'static str> {
        let is_there =
            |name: &&str| self.hands_on(pattern, &|capture| matches!(capture, Capture::Named(own) if own == name));
        VARIABLES.map(|(name, _)| name).into_iter().filter(is_there).collect()
    }
}
