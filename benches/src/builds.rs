//! What pegsmith adds to a build.

use harness::scratch::{Profile, Program};
use harness::{Report, Result, Table, duration, figure, typical_times};
use std::fs;

const PEG: &str = r#"peg = "0.8""#;

/// Runs the programs on one input, and fails unless they print the same.
fn check_agreement(programs: &[Program], profile: Profile, input: &str) -> Result {
    let printed = programs.iter().map(|program| program.run(profile, input)).collect::<Result<Vec<_>>>()?;
    if printed.iter().any(|each| *each != printed[0]) {
        return Err(format!("the programs disagree: {printed:?}").into());
    }
    Ok(())
}

fn json_program(name: &str, dependencies: &str, parser: &str) -> Result<Program> {
    const MAIN: &str = r#"mod model;
mod parser;

fn main() {
    println!("{:?}", parser::parse(&std::env::args().nth(1).unwrap()).unwrap());
}
"#;
    let program = Program::new(name, dependencies)?;
    program.write("src/main.rs", MAIN)?;
    program.write("src/parser.rs", parser)?;
    program.write("src/model.rs", include_str!("../peers/src/grammars/model.rs"))?;
    program.write("src/grammars/json.pest", include_str!("../peers/src/grammars/json.pest"))?;
    Ok(program)
}

/// A clean debug build of a small JSON program, dependencies included.
pub fn clean(report: &mut Report) -> Result {
    let ours = include_str!("grammars/json.rs");
    let names = ["pegsmith, no default features", "pegsmith", "rust-peg", "pest"];
    let programs = [
        json_program("json-bare", &Program::pegsmith(false), ours)?,
        json_program("json-default", &Program::pegsmith(true), ours)?,
        json_program("json-peg", PEG, include_str!("../peers/src/grammars/json_peg.rs"))?,
        json_program(
            "json-pest",
            "pest = \"2\"\npest_derive = \"2\"",
            include_str!("../peers/src/grammars/json_pest.rs"),
        )?,
    ];
    let round =
        |_| programs.iter().map(|program| program.clean().and_then(|()| program.build(Profile::Debug))).collect();
    let times = typical_times(&(0..if report.is_quick() { 1 } else { 3 }).map(round).collect::<Result<Vec<_>>>()?);
    check_agreement(&programs, Profile::Debug, r#"{"a": [1.5, true, "\u00e9\n"]}"#)?;

    let mut table = Table::new(["Clean debug build", "Time", "Of rust-peg's", "Of pest's"]);
    for (name, &time) in names.into_iter().zip(&times) {
        table.row([name.into(), duration(time), figure(time / times[2]) + "×", figure(time / times[3]) + "×"]);
    }
    report.add(table);
    Ok(())
}

/// A language of `count` statements, each with a keyword, a list and two ways to nest others. `rule` writes the rule
/// with a given number, and those that it calls.
fn rules(count: usize, rule: fn(usize, usize, usize) -> String) -> String {
    (0..count).map(|n| rule(n, (n + 1) % count, (n * 7 + 3) % count)).collect()
}

fn our_large_grammar(count: usize) -> String {
    let rules = rules(count, |n, next, far| {
        format!(
            r#"r{n}: usize <- ("key{n}" __ {{| word (',' __ word)* |}} ';') -> |words: Vec<&str>| {{ words.len() + {n} }}
                / '(' __ r{next} ')' / ('[' __ r{far} ']') -> |inner: usize| {{ inner * 2 }}
            "#
        )
    });
    format!(
        r#"pegsmith::grammar! {{ struct Large; pub {rules} word: &'i str <- {{ [a-z]+ }} __   __ <- [' ' '\n']* }}
        fn main() {{ println!("{{}}", Large.r0().parse(&std::env::args().nth(1).unwrap()).unwrap()); }}"#
    )
}

fn peg_large_grammar(count: usize) -> String {
    let rules = rules(count, |n, next, far| {
        format!(
            r#"rule r{n}() -> usize = "key{n}" _ words:(word() ++ ("," _)) ";" {{ words.len() + {n} }}
                / "(" _ inner:r{next}() ")" {{ inner }} / "[" _ inner:r{far}() "]" {{ inner * 2 }}
            "#
        )
    });
    format!(
        r#"peg::parser! {{ grammar large() for str {{
            pub {rules} rule word() -> &'input str = text:$(['a'..='z']+) _ {{ text }}   rule _ = [' ' | '\n']*
        }} }}
        fn main() {{ println!("{{}}", large::r0(&std::env::args().nth(1).unwrap()).unwrap()); }}"#
    )
}

/// Builds of one crate with a large grammar, its dependencies being built already.
pub fn large_grammar(report: &mut Report) -> Result {
    let programs = [Program::new("large-ours", &Program::pegsmith(false))?, Program::new("large-peg", PEG)?];
    for program in &programs {
        program.build(Profile::Debug)?;
        program.build(Profile::Release)?;
    }
    let mut table = Table::new(["Grammar", "Debug build", "Release build", "Release binary"]);
    for count in [50, 200] {
        let sources = [("pegsmith", our_large_grammar(count)), ("rust-peg", peg_large_grammar(count))];
        for (program, (name, source)) in programs.iter().zip(sources) {
            program.write("src/main.rs", &source)?;
            let (debug, release) = (program.build(Profile::Debug)?, program.build(Profile::Release)?);
            let size = fs::metadata(program.binary(Profile::Release))?.len();
            table.row([
                format!("{count} rules, {name}"),
                duration(debug),
                duration(release),
                format!("{} kB", size / 1000),
            ]);
        }
        check_agreement(&programs, Profile::Release, "([ key10 one, two;])")?;
    }
    report.add(table);
    Ok(())
}
