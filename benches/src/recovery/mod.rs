//! How well the Lua and Python examples recover from mistakes that are put into sound files.

pub mod mistakes;
pub mod tokens;

use crate::{lua::syntax::Lua, python::syntax::Python};
use fastrand::Rng;
use harness::{Report, Result, Table, data};
use mistakes::{Mistake, Original};
use pegsmith::Error;
use std::ops::Range;

const MISTAKES_PER_FILE: usize = 10;
/// The least distance between the two mistakes of a pair.
const LINES_APART: usize = 20;

struct Language {
    tokens: fn(&str) -> Vec<Range<usize>>,
    first_error: fn(&str) -> Option<Error>,
    all_errors: fn(&str) -> Vec<Error>,
}

const LUA: Language = Language {
    tokens: tokens::lua,
    first_error: |text| Lua.chunk().parse(text.as_bytes()).err(),
    all_errors: |text| Lua.chunk().parse_recovering(text.as_bytes()).1,
};

const PYTHON: Language = Language {
    tokens: tokens::python,
    first_error: |text| Python.module().parse(text).err(),
    all_errors: |text| Python.module().parse_recovering(text).1,
};

/// A mistake that `parse` refuses, with the text and the error that it makes on its own.
struct Mutant<'a> {
    mistake: Mistake<'a>,
    text: String,
    error: Error,
}

impl Mutant<'_> {
    /// The other mistake in `text` moves this one's error from one end of it, but not from both.
    fn is_among(&self, errors: &[Error], text: &str) -> bool {
        let (before, after) = (self.error.offset(), self.text.len() - self.error.offset());
        errors.iter().any(|error| error.offset() == before || text.len() - error.offset() == after)
    }
}

#[derive(Default)]
struct Share {
    hits: usize,
    trials: usize,
}

impl Share {
    fn count(&mut self, is_hit: bool) {
        self.hits += usize::from(is_hit);
        self.trials += 1;
    }

    fn cell(&self) -> String {
        format!("{:.1}% of {}", 100.0 * self.hits as f64 / self.trials as f64, self.trials)
    }
}

impl Language {
    fn mutants<'a>(&self, original: &Original<'a>, rng: &mut Rng) -> Vec<Mutant<'a>> {
        let refused = |mistake| {
            let text = original.with(&[&mistake]);
            (self.first_error)(&text).map(|error| Mutant { mistake, text, error })
        };
        (0..MISTAKES_PER_FILE).filter_map(|_| original.mistake(rng)).filter_map(refused).collect()
    }

    /// How often one mistake gives just the error of `parse`, and how often two give both of theirs.
    fn shares(&self, texts: &[String]) -> [Share; 2] {
        let (mut rng, mut alone, mut both) = (Rng::with_seed(1), Share::default(), Share::default());
        for text in texts.iter().filter(|text| (self.first_error)(text).is_none()) {
            let original = Original { text, tokens: (self.tokens)(text) };
            let mutants = self.mutants(&original, &mut rng);
            for mutant in &mutants {
                alone.count((self.all_errors)(&mutant.text) == std::slice::from_ref(&mutant.error));
            }
            for [one, other] in mutants.as_chunks().0 {
                if one.mistake.line.abs_diff(other.mistake.line) >= LINES_APART {
                    let text = original.with(&[&one.mistake, &other.mistake]);
                    let errors = (self.all_errors)(&text);
                    both.count(errors.len() >= 2 && one.is_among(&errors, &text) && other.is_among(&errors, &text));
                }
            }
        }
        [alone, both]
    }
}

pub fn measure(report: &mut Report) -> Result {
    let mut table = Table::new(["Files", "One mistake: just its error", "Two mistakes: both errors"]);
    for (name, language, files) in [("Lua", LUA, data::lua_sources()?), ("Python", PYTHON, data::python_sources()?)] {
        let [alone, both] = language.shares(&files.texts);
        table.row([format!("{name}, {}", files.summary()), alone.cell(), both.cell()]);
    }
    report.add(table);
    Ok(())
}
