use crate::status::{Outcome, Status};
pub fn run(_: &crate::args::Test) -> Outcome {
    Ok(Status::Wrong)
}
