//! `%if` and `!<`.

use super::{accepted, checked_tree};
use pegsmith::grammar;

#[test]
fn a_condition_sees_the_grammar_and_earlier_groups() {
    grammar! {
        struct G { most: u8 }
        pub size <- {:n: digit :} {:unit: %a :} %if(n <= self.most && unit != "x") ('!' / %if(n == 0) '?')
        digit: u8 <- %d ->? str::parse
    }
    let size = G { most: 5 }.size();
    assert_eq!(accepted(size, &["5k!", "6k!", "5x!", "0k?", "1k?"]), ["5k!", "0k?"]);
    assert_eq!(size.validate("1k?").unwrap_err().message(), "expected '!', found '?'");

    let error = size.partial("6k").unwrap_err();
    assert_eq!((error.offset(), error.expected().count(), error.is_incomplete()), (2, 0, false));
}

#[test]
fn a_group_around_assertions_and_variables_is_still_its_text() {
    grammar! {
        struct G;
        pub twice: () <- {:g: {:first: . :} %if(first != "x") . :} =g {:h: !< 'x' { . } :} =h
    }
    assert_eq!(accepted(G.twice(), &["ababcc", "xbxbcc", "abaccc", "axaxcc"]), ["ababcc"]);
}

#[test]
fn a_search_tries_each_start_that_a_condition_tells_apart() {
    grammar! {
        struct G;
        pub short <- {:digits: %d+ :} %if(digits.len() == 2) ';'
    }
    assert_eq!(G.short().find(&("1".repeat(100) + ";")), Ok(((), 98..101)));
}

#[test]
fn looking_back_sees_one_character_past_the_blanks() {
    grammar! {
        #[skip(' ')]
        struct G;
        pub text;
        "text <- 'x'? !< 'X'i 'y'"
        #[token] pub pin <- !< [%d 'é'] %d^4 !%d
        pub call <- name !< ' ' '(' ')'
        #[allow(deprecated)]
        pub older <- !<name> !<~ '1' ~> .
        #[token] name <- %a+
    }
    let pins = |text: &str| Vec::from_iter(G.pin().find_iter(text).map(|found| found.unwrap().1));
    assert_eq!(pins("1234 é5678 ü1111 123456"), [0..4, 14..18]);
    assert_eq!(pins(&("9".repeat(300) + "-0000.1111")), [301..305, 306..310]);
    assert_eq!(accepted(G.call(), &["f( )", "f ()"]), ["f( )"]);
    assert_eq!(accepted(G.older(), &["a", "1", "2"]), ["2"]);
    assert_eq!(accepted(G.text(), &["y", "xy", "x y"]), ["y", "x y"]);
    assert_eq!(G.call().validate("f ()").unwrap_err().message(), "unexpected '('");
}

#[cfg(feature = "std")]
#[test]
fn a_stream_may_end_with_blanks_that_look_back() {
    grammar! {
        #[skip(!< ' ' ' ')]
        struct G;
        pub record <- !< ' ' 'a'
    }
    assert_eq!(G.record().partial(" "), Ok(None));
    let mut records = G.record().stream(&b"a "[..]);
    assert_eq!([records.read().unwrap(), records.read().unwrap()], [Some(()), None]);
}

#[test]
fn trees_are_repaired_around_assertions() {
    grammar! {
        #[tree]
        #[skip(' ')]
        struct G { has_loops: bool }
        pub program <- (statement ';')*
        statement <- %if(self.has_loops) "loop" / name !< ' ' '!'
        #[token] name <- [a-c]
    }
    let program = G { has_loops: true }.program();
    let tree = checked_tree(program, "loop a!; loop;");
    assert_eq!(
        tree.to_string(),
        r#"(program (statement "loop") (ERROR) (statement (name "a") "!") ";" (statement "loop") ";")"#
    );
    assert_eq!(checked_tree(program, "a !; b!;").errors().len(), 1);
    assert_eq!(checked_tree(G { has_loops: false }.program(), "loop; a!;").errors().len(), 1);
    assert!(program.complete("a!; lo").iter().any(|each| each.literal() == Some("loop")));
}
