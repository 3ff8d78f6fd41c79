//! One glob at a time, on the paths of a large source tree.

use super::enter;
use harness::{Comparison, Race, Report, Result, Unit, data};
use peers::glob::GLOBSET;
use pegsmith::{Glob, glob};

/// The benchmark of "Advanced LPeg Techniques".
pub static PAPER: [Glob; 10] = [
    glob!("{src,extensions}/**/test/**/{fixtures,browser,common}/**/*.{ts,js}"),
    glob!("{extensions,src}/**/{media,images,icons}/**/*.{svg,png,gif,jpg}"),
    glob!("{.github,build,test}/**/{workflows,azure-pipelines,integration,smoke}/**/*.{yml,yaml,json}"),
    glob!("src/vs/{base,editor,platform,workbench}/test/{browser,common,node}/**/[a-z]*[tT]est.ts"),
    glob!("src/vs/workbench/{contrib,services}/**/*{Editor,Workspace,Terminal}*.ts"),
    glob!("{extensions,src}/**/{markdown,json,javascript,typescript}/**/*.{ts,json}"),
    glob!("**/{electron-sandbox,electron-main,browser,node}/**/{*[sS]ervice*,*[cC]ontroller*}.ts"),
    glob!("{src,extensions}/**/{common,browser,electron-sandbox}/**/*{[cC]ontribution,[sS]ervice}.ts"),
    glob!("src/vs/{base,platform,workbench}/**/{test,browser}/**/*{[mM]odel,[cC]ontroller}*.ts"),
    glob!("extensions/**/{browser,common,node}/{**/*[sS]ervice*,**/*[pP]rovider*}.ts"),
];

pub static EVERYDAY: [Glob; 16] = [
    glob!("**/*.ts"),
    glob!("**/node_modules/**"),
    glob!("*.md"),
    glob!("src/**"),
    glob!("**/package.json"),
    glob!("**/*.{js,jsx,ts,tsx}"),
    glob!("**/test/**/*.test.ts"),
    glob!("**/.*"),
    glob!("**/{package,tsconfig}*.json"),
    glob!("extensions/*/src/**/*.ts"),
    glob!("src/*/*/*/common/*.ts"),
    glob!("src/vs/[a-p]*/**/browser/*.css"),
    glob!("**/electron-*/**/*.ts"),
    glob!("**/*test*/**/*.json"),
    glob!("**/[a-c]*/*.ts"),
    glob!("**/*[0-9].???"),
];

const PEERS: &[&str] = &[GLOBSET[0], GLOBSET[1], "fast-glob", "wax"];

fn compare(globs: &'static [Glob], name: fn(usize, &Glob) -> String, report: &Report) -> Result<Comparison> {
    let paths = data::paths()?;
    let mut heats = Vec::new();
    for (index, compiled) in globs.iter().enumerate() {
        let mut race = Race::new(name(index, compiled), paths.len());
        enter(&mut race, "glob!", compiled.clone(), &paths);
        enter(&mut race, "Glob::new", Glob::new(compiled.as_str())?, &paths);
        peers::glob::enter_matchers(&mut race, compiled.as_str(), &paths)?;
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("Time for a path", Unit::TimePerItem, heats);
    Ok(comparison.ratio("glob! to the best", "glob!", PEERS).ratio("Glob::new to the best", "Glob::new", PEERS))
}

fn quoted(_: usize, glob: &Glob) -> String {
    format!("`{glob}`")
}

pub fn paper(report: &mut Report) -> Result {
    let comparison = compare(&PAPER, |index, _| format!("Pattern {}", index + 1), report)?;
    report.add_comparison(&comparison);
    let chart = comparison.bars("The paper's ten patterns, time for a path (less is better)");
    report.add_chart("glob-paper", "Matching times on the paper's ten patterns", chart);
    report.add(PAPER.iter().enumerate().map(|(index, glob)| format!("{}. `{glob}`\n", index + 1)).collect::<String>());
    Ok(())
}

pub fn everyday(report: &mut Report) -> Result {
    let comparison = compare(&EVERYDAY, quoted, report)?;
    report.add_comparison(&comparison);
    Ok(())
}
