//! How a pattern begins. Checks, tail calls and every shortcut of the optimiser rest on this one account.
//!
//! [`Reach`] is what the next symbol shows, and [`Opening`] adds the bytes after it.

mod path;
mod reach;

pub use path::Path;
pub use reach::Reach;

use crate::sets::{CharSet, Input, Literal, Symbols};

/// Past these bounds less is known.
const MOST_PATHS: usize = 32;
const LONGEST_PATH: usize = 64;

#[derive(Clone)]
pub struct Opening {
    reach: Reach,
    /// Unless the input begins with one of these, the pattern fails before it does anything. They may be too wide.
    needed: Vec<Path>,
    /// Where the input begins with one of these, the pattern does not fail. Some may be missing.
    sufficient: Vec<Path>,
}

/// The inputs whose first symbol is in `first`.
fn paths_of(first: Symbols) -> Vec<Path> {
    let bytes = if first.meets(Symbols::END) { Vec::new() } else { vec![first] };
    if first.is_empty() { Vec::new() } else { vec![Path { bytes, is_whole: false }] }
}

impl Opening {
    fn new(reach: Reach, mut needed: Vec<Path>, mut sufficient: Vec<Path>) -> Opening {
        if needed.len() > MOST_PATHS {
            needed = Vec::from_iter(Path::widest(&needed));
        }
        for path in &mut needed {
            path.is_whole &= path.bytes.len() <= LONGEST_PATH;
            path.bytes.truncate(LONGEST_PATH);
        }
        sufficient.retain(|path| path.bytes.len() <= LONGEST_PATH);
        sufficient.truncate(MOST_PATHS);
        Opening { reach, needed, sufficient }
    }

    /// Of a pattern of which only the first symbol is known.
    pub fn rough(reach: Reach) -> Opening {
        Opening::new(reach, paths_of(reach.guard()), paths_of(reach.certain))
    }

    pub fn literal(literal: &Literal) -> Opening {
        let paths = vec![Path::literal(literal)];
        Opening::new(Reach::literal(literal), paths.clone(), paths)
    }

    pub fn class(set: &CharSet, input: Input) -> Opening {
        let reach = Reach::class(set, input);
        Opening::new(reach, Path::unit(reach.first, input), Path::unit(reach.certain, input))
    }

    /// Of a pattern that consumes nothing and calls no Rust, so that what follows it begins in the same place.
    pub fn test(reach: Reach) -> Opening {
        Opening::new(reach, vec![Path::EMPTY], paths_of(reach.certain))
    }

    pub fn then(self, next: &Opening) -> Opening {
        let needed = Path::chain(self.needed, &next.needed, true);
        let sufficient = Path::chain(self.sufficient, &next.sufficient, !next.reach.can_fail());
        Opening::new(self.reach.then(next.reach), needed, sufficient)
    }

    pub fn or(mut self, later: &Opening) -> Opening {
        // Where an earlier alternative may match too, the choice still matches, but may consume something else.
        let tried = self.reach.guard();
        let is_alone = |path: &Path| tried.is_empty() || path.bytes.first().is_some_and(|first| !first.meets(tried));
        self.needed.extend_from_slice(&later.needed);
        self.sufficient.extend(
            later.sufficient.iter().map(|path| if is_alone(path) { path.clone() } else { path.clone().open() }),
        );
        Opening::new(self.reach.or(later.reach), self.needed, self.sufficient)
    }

    pub fn repeated(&self, min: u32, max: Option<u32>) -> Opening {
        let mut turns = Opening::test(Reach::EMPTY);
        for done in 0..min {
            if done as usize > LONGEST_PATH || turns.needed.iter().all(|path| !path.is_whole) {
                return turns.then(&Opening::rough(self.reach.repeated(min - done))).open();
            }
            turns = if done == 0 { self.clone() } else { turns.then(self) };
        }
        if max == Some(min) { turns } else { turns.then(&Opening::rough(self.reach.repeated(0))) }
    }

    /// Of a pattern that matches this one, and may then go on.
    pub fn open(self) -> Opening {
        let open = |paths: Vec<Path>| paths.into_iter().map(Path::open).collect();
        Opening { reach: self.reach, needed: open(self.needed), sufficient: open(self.sufficient) }
    }

    /// With what the fixed point over all rules has shown of the first symbol.
    pub fn with_reach(self, reach: Reach) -> Opening {
        Opening { reach, ..self }
    }

    /// `needed`, made as narrow as the first symbol allows.
    fn narrowed(&self) -> Vec<Path> {
        let guard = self.reach.guard();
        let mut paths = Vec::new();
        for path in &self.needed {
            match path.bytes.split_first() {
                Some((&first, _)) if !first.meets(guard) => {}
                Some((&first, rest)) => paths.push(Path { bytes: [&[first & guard], rest].concat(), ..*path }),
                None => paths.extend(paths_of(guard)),
            }
        }
        paths
    }

    /// Unless each of these sets holds the byte at its offset, the pattern fails before it does anything.
    pub fn prefix(&self) -> Vec<Symbols> {
        Path::widest(&self.narrowed()).map(|path| path.bytes).unwrap_or_default()
    }

    /// Unless the input, in lower case, begins with one of these, the pattern fails before it does anything.
    pub fn stems(&self) -> Vec<Vec<u8>> {
        self.needed.iter().map(Path::stem).collect()
    }

    /// Whether on some input neither may fail at once.
    pub fn overlaps(&self, other: &Opening) -> bool {
        let others = other.narrowed();
        self.reach.guard().meets(other.reach.guard())
            && self.narrowed().iter().any(|path| others.iter().any(|other| path.meets(other)))
    }

    /// Whether it could match, but only where one of `earlier` surely does.
    pub fn is_shadowed_by(&self, earlier: &[&Opening]) -> bool {
        let certain = earlier.iter().fold(Symbols::NONE, |certain, each| certain | each.reach.certain);
        let is_taken = |path: &Path| {
            path.bytes.first().is_some_and(|&first| certain.includes(first))
                || earlier.iter().any(|each| each.sufficient.iter().any(|wide| wide.includes(path)))
        };
        let paths = self.narrowed();
        !paths.is_empty() && paths.iter().all(is_taken)
    }
}
