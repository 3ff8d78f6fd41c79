//! Patterns as people type them.

use super::{in_order, inner, set, tree};
use pegsmith::{Glob, GlobSet};
use std::{io::ErrorKind, os::unix::fs::symlink, path::Path};

const FILES: &[&str] = &["dist/x.rs", "lib/dist", "src/a.rs", "src/dist/y.rs"];

/// `@` in a pattern stands for `place`.
fn typed_at(patterns: &[&str], place: &Path, root: &Path) -> Vec<String> {
    let patterns = patterns.iter().map(|pattern| pattern.replace('@', &Glob::escape(place.to_str().unwrap())));
    in_order(GlobSet::new(patterns).unwrap().walk(root).shell_paths(true), root)
}

#[test]
fn a_leading_dot_is_dropped() {
    let root = tree("dots", FILES);
    let typed = |patterns: &[&str]| typed_at(patterns, &root, &root);
    assert_eq!(typed(&["././src/*.rs"]), ["src/a.rs"]);
    assert_eq!(typed(&["{./dist,src}/*.rs"]), ["dist/x.rs", "src/a.rs"]);
    assert_eq!(typed(&["./**/*.rs", "!./src/**"]), ["dist/x.rs"]);
    assert_eq!(set(&["./src/*.rs", "src/"]).walk(&root).count(), 0);
}

#[test]
fn a_last_slash_asks_for_directories() {
    let root = tree("slashes", FILES);
    let typed = |patterns: &[&str]| typed_at(patterns, &root, &root);
    assert_eq!(typed(&["**/dist/"]), ["dist", "src/dist"]);
    assert_eq!(typed(&["src/**/"]), ["src/dist"]);
    assert_eq!(typed(&["*/{dist/,*.rs}"]), ["dist/x.rs", "src/a.rs", "src/dist"]);
    assert_eq!(typed(&["**", "!**/dist/"]), ["lib", "lib/dist", "src", "src/a.rs"]);
    assert_eq!(typed(&["src/**", "!src/**/"]), ["src/a.rs"]);
    assert_eq!(typed(&["**/*.rs", "!src/", "src/*/*"]), ["dist/x.rs", "src/dist/y.rs"]);
    assert_eq!(typed(&["dist/*", "!dist/", "dist"]), ["dist"]);
    for everything in ["!./", "!@/", "!/*/", "!/"] {
        assert_eq!(typed(&["**", everything, "lib"]), ["lib"], "{everything}");
    }
}

#[test]
fn an_absolute_pattern_meets_the_absolute_path() {
    let outer = tree("absolute [1]", &FILES.iter().map(|file| Path::new("root").join(file)).collect::<Vec<_>>());
    let outer = outer.canonicalize().unwrap();
    let root = outer.join("root");
    let typed = |patterns: &[&str]| typed_at(patterns, &outer, &root);
    assert_eq!(typed(&["@/root/src/*.rs"]), ["src/a.rs"]);
    assert_eq!(typed(&["@/*/*/"]), ["dist", "lib", "src"]);
    assert_eq!(typed(&["/**/root/*/*.rs", "!@/r*/dist/"]), ["src/a.rs"]);
    assert_eq!(typed(&["{@/root/lib,./dist,/elsewhere}/*"]), ["dist/x.rs", "lib/dist"]);
    // The directories above the root are nothing to a relative pattern.
    assert_eq!(typed(&["lib/*", "**/root/**", "!**/root/"]), ["lib/dist"]);

    symlink("root", outer.join("link")).unwrap();
    for (pattern, root) in [("@/link/lib/*", "link"), ("@/root/lib/*", "link/"), ("@/root/lib/*", "root/src/..")] {
        assert_eq!(typed_at(&[pattern], &outer, &outer.join(root)), ["lib/dist"], "{pattern} in {root}");
    }
    let shouted = Glob::escape(&root.to_str().unwrap().to_ascii_uppercase()) + "/LIB/";
    let shouted = Glob::builder(&shouted).case_insensitive(true).build().unwrap();
    assert_eq!(in_order(shouted.walk(&root).shell_paths(true), &root), ["lib"]);
}

#[test]
fn patterns_that_cannot_match_below_the_root_are_an_error() {
    let root = tree("beyond", FILES);
    let typed = |patterns: &[&str]| typed_at(patterns, &root, &root);
    for pattern in ["../*.rs", "/elsewhere/**", "src/../*", "**/..", "{..,/no}/*", ".", "./", "", "@", "@/", "!src"] {
        assert_eq!(typed(&[pattern]), ["error at "], "{pattern}");
    }
    assert_eq!(typed(&["../*", "lib"]), ["lib"]);
    assert!(typed(&["absent/*"]).is_empty() && typed(&["src/*", "!src/"]).is_empty());

    let error = set(&["../*.rs"]).walk(&root).shell_paths(true).next().unwrap().unwrap_err();
    assert_eq!((error.kind(), inner(&error).path()), (ErrorKind::InvalidInput, &*root));
    assert!(error.to_string().ends_with(r#"no pattern can match below it: "../*.rs" names nothing inside this root"#));
}

#[test]
fn many_branches_are_read_or_refused() {
    let root = tree("branches", FILES);
    let branches = |shape: &str| (0..300).map(|n| shape.replace('#', &n.to_string())).collect::<Vec<_>>().join(",");
    assert_eq!(typed_at(&[&format!("{{{},./lib/}}", branches("./dir#/"))], &root, &root), ["lib"]);
    let multiplied = format!("{{{}}}{}{{{}}}", branches("./#"), "x".repeat(1000), branches("#/"));
    let error = set(&[&multiplied]).walk(&root).shell_paths(true).next().unwrap().unwrap_err();
    assert!(error.to_string().contains("too many branches"), "{error}");
}
