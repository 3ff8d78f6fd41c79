//! What `glob!` literals add to a build.

use super::single::{EVERYDAY, PAPER};
use harness::scratch::{Profile, Program};
use harness::{Report, Result, Table, duration};

const LITERALS: usize = 200;

/// A program that prints how many of its globs match its argument. A number in front makes each different.
fn source() -> String {
    let patterns = PAPER.iter().chain(&EVERYDAY).cycle().take(LITERALS - 1).enumerate();
    let globs: String = patterns.map(|(index, glob)| format!("pegsmith::glob!(\"{index}/{glob}\"),\n")).collect();
    format!(
        "static GLOBS: [pegsmith::Glob; {LITERALS}] = [{globs} pegsmith::glob!(\"*.rs\")];
        fn main() {{
            let path = std::env::args().nth(1).unwrap();
            println!(\"{{}}\", GLOBS.iter().filter(|glob| glob.is_match(&path)).count());
        }}"
    )
}

pub fn measure(report: &mut Report) -> Result {
    let program = Program::new("glob-literals", &Program::pegsmith(true))?;
    let mut row = vec![format!("{LITERALS} `glob!` literals")];
    for profile in [Profile::Debug, Profile::Release] {
        program.write("src/main.rs", "fn main() {}")?;
        program.build(profile)?;
        program.write("src/main.rs", &source())?;
        row.push(duration(program.build(profile)?));
        if program.run(profile, "main.rs")?.trim() != "1" {
            return Err("the program gives a wrong answer".into());
        }
    }
    let mut table = Table::new(["Time to build", "Debug", "Release"]);
    table.row(row);
    report.add(table);
    Ok(())
}
