//! What captures are built with. Nothing here knows of a run.

pub(crate) mod callee;
pub(crate) mod ghost;
pub(crate) mod lookup;
pub(crate) mod niche;
pub(crate) mod numeral;
pub(crate) mod passing;
pub(crate) mod piece;
pub(crate) mod substitution;
pub(crate) mod table;
