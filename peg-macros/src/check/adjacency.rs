//! Terminals that are meant to touch, and that the blanks or the guard of a word come between.

use crate::analyse::{Analysed, First};
use crate::core::{Grammar, Kind, Pattern, Role, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::Terminal;
use crate::sets::{CharSet, Literal, Symbols};

/// How many patterns deep a terminal is looked for, through rules.
const DEEPEST: usize = 12;
const QUOTES: &str = "\"'`«»‘’“”";

pub fn check(rule: &Rule, analysed: &Analysed, diagnostics: &mut Diagnostics) {
    for pattern in rule.body.descendants() {
        let Kind::Sequence(parts) = &pattern.kind else { continue };
        for pair in parts.windows(2) {
            if let Some(warning) = guarded_prefix(&pair[0], &pair[1], pattern.blanks.is_some(), analysed) {
                diagnostics.unreachable(warning, &rule.declared.lints);
            }
        }
        // Blanks that the rule's own mark asks for are meant.
        if let Some(blanks) = pattern.blanks.filter(|_| rule.role == Role::Unmarked)
            && let Kind::Repeat { body: blank, .. } = &analysed.grammar[blanks].body.kind
            && let Some(warning) = spaced_string(parts, analysed.facts(blank).reach.certain, analysed)
        {
            diagnostics.suspect(warning, &rule.declared.lints);
        }
    }
}

/// The terminals of which `pattern` is a choice, seen through captures and rules.
fn sole_terminals<'a>(pattern: &'a Pattern, grammar: &'a Grammar, depth: usize) -> Option<Vec<&'a Terminal>> {
    let of = |part| sole_terminals(part, grammar, depth.checked_sub(1)?);
    match &pattern.uncaptured().kind {
        Kind::Terminal(terminal) => Some(vec![terminal]),
        Kind::Call(callee) => of(&grammar[callee.id].body),
        Kind::Choice(alternatives) => Some(alternatives.iter().map(of).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

/// `"0x" digits` under `#[word]`. Where blanks may follow, a literal is more likely a keyword, as in `"goto" digits`.
fn guarded_prefix(prefix: &Pattern, next: &Pattern, has_blanks: bool, analysed: &Analysed) -> Option<Diagnostic> {
    let grammar = &analysed.grammar;
    let (word, needed) = (grammar.word.as_ref()?, analysed.facts(next.unlabelled()).reach.guard());
    if needed.is_empty() || !word.certain_bytes(grammar.input).includes(needed) {
        return None;
    }
    let terminals = sole_terminals(prefix, grammar, DEEPEST)?.into_iter();
    let mut words =
        terminals.filter_map(|each| if let Terminal::Word(literal, _) = each { Some(literal) } else { None });
    let literal =
        words.find(|literal| !has_blanks || (is_radix(literal) && needed.meets(Symbols::range(b'0'..=b'9'))))?;
    let unless = if has_blanks { " unless a blank follows it" } else { "" };
    Some(prefix.start().says(format!(
        "this can never match{unless}: under `#[word]`, {} does not match before a word character, and what comes next begins with one; put the two in a rule marked `#[token]`",
        literal.quoted()
    )))
}

/// Whether it is spelt as what announces digits: `0x`, `0b`, `\u` or `&#x`.
fn is_radix(literal: &Literal) -> bool {
    matches!(literal.bytes.to_ascii_lowercase()[..], [.., b'0', b'x' | b'o' | b'b'] | [.., b'\\' | b'#', b'x' | b'u'])
        && literal.bytes.len() <= 3
}

/// `'"' (escape / plain)* '"'`, where the token `plain` may begin with one of the bytes that are sure to be `blanks`.
fn spaced_string(parts: &[Pattern], blanks: Symbols, analysed: &Analysed) -> Option<Diagnostic> {
    let grammar = &analysed.grammar;
    let quotes = CharSet::new(QUOTES.chars().map(|quote| (quote.into(), quote.into())).collect());
    let is_quote = |terminal: &&Terminal| match terminal {
        Terminal::Literal(text) => text.units(grammar.input).last().is_some_and(|last| last.meets(&quotes)),
        Terminal::Class(class) => class.set.union(&quotes) == quotes,
        Terminal::BackReference(_) | Terminal::Word(..) | Terminal::Rust(_) => false,
    };
    let is_repeat = |part: &Pattern| matches!(part.uncaptured().kind, Kind::Terminal(Terminal::BackReference(_)));
    let are_quotes = |part| sole_terminals(part, grammar, DEEPEST).is_some_and(|all| all.iter().all(is_quote));
    let opening = parts.iter().position(are_quotes)?;
    let inside = &parts[opening + 1..];
    let closing = inside.iter().position(|part| are_quotes(part) || is_repeat(part))?;
    let loses_blanks = |token: &Rule| {
        let taken = blanks & analysed.facts(&token.body).reach.first;
        analysed.firsts(&token.body, |_| false).into_iter().any(|first| match first {
            First::Terminal(Terminal::Class(class)) => class.set.first_bytes(grammar.input).meets(taken),
            First::Terminal(Terminal::Literal(text)) => text.symbols().next().is_some_and(|byte| byte.meets(taken)),
            First::Terminal(_) | First::Rule(_) | First::End => false,
        })
    };
    let firsts = inside[..closing].iter().flat_map(|part| analysed.firsts(part, |rule| rule.role != Role::Unmarked));
    let token = firsts.into_iter().find_map(|first| match first {
        First::Rule(rule) if matches!(rule.role, Role::Token(_)) && loses_blanks(rule) => Some(&rule.name),
        _ => None,
    })?;
    Some(parts[opening].start().says(format!(
        "blanks are skipped between these quotes, so `{token}` loses those that it begins with; mark this rule `#[token]`"
    )))
}
