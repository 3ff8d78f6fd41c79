use crate::status::{Outcome, Status};
pub fn run(_: crate::args::Find) -> Outcome {
    Ok(Status::Wrong)
}
