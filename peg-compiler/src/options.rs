//! The settings of a whole grammar.

use crate::limits::Limits;
use crate::sets::{CharSet, Input};

#[derive(Clone, Copy)]
pub struct Options {
    pub input: Input,
    /// The tests turn this off, to check the optimiser.
    pub optimise: bool,
    /// Whether the run that explains also tells a trace of each rule that it tries.
    pub trace: bool,
    /// Whether its parsers make syntax trees.
    pub tree: bool,
    /// Whether captures are only marked on a tape, for a machine to make values of. No rule then needs a type.
    pub marks_captures: bool,
    pub limits: Limits,
    /// Finds the characters of a Unicode property by its name. Without it, `%{Greek}` is refused.
    pub unicode: Option<fn(&str) -> Option<CharSet>>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            input: Input::Text,
            optimise: true,
            trace: false,
            tree: false,
            marks_captures: false,
            limits: Limits::MACRO,
            unicode: None,
        }
    }
}
