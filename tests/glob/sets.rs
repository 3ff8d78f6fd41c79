//! A set answers as its patterns would, one after another.

use crate::engines::{Engines, build_set};
use crate::random;
use fastrand::Rng;
use pegsmith::GlobSet;

/// Patterns of the kinds that the index knows, and random ones.
fn pattern(rng: &mut Rng) -> String {
    let word: String =
        (0..rng.usize(1..11)).map(|_| random::pick(rng, &["a", "a", "b", "B", ".", "é", "\0"])).collect();
    match random::pick(rng, &["**/*@", "**/@", "@/**", "**/@/**", "**/@*", "**/*@*", "*@*/**", "**/{@,a}/*", "", ""]) {
        "" => random::pattern(rng),
        kind => kind.replace('@', &word),
    }
}

#[test]
fn a_set_agrees_with_its_members() {
    for mut rng in random::seeds(60) {
        let (options, size, has_exclusions) = (random::options(&mut rng), [1, 4, 20, 150][rng.usize(..4)], rng.bool());
        let members: Vec<(bool, Engines)> = std::iter::repeat_with(|| {
            Some((has_exclusions && rng.u8(..4) == 0, Engines::new(&pattern(&mut rng), options)?))
        })
        .flatten()
        .take(size)
        .collect();
        let written =
            |(excludes, member): &(bool, Engines)| format!("{}{}", if *excludes { "!" } else { "" }, member.glob);
        let set = build_set(&members.iter().map(written).collect::<Vec<_>>(), options);
        for _ in 0..40 {
            let source = rng.usize(..size);
            let path = random::path(&mut rng, &members[source].1.naive, options);
            let matching: Vec<usize> = (0..size).filter(|&index| members[index].1.glob.is_match(&path)).collect();
            let is_match = matching.last().is_some_and(|&last| !members[last].0);
            let found = (set.matches(&path).collect(), set.is_match(&path));
            assert_eq!(found, (matching, is_match), "{set:?} on {}", path.escape_ascii());
            for slash in (0..path.len()).filter(|&index| is_match && path[index] == b'/') {
                assert!(set.may_match_under(&path[..slash]), "{set:?} prunes {}", path[..slash].escape_ascii());
            }
        }
    }
}

#[test]
fn any_number_of_members_can_match() {
    for size in [23, 24, 25, 1100] {
        let set = GlobSet::new((0..size).map(|index| format!("**/{{a,{index}}}/**"))).unwrap();
        assert!(set.matches("a/a/a/b").eq(0..size));
    }
}

#[test]
fn only_a_later_exclusion_that_ends_in_a_globstar_prunes() {
    let under = |patterns: &[&str], dir| GlobSet::new(patterns).unwrap().may_match_under(dir);
    assert!(!under(&["**", "!{a,b}/**"], "b") && !under(&["**", "!**/b/**"], "a/b/c") && !under(&["**", "!**"], ""));
    assert!(under(&["!b/**", "**"], "b") && under(&["**", "!b"], "b") && under(&["**", "!b/*"], "b"));
    assert!(under(&["**", "!b/**", "b/keep"], "b") && !under(&["**", "!b/**", "b/keep"], "b/other"));
    assert!(!under(&["!a"], ""));
}
