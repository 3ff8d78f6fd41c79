//! Times `pegsmith find` beside ripgrep, which must be on the path: `cargo bench -p pegsmith-cli -- FOLDER`.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 11;

/// What is sought, as a pattern and as a regular expression.
const CASES: [(&str, &str, &str); 4] = [
    ("A rare literal", r#""unreachable_unchecked""#, "unreachable_unchecked"),
    ("A common literal", r#""return""#, "return"),
    ("A literal inside", r#"[a-z_]+ "::from_raw" [a-z_]*"#, "[a-z_]+::from_raw[a-z_]*"),
    ("No literal", "%u^5 %d^3", "[A-Z]{5}[0-9]{3}"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().skip(1).find(|word| word != "--bench").ok_or("name a folder to search")?;
    println!("| Search | Matches | pegsmith | ripgrep | To ripgrep |\n|---|--:|--:|--:|--:|");
    for (name, pattern, regex) in CASES {
        let mut commands = [Command::new(env!("CARGO_BIN_EXE_pegsmith")), Command::new("rg")];
        commands[0].args(["find", pattern, &folder]);
        commands[1].args(["--no-config", "--no-require-git", "--vimgrep", regex, &folder]);
        let (mut best, mut lines) = ([f64::INFINITY; 2], [0; 2]);
        for index in (0..2).cycle().take(2 * ROUNDS) {
            let start = Instant::now();
            let output = commands[index].output()?;
            best[index] = best[index].min(start.elapsed().as_secs_f64() * 1e3);
            lines[index] = memchr::memchr_iter(b'\n', &output.stdout).count();
        }
        if lines[0] != lines[1] {
            return Err(format!("{name}: pegsmith finds {} matches, and ripgrep {}", lines[0], lines[1]).into());
        }
        println!("| {name} | {} | {:.0} ms | {:.0} ms | {:.2}× |", lines[0], best[0], best[1], best[1] / best[0]);
    }
    Ok(())
}
