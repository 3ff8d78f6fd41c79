//! Patterns, in both spellings.

use crate::accepted;
use pegsmith::grammar;

#[test]
fn rule_names_live_apart_from_rusts() {
    grammar! {
        struct G;
        pub String: String <- type __ self Self crate fn r#pub file i _
        type <- 't'
        __ <- ' '*
        self <- 's'
        Self <- 'S'
        crate <- 'c'
        pub fn <- 'f'
        r#pub <- 'p'
        file <- "."
        i <- "i"
        _ <- '!'?
    }
    assert_eq!(G.String().parse("t  sScfp.i").unwrap(), "t  sScfp.i");
    assert!(G.r#fn().validate("f").is_ok());
}

#[test]
fn the_first_rule_is_public_if_none_is() {
    grammar! { struct G; pair <- bit bit  bit <- [01] }
    assert_eq!(accepted(G.pair(), &["0", "01", "011"]), ["01"]);
}

#[test]
fn classes_in_tokens() {
    grammar! {
        struct G;
        pub bare <- [a-cX-Z0-3_.$@#]
        pub signs <- [+-] [-+] [*/^] [<=>] [(){}]
        pub digits <- [0-9a-fA-F] [1-9] [01.]
        pub strings <- ["ab" 'c'-'e' ' ']
        pub named <- [%d %char::is_alphabetic %("->")]
        pub negated <- [^%s%char::is_alphabetic]
        pub greek <- [β-ω]
    }
    assert_eq!(accepted(G.bare(), &["b", "d", "Y", "3", "4", "_", ".", "#", "-"]), ["b", "Y", "3", "_", ".", "#"]);
    assert_eq!(accepted(G.signs(), &["-+^=(", "+-/>}", ",+*<)"]), ["-+^=(", "+-/>}"]);
    assert_eq!(accepted(G.digits(), &["F1.", "g10", "a00"]), ["F1."]);
    assert_eq!(accepted(G.strings(), &["b", "ab", "d", " "]), ["b", "d", " "]);
    assert_eq!(accepted(G.named(), &["7", "é", "->", "-"]), ["7", "é", "->"]);
    assert_eq!(accepted(G.negated(), &["7", "é", " ", "€", ""]), ["7", "€"]);
    assert_eq!(accepted(G.greek(), &["λ", "Λ"]), ["λ"]);
}

#[test]
fn predefined_classes_are_those_of_the_c_locale() {
    grammar! {
        struct G;
        pub members: Vec<Option<&'i str>> <- {| is<%a> is<%c> is<%d> is<%g> is<%l> is<%p> is<%s> is<%u> is<%w> is<%x> is<%nl> is<%W> is<%alpha> |}
        is<class> <- {: (&class { "" })? :}
    }
    for unit in ('\0'..='\u{100}').chain(['😎']) {
        let expected = [
            unit.is_ascii_alphabetic(),
            unit.is_ascii_control(),
            unit.is_ascii_digit(),
            unit.is_ascii_graphic(),
            unit.is_ascii_lowercase(),
            unit.is_ascii_punctuation(),
            unit.is_ascii_whitespace() || unit == '\x0b',
            unit.is_ascii_uppercase(),
            unit.is_ascii_alphanumeric(),
            unit.is_ascii_hexdigit(),
            unit == '\n',
            !unit.is_ascii_alphanumeric(),
            unit.is_ascii_alphabetic(),
        ];
        let text = unit.to_string();
        assert_eq!(
            Vec::from_iter(G.members().prefix(&text).unwrap().0.iter().map(Option::is_some)),
            expected,
            "{unit:?}"
        );
    }
}

#[test]
fn rust_values_as_patterns() {
    const ARROW: &str = "->";
    grammar! {
        struct G { separator: String }
        pub list <- %(|unit| unit == 'x') (%(self.separator) %char::is_ascii_digit)* %ARROW
        pub field <- %self.separator .
        pub maybe_empty <- %("")* 'x'
    }
    grammar! {
        #[input([u8])]
        struct Bytes;
        pub frame <- %u8::is_ascii_digit %(|byte| byte > 200) %(b"\0\x01") %ARROW
    }
    let grammar = G { separator: ", ".into() };
    assert_eq!(accepted(grammar.list(), &["x, 1, 2->", "x,1->"]), ["x, 1, 2->"]);
    assert_eq!(accepted(grammar.field(), &[", x", ", "]), [", x"]);
    assert_eq!(accepted(grammar.maybe_empty(), &["x", ""]), ["x"]);
    assert!(Bytes.frame().validate(b"1\xff\0\x01->").is_ok() && Bytes.frame().validate(b"1a\0\x01->").is_err());
}

#[test]
fn templates() {
    grammar! {
        struct G;
        pub matrix: Vec<Vec<u8>> <- list<list<digit, ','>, ';'>
        pub nested <- balanced<'(', ')'>
        pub closes_two: &'i str <- twice<twice<'a'>> -> 1
        pub accumulating: u8 <- total<(digit >> u8::wrapping_add)>
        pub typed: usize <- length<%a+>
        pub shadowing <- digit_or<'x'>
        list<item, separator> <- {| item (separator item)* |}
        balanced<open, close> <- open balanced<open, close>* close
        twice<p> <- p p
        total<step> <- digit step*
        length<p>: usize <- p -> str::len
        digit_or<digit> <- digit
        digit: u8 <- %d => |_, text| { text.parse() }
    }
    assert_eq!(G.matrix().parse("1,2;3").unwrap(), [vec![1, 2], vec![3]]);
    assert_eq!(accepted(G.nested(), &["(()(()))", "(()"]), ["(()(()))"]);
    assert_eq!(G.closes_two().parse("aaaa").unwrap(), "aaaa");
    assert_eq!(G.accumulating().parse("123").unwrap(), 6);
    assert_eq!(G.typed().parse("abc").unwrap(), 3);
    assert_eq!(accepted(G.shadowing(), &["x", "1"]), ["x"]);
}

#[test]
fn the_text_form() {
    const UNITS: &[(&str, u32)] = &[("k", 1000)];
    fn add(a: u32, b: u32) -> u32 {
        a + b
    }
    grammar! {
        struct G;
        pub sum: u32;
        number: u32;
        pub unit: Option<u32>;
        pub quoted: &'i str;
        pub keyword;
        pub pair: (&'i str, &'i str);
        #[label("a digit of mine")]
        digit;
        r#"
            sum     <- number ('+' number >> add)*   -- '<- not a rule
            number  <- digit+ -> Self::number
            digit   <- [0-9]
            unit    <- %l -> [UNITS]
            quoted  <- '\' {[^\]*} '\92' ε
            keyword <- 'end'i !%w
            pair    <- twice<{%a}>
            twice<p> <- p <p>
        "#
    }
    impl G {
        fn number(digits: &str) -> u32 {
            digits.parse().unwrap()
        }
    }
    assert_eq!(G.sum().parse("1+20").unwrap(), 21);
    assert!(G.sum().parse("+").unwrap_err().expected().eq(["a digit of mine"]));
    assert_eq!((G.unit().parse("k").unwrap(), G.unit().parse("m").unwrap()), (Some(1000), None));
    assert_eq!(G.quoted().parse(r"\a b\").unwrap(), "a b");
    assert_eq!(accepted(G.keyword(), &["End", "ends"]), ["End"]);
    assert_eq!(G.pair().parse("ab").unwrap(), ("a", "b"));
}

#[test]
fn a_text_may_be_a_pattern_alone() {
    grammar! { struct G; pub words: Vec<&'i str>; "{| ({%a+} ' '?)* |}" }
    assert_eq!(G.words().parse("a bc").unwrap(), ["a", "bc"]);
}

#[test]
fn inside_a_declarative_macro() {
    macro_rules! keywords {
        ($visibility:vis $name:ident, $ty:ty, $default:expr, $action:path, $($word:literal => $value:expr),*) => {
            grammar! {
                $visibility struct $name { offset: $ty }
                $visibility word: $ty <- $($word -> { self.offset + $value } /)* %d+ -> $action / '?' -> { $default }
            }
        };
    }
    keywords!(pub(crate) Numbers, usize, 3 + 4, str::len, "one" => 1, "two" => 2);
    let numbers = Numbers { offset: 10 };
    assert_eq!(["two", "123", "?"].map(|word| numbers.word().parse(word).unwrap()), [12, 3, 7]);
}

#[test]
fn a_text_that_is_one_pattern_may_hold_a_grammar() {
    grammar! { struct G; pub s; "'a' ( t <- 'b' t? )" }
    assert_eq!(accepted(G.s(), &["a", "ab", "abb", "b"]), ["ab", "abb"]);
}

#[test]
fn a_rule_of_a_nested_grammar_can_be_declared() {
    fn longer(_: &str, rest: Option<usize>) -> usize {
        1 + rest.unwrap_or(0)
    }
    grammar! { struct Counted; pub s: usize; r: usize; "s <- ( r <- ({.} r?) -> longer )" }
    grammar! { struct Dropped; pub s; r: (); "s <- ( r <- {.} r? )" }
    grammar! { struct Outer; pub r: &'i str; "r <- 'a' ( r <- 'b' r? )" }
    assert_eq!(Counted.s().parse("abc").unwrap(), 3);
    assert_eq!(accepted(Dropped.s(), &["", "abc"]), ["abc"]);
    assert_eq!(Outer.r().parse("abb").unwrap(), "abb");
}

#[test]
fn what_differs_from_lpeg_has_another_spelling() {
    grammar! {
        struct G;
        pub nested; pub empty: &'i str; pub digit; pub escape; pub first: String;
        r"
            nested <- ( t <- 'a' )
            empty  <- {''}
            digit  <- [0-9\]
            escape <- '\' '65'
            first  <- ({'a'} {'b'}) -> '%1' / {'b'} -> '%1'
        "
    }
    assert_eq!(accepted(G.nested(), &["", "a"]), ["a"]);
    assert_eq!(G.empty().parse("").unwrap(), "");
    assert_eq!(accepted(G.digit(), &["\\", "5", "!"]), ["\\", "5"]);
    assert_eq!(accepted(G.escape(), &["A", r"\65"]), [r"\65"]);
    assert_eq!(["ab", "b"].map(|input| G.first().parse(input).unwrap()), ["a", "b"]);
}
