//! The texts that a grammar is loaded from.

use super::bounds::LONGEST;
use crate::limits::Limits;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct Sources {
    pub main: String,
    /// Further rules that `main` may call, in its spelling.
    pub libraries: Vec<String>,
    /// Those that `main` may name after `file`.
    pub files: Vec<File>,
    /// Whether `main` and the libraries are in the text spelling.
    pub is_re: bool,
    /// The names of the functions that may follow an arrow, such as `tonumber` or `num::parse`.
    pub functions: BTreeSet<String>,
    /// Whether any other action is left out, and not refused. A `=>` or a `->?` then accepts.
    pub leaves_actions_out: bool,
}

#[derive(Clone)]
pub struct File {
    /// As the grammar writes it.
    pub name: String,
    /// With `\n` for every line end.
    pub text: String,
}

impl Sources {
    /// The main source, the libraries and the files. A source's number is its index here.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let files = self.files.iter().map(|file| &file.text);
        [&self.main].into_iter().chain(&self.libraries).chain(files).map(String::as_str)
    }

    pub(super) fn number_of_file(&self, name: &str) -> Option<usize> {
        Some(1 + self.libraries.len() + self.files.iter().position(|file| file.name == name)?)
    }

    /// In bytes, and no more than may be loaded.
    pub(super) fn length(&self) -> usize {
        self.texts().map(str::len).sum::<usize>().min(LONGEST)
    }

    pub(super) fn limits(&self) -> Limits {
        Limits::standalone(self.length())
    }
}
