//! The walk against a twin that lists everything and matches each path, on random trees, patterns and options.

use super::{in_order, inner, tree};
use crate::{engines::build_set, naive::Options, random};
use fastrand::Rng;
use pegsmith::{Glob, GlobSet};
use std::path::{Path, PathBuf};
use std::{fs, os::unix::fs::symlink};

fn random_tree(rng: &mut Rng, name: &str) -> PathBuf {
    let mut path = |last: &[&str]| {
        let dirs: String = (0..rng.usize(..4)).map(|_| random::pick(rng, &["a/", "b/", "ab/", ".c/"])).collect();
        dirs + random::pick(rng, last)
    };
    let files: Vec<_> = (0..25).map(|_| path(&["a.a", "c", "é", "1", r"b\c", r"a\"])).collect();
    let links: Vec<_> = (0..12).map(|_| (path(&["a", "b", "l"]), path(&["a", "..", ".", "c", "none"]))).collect();
    let root = tree(name, &files);
    for (link, target) in links {
        let link = root.join(link);
        let (parent, target) = (link.parent().unwrap(), root.join(target));
        let is_inside =
            |path: &Path| path.canonicalize().is_ok_and(|path| path.starts_with(root.canonicalize().unwrap()));
        if link.symlink_metadata().is_err() && is_inside(parent) && (is_inside(&target) || target.ends_with("none")) {
            symlink(target, link).unwrap();
        }
    }
    root
}

/// A pattern, and its expansions as far as they matter to `shell_paths`.
struct Pattern {
    excludes: bool,
    text: String,
    expansions: Vec<String>,
}

fn random_pattern(rng: &mut Rng, root: &Path, options: Options) -> Pattern {
    let segments = [
        "a", "a", "b", "ab", "c", "l", "1", "É", "*", "*", "**", "**", "?*", "?", "*a*", "[!a]", "{a,.c}", "{b,a,b}",
        "{a/b,c}", "a{,b}", "{*,*/**}", "{**,a}",
    ];
    let groups = ["!(a)", "!(a|.c)", "+(a|b)", "@(a|b)", "a?(b)", "*(?)", "a!(b)", "{!(a*),a/+(b)}", "!(*)"];
    let segments = [&segments[..], if options.extended { &groups } else { &[] }].concat();
    let root = Glob::escape(root.to_str().unwrap());
    let [grouped, other] = ["+([a-z])", "!(twin)"].map(|group| format!("/**/{group}-tree*/"));
    let starts = ["", "", "", "", "", "", "./", "././", &format!("{root}/"), &format!("{root}/../"), "/**/twin-*/"];
    let starts = [&starts[..], &if options.extended { vec![&*grouped, &*other] } else { Vec::new() }].concat();
    let mut part = |choices: &[&str]| -> Vec<String> {
        (0..if rng.u8(..6) == 0 { 2 } else { 1 }).map(|_| random::pick(rng, choices).to_owned()).collect()
    };
    let (starts, ends) = (part(&starts), part(&["", "", "", "/", "/**/*"]));
    let mut middle: Vec<_> = (0..rng.usize(1..4)).map(|_| random::pick(rng, &segments)).collect();
    if options.lenient && rng.bool() {
        middle[0] = random::pick(rng, &["**a", "{,a}**", "**{,b}"]);
    }
    let middle = middle.join("/");
    let braced = |parts: &[String]| if parts.len() > 1 { format!("{{{}}}", parts.join(",")) } else { parts.concat() };
    Pattern {
        excludes: rng.u8(..3) == 0,
        text: format!("{}{middle}{}", braced(&starts), braced(&ends)),
        expansions: starts
            .iter()
            .flat_map(|start| ends.iter().map(|end| format!("{start}{middle}{end}")).collect::<Vec<_>>())
            .collect(),
    }
}

/// An expansion, as `shell_paths` reads it.
struct Typed {
    glob: GlobSet,
    excludes: bool,
    is_absolute: bool,
    directories_only: bool,
}

struct Twin<'t> {
    root: &'t Path,
    set: &'t GlobSet,
    /// `Some` under `shell_paths`.
    typed: Option<Vec<Typed>>,
    follow_links: bool,
    pruned: &'static str,
}

impl Twin<'_> {
    fn is_match(&self, relative: &Path, is_dir: bool) -> bool {
        let Some(typed) = &self.typed else { return self.set.is_match(relative) };
        let applies = |typed: &&Typed| {
            let path = if typed.is_absolute { self.root.join(relative) } else { relative.to_owned() };
            let mut above = path.ancestors().skip(1).filter(|dir| dir.parent().is_some());
            (is_dir || !typed.directories_only) && typed.glob.is_match(&path)
                || typed.excludes && typed.directories_only && above.any(|dir| typed.glob.is_match(dir))
        };
        typed.iter().rfind(applies).is_some_and(|last| !last.excludes)
    }

    /// Adds the matches below `dir` to `found`, and the links that loop to `loops`, each with whether it matches.
    fn list(&self, dir: &Path, found: &mut Vec<String>, loops: &mut Vec<(String, bool)>) {
        let mut names: Vec<_> =
            fs::read_dir(self.root.join(dir)).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        for relative in names.iter().filter(|name| *name != self.pruned).map(|name| dir.join(name)) {
            let (path, shown) = (self.root.join(&relative), relative.display().to_string());
            let is_dir = path.is_dir() && (self.follow_links || !path.is_symlink());
            let is_match = self.is_match(&relative, is_dir);
            let is_target =
                |above: &Path| self.root.join(above).canonicalize().unwrap() == path.canonicalize().unwrap();
            if is_dir && path.is_symlink() && dir.ancestors().any(is_target) {
                loops.push((shown, is_match));
                continue;
            }
            found.extend(is_match.then_some(shown));
            if is_dir {
                self.list(&relative, found, loops);
            }
        }
    }
}

fn typed(patterns: &[Pattern], options: Options) -> Vec<Typed> {
    let read = |expansion: &String, excludes| {
        let text = expansion.trim_start_matches("./");
        let glob = build_set(&[text.trim_end_matches('/').to_owned()], options);
        Typed { glob, excludes, is_absolute: text.starts_with('/'), directories_only: text.ends_with('/') }
    };
    patterns.iter().flat_map(|pattern| pattern.expansions.iter().map(|text| read(text, pattern.excludes))).collect()
}

/// Gives how many paths were found.
fn compare(rng: &mut Rng, root: &Path) -> usize {
    let (shell_paths, follow_links, pruned) =
        (rng.bool(), rng.u8(..3) == 0, random::pick(rng, &["", "", "", "b", "c"]));
    let mut options = Options { extended: rng.bool(), ..random::options(rng) };
    // Under both, which part of a name such as `b\c` is a directory has no answer.
    options.backslash_separator &= !shell_paths;
    let patterns: Vec<_> = (0..rng.usize(1..5)).map(|_| random_pattern(rng, root, options)).collect();
    let written = |pattern: &Pattern| format!("{}{}", if pattern.excludes { "!" } else { "" }, pattern.text);
    let set = build_set(&patterns.iter().map(written).collect::<Vec<_>>(), options);
    let case =
        format!("{set:?} in {root:?}, shell_paths {shell_paths}, follow_links {follow_links}, pruning {pruned:?}");

    let twin = Twin { root, set: &set, typed: shell_paths.then(|| typed(&patterns, options)), follow_links, pruned };
    let (mut expected, mut loops) = (Vec::new(), Vec::new());
    twin.list(Path::new(""), &mut expected, &mut loops);

    let walk = || {
        let walk = set.walk(root).shell_paths(shell_paths).follow_links(follow_links);
        walk.prune(move |entry| entry.path().file_name().unwrap() == pruned)
    };
    let mut sorted = in_order(walk(), root);
    let shown = |path: &Path| path.strip_prefix(root).unwrap().display().to_string();
    let unsorted = walk().map(|item| match item {
        Ok(path) => shown(&path),
        Err(error) => format!("error at {}", shown(inner(&error).path())),
    });
    let [mut one, mut other] = [sorted.clone(), unsorted.collect()];
    one.sort();
    other.sort();
    assert_eq!(one, other, "{case}");

    // A loop is an error if the walk would enter it, and else a path like any other.
    for (link, is_match) in &loops {
        let before = sorted.len();
        sorted.retain(|item| item.strip_prefix("error at ") != Some(link) && !(*is_match && item == link));
        assert!((usize::from(*is_match)..=1).contains(&(before - sorted.len())), "{link}: {case}");
    }
    if !(shell_paths && expected.is_empty() && sorted == ["error at "]) {
        assert_eq!(sorted, expected, "{case}");
    }
    expected.len()
}

#[test]
fn a_walk_finds_what_filtering_the_whole_tree_does() {
    let mut total = 0;
    for mut rng in random::seeds(6) {
        let root = random_tree(&mut rng, "twin-tree").canonicalize().unwrap();
        total += (0..150).map(|_| compare(&mut rng, &root)).sum::<usize>();
    }
    assert!(total > 2000, "{total}");
}
