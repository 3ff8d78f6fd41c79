// Grammars that are valid in LPeg. Each gets one message, and tests/grammar compiles its mend.
#![deny(deprecated)]
use pegsmith::grammar;

grammar! { pub struct Nested; pub s: Vec<&'i str>; "s <- ( r <- {.} r? )" }
grammar! { pub struct Unclear; pub s; r: (); "s <- ( r <- 'a' r? ) ( r <- 'b' r? )" }
grammar! { pub struct Typed; pub s: Vec<&'i str>; r: Vec<&'i str>; "s <- {| r |}  r <- {.} r?" }
grammar! { pub struct Split; pub s: Vec<(&'i str, &'i str)>; "s <- {| {.} r {.} |}  r <- {'a'} {'b'} r?" }
grammar! { pub struct Reference; pub s; "s <- {:k: ({.} {.}) -> 2 :} =k" }
grammar! { pub struct Second; pub s: &'i str; "s <- ({.}+) -> 2" }
grammar! { pub struct Mixed; pub s: Vec<&'i str>; "s <- {| {} {.} |}" }
grammar! { pub struct Row; pub s: (usize, &'i str); "s <- {| {} {.} |}" }
grammar! { pub struct Tables; pub s: Outer<'i>; "s <- {| {:key: . :} {:inner: {| {:value: . :} |} :} |}" }
grammar! { pub struct Text; pub s: &'i str; "s <- 'a' -> K" }
grammar! { pub struct Query; pub s: Option<u8>; "s <- 'a' -> DIGITS" }
grammar! { pub struct Shifted; pub s: String; "s <- ({'a'}? {'b'}) -> '%1'" }
grammar! { pub struct Empty; pub s; pub t; "s <- t <- 'a'" }

grammar! {
    pub struct Innocent;
    pub swapped: String;
    #[allow(deprecated)]
    pub offset: usize;
    "swapped <- ({'a'}? {'b'}) -> '%2%1'  offset <- { }"
}

pub const K: &str = "k";
pub const DIGITS: &[(&str, u8)] = &[("a", 10)];

pub struct Outer<'i> {
    pub key: &'i str,
    pub inner: Inner<'i>,
}

pub struct Inner<'i> {
    pub value: &'i str,
}

fn main() {}
