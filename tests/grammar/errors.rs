//! What a failed parse says.

use pegsmith::{Error, ErrorKind, grammar};

fn place(error: Error) -> (ErrorKind, usize) {
    (error.kind(), error.offset())
}

grammar! {
    struct G;
    pub many <- 'a' ("let" / 'x' / %d / [p-r] / !. / name)
    #[label("a name")]
    name <- '_' %a+
    pub lines <- (%a* '\r'? %nl)* ('\t' / 'é')* !.
    pub literal <- 'a' "bcd"
    pub refused: u8 <- byte / "300x" -> { 0 }
    pub outdone: u8 <- byte / "300" 'x' -> { 0 }
    pub passed: u8 <- '3' 'x' -> { 0 } / byte
    pub overrun: () <- 'a' => |at, _| { at.advance(1); true }
    byte: u8 <- %d+ => |_, text| { text.parse() }
}

#[test]
fn everything_expected_at_the_farthest_failure() {
    let error = G.many().parse("a?").unwrap_err();
    assert!(error.expected().eq(["\"let\"", "'x'", "a digit", "[p-r]", "end of input", "a name"]));
    assert_eq!(G.many().parse("a_1").unwrap_err().offset(), 1, "a rule with a label fails at its start");
    assert_eq!(G.literal().parse("abcx").unwrap_err().offset(), 1);
}

#[test]
fn a_word_that_begins_like_an_expected_literal_is_shown_whole() {
    assert_eq!(G.literal().parse("abcx y").unwrap_err().to_string(), r#"1:2: expected "bcd", found "bcx""#);
    assert_eq!(G.literal().parse("axc").unwrap_err().to_string(), r#"1:2: expected "bcd", found 'x'"#);
}

#[test]
fn lines_columns_and_reports() {
    let input = "a\r\nb\n\té\x1b[0m";
    let error = G.lines().parse(input).unwrap_err();
    assert_eq!((error.offset(), error.line(), error.column()), (8, 3, 3));
    assert!(error.to_string().starts_with("3:3: expected "));
    let report = error.report(input).to_string();
    assert!(!report.contains('\x1b') && !error.to_string().contains('\x1b'));
    let [.., line, caret] = Vec::from_iter(report.lines())[..] else { panic!("{report}") };
    assert_eq!(line.chars().nth(caret.find('^').unwrap() - 1), Some('é'), "{report}");
    assert!(error.report("é").to_string().starts_with("3:3: "), "another input does no harm");
}

#[test]
fn a_refusal_ranks_at_its_end_and_points_at_its_start() {
    assert_eq!(place(G.refused().parse("300").unwrap_err()), (ErrorKind::Rejected, 0));
    assert_eq!(place(G.outdone().parse("300").unwrap_err()), (ErrorKind::Mismatch, 3));
    assert_eq!(place(G.passed().parse("300").unwrap_err()), (ErrorKind::Rejected, 0));
}

#[test]
fn a_cursor_cannot_leave_the_input_or_enter_a_character() {
    assert!(G.overrun().parse("ab").is_ok());
    for input in ["a", "aé"] {
        assert_eq!(place(G.overrun().parse(input).unwrap_err()), (ErrorKind::Rejected, 0));
    }
}

grammar! {
    struct Labels;
    pub statements: Vec<&'i str> <- {| (!end { %a+ }^word ';'^semicolon)* |} end
    pub bare <- 'a' 'b'^no_such_rule / .*
    pub first <- ('a'^"no a" / 'b')?
    pub abandoned <- 'a'^semicolon '!' / .*
    end <- !.
    #[label("a word is missing")]
    word <- %d+ -> { "?" }
    semicolon <- ""
}

#[test]
fn a_label_shows_its_message_or_its_rules_label_or_its_name() {
    assert_eq!(Labels.first().parse("b").unwrap_err().to_string(), "1:1: no a");
    assert_eq!(Labels.statements().parse("a;1;").unwrap_err().to_string(), "1:3: a word is missing");
    assert_eq!(Labels.bare().parse("ac").unwrap_err().to_string(), "1:2: no_such_rule");
}

#[test]
fn recovery() {
    let recover = |input| {
        let (value, errors) = Labels.statements().parse_recovering(input);
        (value, Vec::from_iter(errors.into_iter().map(|error| error.offset())))
    };
    assert_eq!(recover("a;b;"), (Some(vec!["a", "b"]), vec![]));
    assert_eq!(recover("a1;b"), (Some(vec!["a", "?", "b"]), vec![1, 1, 4]));
    assert_eq!(recover("1;!"), (None, vec![0, 2]), "the recovery rule fails too");
    assert!(Labels.abandoned().parse_recovering("b").1.is_empty(), "backtracking takes back the error");
}

#[test]
fn another_grammar_reports_from_inside() {
    grammar! { struct Outer; pub literal <- '<' %(G.literal())  pub label <- '<' %(Labels.bare()) / .* }
    assert!(Outer.literal().parse("<ax").unwrap_err().expected().eq(["\"bcd\""]));
    assert_eq!(place(Outer.label().parse("<ac").unwrap_err()), (ErrorKind::Labelled, 2));
}

#[test]
fn a_label_holds_on_a_rule_that_a_tail_call_reaches() {
    grammar! {
        struct G;
        pub dashes <- '-' dashes / '.' word / !.
        #[label("a word")]
        word <- %a dashes
    }
    let error = G.dashes().validate(&("--.".to_owned() + &"a-.".repeat(10_000) + "?")).unwrap_err();
    assert!(error.offset() == 3 && error.expected().eq(["a word"]), "{error}");
}

#[test]
fn a_label_holds_on_a_rule_inside_a_left_recursive_cycle() {
    grammar! {
        struct G;
        #[left_recursive]
        pub value <- call / %a
        #[label("a call")]
        call <- value "()"
    }
    assert!(G.value().validate("f(").unwrap_err().expected().eq(["end of input"]));
}

#[test]
fn a_label_has_its_name() {
    assert_eq!(Labels.statements().parse("a").unwrap_err().label(), Some("semicolon"));
    assert_eq!(Labels.bare().parse("ac").unwrap_err().label(), Some("no_such_rule"));
    assert_eq!(Labels.first().parse("b").unwrap_err().label(), None);
}

#[test]
fn a_long_list_is_counted() {
    grammar! {
        struct G;
        pub twelve <- 'a' / 'b' / 'c' / 'd' / 'e' / 'f' / 'g' / 'h' / 'i' / 'j' / 'k' / 'l'
        pub more <- twelve / 'm' / 'n'
    }
    assert!(G.twelve().parse("?").unwrap_err().message().ends_with("'k' or 'l', found '?'"));
    let error = G.more().parse("?").unwrap_err();
    assert!(error.message().ends_with("'k', 'l' or 2 more, found '?'") && error.expected().len() == 14, "{error}");
}

#[test]
fn a_lookahead_expects_what_its_pattern_did_at_its_start() {
    grammar! {
        struct G;
        pub digit <- &%d .
        pub further <- &('a' 'b') . .
        pub cached <- !(&word) '?' / &word .
        #[memo] word <- %a+
    }
    assert_eq!(G.digit().parse("x").unwrap_err().message(), "expected a digit, found 'x'");
    assert_eq!(G.further().parse("ax").unwrap_err().to_string(), "1:1: unexpected 'a'");
    assert!(G.cached().parse("1").unwrap_err().expected().eq(["'?'", "a letter"]));
}

#[test]
fn a_back_reference_expects_its_text() {
    grammar! { struct G; pub element <- '<' {:tag: %a+ :} "></" =tag '>' }
    assert_eq!(G.element().parse("<div></dl>").unwrap_err().message(), r#"expected "div", found "dl""#);
}

#[test]
fn a_keyword_in_place_of_a_name_is_called_reserved() {
    grammar! {
        struct G;
        pub name <- !keyword %a+
        pub until <- (!"end" .)+
        keyword <- ("if" / "else") !%a
    }
    let error = G.name().parse("else").unwrap_err();
    assert_eq!((error.message(), error.span()), (r#"unexpected "else", which is a reserved keyword"#, 0..4));
    assert_eq!(G.until().parse("end").unwrap_err().message(), "unexpected 'e'");
}

#[test]
fn bytes_that_are_no_text_are_expected_as_bytes() {
    grammar! {
        #[input([u8])]
        struct Wire;
        pub tag <- b'\x01' / b'\xff' / b"\0\x02" / '\n' / 'a'
    }
    let error = Wire.tag().validate(b"\x07").unwrap_err();
    assert_eq!(error.message(), r#"expected byte 0x01, byte 0xff, b"\x00\x02", '\n' or 'a', found byte 0x07"#);
}

#[test]
fn an_alternative_that_can_never_match_still_says_what_it_expected() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        pub line <- &end end 'b' / 'a'
        // Its action is not compiled.
        pub number: u8 <- (&end end 'b') -> undefined / 'a' -> { 1 }
        #[token] end <- !.
    }
    assert_eq!(G.line().parse("x").unwrap_err().message(), "expected end or 'a', found 'x'");
    assert_eq!(G.number().parse("x"), Err(G.line().parse("x").unwrap_err()));
    assert_eq!(G.number().parse("a"), Ok(1));
}

#[test]
fn a_label_on_a_left_recursive_call_expects_what_the_rule_begins_with() {
    grammar! {
        #[allow(deprecated)]
        struct G;
        #[left_recursive] pub e <- 'a' / e^"no operand" '+'
    }
    assert_eq!(G.e().parse("?").unwrap_err().expected().collect::<Vec<_>>(), ["'a'"]);
}

#[test]
fn a_token_that_needs_a_match_so_far_is_not_expected_before_there_is_one() {
    grammar! {
        struct G;
        #[left_recursive] pub e <- (call '.')? 'x'
        #[token] call <- e '(' ')'
    }
    assert_eq!(G.e().parse("?").unwrap_err().expected().collect::<Vec<_>>(), ["'x'"]);
    assert!(G.e().is_match("x().x"));
}
