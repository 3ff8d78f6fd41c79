//! The crates that read records from a reader, each reusing what it can.

use harness::Race;
use serde_json::Value;
use std::io::BufRead;

/// Enters the csv crate in a race to add up the lengths of all fields.
pub fn enter_csv<'a>(race: &mut Race<'a, usize>, text: &'a str) {
    let add_up = || {
        let (mut sum, mut record) = (0, csv::StringRecord::new());
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        while reader.read_record(&mut record).expect("valid CSV") {
            sum += record.iter().map(str::len).sum::<usize>();
        }
        sum
    };
    race.enter("peer", add_up, |sum| sum);
}

/// Enters serde_json, whose tree owns its strings, in a race to count the members of all objects.
pub fn enter_json_lines<'a>(race: &mut Race<'a, usize>, text: &'a str) {
    enter_by_line(race, text, |line| {
        serde_json::from_str::<Value>(line).expect("valid JSON").as_object().map_or(0, |all| all.len())
    });
}

/// The same for serde_json_borrow, whose tree borrows them as ours does.
pub fn enter_borrowed_json_lines<'a>(race: &mut Race<'a, usize>, text: &'a str) {
    enter_by_line(race, text, |line| {
        serde_json::from_str::<serde_json_borrow::Value>(line)
            .expect("valid JSON")
            .as_object()
            .map_or(0, |all| all.len())
    });
}

/// `members` is given a line at a time, as a `str`.
fn enter_by_line<'a>(race: &mut Race<'a, usize>, text: &'a str, members: impl Fn(&str) -> usize + 'a) {
    let count = move || {
        let (mut count, mut line, mut reader) = (0, String::new(), text.as_bytes());
        while reader.read_line(&mut line).expect("valid text") > 0 {
            count += members(&line);
            line.clear();
        }
        count
    };
    race.enter("peer", count, |count| count);
}
