//! Programs that the report builds under `target/`: to time their builds, or to run them with other flags.

use crate::{Result, processor_time, workspace};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, env::consts::EXE_SUFFIX, fs, time::Instant};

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

/// The compiler's flag for all the instructions that this processor has.
pub const NATIVE: &str = "-Ctarget-cpu=native";

/// A command that builds a package of the workspace and its dependencies with [`NATIVE`], and runs it.
pub fn run_natively(package: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--release", "--package", package, "--manifest-path"]);
    cargo.arg(workspace().join("Cargo.toml")).arg("--");
    cargo.env("CARGO_TARGET_DIR", workspace().join("target/native"));
    cargo.env("RUSTFLAGS", NATIVE).env_remove("CARGO_ENCODED_RUSTFLAGS");
    cargo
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
        // The figures are for cargo's own profiles, whatever the shell has set.
        let changes_profile = |name: &str| name.starts_with("CARGO_PROFILE_") || name == "CARGO_INCREMENTAL";
        for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(changes_profile)) {
            cargo.env_remove(name);
        }
        output(cargo.args(arguments).current_dir(&self.root).env("CARGO_TARGET_DIR", self.root.join("target")))
    }

    /// Removes all that was built, dependencies too.
    pub fn clean(&self) -> Result {
        self.cargo(&["clean"]).map(drop)
    }

    /// Builds the program from nothing, and whichever dependencies are not yet built. Gives the seconds taken.
    pub fn build(&self, profile: Profile) -> Result<f64> {
        let start = Instant::now();
        self.build_by_clock(profile, || Ok(start.elapsed().as_secs_f64()))
    }

    /// Builds likewise, and gives the seconds of processor time, which do not depend on the number of cores.
    pub fn build_in_processor_time(&self, profile: Profile) -> Result<f64> {
        self.build_by_clock(profile, processor_time::of_children)
    }

    fn build_by_clock(&self, profile: Profile, clock: impl Fn() -> Result<f64>) -> Result<f64> {
        let profile = if let Profile::Debug = profile { "--profile=dev" } else { "--profile=release" };
        self.cargo(&["clean", "--package=program", profile])?;
        let start = clock()?;
        self.cargo(&["build", "--offline", profile])?;
        Ok(clock()? - start)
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
