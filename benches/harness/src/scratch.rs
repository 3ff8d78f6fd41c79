//! Small programs written under `target/`, to time their builds.

use crate::{Result, workspace};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env::consts::EXE_SUFFIX, fs, time::Instant};

/// Cargo builds a dependency by path incrementally, which is slower, and one from a registry not. Here none is.
const MANIFEST: &str = r#"[package]
name = "program"
edition = "2024"
[workspace]
[profile.dev.package."*"]
incremental = false
[dependencies]
"#;

/// What a command printed, or its complaint as an error.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// One of cargo's two profiles.
#[derive(Clone, Copy)]
pub enum Profile {
    /// `cargo build`.
    Debug,
    /// `cargo build --release`.
    Release,
}

/// A crate with one binary, outside the workspace but with the versions of its lock file.
pub struct Program {
    root: PathBuf,
}

impl Program {
    /// The line of a manifest that depends on this checkout.
    pub fn pegsmith(default_features: bool) -> String {
        format!("pegsmith = {{ path = {:?}, default-features = {default_features} }}", workspace())
    }

    /// Writes the manifest and fetches the dependencies, so that no build waits for the network.
    pub fn new(name: &str, dependencies: &str) -> Result<Self> {
        let program = Self { root: workspace().join("target/programs").join(name) };
        program.write("Cargo.toml", &format!("{MANIFEST}{dependencies}\n"))?;
        program.write("src/main.rs", "fn main() {}")?;
        fs::copy(workspace().join("Cargo.lock"), program.root.join("Cargo.lock"))?;
        program.cargo(&["fetch"])?;
        Ok(program)
    }

    /// Writes a file, at a path from the crate's root.
    pub fn write(&self, path: impl AsRef<Path>, content: &str) -> Result {
        let path = self.root.join(path);
        path.parent().map(fs::create_dir_all).transpose()?;
        Ok(fs::write(path, content)?)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<String> {
        let mut cargo = Command::new(env!("CARGO"));
        output(cargo.args(arguments).current_dir(&self.root).env("CARGO_TARGET_DIR", self.root.join("target")))
    }

    /// Removes all that was built, dependencies too.
    pub fn clean(&self) -> Result {
        self.cargo(&["clean"]).map(drop)
    }

    /// Builds the program from nothing, and whichever dependencies are not yet built. Gives the seconds taken.
    pub fn build(&self, profile: Profile) -> Result<f64> {
        let profile = if let Profile::Debug = profile { "--profile=dev" } else { "--profile=release" };
        self.cargo(&["clean", "--package=program", profile])?;
        let start = Instant::now();
        self.cargo(&["build", "--offline", profile])?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// Where the built program lies.
    pub fn binary(&self, profile: Profile) -> PathBuf {
        let folder = if let Profile::Debug = profile { "target/debug" } else { "target/release" };
        self.root.join(folder).join(format!("program{EXE_SUFFIX}"))
    }

    /// What the built program prints for one argument.
    pub fn run(&self, profile: Profile, argument: &str) -> Result<String> {
        output(Command::new(self.binary(profile)).arg(argument))
    }
}
