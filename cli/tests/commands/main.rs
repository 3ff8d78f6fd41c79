//! Runs the program as its users do.

mod cases;
mod check;
mod find;
mod manners;
mod parse;

use std::fs;
use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

const SUMS: &str = "#[skip(%s)] struct Sums;
pub sum <- number ('+' number)*
#[token] number <- %d+ -> tonumber
";

/// A folder of files, in which the program is run.
struct Folder(TempDir);

/// What the program has written to standard output, and to standard error.
struct Output {
    shown: String,
    said: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        folder.write("sums.grammar", SUMS);
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn command(&self, words: &[&str], input: &[u8]) -> Command {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input).and_then(|()| file.rewind()).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_pegsmith"));
        command.args(words).current_dir(&self.0).stdin(file).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// Asserts that the program ends with this `status`.
    #[track_caller]
    fn run(&self, status: i32, words: &[&str], input: impl AsRef<[u8]>) -> Output {
        let output = self.command(words, input.as_ref()).output().unwrap();
        let [shown, said] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{shown}{said}");
        Output { shown, said }
    }
}

impl Output {
    #[track_caller]
    fn says(self, words: &str) -> Output {
        assert!(self.said.contains(words), "{}", self.said);
        self
    }

    #[track_caller]
    fn shows(self, text: &str) -> Output {
        assert_eq!(self.shown, text, "{}", self.said);
        self
    }
}

fn utf_16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}
