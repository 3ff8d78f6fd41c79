//! Whether exclusions leave nothing below a directory, however they are spelt.
//!
//! An answer errs only towards "something is left", which costs a listing and loses no path.

use super::{All, SetDefinition};
use crate::automaton::{self, Automaton, Stage, Thread};
use crate::{list::with_zeroes, path::Name, plan::Characters, program::Token};
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// Paths of one, two and three names that no pattern spells out. Whatever covers a directory matches these in it, so
/// the index finds the few exclusions that are worth a closer look.
const PROBES: [&[u8]; 3] = [b"\xff", b"\xff/\xff", b"\xff/\xff/\xff"];

impl SetDefinition {
    /// The index from which inclusions still count below `dir`: the exclusions from there on match all that is below
    /// it. It is 0 if there are none such. `dir` is empty or ends in a slash, and only the exclusions whose index
    /// `counts` are considered.
    pub(crate) fn first_relevant_under(
        &self,
        dir: &[u8],
        is_windows_path: bool,
        counts: &dyn Fn(usize) -> bool,
    ) -> usize {
        let is_exclusion = |index: &usize| self.members[*index].excludes && counts(*index);
        let exclusions = |probe| self.probe(dir, probe, is_windows_path).into_indexes().filter(is_exclusion);
        let ends_in_globstar =
            |index: &usize| self.members[*index].glob.ask(is_windows_path, &|program| program.matches_all_under(dir));

        // Nearly every directory is settled here, without allocating.
        let Some(last) = exclusions(PROBES[0]).last() else { return 0 };
        if ends_in_globstar(&last) {
            return last;
        }
        if exclusions(PROBES[1]).next().is_none() {
            return 0;
        }

        let mut candidates: Vec<usize> = PROBES.into_iter().flat_map(exclusions).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let covers_from = |&first: &usize| {
            let chosen = candidates.iter().filter(|&&index| index >= first);
            let programs = chosen.clone().map(|&index| &self.members[index].definition().program);
            chosen.clone().any(ends_in_globstar) || covers(Automaton::new(programs, self.options, is_windows_path), dir)
        };
        candidates[..candidates.partition_point(covers_from)].last().copied().unwrap_or(0)
    }

    fn probe(&self, dir: &[u8], probe: &[u8], is_windows_path: bool) -> All {
        with_zeroes::<u8, _, 128, 4096>(dir.len() + probe.len(), |path| {
            path[..dir.len()].copy_from_slice(dir);
            path[dir.len()..].copy_from_slice(probe);
            self.matches(path, is_windows_path)
        })
    }
}

/// Searches for a path below `dir` that no pattern matches, and says whether there is none.
fn covers(mut automaton: Automaton, dir: &[u8]) -> bool {
    // The search is exponential at worst, so it gives up after moving this many threads.
    let mut effort = 16_384 + 16 * automaton.nodes.len();
    // Under this option one name on disk may stand for any segments, empty ones too.
    let takes_any_name = automaton.alphabet.options.backslash_separator;
    let mut start = automaton.start();
    automaton.read(&mut start, dir);
    let (mut waiting, mut seen) = (vec![(start, Name::Empty)], BTreeSet::new());
    while let Some((threads, name)) = waiting.pop() {
        if threads.iter().any(|thread| thread.stage == Stage::Rest) || !seen.insert((threads.clone(), name)) {
            continue;
        }
        let may_end = takes_any_name || name == Name::Ordinary;
        if may_end && !automaton::is_match(&threads) {
            return false;
        }
        let Some(mut characters) = hardest_characters(&automaton, &threads, &mut effort) else { return false };
        characters.extend(may_end.then_some(Some('/')));
        for character in characters {
            let (mut next, steps_before) = (threads.clone(), group_steps(&automaton));
            automaton.step(&mut next, character);
            let Some(left) = effort.checked_sub(1 + threads.len() + group_steps(&automaton) - steps_before) else {
                return false;
            };
            effort = left;
            waiting.push((next, if character == Some('/') { Name::Empty } else { name.and(character) }));
        }
    }
    true
}

fn group_steps(automaton: &Automaton) -> usize {
    automaton.groups.iter().map(|nfa| nfa.steps).sum()
}

/// A stray byte, what the negated classes before `threads` refuse, and all that their extended groups name. Any other
/// character of a name is taken by each token that takes the stray byte, or is another case of one of these, so it
/// cannot fare worse. `None` if listing them is too much effort.
fn hardest_characters(automaton: &Automaton, threads: &[Thread], effort: &mut usize) -> Option<BTreeSet<Option<char>>> {
    let mut characters = BTreeSet::from([None]);
    let mut add = |c: char| {
        *effort = effort.checked_sub(1)?;
        characters.extend((c != '/').then_some(Some(c)));
        Some(())
    };
    for thread in threads {
        match thread.stage {
            Stage::Before(Token::Class(index)) => {
                let class = &automaton.alphabet.classes[index as usize];
                class
                    .ranges
                    .iter()
                    .filter(|_| class.negated)
                    .flat_map(|&(low, high)| low..=high)
                    .try_for_each(&mut add)?;
            }
            Stage::Within(group, _) => {
                automaton.groups[group as usize]
                    .character_sets()
                    .flat_map(Characters::listed)
                    .try_for_each(&mut add)?;
            }
            _ => {}
        }
    }
    Some(characters)
}
