//! The warnings of patterns that are read at run time. `tests/ui/glob/slips.rs` has each kind, from the macros.

use pegsmith::{Glob, GlobSet};

fn of(pattern: &str, is_extended: bool) -> String {
    Glob::builder(pattern)
        .extended(is_extended)
        .build()
        .unwrap()
        .warnings()
        .map(|warning| warning.to_string())
        .collect()
}

#[test]
fn a_group_without_the_option_offers_it() {
    let warning = of("@(app|web).log", false);
    assert!(
        warning.contains("option `extended`") && warning.contains("turn it on, or write `{app,web}.log`"),
        "{warning}"
    );
    assert!(!of("@(a/b|c)", false).contains("turn it on"));
}

#[test]
fn with_the_option_only_what_is_not_a_group_is_a_slip() {
    for pattern in ["@(a|b)", "!(a|+(b|c))", "[a-z]+([0-9])", r"a\.b.*(x).+(1)", "@(*.c,*.h|x)", "+({a,b})", r"@(a\,b)"]
    {
        assert_eq!(of(pattern, true), "", "{pattern}");
    }
    for (pattern, hint) in [
        ("*.@(c,h)", "write `*.@(c|h)`"),
        ("@(a|b)/(c|d)", "write `@(a|b)/{c,d}`"),
        (r"src\@(a|b)\x", "`/` is the separator"),
        ("!+(a)", "excludes only"),
    ] {
        assert!(of(pattern, true).contains(hint), "{pattern}: {}", of(pattern, true));
    }
}

#[test]
fn a_set_says_which_pattern_it_means() {
    let of_set = |patterns: &[&str]| {
        Vec::from_iter(GlobSet::new(patterns).unwrap().warnings().map(|warning| warning.to_string()))
    };
    let warnings = of_set(&["*.rs", "!~/\x1b", "*.{c, h}"]);
    assert!(
        matches!(&warnings[..], [home, blank] if home.starts_with(r"in `!~/\u{1b}`: ") && blank.contains("`*.{c,h}`"))
    );
    assert!(matches!(&of_set(&["!a", "!b"])[..], [only] if only.contains("exclusions alone")));
    assert!(of_set(&[]).is_empty() && of_set(&["**", "!!a"]).is_empty());
    assert_eq!(GlobSet::builder(["!(a)"]).extended(true).build().unwrap().warnings().count(), 0);
}
