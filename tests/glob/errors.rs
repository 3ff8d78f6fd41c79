//! What each refusal says, and where.

use pegsmith::GlobErrorKind::*;
use pegsmith::{Glob, GlobSet};

#[test]
fn each_refusal_has_its_kind_place_and_hint() {
    for (pattern, kind, span, hint) in [
        ("é{a,{b,c}", UnclosedBrace, 2..3, r"`\{`"),
        ("a[bc", UnclosedClass, 1..2, "add a `]`"),
        ("a[!]", UnclosedClass, 1..4, "comes first is a member"),
        ("{a,b}}", StrayBrace, 5..6, r"`\}`"),
        ("dir\\", TrailingBackslash, 3..4, "`/` for a separator"),
        ("*.{md}", TooFewBranches, 2..6, "write `*.md`"),
        ("a{}", TooFewBranches, 1..3, "remove them"),
        ("src/**.c", MisplacedGlobstar, 4..6, "`src/**/*.c` to cross directories, or `src/*.c`"),
        ("f{1..3}", TooFewBranches, 1..7, "take no range"),
        ("**a**/**", MisplacedGlobstar, 0..2, "`**/*a*/**` to cross directories, or `*a*/**`"),
        ("a**/b", MisplacedGlobstar, 1..3, "`a*/**/b`"),
        ("a**b", MisplacedGlobstar, 1..3, "`a*/**/*b`"),
        ("{a/,b}**", MisplacedGlobstar, 6..8, "whole segment"),
        ("**{/a,}b", MisplacedGlobstar, 0..2, "whole segment"),
        ("a/***/b", MisplacedGlobstar, 2..5, "`a/**/b`"),
        ("[a9-0]", ReversedRange, 2..5, "`0-9`"),
        (r"[é-\-]", ReversedRange, 1..6, r"`\--é`"),
        ("[a-!]", ReversedRange, 1..4, r"`\!-a`"),
        ("[]-0]", ReversedRange, 1..4, r"`0-\]`"),
        ("{*}*", TooFewBranches, 0..3, "one of the stars"),
        ("[[:^alpha:]]", UnknownClass, 1..11, "`alpha`"),
        ("[[:letter:]]", UnknownClass, 1..11, "`alpha`"),
    ] {
        let error = Glob::new(pattern).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.index()), (kind, span, None), "{pattern}");
        assert!(error.to_string().contains(hint), "{error}");
    }
}

#[test]
fn each_refusal_of_a_group_has_its_kind_place_and_hint() {
    for (pattern, kind, span, hint, is_forgiven) in [
        ("é+(a|@(b)", UnclosedGroup, 2..4, r"unclosed `+(`: add a `)`, or write `\(`", true),
        ("**(a", UnclosedGroup, 1..3, "unclosed `*(`", true),
        ("@(a(b)", UnclosedGroup, 0..2, "unclosed `@(`", true),
        ("{a,!(b})", UnclosedGroup, 3..5, "unclosed `!(`", true),
        ("@({a,b)}", UnclosedBrace, 2..3, "unclosed `{`", true),
        ("@(a|é/b)", SlashInGroup, 6..7, "write braces", false),
        (r"!({a,\/})", SlashInGroup, 5..7, "within one name", false),
        ("@(a|**)", GlobstarInGroup, 4..6, "write `*`", true),
        ("?(a)**/b", MisplacedGlobstar, 4..6, "whole segment", true),
    ] {
        let builder = Glob::builder(pattern).extended(true);
        let error = builder.build().unwrap_err();
        assert_eq!((error.kind(), error.span()), (kind, span), "{pattern}");
        assert!(error.to_string().contains(hint), "{error}");
        assert_eq!(builder.lenient(true).build().is_ok(), is_forgiven, "{pattern}");
    }
}

#[test]
fn the_limits_are_exact_and_hold_when_lenient() {
    let kind =
        |pattern: String| Glob::builder(&pattern).lenient(true).extended(true).build().err().map(|error| error.kind());
    let nested = |depth| "{a,".repeat(depth) + &"}".repeat(depth);
    assert_eq!([kind(nested(256)), kind(nested(257))], [None, Some(TooDeep)]);
    assert_eq!([255, 256].map(|depth| kind(format!("+({})", nested(depth)))), [None, Some(TooDeep)]);
    assert_eq!([kind("é".repeat(32_768)), kind("a".to_owned() + &"é".repeat(32_768))], [None, Some(TooLong)]);
}

#[test]
fn an_error_in_a_set_names_its_pattern() {
    let error = GlobSet::new(["a", "!**.b", "{"]).unwrap_err();
    assert_eq!((error.index(), error.span()), (Some(1), 1..3));
    assert!(error.to_string().contains("`!**/*.b`"), "{error}");
}

#[test]
fn a_message_is_short_and_harmless() {
    for pattern in ["\x1b[2J]\r**a".to_owned(), "a".repeat(50_000) + "**", "{".to_owned() + &"a".repeat(50_000) + "}"] {
        let message = Glob::new(&pattern).unwrap_err().to_string();
        assert!(message.len() < 500 && !message.contains(['\x1b', '\r']), "{message:?}");
    }
}
