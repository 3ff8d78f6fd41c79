//! Reads and validates a grammar with pest's own parser, and keeps the places and comments that its syntax tree drops.

use super::comments::{self, Comments, Style};
use super::syntax::{Expr, Grammar, Kind, Modifier, Rule, RuleId};
use super::{Refusal, terminals, unless_any};
use pest::error::{Error, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest_meta::parser::{self, Rule as Meta};
use pest_meta::validator;
use std::collections::HashMap;
use std::ops::Range;

const MOST_BYTES: usize = 1 << 20;
/// Of brackets and operators in one rule.
const DEEPEST: usize = 100;
/// pest's checks take time with the square of the terms in a rule, and stack in line with those of the grammar.
const MOST_TERMS_IN_RULE: usize = 4_000;
const MOST_TERMS: usize = 50_000;

pub fn read(source: &str) -> Result<Grammar, Vec<Refusal>> {
    if source.len() > MOST_BYTES {
        return Err(vec![Refusal::new(&(0..0), "this grammar is longer than 1 MiB")]);
    }
    let pairs = parse(source)?;
    validator::validate_pairs(pairs.clone()).map_err(|errors| refusals(source, errors))?;
    check_size(pairs.clone()).map_err(|refusal| vec![refusal])?;
    let definitions: Vec<_> = pairs.clone().filter(|pair| name(pair).is_some()).collect();
    if definitions.is_empty() {
        return Err(vec![Refusal::new(&(0..0), "this grammar has no rules")]);
    }

    let ids = definitions.iter().filter_map(name).map(|name| name.as_str()).zip(0..).collect();
    let mut reader = Reader { source, ids, comments: Comments::find(source, pairs.clone()), refusals: Vec::new() };
    let mut header = reader.comments.before(span(&definitions[0]).start);
    let docs = header.iter().rposition(|comment| comment.style == Style::GrammarDoc).map_or(0, |last| last + 1);
    let leading = header.split_off(docs);
    let limits = definitions.iter().skip(1).map(|next| span(next).start).chain([source.len()]);
    let mut rules: Vec<_> = definitions.iter().zip(limits).map(|(pair, limit)| reader.rule(pair, limit)).collect();
    rules[0].comments = leading;

    let blanks: Vec<_> = ["WHITESPACE", "COMMENT"].iter().filter_map(|name| reader.ids.get(name).copied()).collect();
    for rule in blanks.iter().map(|&id| &rules[id]).filter(|rule| rule.modifier == Modifier::NonAtomic) {
        reader.refuse(&rule.span, "pest_derive and pest_vm disagree on what `!` means on this rule; remove it");
    }
    // This comes first, since pest panics on some of what has been refused by now.
    unless_any(reader.refusals)?;
    validate(source, pairs)?;
    Ok(Grammar { header, rules, footer: reader.comments.before(source.len()), blanks })
}

fn parse(source: &str) -> Result<Pairs<'_, Meta>, Vec<Refusal>> {
    parser::parse(Meta::grammar_rules, source).map_err(|error| refusals(source, vec![error]))
}

/// Runs pest's checks for endless loops, left recursion and the like.
fn validate(source: &str, pairs: Pairs<Meta>) -> Result<(), Vec<Refusal>> {
    // pest's parser takes a leading `|` inside brackets, but the next stage cannot.
    let mut plain = source.to_string();
    let expressions = pairs.flatten().filter(|pair| pair.as_rule() == Meta::expression);
    for first in expressions.filter_map(|pair| pair.into_inner().next()) {
        if first.as_rule() == Meta::choice_operator {
            plain.replace_range(span(&first), " ");
        }
    }
    parser::consume_rules(parse(&plain)?).map(drop).map_err(|errors| refusals(source, errors))
}

fn check_size(pairs: Pairs<Meta>) -> Result<(), Refusal> {
    let mut total = 0;
    for (name, rule) in pairs.filter_map(|rule| Some((name(&rule)?, rule))) {
        let terms = rule.into_inner().flatten().filter(|pair| pair.as_rule() == Meta::term).count();
        total += terms;
        if terms > MOST_TERMS_IN_RULE {
            let message = format!("this rule has more than {MOST_TERMS_IN_RULE} terms; split it");
            return Err(Refusal::new(&span(&name), message));
        } else if total > MOST_TERMS {
            return Err(Refusal::new(&span(&name), format!("by here the grammar has more than {MOST_TERMS} terms")));
        }
    }
    Ok(())
}

fn refusals(source: &str, errors: Vec<Error<Meta>>) -> Vec<Refusal> {
    let rename = |rule: &Meta| match rule {
        Meta::sequence_operator => "`~`".into(),
        _ => parser::rename_meta_rule(rule),
    };
    let refusal = |error: Error<Meta>| {
        let span = match error.location {
            InputLocation::Pos(at) => at..at + source[at..].chars().next().map_or(0, char::len_utf8),
            InputLocation::Span((start, end)) => start..end,
        };
        Refusal::new(&span, error.renamed_rules(rename).variant.message())
    };
    errors.into_iter().map(refusal).collect()
}

/// The name that `pair` defines, if it is a rule.
fn name<'s>(pair: &Pair<'s, Meta>) -> Option<Pair<'s, Meta>> {
    pair.clone().into_inner().next().filter(|first| first.as_rule() == Meta::identifier)
}

fn span(pair: &Pair<Meta>) -> Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

struct Reader<'s> {
    source: &'s str,
    ids: HashMap<&'s str, RuleId>,
    comments: Comments,
    refusals: Vec<Refusal>,
}

impl Reader<'_> {
    fn refuse(&mut self, span: &Range<usize>, message: &str) -> Kind {
        self.refusals.push(Refusal::new(span, message));
        Kind::Never
    }

    /// Reads a rule, and the comments on its last line that begin before `limit`.
    fn rule(&mut self, pair: &Pair<Meta>, limit: usize) -> Rule {
        let whole = span(pair);
        let mut rule = Rule {
            name: String::new(),
            span: whole.clone(),
            modifier: Modifier::Plain,
            body: Expr::new(Kind::Never, whole.clone()),
            comments: self.comments.before(whole.start),
            follows_empty_line: comments::follows_empty_line(self.source, whole.start),
        };
        for part in pair.clone().into_inner() {
            match part.as_rule() {
                Meta::identifier => (rule.name, rule.span) = (part.as_str().into(), span(&part)),
                Meta::silent_modifier => rule.modifier = Modifier::Silent,
                Meta::atomic_modifier => rule.modifier = Modifier::Atomic,
                Meta::compound_atomic_modifier => rule.modifier = Modifier::Compound,
                Meta::non_atomic_modifier => rule.modifier = Modifier::NonAtomic,
                Meta::expression => rule.body = self.expression(part, 0),
                _ => {}
            }
        }
        rule.body.notes.after.extend(self.comments.before(whole.end));
        rule.body.notes.after.extend(self.comments.trailing(limit));
        rule
    }

    fn expression(&mut self, pair: Pair<Meta>, depth: usize) -> Expr {
        let (mut alternatives, mut parts) = (Vec::new(), Vec::<Expr>::new());
        let mut is_after_bar = false;
        for item in pair.into_inner() {
            if item.as_rule() != Meta::term {
                is_after_bar = item.as_rule() == Meta::choice_operator;
                continue;
            }
            if let Some(last) = parts.last_mut() {
                last.notes.after.extend(self.comments.trailing(span(&item).start));
                if is_after_bar {
                    alternatives.push(Expr::sequence(std::mem::take(&mut parts)));
                }
            }
            let before = self.comments.before(span(&item).start);
            let mut term = self.term(item, depth);
            term.notes.before.splice(..0, before);
            parts.push(term);
        }
        alternatives.push(Expr::sequence(parts));
        Expr::choice(alternatives)
    }

    fn term(&mut self, pair: Pair<Meta>, depth: usize) -> Expr {
        let items: Vec<_> = pair.clone().into_inner().collect();
        let is_bracket = |item: &&Pair<Meta>| matches!(item.as_rule(), Meta::opening_paren | Meta::closing_paren);
        let depth = depth + items.len() - items.iter().filter(is_bracket).count();
        let mut expr = Expr::new(Kind::Never, span(&pair));
        if depth > DEEPEST {
            self.refuse(&span(&items[0]), &format!("brackets and operators nest more than {DEEPEST} deep here"));
            return expr;
        }
        let (mut prefixes, mut start) = (Vec::new(), None);
        for item in items {
            match item.as_rule() {
                Meta::tag_id | Meta::positive_predicate_operator | Meta::negative_predicate_operator => {
                    prefixes.push(item);
                }
                Meta::assignment_operator => {}
                Meta::opening_paren => start = Some(span(&item).start),
                Meta::expression => expr = self.expression(item, depth),
                Meta::closing_paren => expr.notes.after.extend(self.comments.before(span(&item).start)),
                _ => match counts(&item) {
                    Some((min, max)) => {
                        let whole = start.unwrap_or(expr.span.start)..span(&item).end;
                        expr = Expr::new(Kind::Repeat { body: Box::new(expr), min, max }, whole);
                    }
                    None => expr = Expr::new(self.primary(&item, depth), span(&item)),
                },
            }
        }
        prefixes.iter().rfold(expr, |body, prefix| {
            let (whole, body) = (span(prefix).start..body.span.end, Box::new(body));
            let kind = match prefix.as_str().strip_prefix('#') {
                Some(tag) => Kind::Tag(tag.into(), body),
                None => Kind::Predicate { body, negated: prefix.as_str() == "!" },
            };
            Expr::new(kind, whole)
        })
    }

    fn primary(&mut self, pair: &Pair<Meta>, depth: usize) -> Kind {
        let (place, text) = (span(pair), pair.as_str());
        let inner = |rule| pair.clone().into_inner().filter(move |item| item.as_rule() == rule);
        let literal = |quoted, any_case| terminals::unquote(quoted).map(|text| Kind::Literal { text, any_case });
        let kind = match (pair.as_rule(), text) {
            (Meta::string, _) => literal(text, false),
            (Meta::insensitive_string, _) if text.starts_with("^\"") => literal(&text[1..], true),
            (Meta::insensitive_string, _) => {
                Some(self.refuse(&place, "pest takes what stands after this `^` for a part of the text; remove it"))
            }
            (Meta::range, _) => {
                let mut ends = inner(Meta::character).map(|end| terminals::unquote(end.as_str())?.chars().next());
                ends.next().flatten().zip(ends.next().flatten()).map(|(low, high)| Kind::Range(low, high))
            }
            (Meta::_push, _) => inner(Meta::expression)
                .next()
                .map(|body| self.expression(body, depth))
                .map(|body| Kind::Push(Box::new(body))),
            (Meta::_push_literal, _) => {
                Some(self.refuse(&place, "a named group can only hold text of the input, so this cannot be one"))
            }
            (Meta::peek_slice, _) | (_, "PEEK_ALL" | "POP_ALL") => Some(self.refuse(
                &place,
                "`=name` sees only the top of the stack; for indentation, push all of it at each level and use `PEEK`",
            )),
            (_, "SOI") => Some(Kind::Start),
            (_, "EOI") => Some(Kind::End),
            (_, "PEEK") => Some(Kind::Peek),
            (_, "POP") => Some(Kind::Pop),
            (_, "DROP") => Some(Kind::Drop),
            (_, name) => Some(self.ids.get(name).map_or_else(|| Kind::Builtin(name.into()), |&id| Kind::Call(id))),
        };
        kind.unwrap_or_else(|| self.refuse(&place, "an escape in here stands for no character"))
    }
}

/// The fewest and the most turns, if `pair` is an operator that repeats.
fn counts(pair: &Pair<Meta>) -> Option<(u32, Option<u32>)> {
    let numbers = pair.clone().into_inner().filter(|item| item.as_rule() == Meta::number);
    // pest's checks refuse a number that is too large.
    let numbers: Vec<u32> = numbers.map(|number| number.as_str().parse().unwrap_or(u32::MAX)).collect();
    match (pair.as_rule(), &numbers[..]) {
        (Meta::optional_operator, _) => Some((0, Some(1))),
        (Meta::repeat_operator, _) => Some((0, None)),
        (Meta::repeat_once_operator, _) => Some((1, None)),
        (Meta::repeat_exact, &[count]) => Some((count, Some(count))),
        (Meta::repeat_min, &[min]) => Some((min, None)),
        (Meta::repeat_max, &[max]) => Some((0, Some(max))),
        (Meta::repeat_min_max, &[min, max]) => Some((min.min(max), Some(max))),
        _ => None,
    }
}
