//! The system allocator, with counters that run only inside [`usage`].
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};

static COUNTING: AtomicBool = AtomicBool::new(false);
static CALLS: AtomicUsize = AtomicUsize::new(0);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The global allocator that [`usage`] needs. While a race is timed, it adds one untaken branch to a call.
pub struct Counting;

/// What a piece of work asked of the allocator.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// Allocations and reallocations.
    pub allocations: usize,
    /// The most bytes that were held at once.
    pub peak_bytes: usize,
}

/// Runs `work` once and counts its allocations.
pub fn usage<T>(work: impl FnOnce() -> T) -> Usage {
    CALLS.store(0, Relaxed);
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    drop(std::hint::black_box(work()));
    COUNTING.store(false, Relaxed);
    Usage { allocations: CALLS.load(Relaxed), peak_bytes: PEAK.load(Relaxed).unsigned_abs() }
}

#[inline]
fn record(old_size: usize, new_size: usize) {
    #[cold]
    fn count(old_size: usize, new_size: usize) {
        let growth = new_size.cast_signed() - old_size.cast_signed();
        CALLS.fetch_add(usize::from(new_size > 0), Relaxed);
        PEAK.fetch_max(LIVE.fetch_add(growth, Relaxed) + growth, Relaxed);
    }
    if COUNTING.load(Relaxed) {
        count(old_size, new_size);
    }
}

// SAFETY: every method hands its arguments to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        // SAFETY: the caller's contract is `System`'s.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        // SAFETY: the caller's contract is `System`'s.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        record(layout.size(), new_size);
        // SAFETY: `block` came from `System`, and the caller's contract is `System`'s.
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        // SAFETY: `block` came from `System`, and the caller's contract is `System`'s.
        unsafe { System.dealloc(block, layout) }
    }
}
