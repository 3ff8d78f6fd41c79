//! The names in one directory, by listing it or by looking them up.

use super::{error::Action, joined, literals::Literals, on_disk};
use std::fs::{self, FileType, ReadDir};
use std::io::{self, ErrorKind};
use std::{collections::BTreeSet, ffi::OsString, path::Path, string::String, string::ToString, vec, vec::Vec};

pub(super) struct Child {
    pub name: OsString,
    /// Of a link, not of its target.
    pub file_type: FileType,
}

pub(super) enum Children {
    /// The directory is open.
    Listing(ReadDir),
    Known(vec::IntoIter<io::Result<Child>>),
}

impl Children {
    /// Those of `names` that are in `dir`, unless it takes a listing to be sure.
    pub fn looked_up(dir: &Path, names: BTreeSet<String>) -> Option<Children> {
        let mut found = Vec::new();
        for name in names {
            // A directory may be closed to look-ups and open to listing, or a path too long for the one only.
            let Some(file_type) = look_up(dir, &name).ok()? else { continue };
            if may_be_spelt_otherwise(&name, |other| !matches!(look_up(dir, other), Ok(None))) {
                return None;
            }
            found.push(Ok(Child { name: name.into(), file_type }));
        }
        Some(Children::Known(found.into_iter()))
    }

    /// All that is in `dir`. If it may be passed through but not listed, as many of the `literals` as are there, after
    /// an error if more was wanted.
    pub fn listed(dir: &Path, literals: impl FnOnce() -> Literals) -> Children {
        let error = match fs::read_dir(on_disk(dir)) {
            Ok(listing) => return Children::Listing(listing),
            Err(error) => error,
        };
        let (mut found, mut is_complete) = (Vec::new(), false);
        if error.kind() == ErrorKind::PermissionDenied {
            let literals = literals();
            is_complete = literals.is_complete;
            for name in literals.names {
                match look_up(dir, &name) {
                    Ok(Some(file_type)) => found.push(Ok(Child { name: name.into(), file_type })),
                    Ok(None) => {}
                    Err(_) => is_complete = false,
                }
            }
        }
        if !is_complete {
            found.insert(0, Err(Action::Read.failed(dir, error)));
        }
        Children::Known(found.into_iter())
    }

    /// Reads all that is left, and puts it in byte order after any errors.
    pub fn sort(&mut self, dir: &Path) {
        fn key(child: &io::Result<Child>) -> Option<&[u8]> {
            Some(child.as_ref().ok()?.name.as_encoded_bytes())
        }
        let mut all: Vec<_> = std::iter::from_fn(|| self.next(dir)).collect();
        all.sort_unstable_by(|one, other| key(one).cmp(&key(other)));
        *self = Children::Known(all.into_iter());
    }

    /// The next of them. `dir` is closed as soon as it has no more.
    pub fn next(&mut self, dir: &Path) -> Option<io::Result<Child>> {
        let listed = match self {
            Children::Known(children) => return children.next(),
            Children::Listing(listing) => listing.next(),
        };
        let Some(Ok(entry)) = listed else {
            // After an error too, as the listing might repeat it for ever.
            *self = Children::Known(vec::IntoIter::default());
            return Some(Err(Action::Read.failed(dir, listed?.err()?)));
        };
        Some(match entry.file_type() {
            Ok(file_type) => Ok(Child { name: entry.file_name(), file_type }),
            Err(error) => Err(Action::Read.failed(&dir.join(entry.file_name()), error)),
        })
    }
}

fn look_up(dir: &Path, name: &str) -> io::Result<Option<FileType>> {
    match fs::symlink_metadata(joined(dir, name.as_ref())) {
        Ok(found) => Ok(Some(found.file_type())),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Whether the listing may spell `name` otherwise, though a look-up has found it. A disk that ignores case, or Unicode
/// normalisation, would then yield names that it does not hold, one file twice, or a file that an exclusion names.
fn may_be_spelt_otherwise(name: &str, may_exist: impl Fn(&str) -> bool) -> bool {
    /// The only characters that are canonically equivalent to ASCII ones.
    const EQUIVALENTS: [(char, &str); 3] = [('K', "\u{212a}"), (';', "\u{37e}"), ('`', "\u{1fef}")];
    // It would take Unicode's tables to know its other forms.
    if !name.is_ascii() {
        return true;
    }
    // One letter is enough.
    let letter = name.bytes().find(u8::is_ascii_alphabetic);
    let other_case = letter.map(|letter| name.replace(char::from(letter), &char::from(letter ^ 0x20).to_string()));
    let other_form =
        EQUIVALENTS.iter().find(|(own, _)| name.contains(*own)).map(|&(own, other)| name.replace(own, other));
    other_case.into_iter().chain(other_form).any(|other| may_exist(&other))
}

#[cfg(test)]
mod tests {
    use super::may_be_spelt_otherwise;

    #[test]
    fn a_name_is_trusted_only_if_the_disk_tells_it_from_its_other_spellings() {
        let exact = |name: &'static str| may_be_spelt_otherwise(name, |other| other == name);
        assert!(!exact("Kit;1.rs") && !exact("2026"));
        assert!(may_be_spelt_otherwise("2026-a", |other| other.eq_ignore_ascii_case("2026-a")));
        // This disk keeps case apart, and normalises.
        let normalising =
            |name: &'static str| may_be_spelt_otherwise(name, |other| other.replace('\u{212a}', "K") == name);
        assert!(normalising("aK") && !normalising("ak"));
        assert!(["caf\u{e9}", "cafe\u{301}", "\u{304c}", "\u{d55c}"].into_iter().all(normalising));
    }
}
