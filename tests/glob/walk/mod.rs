//! Walks of small trees on disk.

mod links;
mod options;
mod permissions;
mod shell;
mod twin;

use pegsmith::{Entry, Glob, GlobSet, Walk, WalkError, glob, glob_set};
use std::os::unix::{ffi::OsStrExt, fs::symlink};
use std::path::{Path, PathBuf};
use std::{error::Error, ffi::OsStr, fs, io, io::ErrorKind};

/// A fresh directory with these files in it.
fn tree(name: &str, files: &[impl AsRef<Path>]) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("walk").join(name);
    if root.exists() {
        fs::remove_dir_all(&root).unwrap();
    }
    for file in files.iter().map(|file| root.join(file)) {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, "").unwrap();
    }
    root
}

fn found(walk: Walk, root: &Path) -> Vec<String> {
    let mut all: Vec<_> = walk.map(|path| path.unwrap().strip_prefix(root).unwrap().display().to_string()).collect();
    all.sort();
    all
}

/// The items of the sorted walk, each error as `error at` and its path from the root.
fn in_order(walk: Walk, root: &Path) -> Vec<String> {
    let shown = |item: io::Result<Entry>| match item {
        Ok(entry) => entry.relative().display().to_string(),
        Err(error) => format!("error at {}", inner(&error).path().strip_prefix(root).unwrap().display()),
    };
    walk.sorted(true).entries().map(shown).collect()
}

fn inner(error: &io::Error) -> &WalkError {
    error.get_ref().unwrap().downcast_ref().unwrap()
}

fn set(patterns: &[&str]) -> GlobSet {
    GlobSet::new(patterns).unwrap()
}

#[test]
fn a_walk_stays_in_its_root_and_follows_no_link() {
    let outer = tree("links", &["secret", "root/dir/file"]);
    let root = outer.join("root");
    symlink(&outer, root.join("up")).unwrap();
    let absolute = Glob::escape(outer.to_str().unwrap()) + "/*";
    for pattern in ["../*", "dir/../../*", "./*", "dir//*", "up/*", "*/secret", "dir/file/*", "no\0ne/*", &absolute] {
        assert_eq!(found(Glob::new(pattern).unwrap().walk(&root), &root), [""; 0], "{pattern}");
    }
    assert_eq!(found(glob!("**").walk(&root), &root), ["dir", "dir/file", "up"]);
    assert_eq!(found(glob!("s*").walk(root.join("up")), &root), ["up/secret"]);
}

#[test]
fn a_root_that_cannot_be_read_is_one_error_with_its_name() {
    let root = tree("roots", &["file"]);
    for (root, kind) in [(root.join("absent"), ErrorKind::NotFound), (root.join("file"), ErrorKind::NotADirectory)] {
        for glob in [glob!("*"), glob!("a/*"), glob!("../*")] {
            let errors: Vec<_> = glob.walk(&root).map(Result::unwrap_err).collect();
            assert!(
                matches!(&errors[..], [only] if only.kind() == kind && only.to_string().contains("roots/")),
                "{errors:?}"
            );
        }
    }
}

/// Removes each of `doomed` as soon as the walk has yielded it. Opening it after that is an error, for any user.
fn errors_when_removing(walk: Walk, doomed: &[&str]) -> (usize, Vec<String>) {
    let (mut count, mut errors) = (0, Vec::new());
    for outcome in walk {
        match outcome {
            Ok(path) if doomed.iter().any(|name| path.ends_with(name)) => fs::remove_dir_all(path).unwrap(),
            Ok(_) => count += 1,
            Err(error) => errors.push(error.to_string()),
        }
    }
    (count, errors)
}

#[test]
fn a_directory_that_cannot_be_read_is_reported_and_passed() {
    let root = tree("vanishing", &["a/file", "gone/file", "z/file"]);
    let (count, errors) = errors_when_removing(glob!("**").walk(&root), &["gone"]);
    assert!(count == 4 && matches!(&errors[..], [only] if only.contains("vanishing/gone")), "{count} {errors:?}");
}

#[test]
fn a_refused_directory_is_not_opened() {
    let files = ["src/file", "target/file"];
    assert_eq!(errors_when_removing(glob!("{*,src/*}").walk(tree("one", &files)), &["target"]), (2, vec![]));
    assert_eq!(errors_when_removing(glob_set!["**", "!target/**"].walk(tree("set", &files)), &["target"]), (2, vec![]));
}

#[cfg(target_os = "linux")]
#[test]
fn names_need_not_be_utf8() {
    let file = OsStr::from_bytes(b"caf\xe9/\xff.txt");
    let root = tree("bytes", &[file]);
    assert_eq!(glob!("caf?/?.txt").walk(&root).map(Result::unwrap).collect::<Vec<_>>(), [root.join(file)]);
    let inside = root.join(file).parent().unwrap().to_owned();
    let absolute = Glob::new(&(Glob::escape(root.to_str().unwrap()) + "/caf?/*")).unwrap();
    assert_eq!(absolute.walk(inside).shell_paths(true).map(Result::unwrap).collect::<Vec<_>>(), [root.join(file)]);
}

#[test]
fn an_error_holds_its_path_and_the_systems_error() {
    let root = tree("cause", &["file"]).join("ab\x1b[0msent");
    let error = glob!("**").walk(&root).next().unwrap().unwrap_err();
    let cause: &io::Error = inner(&error).source().unwrap().downcast_ref().unwrap();
    assert_eq!(inner(&error).path(), root);
    assert_eq!(cause.raw_os_error(), fs::metadata(&root).unwrap_err().raw_os_error());
    assert!(error.to_string().ends_with(&format!("ab\\u{{1b}}[0msent\": {cause}")), "{error}");
}

#[test]
fn an_empty_root_is_the_current_directory() {
    for glob in [glob!("Cargo.toml"), glob!("Carg?.toml")] {
        assert_eq!(found(glob.walk(""), Path::new("")), ["Cargo.toml"]);
    }
    let absolute = Glob::escape(env!("CARGO_MANIFEST_DIR")) + "/src/lib.rs";
    assert_eq!(found(set(&[&absolute]).walk("").shell_paths(true).follow_links(true), Path::new("")), ["src/lib.rs"]);
}

#[test]
fn each_path_comes_once_however_often_it_is_spelt() {
    let root = tree("once", &["a/f", "a/F", "b/f"]);
    let twice = set(&["{a,a,b}/{f,f}", "a/f", "{a/f,b/f}", "?/f"]);
    assert_eq!(in_order(twice.walk(&root), &root), ["a/f", "b/f"]);
    let many = format!("a/f{}", "{,}".repeat(200));
    assert_eq!(in_order(set(&[&many]).walk(&root), &root), ["a/f"]);
    let too_long = format!("{{{},b}}/f", "x".repeat(5000));
    assert_eq!(in_order(set(&[&too_long]).walk(&root), &root), ["b/f"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_deep_tree_needs_little_stack_and_few_descriptors() {
    let root = tree("deep", &["d/".repeat(1000) + "f"]);
    let root = &root;
    let walk_all = || {
        let descriptors = || fs::read_dir("/proc/self/fd").unwrap().count();
        for (sorted, follow_links) in [(false, false), (true, true)] {
            let mut walk = glob!("**/f").walk(root).sorted(sorted).follow_links(follow_links);
            assert_eq!(walk.next().unwrap().unwrap(), root.join("d/".repeat(1000) + "f"));
            // Other tests hold a few.
            assert!(descriptors() < 500 && walk.next().is_none());
        }
        assert_eq!(set(&[&("d/".repeat(1000) + "f")]).walk(root).map(Result::unwrap).count(), 1);
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(128 << 10).spawn_scoped(scope, walk_all).unwrap();
    });
    // `remove_dir_all` would hold a descriptor for each level.
    fs::remove_file(root.join("d/".repeat(1000) + "f")).unwrap();
    (1..=1000).rev().for_each(|depth| fs::remove_dir(root.join("d/".repeat(depth))).unwrap());
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_too_long_for_the_system_is_an_error() {
    let half = format!("{}/", "n".repeat(200)).repeat(12);
    let root = tree("long", &[format!("top/{half}f"), format!("low/{half}f"), "z".into()]);
    fs::rename(root.join("low"), root.join(format!("top/{half}low"))).unwrap();
    for pattern in ["{top/**/low/**/f,z}", &format!("{{top/{half}low/{half}f,z}}")] {
        let items: Vec<_> = set(&[pattern]).walk(&root).sorted(true).collect();
        assert!(matches!(&items[..], [Err(error), Ok(_)] if error.kind() == ErrorKind::InvalidFilename), "{items:?}");
    }
    // Git cannot remove a path that long.
    fs::remove_dir_all(root).unwrap();
}
