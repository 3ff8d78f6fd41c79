//! Runs the chosen sections, printing what they find and, if asked, writing it to the docs.

use crate::options::{Options, USAGE};
use crate::pages::Pages;
use crate::{Comparison, Heat, Race, Result, Usage};
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{fs, io::Write};

/// A part of the report: its name, on the command line and in a page's marks, and the function that fills it.
pub type Section = (&'static str, fn(&mut Report) -> Result);

/// What a section runs its races with and writes to.
pub struct Report<'a> {
    options: &'a Options,
    section: &'static str,
    markdown: String,
    charts: Vec<(String, String)>,
    /// The ratios that the docs may quote, by name.
    ratios: BTreeMap<String, f64>,
    is_handed_over: bool,
}

/// The root of the checkout.
pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the harness lies two folders deep").into()
}

impl<'a> Report<'a> {
    fn new(options: &'a Options, section: &'static str) -> Self {
        let (markdown, charts, ratios) = Default::default();
        Self { options, section, markdown, charts, ratios, is_handed_over: false }
    }

    /// Whether the user asked for a rough, short run.
    pub fn is_quick(&self) -> bool {
        self.options.quick
    }

    /// Whether the user asked for this case, for a section that measures without a [`Race`].
    pub fn takes_case(&self, case: &str) -> bool {
        self.options.cases.takes(case)
    }

    /// Checks that the contestants agree, then times them.
    pub fn race<A: PartialEq + Debug>(&self, race: Race<'_, A>) -> Result<Heat> {
        race.run(self.options)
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

    /// Adds a comparison's table and the cases lost in it. The docs may quote its ratios.
    pub fn add_comparison(&mut self, comparison: &Comparison) {
        self.add(comparison.table());
        if let Some(losses) = comparison.losses() {
            self.add(losses);
        }
        self.ratios.extend(comparison.named_ratios());
    }

    /// Lets the docs quote a ratio that is in no comparison.
    pub fn offer_ratio(&mut self, name: &str, ratio: f64) {
        self.ratios.insert(name.into(), ratio);
    }

    /// Leaves this section to another report program, which takes the same options and prints and writes for itself.
    pub fn hand_over(&mut self, mut program: Command) -> Result {
        self.is_handed_over = true;
        let status = program.args(self.options.flags()).arg(self.section).status()?;
        if status.success() { Ok(()) } else { Err(format!("{program:?} failed").into()) }
    }

    /// Adds a chart, as `docs/charts/NAME.svg`.
    pub fn add_chart(&mut self, name: &str, description: &str, chart: impl Display) {
        self.add(format_args!("![{description}](charts/{name}.svg)"));
        self.charts.push((format!("{name}.svg"), chart.to_string()));
    }

    fn publish(&self) -> Result {
        if self.is_handed_over {
            return Ok(());
        }
        write!(std::io::stdout(), "## {}\n\n{}", self.section, self.markdown)?;
        if self.options.is_filtered() {
            return Ok(());
        }
        let mut pages = Pages::read(&workspace())?;
        let requoted = pages.requote(self.section, &self.ratios);
        if !self.options.write {
            // The ratio may be gone for good, or only its peer may be missing here, as LPeg is without LuaJIT.
            if let Err(error) = requoted {
                eprintln!("warning: {}: {error}", self.section);
            }
            return Ok(());
        }
        requoted?;
        pages.splice(self.section, &self.markdown)?;
        pages.write(&workspace())?;
        self.write_charts()
    }

    fn write_charts(&self) -> Result {
        let folder = workspace().join("docs/charts");
        fs::create_dir_all(&folder)?;
        for (file, svg) in &self.charts {
            fs::write(folder.join(file), svg)?;
        }
        Ok(())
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
    if options.help {
        return Ok(writeln!(std::io::stdout(), "{USAGE}\n\nSections: {names}")?);
    }
    if options.write && cfg!(debug_assertions) {
        return Err("--write needs a build with --release".into());
    }
    if let Some(unknown) =
        options.sections.iter().find(|start| !sections.iter().any(|(name, _)| name.starts_with(*start)))
    {
        return Err(format!("no section starts with {unknown:?}; there are {names}").into());
    }
    for (name, fill) in sections {
        if options.sections.is_empty() || options.sections.iter().any(|start| name.starts_with(start)) {
            let mut report = Report::new(&options, name);
            fill(&mut report).and_then(|()| report.publish()).map_err(|error| format!("{name}: {error}"))?;
        }
    }
    Ok(())
}
