//! Runs the chosen sections, printing what they find and, if asked, writing it to the docs.

use crate::options::{Options, USAGE};
use crate::{Comparison, Heat, Race, Result, Usage, page};
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io::Write};

/// A part of the report: its name, on the command line and in the page's marks, and the function that fills it.
pub type Section = (&'static str, fn(&mut Report) -> Result);

/// What a section runs its races with and writes to.
pub struct Report {
    options: Options,
    markdown: String,
    charts: Vec<(String, String)>,
}

/// The root of the checkout.
pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the harness lies two folders deep").into()
}

impl Report {
    /// Whether the user asked for a rough, short run.
    pub fn is_quick(&self) -> bool {
        self.options.quick
    }

    /// Checks that the contestants agree, then times them.
    pub fn race<A: PartialEq + Debug>(&self, race: Race<'_, A>) -> Result<Heat> {
        race.run(&self.options)
    }

    /// Checks that the contestants agree, then counts what each allocates in one call.
    pub fn count<A: PartialEq + Debug>(&self, race: Race<'_, A>) -> Result<Vec<(&'static str, Usage)>> {
        race.count()
    }

    /// Adds a paragraph or a [`Table`](crate::Table).
    pub fn add(&mut self, block: impl Display) {
        self.markdown += block.to_string().trim_end();
        self.markdown += "\n\n";
    }

    /// Adds a comparison's table and the cases lost in it.
    pub fn add_comparison(&mut self, comparison: &Comparison) {
        self.add(comparison.table());
        if let Some(losses) = comparison.losses() {
            self.add(losses);
        }
    }

    /// Adds a chart, as `docs/charts/NAME.svg`.
    pub fn add_chart(&mut self, name: &str, description: &str, chart: impl Display) {
        self.add(format_args!("![{description}](charts/{name}.svg)"));
        self.charts.push((format!("{name}.svg"), chart.to_string()));
    }

    fn write(&self, section: &str) -> Result {
        let (charts, page) = (workspace().join("docs/charts"), workspace().join("docs/performance.md"));
        fs::create_dir_all(&charts)?;
        for (file, svg) in &self.charts {
            fs::write(charts.join(file), svg)?;
        }
        let old = fs::read_to_string(&page).map_err(|error| format!("{}: {error}", page.display()))?;
        Ok(fs::write(page, page::splice(&old, section, &self.markdown))?)
    }
}

/// The whole program.
pub fn run(sections: &[Section]) -> ExitCode {
    match run_chosen(sections) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run_chosen(sections: &[Section]) -> Result {
    let options = Options::from_arguments()?;
    let names = sections.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
    let mut out = std::io::stdout();
    if options.help {
        return Ok(writeln!(out, "{USAGE}\n\nSections: {names}")?);
    }
    if options.write && cfg!(debug_assertions) {
        return Err("--write needs a build with --release".into());
    }
    if let Some(unknown) =
        options.sections.iter().find(|start| !sections.iter().any(|(name, _)| name.starts_with(*start)))
    {
        return Err(format!("no section starts with {unknown:?}; there are {names}").into());
    }
    let mut report = Report { options, markdown: String::new(), charts: Vec::new() };
    for (name, fill) in sections {
        let chosen = &report.options.sections;
        if chosen.is_empty() || chosen.iter().any(|start| name.starts_with(start)) {
            fill(&mut report).map_err(|error| format!("{name}: {error}"))?;
            write!(out, "## {name}\n\n{}", report.markdown)?;
            if report.options.write {
                report.write(name)?;
            }
            report.markdown.clear();
            report.charts.clear();
        }
    }
    Ok(())
}
