//! How the time and the memory for loading grow with the source.

use crate::scaling::steps;
use harness::{Race, Report, Result, Table, figure};
use pegsmith::Grammar;

const SIZES: [(&str, usize); 3] = [("small", 2_000), ("medium", 20_000), ("large", 200_000)];

/// A source is its head, then pieces that are numbered from 0, and last a tail with the next number.
struct Case {
    name: &'static str,
    head: &'static str,
    piece: fn(usize) -> String,
    tail: fn(usize) -> String,
}

const CASES: [Case; 3] = [
    Case {
        name: "A choice of words",
        head: "pub word <- ",
        piece: |n| format!("\"w{}x\" / ", n * 7919 % 100_003),
        tail: |_| "\"end\"".into(),
    },
    Case {
        name: "A chain of rules",
        head: "pub ",
        piece: |n| format!("r{n} <- \"{n}:\" {{ %a+ }} (',' r{})?\n", n + 1),
        tail: |n| format!("r{n} <- '.'"),
    },
    Case {
        name: "Statements with blanks and keywords",
        head: "#[skip(%s)] #[word(%w)] struct Language;
            pub program <- s0*
            #[token] name <- !%keyword %a %w*
            e <- #[left] e '+' e / #[left] e '*' e / name / '(' e ')'
        ",
        piece: |n| format!("s{n} <- \"k{n}\" name '=' e ';' / \"b{n}\" '{{' s{n}* '}}' / s{}\n", n + 1),
        tail: |n| format!("s{n} <- ';'"),
    },
];

impl Case {
    fn source(&self, length: usize) -> String {
        let (mut source, mut count) = (String::from(self.head), 0);
        while source.len() < length {
            source += &(self.piece)(count);
            count += 1;
        }
        source + &(self.tail)(count)
    }

    fn race<'a>(&self, sources: &'a [String]) -> Race<'a, ()> {
        let mut race = Race::new(self.name, 1);
        for ((size, _), source) in SIZES.into_iter().zip(sources) {
            race.enter(size, move || Grammar::new(source), |loaded| drop(loaded.expect("the source is sound")));
        }
        race
    }
}

pub fn measure(report: &mut Report) -> Result {
    let mut table = Table::new(["Source", "Time for 200 kB", "Peak memory", "Steps of time", "Steps of memory"]);
    for case in &CASES {
        let sources = SIZES.map(|(_, length)| case.source(length));
        let heat = report.race(case.race(&sources))?;
        let Some(&(_, longest)) = heat.times.last() else { continue };
        let peaks = Vec::from_iter(report.count(case.race(&sources))?.iter().map(|(_, usage)| usage.peak_bytes as f64));
        table.row([
            heat.case,
            figure(longest) + " s",
            figure(peaks[2] / 1e6) + " MB",
            steps(heat.times.iter().map(|&(_, seconds)| seconds)),
            steps(peaks.into_iter()),
        ]);
    }
    report.add(table);
    Ok(())
}
