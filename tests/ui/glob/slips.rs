// Valid patterns that are written in another notation.
#![deny(deprecated)]
use pegsmith::{Glob, GlobSet, glob, glob_set};

static WARNED: [Glob; 17] = [
    glob!("img/*.@(png|gif)"),
    glob!("*.htm?(l)"),
    glob!("v+([0-9]).log"),
    glob!("a*(b|c)"),
    glob!("src/!(main|lib).rs"),
    glob!("!*.bak"),
    glob!(r".*\.toml"),
    glob!(r"part\d.bin"),
    glob!("^docs/*"),
    glob!("[a-z]+.txt"),
    glob!(r"assets\icons\*.svg"),
    glob!("(in|out)/*"),
    glob!("*.c;*.h"),
    glob!("*.{c, h}"),
    glob!("*.[jpg,png]"),
    glob!("~/notes/*.md"),
    glob!("*.{c|h}", lenient),
];

static REFUSED: [Glob; 2] = [glob!("!**/*.bak"), glob!("*.{c|h}")];

static SETS: [GlobSet; 3] = [glob_set!["**", "!*.@(o|a)"], glob_set!["!(a|b)"], glob_set!["!*.o", "!*.a"]];

static INNOCENT: GlobSet = glob_set!["app/(shop)/**", "*(1).txt", r"\!a", r"@\(x)", ".*", "!(shop)/**"];

static EXTENDED: [Glob; 3] = [glob!("!(a|+(b))", extended), glob!("*.@(c,h)", extended), glob!("@(a/b|c)", extended)];

#[allow(deprecated)]
static ALLOWED: Glob = glob!("a|b");

fn main() {
    #[allow(deprecated)]
    let _ = glob_set!["@(a)"];
}
