//! Blanks, tokens and words.

use super::accepted;
use pegsmith::{ErrorKind, grammar};
use std::{borrow::Cow, cell::Cell, ops::Range};

fn expected(error: pegsmith::Error) -> (usize, String) {
    (error.offset(), Vec::from_iter(error.expected()).join(", "))
}

#[test]
fn blanks_are_consumed_only_with_a_terminal() {
    grammar! {
        #[skip(' ' / '#' [^ '\n']* '\n')]
        struct G;
        pub text: &'i str <- 'a' 'b'? 'c'*  !'d'
        pub places: (usize, Range<usize>, usize) <- {} {@ 'a' 'b'? @} {}
        pub nothing <- 'a'?
        pub replaced: Cow<'i, str> <- {~ 'a' {} 'b'? ~}
    }
    assert_eq!(G.text().prefix(" a #\n c c e").unwrap(), ("a #\n c c", 9));
    assert_eq!(G.places().prefix(" a  x").unwrap(), ((1, 1..2, 4), 2));
    assert_eq!((G.nothing().prefix("  b").unwrap().1, G.nothing().is_match(" #\n ")), (0, true));
    assert_eq!(["a  b", "a  "].map(|input| G.replaced().parse(input).unwrap()), ["a  3b", "a3"]);
    assert_eq!(Vec::from_iter(G.text().find_iter("x a b #a\n ac").map(|found| found.unwrap().1)), [2..5, 10..12]);
}

#[test]
fn an_empty_capture_in_a_substitution_stands_past_the_blanks() {
    grammar! {
        #[skip(' ')]
        struct G;
        pub turns: Cow<'i, str> <- {~ ('a' "" -> "+")* 'b'? ~}
        pub rules: Cow<'i, str> <- {~ twice 'c' / twice 'b' -> "B" ~}
        #[token] pub blanks_replaced: Cow<'i, str> <- {~ spaced ' ' -> "_" 'b' ~}
        twice <- once "" -> "2"
        once <- 'a' "" -> "1"
        #[skip] spaced <- once
    }
    assert_eq!(["a a  b", "a a  ", "aab"].map(|input| G.turns().parse(input).unwrap()), ["a +a  +b", "a +a+", "a+a+b"]);
    assert_eq!(["a c", "a  b"].map(|input| G.rules().parse(input).unwrap()), ["a 12c", "a  12B"]);
    assert_eq!(G.blanks_replaced().parse("a b").unwrap(), "a1_b");
}

#[test]
fn the_innermost_mark_that_holds_both_terminals_decides() {
    grammar! {
        #[skip(' ')]
        struct G;
        pub list <- item (',' item)*
        item <- 'x' '!'? / wide<list> / glued<'<' item '>'> / glued<'[' usual<'x' 'x'> ']'>
        #[skip('_')] wide<p> <- '(' p ')'
        #[token] glued<p> <- p
        #[skip] usual<p> <- p
        #[skip('.')] pub dotted <- 'x' 'x'
    }
    let inputs = ["x ! , (_x_!_,_(_x)_) ", "<x!> , [x x]", "( x)", "(x)_", "_(x)", "<x !>", "[ x x]", "[x x ]"];
    assert_eq!(accepted(G.list(), &inputs), inputs[..2]);
    assert_eq!(accepted(G.dotted(), &[".x.x.", " xx"]), [".x.x."]);
}

#[test]
fn blanks_are_read_once_between_two_terminals() {
    grammar! {
        #[skip('_' => |_, _| { self.read.set(self.read.get() + 1); true })]
        struct G { read: Cell<usize> }
        pub list <- '(' e (',' e)* ','? ')'
        e <- #[left] e '+' e / #[left] e '*' e / #[postfix] e '!' / atom
        atom <- ('a' / 'b' / 'c') '?'? '\''*
    }
    let (g, input) = (G { read: Cell::new(0) }, "_(_a_+_b_?_*_c_,_c_)_");
    assert!(g.list().is_match(input));
    assert_eq!(g.read.get(), input.matches('_').count());
}

#[test]
fn a_memo_tells_kinds_of_blanks_apart() {
    grammar! {
        #[skip(' ')]
        struct G;
        pub either <- tight '!' / pair '?'
        #[token] tight <- pair
        #[memo] pair <- 'a' 'b'
    }
    assert_eq!(accepted(G.either(), &["ab!", "a b?", "a b!"]), ["ab!", "a b?"]);
}

#[test]
fn blanks_may_nest_and_have_labels_and_blanks_of_their_own() {
    grammar! {
        #[skip(' ' / comment / pragma)]
        struct G;
        pub list <- 'x' 'y'? 'z'? '.'
        comment <- '(' (comment / [^ '(' ')' '.'])* ')'^unclosed
        #[skip] pragma <- '@' 'p' ';'
        unclosed <- ""
    }
    assert!(G.list().is_match("x (a(b)) @ @p; p (c) ; ."));
    assert_eq!(G.list().parse("x (a.").unwrap_err().to_string(), "1:5: unclosed");
    assert_eq!(G.list().parse_recovering("x (a.").1.len(), 1);
    for opening in ["(", "@"] {
        assert_eq!(G.list().parse(&opening.repeat(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}

#[test]
fn keywords_are_the_guarded_literals_that_an_entry_reaches() {
    grammar! {
        #[skip(' ')]
        #[word(letter / '_')]
        struct G;
        pub line <- "if" name / "end"i / "a+b" name / soft<"case"> name / "<" name
        pub keyword <- %keyword
        #[token] pub name <- !%keyword letter+
        #[token] soft<word> <- word !letter
        letter <- [a-z A-Z 'é']
        _unused <- "goto"
    }
    assert_eq!(
        accepted(G.line(), &["if iffy", "ifx", "ifé", "<x", "a+b c", "a+bc", "case case"]),
        ["if iffy", "<x", "a+b c", "case case"]
    );
    assert_eq!(accepted(G.keyword(), &["if", "IF", "End", "case", "goto", "a+b"]), ["if", "End"]);
    assert_eq!(accepted(G.name(), &["end", "ending", "goto"]), ["ending", "goto"]);
    let error = G.line().parse("ifée x").unwrap_err();
    assert_eq!((error.span(), error.message().ends_with(r#"found "ifée""#)), (0..5, true));
}

#[test]
fn many_keywords_are_told_from_words_like_them() {
    grammar! {
        #[word([%w '_' 'é'])]
        struct G;
        pub keyword <- %keyword
        pub each <- "a" / "ab" / "abc"i / "b_c" / "bac" / "baac" / "bcac"i / "C" / "c1"
    }
    let mut words = vec![String::new()];
    for length in 0..4 {
        let longer = words.iter().filter(|word| word.chars().count() == length);
        words.extend(Vec::from_iter(
            longer.flat_map(|word| "abcAC_1é-".chars().map(move |last| format!("{word}{last}"))),
        ));
    }
    let ends = |word: &String| (G.keyword().prefix(word).ok(), G.each().prefix(word).ok());
    assert!(words.iter().map(ends).all(|(keyword, each)| keyword == each));
    assert_eq!(words.iter().filter(|word| G.keyword().is_match(word)).count(), 19);
}

#[test]
fn without_words_keyword_is_a_rust_name() {
    fn keyword(letter: char) -> bool {
        letter == 'k'
    }
    grammar! { struct G; pub a <- %keyword }
    assert!(G.a().is_match("k"));
}

#[test]
fn a_token_is_expected_by_its_name_and_leaves_nothing_behind() {
    grammar! {
        #[skip(%s)]
        struct G;
        pub pair <- (number / text / glued<'<' '>'>) ';'
        #[token] number <- %d+ ('.' %d+)?
        #[token] #[label("a text")] text <- '"' (%a / hole)* '"' / '$' hole?
        #[skip] hole <- '{' number '}'
        #[token] glued<p> <- p
    }
    let cases =
        [(" ?", 1, "number, a text, '<'"), ("1.x", 1, "';'"), ("\"a?", 2, "a letter, '{', '\"'"), ("${ 1 ?", 5, "'}'")];
    for (input, offset, what) in cases {
        assert_eq!(expected(G.pair().parse(input).unwrap_err()), (offset, what.into()), "{input}");
    }
}

#[test]
fn a_memo_keeps_what_a_token_around_it_forgets() {
    grammar! {
        struct G;
        pub both <- first second
        #[token] first <- 'x' second?
        #[token] #[memo] second <- 'a' 'b'
    }
    assert_eq!(expected(G.both().parse("xac").unwrap_err()), (2, "'b'".into()));
}

#[test]
fn on_bytes_and_in_text() {
    grammar! {
        #[input([u8])]
        #[skip(gap)]
        #[word(%a)]
        struct G;
        pub names: Vec<&'i [u8]>;
        #[token] name;
        "names <- 'in' {| name* |}   name <- !%keyword { %a+ }   gap <- '\\255'"
    }
    assert_eq!(G.names().parse(b"\xffin\xffa\xff\xffinn").unwrap(), [&b"a"[..], b"inn"]);
    assert!(!G.names().is_match(b"in\xffin"));
}
