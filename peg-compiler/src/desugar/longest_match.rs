//! Makes the longest operator of a table win, whatever the order of the alternatives: beside `e "<<" e`, the
//! alternative `e '<' e` gets the predicate `!"<<"`. Only each operator's first terminal is compared.

use crate::core::{Alternative, Builder, Grammar, Kind, Operators, Pattern, RuleId, STEPS_PER_PATTERN};
use crate::diagnostic::Diagnostic;
use crate::first::ByStem;
use crate::limits::Budget;
use crate::notation::Terminal;
use crate::sets::CharSet;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How many patterns deep an operator is looked into, through rules.
const DEEPEST: usize = 300;
/// By how many of its first bytes a sign is looked up.
const LONGEST_STEM: usize = 16;

/// A literal or a class that an operator may begin with.
#[derive(Clone)]
struct Sign {
    terminal: Rc<Terminal>,
    units: Rc<[CharSet]>,
    /// Whether this terminal may be the whole operator.
    may_be_whole: bool,
}

impl Sign {
    /// The text that it begins with, as [`ByStem`] takes it.
    fn stems(&self) -> Vec<Vec<u8>> {
        let (Terminal::Literal(literal) | Terminal::Word(literal, _)) = &*self.terminal else {
            return vec![Vec::new()];
        };
        vec![literal.bytes.iter().take(LONGEST_STEM).map(u8::to_ascii_lowercase).collect()]
    }

    /// The steps that it takes to compare it.
    fn cost(&self) -> usize {
        1 + self.terminal.bulk() / 8
    }

    /// Whether both signs can match at the same position.
    fn overlaps(&self, other: &Sign) -> bool {
        let (short, long) = if self.units.len() <= other.units.len() { (self, other) } else { (other, self) };
        let is_guarded_off = match (&*short.terminal, long.units.get(short.units.len())) {
            (Terminal::Word(_, word), Some(next)) => word.includes(next),
            _ => false,
        };
        !is_guarded_off && short.units.iter().zip(&*long.units).all(|(a, b)| a.meets(b))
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
            signs.extend(more);
            signs
        });
        Beginning { signs, may_be_empty: self.may_be_empty || other.may_be_empty }
    }

    /// The same, with each terminal once.
    fn distinct(self) -> Beginning {
        let signs = self.signs.as_ref().map(|all| {
            let (mut signs, mut indexes) = (Vec::new(), BTreeMap::new());
            for sign in all {
                let index = *indexes.entry(sign.terminal.key()).or_insert_with(|| {
                    signs.push(sign.clone());
                    signs.len() - 1
                });
                signs[index].may_be_whole |= sign.may_be_whole;
            }
            signs
        });
        Beginning { signs, ..self }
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
        if self.depth > DEEPEST || self.grammar.budget.is_spent() {
            return Beginning::OPAQUE;
        }
        self.depth += 1;
        let beginning = match &pattern.kind {
            Kind::Terminal(terminal) => self.terminal(terminal),
            Kind::Call(callee) => self.rule(callee.id),
            Kind::Sequence(parts) => self.sequence(parts).distinct(),
            Kind::Choice(alternatives) => {
                let never = Beginning { may_be_empty: false, ..Beginning::EMPTY };
                alternatives.iter().fold(never, |all, each| all.or(self.of(each))).distinct()
            }
            Kind::Optional(body) | Kind::Repeat { body, min: 0, .. } | Kind::Times { body, count: 0 } => {
                self.of(body).or(Beginning::EMPTY)
            }
            Kind::Repeat { body, .. } | Kind::Times { body, .. } => self.of(body),
            Kind::Capture { body, .. } | Kind::Label { body, .. } | Kind::With { call: body, .. } => self.of(body),
            Kind::Within { text, .. } => Beginning { may_be_empty: self.of(text).may_be_empty, ..Beginning::OPAQUE },
            Kind::Position | Kind::Left(_) => Beginning::EMPTY,
            Kind::Predicate { .. } | Kind::Assertion(_) => Beginning { may_be_empty: true, ..Beginning::OPAQUE },
            Kind::Invalid | Kind::Borrowed { .. } | Kind::Counted { .. } | Kind::Operators(_) => Beginning::OPAQUE,
            Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => Beginning::OPAQUE,
            Kind::Recover { .. } => Beginning::OPAQUE,
        };
        self.depth -= 1;
        self.grammar
            .budget
            .spend_at(pattern.place, 1 + beginning.signs.iter().flatten().map(Sign::cost).sum::<usize>());
        beginning
    }

    fn terminal(&self, terminal: &Terminal) -> Beginning {
        let units = match terminal {
            Terminal::Literal(literal) if literal.bytes.is_empty() => return Beginning::EMPTY,
            Terminal::Literal(literal) | Terminal::Word(literal, _) => literal.units(self.grammar.input),
            Terminal::Class(class) if !class.is_any(self.grammar.input) => vec![class.set.clone()],
            Terminal::Class(_) | Terminal::Rust(_) | Terminal::BackReference(_) | Terminal::Number(_) => {
                return Beginning::OPAQUE;
            }
        };
        Beginning {
            signs: Some(vec![Sign { terminal: Rc::new(terminal.clone()), units: units.into(), may_be_whole: true }]),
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

/// The signs of all the leading or all the trailing alternatives of a table.
struct Signs<'a> {
    /// Each with the index of its alternative.
    all: Vec<(usize, &'a Sign)>,
    by_stem: ByStem,
}

impl<'a> Signs<'a> {
    fn new(of_each: &'a [Vec<Sign>]) -> Self {
        let numbered = of_each.iter().enumerate().flat_map(|(index, own)| own.iter().map(move |sign| (index, sign)));
        let all = Vec::from_iter(numbered);
        Signs { by_stem: all.iter().map(|(_, sign)| sign.stems()).collect(), all }
    }

    /// The signs that overlap any of `own`, in order.
    fn overlapping(&self, own: &'a [Sign], budget: &Budget) -> Vec<Overlap<'a>> {
        let mut found: BTreeMap<usize, Vec<&Sign>> = BTreeMap::new();
        for sign in own {
            let stems = sign.stems();
            let others = self.by_stem.rivals(&stems).flatten().take_while(|_| budget.spend(sign.cost()));
            for &number in others.filter(|&&number| sign.overlaps(self.all[number].1)) {
                found.entry(number).or_default().push(sign);
            }
        }
        let overlap =
            |(number, own): (usize, _)| Overlap { alternative: self.all[number].0, other: self.all[number].1, own };
        found.into_iter().map(overlap).collect()
    }
}

/// A sign of a table, and those of one alternative that can match where it does.
struct Overlap<'a> {
    /// The index of the alternative that `other` belongs to.
    alternative: usize,
    other: &'a Sign,
    own: Vec<&'a Sign>,
}

/// Fills in each alternative's `signs` and `longest_match`, and returns warnings for operators on two infix levels.
pub fn separate(table: &mut Operators, beginnings: &mut Beginnings, builder: &mut Builder) -> Vec<Diagnostic> {
    let (mut warnings, budget) = (Vec::new(), &beginnings.grammar.budget);
    for alternatives in [&mut table.leading, &mut table.trailing] {
        let of_each: Vec<Vec<Sign>> = alternatives.iter().map(|each| beginnings.signs(each)).collect();
        let signs = Signs::new(&of_each);
        for (index, own) in of_each.iter().enumerate() {
            if !budget.spend_at(alternatives[index].body.start(), own.iter().map(|sign| sign.terminal.bulk()).sum()) {
                break;
            }
            let overlaps = signs.overlapping(own, budget);
            warnings.extend(on_two_levels(&alternatives[..=index], &overlaps));
            alternatives[index].longest_match = predicate(&alternatives[index].body, &overlaps, builder, budget);
            alternatives[index].signs = own.iter().map(|sign| (*sign.terminal).clone()).collect();
        }
    }
    warnings
}

/// A predicate that fails where another sign matches that is longer than every matching sign of the alternative `body`.
/// `None` if there is no such sign.
fn predicate(body: &Pattern, overlaps: &[Overlap], builder: &mut Builder, budget: &Budget) -> Option<Pattern> {
    let mut add = |kind: Kind| {
        budget.spend(STEPS_PER_PATTERN + kind.bulk());
        builder.add(kind, body.start())
    };
    let (mut seen, mut longer) = (BTreeSet::new(), Vec::new());
    for Overlap { other, own, .. } in overlaps.iter().take_while(|_| !budget.is_spent()) {
        let (shorter, rivals): (Vec<&Sign>, Vec<_>) = own.iter().partition(|sign| sign.units.len() < other.units.len());
        if shorter.is_empty()
            || rivals.iter().any(|own| own.terminal == other.terminal)
            || !seen.insert(other.terminal.key())
        {
            continue;
        }
        let mut parts = Vec::new();
        for rival in rivals {
            let body = add(Kind::Terminal((*rival.terminal).clone()));
            parts.push(add(Kind::Predicate { body, negated: true }));
        }
        parts.push(add(Kind::Terminal((*other.terminal).clone())));
        longer.push(if parts.len() == 1 { parts.remove(0) } else { add(Kind::Sequence(parts)) });
    }
    let body = if longer.len() > 1 { add(Kind::Choice(longer)) } else { longer.pop()? };
    Some(add(Kind::Predicate { body, negated: true }))
}

/// A warning if the last of `alternatives`, which has these `overlaps`, has an operator that an earlier infix level has
/// too.
fn on_two_levels(alternatives: &[Alternative], overlaps: &[Overlap]) -> Option<Diagnostic> {
    let (last, earlier) = alternatives.split_last()?;
    let level = last.level.filter(|level| level.fixity.is_infix())?;
    let is_the_same = |Overlap { alternative, other, own }: &&Overlap| {
        let theirs = earlier.get(*alternative).and_then(|each| each.level);
        theirs.is_some_and(|theirs| theirs.fixity.is_infix() && theirs.index != level.index)
            && other.may_be_whole
            && own.iter().any(|own| own.may_be_whole && own.units.len() == other.units.len())
    };
    let shown = match &*overlaps.iter().find(is_the_same)?.other.terminal {
        Terminal::Word(literal, _) => Terminal::Literal(literal.clone()).to_string(),
        terminal => terminal.to_string(),
    };
    Some(last.body.start().says(format!(
        "this operator is on two levels: {shown} is on a looser one too; keep it on one, as the levels cannot tell which is meant"
    )))
}
