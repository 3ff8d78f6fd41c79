//! Deep and long input.

use pegsmith::{ErrorKind, grammar};
use std::borrow::Cow;

fn nest(depth: usize) -> String {
    "(".repeat(depth) + "n" + &")".repeat(depth)
}

fn is_too_deep<T>(outcome: Result<T, pegsmith::Error>) -> bool {
    outcome.is_err_and(|error| error.kind() == ErrorKind::TooDeep)
}

/// Large frames.
type Block = [u64; 512];

grammar! {
    struct G;
    pub direct <- '(' direct ')' / 'n'
    pub sum: usize <- term ('+' term >> usize::max)*
    term: usize <- atom ('*' atom >> usize::max)*
    atom: usize <- '(' sum ')' / 'n' {}
    #[left_recursive]
    pub grown <- grown '+' / '(' grown ')' / 'n'
    #[memo]
    pub cached <- '(' cached ')' / 'n'
    pub replaced: Cow<'i, str> <- {~ bracket ~}
    bracket <- '(' -> "[" bracket ')' / 'n'
    pub foreign <- '(' %(G.foreign()) ')' / 'n'
    pub optional <- ('(' optional ')' / 'n')? .*
    pub heavy: Block <- '(' heavy ')' / 'n' -> { [0; 512] }
}

#[test]
fn depth_counts_the_turns_of_a_cycle() {
    macro_rules! check {
        ($($rule:ident)*) => {$({
            let (parser, inputs) = (G.$rule().max_depth(10), [10, 11, 1_000_000].map(nest));
            assert!(parser.parse(&inputs[0]).is_ok() && parser.validate(&inputs[0]).is_ok(), stringify!($rule));
            assert!(is_too_deep(parser.parse(&inputs[1])) && is_too_deep(parser.validate(&inputs[1])), stringify!($rule));
            assert!(is_too_deep(parser.find(&inputs[2])), stringify!($rule));
            assert!(G.$rule().parse(&nest(512)).is_ok() && is_too_deep(G.$rule().parse(&nest(513))), stringify!($rule));
        })*};
    }
    check!(direct sum grown cached replaced foreign optional);
}

#[test]
fn the_stack_limit_holds_on_a_small_thread() {
    let work = || {
        let input = nest(1_000_000);
        if !cfg!(feature = "stacker") {
            assert!(is_too_deep(G.direct().max_depth(usize::MAX).parse(&input)));
            assert!(is_too_deep(G.foreign().max_depth(usize::MAX).parse(&input)));
            assert!(is_too_deep(G.heavy().max_depth(usize::MAX).parse(&input)));
        }
        assert!(is_too_deep(G.heavy().max_stack(50_000).parse(&nest(100))));
        assert_eq!(G.sum().parse(&"(".repeat(500)).unwrap_err().offset(), 500);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
#[cfg(feature = "stacker")]
fn a_stack_that_grows_leaves_it_to_the_limits_that_are_set() {
    let work = || {
        let input = nest(30_000);
        assert!(G.heavy().parse(&nest(512)).is_ok() && is_too_deep(G.heavy().parse(&nest(513))));
        assert!(
            G.sum().max_depth(usize::MAX).parse(&input).is_ok()
                && G.foreign().max_depth(usize::MAX).parse(&input).is_ok()
        );
        assert_eq!(G.cached().max_depth(usize::MAX).parse(&input[..40_000]).unwrap_err().offset(), 40_000);
        // Each turn holds a block of 4 KiB, so this takes many segments.
        assert!(is_too_deep(G.heavy().max_depth(usize::MAX).max_stack(20 << 20).parse(&input)));
        assert!(G.heavy().max_stack(40 << 20).parse(&nest(500)).is_ok());
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_tail_call_counts_for_nothing() {
    grammar! {
        struct Tails;
        pub last <- !. / . last
        pub first <- 'a' first / !.
        pub optional <- ('a' optional)?
        pub search <- "ab" / . search
        pub sure <- 'a' sure / ""
        pub replaced: Cow<'i, str> <- {~ rest ~}
        rest <- !. / . -> "b" rest
        pub mended <- 'a' mended / "aab"
    }
    let input = "a".repeat(100_000);
    assert!(Tails.last().parse(&input).is_ok());
    assert!(Tails.first().parse(&input).is_ok());
    assert!(Tails.optional().parse(&input).is_ok());
    assert!(Tails.sure().parse(&input).is_ok());
    assert_eq!(Tails.search().parse(&input).unwrap_err().offset(), 100_000);
    assert_eq!(Tails.replaced().parse(&input).unwrap(), "b".repeat(100_000));
    assert!(Tails.mended().parse("aaaab").is_ok() && is_too_deep(Tails.mended().parse(&input)));
}
