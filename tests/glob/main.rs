//! Globs, held to a naive matcher that expands every brace.
#![cfg(feature = "glob")]

mod api;
mod captures;
mod compiled;
mod engines;
mod errors;
mod extended;
mod naive;
mod peg;
mod plans;
mod properties;
mod random;
#[cfg(feature = "serde")]
mod serde;
mod sets;
#[cfg(all(feature = "walk", unix))]
mod walk;
mod warnings;
