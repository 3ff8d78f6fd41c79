//! Walks of small trees on disk.

use crate::random;
use pegsmith::{Glob, GlobSet, Walk, glob, glob_set};
use std::os::unix::{ffi::OsStrExt, fs::symlink};
use std::path::{Path, PathBuf};
use std::{ffi::OsStr, fs, io::ErrorKind};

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

#[test]
fn a_walk_finds_what_filtering_the_whole_tree_does() {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut file =
        || (0..rng.usize(..4)).map(|_| random::pick(&mut rng, &["a/", "b/", "ab/", ".c/"])).collect::<String>();
    let files: Vec<_> = (0..60).map(|index| file() + ["a.a", "c", "é"][index % 3]).collect();
    let root = tree("random", &files);
    let mut all: Vec<_> = files.iter().flat_map(|file| Path::new(file).ancestors()).filter_map(Path::to_str).collect();
    all.sort_unstable();
    all.dedup();
    all.retain(|path| !path.is_empty());
    for mut rng in random::seeds(150) {
        let mut pattern = || {
            let segments =
                (0..rng.usize(1..5)).map(|_| random::pick(&mut rng, &["a", "b", "*", "**", "{a,.c}", "?", "*a*"]));
            segments.collect::<Vec<_>>().join("/")
        };
        let glob = Glob::new(&pattern()).unwrap();
        let set = GlobSet::new([pattern(), format!("!{}", pattern()), pattern()]).unwrap();
        let filtered = |test: &dyn Fn(&str) -> bool| all.iter().copied().filter(|path| test(path)).collect::<Vec<_>>();
        assert_eq!(found(glob.walk(&root), &root), filtered(&|path| glob.is_match(path)), "{glob}");
        assert_eq!(found(set.walk(&root), &root), filtered(&|path| set.is_match(path)), "{set:?}");
    }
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
}
