//! Literals, sets and scans as text.

use super::printer::remark;
use crate::flow::{Scan, SymbolTest};
use crate::ir::ProbePair;
use crate::sets::{CharSet, Input, Literal, Symbols};

pub fn literal(literal: &Literal) -> String {
    literal.quoted() + if literal.any_case { "i" } else { "" }
}

pub fn literals(all: &[Literal]) -> String {
    Vec::from_iter(all.iter().map(literal)).join(" ")
}

/// By its members, or by what it leaves out if that is less.
pub fn class(set: &CharSet, input: Input) -> String {
    let (members, others) = (set.listed(input), set.complement(input).listed(input));
    if others == "[]" {
        "any".into()
    } else if others.len() < members.len() {
        others.replacen('[', "[^", 1)
    } else {
        members
    }
}

fn of_ranges(ranges: &[(usize, usize)]) -> String {
    let bytes = ranges.iter().filter(|&&(low, _)| low < 256).map(|&(low, high)| (low as u32, high.min(255) as u32));
    class(&CharSet::new(bytes.collect()), Input::Bytes)
        + &remark(ranges.last().is_some_and(|last| last.1 == 256), "or $")
}

pub fn symbols(set: Symbols) -> String {
    of_ranges(&set.ranges())
}

pub fn symbol_test(test: &SymbolTest) -> String {
    match test {
        SymbolTest::Always => "unchecked".into(),
        SymbolTest::Never => "never".into(),
        SymbolTest::Ranges(ranges) => of_ranges(ranges),
        SymbolTest::Table(set) => format!("{} by table", symbols(*set)),
    }
}

pub fn probes(ProbePair { pair, .. }: &ProbePair) -> String {
    let [near, far] = pair.map(|(offset, set)| format!("{} at +{offset}", symbols(set)));
    format!("seek {near} and {far}")
}

pub fn scan(scan: &Scan) -> String {
    match scan {
        Scan::ToEnd => "scan to $".into(),
        Scan::Bytewise(bytes) => format!("scan {} bytewise", symbols(*bytes)),
        Scan::BytewiseFirst(bytes) => format!("scan {} bytewise first", symbols(*bytes)),
        Scan::Blockwise { bytes, lead } => {
            format!("scan {}{}", symbols(*bytes), remark(*lead > 0, format!("lead {lead}")))
        }
        Scan::Seek(pair) => probes(pair),
    }
}
