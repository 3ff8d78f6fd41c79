// Every wrong pattern of a set is reported, each at its own literal.
use pegsmith::{GlobSet, glob_set};

static SET: GlobSet = glob_set!["*.rs", "{a", "!**.tmp"];

fn main() {
    let pattern = "*.rs";
    glob_set![pattern].is_match("a");
    glob_set!["*.rs", lenient].is_match("a");
    glob_set!["*.rs"; backslash].is_match("a");
    glob_set!["*.rs" "*.md"].is_match("a");
    SET.is_match("a");
}
