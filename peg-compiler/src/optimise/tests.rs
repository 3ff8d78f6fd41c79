//! The optimiser's decisions, read from the printed IR and control flow.

use super::spacing;
use crate::ir::RunKind;
use crate::sets::Symbols;
use crate::testing::{assert_prints, body_of, flow, program};
use pegsmith_runtime::__private::Stride;

/// The routine that validates `pattern`. More rules may follow the pattern.
fn validating(pattern: &str) -> String {
    body_of(&flow(&format!("pub a <- r  r: () <- {pattern}")).to_string(), "r", RunKind::Match)
}

/// Where a search for `pattern` need not try.
fn shortcuts(pattern: &str) -> String {
    let printed = flow(&format!("pub a: () <- {pattern}")).to_string();
    Vec::from_iter(printed.lines().skip(1).map_while(|line| line.strip_prefix("  "))).join("\n")
}

/// The IR of `pattern` once its blanks are placed, with each place on one line.
fn spaced(pattern: &str) -> String {
    let mut program = program(&format!("#[skip(' ')] struct G; pub a <- r  r: () <- {pattern}"));
    spacing::place(&mut program);
    let body = body_of(&program.to_string(), "r", RunKind::Match);
    Vec::from_iter(body.lines().filter(|line| !line.contains("call #[skip]"))).join("\n")
}

#[test]
fn blanks_follow_each_part_up_to_the_last_that_must_consume_and_precede_the_others() {
    assert_prints(
        &spaced("'a' 'b'? 'c' 'd'*"),
        "'a'
        blanks
        choice
          sequence
            'b'
            blanks
          nothing
        'c'
        repeat 0..
          blanks
          guard [d]
          'd'",
    );
}

#[test]
fn a_loop_by_itself_has_blanks_before_each_turn_but_the_first() {
    assert_prints(
        &spaced("'a'+"),
        "v1 = position
        repeat 1..
          blanks if beyond v1
          guard [a]
          'a'",
    );
}

#[test]
fn blanks_are_given_back_after_a_call_that_consumes_nothing() {
    let body = spaced("'a' b  b: () <- 'b'?");
    assert!(
        body.starts_with("'a'\nv1 = position\nblanks\nv2 = position\ncall b#") && body.ends_with("give back v1..v2"),
        "{body}"
    );
}

#[test]
fn a_choice_dispatches_drops_the_tests_it_has_made_and_backtracks_only_where_alternatives_begin_alike() {
    assert_prints(
        &validating("'a' %d / 'b' %d / 'b' %a"),
        "either on [a]
          advance unchecked
          likely
            advance [0-9]
        or on [b] backtracks
          advance unchecked
          likely
            advance [0-9]
        else
          require [b]
          advance unchecked
          likely
            advance [A-Za-z]",
    );
}

#[test]
fn a_scan_tells_what_follows_it() {
    assert!(!validating("%d* !%d").contains("require"));
    assert!(validating("%d* !%a").contains("require [^A-Za-z] or $"));
}

#[test]
fn only_the_scan_of_a_string_keeps_stops() {
    for pattern in [r#"[^ '"' '\\']*"#, r"(%a / '\\' .)*", r#"([^ '"' ',' '\\'] / '\\' .)*"#] {
        assert!(!validating(pattern).contains("keeps stops"), "{pattern}");
    }
}

#[test]
fn of_explaining_code_only_a_lone_scan_is_inlined() {
    let printed = flow("pub a <- gap pair gap pair  gap <- ' '*  pair <- 'x' %d+").to_string();
    let inlined = printed.lines().filter(|line| line.contains("explains") && line.contains("inlined"));
    assert!(inlined.map(|line| line.split('#').next()).eq([Some("gap")]), "{printed}");
}

#[test]
fn escapes_are_exceptions_to_a_scan() {
    assert_prints(
        &validating(r#"([^ '"' '\\'] / '\\' .)*"#),
        r#"loop 0..
          scan [^"\\] keeps stops
          rare turn on [\\] backtracks
            advance unchecked
            likely
              advance any by a character"#,
    );
}

#[test]
fn a_loop_of_segments_is_one_scan() {
    assert_prints(&validating("('/' [a-z]*)+"), "advance [/]\nlikely\n  scan [/a-z] lead 2");
    assert!(validating("('/' [a-z]+)+").starts_with("loop"));
}

#[test]
fn a_class_of_many_ranges_is_scanned_by_blocks_only_in_a_long_run() {
    assert_eq!(validating("[a c e g i k]*"), "scan [acegik] bytewise first");
}

#[test]
fn a_loop_up_to_a_literal_seeks_its_two_rarest_bytes() {
    assert_prints(
        &validating(r#"(!"ten quiz" .)*"#),
        r#"loop 0..
          seek [q] at +4 and [z] at +7
          turn backtracks
            not
              "ten quiz"
            advance any by a character"#,
    );
}

#[test]
fn a_character_is_decoded_only_if_its_first_byte_does_not_tell() {
    assert_eq!(validating("[^a]"), "advance [^a] by a character");
    assert_eq!(validating("['é' a]"), "decode [aé]");
}

#[test]
fn the_run_that_explains_tries_each_alternative_from_the_horizon_on() {
    assert_prints(
        &body_of(&flow("pub a <- r  r: () <- 'a' %d / b  b: () <- 'b'").to_string(), "r", RunKind::Explain),
        "either backtracks
          expect 'a'
            advance [a]
          expect a digit
            advance [0-9]
        else
          before the horizon require [b]
          call b#4()",
    );
}

#[test]
fn a_choice_of_keywords_is_one_scan_and_a_table() {
    let keywords = |class: &str| {
        validating(&Vec::from_iter(["if", "in", "int", "for"].map(|word| format!("{word:?} !{class}"))).join(" / "))
    };
    let table = r#"scan [a-z], one of "if" "in" "for" "int""#;
    assert_eq!(keywords("[a-z]"), table);
    assert_eq!(keywords("[a-z 'é']"), format!("{table}\nlikely\n  not\n    decode [a-zé]"));
    assert!(keywords("[a-s]").starts_with("either on [i]"));
}

#[test]
fn keywords_under_one_guard_are_a_table_unless_one_hides_another() {
    assert!(validating(r#"k !%a  k <- "int" / "in" / "if" / "for""#).starts_with("scan [A-Za-z], one of"));
    assert!(!validating(r#"k !%a  k <- "in" / "int" / "if" / "for""#).contains("one of"));
}

#[test]
fn a_long_choice_of_literals_is_a_switch_whose_cases_share_their_code() {
    let words = Vec::from_iter((10..40).map(|number| format!("\"k{number}\"")));
    let body = validating(&Vec::from_iter(words.iter().map(|word| format!("{word} %d"))).join(" / "));
    assert_eq!(body, format!("switch\n  shared case {}\n    advance [0-9]", words.join(" ")));
}

#[test]
fn only_a_failure_that_may_be_far_from_its_start_is_noted() {
    let notes = |pattern| validating(pattern).contains("noting where it fails");
    assert!(notes("%d* ';'") && notes("%d^100 ';'"));
    assert!(!notes("%d^4 '-' %d^2") && !notes("'-' %d*") && !notes("!'0' %d+"));
}

#[test]
fn a_search_looks_for_the_rarest_part_of_a_match() {
    assert_prints(
        &shortcuts(r#"[a-z]+ ".zip""#),
        "length 5..
        needle after [a-z]: vector search, 2 byte probes, then seek [z] at +1 and [p] at +3
        candidates: scan [^a-z]
        after a failure
          advance [a-z]
          scan [a-z] lead 1",
    );
    assert_prints(
        &shortcuts(r#""Holmes" / "Watson" / "Adler" / "Moriarty" / "Lestrade""#),
        "length 5..=8
        candidates: vector search, 3 group probes, then seek [AHLMW] at +0 and [lr-t] at +2",
    );
}

#[test]
fn the_lengths_of_a_match_are_bounded() {
    assert!(shortcuts("%d^-3 ('.' %d %d?)^3").starts_with("length 6..=12\n"));
    assert!(shortcuts("%d+").starts_with("length 1..\n"));
}

#[test]
fn a_number_without_leading_zeros_is_one_step() {
    assert_eq!(validating("'0' / [1-9] %d^-2"), "unpadded [0-9] 1..=3");
    assert!(validating("'0' / [2-9] %d*").starts_with("either on [0]"));
}

#[test]
fn a_level_returns_a_large_value_untouched_where_no_operator_follows() {
    let printed = |ty: &str| flow(&format!("pub a: {ty} <- b (('+' b) >> f)*  b: {ty} <- %d -> g")).to_string();
    assert!(printed("Tree").contains("() forwarded on [^+] or $\n"));
    assert!(!printed("f64").contains("forwarded"));
    let factored = flow("pub a: Tree <- (b '+' a) -> f / b  b: Tree <- '(' a ')' / %d -> g").to_string();
    assert!(factored.contains(" forwarded on [^+] or $\n"), "{factored}");
}

#[test]
fn alternatives_that_begin_with_one_call_make_it_once() {
    let body = validating("t '+' r / t  t: () <- '(' r ')' / 'x'");
    assert!(body.starts_with("call t#") && body.matches("call t#").count() == 1, "{body}");
}

#[test]
fn so_do_alternatives_in_rules_that_nothing_else_calls() {
    let body = validating("p / m / t  p: () <- t '+' r  m: () <- t '-' r  t: () <- '(' r ')' / 'x'");
    assert!(body.starts_with("call t#") && body.matches("call t#").count() == 1, "{body}");
}

#[test]
fn a_rule_is_not_written_into_a_choice_that_is_itself_copied() {
    let body = validating("e e  e <- p / t  p: () <- t '+' '+'  t: () <- 'x'");
    assert_eq!(body.matches("call p#").count(), 2, "{body}");
}

#[test]
fn the_blanks_after_that_call_are_skipped_once() {
    let rules = "t s '+' r / t s '-' r / t  t: () <- '(' r ')' / 'x'  s <- (' ' / '#' [a-z]*)*";
    assert_eq!(validating(rules).matches("scan [ ]").count(), 1, "{}", validating(rules));
}

#[test]
fn a_call_shares_its_result_with_one_in_another_rule() {
    let rules = "pub a <- e d  e: () <- t '+' / d  d: () <- t '-'  t: () <- '(' e ')' / 'x'";
    let printed = flow(rules).to_string();
    let (first, second) = (body_of(&printed, "e", RunKind::Match), body_of(&printed, "d", RunKind::Match));
    assert!(first.contains("() offers\n") && first.contains("on failure share t#"), "{first}");
    assert!(second.contains("() reuses\n"), "{second}");
}

#[test]
fn only_the_rules_that_reach_a_cache_have_one_to_drop() {
    let flow = flow(
        "pub plain <- 'a'  pub memo <- 'a' held  #[memo] held <- 'b'
         pub shared: Tree <- nested '+' / nested  nested: Tree <- '(' shared ')' / 'x' -> leaf",
    );
    let fills = Vec::from_iter(flow.entries.iter().map(|(entry, _)| flow.filling_caches.contains(&entry.explain)));
    assert_eq!(fills, [false, true, true]);
}

#[test]
fn a_stride_suits_its_class() {
    let of = |bytes: &[u8]| Symbols::from_iter(bytes.iter().copied());
    let but = |bytes| !(of(bytes) | Symbols::END);
    assert_eq!(of(b"0123456789").stride(), Stride::Range(b'0', b'9'));
    assert_eq!(of(b" \t\n").stride(), Stride::Repeats);
    assert_eq!(but(b"\"\\\n").stride(), Stride::BlocksUpTo(b'"'));
    assert_eq!(but(b"\",\n").stride(), Stride::Blocks);
}
