//! Finds out whether the compiler has `core::hint::cold_path`, and the target the vectors that `scan/` uses.

use std::{env, process::Command};

/// The `95` of `rustc 1.95.0`, unless it is a preview, which may be from before the feature.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = str::from_utf8(&output.stdout).ok()?.split(' ').nth(1)?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(version.contains('-').into())
}

fn has_vectors() -> bool {
    let has = |key, wanted| env::var(key).is_ok_and(|values| values.split(',').any(|value| value == wanted));
    let is = |arch, feature| has("CARGO_CFG_TARGET_ARCH", arch) && has("CARGO_CFG_TARGET_FEATURE", feature);
    is("x86_64", "sse2") || (is("aarch64", "neon") && has("CARGO_CFG_TARGET_ENDIAN", "little"))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_cold_path, has_vectors)");
    if minor_version().is_some_and(|minor| minor >= 95) {
        println!("cargo::rustc-cfg=has_cold_path");
    }
    if has_vectors() {
        println!("cargo::rustc-cfg=has_vectors");
    }
}
