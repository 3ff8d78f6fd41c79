//! sonic-rs. Also built into the program that runs with `target-cpu=native`.

use harness::{Canonical, Race};
use serde::de::IgnoredAny;

/// Enters its tree, which lies in an arena of its own.
pub fn enter_tree<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter("sonic-rs", || sonic_rs::from_str::<sonic_rs::Value>(text).expect("valid JSON"), Canonical::of);
}

/// Enters it to build nothing.
pub fn enter_validator<'a>(race: &mut Race<'a, bool>, text: &'a str) {
    race.enter("sonic-rs IgnoredAny", || sonic_rs::from_str::<IgnoredAny>(text), |verdict| verdict.is_ok());
}

/// Enters its tree as a way to validate, since that is mostly quicker than building nothing.
pub fn enter_validating_tree<'a>(race: &mut Race<'a, bool>, text: &'a str) {
    race.enter("sonic-rs Value", || sonic_rs::from_str::<sonic_rs::Value>(text), |verdict| verdict.is_ok());
}
