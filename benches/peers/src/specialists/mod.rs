//! The crates that are made for one job each.

pub mod formats;
pub mod lexer;

use harness::Race;
use std::ops::Range;

/// The name that each of them races under.
pub const NAME: &str = "specialist";

/// Enters the csv crate in a race to add up the lengths of all fields. It reuses one record, and checks no UTF-8.
pub fn enter_csv<'a>(race: &mut Race<'a, usize>, text: &'a str) {
    let add_up = || {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let (mut record, mut sum) = (csv::ByteRecord::new(), 0);
        while reader.read_byte_record(&mut record).expect("valid CSV") {
            sum += record.as_slice().len();
        }
        sum
    };
    race.enter(NAME, add_up, |sum| sum);
}

/// Enters regex in a race to find every match. It is compiled beforehand, for bytes and without Unicode.
pub fn enter_search<'a>(race: &mut Race<'a, Vec<Range<usize>>>, pattern: &str, text: &'a str) {
    let regex = regex::bytes::RegexBuilder::new(pattern).unicode(false).build().expect("a valid pattern");
    race.enter(NAME, move || regex.find_iter(text.as_bytes()).map(|found| found.range()).collect(), |spans| spans);
}

/// Enters regex in a race to replace every match.
pub fn enter_replacing<'a>(race: &mut Race<'a, Vec<u8>>, pattern: &str, replacement: &'a str, text: &'a str) {
    let regex = regex::bytes::RegexBuilder::new(pattern).unicode(false).build().expect("a valid pattern");
    let replace = move || regex.replace_all(text.as_bytes(), regex::bytes::NoExpand(replacement.as_bytes()));
    race.enter(NAME, replace, |replaced| replaced.into_owned());
}
