//! The starts that `find` passes over.

use pegsmith::grammar;
use std::cell::Cell;

thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });

fn letter(unit: char) -> bool {
    LOOKS.set(LOOKS.get() + 1);
    unit.is_alphabetic()
}

macro_rules! searches {
    ($name:ident $($attribute:tt)*) => {
        grammar! {
            $($attribute)*
            struct $name;
            pub signed <- '+'? [a-z]+ '@'
            pub either <- [a-z]+ '@' / [a-c 'é']+ '#' / %d+
            pub letters <- %letter+ '@'
            pub pairs <- ("ab" / "é")^+2 "@b"
            pub quoted <- '"' ('\\' . / [^ '"' '\\'])* '"' '#'
            pub repeated <- {:word: %a+ :} '+' =word
            pub wide <- [^ ' ' '#']* "#@"
            pub inside <- [a-d 'é']+ "@b" %d?
            pub suffix <- [^ ' ']^-3 ("+#" / "@@")
            pub any_case <- "Ba#"i
            pub words <- "ab@" / "d1" / "é+" / "bé" / "#a" / "1 a" / "+@" / "dd\n" / "@1" / "\"d"
            pub shaped <- %d [a-b] . '@'
            #[skip(' ' / '#' [^ '\n']*)]
            pub spaced <- 'a' 'b'* '@'
        }
    };
}

searches!(Fast);
searches!(Plain #[__unoptimised]);

#[test]
fn the_matches_are_those_of_trying_every_start() {
    const PIECES: [&str; 15] = ["a", "b", "ab", "d", "é", "+", "@", "#", "1", " ", "\n", "\"", "\\\"", "# a", "A"];
    let (mut rng, mut matches) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..300 {
        let count = rng.usize(..60);
        let mut piece = |_| PIECES[rng.usize(..PIECES.len())].repeat([1, 1, 1, 1, 1, 2, 30, 70][rng.usize(..8)]);
        let input = String::from_iter((0..count).map(&mut piece));
        macro_rules! compare {
            ($($rule:ident)*) => {$(
                let found = Vec::from_iter(Fast.$rule().find_iter(&input));
                assert_eq!(found, Vec::from_iter(Plain.$rule().find_iter(&input)), "{} on {input:?}", stringify!($rule));
                matches += found.len();
            )*};
        }
        compare!(signed either letters pairs quoted repeated wide inside suffix any_case words shaped spaced);
    }
    assert!(matches > 500, "only {matches} matches");
}

#[test]
fn a_run_is_not_read_again_from_each_character() {
    assert_eq!(Fast.letters().find(&("é".repeat(5000) + " b@")).unwrap().1, 10_001..10_003);
    assert!(LOOKS.get() < 25 * 5000, "{} looks", LOOKS.get());
}

#[test]
fn a_run_that_a_count_depends_on_is_tried_from_each_start() {
    grammar! {
        struct Lengths;
        pub field: () <- {:n: length :} ':' %a^(n) ';'
        length: usize <- { %d+ } -> str::len
    }
    assert_eq!(Lengths.field().find("123:ab;").unwrap().1, 1..7);
}
