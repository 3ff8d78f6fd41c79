//! What the figures were measured on.

use harness::{Report, Result, data, scratch, workspace};
use std::process::Command;
use std::{env::consts, fs, thread};

fn output(program: &str, arguments: &[&str]) -> Result<String> {
    scratch::output(Command::new(program).args(arguments).current_dir(workspace()))
}

fn processor() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |name| Some(info.lines().find(|line| line.starts_with(name))?.split_once(':')?.1.trim());
    Some(format!("{} (family {}, model {})", field("model name")?, field("cpu family")?, field("model\t")?))
}

pub fn describe(report: &mut Report) -> Result {
    let tree = output(env!("CARGO"), &["tree", "-p=pegsmith-peers", "--depth=1", "--prefix=none", "--edges=normal"])?;
    let peers = tree.lines().filter(|line| !line.starts_with("pegsmith") && !line.starts_with("fastrand"));
    let peers: Vec<_> = peers.map(|line| line.trim_end_matches(" (proc-macro)").replace(" v", " ")).collect();
    let processor = processor().unwrap_or_else(|| "a processor".into());
    let facts = [
        format!(
            "- Machine: {processor}, {} cores, {} on {}",
            thread::available_parallelism()?,
            consts::OS,
            consts::ARCH
        ),
        format!("- Compiler: {}", output("rustc", &["--version"])?.trim()),
        format!("- Peers: {}", peers.join(", ")),
        format!(
            "- JSON documents and paths: {}",
            if data::corpus().is_some() { "the real corpus" } else { "generated" }
        ),
    ];
    report.add(facts.join("\n"));
    Ok(())
}
