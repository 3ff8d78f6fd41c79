//! Generated code, on random paths. Between them the patterns take every step and every way to be emitted.

use crate::engines::Engines;
use crate::naive::Options;
use crate::random;
use pegsmith::{Glob, GlobSet, glob, glob_set};

macro_rules! cases {
    ($($pattern:literal $($option:ident)*,)*) => {
        [$((glob!($pattern $(, $option)*), Options { $($option: true,)* ..Default::default() })),*]
    };
}

#[test]
fn compiled_globs_agree_with_the_naive_matcher() {
    let cases = cases![
        "", "/", "*", "**", "**/", "?", "a", "a\0", "\0*", "**/*\0", "a/**", "**/*.a", "ab/**/*.{a,bc,c.a}", "*.a", "a*a",
        "**/*.{a,b,c,aa,bb,cc}", "**/a", "**/{a,ab}", "**/a/b", "**/{a,b}/{c,.}", "a/**/a/b", "**/a*", "**/a*/b*c/*",
        "**/a/**", "**/{a,ab,abc.abc.abc.abc.abc}/**", "**/a/**/b/**/c", "**/a/b/**/*b/c/**", "**/a*/**", "**/*a/**",
        "**/*ab*/**/c", "**/{a*,*b}/**", "**/*/a/**", "**/?/**", "**//**", "{a,ab}/{c,bc}/**", "a/*/b/*", "{a*,*b}/c/**",
        "*{ab,a}*b*", "*{abc,b}*c*", "{a,ab}*{b,ab}", "{,a}*{,b}", "*a*b*c*", "*{a,b}?{b,c}*", "{*ab*,*c.*}.a",
        "abc.abc.abc.abc.abc.a*cba.cba.cba.cba.cba.c", "**/*abc.abc.abc.abc.abc*", "[a-c]*[!a]", "**/*[ab].[a-c]",
        "é/**/*é", "*[é-😎]*", "??*", "**/[!é]", "[/]", "{a/**,**/b,c}", "a{,/**}", "**/{a/b/c,b}/**/c/**",
        "a*{c,a*{c,a*{c,b}}}", "a*{b,c}*/**/a*{b,c}*/**/abc", r"\{a\,b\}\*\/c",
        "**/{aa,ab,ac,ba,bb,bc,ca,cb,cc}/**/*{aa,ab,ac,ba,bb,bc}*{a,b,c}{a,b,c}",
        "{a,b/}{/a,b}{*/,}{/,c}{a,/c}{,/}{./,a}[ab]",
        "**/?/abc/**", "**/*[!a]/*/*abc*/**", "a*a*a*a*b", "a/**/b/**/?/**/c", "*{a,b}*{é,c}*a*", "**/*?.?*", "**/*[!é]?",
        "*[é-😎]ß*" case_insensitive, "**/{é,ς?}/**" case_insensitive,
        "A/**/*.b" case_insensitive, "**/é*/ς" case_insensitive, "*[!A-B]k" case_insensitive,
        "a/*/b" backslash_separator, r"**\\a\\**" backslash_separator case_insensitive,
        "{a,b/}**/c" lenient, "**.{a}" lenient, "{a,[b,{c,***}\\" lenient,
        "**/*.@(a|bc)" extended, "a+([ab]).?(c)" extended, "**/!(a*|é)/**/*(a|b).{a,bc}" extended,
        "{+(a)/b,!(b)}" extended case_insensitive,
    ];
    for (compiled, options) in cases {
        let engines = Engines::new(compiled.as_str(), options).unwrap();
        assert_eq!((&compiled, compiled.base()), (&engines.glob, engines.glob.base()));
        assert_eq!(compiled.to_peg(), engines.glob.to_peg());
        for mut rng in random::seeds(100) {
            let path = random::path(&mut rng, &engines.naive, options);
            assert_eq!(compiled.is_match(&path), engines.check(&path), "{compiled:?} on {}", path.escape_ascii());
            assert_eq!(compiled.may_match_under(&path), engines.glob.may_match_under(&path));
            let text = String::from_utf8_lossy(&path);
            assert_eq!(compiled.captures(&text), engines.glob.captures(&text));
        }
    }
}

#[test]
fn a_compiled_set_agrees_with_a_built_one() {
    macro_rules! both {
        ($($pattern:literal),*) => { (glob_set![$($pattern),*], [$($pattern),*]) };
    }
    let (compiled, patterns) = both!["**/*.a", "a/**", "!**/b/**", "**/ab*", "*", "!*.{b,c}", "**/b/*/c", "**/*[ab]?"];
    let built = GlobSet::new(patterns).unwrap();
    for mut rng in random::seeds(300) {
        let engines =
            Engines::new(random::pick(&mut rng, &patterns).trim_start_matches('!'), Options::default()).unwrap();
        let path = random::path(&mut rng, &engines.naive, engines.options);
        let answers =
            |set: &GlobSet| (set.is_match(&path), set.matches(&path).collect::<Vec<_>>(), set.may_match_under(&path));
        assert_eq!(answers(&compiled), answers(&built), "{}", path.escape_ascii());
    }
}

#[test]
fn the_macros_work_in_constants_and_other_macros() {
    const ONE: Glob = glob!(r"*.rs", case_insensitive,);
    static NONE: GlobSet = glob_set![];
    macro_rules! through {
        ($pattern:expr, $option:ident) => {
            glob!($pattern, $option)
        };
    }
    assert!(ONE.is_match("A.RS") && !NONE.is_match("") && !NONE.may_match_under(""));
    assert_eq!(through!("*.rs", case_insensitive), ONE);
    assert_eq!(through!(String::from("*.rs"), case_insensitive), Ok(ONE));
}

#[no_implicit_prelude]
#[allow(dead_code, non_upper_case_globals)]
mod among_the_same_names {
    const path: () = ();
    const span: () = ();
    struct Word;
    mod compiled {}

    #[::core::prelude::v1::test]
    fn generated_code_uses_none_of_them() {
        ::core::assert!(::pegsmith::glob!("a/**/b/*").is_match("a/b/c") && ::pegsmith::glob_set!["*"].is_match("a"));
    }
}
