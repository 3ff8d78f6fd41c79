//! The methods and traits of a glob, by example.

use pegsmith::{Glob, GlobError, GlobSet, glob, glob_set};
use std::collections::HashSet;

#[test]
fn the_base_stops_before_anything_that_can_vary() {
    for (pattern, base) in
        [("a/b/*/c", "a/b/"), ("a/b", "a/"), ("a", ""), ("/*", "/"), (r"\[a\]/b{,/}", "[a]/"), ("**/a/", "")]
    {
        assert_eq!(Glob::new(pattern).unwrap().base(), base);
    }
    assert_eq!(glob!("2024/Photos/*", case_insensitive).base(), "2024/");
    assert_eq!(glob!(r"{a}\\b\\*", lenient, backslash_separator).base(), "a/b/");
}

#[test]
fn equality_covers_text_and_options() {
    let globs =
        [glob!("*.a"), Glob::new("*.a").unwrap(), "*.a".parse().unwrap(), glob!("*.a", lenient), glob!("*.[a]")];
    assert_eq!(HashSet::from(globs).len(), 3);
}

#[test]
fn debug_shows_the_options_and_display_does_not() {
    assert_eq!(format!("{0:?} {0:4}|", glob!("*.a", lenient)), r#"Glob("*.a", lenient) *.a |"#);
    assert_eq!(format!("{:?}", glob_set!["a", "!b"]), r#"GlobSet(["a", "!b"])"#);
}

#[test]
fn all_types_cross_threads() {
    fn shared<T: Clone + Send + Sync + std::panic::RefUnwindSafe + 'static>(value: T) -> T {
        std::thread::spawn(move || value).join().unwrap()
    }
    assert!(shared::<Glob>(glob!("a")).is_match("a") && shared::<GlobSet>(glob_set!["a"]).is_match("a"));
    assert_eq!(shared::<GlobError>(Glob::new("{").unwrap_err()).span(), 0..1);
}

#[cfg(feature = "std")]
#[test]
fn any_kind_of_path_matches() {
    use std::{borrow::Cow, ffi::OsString, path::Path, sync::Arc};
    let glob = glob!("a/*");
    assert!(glob.is_match(Cow::from("a/b")) && glob.is_match(Box::<[u8]>::from(*b"a/b")) && glob.is_match(*b"a/b"));
    assert!(glob.is_match(Arc::<Path>::from(Path::new("a/b"))) && glob.is_match(OsString::from("a/b")));
}

#[test]
fn a_path_longer_than_every_buffer_matches() {
    let path = r"é\".repeat(20_000) + "x";
    assert!(
        glob!("**/?/x", backslash_separator).is_match(&path)
            && glob!("**/x", backslash_separator).may_match_under(&path)
    );
    assert!(!glob!("**/??/**", backslash_separator).is_match(&path));
}

/// Each of these would run for hours if it were expanded, or if a search were resumed.
#[test]
fn large_patterns_are_read_matched_and_converted() {
    let nested = |opening: &str, count| opening.repeat(count) + "b" + &"}".repeat(count);
    for (pattern, matching) in [
        ("{a,b}".repeat(13_000), "ab".repeat(6500)),
        ("*a".repeat(32_000), "a".repeat(32_000)),
        ("**/a/".repeat(13_000), "a/".repeat(13_000)),
        (nested("a*{c,", 256), "a".repeat(256) + "b"),
        (nested("{a/,", 256), "b".into()),
        ((0..9000).fold("{b".to_owned(), |list, number| format!("{list},{number}/a")) + "}", "8999/a".into()),
        ("{[".repeat(30_000), "{[".repeat(30_000)),
        ("[[:a:]".repeat(10_000), "[a".repeat(10_000)),
    ] {
        let glob = Glob::builder(&pattern).lenient(true).build().unwrap();
        assert!(glob.is_match(&matching) && !glob.is_match(matching + "/x"), "{pattern:.40}");
        assert!(glob.to_peg().len() < 1000 * pattern.len(), "{pattern:.40}");
    }
}

#[test]
fn a_glob_in_a_grammar_takes_all_that_is_left() {
    static SOURCES: Glob = glob!("**/*.rs");
    pegsmith::grammar! {
        struct Status;
        pub line: &'i str <- [AM] ' ' { %SOURCES }
    }
    assert_eq!(Status.line().parse("M src/lib.rs").unwrap(), "src/lib.rs");
    assert!(Status.line().prefix("M src/lib.rs.orig").is_err());
}

#[test]
fn the_grammar_compiler_reads_what_to_peg_writes() {
    macro_rules! pinned {
        ($text:literal) => {{
            pegsmith::grammar! { struct Converted; pub glob; $text }
            ($text, |path: &str| Converted.glob().prefix(path).is_ok())
        }};
    }
    let (text, is_match) = pinned!(
        r"glob  <- '\039' [/\092] deep2
star1 <- [\037\045\093\094] [Éé] !. / [^/\092] [^\037\045/\092-\094]* star1
deep2 <- star1 / [^/\092]* [/\092] deep2
"
    );
    assert_eq!(glob!("'/**/*[]^%-]é", case_insensitive, backslash_separator).to_peg(), text);
    let deep = format!("'/{}{}%É", r"a\".repeat(5000), "-".repeat(5000));
    assert!(is_match("'/]é") && is_match(&deep) && !is_match("'/_é") && !is_match("'/^é/"));
}
