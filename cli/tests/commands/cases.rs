//! `test`

use crate::{Folder, utf_16};
use std::fs;

const TEST: [&str; 3] = ["test", "sums.grammar", "cases"];
const UPDATE: [&str; 4] = ["test", "sums.grammar", "cases", "--update"];

const STALE: &str = "\
A remark.
===
laid out freely
===
1 + 2
---
(sum(number
  \"1\") \"+\" ; the sign
(number \"2\" ) )

=====
stale
=====

3

-----

(sum (number \"4\"))

===
broken
:error
===
1 +
---
===
later
:skip
===
?
---
";

#[test]
fn a_failure_has_its_place_and_the_difference() {
    let expected = "\
cases:12:1: failed: stale
--- expected
+++ parsed
@@ -1,2 +1,2 @@
 (sum
-  (number \"4\"))
+  (number \"3\"))

2 passed, 1 failed, 1 skipped
";
    Folder::with(&[("cases", STALE)]).run(1, &TEST, "").shows(expected);
}

#[test]
fn an_update_changes_only_the_trees_that_differ() {
    let fresh = STALE.replace("(sum (number \"4\"))", "(sum\n  (number \"3\"))");
    let savings: [fn(&str) -> Vec<u8>; 3] =
        [|text| text.into(), |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(), utf_16];
    for saved in savings {
        let folder = Folder::with(&[]);
        folder.write("cases", saved(STALE));
        folder.run(0, &UPDATE, "");
        assert_eq!(fs::read(folder.path("cases")).unwrap(), saved(&fresh));
        folder.run(0, &TEST, "").shows("3 passed, 0 failed, 1 skipped\n");
    }
}

#[test]
fn an_input_may_hold_rules_and_blanks_in_a_text_count() {
    let cases = "===||\nrules\n===||\n===\na\n===\n---\n---||\n(s \"===\\na\\n===\\n---\")\n===||\nblanks\n===||\na b\n---||\n(s \"ab\")";
    let shown = Folder::with(&[("s.peg", "s <- .*"), ("t/cases", cases)]).run(1, &["test", "s.peg", "t"], "").shown;
    assert!(shown.contains("failed: blanks") && shown.ends_with("1 passed, 1 failed\n"), "{shown}");
}

#[test]
fn a_file_that_is_wrong_is_left_alone() {
    let unclosed = "===\na\n===\n1\n---\n(sum)\n===\nb\n2\n---\n";
    for (cases, place) in [("", "cases:1:1"), ("===\na\n===\n1\n", "cases:2:1"), (unclosed, "cases:7:1")] {
        let folder = Folder::with(&[("cases", cases)]);
        folder.run(2, &UPDATE, "").says(place);
        assert_eq!(fs::read_to_string(folder.path("cases")).unwrap(), cases);
    }
}

#[cfg(unix)]
#[test]
fn an_update_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real", "===\na\n===\n1\n---")]);
    symlink("real", folder.path("cases")).unwrap();
    let set_mode = |mode| fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(mode)).unwrap();
    set_mode(0o444);
    folder.run(2, &UPDATE, "").says("read-only");
    set_mode(0o664);
    folder.run(0, &UPDATE, "");
    assert!(folder.path("cases").is_symlink() && fs::read_to_string(folder.path("real")).unwrap().contains("(sum"));
    assert_eq!(folder.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o664);
}
