//! What a grammar loses by being written the obvious way, by being large, or on bad input.

use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use pegsmith::grammar;

#[derive(Debug, PartialEq)]
enum Tree<'i> {
    Number(&'i str),
    Negated(Box<Tree<'i>>),
    Binary(&'i str, Box<[Tree<'i>; 2]>),
}

fn binary<'i>(left: Tree<'i>, sign: &'i str, right: Tree<'i>) -> Tree<'i> {
    Tree::Binary(sign, Box::new([left, right]))
}

grammar! {
    #[skip(' ')]
    struct Sums;

    pub obvious: Vec<Tree<'i>> <- {| (sum '\n')* |}
    sum: Tree<'i> <- (product { '+' } sum) -> binary / (product { '-' } sum) -> binary / product
    product: Tree<'i> <- (factor<sum> { '*' } product) -> binary / factor<sum>

    /// The alternatives lie in rules of their own.
    pub apart: Vec<Tree<'i>> <- {| (any '\n')* |}
    any: Tree<'i> <- addition / subtraction / term
    addition: Tree<'i> <- (term { '+' } any) -> binary
    subtraction: Tree<'i> <- (term { '-' } any) -> binary
    term: Tree<'i> <- multiplication / factor<any>
    multiplication: Tree<'i> <- (factor<any> { '*' } term) -> binary

    pub factored: Vec<Tree<'i>> <- {| (terms '\n')* |}
    terms: Tree<'i> <- factors (({ [+-] } terms) >> binary)?
    factors: Tree<'i> <- factor<terms> (({ '*' } factors) >> binary)?

    factor<e>: Tree<'i> <- digits -> Tree::Number / '-' factor<e> -> Box::new -> Tree::Negated / '(' e ')'
    #[token] digits <- %d+
}

/// `first` beside `second`, which must both give `true`.
fn heat(
    report: &Report,
    case: &str,
    bytes: usize,
    first: impl Fn() -> bool,
    second: impl Fn() -> bool,
) -> Result<Heat> {
    let mut race = Race::new(case, bytes);
    let is_sound = |is_sound: bool| assert!(is_sound, "a wrong verdict");
    race.enter("this", first, is_sound);
    race.enter("its twin", second, is_sound);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let good = data::text::arithmetic(10_000);
    let (bad, bytes) = (good.clone() + "(1 +\n", good.len());
    let tree = Sums.factored().parse(&good)?;
    assert!(Sums.obvious().parse(&good)? == tree && Sums.apart().parse(&good)? == tree, "the twins differ");
    let factored = || Sums.factored().parse(&good).is_ok();
    let valid = || Sums.obvious().validate(&good).is_ok();
    let heats = vec![
        heat(report, "Alternatives that begin alike", bytes, || Sums.obvious().parse(&good).is_ok(), factored)?,
        heat(report, "The same in rules of their own", bytes, || Sums.apart().parse(&good).is_ok(), factored)?,
        heat(report, "An error in the last line", bytes, || Sums.obvious().validate(&bad).is_err(), valid)?,
    ];
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    report.add_comparison(&comparison.ratio("Ratio", "this", &["its twin"]));
    Ok(())
}
