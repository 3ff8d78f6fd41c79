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

/// The share of the `sound` nodes that are not among the `broken` ones with the same name, over the same tokens.
fn lost(sound: &[Place], broken: &[Place], [before, after]: [&str; 2]) -> f64 {
    let common = before.bytes().zip(after.bytes()).take_while(|(old, new)| old == new).count();
    let moved = |at: usize| if at <= common { at } else { (at + after.len()).saturating_sub(before.len()) };
    let broken: HashSet<_> = broken.iter().collect();
    let is_lost = |(name, text): &&Place| !broken.contains(&(*name, moved(text.start)..moved(text.end)));
    sound.iter().filter(is_lost).count() as f64 / sound.len() as f64
}

fn borrowed(contents: &Contents) -> Vec<Place<'_>> {
    contents.places.iter().map(|(name, text)| (&**name, text.clone())).collect()
}

fn row(subject: &Subject, tree: fn(&str) -> Result<Contents>) -> Result<[String; 5]> {
    let (mut rng, mut theirs) = (Rng::with_seed(1), TreeSitter::new(subject.language));
    let (mut count, mut single, mut losses) = (0.0, 0.0, [0.0; 2]);
    for text in &subject.texts {
        let tokens = if let Language::Python = subject.language { tokens::python(text) } else { tokens::lua(text) };
        let (original, sound, their_sound) = (Original { text, tokens }, tree(text)?, theirs.places(text));
        for mistake in (0..MISTAKES_PER_FILE).filter_map(|_| original.mistake(&mut rng)) {
            let mutant = original.with(&[&mistake]);
            let broken = tree(&mutant)?;
            if broken.errors > 0 {
                (count, single) = (count + 1.0, single + f64::from(broken.errors == 1));
                losses[0] += lost(&borrowed(&sound), &borrowed(&broken), [text, &mutant]);
                losses[1] += lost(&their_sound, &theirs.places(&mutant), [text, &mutant]);
            }
        }
    }
    let [single, ours, theirs] = [single, count - losses[0], count - losses[1]].map(|sum| 100.0 * sum / count);
    Ok([
        subject.name.into(),
        count.to_string(),
        format!("{single:.1}%"),
        format!("{ours:.2}%"),
        format!("{theirs:.2}%"),
    ])
}

pub fn measure(report: &mut Report) -> Result {
    let mut table = Table::new(["Grammar", "Mistakes", "Just one error", "Nodes that survive", "In tree-sitter"]);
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
