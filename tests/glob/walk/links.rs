//! Symbolic links, followed or not.

use super::{in_order, set, tree};
use std::{os::unix::fs::symlink, path::PathBuf};

fn linked(name: &str) -> PathBuf {
    let root = tree(name, &["outside/f", "root/dir/f"]).join("root");
    let links =
        [("away", "../outside"), ("dangling", "nothing"), ("dir/up", ".."), ("file", "dir/f"), ("knot", "knot")];
    for (link, target) in links {
        symlink(target, root.join(link)).unwrap();
    }
    root
}

#[test]
fn a_link_is_entered_only_on_request() {
    let root = linked("request");
    for pattern in ["away/f", "aw*/f", "away/*"] {
        assert_eq!(set(&[pattern]).walk(&root).count(), 0);
        assert_eq!(in_order(set(&[pattern]).walk(&root).follow_links(true), &root), ["away/f"]);
    }
}

#[test]
fn a_loop_is_an_error_where_it_would_be_entered() {
    let root = linked("loops");
    let followed = |patterns: &[&str]| in_order(set(patterns).walk(&root).follow_links(true), &root);
    let all = ["away", "away/f", "dangling", "dir", "dir/f", "error at dir/up", "file", "error at knot"];
    assert_eq!(followed(&["**"]), all);
    assert_eq!(followed(&["dir/up/file"]), ["error at dir/up"]);
    assert_eq!(followed(&["dir/up", "knot"]), ["dir/up", "knot"]);
    assert_eq!(followed(&["**/f", "!{knot,**/up}/**/*"]), ["away/f", "dir/f"]);
    let pruned = set(&["dir/**"]).walk(&root).follow_links(true).prune(|entry| entry.path().ends_with("up"));
    assert_eq!(in_order(pruned, &root), ["dir/f"]);
    let error = set(&["dir/up/*"]).walk(&root).follow_links(true).next().unwrap().unwrap_err();
    assert!(error.to_string().contains(&format!("dir/up\": the link loops back to {root:?}")), "{error}");
}

#[test]
fn a_followed_link_has_the_type_of_its_target() {
    let root = linked("types");
    let types = |follow_links| {
        let walk = set(&["{away,dangling,file}"]).walk(&root).sorted(true).follow_links(follow_links);
        walk.entries().map(|entry| entry.unwrap().file_type()).collect::<Vec<_>>()
    };
    assert!(matches!(types(false)[..], [a, b, c] if a.is_symlink() && b.is_symlink() && c.is_symlink()));
    assert!(matches!(types(true)[..], [a, b, c] if a.is_dir() && b.is_symlink() && c.is_file()));
}

#[test]
fn a_link_is_a_directory_only_when_followed() {
    let root = linked("directories");
    let typed = |patterns: &[&str], on| in_order(set(patterns).walk(&root).shell_paths(true).follow_links(on), &root);
    assert_eq!(typed(&["*/"], false), ["dir"]);
    assert_eq!(typed(&["*/"], true), ["away", "dir"]);
    assert_eq!(typed(&["{away,file}", "!*/"], false), ["away", "file"]);
    assert_eq!(typed(&["{away,file}", "!*/"], true), ["file"]);
}
