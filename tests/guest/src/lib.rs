//! Both macros where they are least welcome: without `std`, in edition 2021, renamed, and under every lint.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, unused_results)]
#![deny(unused_qualifications, unused_lifetimes, trivial_casts, single_use_lifetimes, unnameable_types)]
#![deny(clippy::pedantic)]

extern crate alloc;

use alloc::{borrow::Cow, string::String, vec::Vec};
use renamed::{glob, glob_set, grammar, Glob, GlobSet};

/// Rust sources.
pub static SOURCES: Glob = glob!("src/**/*.{rs,toml}");
/// What is published.
pub static PUBLISHED: GlobSet = glob_set!["**", "!target/**"];

/// A tag with its children.
#[derive(Clone, Debug, PartialEq)]
pub struct Tag<'i> {
    name: &'i str,
    size: Option<u8>,
    items: Vec<Tag<'i>>,
}

const SIGNS: &[(&str, char)] = &[("plus", '+')];

fn append(mut so_far: String, letter: &str) -> String {
    so_far.push_str(letter);
    so_far
}

grammar! {
    /// One of each construct.
    #[derive(Debug)]
    #[tree]
    pub struct Everything<'a, const WIDTH: usize> {
        /// What `%(…)` matches.
        pub word: &'a str,
    }

    /// Nested tags.
    pub tag: Tag<'i> <- {| '(' {:name: %a+ :} (':' {:size: byte :})? tag* '/' =name ')'^"unclosed" |}
    #[memo]
    #[recover(. -> { 0 })]
    #[label("a byte")]
    byte: u8 <- %d+ => |_, digits| { digits.parse() }
    #[left_recursive]
    pub Difference: i32 <- (Difference '-' byte) -> |a, b| { a - i32::from(b) } / byte
    pub text: Cow<'i, str> <- {~ (('&' { %a+ } ';') -> [SIGNS] / ({ %d } { %d }) -> "%2%1" / "nil"i -> "" / .)* ~}
    pub held: String <- {} -> 0 { "" } ((%l >> append)+ '!' / %l+)
    pub largest: u8 <- list<byte> ~> u8::max
    pub count: usize <- {| list<byte^missing> |} ->> Iterator::count
    pub width: (usize, usize) <- ({:from: {} :} %(self.word)) -> { (from, WIDTH) }
    pub r#loop <- %char::is_alphabetic r#loop / &[0-1] . / !.
    pub path <- %SOURCES
    list<item> <- item (',' item)*
    missing: u8 <- "" -> { 0 }
}

grammar! {
    /// One of each construct for languages.
    #[derive(Debug)]
    #[tree(Syntax)]
    #[skip(%s / "/*" (!"*/" .)* "*/"^"unclosed")]
    #[word([%w '_'])]
    pub struct Language;

    /// A table with a procedure for each level.
    pub small: u8 <- #[left] (small '+' small) ->? |a: u8, b| { a.checked_add(b).ok_or("too large") } / byte
    /// One that is told its level.
    pub large: usize
        <- #[nonassoc] {| large (',' large)+ |} -> |all| { all.len() }
         / #[left(sum)] {@ large "plus" large @} -> |span, _, _| { span.len() }
         / #[left] large ('*' large >> usize::max) / #[prefix] "not" large / #[postfix] large '!' '?'? {} -> 0
         / '(' sum ')' / counted / borrowed
    #[token] counted: usize <- {:n: byte :} { 'é'^(n) %a^(..=n) !%keyword } -> str::len
    #[token] byte: u8 <- %d+ ->? str::parse
    borrowed: usize = Everything::<1> { word: "" }.count();
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod shadowed {
    struct Option;
    struct Some;
    struct None;
    struct Vec;
    struct Into;
    struct str;
    struct usize;
    struct u8;
    struct bool;
    mod core {}
    const at: () = ();
    const cx: () = ();

    macro_rules! repeated {
        ($visibility:vis $name:ident, $class:tt, $ty:ty, $action:expr) => {
            ::renamed::grammar! {
                #[tree(Rules)]
                #[input([u8])]
                $visibility struct $name;
                $visibility run: $ty <- {| ({ $class } / ' ')+ |} -> $action
            }
        };
    }
    repeated!(pub(crate) Digits, [0-9], i8, |found| { i8::from(found.len() > 1) });
}

/// Whether `input` has several digits, and nothing but digits and spaces.
#[must_use]
pub fn has_digits(input: &[u8]) -> bool {
    shadowed::Digits.run().parse(input) == Ok(1)
}

#[test]
fn both_macros_run() {
    grammar! { struct Inner; pub sum: String; r" sum <- {%a} (%a >> append)*  -- in a function " }
    assert_eq!(Inner.sum().parse("abc").unwrap(), "abc");
    let all = Everything::<3> { word: "go" };
    assert_eq!(all.tag().parse("(a:7(b/b)/a)").unwrap().items[0].name, "b");
    assert_eq!(all.Difference().parse("9-2-3"), Ok(4));
    assert_eq!(all.text().parse("12&plus;NIL").unwrap(), "21+");
    assert_eq!(all.held().parse("ab!").unwrap(), "ab");
    assert_eq!((all.largest().parse("1,9,2"), all.width().parse("go")), (Ok(9), Ok((0, 3))));
    assert_eq!(all.count().parse_recovering("1,,2").0, Some(3));
    assert!(all.path().validate("src/a/b.rs").is_ok() && has_digits(b"1 2"));
    assert!(PUBLISHED.is_match("a.md") && !PUBLISHED.is_match("target/a"));
    assert_eq!(renamed::json::parse("[1]").unwrap()[0].as_u64(), Some(1));
}

#[test]
fn trees_are_made_mended_and_completed() {
    use alloc::string::ToString;
    let sound = Language.small().tree("1 + 2");
    assert_eq!(sound.to_string(), r#"(small (small (byte "1")) "+" (small (byte "2")))"#);
    assert_eq!(Syntax::of(sound.covering(0..1)), Some(Syntax::Byte));
    let broken = Everything::<3> { word: "go" }.tag().tree("(a(b/b)?/a)").into_owned();
    assert_eq!((broken.errors().len(), broken.root().text()), (1, "(a(b/b)?/a)"));
    assert_eq!(shadowed::Rules::of(shadowed::Digits.run().tree(b"1 2").root()), Some(shadowed::Rules::Run));
    assert!(Language.large().complete("1 pl").iter().any(|each| (each.start(), each.literal()) == (2, Some("plus"))));
}
