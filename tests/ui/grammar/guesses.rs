// Errors whose cause is something that the macro has assumed.
use pegsmith::{Items, grammar};

fn count(words: Vec<&str>) -> usize {
    words.len()
}

fn lent(_: Items<'_, &str>) {}

grammar! {
    pub struct Pairs;
    pub function: usize <- {| word word (',' word word)* |} -> count
    pub closure: usize <- (pairs word) -> |words: Vec<&str>, _| { words.len() }
    pub items: () <- {| (word word)* |} ->> lent => |_, _| { true }
    pub inferred: usize <- pairs -> |pairs: Vec<_>| { pairs[0].1.len() }
    pairs <- {| (word word)* |}
    word <- { %a }
}

grammar! {
    pub struct Templates;
    pub marked <- #[left] marked '+' marked / #[postfix] wrap<marked '!'> / %d
    pub unmarked <- #[left] unmarked '+' unmarked / wrap<unmarked '-' unmarked> / %d
    wrap<p> <- p
}

grammar! {
    pub struct Reversed;
    pub letters <- [0x41-0x5a 0xc0-0xdf]
}

fn main() {}
