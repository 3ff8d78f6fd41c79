//! The name under which the user's crate depends on pegsmith, for a call that has no `$crate` to tell it.

use std::path::PathBuf;
use std::{env, fs};

const PACKAGE: &str = "pegsmith";

/// As a path begins with it. A member of a workspace may inherit the renaming from a manifest further up.
pub fn dependency_name() -> String {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let manifests = Vec::from_iter(root.ancestors().filter_map(|dir| fs::read_to_string(dir.join("Cargo.toml")).ok()));
    let mut names = manifests.iter().filter_map(|manifest| renaming(manifest));
    names.find(|name| manifests[0].contains(name)).map_or(PACKAGE.into(), |name| name.replace('-', "_"))
}

/// The key of the dependency that has `package = "pegsmith"`. A TOML parser would add to every user's build.
fn renaming(manifest: &str) -> Option<String> {
    let wanted = format!("package={PACKAGE}");
    // The last key of the innermost table that has been opened, in brackets or in braces.
    let mut table = String::new();
    for line in manifest.lines() {
        let line = line.split('#').next()?.replace([' ', '\t', '"', '\''], "");
        if let Some(header) = line.strip_prefix('[') {
            table = header.trim_end_matches(']').rsplit('.').next()?.into();
        } else if let Some((key, _)) = line.split_once("={") {
            table = key.rsplit('.').next()?.into();
        }
        for pair in line.split(['{', ',', '}']) {
            match pair.strip_suffix(&wanted) {
                Some("") => return Some(table),
                Some(keys) if keys.ends_with('.') => return keys.rsplit('.').nth(1).map(String::from),
                _ => {}
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::renaming;

    #[test]
    fn a_renaming_is_found_in_each_form_of_table() {
        for manifest in [
            "[dependencies]\nother = { version = \"1\" }\nmy-peg = { path = \"..\", package = \"pegsmith\" }",
            "[workspace.dependencies]\r\nmy-peg = {\r\n  package = 'pegsmith', # parsers\r\n}",
            "[target.'cfg(unix)'.dependencies.my-peg]\nversion = \"1\"\npackage = \"pegsmith\"",
            "[dev-dependencies]\n\"my-peg\".package = \"pegsmith\"",
        ] {
            assert_eq!(renaming(manifest).as_deref(), Some("my-peg"), "{manifest}");
        }
    }

    #[test]
    fn nothing_else_is_taken_for_one() {
        let manifest = "[dependencies]\npegsmith = \"1\"\n# old = { package = \"pegsmith\" }\nx = { package = \"pegsmith-extras\" }";
        assert_eq!(renaming(manifest), None);
    }
}
