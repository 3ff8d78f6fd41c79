mod limits;
mod mistakes;
mod sources;

use super::{Diagnostic, GrammarError, Loaded, Sources, load};
use crate::options::Options;

fn tokens(main: &str) -> Sources {
    Sources { main: main.into(), functions: ["tonumber", "num::parse"].map(String::from).into(), ..Sources::default() }
}

fn re(main: &str) -> Sources {
    Sources { is_re: true, ..tokens(main) }
}

fn with(library: &str, mut sources: Sources) -> Sources {
    sources.libraries.push(library.into());
    sources
}

fn loaded<T: Send>(sources: &Sources, entry: Option<&str>, then: impl FnOnce(Loaded) -> T + Send) -> T {
    load(sources, entry, Options::default(), then).unwrap_or_else(|error| panic!("{error}"))
}

fn warnings(sources: &Sources) -> Vec<Diagnostic> {
    loaded(sources, None, |loaded| loaded.warnings)
}

fn error(sources: &Sources) -> GrammarError {
    load(sources, None, Options::default(), drop).expect_err("it has a mistake")
}

/// Asserts that there is one mistake, that it is about this `text` of the main source, and that it has these `words`.
#[track_caller]
fn assert_refused(sources: &Sources, text: &str, words: &str) {
    let error = error(sources);
    let [only] = error.mistakes() else { panic!("{error}") };
    assert!(&sources.main[only.span()] == text && only.message().contains(words), "{:?}: {error}", only.span());
}
