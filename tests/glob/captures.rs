//! What the wildcards took, by example and against the naive matcher.

use crate::engines::{Engines, build};
use crate::{naive::Options, random};
use pegsmith::{Glob, glob};

#[test]
fn each_wildcard_and_outermost_group_is_one_capture() {
    let cases: [(Glob, &str, &[&str]); 12] = [
        (glob!("a/b"), "a/b", &[]),
        (glob!("*-*.?[0-9]"), "a-b-c.é1", &["a-b", "c", "é", "1"]),
        (glob!("**/x/**/*"), "a/x/b/x/c", &["a/x/b/", "", "c"]),
        (glob!("a/**"), "a/b/c", &["b/c"]),
        (glob!("{a,ab}*"), "abc", &["a", "bc"]),
        (glob!("{x,*{b,bc}}*"), "abcbcd", &["abcb", "cd"]),
        (glob!("{**,a}/b"), "x/y/b", &["x/y/"]),
        (glob!("**{/a,/b}"), "x/b", &["x/", "b"]),
        (glob!("**.{rs}{}", lenient), "a.rs", &["a", "rs", ""]),
        (glob!("É/**/*.X", case_insensitive, backslash_separator), r"é\a\B.x", &[r"a\", "B"]),
        (glob!("@(a|ab)?(c)*", extended), "abcd", &["ab", "c", "d"]),
        (glob!("+([0-9])!(x)*(?|{a,b})", extended), "12xy", &["12", "xy", ""]),
    ];
    for (glob, path, captures) in cases {
        assert_eq!(glob.captures(path).as_deref(), Some(captures), "{glob:?}");
    }
    assert_eq!(glob!("*.rs").captures("a/b.rs"), None);
}

#[test]
fn random_captures_agree_with_the_naive_matcher() {
    let mut matches = 0;
    for mut rng in random::seeds(800) {
        let (pattern, options) = match rng.u8(..4) {
            0 => (random::pattern(&mut rng), random::options(&mut rng)),
            1 => (random::noise(&mut rng), Options { lenient: true, ..random::options(&mut rng) }),
            2 => (random::extended_noise(&mut rng), Options { lenient: true, ..random::extended_options(&mut rng) }),
            _ => (random::extended_pattern(&mut rng), random::extended_options(&mut rng)),
        };
        let Some(engines) = Engines::new(&pattern, options) else { continue };
        for _ in 0..6 {
            let path = String::from_utf8(random::path(&mut rng, &engines.naive, options));
            matches += usize::from(path.is_ok_and(|path| path.len() <= 40 && engines.check_captures(&path)));
        }
    }
    assert!(matches > 1000, "{matches}");
}

/// So many choices fail on these that the search takes up its memo.
#[test]
fn a_long_search_agrees_with_the_naive_matcher() {
    for (pattern, path) in [
        ("*a*?*{a,é}*a*b*", "aéa".repeat(3) + "b" + &"aé".repeat(20)),
        ("**/a/**/{a,*}/**/a/**/b/**", "a/".repeat(5) + "b" + &"/a".repeat(20)),
        ("**{/a,a}/**{/,}*/{**,a}/b/**", "a/".repeat(5) + "b" + &"/a".repeat(20)),
        ("*+(a|aa)*(é|a)@(a|aa)!(b)b*", "aaéab".to_owned() + &"aé".repeat(20)),
        ("{a,,*}{{a,},aa}{,a}*{a,{,a}}*b*", "aaab".to_owned() + &"a".repeat(30)),
    ] {
        let engines = Engines::new(pattern, Options { lenient: true, extended: true, ..Default::default() }).unwrap();
        assert!(engines.check_captures(&path), "{pattern}");
    }
}

#[test]
fn large_patterns_and_paths_are_captured() {
    for (pattern, path, count, first) in [
        ("*a".repeat(200), "a".repeat(5000), 200, 4800),
        ("**/a/".repeat(100) + "b/**", "a/".repeat(100) + "b" + &"/a".repeat(1000), 101, 0),
        ("{a,}".repeat(500) + &"a".repeat(500), "a".repeat(500), 500, 0),
        ("*/".repeat(30_000), "a/".repeat(30_000), 30_000, 1),
        ("*(a|aa)".repeat(10) + "ab*", "aab".to_owned() + &"a".repeat(5000), 11, 1),
    ] {
        let captures =
            build(&pattern, Options { extended: true, ..Default::default() }).unwrap().captures(&path).unwrap();
        assert_eq!((captures.len(), captures[0].len()), (count, first), "{}", &pattern[..20]);
    }
}
