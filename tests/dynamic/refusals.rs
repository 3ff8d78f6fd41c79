//! Sources that are refused, and where.

use crate::{builder, places};
use pegsmith::Grammar;

/// There is one mistake, which begins at the first `place` in the source, and whose message has `words`.
#[track_caller]
fn assert_refused(source: &str, place: &str, words: &str) {
    let error = builder(source).build().unwrap_err();
    let [mistake] = error.mistakes() else { panic!("{error}") };
    assert_eq!(Some(mistake.span().start), source.find(place), "{error}");
    assert!(mistake.message().contains(words), "{error}");
}

#[test]
fn what_needs_rust_is_refused_at_its_place() {
    assert_refused("s <- 'a' -> { 1 }", "{ 1 }", "a block needs Rust");
    assert_refused("s <- 'a' -> |text| { text }", "|text|", "a closure needs Rust");
    assert_refused("s <- 'a' => self.check", "self", "`self` needs Rust");
    assert_refused("s <- 'a' -> [TABLE]", "[TABLE]", "a query needs Rust");
    assert_refused("s <- 'a' %char::is_alphabetic", "char", "needs Rust");
    assert_refused("s <- 'a' %(self.verb)", "(", "needs Rust");
    assert_refused("s <- 'a'^(WIDTH + 1)", "^(", "count needs Rust");
    assert_refused("s <- date  date: () = Dates.date();", "Dates", "a borrowed rule needs Rust");
}

#[test]
fn bytes_and_files_are_refused() {
    assert_refused("#[input([u8])] struct G; s <- .", "input", "bytes");
    assert_refused("struct G; file \"Cargo.toml\";", "\"Cargo", "reads no files");
}

#[test]
fn an_unknown_name_gets_the_nearest_known() {
    for arrow in ["->", "->?", "=>", "~>"] {
        assert_refused(&format!("{{ . }} {arrow} tonumbr"), "tonumbr", "did you mean `tonumber`?");
    }
    assert_refused("{ . } . >> add", "add", "there is no function named `add`");
    assert_refused("%digt+", "digt", "did you mean `%digit`?");
    assert_refused("s <- nmae  name <- %a+", "nmae", "did you mean `name`?");
}

#[test]
fn the_macros_checks_are_made() {
    assert_refused("s <- s 'a' / 'b'", "s 'a'", "left");
    assert_refused("s <- ('a'?)* 'b'", "* 'b'", "empty");
    assert_refused("s <- 'a' \"bc", "\"bc", "never closed");
    assert_refused("s <- 'a' ('b' 'c'", "('b'", "never closed");
}

#[test]
fn an_arrow_beyond_ascii_gets_its_hint() {
    assert_refused("s <- t\nt ← 'y'", "←", "a rule is defined with `<-`");
}

#[test]
fn a_group_cannot_be_named_items_beside_unnamed_values() {
    assert!(Grammar::new("{| {:items: %a :} %d |}").is_ok());
    assert_refused("{| {:items: %a :} { %d } |}", "{:items", "takes this table's unnamed values");
}

#[test]
fn all_mistakes_come_in_order_with_their_lines() {
    let source = "s <- \"é\" t -> nothing\n\tu\nt <- 'a' -> { 1 }";
    let error = Grammar::new(source).unwrap_err();
    assert_eq!(places(source, error.mistakes()), [(1, 15, "nothing"), (2, 2, "u"), (3, 13, "{")]);
    let shown = error.to_string();
    assert!(shown.starts_with("1:15: ") && shown.ends_with("\nt <- 'a' -> { 1 }\n            ^"), "{shown}");
    assert_eq!(shown.lines().count(), 9);
}

#[test]
fn places_in_text_are_those_of_the_source() {
    let source = "\u{feff}s <- 'é' t\r\n-- a comment\r\nr <- %a -> f";
    let error = Grammar::from_re(source).unwrap_err();
    assert_eq!(places(source, error.mistakes()), [(1, 10, "t"), (3, 12, "f")]);

    let source = "struct G;\nr#\"\n  s <- 'é' t\n\"#";
    assert_eq!(places(source, Grammar::new(source).unwrap_err().mistakes()), [(3, 12, "t")]);
}

#[test]
fn a_source_cannot_put_control_codes_into_its_error() {
    for source in ["\x1b[2J", "'a' -> \"\x1b[2J%\"", "s <- t // \x1b[2J\u{9b}", "[\x1b-\x07]"] {
        for error in [Grammar::new(source).err(), Grammar::from_re(source).err()].into_iter().flatten() {
            assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'), "{:?}", error.to_string());
        }
    }
}
