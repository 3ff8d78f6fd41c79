//! Which seeds a run takes, as environment variables say.

use std::collections::BTreeSet;

/// The numbers in the environment variable `name`, which commas separate.
pub fn setting(name: &str) -> Option<Vec<u64>> {
    let number = |text: &str| text.trim().parse().unwrap_or_else(|_| panic!("{name} has {text:?} for a number"));
    Some(std::env::var(name).ok()?.split(',').map(number).collect())
}

/// As many seeds as the variable `count` says, from each in the variable `firsts` on. A list of seeds stands for just
/// those by default. Whatever has the usual seeds also gets the `supplement`.
pub fn chosen(firsts: &str, count: &str, usual_count: u64, supplement: &[u64]) -> BTreeSet<u64> {
    let firsts = setting(firsts).unwrap_or(vec![0]);
    let count = setting(count).map_or(if firsts.len() > 1 { 1 } else { usual_count }, |counts| counts[0]);
    let mut seeds = BTreeSet::from_iter(firsts.iter().flat_map(|&first| first..first + count));
    if (0..usual_count).all(|seed| seeds.contains(&seed)) {
        seeds.extend(supplement);
    }
    seeds
}
