//! The feature `trace`.
#![cfg(feature = "trace")]

pegsmith::grammar! {
    struct Calls;
    pub statement <- name '(' ')'^"unclosed" / name '=' name
    name <- [a-z]+
    pub dashes <- '-' dashes / !.
}

#[test]
fn rules_are_listed_with_places_outcomes_and_repeats() {
    let expected = "\
statement at 1:1 failed
  name at 1:1 matched `ab`
  name at 1:1 matched `ab`
  name at 1:4 failed

rule         tried  again at the same place
name             3      1
statement        1      0";
    assert_eq!(Calls.statement().trace("ab=1").to_string(), expected);
}

#[test]
fn labels_and_tail_calls_show() {
    assert!(Calls.statement().trace("f(").to_string().starts_with("statement at 1:1 ended the parse\n"));
    let trace = Calls.dashes().trace("--").to_string();
    assert!(
        trace.starts_with("dashes at 1:1 matched `--`\n  dashes at 1:2 goes on in place of its caller\n"),
        "{trace}"
    );
}

#[test]
fn blanks_keywords_and_operands_show() {
    pegsmith::grammar! {
        #[skip(' ')]
        #[word(%a)]
        struct Sums;
        pub e <- #[left] e "plus" e / name
        #[token] name <- !%keyword %a
    }
    let expected = "\
e at 1:1 matched `a plus b`
  name at 1:1 matched `a`
    %keyword at 1:1 failed
  #[skip] at 1:2 matched ` `
  #[skip] at 1:7 matched ` `
  e at 1:8 matched `b`
";
    let trace = Sums.e().trace("a plus b").to_string();
    assert!(trace.starts_with(expected), "{trace}");
}

#[test]
fn a_rule_that_could_recover_says_so() {
    pegsmith::grammar! { struct G; #[recover(.)] pub a <- 'a' }
    assert!(
        G.a().trace("b").to_string().starts_with("a at 1:1 failed\n#[recover] at 1:1 is left to parse_recovering\n")
    );
}

#[test]
fn both_sides_of_an_enclosed_text_show() {
    pegsmith::grammar! {
        struct Cells;
        pub cell <- text |> digits(2) ','
        text <- [^ ',']*
        digits(count: usize) <- %d^(count)
    }
    let trace = Cells.cell().trace("12,").to_string();
    let expected = "cell at 1:1 matched `12,`\n  text at 1:1 matched `12`\n  digits at 1:1 matched `12`\n";
    assert!(trace.starts_with(expected), "{trace}");
}
