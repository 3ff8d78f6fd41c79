//! The pattern of a `#[recover]` that calls back into the grammar.

use pegsmith::{Error, grammar};

fn offsets(errors: &[Error]) -> Vec<usize> {
    errors.iter().map(Error::offset).collect()
}

#[test]
fn what_it_passes_over_does_not_count_as_following_a_call() {
    grammar! {
        struct Blocks;
        pub program <- block
        block <- statement*
        #[recover(('{' block / [^ ';'])* ';')]
        statement <- '{' block '}' / %a+ ';'
    }
    let (value, errors) = Blocks.program().parse_recovering("a;?;{?;b;}?;");
    assert_eq!((value, offsets(&errors)), (Some(()), vec![2, 5, 10]));
}
