//! How much of a file's tree is left when a mistake is put into it.

use super::grammars::PlainLua;
use super::{Subject, subjects};
use crate::recovery::{mistakes::Original, tokens};
use crate::{lua::syntax::Lua, python::syntax::Python};
use fastrand::Rng;
use harness::{Report, Result, Table};
use peers::trees::{Language, Place, TreeSitter};
use pegsmith::{Input, Tree};
use std::collections::HashSet;

const MISTAKES_PER_FILE: usize = 4;

/// What one of our trees holds.
struct Contents {
    /// The nodes of rules, but for trivia.
    places: Vec<(String, std::ops::Range<usize>)>,
    errors: usize,
}

/// Fails unless the leaves of `tree` make up all of its input.
fn contents<I: Input + ?Sized>(tree: &Tree<'_, I>) -> Result<Contents> {
    let (mut end, mut places) = (0, Vec::new());
    for node in tree.root().descendants() {
        if node.range().start != end {
            return Err(format!("a tree loses text at byte {end}").into());
        } else if node.elements().next().is_none() {
            end = node.range().end;
        }
        places.extend(node.rule().filter(|_| !node.is_trivia()).map(|rule| (rule.to_owned(), node.range())));
    }
    if end < tree.root().range().end {
        return Err(format!("a tree ends at byte {end}").into());
    }
    Ok(Contents { places, errors: tree.errors().len() })
}

/// How many of the `sound` nodes are among the `broken` ones with the same name, over the same tokens.
fn survivors(sound: &[Place], broken: &[Place], [before, after]: [&str; 2]) -> usize {
    let common = before.bytes().zip(after.bytes()).take_while(|(old, new)| old == new).count();
    let moved = |at: usize| if at <= common { at } else { (at + after.len()).saturating_sub(before.len()) };
    let broken: HashSet<_> = broken.iter().collect();
    sound.iter().filter(|(name, text)| broken.contains(&(*name, moved(text.start)..moved(text.end)))).count()
}

/// For each mistake, how many nodes have survived it, and of how many.
#[derive(Default)]
struct Tally(Vec<(usize, usize)>);

impl Tally {
    fn add(&mut self, sound: &[Place], broken: &[Place], texts: [&str; 2]) {
        self.0.push((survivors(sound, broken, texts), sound.len()));
    }

    /// The percentage of all nodes, and the mean of the files' own percentages.
    fn percentages(&self) -> [String; 2] {
        let (survivors, all) = self.0.iter().fold((0, 0), |sum, each| (sum.0 + each.0, sum.1 + each.1));
        let shares: f64 = self.0.iter().map(|&(survivors, all)| survivors as f64 / all as f64).sum();
        [survivors as f64 / all as f64, shares / self.0.len() as f64].map(|share| format!("{:.2}%", 100.0 * share))
    }
}

fn borrowed(contents: &Contents) -> Vec<Place<'_>> {
    contents.places.iter().map(|(name, text)| (&**name, text.clone())).collect()
}

fn row(subject: &Subject, tree: fn(&str) -> Result<Contents>) -> Result<[String; 7]> {
    let (mut rng, mut theirs) = (Rng::with_seed(1), TreeSitter::new(subject.language));
    let (mut single, mut our_tally, mut their_tally) = (0.0, Tally::default(), Tally::default());
    for text in &subject.texts {
        let tokens = if let Language::Python = subject.language { tokens::python(text) } else { tokens::lua(text) };
        let (original, sound, their_sound) = (Original { text, tokens }, tree(text)?, theirs.places(text));
        for mistake in (0..MISTAKES_PER_FILE).filter_map(|_| original.mistake(&mut rng)) {
            let mutant = original.with(&[&mistake]);
            let broken = tree(&mutant)?;
            if broken.errors > 0 {
                single += f64::from(broken.errors == 1);
                our_tally.add(&borrowed(&sound), &borrowed(&broken), [text, &mutant]);
                their_tally.add(&their_sound, &theirs.places(&mutant), [text, &mutant]);
            }
        }
    }
    let (count, [ours, our_mean], [theirs, their_mean]) =
        (our_tally.0.len(), our_tally.percentages(), their_tally.percentages());
    let single = format!("{:.1}%", 100.0 * single / count as f64);
    Ok([subject.name.into(), count.to_string(), single, ours, theirs, our_mean, their_mean])
}

pub fn measure(report: &mut Report) -> Result {
    let mut table = Table::new([
        "Grammar",
        "Mistakes",
        "Just one error",
        "Nodes that survive",
        "In tree-sitter",
        "Mean of the files",
        "In tree-sitter",
    ]);
    let trees: [fn(&str) -> _; 3] = [
        |text| contents(&Python.module().tree(text)),
        |text| contents(&Lua.chunk().tree(text.as_bytes())),
        |text| contents(&PlainLua.chunk().tree(text)),
    ];
    for (subject, tree) in subjects()?.iter().zip(trees) {
        table.row(row(subject, tree)?);
    }
    report.add(table);
    Ok(())
}
