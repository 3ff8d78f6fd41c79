// What other notations write, and this one cannot read.
use pegsmith::grammar;

grammar! {
    struct Counts;
    pub braces <- %d^{2,4}
    pub open <- %d{2,}
    pub angles <- %d*<2,4>
    pub comma <- %d^(2,4)
    pub range <- %d^2..4
    pub at_least <- %d^+WIDTH
    pub path <- %d^limits::WIDTH
    pub stacked <- %d^-4^+2
    pub group <- (?: 'a')
}

grammar! {
    struct Classes;
    r"
        both    <- posix escaped
        posix   <- [[:digit:]]
        escaped <- [^\]]
    "
}

grammar! {
    struct Signs;
    pub bnf ::= 'a'
    pub anchor <- ^"if"
    pub times <- 3 * 'a'
    pub loop_first <- *'a'
    pub atomic <- @{ 'a' }
    pub caseless <- [a-z]i
    pub constant: () <- %d{WIDTH}
    pub from_file <- include_str!("start.peg")
    pub stack <- PUSH('a')
}

grammar! { struct InText; r"start <- 'a' /* one */  digits <- \d+" }
grammar! { struct Path; pub start; "start.peg" }
grammar! { struct Included; pub start; include_str!("start.peg") }
grammar! { struct Joined; pub start; concat!("start <- ", "'a'") }
grammar! { struct Constant; pub start; GRAMMAR }

fn main() {}
