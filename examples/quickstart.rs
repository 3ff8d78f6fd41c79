//! Both macros at work: a glob picks JSON files, and a grammar counts what is in them.
//!
//! ```sh
//! cargo run --release --example quickstart              # on a built-in sample
//! cargo run --release --example quickstart -- PATH...   # on the JSON files under these paths
//! ```

use pegsmith::{Glob, glob, grammar};
use std::io::{self, Write};
use std::{env, fs, path::Path, process::ExitCode};

static JSON_FILES: Glob = glob!("**/*.{json,geojson}");

/// A JSON value, with its strings and numbers as they were written.
enum Value<'i> {
    Scalar(&'i str),
    Array(Vec<Value<'i>>),
    Object(Vec<(&'i str, Value<'i>)>),
}

grammar! {
    #[skip([' ' '\t' '\r' '\n'])]
    struct Json;

    pub value: Value<'i> <- object -> Value::Object / array -> Value::Array / scalar -> Value::Scalar
    object <- '{' {| (member (',' member)*)? |} '}'
    member <- { string } ':' value
    array  <- '[' {| (value (',' value)*)? |} ']'
    scalar <- string / number / "true" / "false" / "null"
    #[token] string <- '"' ([^ '"' '\\' '\0'-'\x1f'] / '\\' (['"' '\\' '/' bfnrt] / 'u' %x^4))* '"'
    #[token] number <- '-'? ('0' / %d+) ('.' %d+)? ([eE] [+-]? %d+)?
}

impl Value<'_> {
    fn count(&self) -> usize {
        1 + match self {
            Value::Scalar(_) => 0,
            Value::Array(items) => items.iter().map(Value::count).sum(),
            Value::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
        }
    }

    fn outline(&self) -> String {
        match self {
            Value::Scalar(text) => format!("a scalar of {} bytes", text.len()),
            Value::Array(items) => format!("an array of {}", items.len()),
            Value::Object(members) => format!("an object of {}", members.len()),
        }
    }
}

fn summary(text: &str) -> Result<String, String> {
    let value = Json.value().parse(text).map_err(|error| error.report(text).to_string())?;
    Ok(format!("{}, {} values in all", value.outline(), value.count()))
}

/// Prints what was found for one file, and tells whether it was fine.
fn show(path: &Path, outcome: Result<String, String>) -> io::Result<bool> {
    let name = path.display().to_string().replace(char::is_control, "\u{fffd}");
    let (Ok(message) | Err(message)) = &outcome;
    writeln!(io::stdout(), "{name}: {message}").map(|()| outcome.is_ok())
}

fn sample() -> io::Result<bool> {
    let files = [
        ("app/package.json", r#"{"name": "demo", "private": true, "files": ["lib", "bin"]}"#),
        ("app/README.md", "# Not JSON, so the glob passes over it"),
        ("maps/route.geojson", "[[13.40, 52.52], [2.35, 48.86]]"),
        ("maps/mistake.json", "{\n  \"zoom\": [1, 2,]\n}"),
    ];
    for (path, text) in files.into_iter().filter(|(path, _)| JSON_FILES.is_match(*path)) {
        show(Path::new(path), summary(text))?;
    }
    Ok(true)
}

fn summary_of_file(path: &Path) -> Result<String, String> {
    let bytes = fs::read(path).map_err(|error| error.to_string())?;
    let text = pegsmith::json::decode(&bytes).map_err(|error| error.to_string())?;
    summary(text.strip_prefix('\u{feff}').unwrap_or(&text))
}

/// Reads a file, or the JSON files under a folder, following no link inside it.
fn visit(path: &Path) -> io::Result<bool> {
    if !path.is_dir() {
        return show(path, summary_of_file(path));
    }
    let mut entries = match fs::read_dir(path).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
        Ok(entries) => entries,
        Err(error) => return show(path, Err(error.to_string())),
    };
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut fine = true;
    for entry in entries {
        let (path, kind) = (entry.path(), entry.file_type()?);
        if kind.is_dir() || kind.is_file() && JSON_FILES.is_match(&path) {
            fine &= visit(&path)?;
        }
    }
    Ok(fine)
}

fn main() -> ExitCode {
    let paths: Vec<_> = env::args_os().skip(1).collect();
    let visit_all = || paths.iter().try_fold(true, |fine, path| Ok(visit(Path::new(path))? && fine));
    match if paths.is_empty() { sample() } else { visit_all() } {
        Ok(fine) => ExitCode::from(u8::from(!fine)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
