//! The core in the grammar's own notation, for tests and for whoever works on a rewrite.

use super::{Alternative, Assertion, Callee, Grammar, Kind, Marker, MinPrecedence, Pattern};
use crate::notation::{Capture, TemplatePiece, Terminal};
use crate::sets::Input;
use pegsmith_runtime::__private::displayed;
use std::fmt::{self, Display, Formatter};

/// The precedence of a pattern's notation, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Prefix,
    Suffix,
}

/// `pattern`, in parentheses if it binds less tightly than `needed`.
fn operand(pattern: &Pattern, needed: Binding) -> impl Display {
    let binding = match pattern.kind {
        Kind::Choice(_) | Kind::Operators(_) => Binding::Choice,
        Kind::Borrowed { .. } | Kind::Counted { .. } | Kind::Left(_) | Kind::Recover { .. } => Binding::Suffix,
        Kind::Sequence(_) => Binding::Sequence,
        Kind::Predicate { .. } | Kind::Assertion(_) => Binding::Prefix,
        Kind::Within { .. } | Kind::With { .. } => Binding::Suffix,
        Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position => Binding::Suffix,
        Kind::Optional(_) | Kind::Repeat { .. } | Kind::Times { .. } | Kind::Label { .. } | Kind::Capture { .. } => {
            Binding::Suffix
        }
        Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => Binding::Suffix,
    };
    displayed(move |f| if binding < needed { write!(f, "({pattern})") } else { pattern.fmt(f) })
}

fn list(f: &mut Formatter<'_>, parts: &[Pattern], separator: &str, needed: Binding) -> fmt::Result {
    let parts: Vec<String> = parts.iter().map(|part| operand(part, needed).to_string()).collect();
    f.write_str(&parts.join(separator))
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tight = |body| operand(body, Binding::Suffix);
        match &self.kind {
            Kind::Invalid => f.write_str("@invalid"),
            Kind::Terminal(terminal) => terminal.fmt(f),
            Kind::Borrowed { parser, .. } => write!(f, "@borrowed({})", parser.code),
            Kind::Call(rule) => rule.fmt(f),
            Kind::Sequence(parts) => list(f, parts, " ", Binding::Prefix),
            Kind::Choice(alternatives) => list(f, alternatives, " / ", Binding::Sequence),
            Kind::Optional(body) => write!(f, "{}?", tight(body)),
            Kind::Repeat { body, min, max } => match (min, max) {
                (0, None) => write!(f, "{}*", tight(body)),
                (1, None) => write!(f, "{}+", tight(body)),
                (_, None) => write!(f, "{}^+{min}", tight(body)),
                (0, Some(max)) => write!(f, "{}^-{max}", tight(body)),
                (_, Some(max)) => write!(f, "{}^({min}..={max})", tight(body)),
            },
            Kind::Counted { body, count } => write!(f, "{}^({})", tight(body), count.code),
            Kind::Times { body, count } => write!(f, "{}^{count}", tight(body)),
            Kind::Predicate { body, negated } => {
                write!(f, "{}{}", if *negated { '!' } else { '&' }, operand(body, Binding::Prefix))
            }
            Kind::Label { body, recovery: Some(recovery), .. } => write!(f, "{}^{recovery}", tight(body)),
            Kind::Label { body, message, recovery: None } => write!(f, "{}^{:?}", tight(body), message.text),
            Kind::Position => f.write_str("{}"),
            Kind::Assertion(Assertion::If(condition)) => write!(f, "%if({})", condition.code),
            Kind::Assertion(Assertion::NotAfter(set)) => write!(f, "!< {}", set.listed(Input::Text)),
            Kind::Within { text, body } => write!(f, "{} |> ({body})", tight(text)),
            Kind::With { arguments, call, .. } => write!(f, "{call}({})", arguments.code),
            Kind::Capture { body, capture } => write_capture(f, body, capture),
            Kind::Operators(table) => {
                f.write_str(&Vec::from_iter(table.alternatives().map(Alternative::to_string)).join(" / "))
            }
            Kind::Recover { call, .. } => write!(f, "@recover({call})"),
            Kind::Left(rule) => write!(f, "@left({rule})"),
            Kind::Grow { rule, seed, step } => write!(f, "@grow({rule}, {seed}, {step})"),
            Kind::Seed { rule, is_present: true } => write!(f, "@seed({rule})"),
            Kind::Seed { rule, is_present: false } => write!(f, "@no_seed({rule})"),
            Kind::Inline { rule, body } => write!(f, "@inline({rule}, {body})"),
            Kind::Marker { rule, marker } => match marker {
                Marker::AtStart => write!(f, "@at_start({rule})"),
                Marker::SeedFrom(index) => write!(f, "@seed_from({rule}, {index})"),
                Marker::Visible(index) => write!(f, "@visible({rule}, {index})"),
                Marker::Never => f.write_str("@never"),
            },
        }
    }
}

fn write_capture(f: &mut Formatter<'_>, body: &Pattern, capture: &Capture) -> fmt::Result {
    let tight = operand(body, Binding::Suffix);
    match capture {
        Capture::Text => write!(f, "{{ {body} }}"),
        Capture::Span => write!(f, "{{@ {body} @}}"),
        Capture::Variable { .. } => write!(f, "@variable({body})"),
        Capture::Try(function) => write!(f, "{tight} ->? {}", function.code),
        Capture::Group => write!(f, "{{: {body} :}}"),
        Capture::Named(name) => write!(f, "{{:{name}: {body} :}}"),
        Capture::Table => write!(f, "{{| {body} |}}"),
        Capture::Lend(function) => write!(f, "{{| {body} |}} ->> {}", function.code),
        Capture::Substitution => write!(f, "{{~ {body} ~}}"),
        Capture::Template(pieces) => {
            let spelt = |piece: &TemplatePiece| match piece {
                TemplatePiece::Text(text) => text.escape_ascii().to_string().replace('%', "%%"),
                TemplatePiece::Value(number) => format!("%{number}"),
            };
            write!(f, "{tight} -> \"{}\"", String::from_iter(pieces.iter().map(spelt)))
        }
        Capture::Nth(number) => write!(f, "{tight} -> {number}"),
        Capture::Apply(function) => write!(f, "{tight} -> {}", function.code),
        Capture::Block(block) => write!(f, "{tight} -> {block}"),
        Capture::Query(table) => write!(f, "{tight} -> [{table}]"),
        Capture::MatchTime(function) => write!(f, "{tight} => {}", function.code),
        Capture::Accumulate(function) => write!(f, "{tight} >> {}", function.code),
        Capture::Fold(function) => write!(f, "{tight} ~> {}", function.code),
    }
}

impl Display for Terminal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Terminal::Literal(literal) => write!(f, "{}{}", literal.quoted(), if literal.any_case { "i" } else { "" }),
            Terminal::Word(literal, _) => write!(f, "@word({})", Terminal::Literal(literal.clone())),
            Terminal::Class(class) if class.set.complement(Input::Text).ranges().is_empty() => f.write_str("."),
            Terminal::Class(class) => f.write_str(&class.set.listed(Input::Text)),
            Terminal::Rust(pattern) => write!(f, "%({})", pattern.code),
            Terminal::BackReference(name) => write!(f, "={name}"),
            Terminal::Number(format) => write!(f, "%{{{}}}", format.name),
        }
    }
}

impl Display for Callee {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.min_precedence {
            MinPrecedence::Any | MinPrecedence::Named(_) => f.write_str(&self.name),
            MinPrecedence::From(_) | MinPrecedence::Above(_) => {
                write!(f, "{}@{}", self.name, self.min_precedence.loosest())
            }
        }
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(level) = self.level {
            write!(f, "#[{}({})] ", level.fixity.name(), level.index)?;
        }
        if let Some(longest_match) = &self.longest_match {
            write!(f, "{longest_match} ")?;
        }
        operand(&self.body, Binding::Sequence).fmt(f)
    }
}

/// A rule on each line.
impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.rules.iter().try_for_each(|rule| writeln!(f, "{} <- {}", rule.name, rule.body))
    }
}
