//! Makes the longest operator of a table win, whatever the order of the alternatives: beside `e "<<" e`, the
//! alternative `e '<' e` gets the predicate `!"<<"`. Only each operator's first terminal is compared.

use crate::core::{Alternative, Builder, Grammar, Kind, Operators, Pattern, RuleId};
use crate::diagnostic::Diagnostic;
use crate::notation::Terminal;
use crate::sets::CharSet;
use std::collections::BTreeMap;

/// How many patterns deep an operator is looked into, through rules.
const DEEPEST: usize = 300;

/// A literal or a class that an operator may begin with.
#[derive(Clone)]
struct Sign {
    terminal: Terminal,
    units: Vec<CharSet>,
    /// Whether this terminal may be the whole operator.
    may_be_whole: bool,
}

impl Sign {
    /// Whether both signs can match at the same position.
    fn overlaps(&self, other: &Sign) -> bool {
        let (short, long) = if self.units.len() <= other.units.len() { (self, other) } else { (other, self) };
        let is_guarded_off = matches!((&short.terminal, long.units.get(short.units.len())), (Terminal::Word(_, word), Some(next)) if next.union(word) == **word);
        !is_guarded_off && short.units.iter().zip(&long.units).all(|(a, b)| a.meets(b))
    }
}

/// The terminals that a pattern can begin with.
#[derive(Clone)]
struct Beginning {
    /// `None` unless the first terminal is always a literal or a class.
    signs: Option<Vec<Sign>>,
    may_be_empty: bool,
}

impl Beginning {
    const EMPTY: Beginning = Beginning { signs: Some(Vec::new()), may_be_empty: true };
    const OPAQUE: Beginning = Beginning { signs: None, may_be_empty: false };

    fn or(self, other: Beginning) -> Beginning {
        let signs = self.signs.zip(other.signs).map(|(mut signs, more)| {
            for sign in more {
                match signs.iter_mut().find(|known| known.terminal == sign.terminal) {
                    Some(known) => known.may_be_whole |= sign.may_be_whole,
                    None => signs.push(sign),
                }
            }
            signs
        });
        Beginning { signs, may_be_empty: self.may_be_empty || other.may_be_empty }
    }
}

/// Works out each `Beginning`, with a cache for rules. The FIRST sets of `analyse` do not exist yet.
pub struct Beginnings<'a> {
    grammar: &'a Grammar,
    rules: BTreeMap<RuleId, Beginning>,
    depth: usize,
}

impl<'a> Beginnings<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Beginnings { grammar, rules: BTreeMap::new(), depth: 0 }
    }

    pub fn may_be_empty(&mut self, pattern: &Pattern) -> bool {
        self.of(pattern).may_be_empty
    }

    fn of(&mut self, pattern: &Pattern) -> Beginning {
        if self.depth > DEEPEST {
            return Beginning::OPAQUE;
        }
        self.depth += 1;
        let beginning = match &pattern.kind {
            Kind::Terminal(terminal) => self.terminal(terminal),
            Kind::Call(callee) => self.rule(callee.id),
            Kind::Sequence(parts) => self.sequence(parts),
            Kind::Choice(alternatives) => {
                let never = Beginning { may_be_empty: false, ..Beginning::EMPTY };
                alternatives.iter().fold(never, |all, each| all.or(self.of(each)))
            }
            Kind::Optional(body) | Kind::Repeat { body, min: 0, .. } | Kind::Times { body, count: 0 } => {
                self.of(body).or(Beginning::EMPTY)
            }
            Kind::Repeat { body, .. } | Kind::Times { body, .. } => self.of(body),
            Kind::Capture { body, .. } | Kind::Label { body, .. } => self.of(body),
            Kind::Position | Kind::Left(_) => Beginning::EMPTY,
            Kind::Predicate { .. } => Beginning { may_be_empty: true, ..Beginning::OPAQUE },
            Kind::Invalid | Kind::Borrowed { .. } | Kind::Counted { .. } | Kind::Operators(_) => Beginning::OPAQUE,
            Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => Beginning::OPAQUE,
            Kind::Recover { .. } => Beginning::OPAQUE,
        };
        self.depth -= 1;
        beginning
    }

    fn terminal(&self, terminal: &Terminal) -> Beginning {
        let units = match terminal {
            Terminal::Literal(literal) if literal.bytes.is_empty() => return Beginning::EMPTY,
            Terminal::Literal(literal) | Terminal::Word(literal, _) => literal.units(self.grammar.input),
            Terminal::Class(class) if !class.is_any(self.grammar.input) => vec![class.set.clone()],
            Terminal::Class(_) | Terminal::Rust(_) | Terminal::BackReference(_) => return Beginning::OPAQUE,
        };
        Beginning {
            signs: Some(vec![Sign { terminal: terminal.clone(), units, may_be_whole: true }]),
            may_be_empty: false,
        }
    }

    fn rule(&mut self, rule: RuleId) -> Beginning {
        if let Some(known) = self.rules.get(&rule) {
            return known.clone();
        }
        // A recursive call finds this placeholder.
        self.rules.insert(rule, Beginning::OPAQUE);
        let beginning = self.of(&self.grammar[rule].body);
        self.rules.insert(rule, beginning.clone());
        beginning
    }

    fn sequence(&mut self, parts: &[Pattern]) -> Beginning {
        let mut all = Beginning::EMPTY;
        for (index, part) in parts.iter().enumerate() {
            let mut next = self.of(part);
            if !parts[index + 1..].iter().all(Pattern::is_right_operand) {
                next.signs.iter_mut().flatten().for_each(|sign| sign.may_be_whole = false);
            }
            all = Beginning { may_be_empty: false, ..all }.or(next);
            if !all.may_be_empty {
                break;
            }
        }
        all
    }

    /// The signs that an alternative's operator begins with, if it always begins with one.
    fn signs(&mut self, alternative: &Alternative) -> Vec<Sign> {
        let Beginning { signs, may_be_empty } = self.of(&alternative.body);
        signs.filter(|_| alternative.level.is_some() && !may_be_empty).unwrap_or_default()
    }
}

/// Fills in each alternative's `signs` and `longest_match`, and returns warnings for operators on two infix levels.
pub fn separate(table: &mut Operators, beginnings: &mut Beginnings, builder: &mut Builder) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for alternatives in [&mut table.leading, &mut table.trailing] {
        let signs: Vec<Vec<Sign>> = alternatives.iter().map(|each| beginnings.signs(each)).collect();
        for index in 0..alternatives.len() {
            warnings.extend(on_two_levels(&alternatives[..=index], &signs));
            alternatives[index].longest_match = predicate(&alternatives[index].body, &signs[index], &signs, builder);
            alternatives[index].signs = signs[index].iter().map(|sign| sign.terminal.clone()).collect();
        }
    }
    warnings
}

/// A predicate that fails where a sign among `all` matches that is longer than every matching sign among `own`. `None`
/// if there is no such sign.
fn predicate(body: &Pattern, own: &[Sign], all: &[Vec<Sign>], builder: &mut Builder) -> Option<Pattern> {
    let mut add = |kind| builder.add(kind, body.start());
    let (mut seen, mut longer) = (Vec::new(), Vec::new());
    for other in all.iter().flatten() {
        let (shorter, rivals): (Vec<_>, Vec<_>) =
            own.iter().filter(|sign| sign.overlaps(other)).partition(|sign| sign.units.len() < other.units.len());
        if shorter.is_empty()
            || seen.contains(&&other.terminal)
            || rivals.iter().any(|own| own.terminal == other.terminal)
        {
            continue;
        }
        seen.push(&other.terminal);
        let mut parts = Vec::new();
        for rival in rivals {
            let body = add(Kind::Terminal(rival.terminal.clone()));
            parts.push(add(Kind::Predicate { body, negated: true }));
        }
        parts.push(add(Kind::Terminal(other.terminal.clone())));
        longer.push(if parts.len() == 1 { parts.remove(0) } else { add(Kind::Sequence(parts)) });
    }
    let body = if longer.len() > 1 { add(Kind::Choice(longer)) } else { longer.pop()? };
    Some(add(Kind::Predicate { body, negated: true }))
}

/// A warning if the last of `alternatives` has an operator that an earlier infix level has too.
fn on_two_levels(alternatives: &[Alternative], signs: &[Vec<Sign>]) -> Option<Diagnostic> {
    let (last, earlier) = alternatives.split_last()?;
    let level = last.level.filter(|level| level.fixity.is_infix())?;
    let rivals = earlier
        .iter()
        .zip(signs)
        .filter(|(each, _)| each.level.is_some_and(|other| other.fixity.is_infix() && other.index != level.index));
    let mut rivals = rivals.flat_map(|(_, signs)| signs).filter(|sign| sign.may_be_whole);
    let is_own = |rival: &&Sign| {
        signs[earlier.len()]
            .iter()
            .any(|own| own.may_be_whole && own.units.len() == rival.units.len() && own.overlaps(rival))
    };
    let shown = match &rivals.find(is_own)?.terminal {
        Terminal::Word(literal, _) => Terminal::Literal(literal.clone()).to_string(),
        terminal => terminal.to_string(),
    };
    Some(last.body.start().says(format!(
        "this operator is on two levels: {shown} is on a looser one too; keep it on one, as the levels cannot tell which is meant"
    )))
}
