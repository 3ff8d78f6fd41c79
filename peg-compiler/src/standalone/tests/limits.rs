//! Sources from anyone.

use super::{GrammarError, Sources, error, load, loaded, re, tokens, warnings, with};
use crate::options::Options;

fn many(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(each)).join(separator)
}

#[track_caller]
fn assert_says(sources: &Sources, words: &str) {
    let error = error(sources);
    assert!(error.mistakes().iter().any(|each| each.message().contains(words)), "{error}");
}

/// Loads with a tree, from a thread that has little stack.
fn on_a_small_stack(sources: &Sources) -> Result<(), GrammarError> {
    let load = || load(sources, None, Options { tree: true, ..Options::default() }, drop);
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(64 << 10).spawn_scoped(scope, load).unwrap().join()
    })
    .unwrap()
}

#[test]
fn all_the_sources_may_have_a_mebibyte() {
    let padded = |length: usize| format!("a <- . --{}", "-".repeat(length - 9));
    assert_eq!(warnings(&re(&padded(1 << 20))), []);
    let error = error(&with("é <- .", re(&padded((1 << 20) - 1))));
    assert!(error.to_string().starts_with("library 1, 1:1: a grammar may be 1 MiB long"));
}

#[test]
fn a_pattern_may_nest_256_deep() {
    let nested = |depth: usize| {
        [("(", ")"), ("{", "}"), ("!", ""), ("", " -> tonumber"), ("t<", ">")]
            .map(|(before, after)| format!("s <- {}.{}  t<p> <- p", before.repeat(depth), after.repeat(depth)))
    };
    for spelling in [tokens, re] {
        for source in &nested(256)[..4] {
            assert!(on_a_small_stack(&spelling(source)).is_ok(), "{source}");
        }
        for source in nested(257).into_iter().chain(nested(20_000)) {
            assert!(on_a_small_stack(&spelling(&source)).unwrap_err().to_string().contains("over 256 deep"));
        }
    }
}

#[test]
fn long_chains_and_cycles_of_rules_load() {
    for rule in ["r$0 <- r$1 'b'", "r$0 <- 'a' r$1 / 'c'", "r$0 <- r$1 r$1"] {
        let rules = many(400, "\n", |n| rule.replace("$0", &n.to_string()).replace("$1", &(n + 1).to_string()));
        assert!(on_a_small_stack(&tokens(&format!("{rules} r400 <- 'x' r0 / 'y'"))).is_ok(), "{rule}");
    }
}

#[test]
fn what_expands_too_far_is_refused() {
    let instances = format!("s <- {} t<p> <- {}", many(200, " ", |_| "t<'a'>".into()), "p ".repeat(300));
    assert_says(&tokens(&instances), "too large");
    let labels = format!("s <- {} k <- {}", "k^l ".repeat(700), many(700, " / ", |n| format!("\"{n}.\"")));
    assert_says(&tokens(&labels), "too large");
    let literals = format!("s <- {} t<p> <- p \"{}\"", many(200, " ", |_| "t<'a'>".into()), "a".repeat(50_000));
    assert_says(&tokens(&literals), "too much work");
    let doubling = many(30, " ", |n| format!("t{n}<p> <- t{}<(p / '.' p)>", n + 1));
    assert_says(&tokens(&format!("s <- t0<%a> {doubling} t30<p> <- p")), "too large");
    assert_says(&tokens("s <- t<%a>  t<p> <- p t<(p p)>?"), "without end");
}

#[test]
fn what_runs_long_and_consumes_nothing_is_refused() {
    let doubling = |last| many(40, " ", |n| format!("r{n} <- r{0} r{0} / 'y' r0", n + 1)) + " r40 <- " + last;
    for source in ["{}^4000000000".into(), "(('x'?)^2000)^2000".into(), doubling("{}"), doubling("'x'?")] {
        assert_says(&tokens(&source), "and consume nothing");
    }
    for source in ["'x'^4000000000".into(), "('x'?)^2000".into(), doubling("'x'")] {
        assert!(on_a_small_stack(&tokens(&source)).is_ok(), "{source}");
    }
}

#[test]
fn what_is_copied_often_is_short() {
    assert_says(&re(&"a".repeat(257)), "over 256 bytes");
    assert_says(&tokens(&"a".repeat(257)), "over 256 bytes");
    assert_says(&tokens(&format!("t<{}> <- .", many(65, ",", |n| format!("p{n}")))), "64 parameters");
    assert_says(&tokens(&format!("{} s <- .", "#[allow(unused)]".repeat(100))), "lint levels");
}

#[test]
fn a_hundred_mistakes_or_warnings_are_listed() {
    assert_eq!(error(&tokens(&many(300, " ", |n| format!("r{n} <- |")))).mistakes().len(), 100);
    assert_eq!(error(&tokens(&many(300, " ", |n| format!("r{n}")))).mistakes().len(), 100);
    assert_eq!(warnings(&tokens(&many(300, " ", |n| format!("r{n} <- .")))).len(), 100);
}

#[test]
fn a_check_that_runs_out_of_work_only_warns_less() {
    let source = format!("s <- 'a' / 'a'  t <- {} / . 'z' / . 'z'", many(1200, " / ", |n| format!("[a-z] \"{n}.\"")));
    let hidden = |warning: &super::Diagnostic| warning.message().contains("can never match");
    assert_eq!(loaded(&tokens(&source), None, |loaded| loaded.warnings.into_iter().filter(hidden).count()), 1);
}
