//! Blanks, words, and the marks that say where they apply.

use super::generator::Generator;
use super::{Grammar, Mark, Pattern, Rule};

/// For each of a grammar's blanks, the template that is marked with them.
pub const SPACED: [&str; 3] = ["spaced0", "spaced1", "spaced2"];

/// The classes of `#[word]`. Each has both cases of its letters, since the manual does not say whether `"A"i` ends in a word character if only `a` is one.
const WORDS: [&[(char, char)]; 3] =
    [&[('a', 'z'), ('A', 'Z')], &[('a', 'b'), ('A', 'B')], &[('a', 'c'), ('A', 'C'), ('Ã', 'ê')]];

impl Mark {
    pub fn guards_words(self) -> bool {
        matches!(self, Mark::Skip(_))
    }
}

impl Pattern {
    /// This pattern in the template that is a token.
    pub(super) fn glued(self) -> Pattern {
        Pattern::Instance("glued", vec![self.clone()], Box::new(Pattern::Marked(Mark::Token, Box::new(self))))
    }
}

impl Grammar {
    /// The literals of word characters that the entry reaches outside a token.
    pub fn keywords(&self) -> Vec<&Pattern> {
        let (mut pending, mut seen, mut keywords) = (vec![(&Pattern::Call(0), true)], Vec::new(), Vec::new());
        while let Some((pattern, is_guarded)) = pending.pop().filter(|_| self.word.is_some()) {
            match *pattern {
                Pattern::Literal { ref text, .. }
                    if is_guarded && !text.is_empty() && text.chars().all(|unit| self.is_word(unit)) =>
                {
                    keywords.push(pattern);
                }
                Pattern::Call(rule) | Pattern::Label { recovery: Some(rule), .. }
                    if !seen.contains(&(rule, is_guarded)) =>
                {
                    seen.push((rule, is_guarded));
                    pending.extend(self.rules[rule].recovery.iter().map(|recovery| (recovery, false)));
                    pending
                        .push((&self.rules[rule].body, self.rules[rule].mark.map_or(is_guarded, Mark::guards_words)));
                }
                _ => {}
            }
            let is_guarded = if let Pattern::Marked(mark, _) = *pattern { mark.guards_words() } else { is_guarded };
            pending.extend(pattern.children().iter().map(|child| (child, is_guarded)));
        }
        keywords
    }
}

impl Generator {
    fn blank(&mut self) -> Pattern {
        let (literal, space) = (Pattern::literal, Pattern::literal(" "));
        let comment =
            |close| literal("(").then(literal(")").predicate(true).then(Pattern::any()).repeat(0, None)).then(close);
        match self.rng.u8(..12) {
            0 => space,
            1..3 => Pattern::Spelt("%s", Box::new(Pattern::class(&[('\t', '\r'), (' ', ' ')], false))),
            3 => {
                let line = literal("#").then(Pattern::class(&[('\n', '\n')], true).repeat(0, None));
                Pattern::Choice(vec![space, literal("\n"), line.then(literal("\n").optional())])
            }
            4 => comment(literal(")")).or(space),
            5..7 => space.or(comment(Pattern::Label { body: Box::new(literal(")")), recovery: None })),
            7 if self.grammar.on_bytes => Pattern::class(&[('\u{a0}', '\u{a0}'), ('\t', '\t')], false),
            7 => Pattern::class(&[('\u{a0}', '\u{a0}'), ('\u{3000}', '\u{3000}'), ('\t', '\t')], false),
            8 => literal("\u{a0}").or(space),
            9 => space.repeat(0, None).then(literal("\t").optional()),
            // These two compete with the grammar's own terminals.
            10 => literal(",").or(literal("\n")),
            _ => literal(" ,").or(literal("cc")),
        }
    }

    pub(super) fn choose_blanks(&mut self) {
        if self.rng.u8(..5) < 3 {
            self.grammar.blanks = (0..self.rng.usize(1..=SPACED.len())).map(|_| self.blank()).collect();
            self.grammar.skip = (!self.one_in(5)).then_some(0);
        }
        if self.one_in(if self.uses.overlaps {
            2
        } else if self.grammar.skip.is_some() {
            3
        } else {
            12
        }) {
            self.grammar.word = Some(self.pick(&WORDS));
        }
    }

    /// Moves some blanks into rules. This is done last, since the first rule is the entry.
    pub(super) fn name_blanks(&mut self) {
        for index in 0..self.grammar.blanks.len() {
            if self.one_in(4) {
                self.grammar.blanks[index] = self.helper(Rule::new(None, self.grammar.blanks[index].clone()));
            }
        }
    }

    pub(super) fn mark(&mut self) -> Option<Mark> {
        let blanks = self.rng.choice(0..self.grammar.blanks.len());
        match self.rng.u8(..6) {
            0..3 if blanks.is_some() || self.grammar.word.is_some() || self.one_in(6) => Some(Mark::Token),
            3 if self.grammar.skip.is_some() => Some(Mark::Skip(None)),
            _ => blanks.map(|blanks| Mark::Skip(Some(blanks))),
        }
    }

    pub(super) fn marked_template(&mut self, inside: Pattern) -> Pattern {
        let blanks = self.rng.usize(..self.grammar.blanks.len());
        let (name, mark) = self.pick(&[("glued", Mark::Token), (SPACED[blanks], Mark::Skip(Some(blanks)))]);
        Pattern::Instance(name, vec![inside.clone()], Box::new(Pattern::Marked(mark, Box::new(inside))))
    }

    /// A word that is not a keyword.
    pub(super) fn name(&mut self) -> Pattern {
        Pattern::Keyword.predicate(true).then(Pattern::class(self.grammar.word.unwrap(), false).repeat(1, None)).glued()
    }
}
