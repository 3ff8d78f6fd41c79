//! `Display` for the IR and for the control flow, for tests and for whoever works on the optimiser.
//!
//! There is one operation on a line, and what it holds is indented under it. A procedure is called `rule#number`.
//! Variables are numbered afresh in each procedure, as `v1`, or `ghost1` if they hold only a type. `$` is the end of
//! the input.

mod flow;
mod ir;
mod printer;
mod terminals;
mod values;
