#![deny(warnings)]
use pegsmith::grammar;

grammar! {
    pub struct Warned;
    pub prefix <- 'a' / "ab"
    pub after_sure <- 'a'? / 'b'
    pub through_rules <- name / keyword
    pub repeated <- name '(' / name '(' ')'
    pub blank <- [a-z ]
    pub separated <- ['a' | 'b']
    pub greedy <- .* ';'
    pub lazy <- '"' .*? '"'
    pub list <- name ++ ','
    pub no_items: Vec<&'i str> <- {| name (',' name)* |}
    pub never_none: Option<&'i str> <- %a?
    #[left_recursive]
    pub rightwards <- rightwards '-' rightwards / name
    pub slash <- 'a' /
    name <- %a+
    keyword <- "if"
    forgotten <- 'x'
}

grammar! {
    pub struct InText;
    "start <- '<' / '<='
     forgotten <- 'x'"
}

grammar! {
    pub struct Allowed;
    #[allow(unreachable_patterns)]
    pub prefix <- 'a' / "ab"
    #[allow(dead_code)]
    forgotten <- 'x'
    _spare <- 'x'
}

grammar! {
    pub struct Innocent;
    pub longest_first <- "ab" / 'a'
    pub guarded <- 'a' !'b' / "ab"
    pub refusing: () <- 'a' => |_, _| { false } / "ab" -> {()}
    pub wide <- 'é' / 'ê' / ['ë'] / [^'ì'] / 'ì'
    pub cases <- "a" / "a"i
    pub layout <- [ a-z A-Z _ ] [^ '"' '\\'] [a-z ' ']
    pub generic <- either<'a', 'b'> either<'a', 'a'>
    pub stops_short <- (!';' .)* ';' [a-z]* [a-z0-9] 'é'* 'ê' "ab"* 'a' .* !.
    pub empty_table: Vec<u8> <- "[]" -> {}
    pub may_be_none: Option<&'i str> <- { %a }?
    either<p, q> <- p / q
}

grammar! {
    struct Cliffs { count: std::cell::Cell<u32> }
    pub sum: () <- term '+' sum / term
    term: () <- '(' sum ')' / %a => |_, _| { self.count.replace(1) == 0 }
    pub list: () <- {:n: length :} (list^(n) ';' / list^(n) '.')
    length: u8 <- %d ->? str::parse
}

fn main() {}
