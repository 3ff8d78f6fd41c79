//! Random grammars that are valid by construction. The build script and the test make the same ones from a seed.

mod arguments;
mod blanks;
mod captures;
mod context;
mod dice;
mod dynamic;
mod expressions;
mod generator;
mod lexical;
mod numbers;
mod operators;
mod overlaps;
mod parts;
mod recovery;
mod rules;
mod spelling;
mod state;
mod text;
mod windows;

pub use dice::Dice;
pub use expressions::{Arguments, Condition, Parameters, Term, Text};
pub use generator::{dynamic_grammar, grammar};
pub use numbers::Format;
pub use spelling::Spelling;

/// What the public rule is given, if it takes an argument.
pub const ENTRY_ARGUMENT: usize = 1;
/// The spelling of the terminal that matches the argument `t`.
pub const GIVEN_TEXT: &str = "%(t)";

/// On bytes, a `char` here stands for the byte with its code.
#[derive(Clone, Default)]
pub struct Grammar {
    pub on_bytes: bool,
    /// The first rule is the public one.
    pub rules: Vec<Rule>,
    /// The patterns that `#[skip]` takes.
    pub blanks: Vec<Pattern>,
    /// The index in `blanks` of those that the struct has.
    pub skip: Option<usize>,
    /// The ranges of `#[word]`.
    pub word: Option<&'static [(char, char)]>,
    /// Whether some of its actions mention `self`.
    pub has_state: bool,
    /// Whether it is read at run time. It then holds no Rust, and its values are counted as LPeg counts them.
    pub is_dynamic: bool,
    /// Whether its tokens spell some bytes in hexadecimal.
    pub has_hexadecimal: bool,
}

#[derive(Clone)]
pub struct Rule {
    pub ty: Option<Ty>,
    pub parameters: Parameters,
    pub is_memo: bool,
    pub is_left_recursive: bool,
    pub has_label: bool,
    pub mark: Option<Mark>,
    /// The pattern of its `#[recover]`.
    pub recovery: Option<Pattern>,
    pub body: Pattern,
}

impl Rule {
    pub fn new(ty: Option<Ty>, body: Pattern) -> Rule {
        Rule {
            ty,
            parameters: Parameters::None,
            is_memo: false,
            is_left_recursive: false,
            has_label: false,
            mark: None,
            recovery: None,
            body,
        }
    }
}

/// What stands between the terminals of a rule or a template.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    Token,
    /// One of the grammar's blanks, or the struct's.
    Skip(Option<usize>),
    /// Not an attribute: a Rust value or another grammar, which has neither blanks nor words.
    Foreign,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

/// The level of an alternative in an operator table. The loosest is 0.
#[derive(Clone, Copy, PartialEq)]
pub struct Level {
    pub number: usize,
    pub fixity: Fixity,
    pub is_named: bool,
}

impl Level {
    /// Whether its alternatives begin a match of the table, as operands do. The others go on from one.
    pub fn opens(self) -> bool {
        self.fixity == Fixity::Prefix
    }
}

/// How an alternative calls its own operator table: as its first pattern, as its last, or in between.
#[derive(Clone, Copy)]
pub enum Operand {
    First,
    Last,
    /// By the name of this level.
    Named(usize),
}

/// How a pattern repeats the start of an earlier one.
#[derive(Clone, Copy)]
pub enum Overlap {
    /// Written out, with nothing around it.
    Direct,
    Captured,
    InRule,
    InTemplate,
    /// With an unrelated alternative between the two.
    Interrupted,
    /// By recursion inside the common start.
    Recursive,
    /// After a predicate that has read the same.
    AfterPredicate,
    /// After the turn of a loop that has failed.
    AfterLoop,
    /// In a choice of many literals.
    Literal,
}

/// The count of a `p^(…)`, and its spelling.
#[derive(Clone, Copy)]
pub struct Count {
    pub spelling: &'static str,
    /// What it depends on.
    pub term: Option<Term>,
    /// The least and the most turns, given the value of the `term`.
    pub bounds: fn(usize) -> (usize, Option<usize>),
}

impl Count {
    pub fn is_computed(self) -> bool {
        self.term.is_some()
    }
}

#[derive(Clone, PartialEq)]
pub enum Ty {
    Slice,
    Cow,
    Offset,
    Span,
    /// The primitive type of this name.
    Number(&'static str),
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
    /// `p^n`, which yields the values of its turns side by side.
    Times(Box<Pattern>, usize),
    Predicate {
        body: Box<Pattern>,
        negated: bool,
    },
    /// `p^r1` with a `recovery` rule, and otherwise `p^"thrown"`.
    Label {
        body: Box<Pattern>,
        recovery: Option<usize>,
    },
    /// `p^(…)`.
    Counted(Box<Pattern>, Count),
    Keyword,
    /// What a marked template or a Rust value expands to.
    Marked(Mark, Box<Pattern>),
    /// What a template with a `#[recover]` expands to: its body, and the pattern of the attribute.
    Recover(Box<[Pattern; 2]>),
    /// Matches as its body does, which repeats work that was done before at the same place.
    Overlapping(Overlap, Box<Pattern>),
    /// The whole body of a rule: its alternatives, and the level of each that is not an operand.
    Operators(Vec<Pattern>, Vec<Option<Level>>),
    /// A call of the operator table with this index, from one of its own alternatives.
    Operand(usize, Operand),
    /// If the rule has arguments and no `With` is around the call, it passes them on.
    Call(usize),
    /// A call, or what a template expands to, with its arguments.
    With(Arguments, Box<Pattern>),
    Condition(Condition),
    /// `!<` before a class or one character.
    NotAfter(Box<Pattern>),
    /// `p |> q`.
    Within(Box<[Pattern; 2]>),
    Number(Format),
    Capture(Capture, Box<Pattern>),
}

#[derive(Clone)]
pub enum Capture {
    Text,
    Position,
    Span,
    Group,
    Named(&'static str),
    /// With the number of values in an item, where values have types.
    Table(usize),
    /// `{| p |} ->> gather`, with the same number.
    Lend(usize),
    Substitution,
    Template(&'static str),
    Nth(usize),
    /// `p -> [TABLE]`.
    Query,
    /// `p -> { … }`, with the named groups of `p` for its variables. At run time a function takes a table of them.
    Block,
    /// `p -> f`.
    Apply(Action),
    /// `p ->? f`.
    Try(Action),
    /// A small number for a count, made by `->?` or else by `->`.
    Size {
        may_fail: bool,
    },
    /// `p => f`.
    MatchTime(Action),
    /// `p >> f`.
    Accumulate(Action),
    /// `p ~> f`.
    Fold(Action),
}

impl Capture {
    fn action(&self) -> Option<Action> {
        match *self {
            Capture::Apply(action)
            | Capture::Try(action)
            | Capture::MatchTime(action)
            | Capture::Accumulate(action)
            | Capture::Fold(action) => Some(action),
            _ => None,
        }
    }
}

/// A function of `actions`. Its `id` goes into its result, which tells it from the others.
#[derive(Clone, Copy)]
pub struct Action {
    pub id: u8,
    pub arity: usize,
    /// Whether the argument of its rule is added to the `id`.
    pub adds_argument: bool,
}

impl Pattern {
    pub fn literal(text: &str) -> Pattern {
        Pattern::Literal { text: text.into(), any_case: false }
    }

    pub fn class(ranges: &[(char, char)], negated: bool) -> Pattern {
        Pattern::Class { ranges: ranges.to_vec(), negated }
    }

    pub fn position() -> Pattern {
        Pattern::literal("").capture(Capture::Position)
    }

    pub fn any() -> Pattern {
        Pattern::Spelt(".", Box::new(Pattern::Class { ranges: Vec::new(), negated: true }))
    }

    /// The text that its rule is given, as a Rust value. It is never empty.
    fn given_text() -> Pattern {
        Pattern::Spelt(GIVEN_TEXT, Box::new(Pattern::Marked(Mark::Foreign, Box::new(Pattern::BackReference("t")))))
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

    pub fn predicate(self, negated: bool) -> Pattern {
        Pattern::Predicate { body: Box::new(self), negated }
    }

    pub fn capture(self, capture: Capture) -> Pattern {
        Pattern::Capture(capture, Box::new(self))
    }

    pub fn is_empty_literal(&self) -> bool {
        matches!(self, Pattern::Literal { text, .. } if text.is_empty())
    }

    /// Whether this is a class that takes `unit`.
    pub fn includes(&self, unit: char) -> bool {
        let Pattern::Class { ranges, negated } = self else { return false };
        ranges.iter().any(|&(low, high)| (low..=high).contains(&unit)) != *negated
    }

    pub fn children(&self) -> &[Pattern] {
        match self {
            Pattern::Sequence(parts) | Pattern::Choice(parts) | Pattern::Operators(parts, _) => parts,
            Pattern::Spelt(_, body)
            | Pattern::Instance(_, _, body)
            | Pattern::Repeat { body, .. }
            | Pattern::Times(body, _)
            | Pattern::Counted(body, _)
            | Pattern::Marked(_, body)
            | Pattern::Overlapping(_, body)
            | Pattern::Predicate { body, .. }
            | Pattern::Label { body, .. }
            | Pattern::With(_, body)
            | Pattern::Capture(_, body) => std::slice::from_ref(body),
            Pattern::Recover(pair) | Pattern::Within(pair) => &pair[..],
            _ => &[],
        }
    }

    /// Its alternatives, with those of any choice among them in its place. A pattern that is no choice has one.
    pub fn alternatives(&self) -> Vec<&Pattern> {
        match self {
            // That is how `p?` is kept.
            Pattern::Choice(parts) if parts[1].is_empty_literal() => vec![self],
            Pattern::Choice(parts) => parts.iter().flat_map(Pattern::alternatives).collect(),
            _ => vec![self],
        }
    }

    /// This pattern and all that are written inside it.
    pub fn descendants(&self) -> Vec<&Pattern> {
        std::iter::once(self).chain(self.children().iter().flat_map(Pattern::descendants)).collect()
    }
}

/// The names of the groups that blocks use. Back-references have others.
pub const VARIABLES: [(&str, Ty); 2] = [("x", Ty::Slice), ("y", Ty::String)];

impl Grammar {
    /// The characters that patterns and inputs are made of.
    pub fn alphabet(&self) -> &'static [char] {
        let all: &[char] = if self.on_bytes {
            &[' ', 'a', 'b', 'c', 'a', 'b', 'A', ',', '\0', '\u{80}', 'Ã', 'ÿ']
        } else {
            &[' ', 'a', 'b', 'c', 'a', 'b', 'A', ',', 'é', 'ê', '日', '😎']
        };
        &all[usize::from(self.blanks.is_empty())..]
    }

    /// The name, attribute and spelling of each build. By the seed, one of them or neither is written in text.
    pub fn builds(&self, seed: u64) -> [(&'static str, &'static str, Spelling<'_>); 2] {
        let spelling = |remainder| Spelling { grammar: self, in_text: seed % 3 == remainder };
        [("optimised", "", spelling(0)), ("unoptimised", "#[__unoptimised]", spelling(1))]
    }

    /// Which blanks a mark stands for.
    pub fn blanks_of(&self, mark: Mark) -> Option<usize> {
        if let Mark::Skip(own) = mark { own.or(self.skip) } else { None }
    }

    /// The entry rule's mark, or else the struct's.
    pub fn outermost(&self) -> Mark {
        self.rules[0].mark.unwrap_or(Mark::Skip(None))
    }

    pub fn is_word(&self, unit: char) -> bool {
        self.word.is_some_and(|ranges| ranges.iter().any(|&(low, high)| (low..=high).contains(&unit)))
    }

    /// Whether `pattern` is `.`, or a class that takes as much.
    pub fn is_any(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Spelt(spelling, _) => *spelling == ".",
            Pattern::Class { .. } => self.on_bytes && ('\0'..='\u{ff}').all(|unit| pattern.includes(unit)),
            _ => false,
        }
    }

    /// Whether `pattern` yields a capture for which `is_wanted` holds; a typed rule or a number counts as a group.
    fn yields_capture(&self, pattern: &Pattern, is_wanted: &dyn Fn(&Capture) -> bool) -> bool {
        let (mut pending, mut seen) = (vec![pattern], Vec::new());
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Capture(capture, _) if is_wanted(capture) => return true,
                Pattern::Number(_) if is_wanted(&Capture::Group) => return true,
                Pattern::Capture(..) | Pattern::Predicate { .. } => {}
                Pattern::Within(sides) => pending.push(&sides[1]),
                &Pattern::Call(rule) | &Pattern::Operand(rule, _) | &Pattern::Label { recovery: Some(rule), .. } => {
                    pending.extend(pattern.children());
                    match &self.rules[rule].ty {
                        Some(ty) if *ty != Ty::Tuple(Vec::new()) && is_wanted(&Capture::Group) => return true,
                        None if !seen.contains(&rule) => {
                            seen.push(rule);
                            pending.extend(self.rules[rule].recovery.iter().chain([&self.rules[rule].body]));
                        }
                        _ => {}
                    }
                }
                _ => pending.extend(pattern.children()),
            }
        }
        false
    }

    pub fn yields(&self, pattern: &Pattern) -> bool {
        self.yields_capture(pattern, &|capture| {
            !matches!(capture, Capture::Named(_) | Capture::Nth(0) | Capture::Accumulate(_))
        })
    }

    fn has_captures(&self, pattern: &Pattern) -> bool {
        self.yields_capture(pattern, &|capture| !matches!(capture, Capture::Nth(0)))
    }

    pub fn yields_group(&self, pattern: &Pattern) -> bool {
        self.yields_capture(pattern, &|capture| matches!(capture, Capture::Named(_)))
    }

    /// Whether each match of `pattern` holds a group with this `name`.
    fn always_sets(&self, pattern: &Pattern, name: &str) -> bool {
        let mut parts = pattern.children().iter();
        match pattern {
            Pattern::Capture(capture, _) => matches!(capture, Capture::Named(own) if *own == name),
            Pattern::Predicate { .. } | Pattern::Repeat { min: 0, .. } | Pattern::Times(_, 0) => false,
            Pattern::Counted(_, count) if count.is_computed() || (count.bounds)(0).0 == 0 => false,
            Pattern::Choice(_) => parts.all(|part| self.always_sets(part, name)),
            Pattern::Within(sides) => self.always_sets(&sides[1], name),
            // No rule that holds such a group is recursive.
            &Pattern::Call(rule) => {
                self.variables(pattern).contains(&name) && self.always_sets(&self.rules[rule].body, name)
            }
            _ => parts.any(|part| self.always_sets(part, name)),
        }
    }

    /// The variables of a block over `pattern`.
    pub fn variables(&self, pattern: &Pattern) -> Vec<&'static str> {
        let is_there = |name: &&str| {
            self.yields_capture(pattern, &|capture| matches!(capture, Capture::Named(own) if own == name))
        };
        VARIABLES.map(|(name, _)| name).into_iter().filter(is_there).collect()
    }
}
