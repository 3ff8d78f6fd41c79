//! The mistakes and slips in what a grammar matches. Those in its values are found by `typing`.

mod blanks;
mod operators;
mod shadowing;
mod slips;
mod soundness;

use crate::analyse::Analysed;
use crate::diagnostic::Diagnostics;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    soundness::check(analysed, diagnostics);
    operators::check(analysed, diagnostics);
    blanks::check(analysed, diagnostics);
    shadowing::check(analysed, diagnostics);
    slips::check(analysed, diagnostics);
}
