//! The conversion of an outline: searches follow each other instead of nesting, so none is ever resumed.

use super::{Grammar, choice, sequence};
use crate::outline::{Piece, Route, Run, Shape, Spelling, is_star, shortest};
use alloc::{format, string::String, vec::Vec};

#[inline]
pub(super) fn convert(grammar: &mut Grammar<'_>, routes: &[Route]) -> String {
    choice(routes.iter().map(|runs| route(grammar, runs)).collect())
}

#[inline]
fn route(grammar: &mut Grammar<'_>, runs: &Route) -> String {
    let mut parts = Vec::new();
    for (index, segments) in runs.iter().enumerate() {
        let is_last = index + 1 == runs.len();
        parts.push(match &segments[..] {
            _ if index == 0 => run(grammar, segments, is_last),
            [name] if is_last && is_star(name) => ".*".into(),
            _ => {
                let target = run(grammar, segments, is_last);
                grammar.search_segments(&target)
            }
        });
    }
    sequence(&parts)
}

/// The end of each segment stands inside its alternatives, so that none is chosen that stops short of it.
#[inline]
fn run(grammar: &mut Grammar<'_>, segments: &Run, is_last: bool) -> String {
    let mut parts = Vec::new();
    for (index, shapes) in segments.iter().enumerate() {
        let end = if is_last && index + 1 == segments.len() { "!." } else { grammar.terminals.slash() };
        parts.push(choice(shapes.iter().map(|pieces| shape(grammar, pieces, end)).collect()));
    }
    sequence(&parts)
}

#[inline]
fn shape(grammar: &mut Grammar<'_>, pieces: &Shape, end: &str) -> String {
    let [prefix, infixes @ .., suffix] = &pieces[..] else { return any_of(grammar, &ordered(&pieces[0]), end) };
    // From the right, since a search for spellings of several lengths needs to know what follows it.
    let mut parts = Vec::from([if shortest(suffix) == 0 {
        format!("{}* {end}", grammar.terminals.any())
    } else {
        search(grammar, &ordered(suffix), end)
    }]);
    for piece in infixes.iter().rev() {
        let spellings = ordered(piece);
        let lengths: Vec<_> = spellings.chunk_by(|one, other| one.len() == other.len()).collect();
        if let [spellings] = lengths[..] {
            parts.push(search(grammar, spellings, ""));
        } else {
            // The leftmost match of these need not end first, so each length has a search of its own.
            parts.reverse();
            let rest = grammar.rule("rest", &|_| sequence(&parts));
            let ways = lengths.iter().map(|spellings| sequence(&[&search(grammar, spellings, ""), &rest]));
            parts = Vec::from([choice(ways.collect())]);
        }
    }
    // The shortest prefix leaves the most to the star, and one that starts with another is never needed.
    let mut prefixes = ordered(prefix);
    let all = prefixes.clone();
    prefixes
        .retain(|long| !all.iter().take_while(|short| short.len() < long.len()).any(|short| long.starts_with(short)));
    parts.push(any_of(grammar, &prefixes, ""));
    parts.reverse();
    sequence(&parts)
}

/// The spellings of `piece`, each once, shortest first.
#[inline]
fn ordered(piece: &Piece) -> Vec<&Spelling> {
    let mut spellings: Vec<_> = piece.iter().collect();
    spellings.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    spellings.dedup();
    spellings
}

#[inline]
fn any_of(grammar: &mut Grammar<'_>, spellings: &[&Spelling], end: &str) -> String {
    choice(spellings.iter().map(|spelling| sequence(&[grammar.terminals.spell(spelling).as_str(), end])).collect())
}

#[inline]
fn search(grammar: &mut Grammar<'_>, spellings: &[&Spelling], end: &str) -> String {
    let target = any_of(grammar, spellings, end);
    let skip = grammar.terminals.skip_to(&spellings.iter().map(|spelling| spelling[0]).collect::<Vec<_>>());
    grammar.search_in_segment(&target, &skip)
}
