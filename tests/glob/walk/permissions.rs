//! Directories that may not be listed, passed through, or either.

use super::{in_order, set};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::{env, fs, os::unix::process::CommandExt, path::Path, process};

const NOBODY: u32 = 65534;
/// The modes of the directories, each of which holds `f` and `sub/f`.
const MODES: [(&str, u32); 4] = [("closed", 0o000), ("list", 0o400), ("open", 0o700), ("pass", 0o100)];

#[test]
fn an_ordinary_user_gets_all_that_is_allowed() {
    // Not under `target`, to which the ordinary user may have no way.
    let root = env::temp_dir().join(format!("pegsmith-permissions-{}", process::id()));
    fs::create_dir(&root).unwrap();
    if fs::metadata(&root).unwrap().uid() == 0 {
        fs::remove_dir(&root).unwrap();
        return run_again_as_nobody();
    }
    for (name, mode) in MODES {
        fs::create_dir_all(root.join(name).join("sub")).unwrap();
        fs::write(root.join(name).join("f"), "").unwrap();
        fs::write(root.join(name).join("sub/f"), "").unwrap();
        fs::set_permissions(root.join(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    let outcome = std::panic::catch_unwind(|| check(&root));
    for (name, _) in MODES {
        fs::set_permissions(root.join(name), fs::Permissions::from_mode(0o700)).unwrap();
    }
    fs::remove_dir_all(&root).unwrap();
    outcome.unwrap();
}

/// Root may read everything.
fn run_again_as_nobody() {
    // On Linux, this way to the program needs no right to the directories above it.
    let program = if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { env::current_exe().unwrap() };
    let mut command = process::Command::new(program);
    command.arg("an_ordinary_user_gets_all_that_is_allowed").uid(NOBODY).gid(NOBODY).env("TMPDIR", "/tmp");
    let output = command.output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains(" 1 passed"), "{report}");
}

fn check(root: &Path) {
    let items = |patterns: &[&str]| in_order(set(patterns).walk(root), root);
    assert_eq!(items(&["*/f"]), ["error at closed", "list/f", "open/f", "pass/f"]);
    assert_eq!(items(&["*/sub/*"]), ["error at closed", "error at list/sub", "open/sub/f", "pass/sub/f"]);
    assert_eq!(items(&["pass/{f,absent}", "pass/sub/**"]), ["pass/f", "pass/sub/f"]);
    assert_eq!(in_order(set(&["f"]).walk(root.join("pass")), root), ["f"]);

    // What is spelt out is served even where a listing was wanted too, and however much there is of it.
    assert_eq!(items(&["pass/*"]), ["error at pass"]);
    assert_eq!(items(&["pass/f", "pass/**/*.md"]), ["error at pass", "pass/f"]);
    assert_eq!(items(&[&format!("pass/{}f", "{a,b,}".repeat(7))]), ["pass/f"]);

    for exclusion in ["!{closed,list,pass}/**", "![!o]*/**/*", "![!o]*/{*,*/**}"] {
        assert_eq!(items(&["**/f", exclusion]), ["open/f", "open/sub/f"], "{exclusion}");
    }
    assert_eq!(items(&["**/f", "!*/**/*", "pass/f"]), ["pass/f"]);
    assert_eq!(in_order(set(&["**/f", "![!o]*/"]).walk(root).shell_paths(true), root), ["open/f", "open/sub/f"]);
    let pruned = set(&["**/f"]).walk(root).prune(|entry| !entry.relative().starts_with("open"));
    assert_eq!(in_order(pruned, root), ["open/f", "open/sub/f"]);

    symlink("closed/sub", root.join("link")).unwrap();
    let followed = |pattern| in_order(set(&[pattern]).walk(root).follow_links(true), root);
    assert_eq!([followed("link"), followed("link/f")], [["link"], ["error at link"]]);
}
