//! Syntax trees beside pest's and tree-sitter's: their speed, their size, and what is left of them after a mistake.

pub mod grammars;
pub mod survival;

use crate::{lua::syntax::Lua, python::syntax::Python};
use grammars::{Json, PlainLua};
use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use peers::trees::{Language, TreeSitter};
use pegsmith::Tree;

fn count_strings(tree: Tree) -> usize {
    tree.root().descendants().filter(|node| node.rule() == Some("string")).count()
}

/// `text`, which is JSON, with a second comma after the first one past its middle that is in no string.
fn with_second_comma(text: &str) -> Option<String> {
    let tree = Json.document().tree(text);
    let comma = tree.root().descendants().find(|node| node.range().start > text.len() / 2 && node.text() == ",")?;
    Some([&text[..comma.range().end], &text[comma.range().start..]].concat())
}

pub fn json(report: &mut Report) -> Result {
    let mut heats = Vec::new();
    for document in data::json_documents()? {
        let text = &document.text;
        let broken = with_second_comma(text).ok_or("a document has no comma past its middle")?;
        let mut race = Race::new(&document.name, text.len());
        race.enter("pegsmith", || Json.document().tree(text), count_strings);
        race.enter("with a mistake", || Json.document().tree(&broken), count_strings);
        peers::trees::enter_json(&mut race, text);
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats)
        .ratio("To pest", "pegsmith", &["pest"])
        .ratio("To tree-sitter", "pegsmith", &["tree-sitter"]);
    report.add_comparison(&comparison);
    Ok(())
}

/// A grammar of ours, with the real files of its language that tree-sitter and it both accept.
struct Subject {
    name: &'static str,
    language: Language,
    accepts: fn(&str) -> bool,
    texts: Vec<String>,
}

fn subjects() -> Result<[Subject; 3]> {
    let subject = |name, language, accepts: fn(&str) -> bool, texts: &[String]| {
        let mut theirs = TreeSitter::new(language);
        let texts = texts.iter().filter(|text| accepts(text) && theirs.accepts(text)).cloned().collect();
        Subject { name, language, accepts, texts }
    };
    let (lua, python) = (data::lua_sources()?.texts, data::python_sources()?.texts);
    Ok([
        subject("The Python example", Language::Python, |text| Python.module().tree(text).errors().is_empty(), &python),
        subject("The Lua example", Language::Lua, |text| Lua.chunk().tree(text.as_bytes()).errors().is_empty(), &lua),
        subject("Lua with no marks", Language::Lua, |text| PlainLua.chunk().tree(text).errors().is_empty(), &lua),
    ])
}

pub fn languages(report: &mut Report) -> Result {
    let mut heats = Vec::new();
    for Subject { name, language, accepts, texts } in &subjects()? {
        let bytes = texts.iter().map(String::len).sum();
        let mut race = Race::new(format!("{name}, {} files", texts.len()), bytes);
        race.enter("pegsmith", || texts.iter().filter(|text| accepts(text)).count(), |count| count);
        peers::trees::enter_sources(&mut race, *language, texts);
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    report.add_comparison(&comparison.ratio("To tree-sitter", "pegsmith", &["tree-sitter"]));
    Ok(())
}

/// `sound` with `key` typed after the first `anchor` past its middle.
fn keystroke(report: &Report, subject: &Subject, sound: &str, (anchor, key): (&str, char), what: &str) -> Result<Heat> {
    let middle = sound.ceil_char_boundary(sound.len() / 2);
    let typed = |(at, _): (usize, &str)| (middle + at + anchor.len(), key);
    let with_key = |(at, key): (usize, char)| (at, format!("{}{key}{}", &sound[..at], &sound[at..]));
    let mut texts = sound[middle..].match_indices(anchor).map(typed).map(with_key);
    let (at, after) =
        texts.find(|(_, text)| (subject.accepts)(text) == key.is_alphanumeric()).ok_or("no place for the key")?;
    let mut race = Race::new(format!("{}, {} kB, {what}", subject.name, sound.len() / 1000), 1);
    race.enter("pegsmith", || (subject.accepts)(&after), |is_sound| is_sound);
    peers::trees::enter_keystroke(&mut race, subject.language, &after, at);
    report.race(race)
}

pub fn keystrokes(report: &mut Report) -> Result {
    let [python, ..] = subjects()?;
    let accepts = |text: &str| Json.document().tree(text).errors().is_empty();
    let json = Subject { name: "JSON", language: Language::Json, accepts, texts: Vec::new() };
    let mut heats = Vec::new();
    for size in [100_000, 1_000_000] {
        let mut module = String::new();
        for text in python.texts.iter().cycle().filter(|text| text.len() < size / 10) {
            module += text;
            module += "\n";
            if module.len() >= size {
                break;
            }
        }
        let posts = data::posts(1000 * size / data::posts(1000).len());
        for (subject, text, anchor) in [(&json, &posts, "\": \""), (&python, &module, "(self")] {
            heats.push(keystroke(report, subject, text, (anchor, 'x'), "a letter")?);
            heats.push(keystroke(
                report,
                subject,
                text,
                (if anchor == "(self" { anchor } else { "\":" }, ']'),
                "a mistake",
            )?);
        }
    }
    let comparison = Comparison::new("After one key", Unit::TimePerItem, heats);
    report.add_comparison(&comparison.ratio("To tree-sitter", "pegsmith", &["tree-sitter, incremental"]));
    Ok(())
}
