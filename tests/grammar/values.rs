//! What each capture yields.

use pegsmith::{Items, grammar};
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::sync::LazyLock;

fn debug(value: impl Debug) -> String {
    format!("{value:?}")
}

#[test]
fn tables_without_a_declared_type_are_cut_by_their_counts() {
    grammar! {
        struct G;
        pub fixed: String <- {| { . } { . } |} -> debug
        pub pairs: String <- {| ({ . } {})* |} -> debug
        pub odd: String <- {| { . } ({ . } { . })* |} -> debug
        pub largest: String <- {| ({ . }^4)+ |} -> debug
        pub common: String <- {| ({ %a }^4 / { %d }^2)* |} -> debug
        pub shifted: String <- {| { . } ({} { . })* {} |} -> debug
        pub optional: String <- {| ({ . } { . })? |} -> debug
        #[allow(deprecated)]
        pub empty: Vec<u8> <- {| .* |}
    }
    assert_eq!(G.fixed().parse("ab").unwrap(), r#"["a", "b"]"#);
    assert_eq!(G.pairs().parse("ab").unwrap(), r#"[("a", 1), ("b", 2)]"#);
    assert_eq!(G.odd().parse("abc").unwrap(), r#"["a", "b", "c"]"#);
    assert_eq!(G.largest().parse("abcd").unwrap(), r#"[("a", "b", "c", "d")]"#);
    assert_eq!(G.common().parse("abcd12").unwrap(), r#"[("a", "b"), ("c", "d"), ("1", "2")]"#);
    assert_eq!(G.shifted().parse("ab").unwrap(), r#"[("a", 1), ("b", 2)]"#);
    assert_eq!(G.optional().parse("ab").unwrap(), r#"[("a", "b")]"#);
    assert_eq!(G.empty().parse("ab").unwrap(), []);
}

#[test]
fn tables_are_cut_into_the_declared_items() {
    type Words<'i> = Vec<&'i str>;
    grammar! {
        struct G;
        pub whole: Vec<(&'i str, usize)> <- {| pair pair |}
        pub made: Vec<(&'i str, usize)> <- {| (. -> |text| { (text, 0) })* |}
        pub pairs_of_pairs: Vec<((&'i str, usize), (&'i str, usize))> <- {| pair pair |}
        pub aliased: Words<'i> <- {| { . }* |}
        pub boxed: Box<[&'i str]> <- {| { . }* |}
        pair: (&'i str, usize) <- { . } {}
    }
    assert_eq!(G.whole().parse("ab").unwrap(), [("a", 1), ("b", 2)]);
    assert_eq!(G.made().parse("ab").unwrap(), [("a", 0), ("b", 0)]);
    assert_eq!(G.pairs_of_pairs().parse("ab").unwrap(), [(("a", 1), ("b", 2))]);
    assert_eq!(G.aliased().parse("ab").unwrap(), ["a", "b"]);
    assert_eq!(*G.boxed().parse("ab").unwrap(), ["a", "b"]);
}

#[test]
fn a_table_can_be_lent() {
    fn longest<'i>(words: Items<'_, &'i str>) -> Option<&'i str> {
        words.max_by_key(|word| word.len())
    }
    grammar! {
        struct G;
        pub longest: Option<&'i str> <- {| ({ %a+ } ' '?)* |} ->> longest
        pub map: BTreeMap<&'i str, usize> <- {| ({ %a } {})* |} ->> BTreeMap::from_iter
        pub first: Option<String> <- {| (. -> String::from)* |} ->> |mut items| { items.next() }
        pub depth: usize <- '(' {| depth* |} ->> |inner| { 1 + inner.max().unwrap_or(0) } ')'
        pub count: usize <- {| { . }* |} ->> |items| { items.len() }
    }
    assert_eq!(G.longest().parse("a bcd ef").unwrap(), Some("bcd"));
    assert_eq!(G.map().parse("ba").unwrap(), BTreeMap::from([("a", 2), ("b", 1)]));
    assert_eq!(G.first().parse(&"xy".repeat(100)).unwrap().unwrap(), "x");
    assert_eq!(G.depth().parse("(()((()))())").unwrap(), 4);
    assert_eq!(G.count().parse("abc").unwrap(), 3);
}

#[test]
fn pairs_can_be_lent_where_validate_runs_functions() {
    grammar! {
        struct G;
        pub around: u8 <- {| ({ %a } {})* |} ->> Iterator::count ->? u8::try_from
        pub inside: usize <- {| ({ %a } %d+ ->? str::parse::<u8>)* |} ->> Iterator::count
    }
    assert_eq!((G.around().parse("ab"), G.around().is_match(&"a".repeat(256))), (Ok(2), false));
    assert_eq!((G.inside().parse("a1b2"), G.inside().is_match("a256")), (Ok(2), false));
}

#[test]
fn loops_options_and_counts_outside_a_table() {
    grammar! {
        struct G;
        pub written_out: (&'i str, usize, &'i str, usize) <- ({ . } {})^2
        pub capped: (Vec<&'i str>, Vec<&'i str>) <- { %a }^-2 { . }^+1
        pub both: Option<(&'i str, usize)> <- ({ . } {})?
        pub twice: Option<Option<&'i str>> <- ('-' { %a }?)?
        pub kept: Vec<Option<&'i str>> <- (maybe ',')*
        pub unit: () <- { . } {}
        pub after_unit: usize <- unit {}
        maybe: Option<&'i str> <- { %a }?
    }
    assert_eq!(G.written_out().parse("ab").unwrap(), ("a", 1, "b", 2));
    assert_eq!(G.capped().parse("abc").unwrap(), (vec!["a", "b"], vec!["c"]));
    assert_eq!(["a", ""].map(|text| G.both().parse(text).unwrap()), [Some(("a", 1)), None]);
    assert_eq!(["-a", "-", ""].map(|text| G.twice().parse(text).unwrap()), [Some(Some("a")), Some(None), None]);
    assert_eq!(G.kept().parse("a,,").unwrap(), [Some("a"), None]);
    assert_eq!(G.after_unit().parse("a").unwrap(), 1);
}

#[test]
fn substitutions_take_every_kind_of_piece() {
    grammar! {
        struct G;
        pub text: Cow<'i, str> <- {~ (
            's' -> { "slice" } / 'o' -> { String::from("owned") } / 'w' -> { Cow::from("cow") } / 'c' -> { 'é' }
            / 'n' -> { -12_i8 } / 'y' -> { Some('Y') } / 'k' -> { None::<char> } / 'u' -> |_| {} / 'z' -> 0
            / 't' => |_, _| { true } / {: 'f' -> "first" 'g' -> "second" :} / '@' {} / { '[' 'x' -> "inner" } / .
        )* ~}
    }
    assert_eq!(G.text().parse("s o w c n y k u z t fg [x").unwrap(), "slice owned cow é -12 Y k u z t first [x");
    assert_eq!(G.text().parse("a@").unwrap(), "a@2");
    assert!(matches!(G.text().parse("a k u [x").unwrap(), Cow::Borrowed("a k u [x")));
}

#[test]
fn queries() {
    static HASHED: LazyLock<HashMap<String, u8>> = LazyLock::new(|| HashMap::from([("a".into(), 1)]));
    const ARRAY: [(char, &str); 1] = [('a', "letter")];
    const BY_OFFSET: &[(usize, u8)] = &[(1, 10)];
    grammar! {
        struct G { sorted: BTreeMap<&'static str, Vec<u8>> }
        pub hashed: Option<u8> <- . -> [HASHED]
        pub widened: Option<u32> <- . -> [HASHED]
        pub sorted: Option<Vec<u8>> <- ({ . } { .* }) -> [self.sorted]
        pub by_value: Option<&'i str> <- . -> |text: &str| { text.chars().next().unwrap() } -> [ARRAY]
        pub by_offset: Option<u8> <- (.* {}) -> [BY_OFFSET]
        pub by_cow: Option<u8> <- {~ 'b' -> "a" ~} -> [HASHED]
        pub inline: u8 <- . -> [[("x", 7)]] -> Option::unwrap_or_default
    }
    let g = G { sorted: BTreeMap::from([("a", vec![1])]) };
    assert_eq!(["a", "b"].map(|key| g.hashed().parse(key).unwrap()), [Some(1), None]);
    assert_eq!(g.widened().parse("a").unwrap(), Some(1));
    assert_eq!(g.sorted().parse("abc").unwrap(), Some(vec![1]));
    assert_eq!(g.by_value().parse("a").unwrap(), Some("letter"));
    assert_eq!(g.by_offset().parse("a").unwrap(), Some(10));
    assert_eq!(g.by_cow().parse("b").unwrap(), Some(1));
    assert_eq!(["x", "y"].map(|key| g.inline().parse(key).unwrap()), [7, 0]);
}

#[test]
fn folds_and_accumulators() {
    fn insert<'i>(mut map: BTreeMap<&'i str, u8>, key: &'i str, value: u8) -> BTreeMap<&'i str, u8> {
        map.insert(key, value);
        map
    }
    grammar! {
        struct G;
        pub map: BTreeMap<&'i str, u8> <- ("" -> { BTreeMap::new() } {: { %a } digit :}*) ~> insert
        pub joined: String <- ({ %a } (',' { %a })*) ~> |all, next| { all + next }
        pub alone: u8 <- digit+ ~> u8::max
        pub last_value: (u8, u8) <- digit digit (digit >> u8::wrapping_add)*
        pub in_table: Vec<u8> <- {| (digit ('+' digit >> u8::wrapping_add)* ','?)* |}
        pub through_rule: u8 <- digit step*
        pub by_method: u8 <- digit (digit >> |all, next| { all.max(next) })*
        pub text: String <- { %a } (%d >> |all, next| { all + next })*
        step <- '+' digit >> u8::wrapping_add ';' / '+' digit >> u8::wrapping_mul '!'
        digit: u8 <- %d => |_, text| { text.parse() }
    }
    assert_eq!(G.map().parse("a1b2").unwrap(), BTreeMap::from([("a", 1), ("b", 2)]));
    assert_eq!(G.joined().parse("a,b,c").unwrap(), "abc");
    assert_eq!(G.alone().parse("193").unwrap(), 9);
    assert_eq!(G.last_value().parse("1234").unwrap(), (1, 9));
    assert_eq!(G.in_table().parse("1+2,3,4+1+1").unwrap(), [3, 3, 6]);
    assert_eq!(G.through_rule().parse("1+2;+3!").unwrap(), 9);
    assert_eq!(G.by_method().parse("132").unwrap(), 3);
    assert_eq!(G.text().parse("a12").unwrap(), "a12");
}

#[test]
fn functions_run_only_where_their_value_is_needed() {
    grammar! {
        struct G { calls: Cell<u32> }
        pub dropped <- (counted -> 0) &counted .
        pub second: u32 <- (counted counted) -> 2
        pub judged: () <- (counted => |_, _| { true }) counted
        pub late: Vec<u32> <- counted* '!'
        counted: u32 <- %a -> { self.calls.replace(self.calls.get() + 1) }
    }
    let g = G { calls: Cell::new(0) };
    assert_eq!((g.dropped().parse("ab").is_ok(), g.calls.take()), (true, 0));
    assert_eq!((g.second().parse("ab").is_ok(), g.calls.take()), (true, 1));
    assert_eq!((g.judged().validate("ab").is_ok(), g.calls.take()), (true, 1));
    assert_eq!((g.late().validate("abc!").is_ok(), g.calls.take()), (true, 0));
    assert_eq!((g.late().parse("abc?").is_ok(), g.calls.take()), (false, 3));
}

#[test]
fn every_value_is_dropped_once() {
    use std::rc::Rc;
    fn keep(all: Vec<Rc<()>>, next: Rc<()>) -> Vec<Rc<()>> {
        all.into_iter().chain([next]).collect()
    }
    grammar! {
        struct G { token: Rc<()> }
        pub all: Vec<Rc<()>> <- {| one* |} '!' / {| (one one)* |} (one >> keep)* '?' / {| one* |} '.'^"no end" ((one >> keep)+ '!' / one*-> 0)
        one: Rc<()> <- 'a' -> { self.token.clone() }
    }
    let g = G { token: Rc::new(()) };
    for (end, count) in [("!", Some(41)), ("?", Some(41)), (".aa", Some(41)), (".aa!", Some(43)), ("x", None)] {
        let input = "a".repeat(41) + end;
        assert_eq!(g.all().parse(&input).ok().map(|all| all.len()), count);
        assert_eq!(Rc::strong_count(&g.token), 1);
    }
}

#[test]
fn match_time_functions_have_the_types_of_their_consumers() {
    fn double(number: u16) -> u16 {
        number * 2
    }
    grammar! {
        struct G;
        pub doubled: u16 <- %d+ => |_, text| { text.parse() } -> double
        pub listed: Vec<(u8, i8)> <- {| (number ',' number ';')* |}
        pub chosen: Option<u8> <- (number / 'x' -> { 0 })?
        pub summed: u16 <- number ('+' number >> u16::wrapping_add)*
        pub in_block: u8 <- {:n: number :} -> { u8::max(n, 1) }
        pub peeked <- &(number -> double) .*
        pub unit: ((), usize) <- . => |at, _| { at.rest().is_empty() } {}
        pub skipped: &'i str <- "" => |at, _| { at.advance(at.input().len() - at.offset()); Some("all") }
        number <- %d+ => |_, text| { text.parse() }
    }
    assert_eq!(G.doubled().parse("300").unwrap(), 600);
    assert!(G.listed().validate("200,100;").is_ok() && G.listed().validate("100,200;").is_err());
    assert!(G.chosen().validate("255").is_ok() && G.chosen().validate("256").is_err());
    assert!(G.summed().validate("1+300").is_ok() && G.summed().validate("1+70000").is_err());
    assert!(G.in_block().validate("255").is_ok() && G.in_block().validate("256").is_err());
    assert!(G.peeked().validate("300").is_ok() && G.peeked().validate("70000").is_err());
    assert_eq!(G.unit().parse("a").unwrap(), ((), 1));
    assert_eq!(G.skipped().parse("anything").unwrap(), "all");
}

#[test]
fn a_table_takes_the_values_of_a_recursive_rule() {
    grammar! {
        struct G;
        pub nested: Vec<&'i str>;
        pub words: Vec<String>;
        pub pairs: Vec<(&'i str, usize)>;
        pub leaves: Vec<&'i str>;
        pub retried: Vec<&'i str>;
        pub counted: usize;
        "
            nested  <- {| ( r <- {.} r? ) |}
            words   <- {| word |}
            word    <- %a+ -> str::to_uppercase (',' word)?
            pairs   <- {| pair |}
            pair    <- {%a} {} (',' other)?
            other   <- {%d} {} (',' pair)?
            leaves  <- {| tree |}
            tree    <- {%a} / '(' tree* ')'
            retried <- {| tree '!' / {'('} tree |}
            counted <- {| pair |} ->> Iterator::count
        "
    }
    assert_eq!(G.nested().parse("abc").unwrap(), ["a", "b", "c"]);
    assert_eq!(G.words().prefix("ab,c,").unwrap().0, ["AB", "C"]);
    assert_eq!(G.pairs().parse("a,1,b").unwrap(), [("a", 1), ("1", 3), ("b", 5)]);
    assert_eq!(G.leaves().parse("(a(bc)()d)").unwrap(), ["a", "b", "c", "d"]);
    assert_eq!(G.retried().parse("((ab)").unwrap(), ["(", "a", "b"]);
    assert_eq!(G.counted().parse("a,1,b").unwrap(), 3);
}

#[test]
fn recursion_in_a_table_is_a_loop_or_has_a_limit() {
    grammar! {
        struct G;
        pub tail: Vec<&'i str> <- {| letters ';' / { . } .* |}
        letters <- { %a } letters / ""
        pub deep: Vec<&'i str> <- {| brackets |}
        brackets <- { '(' } brackets? { ')' }
    }
    let long = "a".repeat(200_000);
    assert_eq!(G.tail().parse(&format!("{long};")).unwrap().len(), long.len());
    assert_eq!(G.tail().parse(&long).unwrap(), ["a"]);
    assert_eq!(G.deep().parse("(())").unwrap(), ["(", "(", ")", ")"]);
    assert_eq!(G.deep().parse(&"(".repeat(200_000)).unwrap_err().kind(), pegsmith::ErrorKind::TooDeep);
}

#[test]
fn the_mends_for_values_of_lpeg() {
    const DIGITS: &[(&str, u8)] = &[("a", 10)];
    const K: &str = "k";
    #[derive(Debug, PartialEq)]
    struct Outer<'i> {
        key: &'i str,
        inner: Inner<'i>,
    }
    #[derive(Debug, PartialEq)]
    struct Inner<'i> {
        value: &'i str,
    }
    grammar! {
        struct G;
        pub second: &'i str; pub rows: Vec<(usize, &'i str)>; pub row: (usize, &'i str);
        pub outer: Outer<'i>; inner: Inner<'i>; pub text: String; pub digit: Option<u8>; pub always: String;
        "
            second <- ({.} {.} .*) -> 2
            rows   <- {| {} {.} |}
            row    <- {} {.}
            outer  <- {| {:key: . :} {:inner: inner :} |}
            inner  <- {| {:value: . :} |}
            text   <- 'a' -> 'k'
            digit  <- 'a' -> [DIGITS]
            always <- ({'a'?} {'b'}) -> '%1'
        "
        pub constant: &'i str <- 'a' -> { K }
    }
    assert_eq!(G.second().parse("abc").unwrap(), "b");
    assert_eq!(G.rows().parse("a").unwrap(), [(0, "a")]);
    assert_eq!(G.row().parse("a").unwrap(), (0, "a"));
    assert_eq!(G.outer().parse("ab").unwrap(), Outer { key: "a", inner: Inner { value: "b" } });
    assert_eq!((G.text().parse("a").unwrap(), G.constant().parse("a").unwrap()), (K.into(), K));
    assert_eq!(G.digit().parse("a").unwrap(), Some(10));
    assert_eq!(G.always().parse("b").unwrap(), "");
}

#[test]
fn a_name_in_capitals_may_be_a_function() {
    const LENGTH: fn(&str) -> usize = str::len;
    type Shout = Box<dyn Fn(&str) -> String + Send + Sync>;
    static SHOUT: std::sync::LazyLock<Shout> = std::sync::LazyLock::new(|| Box::new(str::to_uppercase));
    #[derive(Debug, PartialEq)]
    struct V1<T>(T);
    grammar! {
        struct G;
        pub all: (usize, String, V1<&'i str>) <- . -> LENGTH . -> SHOUT . -> V1
        pub through: usize <- measured<%a+>
        measured<p> <- p -> SHOUT -> owned_length
    }
    fn owned_length(text: String) -> usize {
        text.len()
    }
    assert_eq!(G.all().parse("abc").unwrap(), (1, "B".into(), V1("c")));
    assert_eq!(G.through().parse("abc").unwrap(), 3);
}

#[test]
fn a_value_that_nothing_needs_is_not_compiled() {
    grammar! {
        struct G;
        pub ahead <- &unfit .+
        unfit: u8 <- { . } { . } -> |a, b, c| { a + b + c }
    }
    assert!(G.ahead().is_match("ab") && !G.ahead().is_match("a"));
}
