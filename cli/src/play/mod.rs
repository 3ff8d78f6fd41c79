//! `pegsmith play`

use crate::args::Play;
use crate::status::{Outcome, Status};

pub fn run(_: &Play) -> Outcome {
    Ok(Status::Wrong)
}
