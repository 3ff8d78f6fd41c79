//! The Rust in conditions, counts and the arguments of calls.

use super::{GIVEN_TEXT, Grammar, Pattern};
use std::fmt;

/// What a rule takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameters {
    None,
    /// `k`, which is below 4.
    Number,
    /// `k`, and the text `t`.
    NumberAndText,
}

/// An expression for a small number.
#[derive(Clone, Copy, PartialEq)]
pub enum Term {
    Constant(usize),
    /// The same, by way of `self`.
    Field(usize),
    /// `k`.
    Parameter,
    /// The number after `k`, or 0 after 3.
    Successor,
    /// The size of `t`.
    TextSize,
    /// The size of the value of the group `v`.
    GroupSize,
    /// The group `n`.
    Length,
    /// `m`, the parameter of a template.
    OfTemplate,
}

/// An expression for a text.
#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    /// The one of `TEXTS` with this index.
    Constant(usize),
    /// `t`.
    Parameter,
    /// The group `v`.
    Group,
}

#[derive(Clone, Copy)]
pub enum Condition {
    Differs(Term, usize),
    IsBelow(Term, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arguments {
    Rule(Term, Option<Text>),
    Template(Term),
}

impl Parameters {
    /// The arguments of a call that passes them on.
    pub fn passed_on(self) -> Option<Arguments> {
        let text = (self == Parameters::NumberAndText).then_some(Text::Parameter);
        (self != Parameters::None).then_some(Arguments::Rule(Term::Parameter, text))
    }
}

impl Term {
    fn mentions_argument(self) -> bool {
        matches!(self, Term::Parameter | Term::Successor | Term::TextSize)
    }
}

fn mentions_argument(pattern: &Pattern) -> bool {
    pattern.descendants().into_iter().any(|part| match *part {
        Pattern::With(Arguments::Rule(_, Some(Text::Parameter)), _) | Pattern::Spelt(GIVEN_TEXT, _) => true,
        Pattern::With(Arguments::Rule(term, _) | Arguments::Template(term), _)
        | Pattern::Condition(Condition::Differs(term, _) | Condition::IsBelow(term, _)) => term.mentions_argument(),
        Pattern::Counted(_, count) => count.term.is_some_and(Term::mentions_argument),
        Pattern::Capture(ref capture, _) => capture.action().is_some_and(|action| action.adds_argument),
        _ => false,
    })
}

impl Grammar {
    /// Whether `pattern` depends on the arguments of its rule.
    pub fn uses_arguments(&self, pattern: &Pattern) -> bool {
        mentions_argument(pattern) || self.passes_on_used_arguments(pattern)
    }

    fn passes_on_used_arguments(&self, pattern: &Pattern) -> bool {
        match *pattern {
            Pattern::With(Arguments::Rule(..), _) => false,
            Pattern::Call(rule) | Pattern::Operand(rule, _) => {
                self.rules[rule].recovery.iter().chain([&self.rules[rule].body]).any(mentions_argument)
            }
            _ => pattern.children().iter().any(|part| self.passes_on_used_arguments(part)),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Constant(number) => write!(f, "{number}"),
            Term::Field(number) => write!(f, "usize::from(self.state.pass({number}))"),
            Term::Parameter => f.write_str("k"),
            Term::Successor => f.write_str("(k + 1) % 4"),
            Term::TextSize => f.write_str("size(t)"),
            Term::GroupSize => f.write_str("size(v)"),
            Term::Length => f.write_str("n"),
            Term::OfTemplate => f.write_str("m"),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Condition::Differs(term, number) => write!(f, "%if({term} != {number})"),
            Condition::IsBelow(term, number) => write!(f, "%if({term} < {number})"),
        }
    }
}

impl fmt::Display for Arguments {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Arguments::Rule(term, None) | Arguments::Template(term) => write!(f, "({term})"),
            Arguments::Rule(term, Some(Text::Constant(index))) => write!(f, "({term}, TEXTS[{index}])"),
            Arguments::Rule(term, Some(Text::Parameter)) => write!(f, "({term}, t)"),
            Arguments::Rule(term, Some(Text::Group)) => write!(f, "({term}, v)"),
        }
    }
}
