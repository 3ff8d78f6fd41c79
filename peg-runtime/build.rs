//! Finds out whether the compiler has `core::hint::cold_path`.

use std::{env, process::Command};

/// The `95` of `rustc 1.95.0`, unless it is a preview, which may be from before the feature.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = str::from_utf8(&output.stdout).ok()?.split(' ').nth(1)?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(version.contains('-').into())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_cold_path)");
    if minor_version().is_some_and(|minor| minor >= 95) {
        println!("cargo::rustc-cfg=has_cold_path");
    }
}
