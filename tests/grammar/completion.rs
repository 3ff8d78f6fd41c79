//! `complete`.

use pegsmith::{HasTree, Parser, Suggestion, grammar};

/// Each suggestion as `start:literal` or `start:<token>`, sorted, and once whatever its rules.
#[track_caller]
fn offered<'i>(parser: Parser<impl HasTree<'i, Input = str>>, text: &'i str) -> String {
    let all = parser.complete(text);
    assert!(all.iter().enumerate().all(|(index, each)| !all[..index].contains(each)), "{all:?}");
    let told = |each: &Suggestion| match (each.literal(), each.token()) {
        (Some(literal), None) => format!("{}:{literal}", each.start()),
        (None, Some(token)) => format!("{}:<{token}>", each.start()),
        _ => panic!("{each:?} is not one of the two"),
    };
    Vec::from_iter(std::collections::BTreeSet::from_iter(all.iter().map(told))).join(" ")
}

grammar! {
    #[tree]
    #[skip(' ' / comment)]
    #[word(%w)]
    struct Shell;
    pub all <- (_command ';')*
    _command <- copy / count / show
    copy <- "copy" source "to" target
    count <- "Count"i e
    show <- "show" (source / target / "all" / text)
    source <- name
    target <- name
    e <- #[left] e "or" e / #[left] e "<=" e / number / '(' e ')'
    #[token] name <- !%keyword %a+
    #[token] number <- %d+
    #[token] text <- '"' [^ '"']* '"'
    #[token] comment <- '#' [^ '\n']*
}

#[test]
fn literals_are_offered_as_the_grammar_spells_them() {
    assert_eq!(offered(Shell.all(), ""), "0:Count 0:copy 0:show");
    assert_eq!(offered(Shell.all(), "copy a "), "7:to");
}

#[test]
fn a_literal_that_is_begun_is_replaced_from_its_start() {
    assert_eq!(offered(Shell.all(), " co"), "1:Count 1:copy");
    assert_eq!(offered(Shell.all(), "COU"), "0:Count");
    assert_eq!(offered(Shell.all(), "count 1 <"), "8:<=");
}

#[test]
fn a_token_may_begin_or_go_on() {
    assert_eq!(offered(Shell.all(), "show "), "5:<name> 5:<text> 5:all");
    assert_eq!(offered(Shell.all(), "show \"a b"), "5:<text>");
    assert_eq!(offered(Shell.all(), "copy ab"), "5:<name>");
}

#[test]
fn no_literal_would_join_the_word_before_it() {
    assert_eq!(offered(Shell.all(), "count 12"), "6:<number> 8:; 8:<=");
    assert_eq!(offered(Shell.all(), "count (1)"), "9:; 9:<= 9:or");
}

#[test]
fn rules_are_those_of_the_nodes_around_it() {
    let rules = |text, wanted| {
        let all = Shell.all().complete(text);
        let found = all.iter().filter(|each| each.token().or(each.literal()) == Some(wanted));
        Vec::from_iter(found.map(|each| Vec::from_iter(each.rules()).join(" ")))
    };
    assert_eq!(rules("copy ", "name"), ["all copy source"]);
    assert_eq!(rules("copy a to b", "name"), ["all copy target"]);
    assert_eq!(rules("show ", "name"), ["all show source", "all show target"]);
    assert_eq!(rules("count (1", ")"), ["all count e"]);
    assert_eq!(rules("count 1 or (", "number"), ["all count e e e"]);
}

#[test]
fn earlier_mistakes_are_passed_over() {
    assert_eq!(offered(Shell.all(), "copy a b; copy c t"), "17:to");
    assert_eq!(offered(Shell.all(), "?? ; show all; copy c t"), "22:to");
    assert_eq!(offered(Shell.all(), "copy ? a "), "9:to");
}

#[test]
fn a_begun_literal_is_completed_soon_after_a_mistake() {
    assert_eq!(offered(Shell.all(), "? copy c t"), "9:to");
}

#[test]
fn a_begun_literal_is_offered_where_an_optional_token_takes_its_start() {
    grammar! {
        #[tree]
        #[skip(' ')]
        #[word(%w)]
        struct Query;
        pub select <- "select" name name? ("from" name)?
        #[token] name <- !%keyword %a+
    }
    assert_eq!(offered(Query.select(), "select a fr"), "9:<name> 9:from");
}

#[test]
fn a_literal_is_offered_after_a_token_that_asks_rust() {
    grammar! { #[tree] #[skip(' ')] struct Pairs; pub all <- (name '=' name)*  #[token] name <- %char::is_alphabetic+ }
    assert_eq!(offered(Pairs.all(), "a "), "2:=");
}

#[test]
fn blanks_and_predicates_suggest_nothing() {
    grammar! { #[tree] struct Looking; pub line <- !"no" &("yes" / "yet") word  #[token] word <- %a+ }
    assert_eq!(offered(Looking.line(), "y"), "0:<word>");
    assert_eq!(offered(Shell.all(), "show # al"), "");
}

#[test]
fn labels_hide_nothing() {
    grammar! {
        #[tree]
        #[skip(' ')]
        struct Labelled;
        pub line <- "turn" state^"which way?" quiet? '.'^dot
        #[label("a state")] state <- "on" / "off" / level
        #[label("")] quiet <- '!'
        #[token] #[label("a level")] level <- %d+
        dot <- ""
    }
    assert_eq!(offered(Labelled.line(), "turn "), "5:<level> 5:off 5:on");
    assert_eq!(offered(Labelled.line(), "turn o"), "5:off 5:on");
    assert_eq!(offered(Labelled.line(), "turn on"), "7:! 7:.");
    assert_eq!(offered(Labelled.line(), "turn on."), "");
}

#[test]
fn bytes_are_completed() {
    grammar! { #[tree] #[input([u8])] struct Request; pub line <- . ("GET" / "PUT" / "POST") }
    let all = Request.line().complete(b"\xffP");
    assert_eq!(
        Vec::from_iter(all.iter().map(|each| (each.start(), each.literal()))),
        [(1, Some("PUT")), (1, Some("POST"))]
    );
}

#[test]
fn a_literal_is_offered_past_a_predicate_that_looks_for_it() {
    grammar! { #[tree] struct Ahead; pub all <- &("ab" '-') "ab" '-' / "ab" '+' }
    assert_eq!(offered(Ahead.all(), "ab"), "2:+ 2:-");
}

#[test]
fn a_literal_is_judged_in_its_own_case() {
    grammar! { #[tree] struct Cased; pub all <- [a-z] / "Go"i }
    assert_eq!(offered(Cased.all(), ""), "0:Go");
}
