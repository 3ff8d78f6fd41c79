//! The report's command line.

use crate::Result;

pub(crate) const USAGE: &str = "\
Measures pegsmith beside its peers. Real data is read from the folder that PEGSMITH_CORPUS names.

Usage: cargo run --release -p pegsmith-benches -- [OPTIONS] [SECTION...]

A SECTION is the start of a section's name; without one, all are run.

Options:
  --write       Rewrite the tables and charts in docs/performance*.md, and the ratios that they and README.md quote
  --quick       Take fewer and shorter samples
  --rounds N    Take N samples of each contestant
  --case TEXT   Only the cases whose name holds TEXT (may be repeated)
  --who TEXT    Only the contestants whose name holds TEXT (may be repeated)";

#[derive(Default)]
pub(crate) struct Options {
    pub help: bool,
    pub write: bool,
    pub quick: bool,
    pub rounds: Option<usize>,
    pub sections: Vec<String>,
    pub cases: Filter,
    pub contestants: Filter,
}

/// Takes the names that hold one of its texts, or all names if it has none.
#[derive(Default)]
pub(crate) struct Filter(Vec<String>);

impl Filter {
    pub fn takes(&self, name: &str) -> bool {
        self.0.is_empty() || self.0.iter().any(|text| name.contains(text))
    }
}

impl Options {
    pub fn from_arguments() -> Result<Self> {
        use lexopt::prelude::*;
        let mut options = Self::default();
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("help") | Short('h') => options.help = true,
                Long("write") => options.write = true,
                Long("quick") => options.quick = true,
                Long("rounds") => options.rounds = Some(parser.value()?.parse::<std::num::NonZeroUsize>()?.get()),
                Long("case") => options.cases.0.push(parser.value()?.string()?),
                Long("who") => options.contestants.0.push(parser.value()?.string()?),
                Value(section) => options.sections.push(section.string()?),
                _ => return Err(argument.unexpected().into()),
            }
        }
        if options.write && (options.quick || options.is_filtered()) {
            return Err("--write records whole sections, so it does not go with --quick, --case or --who".into());
        }
        Ok(options)
    }

    pub fn is_filtered(&self) -> bool {
        !self.cases.0.is_empty() || !self.contestants.0.is_empty()
    }

    /// The arguments that give another program these options, without the sections.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        flags.extend(self.write.then(|| "--write".into()));
        flags.extend(self.quick.then(|| "--quick".into()));
        flags.extend(self.rounds.map(|rounds| format!("--rounds={rounds}")));
        flags.extend(self.cases.0.iter().map(|text| format!("--case={text}")));
        flags.extend(self.contestants.0.iter().map(|text| format!("--who={text}")));
        flags
    }
}
