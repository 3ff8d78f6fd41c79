//! Extended globs, by example.

use crate::engines::{Engines, build};
use crate::naive::Options;
use pegsmith::__private::glob::{self, Definition};
use pegsmith::{Glob, GlobSet, glob, glob_set};

const EXTENDED: Options =
    Options { case_insensitive: false, lenient: false, backslash_separator: false, extended: true };

#[test]
fn each_group_matches_what_it_should() {
    for (pattern, matching, others) in [
        ("@(a|bc)", "a bc", "abc @(a|bc)"),
        ("x?(a|b)", "x xa", "xab"),
        ("x*(a|bc)", "x xabca", "xb"),
        ("+([0-9]).log", "1.log 123.log", ".log 1a.log"),
        ("!(*.test).ts", "a.ts .ts a.test.x.ts", "a.test.ts a/b.ts"),
        // The group may take nothing, and leave the `a` to the star.
        ("!(a)*", "a ab", "a/b"),
        ("!(!(a))", "a", "b aa"),
        ("**(a)b", "b xab", "a/b"),
        ("@(a(1|2)|b)", "a(1|2) b", "a1"),
        ("{x,@(a,b|c)}", "x a,b c", "a b"),
        ("+({a,b}|{c|d,e})", "abba c|de", "c d"),
        ("!({a,b})", "c", "a b"),
        (r"\@(a)[+](b)@\(c)|", "@(a)+(b)@(c)|", "abc"),
        (r"@([)|]|\|\))", ") | |)", "]"),
    ] {
        let engines = Engines::new(pattern, EXTENDED).unwrap();
        assert!(matching.split(' ').all(|path| engines.check(path.as_bytes())), "{pattern}");
        assert!(!others.split(' ').any(|path| engines.check(path.as_bytes())), "{pattern}");
    }
    assert!(Glob::new("@(a|b)").unwrap().is_match("@(a|b)"));
}

#[test]
fn a_choice_is_a_brace() {
    for (extended, braces) in
        [("@(src|lib)/**/*.@(js|ts?(x))", "{src,lib}/**/*.{js,ts{,x}}"), ("@(a)/**.?(b)", "a/**.{,b}")]
    {
        let [one, other] =
            [extended, braces].map(|pattern| Engines::new(pattern, Options { lenient: true, ..EXTENDED }).unwrap());
        assert!(one.definition.plan.unwrap().steps == other.definition.plan.unwrap().steps, "{extended}");
        assert_eq!((one.glob.to_peg(), one.glob.base()), (other.glob.to_peg(), other.glob.base()));
    }
    assert!(glob!("+(a)", extended).to_peg().starts_with("no grammar: "));
}

#[test]
fn in_a_set_a_leading_negation_is_a_group() {
    let set = glob_set!["!(*.md)", "!!(*.*)", "!*(x).c"; extended];
    assert!(set.is_match("a.c") && !set.is_match("a.md") && !set.is_match("a") && !set.is_match("xx.c"));
    assert_eq!(format!("{set:?}"), r#"GlobSet(["!(*.md)", "!!(*.*)", "!*(x).c"], extended)"#);
    assert!(!GlobSet::new(["*", "!(a)"]).unwrap().is_match("(a)"));
}

#[test]
fn a_group_prunes_directories() {
    let glob = glob!("!(node_modules|.*)/+([0-9])/*", extended);
    assert_eq!(
        ["src", "node_modules", ".git", "src/12", "src/1a"].map(|dir| glob.may_match_under(dir)),
        [true, false, false, true, false]
    );
    assert!(!glob!("a/!(*)", extended).may_match_under("a") && !glob!("a/!(|?|??*)", extended).may_match_under(""));
}

#[test]
fn a_group_never_takes_a_backslash_that_separates() {
    let glob = glob!(r"a/+([\\])", extended, backslash_separator);
    assert!(!glob.is_match(r"a/\") && !glob.may_match_under("a"));
}

#[test]
fn a_long_list_of_names_gets_a_dfa() {
    let names =
        Vec::from_iter((0..300_u32).map(|number| format!("{:x}.Name-{number}", number.wrapping_mul(0x9e37_79b9))));
    let pattern = format!("**/!({})", names.join("|"));
    let definition = Definition::new(&pattern, glob::Options { extended: true, ..Default::default() }).unwrap();
    assert!(definition.plan.is_some() && definition.is_match(b"a/0.Name-1"));
    assert!(!names.iter().any(|name| definition.is_match(name.as_bytes())));
}

#[test]
fn a_group_too_intricate_for_a_dfa_still_matches() {
    let engines = Engines::new(&format!("**/!(*a{})", "?".repeat(24)), EXTENDED).unwrap();
    assert!(engines.definition.plan.is_none() && engines.definition.program.groups[0].dfa.is_none());
    assert_eq!(
        ["a", "b"].map(|letter| engines.check_captures(&format!("x/é{letter}{}", "a".repeat(24)))),
        [false, true]
    );
}

#[test]
fn large_patterns_and_names_fit_a_small_stack() {
    let nested = |opening: &str, count| opening.repeat(count) + "a" + &")".repeat(256);
    let cases = [
        (nested("!(", 256), "a".into(), "b".into()),
        (nested("@(b|", 256), "a".into(), "c".into()),
        (nested("+(a|", 256), "a".repeat(100), "ab".into()),
        (nested("*(b!(", 128), "bb".into(), "a".into()),
        ("+(a)b".repeat(2000), "aab".repeat(2000), "ab".repeat(1999)),
        ("*(*(a|aa))".repeat(20) + "!(!(*a))b", "a".repeat(2000) + "b", "a".repeat(2000) + "cb"),
        ("**/*!(*a)+(a|b)c".into(), "ab".repeat(20_000) + "c", "ab".repeat(20_000) + ".c"),
    ];
    let check = move || {
        for (pattern, matching, other) in cases {
            let glob = build(&pattern, EXTENDED).unwrap();
            assert!(glob.captures(&matching).is_some() && !glob.is_match(&other), "{}", &pattern[..12]);
            assert_eq!(glob.may_match_under(&matching), pattern.starts_with("**"));
        }
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
}
