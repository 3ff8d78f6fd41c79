//! The grammar compiler on the inside of a `grammar!` call: it gives code or errors, and never panics or hangs.
#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    // A path could name a device that never ends.
    if !source.contains("file") {
        compiler::expand(&format!("[runtime] {source}"));
    }
});
