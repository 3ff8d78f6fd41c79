//! `#[recover]`.

use pegsmith::{ErrorKind, Parser, Yields, grammar};
use std::cell::{Cell, RefCell};
use std::fmt::Debug;

/// The value and the offsets of the errors, of which the first must be that of `parse`.
fn recovered<'i, T: PartialEq + Debug>(
    parser: Parser<impl Yields<'i, Input = str, Output = T>>,
    input: &'i str,
) -> (Option<T>, Vec<usize>) {
    let (value, errors) = parser.parse_recovering(input);
    match parser.parse(input) {
        Ok(plain) => assert_eq!((Some(plain), &errors), (value, &Vec::new()), "on {input:?}"),
        Err(error) => assert_eq!(Some(&error), errors.first(), "on {input:?}"),
    }
    (parser.parse_recovering(input).0, errors.iter().map(|error| error.offset()).collect())
}

fn block(items: Vec<String>) -> String {
    format!("[{}]", items.concat())
}

grammar! {
    #[skip(' ')]
    #[word(%a)]
    struct Blocks { tried: Cell<usize> }
    pub all: String <- {| item* |} -> block
    #[recover(([^ ';']* ';') -> { "?".to_owned() })]
    item: String
        <- "" => |_, _| { self.tried.set(self.tried.get() + 1); true } -> 0
           ("do" {| item* |} -> block "end" / name -> String::from ('=' byte -> 0)? ';')
    #[token] name <- !%keyword { %a+ }
    #[token] byte: u8 <- %d+ ->? str::parse / '"' %d* ->? str::parse '"'^"unclosed"
}

fn blocks(input: &str) -> (Option<String>, Vec<usize>) {
    recovered(Blocks { tried: Cell::new(0) }.all(), input)
}

#[test]
fn each_kind_of_error_is_caught_and_kept() {
    let (value, errors) = Blocks { tried: Cell::new(0) }.all().parse_recovering(r#"a b; c = 999; d = "1; e;"#);
    assert_eq!(value.unwrap(), "[???e]");
    let kinds = Vec::from_iter(errors.iter().map(|error| (error.kind(), error.span())));
    assert_eq!(kinds, [(ErrorKind::Mismatch, 2..3), (ErrorKind::Rejected, 9..12), (ErrorKind::Labelled, 20..21)]);
    assert!(errors[1].downcast_ref::<std::num::ParseIntError>().is_some());
}

#[test]
fn what_may_follow_is_no_error() {
    assert_eq!(blocks("! ; do a; end b;"), (Some("[?[a]b]".into()), vec![0]));
    assert_eq!(blocks("! ; end b; c;"), (Some("[??c]".into()), vec![0, 4]));
}

#[test]
fn a_rule_that_fails_keeps_the_errors_inside_it() {
    assert_eq!(blocks("do 1; a; 2; b;"), (Some("[?a?b]".into()), vec![3, 9, 14]));
}

#[test]
fn without_a_match_of_the_pattern_there_is_no_value() {
    assert_eq!(blocks("a; b c"), (None, vec![5]));
    assert_eq!(blocks("1; 2; b c"), (None, vec![0, 3, 8]));
    assert_eq!(blocks("1; b = 999"), (None, vec![0, 7]));
}

#[test]
fn the_work_grows_with_the_input() {
    let tried = |input: String| {
        let blocks = Blocks { tried: Cell::new(0) };
        assert!(!blocks.all().parse_recovering(&input).1.is_empty());
        blocks.tried.get()
    };
    assert!(tried("a b;".repeat(2000)) <= 3 * 2000);
    assert!(tried("do a; ".repeat(40)) <= 10 * 40 * 40, "each unclosed block is read again only by those around it");
}

#[test]
fn a_failure_that_the_plain_parse_gets_past_is_no_error() {
    grammar! {
        struct G;
        pub all: Vec<&'i str> <- {| (pair / { %a '!' })* |}
        #[recover({ . .? })]
        pair: &'i str <- %a %d
    }
    assert_eq!(recovered(G.all(), "a!b1"), (Some(vec!["a!", "b1"]), vec![]));
    assert_eq!(recovered(G.all(), "a!b?c2"), (Some(vec!["a!", "b?", "c2"]), vec![3]));
}

#[test]
fn a_function_with_state_runs_once() {
    grammar! {
        struct Keys { seen: RefCell<Vec<String>> }
        pub keys: () <- entry*
        #[recover([^ ';']* ';')]
        entry: () <- %a ->? |key: &str| {
            let is_new = !self.seen.borrow().iter().any(|seen| seen == key);
            self.seen.borrow_mut().push(key.into());
            if is_new { Ok(()) } else { Err("twice") }
        } ';'
    }
    let keys = Keys { seen: RefCell::default() };
    let errors = keys.keys().parse_recovering("a;b?;a;c;").1;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.offset())), [3, 5]);
    assert_eq!(keys.seen.take(), ["a", "b", "a", "c"]);
}

#[test]
fn a_refusal_on_the_way_out_of_the_plain_parse_is_still_the_first_error() {
    grammar! {
        struct G;
        pub few: () <- {| item* |} ->? |items: Vec<&str>| { if items.len() > 1 { Ok(()) } else { Err("too few") } }
        #[recover({ . })]
        item: &'i str <- %d
    }
    assert_eq!(recovered(G.few(), "1x2y"), (Some(()), vec![0, 3]));
}

#[test]
fn not_in_a_predicate_and_not_past_a_limit() {
    grammar! {
        struct G;
        pub peeking <- item !item 'y'
        #[recover(.)]
        pub item <- 'x' / '(' item ')'
    }
    assert_eq!(recovered(G.peeking(), "?y"), (Some(()), vec![0]));
    let (value, errors) = G.item().parse_recovering(&"(".repeat(600));
    assert_eq!((value, errors.len(), errors[0].kind()), (None, 1, ErrorKind::TooDeep));
}

#[test]
fn the_pattern_may_call_its_rule() {
    grammar! {
        struct G;
        #[recover(item / [^ '(' ')']+ ('(' item* ')')?)]
        pub item <- 'x' / 'f' '(' item* ')'
    }
    assert_eq!(recovered(G.item(), "g(x?)"), (Some(()), vec![0, 3]));
}

#[test]
fn in_text_on_a_template_and_behind_a_cache() {
    grammar! {
        struct G;
        pub all: Vec<&'i str>;
        #[recover({ junk })] field;
        #[memo] digit: &'i str;
        r#"
        all <- {| field<digit> (',' field<digit>)* |}
        field<p> <- p &(',' / !.)
        digit <- '#' %d^'a digit'
        junk <- [^,]+
        "#
    }
    assert_eq!(recovered(G.all(), "#1,#x,#2y,#3"), (Some(vec!["#1", "#x", "#2y", "#3"]), vec![4, 8]));
}

#[test]
fn through_a_borrowed_rule() {
    grammar! {
        struct Outer { inner: Blocks }
        pub both: (String, String) <- part '|' part
        part: String = self.inner.all();
    }
    let outer = Outer { inner: Blocks { tried: Cell::new(0) } };
    assert_eq!(recovered(outer.both(), "a;|1;b;2;"), (Some(("[a]".into(), "[?b?]".into())), vec![3, 7]));
}

#[test]
fn an_error_in_the_blanks_loses_nothing_around_it() {
    grammar! {
        #[skip(%s / comment / '#' (%d+ ->? str::parse::<u8>))]
        struct G;
        pub file: Vec<&'i str> <- {| statement* |}
        #[recover(([^ ';']* ';') -> { "?" })]
        statement: &'i str <- name ';'
        #[token] name <- { %a+ }
        comment <- "/*" (comment / !"*/" .)* "*/"^"never closed" / '\\' '\n'^"no line break"
    }
    let check = |input, names: &[&str], offsets: &[usize]| {
        let (value, errors) = G.file().parse_recovering(input);
        assert_eq!(value.as_deref(), Some(names), "{input}");
        assert_eq!(Vec::from_iter(errors.iter().map(pegsmith::Error::offset)), offsets, "{input}");
        assert_eq!(errors[0], G.file().parse(input).unwrap_err());
    };
    check("a; b; /* open", &["a", "b"], &[13]);
    check("/* /* open", &[], &[10]);
    check("a; 1; b; /* open", &["a", "?", "b"], &[3, 16]);
    check("a \\ ; #300 b; \\ 1; c;", &["a", "b", "?", "c"], &[3, 7, 15, 16]);
}

#[test]
fn the_body_of_an_unclosed_comment_is_no_code_wherever_its_label_lies() {
    grammar! {
        #[skip(' ' / "/*" ((!"*/" .)* "*/")^"never closed" / '#' %d^"no digit")]
        struct G;
        pub file: Vec<&'i str> <- {| ({ %a } ';')* |}
    }
    for (input, names) in [("a; b; /* c; 1", vec!["a", "b"]), ("a; /* b; *", vec!["a"]), ("a; # b;", vec!["a", "b"])] {
        assert_eq!(G.file().parse_recovering(input), (Some(names), vec![G.file().parse(input).unwrap_err()]));
    }
}

#[test]
fn an_error_in_the_blanks_is_kept_though_no_rule_recovers() {
    grammar! {
        #[skip(' ' / '(' [^ ')']* ')'^"never closed")]
        struct G;
        pub sum: Vec<&'i str> <- {| { %d } ('+' { %d })* |}
    }
    for (input, value) in [("1 + 2 (open", Some(vec!["1", "2"])), ("1 + (open", None)] {
        assert_eq!(G.sum().parse_recovering(input), (value, vec![G.sum().parse(input).unwrap_err()]));
    }
}
