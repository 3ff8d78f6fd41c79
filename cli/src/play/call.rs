//! Between the text in the page and a `grammar!` call.

use crate::grammar::Source;
use pegsmith_compiler::standalone::macro_calls;

const HEADER: &str = "#[tree]\npub struct Grammar;\n\n";
/// A grammar that is loaded has this function already.
const TONUMBER: &str = "fn tonumber(text: &str) -> f64 {\n    text.parse().unwrap_or(f64::NAN)\n}\n\n";

const UNTYPED: &str = "The call is copied. Its rules have the type (); give them types to get their captures.";

/// The Rust for the grammar that was `typed`, and read as `source`; and what its user should know.
pub fn of(typed: &str, source: &Source) -> (String, Option<&'static str>) {
    if source.sources.main != typed {
        // It is a call already.
        return (typed.into(), None);
    }
    let rules = if is_bare_pattern(source) { format!("pattern <- {typed}") } else { typed.into() };
    let (rules, untyped) = (rules.trim_end(), entries_in_want_of_types(source));
    let inside = if source.sources.is_re {
        let declarations = String::from_iter(untyped.iter().map(|name| format!("pub {name}: ();\n")));
        let fence = "#".repeat(1 + longest_fence(rules));
        format!("{}    r{fence}\"\n{rules}\n\"{fence}\n", indented(&format!("{HEADER}{declarations}")))
    } else {
        let rules = untyped.iter().fold(rules.to_owned(), |rules, name| with_unit_type(rules, name));
        indented(&format!("{}{rules}", if has_struct(&rules) { "" } else { HEADER }))
    };
    let functions = if rules.contains("> tonumber") || rules.contains(">tonumber") { TONUMBER } else { "" };
    (format!("{functions}pegsmith::grammar! {{\n{inside}}}\n"), (!untyped.is_empty()).then_some(UNTYPED))
}

/// The macro wants a type on an entry that yields values, which a loaded grammar does not. Where a rule is listed that
/// yields none, `()` does it no harm.
fn entries_in_want_of_types(source: &Source) -> Vec<String> {
    let text = ["'{'", "\"{\"", "%{"].iter().fold(source.sources.main.clone(), |text, brace| text.replace(brace, ""));
    if !text.contains('{') && !text.contains("->") {
        return Vec::new();
    }
    let reviewed = source.review(|resolved| {
        let entries = resolved.entries.iter().map(|entry| &resolved.grammar.rules[entry.rule]);
        entries.filter(|rule| rule.declared.ty.is_none()).map(|rule| rule.name.clone()).collect()
    });
    // A grammar with Rust in it was written for the macro.
    reviewed.ok().filter(|(review, _)| !review.has_rust_actions).map_or(Vec::new(), |(_, names)| names)
}

fn with_unit_type(mut rules: String, name: &str) -> String {
    let defines_it = |&at: &usize| {
        let line = rules[..at].rsplit('\n').next().unwrap_or("");
        let is_in_word = line.ends_with(|character: char| character.is_alphanumeric() || character == '_');
        !is_in_word && !line.trim_start().starts_with("//") && rules[at + name.len()..].trim_start().starts_with("<-")
    };
    if let Some(at) = rules.match_indices(name).map(|(at, _)| at).find(defines_it) {
        rules.insert_str(at + name.len(), ": ()");
    }
    rules
}

/// `typed`; but if a whole call was pasted, with blanks for all around its inside, so that every offset stays.
pub fn without_wrapper(typed: &str) -> String {
    let Some(call) = macro_calls(typed).unwrap_or_default().into_iter().next() else { return typed.into() };
    let before = typed[..call.inside.start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
    before.chain(typed[call.inside].chars()).collect()
}

/// The inside of a call, moved to the left margin.
pub fn unindented(inside: &str) -> String {
    if may_break_in_string(inside) {
        return inside.into();
    }
    let lines = Vec::from_iter(inside.trim_end().lines().skip_while(|line| line.trim().is_empty()));
    let margins = lines.iter().filter_map(|line| line.find(|character| character != ' ' && character != '\t'));
    let margin = margins.min().unwrap_or(0);
    lines.iter().flat_map(|line| [line.get(margin..).unwrap_or(""), "\n"]).collect()
}

fn indented(text: &str) -> String {
    let margin = if may_break_in_string(text) { "" } else { "    " };
    text.lines().flat_map(|line| [if line.is_empty() { "" } else { margin }, line, "\n"]).collect()
}

/// Whether a string may go on over lines, whose margins are then a part of it.
fn may_break_in_string(text: &str) -> bool {
    let quotes = |line: &str| line.replace(r"\\", "").replace("\\\"", "").replace("'\"'", "").matches('"').count();
    text.lines().any(|line| quotes(line) % 2 == 1)
}

fn has_struct(rules: &str) -> bool {
    let calls = macro_calls(&format!("grammar! {{\n{rules}\n}}")).unwrap_or_default();
    calls.first().is_some_and(|call| call.name.is_some())
}

/// Whether the source has no rule, and is given one named `pattern` when it is loaded.
fn is_bare_pattern(source: &Source) -> bool {
    let begins_rule = |after: &str| after.trim_start().starts_with(':') || after.trim_start().starts_with("<-");
    let names_it = source.sources.main.split("pattern").skip(1).any(begins_rule);
    !names_it && source.review(|_| ()).is_ok_and(|(review, ())| review.rules == ["pattern"])
}

/// The most `#` that follow a quote.
fn longest_fence(text: &str) -> usize {
    text.split('"').skip(1).map(|after| after.len() - after.trim_start_matches('#').len()).max().unwrap_or(0)
}
