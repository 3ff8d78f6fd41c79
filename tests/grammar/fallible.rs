//! `->?`, and the parts of an error.

use pegsmith::{Cursor, ErrorKind, grammar};
use std::cell::Cell;

#[test]
fn an_error_ends_the_parse_over_its_text() {
    grammar! {
        struct G;
        pub setting: u8 <- 'x' (byte / %d+ -> { 0 }) ';'?
        pub dropped: () <- setting
        pub peeked <- &byte %d+
        pub judged <- &(byte => |_, _| { true }) %d+ / %d+ '!'
        byte: u8 <- %d+ ->? str::parse
    }
    let error = G.setting().parse("x300;").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.message()),
        (ErrorKind::Rejected, 1..4, "number too large to fit in target type")
    );
    assert_eq!((G.dropped().validate("x300;"), G.setting().find(" x300").unwrap_err().span()), (Err(error), 2..5));
    assert_eq!(
        (G.setting().parse_opt("x3"), G.setting().parse_opt("x300"), G.setting().is_match("x300")),
        (Some(3), None, false)
    );
    assert!(G.peeked().is_match("300") && !G.judged().is_match("300") && G.judged().is_match("300!"));
}

#[test]
fn it_runs_once_even_if_the_parse_fails() {
    grammar! {
        struct G { calls: Cell<u32> }
        pub list: () <- !(item '!') item (',' item)*
        item <- %a ->? |text: &str| { self.calls.set(self.calls.get() + 1); if text == "z" { Err("\u{1b}") } else { Ok(()) } }
    }
    for (input, message) in [("a,b,?", "expected a letter, found '?'"), ("a,z,c", "\\u{1b}")] {
        let g = G { calls: Cell::new(0) };
        assert_eq!((g.list().parse(input).unwrap_err().message(), g.calls.get()), (message, 2));
    }
}

#[test]
fn incomplete_means_that_it_looked_past_the_end() {
    fn two(cursor: &mut Cursor, _: &str) -> bool {
        cursor.rest().starts_with("ok")
    }
    grammar! {
        #[skip(' ' / "/*" (!"*/" .)* "*/")]
        struct G { word: &'static str }
        pub line
            <- 'a' "word"i / 'b' {:g: "xy" :} =g / 'c' %(self.word) / ('d' => two) -> 0 "ok"
             / 'e' (%d ->? |_| { Err::<(), _>("no") }) -> 0 / 'f' "end"^"no end" / 'g' !"xy" 'z' / 'h' number -> 0
        #[token] number: u8 <- %d+ ->? str::parse
    }
    let g = G { word: "word" };
    let parser = g.line();
    for input in ["", "aWo", "a /* x", "a /", "bxyx", "cwor", "dx", "f en", "gx", "h300"] {
        assert!(parser.parse(input).unwrap_err().is_incomplete(), "{input:?}");
    }
    for input in ["?", "aWx", "aword?", "bxyy", "cx", "dok?", "e1", "f ex", "gxy", "h300 "] {
        assert!(!parser.parse(input).unwrap_err().is_incomplete(), "{input:?}");
    }
}

#[test]
fn a_span_covers_what_was_found() {
    grammar! { struct G; pub line <- 'a' ("word" / 'b' 'c'^"no c") }
    let spans = ["a", "aé", "awork", "ab😎"].map(|input| G.line().parse(input).unwrap_err().span());
    assert_eq!(spans, [1..1, 1..3, 1..5, 2..6]);
}

#[test]
fn the_error_of_the_function_is_kept_with_its_source() {
    use std::error::Error;
    use std::{fmt, num::ParseIntError};

    #[derive(Debug)]
    struct NoPort(ParseIntError);
    impl fmt::Display for NoPort {
        fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("no port")
        }
    }
    impl Error for NoPort {
        fn source(&self) -> Option<&(dyn Error + 'static)> {
            Some(&self.0)
        }
    }
    grammar! { struct Ports; pub port: u16 <- %d+ ->? |digits: &str| { digits.parse().map_err(NoPort) } }

    let error = Ports.port().parse("99999").unwrap_err();
    assert!(error.clone().downcast_ref::<NoPort>().is_some() && error.downcast_ref::<ParseIntError>().is_none());
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(Ports.port().parse("x").unwrap_err().source().is_none());
}
