//! The time to build one glob: over and over, after other work has emptied the caches, and first thing in a process.

use super::single::{EVERYDAY, PAPER};
use harness::scratch::{Profile, Program, output};
use harness::{Comparison, Heat, Race, Report, Result, Unit, data, typical_times};
use peers::glob::{GLOBSET, count};
use pegsmith::Glob;
use std::process::Command;

const NAMES: [&str; 3] = ["Glob::new", GLOBSET[0], GLOBSET[1]];

/// Takes a contestant, a pattern and a path, and prints whether they match and the seconds that building took. With
/// a fourth argument it prints those of a second build, after it has gone through more memory than a cache holds.
const SOURCE: &str = r#"
use std::{hint::black_box, time::Instant};

fn time<T>(is_again: bool, build: impl Fn() -> T, is_match: impl Fn(&T) -> bool) {
    if is_again {
        black_box(build());
        black_box(black_box(vec![1_u8; 64 << 20]).iter().step_by(64).fold(0, |sum, byte| sum ^ byte));
    }
    black_box(Instant::now().elapsed());
    let start = Instant::now();
    let built = black_box(build());
    let seconds = start.elapsed().as_secs_f64();
    println!("{} {seconds}", is_match(&built));
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (pattern, path, is_again) = (&arguments[1], &arguments[2], arguments.len() > 3);
    let theirs = || globset::GlobBuilder::new(pattern).literal_separator(true).build().unwrap();
    match &*arguments[0] {
        "Glob::new" => time(is_again, || pegsmith::Glob::new(pattern).unwrap(), |glob| glob.is_match(path)),
        "globset" => time(is_again, || theirs().compile_matcher(), |glob| glob.is_match(path)),
        _ => time(is_again, || globset::GlobSet::new([theirs()]).unwrap(), |set| set.is_match(path)),
    }
}"#;

fn warm(glob: &Glob, paths: &[String], report: &Report) -> Result<Heat> {
    let mut race = Race::new(format!("`{glob}`"), 1).brief();
    let build = || Glob::new(glob.as_str()).expect("`glob!` took it");
    race.enter(NAMES[0], build, |glob| count(paths, |path| glob.is_match(path)));
    peers::glob::enter_builders(&mut race, glob.as_str(), paths);
    report.race(race)
}

/// Times each contestant of `heat` again, in `rounds` processes of its own.
fn in_processes(
    heat: &Heat,
    glob: &Glob,
    path: &str,
    command: impl Fn(&[&str]) -> Command,
    rounds: usize,
) -> Result<Heat> {
    let time = |&(name, _): &(&str, f64)| -> Result<f64> {
        let printed = output(&mut command(&[name, glob.as_str(), path]))?;
        let seconds = printed.strip_prefix(&glob.is_match(path).to_string());
        Ok(seconds.ok_or_else(|| format!("{name} gives a wrong answer for {glob}"))?.trim().parse()?)
    };
    let rounds: Vec<Vec<f64>> = (0..rounds).map(|_| heat.times.iter().map(time).collect()).collect::<Result<_>>()?;
    let times = heat.times.iter().map(|&(name, _)| name).zip(typical_times(&rounds)).collect();
    Ok(Heat { times, ..heat.clone() })
}

pub fn compare(report: &mut Report) -> Result {
    let paths = data::paths()?;
    let program = Program::new("glob-once", &format!("{}\nglobset = \"0.4\"", Program::pegsmith(true)))?;
    program.write("src/main.rs", SOURCE)?;
    program.build(Profile::Release)?;
    let first = |arguments: &[&str]| {
        let mut command = Command::new(program.binary(Profile::Release));
        command.args(arguments);
        command
    };
    let again = |arguments: &[&str]| first(&[arguments, &["again"]].concat());
    let rounds = if report.is_quick() { 3 } else { 7 };

    let mut means = Vec::new();
    for (group, globs) in [("The paper's ten", &PAPER[..]), ("Everyday globs", &EVERYDAY)] {
        let mut heats = [const { Vec::new() }; 3];
        for glob in globs {
            let path = paths.iter().find(|path| glob.is_match(path)).unwrap_or(&paths[0]);
            let heat = warm(glob, &paths, report)?;
            heats[0].push(in_processes(&heat, glob, path, first, 3 * rounds)?);
            heats[1].push(in_processes(&heat, glob, path, again, rounds)?);
            heats[2].push(heat);
        }
        for (state, heats) in ["first in a process", "cold caches", "over and over"].iter().zip(&heats) {
            means.push(Heat::mean(&format!("{group}, {state}"), heats));
        }
    }
    let comparison = Comparison::new("Time to build one", Unit::TimePerItem, means)
        .ratio("To globset", NAMES[0], &GLOBSET[..1])
        .ratio("To its set", NAMES[0], &GLOBSET[1..]);
    report.add_comparison(&comparison);
    Ok(())
}
