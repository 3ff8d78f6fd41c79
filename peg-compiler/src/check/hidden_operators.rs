//! Warnings for operators of several words that never apply, because an earlier operator takes the first words and its
//! operand the rest: `e "is" "not" e` after `e "is" e`, where `"not"` is also a prefix operator.
//!
//! Alternatives are compared part by part, so every finding is true, and some are missed.

use crate::analyse::Analysed;
use crate::core::{Grammar, Kind, Operators, Pattern, RuleId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::{Capture, Terminal};
use crate::sets::{CharSet, Input};

/// How many patterns deep an alternative is looked into, through rules.
const DEEPEST: usize = 12;
/// How many of an alternative's calls are followed.
const MOST_CALLS: usize = 32;
/// How many of an alternative's phrases are kept.
const MOST_PHRASES: usize = 64;

#[derive(Clone, Copy)]
enum Item<'a> {
    /// A literal or a class.
    Sign(&'a Terminal),
    /// The last call of an infix or prefix alternative.
    Operand,
    /// A pattern that is not looked into, such as the `!%w` after a keyword.
    Other(&'a Pattern),
}

/// One way to match an alternative, less its left operand.
type Phrase<'a> = Vec<Item<'a>>;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    for (rule, table) in grammar.rules.iter().filter_map(|rule| Some((rule, rule.table()?))) {
        hidden(table, grammar).into_iter().for_each(|warning| diagnostics.suspect(warning, &rule.declared.lints));
    }
}

fn hidden(table: &Operators, grammar: &Grammar) -> Vec<Diagnostic> {
    let phrases = |body| PhraseFinder { grammar, calls_left: MOST_CALLS }.phrases(body, None, DEEPEST);
    let (leading, input) = (Vec::from_iter(table.leading.iter().flat_map(|first| phrases(&first.body))), grammar.input);
    let (mut infixes, mut warnings) = (Vec::<Phrase>::new(), Vec::new());
    for alternative in &table.trailing {
        let own = phrases(&alternative.body);
        // It takes an operator and the start of an operand.
        let has_two_signs = |phrase: &&Phrase| phrase.iter().filter(|item| matches!(item, Item::Sign(_))).count() > 1;
        let taken = own.iter().filter(has_two_signs).find_map(|phrase| {
            let infixes = infixes.iter().take_while(|_| !grammar.budget.is_spent());
            let mut splits = infixes.filter_map(|infix| split(phrase, infix, grammar));
            splits.find(|(_, rest)| matches!(rest, [Item::Sign(_), ..]) && is_operand(rest, &leading, grammar))
        });
        if let Some((infix, rest)) = taken {
            let (infix, next) = (shown(infix, input), shown(&rest[..1], input));
            warnings.push(alternative.body.start().says(format!(
                "an earlier alternative takes the {infix} of this one, and reads {next} as the start of its operand; put this one first, or write `!{next}` after the other's {infix}"
            )));
        }
        infixes.extend(own.iter().filter_map(|phrase| operator(phrase)).map(Vec::from));
    }
    warnings
}

/// The items before the operand that ends `phrase`, if there is a literal or a class among them.
fn operator<'a, 'b>(phrase: &'b [Item<'a>]) -> Option<&'b [Item<'a>]> {
    let [before @ .., Item::Operand] = phrase else { return None };
    before.iter().any(|item| matches!(item, Item::Sign(_))).then_some(before)
}

/// The start of `items` that may match the same text as `prefix`, and the rest.
fn split<'a, 'b>(
    items: &'b [Item<'a>],
    prefix: &[Item],
    grammar: &Grammar,
) -> Option<(&'b [Item<'a>], &'b [Item<'a>])> {
    let Grammar { input, ref budget, .. } = *grammar;
    budget.spend(1);
    let meet = |pair| match pair {
        (&Item::Sign(one), &Item::Sign(other)) if budget.spend(2 + one.bulk() + other.bulk()) => {
            let (one, other) = (units(one, input), units(other, input));
            one.len() == other.len() && one.iter().zip(&other).all(|(one, other)| one.meets(other))
        }
        (Item::Other(one), Item::Other(other)) => one == other,
        pair => matches!(pair, (Item::Operand, Item::Operand)),
    };
    items.split_at_checked(prefix.len()).filter(|(start, _)| start.iter().zip(prefix).all(meet))
}

fn units(sign: &Terminal, input: Input) -> Vec<CharSet> {
    match sign {
        Terminal::Literal(literal) | Terminal::Word(literal, _) => literal.units(input),
        Terminal::Class(class) => vec![class.set.clone()],
        Terminal::Rust(_) | Terminal::BackReference(_) | Terminal::Number(_) => unreachable!("it is no sign"),
    }
}

/// Whether `items` are prefix operators and then an operand.
fn is_operand(mut items: &[Item], leading: &[Phrase], grammar: &Grammar) -> bool {
    let is_whole = |items, first: &Phrase| matches!(split(items, first, grammar), Some((_, [])));
    while !matches!(items, [Item::Operand]) && !leading.iter().any(|first| is_whole(items, first)) {
        match leading.iter().find_map(|first| split(items, operator(first)?, grammar)) {
            Some((_, rest)) => items = rest,
            None => return false,
        }
    }
    true
}

fn shown(items: &[Item], input: Input) -> String {
    let quoted = |item: &Item| match item {
        Item::Sign(Terminal::Class(class)) => Some(class.set.listed(input)),
        Item::Sign(Terminal::Literal(literal) | Terminal::Word(literal, _)) => {
            Some(literal.quoted() + if literal.any_case { "i" } else { "" })
        }
        _ => None,
    };
    Vec::from_iter(items.iter().filter_map(quoted)).join(" ")
}

struct PhraseFinder<'a> {
    grammar: &'a Grammar,
    calls_left: usize,
}

impl<'a> PhraseFinder<'a> {
    /// The ways to match `pattern`. `host` is the called rule that it lies in, or `None` in the table itself.
    fn phrases(&mut self, pattern: &'a Pattern, host: Option<RuleId>, depth: usize) -> Vec<Phrase<'a>> {
        let budget = &self.grammar.budget;
        let Some(depth) = depth.checked_sub(1).filter(|_| budget.spend(2)) else {
            return vec![vec![Item::Other(pattern)]];
        };
        let sole = match &pattern.kind {
            Kind::Terminal(Terminal::Literal(literal)) if literal.bytes.is_empty() => return vec![Vec::new()],
            Kind::Left(_) | Kind::Position => return vec![Vec::new()],
            Kind::Terminal(sign @ (Terminal::Literal(_) | Terminal::Word(..) | Terminal::Class(_))) => Item::Sign(sign),
            // A prefix operator may have a rule of its own: `unary <- "not" unary / atom`.
            Kind::Call(callee) if pattern.is_right_operand() || Some(callee.id) == host => Item::Operand,
            Kind::Call(callee) if self.calls_left > 0 => {
                self.calls_left -= 1;
                return self.phrases(&self.grammar[callee.id].body, Some(callee.id), depth);
            }
            Kind::Capture { capture: Capture::MatchTime(_), .. } => return Vec::new(),
            Kind::Capture { body, .. } | Kind::Label { body, .. } => return self.phrases(body, host, depth),
            Kind::Choice(alternatives) => {
                let all = alternatives.iter().flat_map(|each| self.phrases(each, host, depth));
                return all.take(MOST_PHRASES).collect();
            }
            Kind::Sequence(parts) => {
                return parts.iter().fold(vec![Vec::new()], |starts, part| {
                    let ends = self.phrases(part, host, depth);
                    let all = starts.iter().flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat()));
                    all.take(MOST_PHRASES).take_while(|phrase| budget.spend(1 + phrase.len() / 4)).collect()
                });
            }
            _ => Item::Other(pattern),
        };
        vec![vec![sole]]
    }
}
