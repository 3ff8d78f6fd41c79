// Each wrong pattern is one error with a hint, and the code that uses the glob is not blamed.
use pegsmith::{Glob, glob};

static GLOBS: [Glob; 10] = [
    glob!("src/*.{rs,md"),
    glob!("[a-z"),
    glob!("[]"),
    glob!("a,b}"),
    glob!(r"dir\"),
    glob!("*.{rs}"),
    glob!("**.rs"),
    glob!("a/***/b"),
    glob!("[z-a]", lenient),
    glob!("[[:letter:]]"),
];

fn main() {
    assert!(GLOBS[0].is_match("a"));
}
