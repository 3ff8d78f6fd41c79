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

grammar! { struct Included; pub start; include_str!("start.peg") }
grammar! { struct Joined; pub start; concat!("start <- ", "'a'") }
grammar! { struct Constant; pub start; GRAMMAR }

fn main() {}
