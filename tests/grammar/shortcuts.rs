//! The idioms that the optimiser knows, each against the same grammar taken as written.

use fastrand::Rng;
use pegsmith::grammar;
use std::borrow::Cow;

/// Large enough not to fit in registers.
#[derive(Debug, PartialEq)]
pub struct Tree {
    text: String,
    children: Vec<Tree>,
}

fn leaf(text: &str) -> Tree {
    Tree { text: text.into(), children: Vec::new() }
}

fn join(left: Tree, sign: &str, right: Tree) -> Tree {
    Tree { text: sign.into(), children: vec![left, right] }
}

macro_rules! idioms {
    ($name:ident $($attribute:tt)*) => {
        grammar! {
            $($attribute)*
            struct $name;

            pub octets: Vec<u8> <- {| octet ('.' octet)^3 |}
            octet: u8 <- ('0' / [1-9] %d^-2) => |_, text| { text.parse().ok() }
            pub counts: Vec<u64> <- {| count ('.' count)* |}
            count: u64 <- ('0' / [1-9] %d*) ->? str::parse
            pub signed: Vec<i16> <- {| (('-'? ('0' / %d+)) ->? str::parse / [. -])* |}
            pub doubles: Vec<u64> <- {| (double -> f64::to_bits ' '*)* |}
            double: f64 <- [%d '.' '-' 'e']+ ->? str::parse
            pub singles: Vec<u32> <- {| (single -> f32::to_bits ' '* / .)* |}
            single: f32 <- [%d '.' '-' 'e']+ => |_, text| { text.parse().ok() }

            pub path: (&'i str, Option<&'i str>) <- { ('/' ([%w '!' '$' '=' '_' '~'] / '%' %x %x)*)* } { ('.' %d*)+ }?
            pub escapes: Vec<usize> <- {| ('/' ([a-z] / {} '%' %x %x)*)+ |}
            pub masked: Cow<'i, str> <- {~ ("key=" %w+ -> "*" / .)* ~}
            pub comment: &'i str <- { (!("*/" / "*)") .)* } .^2 .*

            pub names: Vec<&'i str> <- {| (name / keyword / __ [^ %a])* |}
            name <- !(keyword ![%w 'é']) { [%a 'é'] [%w 'é' '一'-'龥']* }
            keyword <- "assert" / "as" / "if" / "in" / "for"i
            pub shadowed: Vec<&'i str> <- {| ({ hiding !%a } / .)* |}
            #[allow(deprecated, reason = "one word hides another on purpose")]
            hiding <- "as" / "assert" / "if" / "in"

            pub sum: Tree <- product (({ [+-] } __ product) >> join)*
            product: Tree <- power (({ "**" / '.' } __ power) >> join)*
            power: Tree <- '-' __ power / atom (({ '^' } __ power) >> join)?
            atom: Tree <- { %w+ } -> leaf __ / '(' __ sum ')' __
            __ <- ([' ' '\t' '\n'] / '#' [^ '\n']*)*

            pub forms: Tree <- addition / subtraction / operand
            addition: Tree <- (operand __ { '+' } __ forms) -> join
            subtraction: Tree <- (operand __ { '-' } __ forms) -> join
            operand: Tree <- ({ %w+ } -> leaf { '.' } operand) -> join / { %w+ } -> leaf / '(' __ forms __ ')'

            #[skip([' ' '\t' '\n'])]
            pub spaced: Tree <- factor (({ [+-] } factor) >> join)*
            #[skip([' ' '\t' '\n'])]
            factor: Tree <- '(' spaced ')' / word (({ '^' } factor) >> join)?
            #[token]
            word: Tree <- { %w+ } -> leaf
        }
    };
}

idioms!(Fast);
idioms!(Plain #[__unoptimised]);

/// Compares the rules on texts of up to `most` pieces, of which many must match and many fail.
macro_rules! compare {
    ($pieces:expr, $most:expr, $($rule:ident)*) => {{
        let (mut rng, pieces, mut verdicts) = (Rng::with_seed(11), $pieces, [0; 2]);
        for _ in 0..4000 {
            let count = rng.usize(..=$most);
            let input = String::from_iter((0..count).map(|_| pieces[rng.usize(..pieces.len())]));
            $(
                let (fast, plain) = (Fast.$rule(), Plain.$rule());
                assert_eq!(fast.parse(&input), plain.parse(&input), "{} on {input:?}", stringify!($rule));
                assert_eq!(fast.parse_opt(&input), plain.parse(&input).ok(), "{input:?}");
                assert_eq!(fast.is_match(&input), plain.is_match(&input), "{input:?}");
                assert!(fast.find_iter(&input).eq(plain.find_iter(&input)), "{input:?}");
                verdicts[usize::from(fast.is_match(&input))] += 1;
            )*
        }
        assert!(verdicts.iter().all(|&count| count > 15), "{verdicts:?}");
    }};
}

#[test]
fn numbers_are_read_alike_in_short_and_long_inputs() {
    compare!(["0.", "7.", "25.", "255.", "256.", "0", "9", "199"], 5, octets);
    compare!(["0", "1", "98", ".", ".", "-", "32767", "18446744073709551615", "é"], 9, counts signed);
}

#[test]
fn floats_are_read_alike_in_short_and_long_inputs() {
    let room = " ".repeat(40);
    compare!(["0", "7", "12345678", "16777217", ".", "-", "e", " ", &room, &room], 8, doubles singles);
}

#[test]
fn segments_are_scanned_together() {
    compare!(["/", "/", "a", "abcdefghijklmnopq", "~", "%2f", "%", ".", "1", "é"], 7, path escapes);
}

#[test]
fn a_loop_finds_what_it_seeks_near_and_far() {
    let (long, longer) = ("ke*é".repeat(30), "-".repeat(211));
    compare!(["key=", "key=a", "ey=", "*/", "*)", "*", " ", &long, &longer], 7, masked comment);
}

#[test]
fn keywords_in_a_rule_of_their_own_keep_their_order() {
    compare!(["as", "sert", "if", "in", "FOR", "x", "1", "é", "文", " ", " ", "#\n"], 12, names shadowed);
}

#[test]
fn levels_hand_on_their_values() {
    let pieces =
        ["a", "a+", "b ", "c.", "d**", "e^", "-", "+", " ", "(f)", "(", ")", "\n\t\t\t\t\t\t\t\t\t\t ", "#+\n"];
    compare!(pieces, 7, sum spaced forms);
}

#[test]
fn a_refusal_in_a_left_recursion_fails_only_its_own_rule() {
    fn refuse(_: usize, _: usize) -> Result<usize, &'static str> {
        Err("no sums")
    }
    grammar! {
        struct Sums;
        pub ahead: () <- &(any => |_, length: usize| { Some(length) }) .*
        any: usize <- term '!' / sum / { . } -> str::len
        #[left_recursive] sum: usize <- (sum '+' term) ->? refuse / term
        term: usize <- { %d+ } -> str::len
    }
    assert_eq!(Sums.ahead().parse_opt("1+0"), Some(()));
}

/// These fail to build if a rule that is factored with its rivals loses its type's name or gets their lints.
#[deny(unused_imports)]
mod factored_rules {
    use pegsmith::grammar;
    use std::borrow::Cow;

    grammar! {
        struct Words;
        pub length: usize <- word -> |word: std::borrow::Cow<str>| { word.len() } / { term } -> str::len
        word: Cow<'i, str> <- { term '+' }
        term: () <- 'x'+
    }

    #[allow(unused_variables)]
    mod lints {
        pegsmith::grammar! {
            pub struct Sums;
            #[deny(unused_variables)] pub any: usize <- sum / term
            sum: usize <- (term '+' term) -> |first, second| { first }
            term: usize <- { %d+ } -> str::len
        }
    }

    #[test]
    fn keep_their_values() {
        assert_eq!(["xx+", "xx"].map(|text| Words.length().parse_opt(text)), [Some(3), Some(2)]);
        assert_eq!(["12+3", "123"].map(|text| lints::Sums.any().parse_opt(text)), [Some(2), Some(3)]);
    }
}

#[test]
fn a_long_substitution_keeps_little_spare_room() {
    grammar! {
        struct Lines;
        pub first: Cow<'i, str> <- {~ ('x' -> "y" / [^ '\n'])* ~} .*
    }
    let line = "-".repeat(70_000);
    let input = format!("{line}x\n{}", line.repeat(20));
    let Ok(Cow::Owned(first)) = Lines.first().parse(&input) else { panic!("nothing was replaced") };
    assert!(first == line + "y" && first.capacity() <= 2 * first.len(), "{}", first.capacity());
}
