//! Choices of many literals, whose alternatives share their code, each against the same grammar taken as written.

use fastrand::Rng;
use pegsmith::grammar;
use std::borrow::Cow;

type Maker = fn() -> usize;

macro_rules! lists {
    ($name:ident $(#[$attribute:meta])* [$($word:tt)*]) => {
        grammar! {
            $(#[$attribute])*
            #[skip(' ')]
            #[word([%a 'é'])]
            struct $name;

            pub constants: Vec<&'static str> <- {| ($($word -> { $word } /)* ("+" / "plus") -> { "sum" })* |}
            pub spans: Vec<(usize, usize)> <- {| ($({@ $word @} -> |span| { (span.start, span.end) } /)* ({} '+' {}) -> |a, b| { (a, b) })* |}
            pub calls: Vec<usize> <- {| ($(($word '(' ')') -> str::len /)* $($word -> { 0 } /)* '+' -> { 9 })* |}
            #[token]
            pub replaced: Cow<'i, str> <- {~ ($($word -> "<%0>" /)* ' ' / '+')* ~}
            pub total: String <- "" -> String::from ($($word >> append /)* '+')*
            // Each closure becomes a pointer only because the first value is one.
            pub coerced: usize <- ('+' -> { (|| 0) as Maker } $(/ $word -> { || $word.len() })*) -> |make| { make() }
        }
    };
}

fn append(text: String, word: &str) -> String {
    text + word + ","
}

macro_rules! both {
    ($($word:tt)*) => {
        lists!(Fast [$($word)*]);
        lists!(Plain #[__unoptimised] [$($word)*]);
    };
}

both! {
    "aaa" "aab" "aac" "aad" "aae" "aa" "aba" "abb" "abc" "abd" "abe" "ab" "aca" "acb" "acc" "acd" "ace" "ac" "ada"
    "adb" "adc" "add" "ade" "ad" "aea" "aeb" "aec" "aed" "aee" "ae" "baa" "bab" "bac" "bad" "bae" "ba" "bba" "bbb"
    "bbc" "bbd" "bbe" "bb" "bca" "bcb" "bcc" "bcd" "bce" "bc" "bda" "bdb" "bdc" "bdd" "bde" "bd" "bea" "beb" "bec"
    "bed" "bee" "be" "caa" "cab" "cac" "cad" "cae" "ca" "cba" "cbb" "cbc" "cbd" "cbe" "cb" "cca" "ccb" "ccc" "ccd"
    "cce" "cc" "cda" "cdb" "cdc" "cdd" "cde" "cd" "cea" "ceb" "cec" "ced" "cee" "ce" "daa" "dab" "dac" "dad" "dae"
    "da" "dba" "dbb" "dbc" "dbd" "dbe" "db" "dca" "dcb" "dcc" "dcd" "dce" "dc" "dda" "ddb" "ddc" "ddd" "dde" "dd"
    "dea" "deb" "dec" "ded" "dee" "de" "eaa" "eab" "eac" "ead" "eae" "ea" "eba" "ebb" "ebc" "ebd" "ebe" "eb" "eca"
    "ecb" "ecc" "ecd" "ece" "ec" "eda" "edb" "edc" "edd" "ede" "ed" "eea" "eeb" "eec" "eed" "eee" "ee"
}

#[test]
fn each_word_has_its_own_value() {
    assert_eq!(Fast.constants().parse("aaa ee plus+cd eee").unwrap(), ["aaa", "ee", "sum", "sum", "cd", "eee"]);
    assert_eq!(Fast.spans().parse("ab + eee").unwrap(), [(0, 2), (3, 5), (5, 8)]);
    assert_eq!(Fast.calls().parse("ab ( ) ab eee()").unwrap(), [6, 0, 5]);
    assert_eq!(Fast.replaced().parse("abcde+").unwrap(), "<abc><de>+");
    assert_eq!(Fast.total().parse("ee+aab").unwrap(), "ee,aab,");
    assert_eq!(Fast.coerced().parse("eed"), Ok(3));
    assert_eq!(Fast.constants().parse("ab abé").unwrap_err().expected().len(), 153);
}

#[test]
fn answers_and_errors_are_those_of_the_choice_as_written() {
    let (mut rng, pieces) = (Rng::with_seed(5), ["aa", "ee", "cd ", "e", "b ", " ", "+", "plus", "()", "(", "é"]);
    let mut verdicts = [0; 2];
    for _ in 0..600 {
        let input = String::from_iter((0..rng.usize(..5)).map(|_| pieces[rng.usize(..pieces.len())]));
        macro_rules! compare {
            ($($rule:ident)*) => {$(
                let (fast, plain) = (Fast.$rule(), Plain.$rule());
                assert_eq!(fast.parse(&input), plain.parse(&input), "{} on {input:?}", stringify!($rule));
                assert_eq!(fast.partial(&input), plain.partial(&input), "{} on {input:?}", stringify!($rule));
                verdicts[usize::from(fast.is_match(&input))] += 1;
            )*};
        }
        compare!(constants spans calls replaced total coerced);
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}
