//! Gives the compiler a stack of its own. It recurses over patterns, and the caller's stack may be small.

use std::panic::resume_unwind;
use std::thread;

/// Only the pages that are touched take memory.
const SIZE: usize = 32 << 20;

/// Runs `work` on a thread with a large stack, or on this one if the system starts no other.
pub fn with_room<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = || work.take().expect("it runs only once")();
    let outcome = thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(SIZE).spawn_scoped(scope, &mut run).ok()?;
        Some(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    });
    outcome.unwrap_or_else(run)
}
