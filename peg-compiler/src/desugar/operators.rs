//! Sorts the alternatives of an operator table into leading and trailing ones, by whether they begin and end with a
//! call of the table, and gives each right operand its minimum precedence.

use super::longest_match::{self, Beginnings};
use crate::core::{
    Alternative, Builder, Callee, Grammar, Kind, Level, MinPrecedence, Operators, Origin, Pattern, TEMPLATES_ARE_OPAQUE,
};
use crate::diagnostic::{Diagnostics, Place, Result};
use crate::notation::Fixity;
use crate::syntax::LevelMark;

/// A table as it was written.
pub struct WrittenTable<'a> {
    pub rule: Callee,
    pub alternatives: Vec<Pattern>,
    pub marks: &'a [Option<LevelMark>],
}

/// Gives each table's rule its body. The bodies are `Invalid` until the end, so no table sees into another.
pub fn sort_tables(tables: &[WrittenTable], grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    let mut builder = grammar.builder.clone();
    let mut beginnings = Beginnings::new(grammar);
    let mut bodies = Vec::new();
    for written in tables {
        let rule = &grammar[written.rule.id];
        let mut sorter = Sorter { rule: &written.rule, grammar, builder: &mut builder, beginnings: &mut beginnings };
        match sorter.table(written, rule.place) {
            Ok(mut table) => {
                for warning in longest_match::separate(&mut table, &mut beginnings, &mut builder) {
                    diagnostics.suspect(warning, &rule.declared.lints);
                }
                bodies.push((written.rule.id, builder.replace(&rule.body, Kind::Operators(table))));
            }
            Err(error) => diagnostics.report(error),
        }
    }
    grammar.builder = builder;
    for (rule, body) in bodies {
        grammar.rules[rule.0].body = body;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Beginning,
    End,
}

/// Whether an alternative begins with a call of its own rule, and whether it ends with one.
#[derive(Clone, Copy, PartialEq)]
struct Edges {
    begins: bool,
    ends: bool,
}

impl Edges {
    fn of(fixity: Fixity) -> Edges {
        Edges { begins: fixity != Fixity::Prefix, ends: fixity != Fixity::Postfix }
    }

    fn described(self, rule: &Callee) -> String {
        match (self.begins, self.ends) {
            (true, true) => {
                format!("begins and ends with `{rule}`, which takes `#[left]`, `#[right]` or `#[nonassoc]`")
            }
            (true, false) => format!("begins with `{rule}` and does not end with it, which takes `#[postfix]`"),
            (false, true) => format!("ends with `{rule}` and does not begin with it, which takes `#[prefix]`"),
            (false, false) => {
                format!("neither begins nor ends with `{rule}`, so it is an operand, which takes no mark")
            }
        }
    }
}

struct Sorter<'a, 'g> {
    rule: &'a Callee,
    grammar: &'g Grammar,
    builder: &'a mut Builder,
    beginnings: &'a mut Beginnings<'g>,
}

impl Sorter<'_, '_> {
    fn table(&mut self, written: &WrittenTable, place: Place) -> Result<Operators> {
        let mut table = Operators { rule: self.rule.clone(), leading: Vec::new(), trailing: Vec::new() };
        let mut open: Option<Level> = None;
        for (body, mark) in written.alternatives.iter().zip(written.marks) {
            if let Some(mark) = mark {
                open = Some(Level { index: open.map_or(0, |level| level.index + 1), fixity: mark.fixity });
            }
            let alternative = self.alternative(body, open, mark.as_ref())?;
            let is_trailing = alternative.level.is_some_and(|level| level.fixity != Fixity::Prefix);
            if is_trailing { &mut table.trailing } else { &mut table.leading }.push(alternative);
        }
        if table.leading.iter().all(|alternative| alternative.level.is_some()) {
            let rule = self.rule;
            return place.error(format!(
                "the operator table `{rule}` has no operand; add an alternative that neither begins nor ends with `{rule}`"
            ));
        }
        Ok(table)
    }

    /// `open` is the latest level, and `mark` is there if this alternative opens it.
    fn alternative(&mut self, written: &Pattern, open: Option<Level>, mark: Option<&LevelMark>) -> Result<Alternative> {
        let rule = self.rule;
        let begun = self.replace_edge(written, Side::Beginning, &Kind::Left(rule.clone()));
        let min_precedence = match open {
            Some(Level { index, fixity: Fixity::Left | Fixity::Nonassoc }) => MinPrecedence::Above(index),
            Some(Level { index, fixity: Fixity::Right | Fixity::Prefix | Fixity::Postfix }) => {
                MinPrecedence::From(index)
            }
            None => MinPrecedence::Any,
        };
        let body = begun.as_ref().unwrap_or(written);
        let ended = self.replace_edge(body, Side::End, &Kind::Call(Callee { min_precedence, ..rule.clone() }));
        if ended.is_none()
            && let Some(call) = self.possible_end(body)
        {
            return call.error(format!(
                "this call may end its alternative but need not, so it is unclear which levels it takes; call a named level instead, as `sum` after `#[left(sum)]`, or to take all levels, a rule that only calls `{rule}`"
            ));
        }
        let shape = Edges { begins: begun.is_some(), ends: ended.is_some() };
        let level = open.filter(|level| Edges::of(level.fixity) == shape);
        if level.is_none() && (shape.begins || shape.ends || mark.is_some()) {
            let found = shape.described(rule) + self.template_hint(written);
            return match (mark, open) {
                (Some(mark), _) => {
                    mark.place.error(format!("`#[{}]` does not fit: this alternative {found}", mark.fixity.name()))
                }
                (None, Some(open)) => written.start().error(format!(
                    "this alternative cannot join the `#[{}]` level before it: it {found}",
                    open.fixity.name()
                )),
                (None, None) => written.start().error(format!("this alternative needs a mark: it {found}")),
            };
        }
        Ok(Alternative { body: ended.unwrap_or_else(|| body.clone()), level, longest_match: None, signs: Vec::new() })
    }

    /// A hint to add to an error, if `alternative` begins or ends with a template, or with the table and other arguments.
    fn template_hint(&self, alternative: &Pattern) -> &'static str {
        let whole = alternative.uncaptured();
        let parts = if let Kind::Sequence(parts) = &whole.kind { &parts[..] } else { std::slice::from_ref(whole) };
        let edges = parts.first().into_iter().chain(parts.last());
        if edges
            .clone()
            .any(|edge| matches!(&edge.uncaptured().kind, Kind::With { call, .. } if self.is_own_call(call)))
        {
            return "; a call is an operand of its table only if it passes the table's arguments on unchanged";
        }
        let is_template = edges
            .filter_map(|edge| edge.uncaptured().callee())
            .any(|rule| self.grammar[rule].origin == Origin::Template);
        if is_template { TEMPLATES_ARE_OPAQUE } else { "" }
    }

    fn is_own_call(&self, pattern: &Pattern) -> bool {
        matches!(&pattern.kind, Kind::Call(callee) if callee == self.rule)
    }

    /// Replaces the calls of the table at this `side` of `pattern` with `new`. `None` unless every match has such a
    /// call there.
    fn replace_edge(&mut self, pattern: &Pattern, side: Side, new: &Kind) -> Option<Pattern> {
        if self.is_own_call(pattern) {
            return Some(self.builder.replace(pattern, new.clone()));
        }
        let mut kind = pattern.kind.clone();
        let edges: Vec<&mut Pattern> = match &mut kind {
            Kind::Sequence(parts) => {
                let mut solid = parts.iter_mut().filter(|part| !consumes_nothing(part));
                vec![if side == Side::Beginning { solid.next()? } else { solid.next_back()? }]
            }
            Kind::Choice(alternatives) => alternatives.iter_mut().collect(),
            Kind::Capture { body, .. } | Kind::Label { body, .. } => vec![body],
            // As in `e (',' e)+`, where each turn's call may be the last.
            Kind::Repeat { body, min: 1.., .. } | Kind::Times { body, count: 1.. } if side == Side::End => vec![body],
            Kind::Optional(_) | Kind::Repeat { .. } | Kind::Counted { .. } | Kind::Times { .. } => return None,
            Kind::Invalid | Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Call(_) | Kind::Position => return None,
            Kind::Predicate { .. } | Kind::Operators(_) | Kind::Left(_) | Kind::Recover { .. } => return None,
            Kind::Assertion(_) | Kind::Within { .. } | Kind::With { .. } => return None,
            Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => return None,
        };
        for edge in edges {
            *edge = self.replace_edge(edge, side, new)?;
        }
        Some(self.builder.replace(pattern, kind))
    }

    /// A call of the table with which some match of `pattern` ends.
    fn possible_end(&mut self, pattern: &Pattern) -> Option<Place> {
        let mut last = pattern.kind.children();
        if self.is_own_call(pattern) {
            return Some(pattern.place);
        } else if let Kind::With { .. } | Kind::Within { .. } = pattern.kind {
            return None;
        } else if let Kind::Predicate { .. } | Kind::Label { .. } = pattern.kind {
            last.truncate(usize::from(!consumes_nothing(pattern)));
        } else if let Kind::Sequence(parts) = &pattern.kind {
            last.drain(..parts.iter().rposition(|part| !self.beginnings.may_be_empty(part)).unwrap_or(0));
        }
        last.into_iter().rev().find_map(|part| self.possible_end(part))
    }
}

/// Whether `pattern` is a predicate, an assertion, `{}` or `""`, captures aside.
fn consumes_nothing(pattern: &Pattern) -> bool {
    use crate::notation::Terminal::Literal;

    let kind = &pattern.uncaptured().kind;
    matches!(kind, Kind::Predicate { .. } | Kind::Assertion(_) | Kind::Position)
        || matches!(kind, Kind::Terminal(Literal(literal)) if literal.bytes.is_empty())
}
