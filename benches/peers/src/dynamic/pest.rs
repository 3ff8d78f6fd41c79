//! pest_vm, which runs pest's grammars at run time.

use harness::Race;
use pest::iterators::Pairs;
use pest_vm::Vm;

/// The name that it races under.
pub const NAME: &str = "pest_vm";

/// A grammar that recognises JSON.
pub const JSON: &str = include_str!("json.pest");
/// A grammar for six fields of a line of an access log.
pub const FIELDS: &str = include_str!("fields.pest");

/// The machine, and the name of the grammar's first rule.
fn load(source: &str) -> (Vm, String) {
    let (_, rules) = pest_meta::parse_and_optimize(source).expect("a valid grammar");
    let first = rules[0].name.clone();
    (Vm::new(rules), first)
}

/// The answer is whether the `rule` of `json.pest` or `others.pest` matches `text`.
pub fn enter_recognising<'a>(race: &mut Race<'a, bool>, rule: &'a str, text: &'a str) {
    let (vm, _) = load(&[JSON, include_str!("others.pest")].concat());
    race.enter(NAME, move || vm.parse(rule, text).is_ok(), |is_match| is_match);
}

/// The answer is the fields of each line.
pub fn enter_fields<'a>(race: &mut Race<'a, Vec<Vec<String>>>, lines: &'a [String]) {
    let (vm, rule) = load(FIELDS);
    race.enter_lending(NAME, move |judge| {
        let pairs = |line| vm.parse(&rule, line).expect("a request");
        lines.iter().for_each(|line| drop(std::hint::black_box(pairs(line))));
        let fields = |line| {
            pairs(line).filter(|pair| !pair.as_rule().starts_with("gap")).map(|pair| pair.as_str().into()).collect()
        };
        judge.show(lines, |lines| lines.iter().map(String::as_str).map(fields).collect());
    });
}

/// The answer is the number of nodes in the tree, but for `EOI`.
pub fn enter_json_tree<'a>(race: &mut Race<'a, usize>, text: &'a str) {
    let (vm, rule) = load(include_str!("../grammars/json_tree.pest"));
    race.enter_lending(NAME, move |judge| {
        let count = |pairs: Pairs<&str>| pairs.flatten().filter(|pair| pair.as_rule() != "EOI").count();
        judge.show(vm.parse(&rule, text).expect("valid JSON"), count);
    });
}

/// Loads `source` and matches `text` with its first rule, `loads` times. The answer is whether it always matched.
pub fn enter_loading<'a>(race: &mut Race<'a, bool>, source: &'a str, text: &'a str, loads: usize) {
    let accepts = move || {
        let (vm, rule) = load(source);
        vm.parse(&rule, text).is_ok()
    };
    race.enter(NAME, move || (0..loads).all(|_| accepts()), |is_match| is_match);
}
