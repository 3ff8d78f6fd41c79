//! What pegsmith adds to a build.

use harness::scratch::{Profile, Program};
use harness::{Report, Result, Table, duration, figure, median, typical_times};
use std::fs;

const PEG: &str = r#"peg = "0.8""#;

fn rounds(report: &Report) -> usize {
    if report.is_quick() { 1 } else { 3 }
}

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
    let times = typical_times(&(0..rounds(report)).map(round).collect::<Result<Vec<_>>>()?);
    check_agreement(&programs, Profile::Debug, r#"{"a": [1.5, true, "\u00e9\n"]}"#)?;

    let mut table = Table::new(["Clean debug build", "Time", "Of rust-peg's", "Of pest's"]);
    for (name, &time) in names.into_iter().zip(&times) {
        table.row([name.into(), duration(time), figure(time / times[2]) + "×", figure(time / times[3]) + "×"]);
        report.offer_ratio(&format!("Of rust-peg's: {name}"), time / times[2]);
        report.offer_ratio(&format!("Of pest's: {name}"), time / times[3]);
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

/// The median processor time of each program's build. The programs take turns.
fn processor_times(report: &Report, programs: &[Program; 2], profile: Profile) -> Result<[f64; 2]> {
    let mut samples = [Vec::new(), Vec::new()];
    for _ in 0..rounds(report) {
        for (program, times) in programs.iter().zip(&mut samples) {
            times.push(program.build_in_processor_time(profile)?);
        }
    }
    Ok(samples.map(median))
}

/// Builds of one crate with a large grammar, its dependencies being built already.
pub fn large_grammar(report: &mut Report) -> Result {
    let programs = [Program::new("large-ours", &Program::pegsmith(false))?, Program::new("large-peg", PEG)?];
    let profiles = [("debug", Profile::Debug), ("release", Profile::Release)];
    for program in &programs {
        program.build(Profile::Debug)?;
        program.build(Profile::Release)?;
    }
    let mut table = Table::new(["Processor time", "pegsmith", "rust-peg", "Of rust-peg's", "Our binary", "rust-peg's"]);
    for count in [50, 200] {
        programs[0].write("src/main.rs", &our_large_grammar(count))?;
        programs[1].write("src/main.rs", &peg_large_grammar(count))?;
        for (name, profile) in profiles {
            let case = format!("{count} rules, {name}");
            if !report.takes_case(&case) {
                continue;
            }
            let [ours, theirs] = processor_times(report, &programs, profile)?;
            check_agreement(&programs, profile, "([ key10 one, two;])")?;
            report.offer_ratio(&format!("Of rust-peg's: {case}"), ours / theirs);
            let mut row = vec![case, duration(ours), duration(theirs), figure(ours / theirs) + "×"];
            for program in &programs {
                row.push(format!("{} kB", fs::metadata(program.binary(profile))?.len() / 1000));
            }
            table.row(row);
        }
    }
    report.add(table);
    Ok(())
}
