// Mistakes in values, each reported where its cause is.
use pegsmith::grammar;

fn joined(key: &str, value: &str) -> String {
    format!("{key}{value}")
}

struct Pair;

grammar! {
    struct Arrows;
    pub closure: String <- { %a } { %d } -> |key, value| { joined(key, value) } / '-' -> String::from
    pub function: String <- { %a } { %d } -> joined
    pub choice: String <- '-' -> String::from / { %a } { %d } -> joined
    pub shared: bool <- "on" / "yes" -> { true }
    pub optional: &'i str <- { %a }?
    pub too_many: u8 <- %a -> |first, second| { 1 }
    pub no_cursor: u8 <- %a => |text| { Some(1) }
    pub too_few: u8 <- ({ %a } { %d }) -> |first| { 1 }
    pub side_by_side: &'i str <- { %a } { %d }
    pub list: Vec<&'i str> <- { %d } ('.' { %d })*
    pub optional_list: Vec<&'i str> <- ({ %d } ('.' { %d })*)?
    pub given_list: usize <- ({ %d } ('.' { %d })*) -> |all| { all.len() }
}

grammar! {
    struct Templates;
    pub width: usize <- measured<%d+>
    pub endless <- many<%d?>
    measured<p> <- (p {}) -> |text: &str, end: usize| { end - text.len() }
    many<p> <- p*
}

grammar! {
    struct ForRust;
    pub pair: Pair <- { %a } { %d } -> |_| { Pair }
    pub digits: Vec<&'i str> <- %d+
    pub fits: String <- both<{ %a }>
    pub short: String <- both<%a>
    pub numbers: Vec<u8> <- list<word>
    pub recovered: usize <- word^no_word -> |_| { 1 }
    pub typed_recovery: &'i str <- word^no_pair
    no_pair: Pair <- "" -> { Pair }
    both<p> <- (p { %d }) -> joined
    list<p> <- {| p+ |}
    word: &'i str <- %a+
    no_word <- "" -> { Pair }
}

fn main() {}
