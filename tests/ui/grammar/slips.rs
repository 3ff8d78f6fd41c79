// Patterns that are valid, but do not mean what they seem to.
#![deny(warnings)]
use pegsmith::grammar;

grammar! {
    pub struct Suffixes;
    pub bounded <- %x^+3^-6
    pub product <- %x^3^6
    pub lazy <- %x+? ';'
    pub sure <- %x*^"a number"
    pub at_end <- %x !.^"the end"
    pub never <- !';'* ';'
    pub always <- &';'? .
    pub constant: &'i str <- &';' -> { "end" } .
    pub peeked: &'i str <- &{ %u } %a+
    pub signed: i8 <- '-'? %d+ ->? str::parse
    pub decimal: f32 <- %d+ '.' %d+ ->? str::parse
    pub exponent: f32 <- %d+ ('.' %d+)? ('e' %d+)? ->? str::parse
    pub pair: () <- {:key: %a :} {:value: %d :} -> { (key, value) }
}

grammar! {
    pub struct Grouping;
    #[left_recursive]
    pub padded <- padded '/' padded ' '* / %d
    #[left_recursive]
    pub apart <- quotient / %d
    quotient <- apart '/' apart
}

grammar! {
    pub struct Terminals;
    pub accent <- "café"i
    pub regex <- "[a-f]+"
    pub letters <- [A-z]
    pub signs <- [+-.]
    pub bar <- [a-f|0-9]
    pub month <- [1-12]
    pub negated <- [!0-9]
    pub any <- [_]
    pub option <- [ sign ] %d ["else" %d]
    pub sign <- '-'
    pub empty <-
}

grammar! {
    pub struct InText;
    pub offset: usize;
    r#"
        offset  <- { } escapes classes range
        escapes <- '\r\n' '\x41'
        classes <- [^\t] [\0-9] ['a'-'f']
        range   <- 'a'..'f'
    "#
}

grammar! {
    pub struct Labels { pub indent: usize }
    pub constant <- %x^DIGITS
    pub field <- ' '^indent
    pub group <- {:size: length :} .^size
    pub misspelt <- '('^no_braket ')'^no_bracket
    pub unused <- ';'^no_semicolom
    pub innocent <- '['^no_lsquare ']'^no_rsquare ','^ERR_COMMA '1'^error1 '2'^error2 {:key: %a :}^key constant^constants
    length: u8 <- . -> { 1 }
    no_bracket <- ""
    no_semicolon <- ""
    no_lsquare <- ""
    error1 <- ""
}

grammar! {
    pub struct Spare;
    pub leading <- / 'a' / 'b'
    WHITESPACE <- ' '
}

grammar! { pub struct Backslash; r"escaped <- '\\' ." }

grammar! {
    pub struct Lints;
    #[allow(unused)]
    pub still_warned <- "é"i
    #[allow(unused)]
    #[deny(deprecated)]
    pub denied <- 'a' / "ab"
    #[allow(deprecated)]
    pub allowed <- "é"i %x^3^6 [A-z]
    #[allow(deprecated)]
    forgotten <- 'x'
}

grammar! {
    pub struct Innocent;
    pub counts <- (%x^3)^6 (%x+)? ';' (!.)^"the end"
    pub caseless <- "中文"i "[x]+"
    pub classes <- [!-~] [!=] [0-79] [a-ff-z] [+-] [a-z,] [aeiou] [a-z_]
    pub abc <- [abc]
    pub prefixed: u8 <- '#' %d+ ->? str::parse
    pub twice <- &({:first: . :} =first) . .
    pub bound: (usize, Point) <- {:x: . :} =x ('a' -> { let x = 1; x }) ('b' -> { Point { x: 2 } })
    #[left_recursive]
    pub index <- index '[' index ']' / %d
}

grammar! { pub struct Escapes; r#"escape <- '\n' / '\\' / '\' [\rt"]"# }

pub struct Point {
    pub x: u8,
}

fn main() {}
