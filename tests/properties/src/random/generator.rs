//! Makes a grammar from a seed, and each pattern in it for the values that are wanted there.

use super::dice::Dice;
use super::{Capture, Count, Grammar, Pattern, Rule, Term, Ty, VARIABLES};

const FIXED_COUNTS: [Count; 7] = [
    Count { spelling: "0", term: None, bounds: |_| (0, Some(0)) },
    Count { spelling: "1", term: None, bounds: |_| (1, Some(1)) },
    Count { spelling: "3", term: None, bounds: |_| (3, Some(3)) },
    Count { spelling: "2..=4", term: None, bounds: |_| (2, Some(4)) },
    Count { spelling: "1..3", term: None, bounds: |_| (1, Some(2)) },
    Count { spelling: "..=2", term: None, bounds: |_| (0, Some(2)) },
    Count { spelling: "2..", term: None, bounds: |_| (2, None) },
];

pub const COMPUTED_COUNTS: [Count; 6] = [
    Count { spelling: "n", term: Some(Term::Length), bounds: |n| (n, Some(n)) },
    Count { spelling: "n", term: Some(Term::Length), bounds: |n| (n, Some(n)) },
    Count { spelling: "n + 1", term: Some(Term::Length), bounds: |n| (n + 1, Some(n + 1)) },
    Count { spelling: "n..=2 * n", term: Some(Term::Length), bounds: |n| (n, Some(2 * n)) },
    Count { spelling: "..=n", term: Some(Term::Length), bounds: |n| (0, Some(n)) },
    Count { spelling: "n..", term: Some(Term::Length), bounds: |n| (n, None) },
];

/// What a pattern must yield.
#[derive(Clone, PartialEq)]
pub enum Want {
    Nothing,
    /// These values.
    Values(Vec<Ty>),
    /// These values, also where values are taken as they come: so no `Vec` from a loop, and no `Option` from a choice.
    Row(Vec<Ty>),
    /// Any number of rows of these values.
    Rows(Vec<Ty>),
    /// Any number of captures that each have these values, for a fold.
    Operands(Vec<Ty>),
    /// Any number of captures for a substitution.
    Replacements,
    /// Any number of `>>`.
    Updates,
    /// Any number of named groups for a block.
    Variables,
    /// The offer of a rule that must not be called at random.
    Withheld,
}

/// Each grammar leaves some features out, so that the others meet more often and the optimiser has a free hand.
pub struct Uses {
    pub back_references: bool,
    pub labels: bool,
    pub left_recursion: bool,
    pub match_time: bool,
    pub rust_patterns: bool,
    pub operators: bool,
    pub counts: bool,
    pub computed_counts: bool,
    pub fallible: bool,
    pub recovery: bool,
    pub overlaps: bool,
    pub windows: bool,
    pub look_behind: bool,
    /// Rules with arguments, and `%if`.
    pub arguments: bool,
    pub numbers: bool,
}

pub struct Generator {
    pub rng: Dice,
    pub uses: Uses,
    pub grammar: Grammar,
    /// For each rule, what a call of it yields.
    pub offers: Vec<Want>,
    /// The rules whose bodies are being made.
    pub open: Vec<usize>,
    /// The rule that the entry loops over, which is sure to get a `#[recover]`.
    pub statement: Option<usize>,
    /// Whether most terminals are to be `.`.
    pub is_lenient: bool,
    /// How many more compound patterns may be made.
    pub budget: usize,
}

pub fn grammar(seed: u64) -> Grammar {
    generate(seed, false)
}

/// A grammar without what needs Rust: bytes, Rust values, counts from the input, arguments, `%if`, `self` and the `Cursor`.
pub fn dynamic_grammar(seed: u64) -> Grammar {
    generate(seed, true)
}

fn generate(seed: u64, is_dynamic: bool) -> Grammar {
    let mut rng = Dice::with_seed(seed);
    let [on_bytes, back_references, labels, left_recursion, match_time, rust_patterns, operators, counts, fallible] =
        [(); 9].map(|()| rng.u8(..3) == 0);
    // Not left to chance, so that a short run has its share of each in both spellings.
    let (recovery, overlaps) = (seed % 9 < 3, (2..5).contains(&(seed % 9)));
    let [labels, fallible] = [labels, fallible].map(|is_used| is_used || (recovery && rng.bool()));
    let has_context = seed % 5 >= 3;
    let [windows, look_behind, arguments] = [(); 3].map(|()| has_context && rng.u8(..3) > 0);
    let on_bytes = on_bytes && !is_dynamic;
    let mut generator = Generator {
        // Recoveries, overlaps and context take longer to compile.
        budget: rng.usize(if recovery || overlaps || has_context { 4..20 } else { 8..50 }),
        rng,
        uses: Uses {
            back_references,
            labels,
            left_recursion,
            match_time,
            rust_patterns: rust_patterns && !is_dynamic,
            operators,
            counts,
            computed_counts: counts && !is_dynamic,
            fallible,
            recovery,
            overlaps,
            windows: windows || (has_context && is_dynamic && !look_behind),
            look_behind,
            arguments: arguments && !is_dynamic,
            numbers: has_context && on_bytes,
        },
        grammar: Grammar { on_bytes, is_dynamic, has_hexadecimal: has_context && on_bytes, ..Grammar::default() },
        offers: Vec::new(),
        open: Vec::new(),
        statement: None,
        is_lenient: false,
    };
    generator.choose_blanks();
    if recovery && !generator.one_in(3) {
        generator.statements();
    } else if overlaps && !generator.one_in(6) {
        generator.overlapping_entry(seed);
    } else if operators && !generator.one_in(3) {
        let ty = generator.pick(&[Some(Ty::String), Some(Ty::String), Some(Ty::String), Some(Ty::Cow), None]);
        generator.operator_table(ty, 3);
    } else if !recovery && !overlaps && generator.one_in(4) {
        // Mostly the optimiser's work. The offsets show where each part ended.
        let parts = Vec::from_iter((0..generator.rng.usize(1..5)).map(|_| generator.lexical(3)));
        let marked = parts.into_iter().map(|part| part.then(Pattern::position()));
        let body = Pattern::Sequence(marked.collect()).capture(Capture::Table(1));
        let ty = Some(Ty::Vec(Box::new(Ty::Offset)));
        generator.grammar.rules.push(Rule::new(ty, body));
    } else if generator.one_in(6) {
        generator.rule(&Want::Nothing, None, 5);
    } else {
        let ty = generator.ty(2);
        generator.typed_rule(&ty, 5);
    }
    if has_context {
        generator.add_context();
    }
    generator.name_blanks();
    generator.grammar.consider_state(seed);
    generator.grammar
}

impl Generator {
    pub fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    pub fn ty(&mut self, depth: usize) -> Ty {
        match self.rng.u8(..if depth == 0 { 8 } else { 14 }) {
            _ if self.uses.numbers && self.one_in(3) => self.number_type(),
            0..2 => Ty::Slice,
            2..4 => Ty::Cow,
            4 => self.pick(&[Ty::Offset, Ty::Span]),
            5..8 => Ty::String,
            8..10 => Ty::Tuple(vec![self.ty(depth - 1), self.ty(depth - 1)]),
            kind => {
                let inside = std::iter::repeat_with(|| self.ty(depth - 1)).find(|ty| !matches!(ty, Ty::Option(_)));
                (if kind == 10 { Ty::Option } else { Ty::Vec })(Box::new(inside.unwrap()))
            }
        }
    }

    /// Whether `pattern` may match the empty string. A rule that is not finished is taken to.
    pub fn may_be_empty(&self, pattern: &Pattern) -> bool {
        self.may_be_empty_inside(pattern, &self.open)
    }

    fn may_be_empty_inside(&self, pattern: &Pattern, open: &[usize]) -> bool {
        let mut children = pattern.children().iter();
        match pattern {
            Pattern::Literal { text, .. } => text.is_empty(),
            Pattern::Class { .. } | Pattern::Keyword | Pattern::Operators(..) | Pattern::Operand(..) => false,
            Pattern::Number(_) => false,
            Pattern::Counted(_, count) => (count.bounds)(0).0 == 0,
            Pattern::BackReference(_)
            | Pattern::Predicate { .. }
            | Pattern::Repeat { min: 0, .. }
            | Pattern::Times(_, 0) => true,
            Pattern::Recover(pair) | Pattern::Within(pair) => self.may_be_empty_inside(&pair[0], open),
            Pattern::Choice(_) => children.any(|child| self.may_be_empty_inside(child, open)),
            Pattern::Call(rule) => {
                let Rule { is_left_recursive, body, .. } = &self.grammar.rules[*rule];
                *is_left_recursive || open.contains(rule) || self.may_be_empty_inside(body, &[open, &[*rule]].concat())
            }
            _ => children.all(|child| self.may_be_empty_inside(child, open)),
        }
    }

    pub fn consuming(&mut self, pattern: Pattern) -> Pattern {
        match self.may_be_empty(&pattern) {
            true if self.rng.bool() => self.terminal().then(pattern),
            true => pattern.then(self.terminal()),
            false => pattern,
        }
    }

    pub fn looped(&mut self, body: Pattern) -> Pattern {
        match self.rng.u8(..11) {
            _ if self.uses.counts && self.one_in(3) => {
                Pattern::Counted(Box::new(self.consuming(body)), self.pick(&FIXED_COUNTS))
            }
            0 => body.repeat(0, Some(self.pick(&[1, 2, 3, 7, 20]))),
            kind => self.consuming(body).repeat([0, 0, 0, 0, 0, 1, 1, 1, 2, 6][usize::from(kind - 1)], None),
        }
    }

    /// Like `looped`, but the count may come from the input. Such a count needs a capture, which a `lexical` must not hold.
    pub fn repeated(&mut self, body: Pattern) -> Pattern {
        if !self.uses.computed_counts || self.rng.bool() {
            return self.looped(body);
        }
        let counted = Pattern::Counted(Box::new(self.consuming(body)), self.pick(&COMPUTED_COUNTS));
        self.count_group().then(counted)
    }

    /// `{:n: size :}`, and now and then something after it.
    pub fn count_group(&mut self) -> Pattern {
        let size = self.terminal().capture(Capture::Size { may_fail: self.uses.fallible && self.rng.bool() });
        let group = self.helper(Rule::new(Some(Ty::Offset), size)).capture(Capture::Named("n"));
        if self.one_in(4) { group.then(self.lexical(1)) } else { group }
    }

    fn sequence(&mut self, first: Pattern, second: Pattern) -> Pattern {
        let whole = first.clone().then(second.clone());
        match self.rng.u8(..12) {
            _ if self.uses.left_recursion => whole,
            0 => Pattern::Instance("both", vec![first, second], Box::new(whole)),
            1 => Pattern::Instance("flipped", vec![second, first], Box::new(whole)),
            _ => whole,
        }
    }

    /// Two alternatives, of which the first often fails late, when it has values to take back.
    fn choice(&mut self, want: &Want, depth: usize) -> Pattern {
        let mut first = self.pattern(want, depth);
        let second = if self.one_in(5) { first.clone() } else { self.pattern(want, depth) };
        // In a sequence, the alternatives of an inner choice stay apart from these.
        first = first.then(if self.rng.bool() { self.terminal() } else { Pattern::literal("") });
        let second = Pattern::literal("").then(second);
        let whole = first.clone().or(second.clone());
        if self.one_in(8) && !self.uses.left_recursion {
            Pattern::Instance("either", vec![first, second], Box::new(whole))
        } else {
            whole
        }
    }

    fn label(&mut self, want: &Want, depth: usize) -> Pattern {
        let body = Box::new(self.pattern(want, depth));
        Pattern::Label {
            body,
            recovery: (want.is_fixed() && !self.one_in(3)).then(|| self.rule(want, None, depth.min(1))),
        }
    }

    pub fn pattern(&mut self, want: &Want, depth: usize) -> Pattern {
        if depth == 0 || self.budget == 0 {
            let known = if self.one_in(3) { self.known_rule(want, false) } else { None };
            return known.unwrap_or_else(|| self.own_shape(want, 0));
        }
        self.budget -= 1;
        let inner = depth - 1;
        let roll = self.rng.u8(..16);
        if (3..5).contains(&roll)
            && let Some(call) = self.known_rule(want, false)
        {
            return call;
        }
        match roll {
            0..2 => self.choice(want, inner),
            2 => {
                let (main, other) = (self.pattern(want, inner), self.pattern(&Want::Nothing, inner));
                if self.rng.bool() { self.sequence(main, other) } else { self.sequence(other, main) }
            }
            // With values, a rule that is entered first on a left-recursive cycle needs a type.
            5..7 if *want == Want::Nothing || !self.uses.left_recursion => {
                let ty = (*want == Want::Nothing && self.one_in(3)).then_some(Ty::Tuple(Vec::new()));
                if self.uses.operators && *want == Want::Nothing && self.one_in(4) {
                    return Pattern::Call(self.operator_table(ty, inner.min(2)));
                }
                Pattern::Call(self.rule(want, ty, depth))
            }
            7 if self.uses.labels => self.label(want, inner),
            8..10 if !self.grammar.blanks.is_empty() && !self.uses.left_recursion => {
                let inside = self.pattern(want, depth);
                self.marked_template(inside)
            }
            10 if self.uses.recovery && want.is_fixed() && !self.uses.left_recursion => {
                let body = self.pattern(want, inner);
                self.recovering_template(want, body)
            }
            11..14 if self.uses.overlaps => {
                // It repeats its parts, so it takes more of the budget.
                self.budget = self.budget.saturating_sub(6);
                self.overlapping(want, inner)
            }
            _ => self.own_shape(want, depth),
        }
    }

    fn own_shape(&mut self, want: &Want, depth: usize) -> Pattern {
        let inner = depth.saturating_sub(1);
        match want {
            Want::Values(types) | Want::Row(types) => match &types[..] {
                [first, second] if first == second && self.rng.bool() => {
                    Pattern::Times(Box::new(self.pattern(&Want::Row(vec![first.clone()]), inner)), 2)
                }
                [first, rest @ ..] if !rest.is_empty() && self.one_in(5) && *first == Ty::Slice => {
                    self.pattern(&Want::Values(rest.to_vec()), inner).capture(Capture::Text)
                }
                [Ty::Span, rest @ ..] if !rest.is_empty() && self.rng.bool() => {
                    self.pattern(&Want::Values(rest.to_vec()), inner).capture(Capture::Span)
                }
                [first, rest @ ..] if !rest.is_empty() => {
                    let part = if matches!(want, Want::Row(_)) { Want::Row } else { Want::Values };
                    let (first, rest) =
                        (self.pattern(&part(vec![first.clone()]), inner), self.pattern(&part(rest.to_vec()), inner));
                    self.sequence(first, rest)
                }
                [Ty::String] if depth > 0 && self.one_in(3) => {
                    self.pattern(want, inner).then(self.pattern(&Want::Updates, depth))
                }
                _ if matches!(want, Want::Values(_)) => self.value(&types[0], depth),
                _ => self.capture(&types[0], depth),
            },
            _ => match if depth == 0 { 9 } else { self.rng.u8(..10) } {
                0..3 => {
                    let body = self.pattern(want, inner);
                    if self.one_in(3) { self.scan(body) } else { self.repeated(body) }
                }
                3..5 => self.pattern(want, inner).then(self.pattern(want, inner)),
                5 => self.pattern(want, inner).optional(),
                7 if self.rng.bool() => {
                    let item = self.pattern(want, inner);
                    self.list(item)
                }
                6 if self.rng.bool() => Pattern::Times(Box::new(self.pattern(want, inner)), 2),
                _ => self.item(want, inner),
            },
        }
    }

    /// One of the things that `want` takes any number of.
    fn item(&mut self, want: &Want, depth: usize) -> Pattern {
        match want {
            Want::Rows(row) => self.pattern(&Want::Row(row.clone()), depth),
            Want::Operands(types) if types.len() == 1 => self.capture(&types[0], depth),
            Want::Operands(types) => self.pattern(&Want::Values(types.clone()), depth).capture(Capture::Group),
            Want::Replacements => {
                let ty =
                    self.pick(&[Ty::Slice, Ty::Cow, Ty::Cow, Ty::String, Ty::Offset, Ty::Option(Box::new(Ty::Offset))]);
                let ty = if self.uses.numbers && self.one_in(3) { self.integer_type() } else { ty };
                self.capture(&ty, depth)
            }
            Want::Updates => {
                let (operands, action) = self.arguments(depth);
                operands.capture(Capture::Accumulate(action))
            }
            Want::Variables => {
                let (name, ty) = self.pick(&VARIABLES);
                self.pattern(&Want::Values(vec![ty]), depth).capture(Capture::Named(name))
            }
            _ => self.valueless(depth),
        }
    }
}
