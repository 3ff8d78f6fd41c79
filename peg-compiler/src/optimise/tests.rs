//! The optimiser's decisions, read from the flow that it makes.

use crate::flow::{Arm, Inlining, Loop, OnFailure, Scan, Shortcuts, Step, SymbolTest, WideProbes, Width};
use crate::sets::Symbols;
use crate::testing::flow;
use pegsmith_runtime::__private::Stride;

/// The body of the rule that validates `pattern`.
fn states(pattern: &str) -> Vec<Step> {
    let mut flow = flow(&format!("pub a: () <- {pattern}"));
    let entry = flow.entries[0].0.check;
    let [Step::Call(call, _)] = &flatten(flow.routines.remove(&entry).unwrap().states)[..] else { panic!("no call") };
    flow.routines.remove(&call.procedure).unwrap().states
}

/// Its steps, less the sequences around them.
fn steps(pattern: &str) -> Vec<Step> {
    flatten(states(pattern))
}

fn flatten(steps: Vec<Step>) -> Vec<Step> {
    let parts = |step| {
        if let Step::Sequence(inner) | Step::Likely(inner) | Step::NotingFailure(inner) = step {
            flatten(inner)
        } else {
            vec![step]
        }
    };
    steps.into_iter().flat_map(parts).collect()
}

fn arms(pattern: &str) -> Vec<Arm> {
    let Step::Choice { arms, .. } = steps(pattern).remove(0) else { panic!("`{pattern}` is no choice") };
    arms
}

fn repeat(pattern: &str) -> Box<Loop> {
    let Step::Loop(repeat) = steps(pattern).remove(0) else { panic!("`{pattern}` is no loop") };
    repeat
}

fn is(byte: u8) -> SymbolTest {
    SymbolTest::Ranges(vec![(byte.into(), byte.into())])
}

#[test]
fn a_choice_dispatches_and_backtracks_only_where_alternatives_begin_alike() {
    let arms = arms("'a' %d / 'b' %d / 'b' %a");
    assert_eq!((&arms[0].guard, &arms[0].on_failure), (&is(b'a'), &OnFailure::GiveUp));
    assert_eq!((&arms[1].guard, &arms[1].on_failure), (&is(b'b'), &OnFailure::Backtrack(Vec::new())));
}

#[test]
fn a_test_that_the_dispatch_has_made_is_dropped() {
    let body = flatten(vec![arms("'a' %d / 'b' %d").remove(0).body]);
    assert!(matches!(
        body[..],
        [Step::Advance(SymbolTest::Always, Width::Byte), Step::Advance(SymbolTest::Ranges(_), _)]
    ));
}

#[test]
fn a_scan_tells_what_follows_it() {
    let steps = steps("%d* !%d");
    let [Step::Scan(scan), Step::Require(test)] = &steps[..] else { panic!("no scan and test") };
    assert_eq!((scan, test), (&Scan::Blockwise { bytes: Symbols::range(b'0'..=b'9'), lead: 2 }, &SymbolTest::Always));
}

#[test]
fn escapes_are_exceptions_to_a_scan() {
    let string = repeat(r#"([^ '"' '\\'] / '\\' .)*"#);
    let plain = !(Symbols::byte(b'"') | Symbols::byte(b'\\') | Symbols::END);
    assert_eq!(string.scan, Some(Scan::Blockwise { bytes: plain, lead: 0 }));
    assert_eq!((string.guard, string.next_exception), (is(b'\\'), Some(is(b'\\'))));
}

#[test]
fn a_search_looks_for_its_two_rarest_bytes() {
    let Some(Scan::Seek(probes)) = repeat(r#"(!"ten quiz" .)*"#).scan else { panic!("no search") };
    assert_eq!(probes.pair, [(4, Symbols::byte(b'q')), (7, Symbols::byte(b'z'))]);
}

#[test]
fn a_character_is_decoded_only_if_its_first_byte_does_not_tell() {
    assert!(matches!(steps("[^a]")[..], [Step::Advance(_, Width::Character)]));
    assert!(matches!(steps("['é' a]")[..], [Step::Decode(_)]));
}

#[test]
fn the_run_that_explains_takes_no_shortcut() {
    let mut flow = flow("pub a <- 'a' %d / 'b' %d");
    let entry = flow.routines.remove(&flow.entries[0].0.explain).unwrap();
    assert_eq!(entry.inlining, Inlining::Never);
    let choice = flow.routines.into_values().find(|routine| routine.inlining == Inlining::Never).unwrap();
    let [Step::Choice { arms, .. }] = &flatten(choice.states)[..] else { panic!("no choice") };
    assert_eq!((&arms[0].guard, &arms[0].on_failure), (&SymbolTest::Always, &OnFailure::Backtrack(Vec::new())));
}

#[test]
fn a_choice_of_keywords_is_one_scan_and_a_table() {
    let keywords = |class: &str| {
        steps(&Vec::from_iter(["if", "in", "int", "for"].map(|word| format!("{word:?} !{class}"))).join(" / "))
    };
    assert!(matches!(&keywords("[a-z]")[..], [Step::Word(_, table)] if table.words.len() == 4));
    assert!(matches!(keywords("[a-z 'é']")[..], [Step::Word(..), Step::Predicate(_)]));
    assert!(matches!(keywords("[a-s]")[..], [Step::Choice { .. }]));
}

#[test]
fn only_a_failure_that_may_be_far_from_its_start_is_noted() {
    fn is_noted(step: &Step) -> bool {
        matches!(step, Step::NotingFailure(_))
            || matches!(step, Step::Sequence(steps) | Step::Likely(steps) if steps.iter().any(is_noted))
    }
    let notes = |pattern| states(pattern).iter().any(is_noted);
    assert!(notes("%d* ';'") && notes("%d^100 ';'"));
    assert!(!notes("%d^4 '-' %d^2") && !notes("'-' %d*") && !notes("!'0' %d+"));
}

fn shortcuts(pattern: &str) -> Shortcuts {
    flow(&format!("pub a: () <- {pattern}")).entries.remove(0).1
}

#[test]
fn a_search_leaps_to_the_rarest_part_of_a_match() {
    let needle = shortcuts(r#"[a-z]+ ".zip""#).needle.expect("no needle");
    assert_eq!(needle.before, Symbols::range(b'a'..=b'z'));
    assert!(matches!(needle.seeker.vector_search.unwrap().probes, WideProbes::Bytes(_)));
    let words = shortcuts(r#""Holmes" / "Watson" / "Adler" / "Moriarty" / "Lestrade""#);
    assert!(
        words.needle.is_none() && matches!(words.to_candidate.vector_search.unwrap().probes, WideProbes::Groups(_))
    );
    assert!(shortcuts("[a-z]+").to_candidate.vector_search.is_none());
}

#[test]
fn the_lengths_of_a_match_are_bounded() {
    let Shortcuts { shortest, longest, .. } = shortcuts("%d^-3 ('.' %d %d?)^3");
    assert!(shortest == 6 && longest.is_some_and(|longest| longest >= 12));
    assert_eq!(shortcuts("%d+").longest, None);
}

#[test]
fn a_number_without_leading_zeros_is_one_step() {
    assert!(matches!(steps("'0' / [1-9] %d^-2")[..], [Step::Unpadded { zero: b'0', most: Some(3), .. }]));
    assert!(matches!(steps("'0' / [2-9] %d*")[..], [Step::Choice { .. }]));
}

#[test]
fn keywords_under_one_guard_are_a_table_unless_one_hides_another() {
    assert!(matches!(steps(r#"k !%a  k <- "int" / "in" / "if" / "for""#)[..], [Step::Word(..)]));
    assert!(!matches!(steps(r#"k !%a  k <- "in" / "int" / "if" / "for""#)[0], Step::Word(..)));
}

#[test]
fn a_level_returns_a_large_value_untouched_where_no_operator_follows() {
    let forwards = |ty: &str| {
        let routines = flow(&format!("pub a: {ty} <- b (('+' b) >> f)*  b: {ty} <- %d -> g")).routines;
        let levels = routines.into_values().map(|routine| flatten(routine.states));
        let forwarding = |steps: Vec<Step>| match &steps[..] {
            [Step::Call(call, _), _, Step::Loop(_), ..] => Some(call.forwarded_before),
            _ => None,
        };
        Vec::from_iter(levels.filter_map(forwarding))
    };
    assert_eq!((forwards("Tree"), forwards("f64")), (vec![!Symbols::byte(b'+')], vec![Symbols::NONE]));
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
