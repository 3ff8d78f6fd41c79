//! Warnings for patterns that seem written without regard to the blanks between their terminals.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, Role, RuleId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::Terminal;
use crate::syntax::ExprId;
use std::collections::{BTreeMap, BTreeSet};

/// How many patterns deep a class is looked for, through rules.
const DEEPEST: usize = 12;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    if grammar.rules.iter().all(|rule| rule.role != Role::Blanks) {
        return;
    }
    let before = blanks_before_terminals(analysed);
    let used = grammar.full_graph().search(grammar.entries.iter().map(|entry| entry.rule.0)).postorder;
    for rule in used.into_iter().map(|rule| &grammar.rules[rule]) {
        let patterns = rule.body.descendants();
        let spaced = patterns.iter().filter(|pattern| pattern.blanks.is_some());
        let forgotten = spaced.into_iter().find_map(|pattern| forgotten_token(pattern, analysed));
        let taken =
            patterns.iter().filter_map(|pattern| taken_by_blanks(pattern, before.get(&pattern.origin?)?, analysed));
        forgotten.into_iter().for_each(|warning| diagnostics.suspect(warning, &rule.declared.lints));
        taken.for_each(|warning| diagnostics.unreachable(warning, &rule.declared.lints));
    }
}

/// `%d+`, `%a %d` and `"if" !%w`, where blanks may come between.
fn forgotten_token(pattern: &Pattern, analysed: &Analysed) -> Option<Diagnostic> {
    const FIX: &str = "to match them side by side, put them in a rule marked `#[token]`";
    let is_class = |part| is_class(part, false, analysed, 0);
    if let Some(turn) = turn_of(pattern) {
        let message = format!("blanks may stand between the characters of this loop; {FIX}");
        return self::is_class(turn, true, analysed, 0).then(|| pattern.place.says(message));
    }
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    parts.windows(2).find_map(|pair| {
        let (first, second) = (pair[0].uncaptured(), pair[1].uncaptured());
        if is_class(first) && is_class(turn_of(second).unwrap_or(second)) {
            Some(second.start().says(format!("blanks may stand between this class and the one before it; {FIX}")))
        } else if let (Kind::Terminal(Terminal::Literal(_) | Terminal::Word(..)), Kind::Predicate { body, negated: true }) =
            (&first.kind, &second.kind)
            && is_class(body)
        {
            Some(second.place.says(format!(
                "this `!` looks past any blanks after the literal; {FIX}, or guard all words with `#[word(…)]` on the struct"
            )))
        } else {
            None
        }
    })
}

/// The body of `pattern`, if it is a loop that may take several turns.
fn turn_of(pattern: &Pattern) -> Option<&Pattern> {
    if let Kind::Repeat { body, max: None | Some(2..), .. }
    | Kind::Times { body, count: 2.. }
    | Kind::Counted { body, .. } = &pattern.kind
    {
        Some(body)
    } else {
        None
    }
}

/// Whether `pattern` is a class, seen through captures, predicates before it, and unmarked rules. `.` is one only if
/// `counts_any`.
fn is_class(pattern: &Pattern, counts_any: bool, analysed: &Analysed, depth: usize) -> bool {
    let grammar = &analysed.grammar;
    let is_class = |part| depth < DEEPEST && is_class(part, counts_any, analysed, depth + 1);
    match &pattern.uncaptured().kind {
        _ if !analysed.spend(pattern, 1) => false,
        Kind::Choice(parts) | Kind::Sequence(parts) if !analysed.spend(pattern, parts.len()) => false,
        Kind::Terminal(Terminal::Class(class)) => counts_any || !class.is_any(grammar.input),
        Kind::Call(callee) => grammar[callee.id].role == Role::Unmarked && is_class(&grammar[callee.id].body),
        Kind::Choice(alternatives) => {
            let is_one_unit =
                |each: &Pattern| each.literal().is_some_and(|text| text.as_class(grammar.input).is_some());
            let classes = alternatives.iter().filter(|each| !is_one_unit(each));
            classes.clone().next().is_some() && classes.into_iter().all(is_class)
        }
        Kind::Sequence(parts) => {
            let (last, before) = parts.split_last().expect("a sequence has parts");
            before.iter().all(|part| matches!(part.kind, Kind::Predicate { .. } | Kind::Assertion(_))) && is_class(last)
        }
        _ => false,
    }
}

/// Warns of a terminal that the blanks always consume first, as `'\n'` under `#[skip(%s)]`. `before` has the blanks
/// that precede `pattern` in each of its uses.
fn taken_by_blanks(pattern: &Pattern, before: &BTreeSet<Option<RuleId>>, analysed: &Analysed) -> Option<Diagnostic> {
    let takes = |blanks: &Option<RuleId>| {
        let Some(Kind::Repeat { body, .. }) = blanks.map(|blanks| &analysed.grammar[blanks].body.kind) else {
            return false;
        };
        analysed.spend(pattern, analysed.prefixes(pattern).comparisons(analysed.prefixes(body)))
            && !analysed.facts(body).first_sets.may_be_empty()
            && analysed.prefixes(pattern).is_shadowed_by(&[analysed.prefixes(body)])
    };
    (matches!(pattern.kind, Kind::Terminal(_)) && before.iter().all(takes)).then(|| {
        pattern.place.says(
            "this can never match: the blanks before it take it first; leave it out of the `#[skip]`, or give this rule a `#[skip(…)]` of its own",
        )
    })
}

/// For each terminal as it was written, the blanks that may be skipped just before it, in all its uses.
fn blanks_before_terminals(analysed: &Analysed) -> BTreeMap<ExprId, BTreeSet<Option<RuleId>>> {
    let grammar = &analysed.grammar;
    let mut found: BTreeMap<ExprId, BTreeSet<_>> = BTreeMap::new();
    let in_blanks = grammar.rules.iter().filter(|rule| rule.role == Role::Blanks).map(|rule| (&rule.body, None));
    let mut pending: Vec<_> =
        grammar.entries.iter().map(|entry| (&entry.call, entry.blanks)).chain(in_blanks).collect();
    let mut seen = BTreeSet::new();
    while let Some((pattern, before)) = pending.pop().filter(|(next, _)| analysed.spend(next, 1)) {
        if !seen.insert((pattern.id, before)) {
            continue;
        } else if let (Kind::Terminal(_), Some(origin)) = (&pattern.kind, pattern.origin) {
            found.entry(origin).or_default().insert(before);
        }
        pending.extend(pattern.callee().map(|rule| (&grammar[rule].body, before)));
        let is_sequence = matches!(pattern.kind, Kind::Sequence(_));
        let repeats = turn_of(pattern).is_some() || matches!(pattern.kind, Kind::Operators(_));
        let (mut may_be_first, mut may_follow) = (true, repeats);
        for part in pattern.kind.children() {
            pending.extend(may_be_first.then_some((part, before)));
            pending.extend(may_follow.then_some((part, pattern.blanks)));
            if is_sequence {
                let first_sets = analysed.facts(part).first_sets;
                may_be_first &= first_sets.may_be_empty();
                may_follow |= !first_sets.consuming.is_empty();
            }
        }
    }
    found
}
