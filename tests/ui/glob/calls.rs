// Mistakes around the pattern.
use pegsmith::glob;

fn main() {
    glob!("*.rs", ignore_case).is_match("a");
    glob!("{a", lenint).is_match("a");
    glob!(b"*.rs").is_match("a");
    glob!("*.rs", "*.md").is_match("a");
    glob!("*.rs", lenient = true).is_match("a");
    glob!().is_match("a");
}
