//! Gives the compiler a stack of its own. It recurses over patterns, and the caller's stack may be small.

use std::panic::resume_unwind;
use std::thread;

/// Only the pages that are touched take memory. But the system keeps a small stack for the next thread, which makes
/// that quicker to start, and a short source cannot nest deep enough to need more.
const SMALL: usize = 16 << 20;
const LARGE: usize = 128 << 20;
const LONGEST_FOR_SMALL: usize = 160;

/// Runs `work`, which compiles a source of `length` bytes, on a thread with enough stack, or on this one if the system
/// starts no other.
pub fn with_room<T: Send>(length: usize, work: impl FnOnce() -> T + Send) -> T {
    let (mut work, size) = (Some(work), if length <= LONGEST_FOR_SMALL { SMALL } else { LARGE });
    let mut run = || work.take().expect("it runs only once")();
    let outcome = thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(size).spawn_scoped(scope, &mut run).ok()?;
        Some(thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
    });
    outcome.unwrap_or_else(run)
}
