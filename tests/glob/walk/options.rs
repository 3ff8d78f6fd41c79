//! Order, pruning and entries.

use super::{in_order, set, tree};
use pegsmith::{Entry, Glob, Walk, WalkError, glob};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{fmt::Debug, iter::FusedIterator, path::Path, sync::mpsc};

const FILES: &[&str] = &["Z", "b/c.rs", "b-", "b.rs", "lib/b/d.rs", "é"];

#[test]
fn sorted_goes_depth_first_in_byte_order() {
    let root = tree("order", FILES);
    for glob in [glob!("{[!l]*,b/*}"), glob!("{é,b.rs,b/c.rs,b-,absent,b,Z}")] {
        assert_eq!(in_order(glob.walk(&root), &root), ["Z", "b", "b/c.rs", "b-", "b.rs", "é"], "{glob}");
    }
}

#[test]
fn prune_is_asked_once_about_all_that_is_yielded_or_entered() {
    let root = tree("asked", FILES);
    for glob in [glob!("lib/b/d.rs"), glob!("l*/?/*.rs")] {
        let (sender, asked) = mpsc::channel();
        let walk = glob.walk(&root).prune(move |entry| sender.send(entry.relative().to_owned()).is_err());
        assert_eq!(in_order(walk, &root), ["lib/b/d.rs"]);
        assert_eq!(asked.iter().collect::<Vec<_>>(), ["lib", "lib/b", "lib/b/d.rs"].map(Path::new));
        assert_eq!(glob.walk(&root).prune(|entry| entry.path().ends_with("b")).count(), 0);
    }
}

#[test]
fn prunes_add_up() {
    let root = tree("prunes", FILES);
    let walk = glob!("**").walk(&root).prune(|entry| entry.file_type().is_file());
    assert_eq!(in_order(walk.prune(|entry| entry.relative() == Path::new("lib")), &root), ["b"]);
}

#[test]
fn an_entry_knows_its_paths_and_type() {
    let root = tree("entries", FILES).join("lib/../lib/");
    let entries: Vec<Entry> = set(&["b", "b/*"]).walk(&root).sorted(true).entries().map(Result::unwrap).collect();
    let [dir, file] = &entries[..] else { panic!("{entries:?}") };
    assert!(dir.file_type().is_dir() && file.file_type().is_file());
    assert_eq!((file.relative(), file.path()), (Path::new("b/d.rs"), &*root.join("b/d.rs")));
    assert_eq!(file.clone().into_path(), file.path());
}

#[test]
fn a_literal_is_found_in_any_case_that_the_glob_allows() {
    let root = tree("case", &["Src/1/A.rs"]);
    assert_eq!(in_order(glob!("sRC/1/a.RS", case_insensitive).walk(&root), &root), ["Src/1/A.rs"]);
    // Whether or not the disk tells cases apart.
    for pattern in ["src/1/A.rs", "Src/1/a.rs", "SRC/*"] {
        assert_eq!(Glob::new(pattern).unwrap().walk(&root).count() + set(&[pattern]).walk(&root).count(), 0);
    }
}

#[test]
fn a_walk_has_the_traits_of_plain_data() {
    fn check<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(value: T) -> String {
        format!("{value:?}")
    }
    fn fused(walk: Walk) -> impl FusedIterator {
        walk
    }
    fn is_error<E: std::error::Error + Send + Sync>() {}
    is_error::<WalkError>();
    assert!(check(glob!("*.rs").walk("dir").prune(|_| true)).contains("*.rs"));
    assert!(check(glob!("*.rs").walk("dir").entries()).contains("dir"));
    let mut walk = fused(glob!("*").walk("\0"));
    assert!(walk.next().is_some() && walk.next().is_none() && walk.next().is_none());
}
