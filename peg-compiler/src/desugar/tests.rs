//! What the core is for each kind of sugar.

use crate::testing::core;

#[test]
fn a_template_and_its_arguments_become_rules() {
    let grammar = core("a <- list<{ b }, b> list<{ b }, b>?   list<p, gap> <- p (gap p)*   b <- 'b'");
    let uses = "argument in a <- { b }\nlist <- argument in a (b argument in a)*\n";
    assert_eq!(grammar.to_string(), format!("a <- list list?\nb <- 'b'\n{uses}{uses}"));
}

#[test]
fn a_class_with_rust_members_is_a_choice() {
    let grammar = core("a <- 'x' / [a-c %odd] / 'y' [^%odd]");
    assert_eq!(grammar.to_string(), "a <- 'x' / [a-c] / %(odd) / 'y' !%(odd) .\n");
}

#[test]
fn both_spellings_make_one_core_that_prints_as_it_reads() {
    let body = r#"({:n: [0-9]^+2 :} / &"ab"i =n)? {| {~ . -> "%0%%" ~} {} |} ->> f (!a^3)^a 'c' => g >> h^"no" -> 0"#;
    for grammar in [core(&format!("a <- {body}")), core(&format!("{:?}", format!("a <- {body}")))] {
        assert_eq!(grammar.to_string(), format!("a <- {body}\n"));
    }
}

#[test]
fn patterns_are_equal_if_built_alike_but_rust_code_only_to_itself() {
    let grammar = core("a <- { b %d }+   b <- ({ b [0-9] })+   c <- { b %d }*   d <- . -> f   e <- . -> f");
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|index| &grammar.rules[index].body);
    assert!(a == b && a != c && d != e);
}

#[test]
fn a_rule_is_made_once_for_each_spacing_that_it_runs_under() {
    let grammar = core(r#"#[word(%a)] struct G; a <- b t   #[token] t <- b %keyword   b <- "if" '+'"#);
    let rules = "a <- b t\nb <- @word(\"if\") '+'\nt <- b %keyword\nb <- \"if\" '+'\n%keyword <- @word(\"if\")\n";
    assert_eq!(grammar.to_string(), rules);
}

#[test]
fn a_table_gets_its_levels_and_its_longer_operators() {
    let grammar = core(r#"e <- #[left] e '<' e / 'a' / #[right] e "<<" e / #[prefix] '-' e"#);
    let table =
        r#"e <- 'a' / #[prefix(2)] '-' e@2 / #[left(0)] !"<<" @left(e) '<' e@1 / #[right(1)] @left(e) "<<" e@1"#;
    assert_eq!(grammar.to_string().trim_end(), table);
}
