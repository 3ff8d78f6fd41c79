//! Operators of several words that never apply, because an earlier one takes the first words and its operand the rest.
//!
//! Only alternatives that are spelt out in literals are compared, so every finding is true, and some are missed.

use crate::analyse::Analysed;
use crate::core::{Grammar, Kind, Operators, Pattern};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::{Capture, Terminal};
use crate::sets::Literal;

/// How many patterns deep an alternative is looked into, through rules,
const DEEPEST: usize = 12;
/// and how many of its spellings are kept.
const MOST_SPELLINGS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Item<'a> {
    Literal(&'a Literal),
    /// The last call of an infix or prefix alternative.
    Operand,
}

/// One way to match an alternative, less its left operand.
type Spelling<'a> = Vec<Item<'a>>;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    for (rule, table) in grammar.rules.iter().filter_map(|rule| Some((rule, rule.table()?))) {
        hidden(table, grammar).into_iter().for_each(|warning| diagnostics.suspect(warning, &rule.declared.lints));
    }
}

fn hidden(table: &Operators, grammar: &Grammar) -> Vec<Diagnostic> {
    let firsts = Vec::from_iter(table.firsts.iter().flat_map(|first| spellings(&first.body, grammar, DEEPEST)));
    let (mut infixes, mut warnings) = (Vec::<Spelling>::new(), Vec::new());
    for turn in &table.turns {
        let own = spellings(&turn.body, grammar, DEEPEST);
        let taken = own.iter().find_map(|spelling| {
            let mut rests = infixes.iter().filter_map(|infix| Some((infix, spelling.strip_prefix(&infix[..])?)));
            rests.find(|(_, rest)| matches!(rest, [Item::Literal(_), ..]) && is_operand(rest, &firsts))
        });
        if let Some((infix, rest)) = taken {
            let (infix, next) = (shown(infix), shown(&rest[..1]));
            warnings.push(turn.body.start().says(format!(
                "an earlier alternative takes the {infix} of this one, and reads {next} as the start of its operand; put this one first, or write `!{next}` after the other's {infix}"
            )));
        }
        infixes.extend(own.iter().filter_map(|spelling| spelling.strip_suffix(&[Item::Operand])).map(Vec::from));
    }
    warnings
}

/// Whether `items` are prefix operators and then an operand.
fn is_operand<'a>(mut items: &[Item<'a>], firsts: &[Spelling<'a>]) -> bool {
    while items != [Item::Operand] && !firsts.iter().any(|first| first == items) {
        let prefixes = firsts.iter().filter_map(|first| first.strip_suffix(&[Item::Operand]));
        match prefixes.filter(|prefix| !prefix.is_empty()).find_map(|prefix| items.strip_prefix(prefix)) {
            Some(rest) => items = rest,
            None => return false,
        }
    }
    true
}

fn shown(items: &[Item]) -> String {
    let quoted = |item: &Item| if let Item::Literal(literal) = item { Some(literal.quoted()) } else { None };
    Vec::from_iter(items.iter().filter_map(quoted)).join(" ")
}

/// The ways to match `pattern` that are only literals and a right operand.
fn spellings<'a>(pattern: &'a Pattern, grammar: &'a Grammar, depth: usize) -> Vec<Spelling<'a>> {
    let of = |part| depth.checked_sub(1).map_or(Vec::new(), |depth| spellings(part, grammar, depth));
    match &pattern.kind {
        Kind::Terminal(Terminal::Literal(literal)) if literal.bytes.is_empty() => vec![Vec::new()],
        Kind::Terminal(Terminal::Literal(literal) | Terminal::Word(literal, _)) => vec![vec![Item::Literal(literal)]],
        Kind::Left(_) | Kind::Position => vec![Vec::new()],
        Kind::Call(_) if pattern.is_right_operand() => vec![vec![Item::Operand]],
        Kind::Call(callee) => of(&grammar[callee.id].body),
        Kind::Capture { capture: Capture::MatchTime(_), .. } => Vec::new(),
        Kind::Capture { body, .. } | Kind::Label { body, .. } => of(body),
        Kind::Choice(alternatives) => alternatives.iter().flat_map(of).take(MOST_SPELLINGS).collect(),
        Kind::Sequence(parts) => {
            let mut all = vec![Vec::new()];
            for part in parts {
                let endings = if all.is_empty() { break } else { of(part) };
                let joined = all.iter().flat_map(|start| endings.iter().map(move |end| [&start[..], end].concat()));
                all = joined.take(MOST_SPELLINGS).collect();
            }
            all
        }
        _ => Vec::new(),
    }
}
