//! Named groups: as fields, as variables, and for back-references.

use crate::accepted;
use pegsmith::grammar;

#[test]
fn as_the_fields_of_a_struct() {
    #[derive(Debug, PartialEq)]
    struct Call<'i, T> {
        r#type: String,
        receiver: Option<Box<str>>,
        span: (usize, usize),
        flags: Box<[&'i str]>,
        weight: T,
        items: Vec<(&'i str, u32)>,
    }
    #[derive(Debug, PartialEq)]
    struct Point {
        x: u32,
        y: u32,
    }
    grammar! {
        struct G;
        pub call: Call<'i, u64> <- {| receiver? {:type: %a+ :} {:span: {} '#' {} :} {:flags: { '!' }* :} {:weight: digit :} ({ %a } digit)* |}
        receiver <- {:receiver: %a+ :} '.'
        pub point: Point <- {| 'x' {:x: digit :} {:y: digit :} / 'y' {:y: digit :} {:x: digit :} |}
        pub points: Vec<Point> <- {| {| {:x: digit :} {:y: digit :} |}* |}
        pub maybe: Option<Point> <- {| {:x: digit :} {:y: digit :} |}?
        pub defaulted: Point <- {| {:x: digit :} {:y: "" -> { 0 } :} {:y: digit :}? |}
        digit: u8 <- %d => |_, text| { text.parse() }
    }
    let call = Call {
        r#type: "go".into(),
        receiver: Some("it".into()),
        span: (5, 6),
        flags: ["!"].into(),
        weight: 3,
        items: vec![("a", 1)],
    };
    assert_eq!(G.call().parse("it.go#!3a1").unwrap(), call);
    assert_eq!(G.call().parse("go#3").unwrap().receiver, None);
    let point = || Point { x: 1, y: 2 };
    assert_eq!(["x12", "y21"].map(|text| G.point().parse(text).unwrap()), [point(), point()]);
    assert_eq!(G.points().parse("1212").unwrap(), [point(), point()]);
    assert_eq!(G.maybe().parse("12").unwrap(), Some(point()));
    assert_eq!(["12", "1"].map(|text| G.defaulted().parse(text).unwrap().y), [2, 0]);
}

#[test]
fn as_the_variables_of_a_block() {
    grammar! {
        struct G;
        pub formatted: String <- ({:key: %a :} '=' {:value: %d :}) -> { format!("{value}:{key}") }
        pub absent: String <- ({:a: 'a' :} / {:b: 'b' :}) -> { format!("{a:?} {b:?}") }
        pub latest: &'i str <- {:last: . :}+ -> { last }
        pub several: usize <- {:pair: { . } {} :} -> { pair.0.len() + pair.1 }
        pub inner: String <- ({:a: . :} {:b: {:a: . :} -> { a.to_uppercase() } :}) -> { format!("{a}{b}") }
        pub grown: Vec<&'i str> <- ({:all: { %a }* :} {:one: %d :}) -> { let mut all = all; all.push(one); all }
        pub shadowed: usize <- ({:text: %a+ :} {:unused: %d :}) -> { let text = text.len(); text * text }
        pub range: usize <- ({:from: {} :} .* {:to: {} :}) -> { (from..to).len() }
    }
    assert_eq!(G.formatted().parse("a=1").unwrap(), "1:a");
    assert_eq!(G.absent().parse("b").unwrap(), r#"None Some("b")"#);
    assert_eq!(G.latest().parse("abc").unwrap(), "c");
    assert_eq!(G.several().parse("é").unwrap(), 4);
    assert_eq!(G.inner().parse("xy").unwrap(), "xY");
    assert_eq!(G.grown().parse("ab1").unwrap(), ["a", "b", "1"]);
    assert_eq!(G.shadowed().parse("ab1").unwrap(), 4);
    assert_eq!(G.range().parse("abc").unwrap(), 3);
}

#[test]
fn what_a_back_reference_sees() {
    grammar! {
        struct G;
        pub across_calls <- open =mark
        pub latest <- open open =mark
        #[allow(deprecated)] pub none <- =mark
        pub out_of_capture: () <- open { open } =mark
        pub out_of_typed_rule <- open typed =mark
        pub out_of_predicate <- open &open . =mark
        pub into_typed_rule <- open close
        pub in_table: Vec<&'i str> <- {| open { =mark }^2 |}
        open <- {:mark: %a :}
        typed: () <- open
        close: () <- =mark
    }
    assert_eq!(accepted(G.across_calls(), &["aa", "ab"]), ["aa"]);
    assert_eq!(accepted(G.latest(), &["aba", "abb"]), ["abb"]);
    assert!(accepted(G.none(), &["", "a"]).is_empty());
    assert_eq!(accepted(G.out_of_capture(), &["aba", "abb"]), ["aba"]);
    assert_eq!(accepted(G.out_of_typed_rule(), &["aba", "abb"]), ["aba"]);
    assert_eq!(accepted(G.out_of_predicate(), &["aba", "abb"]), ["aba"]);
    assert_eq!(accepted(G.into_typed_rule(), &["aa", "ab"]), ["aa"]);
    assert_eq!(G.in_table().parse("aaa").unwrap(), ["a", "a"]);
}

#[test]
fn a_group_that_captures_its_own_text_can_be_referred_to() {
    grammar! {
        struct G;
        pub plain; pub named; pub typed; pub second; pub tagged: Tag<'i>; word: &'i str;
        "
            plain  <- {:k: {.} :} =k
            named  <- {:k: name :} '/' =k
            typed  <- {:k: word :} '/' =k
            second <- . {:k: . :} =k
            tagged <- {| {:name: name :} '/' =name |}
            name   <- !'x' {%a+} / {%d}
            word   <- %a+
        "
    }
    struct Tag<'i> {
        name: &'i str,
    }
    assert_eq!(accepted(G.plain(), &["aa", "ab"]), ["aa"]);
    assert_eq!(accepted(G.named(), &["ab/ab", "ab/a", "1/1", "1/2"]), ["ab/ab", "1/1"]);
    assert_eq!(accepted(G.typed(), &["ab/ab", "ab/ba"]), ["ab/ab"]);
    assert_eq!(accepted(G.second(), &["abb", "aba", "abab"]), ["abb"]);
    assert_eq!(G.tagged().parse("ab/ab").unwrap().name, "ab");
}

#[test]
fn the_value_of_a_group_that_is_sure_to_be_replaced_needs_no_type() {
    grammar! {
        struct G;
        pub last: Option<usize>
            <- ({:y: { %d } -> |digit: &str| { digit.to_string() } :} {:y: word :})^-7 -> { y.map(|y: String| y.len()) }
        word: String <- { %a+ }
    }
    assert_eq!(["", "1a2bc"].map(|input| G.last().parse(input).unwrap()), [None, Some(2)]);
}
