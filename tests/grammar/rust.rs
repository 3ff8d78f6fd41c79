//! The Rust inside a grammar means what it means elsewhere, whoever wrote the tokens.
#![deny(warnings)]

use crate::accepted;
use pegsmith::grammar;
use std::fmt::Debug;

#[derive(Clone, Debug, PartialEq)]
struct Number<const N: i64>;

#[test]
fn arguments_keep_their_grouping_beside_either_macros_self() {
    macro_rules! scaled {
        ($name:ident, $sum:expr, $choice:expr, $negative:literal, $own:expr) => {
            grammar! {
                struct $name { base: i32, twice: fn(i32) -> i32 }
                pub product: i32 <- "" -> { self.base + $sum * 2 }
                pub closure: i32 <- "" -> |_| { self.base - $sum }
                pub first: i32 <- "" -> { self.base * $choice }
                pub method: i32 <- "" -> { self.base + $negative.pow(2) }
                pub range: bool <- "" -> { match self.base { $negative..=9 => true, 10.. | ..-1 => false } }
                pub field: i32 <- "" -> { $own(self.base) }
                pub query: Option<u8> <- . -> [[("a", 1u8), ("b", 2)][..(self.base * $sum - 13) as usize]]
                pub predicate <- %(|c| c as i32 == self.base * $sum + 82)
            }
        };
    }
    scaled!(G, 1 + 2, if cfg!(test) { 3 } else { 4 }, -1i32, self.twice);
    let g = G { base: 5, twice: |n| n * 2 };
    assert_eq!((g.product().parse(""), g.closure().parse(""), g.first().parse("")), (Ok(11), Ok(2), Ok(15)));
    assert_eq!((g.method().parse(""), g.range().parse(""), g.field().parse("")), (Ok(6), Ok(true), Ok(10)));
    assert_eq!((g.query().parse("b"), accepted(g.predicate(), &["a", "b"])), (Ok(Some(2)), vec!["a"]));
}

#[test]
fn arguments_of_every_kind_stand_beside_a_stray_self() {
    macro_rules! mixed {
        ($own:expr, $list:ty, $slice:ty, $shown:ty, $either:pat, $binding:stmt, $body:block, $item:item, $meta:meta) => {
            grammar! {
                struct G { base: u8 }
                pub own: u8 <- "" -> { $own }
                pub all: String <- "" -> {
                    #[$meta]
                    $item
                    $binding;
                    for _ in 0..1 $body
                    let mut list = <$list>::with_capacity(size_of::<$list>());
                    if let found @ $either = self.base {
                        list.push(found);
                    }
                    format!("{:?}", &<$slice>::len(&list) as &$shown)
                }
            }
        };
    }
    mixed!(self.base, Vec<u8>, [u8], dyn Debug + Sync, 1 | 2, let _ = 1 + 1, {}, fn unused() {}, allow(dead_code));
    assert_eq!(
        (G { base: 2 }.all().parse("").unwrap(), G { base: 3 }.all().parse("").unwrap()),
        ("1".into(), "0".into())
    );
    assert_eq!(G { base: 2 }.own().parse(""), Ok(2));
}

#[test]
fn a_fragment_stays_whole_behind_any_reference() {
    macro_rules! behind {
        ($shown:ty, $sum:expr) => {
            grammar! {
                struct G { base: u8 }
                pub shared: &'static $shown <- "" -> { &1_u8 }
                pub pointer: Option<*const $shown> <- "" -> { None }
                pub unique: u8 <- "" -> { std::mem::replace(&mut $sum, self.base) }
            }
        };
    }
    behind!(dyn Debug + Sync, 1 + 2);
    let g = G { base: 0 };
    assert_eq!(format!("{:?}", g.shared().parse("").unwrap()), "1");
    assert_eq!((g.pointer().parse("").unwrap().is_none(), g.unique().parse("")), (true, Ok(3)));
}

#[test]
fn arguments_stand_in_types_and_as_functions() {
    macro_rules! typed {
        ($size:expr, $negative:literal, $list:ty, $slice:ty, $life:lifetime, $closure:expr, $method:expr, $cast:expr) => {
            grammar! {
                struct G<$life> where Number<$size>: Debug { text: &$life str }
                pub array: [u8; $size * 2] <- "" -> { Default::default() }
                pub constants: (Number<$size>, Number<$negative>) <- "" -> { Number } "" -> { Number }
                pub list: $list <- { . }*
                pub associated: $list <- { . }* -> $list::from
                pub bracketed: usize <- . -> str::as_bytes -> $slice::len
                pub closure: usize <- .* -> $closure
                pub method: bool <- . -> $method
                pub cast: usize <- .* -> $cast
                pub head: usize <- { . }* -> |list: $list| -> Number<$size> { drop(list); Number } -> |_| { 1 }
            }
        };
    }
    typed!(1 + 2, -1, Vec<&str>, [u8], 'a, |text| text.len() + 1, self.text.contains, str::len as fn(&str) -> usize);
    let g = G { text: "abc" };
    assert_eq!((g.array().parse(""), g.constants().parse("")), (Ok([0; 6]), Ok((Number::<3>, Number::<-1>))));
    assert_eq!((g.list().parse("ab"), g.associated().parse("a")), (Ok(vec!["a", "b"]), Ok(vec!["a"])));
    assert_eq!((g.bracketed().parse("é"), g.closure().parse("ab"), g.cast().parse("ab")), (Ok(2), Ok(3), Ok(2)));
    assert_eq!((g.method().parse("b"), g.head().parse("")), (Ok(true), Ok(1)));
}

#[test]
fn only_a_blank_that_was_written_parts_a_sign_from_a_name() {
    macro_rules! classes {
        ($class:ident, $field:ident, $test:expr, $rule:ident, [$($members:tt)*]) => {
            grammar! {
                struct G { unit: &'static str }
                pub class <- [%$class _]
                pub members <- [ % $class ]
                pub passed <- [$($members)*]
                pub tested <- [%$test _]
                pub field <- %self.$field
                pub any <- %self.unit . $rule
                pub lines <- [ + %
                               d ]
            }
        };
    }
    classes!(d, unit, |c| c == '1', class, [% d]);
    let (g, inputs) = (G { unit: "m" }, ["1", "%", "d", "_"]);
    assert_eq!((accepted(g.class(), &inputs), accepted(g.tested(), &inputs)), (vec!["1", "_"], vec!["1", "_"]));
    for members in [accepted(g.members(), &inputs), accepted(g.passed(), &inputs), accepted(g.lines(), &inputs)] {
        assert_eq!(members, ["%", "d"]);
    }
    assert!(g.field().validate("m").is_ok() && g.any().validate("m?1").is_ok());
}

#[test]
fn a_procedural_macro_can_write_the_grammar() {
    pegsmith_writer::quoted!(u);
    pegsmith_writer::parsed!("grammar! { struct Parsed; pub class <- [%d !-#]  pub signs <- [+-] }");
    let (g, inputs) = (Quoted { unit: "m".into() }, ["1", "%", "d", "b", "U", "\"", "m", "-"]);
    assert_eq!((accepted(g.made_up(), &inputs), accepted(g.given(), &inputs)), (vec!["1", "b"], vec!["U"]));
    assert_eq!((accepted(g.field(), &inputs), g.sum().parse("++"), g.count().parse("ab")), (vec!["m"], Ok(3), Ok(2)));
    assert_eq!((accepted(Parsed.class(), &inputs), accepted(Parsed.signs(), &inputs)), (vec!["1", "\""], vec!["-"]));
}

#[test]
fn any_type_path_or_closure_head() {
    const BITS: usize = 6;
    #[derive(Debug, PartialEq)]
    struct Quote<const C: char>;
    struct Pair {
        first: usize,
    }
    macro_rules! list {
        ($item:ty) => { Vec<$item> };
    }
    extern "C" fn seven() -> u8 {
        7
    }
    fn number<const N: i64>(_: &str) -> Number<N> {
        Number
    }
    grammar! {
        struct G;
        pub low: Number<-5_000_000_000> <- "" -> number::<-5_000_000_000>
        pub quote: Quote<'"'> <- "" -> { Quote }
        pub foreign: extern "C" fn() -> u8 <- "" -> { seven }
        pub bits: [u8; if BITS & 1 == 0 { BITS >> 1 } else { 0 }] <- "" -> { [1; 3] }
        pub after_a_function: (fn(&str) -> &str, &str) <- "" -> { str::trim as fn(&str) -> &str } { . }
        pub in_a_macro: list!(&str) <- {| { . }* |}
        pub qualified: String <- . -> <String as From<&str>>::from
        pub unpacked: usize <- {} -> |first| { Pair { first } } -> |Pair { first }: Pair| -> usize { first }
        pub braced: Number<2> <- "" -> |text| { (text,) } -> |(_,): (&str,)| -> Number<{ 1 + 1 }> { Number }
        pub method: u8 <- %d+ => self.read::<u8>
    }
    impl G {
        fn read<T: std::str::FromStr>(&self, _: &mut pegsmith::Cursor<'_>, text: &str) -> Option<T> {
            text.parse().ok()
        }
    }
    assert_eq!((G.low().parse(""), G.quote().parse(""), G.bits().parse("")), (Ok(Number), Ok(Quote), Ok([1; 3])));
    assert_eq!((G.foreign().parse("").unwrap()(), G.after_a_function().parse("a").unwrap().1), (7, "a"));
    assert_eq!((G.in_a_macro().parse("a"), G.qualified().parse("a")), (Ok(vec!["a"]), Ok("a".into())));
    assert_eq!((G.unpacked().parse(""), G.braced().parse(""), G.method().parse("12")), (Ok(0), Ok(Number), Ok(12)));
}

#[test]
fn any_generics() {
    grammar! {
        struct G<'a, #[allow(non_camel_case_types)] item: Fn(u8) -> u8 = fn(u8) -> u8, const N: i64 = { -1 }>
        where
            Number<{ N }>: Debug,
        {
            change: &'a item,
        }
        #[memo]
        pub byte: (u8, Number<N>) <- "" -> { (self.change)(1) } "" -> { Number }
    }
    let g: G<'_, _> = G { change: &|byte| byte + 1 };
    assert_eq!(g.byte().parse(""), Ok((2, Number::<-1>)));
}
