//! Grammars that are loaded, used and dropped leave nothing behind. `PEGSMITH_LOADS` says how many, by default 200.
//!
//! The allocator counts for the whole process, so this is its only test.
#![allow(unsafe_code)]

use pegsmith::{Grammar, json::Value};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{env, thread};

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: both methods hand their arguments to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), SeqCst);
        // SAFETY: the caller's contract is `System`'s.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), SeqCst);
        // SAFETY: `block` came from `System`, and the caller's contract is `System`'s.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Whether each is in the text spelling, and its source. `N` becomes a number, so that no name or literal comes twice.
const SOURCES: [(bool, &str); 6] = [
    (false, r#"{| {:keyN: "letN" :} ' ' {:valueN: item :} |} .*"#),
    (
        false,
        r#"#[skip(' ')] #[word(%w)] struct GN; sN <- "letN" eN ';'^endN
        eN <- #[left] (eN '+' eN) ->? list / #[prefix] '-' eN / item  endN <- """#,
    ),
    (
        false,
        r#"sN <- lineN*  #[recover(.+)] #[label("lineN")] lineN <- ("letN" / "varN" / "defN") ' ' item ';'
        unusedN <- 'a' / "aN""#,
    ),
    (false, r#"#[left_recursive] sN <- (sN tN) => list / tN  #[memo] tN: T <- {:qN: . :} =qN? -> "N%0""#),
    (true, "sN <- {~ ('letN' -> 'N' / item / .)* ~}"),
    (false, "sN <- missingN -> { N } -> unknownN"),
];

/// Returns whether the source was accepted.
fn load_and_use(number: usize) -> bool {
    let (is_re, source) = SOURCES[number % SOURCES.len()];
    let numbered = |text: &str| text.replace('N', &number.to_string());
    let builder = Grammar::builder(&numbered(source)).re(is_re).rules("item <- [0-9]+ -> tonumber");
    let Ok(grammar) = builder.function("list", |values| Ok(Value::Array(values))).build() else { return false };
    for input in ["letN 1+2;", "letN ?"].map(numbered) {
        let parser = grammar.parser();
        _ = (parser.parse(&input), parser.parse_recovering(&input), parser.partial(&input));
        _ = (parser.tree(&input).into_owned(), parser.complete(&input), parser.find_iter(&input).count());
        _ = parser.stream(input.as_bytes()).read();
        #[cfg(feature = "trace")]
        drop(parser.trace(&input).to_string());
    }
    grammar.rule("item").is_some_and(|item| item.is_match("1"))
}

#[test]
fn live_bytes_are_as_they_were() {
    let loads = env::var("PEGSMITH_LOADS").map_or(200, |loads| loads.parse().expect("a number"));
    // The standard library keeps a little for good when it first starts a thread.
    let first_round = thread::spawn(|| Vec::from_iter((0..SOURCES.len()).map(load_and_use)));
    assert_eq!(first_round.join().unwrap(), [true, true, true, true, true, false]);

    let before = LIVE_BYTES.load(SeqCst);
    let accepted = (SOURCES.len()..).take(loads).filter(|&number| load_and_use(number)).count();
    let after = LIVE_BYTES.load(SeqCst);
    println!("{accepted} of {loads} sources were accepted; live bytes went from {before} to {after}");
    assert!(after <= before, "{} bytes were left behind", after - before);
}
