//! Takes grammars out of a Rust file.

use super::Source;
use crate::input::{self, Document};
use crate::report::{self, Message};
use crate::status::{Outcome, Stop};
use pegsmith_compiler::standalone::{File, MacroCall, Sources, macro_calls};
use std::fs;
use std::path::{Path, PathBuf};

/// The `grammar!` calls in `document`, which is the file at `path`; or only those whose struct has this `name`. There is at
/// least one.
pub fn calls(path: &Path, document: &Document, name: Option<&str>) -> Outcome<Vec<Source>> {
    let mut calls = macro_calls(&document.text).map_err(|error| Source::new(document.clone(), false).report(&error))?;
    let file = &document.name;
    if calls.is_empty() {
        return Err(report::error(format_args!("{file} has no `grammar!` call")));
    }
    if let Some(name) = name {
        let names = names(&calls);
        calls.retain(|call| call.name.as_deref() == Some(name));
        if calls.is_empty() {
            return Err(report::error(format_args!("{file} has no grammar named `{name}`, only {names}")));
        }
    }
    calls.into_iter().map(|call| source(call, document, &crate_root(path))).collect()
}

/// Reports that `document` has several grammars, or several of this `name`.
pub fn ambiguous(document: &Document, name: Option<&str>) -> Stop {
    let (file, calls) = (&document.name, macro_calls(&document.text).unwrap_or_default());
    report::error(match name {
        Some(name) => format!("{file} has several grammars named `{name}`; rename all but one"),
        None => format!("{file} has several grammars; pick one with `--name`: {}", names(&calls)),
    })
}

fn names(calls: &[MacroCall]) -> String {
    Vec::from_iter(calls.iter().filter_map(|call| Some(format!("`{}`", call.name.as_ref()?)))).join(", ")
}

/// The nearest folder above `path` that has a Cargo.toml, or else its own.
fn crate_root(path: &Path) -> PathBuf {
    let folder = path.parent().unwrap_or(path);
    let depth = std::path::absolute(path).map_or(0, |path| path.components().count());
    // A relative path stays one, so that messages name the files as the user would.
    let own = folder.ancestors().map(Path::to_path_buf);
    let outer = (1..depth).map(|levels| PathBuf::from_iter(std::iter::repeat_n("..", levels)));
    let mut folders = own.chain(outer.filter(|_| path.is_relative()));
    folders.find(|folder| folder.join("Cargo.toml").is_file()).unwrap_or_else(|| folder.into())
}

fn source(call: MacroCall, document: &Document, root: &Path) -> Outcome<Source> {
    let (mut files, mut documents) = (Vec::new(), Vec::new());
    for (name, span) in call.files {
        let path = root.join(&name);
        // Reading a pipe or a device could take for ever.
        if !path.is_file() {
            let words =
                format!("there is no file {}; the path starts at the crate's root, beside Cargo.toml", path.display());
            Message::at(document, span, &words).error();
            return Err(Stop::Reported);
        }
        let mut file = input::document(&path, fs::File::open(&path)).map_err(|_| Stop::Reported)?;
        file.text = file.text.replace("\r\n", "\n").replace('\r', "\n");
        files.push(File { name, text: file.text.clone() });
        documents.push(file);
    }
    let main = document.text[call.inside.clone()].into();
    let whole = Source::new(document.clone(), false);
    let sources = Sources { main, files, leaves_actions_out: true, ..whole.sources };
    Ok(Source { sources, start: call.inside.start, files: documents, ..whole })
}
