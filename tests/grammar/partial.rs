//! `partial`: no answer that more input could change, however far back the match ends.

use pegsmith::{Cursor, ErrorKind, Parser, Yields, grammar};

/// After `stem` and a long run the answer must be open, for it depends on whether `ending` follows or a `!`.
#[track_caller]
fn assert_waits(parser: Parser<impl for<'i> Yields<'i, Input = str>>, stem: &str, ending: &str) {
    let (padding, open) = (" ".repeat(200), format!("{stem}{}", "a".repeat(200)));
    let length = |input: &str| parser.partial(input).unwrap().map(|(_, length)| length);
    assert_eq!(length(&open), None, "on {stem:?}");
    let [closed, broken] = [ending, "!"].map(|tail| format!("{open}{tail}{padding}"));
    let prefix = |input: &str| Some(parser.prefix(input).unwrap().1);
    assert_eq!((length(&closed), length(&broken)), (prefix(&closed), prefix(&broken)), "on {stem:?}");
    assert_ne!(length(&closed), length(&broken), "on {stem:?}");
}

fn to_semicolon(cursor: &mut Cursor, _: &str) -> bool {
    let length = cursor.rest().find(|each| each != 'a').filter(|&at| cursor.rest()[at..].starts_with(';'));
    length.inspect(|&length| cursor.advance(length)).is_some()
}

#[test]
fn a_match_waits_for_whatever_was_tried_beyond_it() {
    static LONG: &str = concat!(
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa;",
    );
    grammar! { #[skip('a')] struct Other; pub end <- ';' }
    grammar! {
        struct Far;
        pub choice <- '<' 'a'* ';' / '<'
        pub rule <- '<' run?
        pub recursion: () <- '<' nest?
        pub tail_call <- '<' tail?
        pub turn <- '<' ('a'+ ';')*
        pub lookahead <- '<' (&('a'* ';') .)?
        pub negation <- '<' (!('a'* '!') .)?
        pub turns <- '<' (("a" / "b;")^201)?
        pub counted <- '<' (['a' ';']^201)?
        pub computed <- '<' (['a' ';']^(200 + 1))?
        pub computed_turns <- '<' (("aa" / ';')^(100 + 1))?
        pub literal <- '<' "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\
                            aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa;"?
        pub text <- '<' %LONG?
        pub repeat <- {:text: [^ '<']* :} '<' (=text)?
        pub function: () <- '<' ("" => to_semicolon)?
        pub borrowed <- '<' (%(Other.end()))?
        #[skip('a')] pub blanks <- '<' ';'?
        #[skip('a')] pub operator <- #[postfix] operator ';' / '<'

        run: () <- 'a'* ';'
        nest <- 'a' nest "" -> { () } / ';'
        tail <- 'a' tail / ';'
    }
    macro_rules! each {
        ($($rule:ident)*) => { $(assert_waits(Far.$rule(), "<", ";");)* };
    }
    each!(choice rule recursion tail_call turn lookahead negation counted computed computed_turns literal text);
    each!(borrowed blanks operator);
    assert_eq!(Far.function().partial(&format!("<{:!<200}", "")), Ok(None));
    assert_waits(Far.turns(), "<", "b;");
    assert_waits(Far.repeat(), &format!("{LONG}<"), ";");
}

#[test]
fn a_last_position_waits_for_the_blanks_before_it() {
    grammar! { #[skip(' ')] struct Marks; pub mark: usize <- '<' {} }

    assert_eq!(Marks.mark().partial(&format!("<{:200}", "")), Ok(None));
    assert_eq!(Marks.mark().partial("<  x"), Ok(Some((3, 1))));
}

#[test]
fn an_error_comes_only_when_it_is_certain() {
    grammar! {
        struct Sure;
        pub labelled <- '(' "end"^"no end"
        pub bytes: () <- byte (',' byte)* ';'
        byte: u8 <- %d+ ->? str::parse
        pub nest <- '[' nest? ']'
    }
    let kind = |outcome: Result<Option<((), usize)>, pegsmith::Error>| outcome.map_err(|error| error.kind());

    assert_eq!(kind(Sure.labelled().partial("(en")), Ok(None));
    assert_eq!(kind(Sure.labelled().partial("(ex")), Err(ErrorKind::Labelled));
    assert_eq!(kind(Sure.bytes().partial("1,300")), Ok(None));
    assert_eq!(kind(Sure.bytes().partial("1,300,4")), Err(ErrorKind::Rejected));
    assert_eq!(kind(Sure.nest().max_depth(3).partial("[[")), Ok(None));
    assert_eq!(kind(Sure.nest().max_depth(3).partial("[[[[[[")), Err(ErrorKind::TooDeep));
}

#[test]
fn a_refusal_is_certain_though_a_predicate_has_read_its_rule_before() {
    grammar! {
        struct G;
        pub line: u8 <- !(number '+') number ';' ';'
        number: u8 <- '(' number ')' / %d+ ->? str::parse
    }
    assert_eq!(G.line().partial("999;").unwrap_err().kind(), ErrorKind::Rejected);
    assert_eq!(G.line().partial("99;"), Ok(None));
}

#[test]
#[cfg(feature = "glob")]
fn a_glob_is_never_certain() {
    static RUST: pegsmith::Glob = pegsmith::glob!("*.rs");
    grammar! { struct Files; pub file <- '<' %RUST? }

    assert_eq!(Files.file().partial(&format!("<{:200}", "")), Ok(None));
}

#[test]
fn a_last_constant_does_not_wait() {
    grammar! { #[skip(' ')] struct Commands; pub ping: u8 <- "PING" ';' "" -> { 1 } }

    assert_eq!(Commands.ping().partial("PING;"), Ok(Some((1, 5))));
}

#[test]
fn a_whole_match_is_never_left_open_for_want_of_stack() {
    grammar! { struct Deep; pub nest <- '[' (nest / 'a')* ']' }

    let parser = Deep.nest().max_depth(usize::MAX).max_stack(64 << 10);
    let outcome = |depth| parser.partial(&("[".repeat(depth) + &"]".repeat(depth))).map_err(|error| error.kind());
    let outcomes = Vec::from_iter((1..400).map(|step| outcome(step * 20)));
    assert!(!outcomes.contains(&Ok(None)));
    assert_eq!((&outcomes[0], outcomes.last()), (&Ok(Some(((), 40))), Some(&Err(ErrorKind::TooDeep))));
}

#[test]
fn a_capture_that_tries_no_terminal_waits_for_the_blanks_before_it() {
    grammar! {
        #[skip(' ' / '(' [^ ')']* ')'^"never closed")]
        #[allow(deprecated)]
        struct Commented;
        pub counted: &'i str <- {:n: length :} { .^(n) }
        pub empty: &'i str <- '0' { "" }
        length: usize <- %d ->? str::parse
    }
    assert_eq!(Commented.counted().partial("0 ("), Ok(None));
    assert_eq!(Commented.counted().partial("0 ()x"), Ok(Some(("", 1))));
    assert_eq!(Commented.empty().partial("0 ("), Ok(None));

    grammar! {
        #[skip(' ')]
        #[allow(deprecated)]
        struct Spaced;
        pub span: std::ops::Range<usize> <- {:n: length :} {@ .^(n) @}
        pub text: &'i str <- {:n: length :} { .^(n) }
        length: usize <- %d ->? str::parse
    }
    assert_eq!(Spaced.span().partial("0 "), Ok(None));
    assert_eq!(Spaced.span().partial("0  x"), Ok(Some((3..3, 1))));
    // No blanks can change an empty text.
    assert_eq!(Spaced.text().partial("0"), Ok(Some(("", 1))));
}
