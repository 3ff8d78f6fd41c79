//! Warnings for terminals that are meant to touch, but that blanks or the guard of `#[word]` keep apart.

use crate::analyse::{Analysed, Leader};
use crate::core::{Grammar, Kind, Pattern, Role, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::Terminal;
use crate::sets::{CharSet, Literal, Symbols};

/// How many patterns deep a terminal is looked for, through rules.
const DEEPEST: usize = 12;
const QUOTES: &str = "\"'`«»‘’“”";

pub fn check(rule: &Rule, analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let word = analysed.grammar.word.as_ref().map(|word| word.certain_bytes(analysed.grammar.input));
    for pattern in rule.body.descendants() {
        let Kind::Sequence(parts) = &pattern.kind else { continue };
        let parts = flattened(parts);
        for (index, prefix) in parts.iter().enumerate() {
            if let Some(word) = word
                && let Some(warning) =
                    guarded_prefix(prefix, &parts[index + 1..], word, pattern.blanks.is_some(), analysed)
            {
                diagnostics.unreachable(warning, &rule.declared.lints);
            }
        }
        // Only an unmarked rule is suspect: blanks that a rule's own `#[skip]` asks for are meant.
        if let Some(blanks) = pattern.blanks.filter(|_| rule.role == Role::Unmarked)
            && let Kind::Repeat { body: blank, .. } = &analysed.grammar[blanks].body.kind
            && let Some(warning) = spaced_string(&parts, analysed.facts(blank).first_sets.certain, analysed)
        {
            diagnostics.suspect(warning, &rule.declared.lints);
        }
    }
}

/// The `parts` of a sequence, with nested sequences flattened, even through captures and labels.
fn flattened(parts: &[Pattern]) -> Vec<&Pattern> {
    let inner = |part| match &Pattern::uncaptured(part).kind {
        Kind::Sequence(parts) => flattened(parts),
        _ => vec![part],
    };
    parts.iter().flat_map(inner).collect()
}

/// The terminals, if `pattern` is just one or a choice of them, seen through captures, options and rules.
fn sole_terminals<'a>(pattern: &'a Pattern, grammar: &'a Grammar, depth: usize) -> Option<Vec<&'a Terminal>> {
    let of = |part| sole_terminals(part, grammar, depth.checked_sub(1)?);
    match &pattern.uncaptured().kind {
        kind if !grammar.budget.spend(1 + kind.bulk() / 8) => None,
        Kind::Terminal(terminal) => Some(vec![terminal]),
        Kind::Call(callee) => of(&grammar[callee.id].body),
        Kind::Optional(body) => of(body),
        Kind::Choice(alternatives) => Some(alternatives.iter().map(of).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

/// Warns of `"0x" digits` under `#[word]`, where the guard of `prefix` refuses what `rest` begins with. If blanks may
/// follow, the literal has to look like a numeral's start, since `"goto" digits` is fine.
fn guarded_prefix(
    prefix: &Pattern,
    rest: &[&Pattern],
    word: Symbols,
    has_blanks: bool,
    analysed: &Analysed,
) -> Option<Diagnostic> {
    let terminals = sole_terminals(prefix, &analysed.grammar, DEEPEST)?.into_iter();
    let mut words = terminals
        .filter_map(|each| if let Terminal::Word(literal, _) = each { Some(literal) } else { None })
        .peekable();
    words.peek()?;
    let needed = next_bytes(rest, analysed).filter(|&needed| !needed.is_empty() && word.includes(needed))?;
    let literal = words.find(|literal| !has_blanks || begins_numeral(literal, needed))?;
    let unless = if has_blanks { " unless a blank follows it" } else { "" };
    Some(prefix.start().says(format!(
        "this can never match{unless}: under `#[word]`, {} does not match before a word character, and what comes next begins with one; put the two in a rule marked `#[token]`",
        literal.quoted()
    )))
}

/// The symbols that the sequence `parts` may begin with. `None` if no part narrows them down.
fn next_bytes(parts: &[&Pattern], analysed: &Analysed) -> Option<Symbols> {
    let first_sets = |part: &&Pattern| analysed.facts(part.unlabelled()).first_sets;
    let solid = parts
        .iter()
        .take_while(|part| analysed.spend(part, 1))
        .position(|part| first_sets(part).guard() != Symbols::ALL)?;
    Some(parts[..solid].iter().fold(first_sets(&parts[solid]).guard(), |all, part| all | first_sets(part).consuming))
}

/// Whether `literal` and the `next` bytes look like one numeral: `0x`, `&h` or `\u` before digits, or `0` before `x`.
fn begins_numeral(literal: &Literal, next: Symbols) -> bool {
    match literal.bytes.to_ascii_lowercase()[..] {
        [b'0'] => next.bytes().all(|byte| b"xXoObB".contains(&byte)),
        [b'0', b'a'..=b'z'] | [b'&', b'h' | b'o'] | [b'\\' | b'#', b'x' | b'u'] | [b'&', b'#', b'x'] => {
            next.meets(Symbols::range(b'0'..=b'9'))
        }
        _ => false,
    }
}

/// Warns of `'"' (escape / plain)* '"'` where the token `plain` may begin with a byte of `blanks`, which is skipped
/// before the token sees it.
fn spaced_string(parts: &[&Pattern], blanks: Symbols, analysed: &Analysed) -> Option<Diagnostic> {
    let grammar = &analysed.grammar;
    let quotes = CharSet::new(QUOTES.chars().map(|quote| (quote.into(), quote.into())).collect());
    // Only the inner end of a delimiter has to be a quote: there may be letters outside, as in `b"…"`.
    let is_quote = |terminal: &Terminal, inner: fn(&[CharSet]) -> Option<&CharSet>| match terminal {
        Terminal::Literal(text) | Terminal::Word(text, _) => {
            inner(&text.units(grammar.input)).is_some_and(|unit| unit.meets(&quotes))
        }
        Terminal::Class(class) => quotes.includes(&class.set),
        Terminal::BackReference(_) | Terminal::Rust(_) | Terminal::Number(_) => false,
    };
    let opens = |part: &&Pattern| {
        sole_terminals(part, grammar, DEEPEST).is_some_and(|all| all.iter().all(|each| is_quote(each, <[_]>::last)))
    };
    let closes = |part: &&Pattern| {
        let firsts = analysed.leaders(part, |_| false);
        let ends_string = |first: &Leader| match first {
            Leader::Terminal(Terminal::BackReference(_)) | Leader::End => true,
            Leader::Terminal(terminal) => is_quote(terminal, <[_]>::first),
            Leader::Rule(_) => false,
        };
        firsts.iter().all(ends_string) && firsts.iter().any(|first| !matches!(first, Leader::End))
    };
    let opening = parts.iter().position(opens)?;
    let inside = &parts[opening + 1..];
    let closing = inside.iter().position(closes)?;
    // If the space is a blank, judge by it alone: a class that leaves it out is not meant to take blanks, even if it
    // admits a tab.
    let blanks = if blanks.contains(b' '.into()) { Symbols::byte(b' ') } else { blanks };
    let loses_blanks = |token: &Rule| {
        let taken = blanks & analysed.facts(&token.body).first_sets.consuming;
        analysed.leaders(&token.body, |_| false).into_iter().any(|first| match first {
            Leader::Terminal(Terminal::Class(class)) => class.set.first_bytes(grammar.input).meets(taken),
            Leader::Terminal(Terminal::Literal(text)) => text.symbols().next().is_some_and(|byte| byte.meets(taken)),
            Leader::Terminal(_) | Leader::Rule(_) | Leader::End => false,
        })
    };
    let firsts = inside[..closing].iter().flat_map(|part| analysed.leaders(part, |rule| rule.role != Role::Unmarked));
    let token = firsts.into_iter().find_map(|first| match first {
        Leader::Rule(rule) if matches!(rule.role, Role::Token(_)) && loses_blanks(rule) => Some(&rule.name),
        _ => None,
    })?;
    Some(parts[opening].start().says(format!(
        "blanks are skipped between these quotes, so `{token}` loses those that it begins with; mark this rule `#[token]`"
    )))
}
