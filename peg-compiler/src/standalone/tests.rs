use super::{GrammarError, Loaded, Sources, load};
use crate::options::Options;

fn tokens(main: &str) -> Sources {
    Sources { main: main.into(), functions: ["tonumber", "num::parse"].map(String::from).into(), ..Sources::default() }
}

fn re(main: &str) -> Sources {
    Sources { is_re: true, ..tokens(main) }
}

fn with(library: &str, sources: Sources) -> Sources {
    Sources { libraries: vec![library.into()], ..sources }
}

fn loaded<T: Send>(sources: &Sources, entry: Option<&str>, then: impl FnOnce(Loaded) -> T + Send) -> T {
    load(sources, entry, Options::default(), then).unwrap_or_else(|error| panic!("{error}"))
}

fn error(sources: &Sources) -> GrammarError {
    load(sources, None, Options::default(), drop).unwrap_err()
}

#[test]
fn a_source_may_be_one_pattern() {
    for sources in [tokens("%d+ ('.' %d+)?"), tokens("\"a <- b\""), re("%d+ ( a <- 'x' )"), re("")] {
        assert_eq!(loaded(&sources, None, |loaded| loaded.entry), "pattern");
    }
}

#[test]
fn a_mistake_in_a_library_says_so() {
    let error = error(&with("a <- 'a'\nb <- c", tokens("a")));
    assert!(error.to_string().starts_with("library 1, 2:6: there is no rule named `c`"), "{error}");
    assert_eq!(error.mistakes()[0].span(), 14..15);
}
