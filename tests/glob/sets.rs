//! A set answers as its patterns would, one after another.

use crate::engines::{Engines, build_set};
use crate::{naive::Options, random};
use fastrand::Rng;
use pegsmith::GlobSet;

/// Patterns of the kinds that the index knows, and random ones.
fn pattern(rng: &mut Rng, options: Options) -> String {
    if options.extended && rng.bool() {
        return random::extended_pattern(rng);
    }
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
        let (mut options, size, has_exclusions) =
            (random::options(&mut rng), [1, 4, 20, 150][rng.usize(..4)], rng.bool());
        options.extended = rng.u8(..3) == 0;
        let members: Vec<(bool, Engines)> = std::iter::repeat_with(|| {
            Some((has_exclusions && rng.u8(..4) == 0, Engines::new(&pattern(&mut rng, options), options)?))
        })
        .flatten()
        .take(size)
        .collect();
        // A `!` before a plain `(` would open a group.
        let members = Vec::from_iter(
            members.into_iter().map(|(excludes, member)| (excludes && !member.glob.as_str().starts_with('('), member)),
        );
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
            // No listing holds a name that is empty, `.` or `..`.
            let is_real = path.split(|&byte| byte == b'/').all(|name| !matches!(name, b"" | b"." | b".."));
            for slash in (0..path.len()).filter(|&index| is_match && is_real && path[index] == b'/') {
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
fn only_a_later_exclusion_that_covers_a_directory_prunes_it() {
    let under = |patterns: &[&str], dir| GlobSet::new(patterns).unwrap().may_match_under(dir);
    assert!(!under(&["**", "!{a,b}/**"], "b") && !under(&["**", "!**/b/**"], "a/b/c") && !under(&["**", "!**"], ""));
    assert!(under(&["!b/**", "**"], "b") && under(&["**", "!b"], "b") && under(&["**", "!b/*"], "b"));
    assert!(under(&["**", "!b/**", "b/keep"], "b") && !under(&["**", "!b/**", "b/keep"], "b/other"));
    assert!(!under(&["!a"], ""));
}

#[test]
fn an_exclusion_prunes_however_it_is_spelt() {
    let under = |exclusions: &str| {
        let exclusions = exclusions.split(' ').map(|exclusion| format!("!{exclusion}"));
        let patterns = Vec::from_iter(["**".into()].into_iter().chain(exclusions));
        build_set(&patterns, Options { extended: patterns.concat().contains('('), ..Default::default() })
            .may_match_under("d")
    };
    let covering = [
        "d/**/*",
        "**/*",
        "*/**/*",
        "d/**/**",
        "d{,/**/*}",
        "{e,d}/**/*",
        "d/*{,/**}",
        "d/{*,*/**/*}",
        "d/**/?*",
        "d/**/*?",
        "d/**/{?,??*}",
        "d/**/{*,.*}",
        "d/**/{.*,[!.]*}",
        "d/**/{[!.]*,.[!.]*,..?*}",
        "d/**/*{[!é],é}",
        "d/* d/*/**",
        "d/*/*/** d/* d/*/*",
        "d/**/* d/x d/*",
        "+(d)/**",
        "d/**/+(?)",
        "d/**/!(.|..)",
        "d/**/{!(*.é),*.é}",
    ];
    for exclusions in covering {
        assert!(!under(exclusions), "{exclusions}");
    }
    let leaking = [
        "d/*",
        "d/*/**",
        "d/**/*/*",
        "d/**/",
        "d/**/*.*",
        "d/**/?",
        "d/**/??*",
        "d/**/[!.]*",
        "d/**/*[!é]",
        "e/**/*",
        "d/{*,*/*,*/*/*}",
        "d/* d/*/*/**",
        "d/**/{[!a-c]*,[ab]*}",
        "d/**/{*[!a],?*a}",
        "!(d)/**",
        "d/**/!(keep)",
        "d/**/!(...)",
        "d/**/!([.-]) d/**/!(?)",
        "d/**/+([!é])",
    ];
    for exclusions in leaking {
        assert!(under(exclusions), "{exclusions}");
    }
}

#[test]
fn a_pruned_directory_holds_no_match() {
    let names = ["a", "b", "A", ".a", "aa", "ab", "ba", "é"];
    let deeper = |paths: &[String]| paths.iter().flat_map(|path| names.map(|name| format!("{path}/{name}"))).collect();
    let paths: Vec<String> = std::iter::successors(Some(vec!["a".to_owned()]), |paths| Some(deeper(paths)))
        .skip(1)
        .take(3)
        .flatten()
        .collect();
    let segments =
        ["**", "**", "*", "*", "?*", "a", "?", "[!a]*", "{a*,[!a]*}", "{?,*/**}", "*{,/**}", "{a,[!a]*,??*}"];
    let groups = ["!(a)", "+(?)", "!(*b)", "*([!a]|a?)", "!(!(?*))"];
    let mut pruned = 0;
    for mut rng in random::seeds(400) {
        let options = Options { extended: rng.bool(), ..random::options(&mut rng) };
        let segments = [&segments[..], if options.extended { &groups } else { &[] }].concat();
        let mut patterns = vec!["**".to_owned()];
        for _ in 0..rng.usize(1..4) {
            let pattern: Vec<_> = (0..rng.usize(1..4)).map(|_| random::pick(&mut rng, &segments)).collect();
            patterns.push(format!("{}{}", random::pick(&mut rng, &["!", "!", "!a/", "a/"]), pattern.join("/")));
        }
        let set = build_set(&patterns, options);
        if !set.may_match_under("a") {
            pruned += 1;
            assert_eq!(paths.iter().find(|path| set.is_match(path)), None, "{set:?}");
        }
    }
    assert!(pruned > 50, "{pruned}");
}

#[test]
fn an_exclusion_too_hard_to_judge_does_not_prune() {
    // Every long name matches, but the proof would have to remember its last forty characters.
    let hard = format!("!d/**/{{*[!a]{0},*a{0},{1}}}", "?".repeat(40), "{,?}".repeat(40));
    let set = GlobSet::new(["**", &hard]).unwrap();
    assert!(set.may_match_under("d") && !set.is_match("d/x"));
}
