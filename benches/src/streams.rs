//! Records from a reader: their speed, one long record in pieces, and the memory for a gigabyte.

use harness::{Comparison, Race, Report, Result, Table, Unit, data, duration, figure, usage};
use pegsmith::{Parser, Yields, grammar, json};
use std::borrow::Cow;
use std::io::{self, Read};

/// How many bytes a decoder is pushed at a time.
const PUSHED: usize = 16_000;

grammar! {
    pub struct Csv;
    /// The length of its fields.
    pub row: usize <- "" -> { 0 } field >> measure (',' field >> measure)* '\n'
    pub file: usize <- "" -> { 0 } (row >> usize::wrapping_add)*
    field: Cow<'i, str> <- '"' {~ ([^ '"'] / "\"\"" -> "\"")* ~} '"' / { [^ ',' '"' '\n']* }
}

grammar! {
    #[input([u8])]
    struct Frames;
    /// A count, and so many frames that each begin with their length.
    pub batch: Vec<&'i [u8]> <- {:count: %{u32be} :} frame^(count)
    frame: &'i [u8] <- {:length: %{u8} :} { .^(length) }
}

fn measure(sum: usize, field: Cow<str>) -> usize {
    sum + field.len()
}

fn members(value: json::Value) -> usize {
    value.as_object().map_or(0, json::Object::len)
}

/// Gives at most so many bytes at a time.
struct Pieces<'a>(&'a [u8], usize);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

/// Gives its text over and over.
struct Cycle<'a> {
    text: &'a [u8],
    rest: &'a [u8],
}

impl Read for Cycle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.text;
        }
        self.rest.read(buffer)
    }
}

/// The sum of what `size` makes of each record.
fn streamed<R>(parser: Parser<R>, reader: impl Read, size: impl Fn(<R as Yields<'_>>::Output) -> usize) -> usize
where
    R: for<'i> Yields<'i>,
{
    let (mut stream, mut sum) = (parser.stream(reader), 0);
    while let Some(record) = stream.read().expect("valid records") {
        sum += size(record);
    }
    sum
}

/// The same from `partial`, which is given each line as if it had come alone.
fn one_by_one<'i, R>(parser: Parser<R>, records: &[&'i str], size: impl Fn(R::Output) -> usize) -> usize
where
    R: Yields<'i, Input = str>,
{
    records.iter().map(|record| size(parser.partial(record).ok().flatten().expect("a whole record").0)).sum()
}

fn json_lines() -> Result<String> {
    let posts = data::posts(4_000);
    let posts = json::parse(&posts)?;
    Ok(posts.as_array().ok_or("the posts are no array")?.iter().map(|post| format!("{post}\n")).collect())
}

pub fn records(report: &mut Report) -> Result {
    let (table, lines) = (data::text::csv(20_000), json_lines()?);
    let rows = Vec::from_iter(Csv.row().find_iter(&table).flatten().map(|(_, place)| &table[place]));
    let mut csv = Race::new("CSV, beside the csv crate", table.len());
    csv.enter("stream", || streamed(Csv.row(), table.as_bytes(), |size| size), |sum| sum);
    csv.enter("partial", || one_by_one(Csv.row(), &rows, |size| size), |sum| sum);
    csv.enter("in memory", || Csv.file().parse(&table).expect("valid CSV"), |sum| sum);
    peers::streams::enter_csv(&mut csv, &table);

    let each = Vec::from_iter(lines.lines());
    let in_memory = || each.iter().map(|line| members(json::parse(line).expect("valid JSON"))).sum();
    let [mut owned, mut borrowed] = ["serde_json", "serde_json_borrow"].map(|peer| {
        let mut json = Race::new(format!("JSON Lines, beside {peer}"), lines.len());
        json.enter("stream", || streamed(json::parser(), lines.as_bytes(), members), |sum| sum);
        json.enter("partial", || one_by_one(json::parser(), &each, members), |sum| sum);
        json.enter("in memory", in_memory, |sum| sum);
        json
    });
    peers::streams::enter_json_lines(&mut owned, &lines);
    peers::streams::enter_borrowed_json_lines(&mut borrowed, &lines);

    let heats = vec![report.race(csv)?, report.race(owned)?, report.race(borrowed)?];
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats)
        .ratio("Stream to in memory", "stream", &["in memory"])
        .ratio("Stream to the peer", "stream", &["peer"])
        .ratio("`partial` to the peer", "partial", &["peer"]);
    report.add_comparison(&comparison);
    Ok(())
}

/// One record beside `parse`, by the size of the pieces that it comes in.
fn long_row<R>(report: &Report, case: &str, parser: Parser<R>, text: &str) -> Result<Vec<String>>
where
    R: for<'i> Yields<'i, Input = str>,
{
    let mut race = Race::new(case, text.len());
    race.enter("parse", || usize::from(parser.parse(text).is_ok()), |count| count);
    for (name, size) in [("file", usize::MAX), ("4 kB", 4096), ("64 bytes", 64)] {
        race.enter(name, move || streamed(parser, Pieces(text.as_bytes(), size), |_| 1), |count| count);
    }
    multiples(report, case, race, text.len())
}

/// The time of the first contestant on so many `bytes`, and those of the others as multiples of it.
fn multiples(report: &Report, case: &str, race: Race<usize>, bytes: usize) -> Result<Vec<String>> {
    let heat = report.race(race)?;
    let times = Vec::from_iter(heat.times.iter().map(|&(_, seconds)| seconds));
    let Some((&once, others)) = times.split_first() else { return Ok(Vec::new()) };
    let case = format!("{case}, {} MB", figure(bytes as f64 / 1e6));
    Ok([case, duration(once)].into_iter().chain(others.iter().map(|time| figure(time / once) + "×")).collect())
}

pub fn long_record(report: &mut Report) -> Result {
    let row = data::text::csv(120_000).replace(",\"", ",").replace('"', "").replace('\n', ",") + "\n";
    let field = format!("\"{}\"\n", row.trim_end());
    let mut table = Table::new(["One record", "`parse`", "As from a file", "4 kB at a time", "64 bytes at a time"]);
    let rows = [
        long_row(report, "A JSON array", json::parser(), data::posts(34_000).trim_end())?,
        long_row(report, "A row of short fields", Csv.row(), &row)?,
        long_row(report, "A row of one field", Csv.row(), &field)?,
    ];
    rows.into_iter().filter(|row| !row.is_empty()).for_each(|row| table.row(row));
    report.add(table);
    Ok(())
}

/// One record that is pushed in pieces of 16 kB and read after each, beside `parse`, and beside only gathering it.
fn pushed_row<R>(report: &Report, case: &str, parser: Parser<R>, input: &R::Input) -> Result<Vec<String>>
where
    R: for<'i> Yields<'i>,
{
    let bytes: &[u8] = input.as_ref();
    let pushed = || {
        let mut decoder = parser.decoder();
        let is_whole = |piece: &&[u8]| {
            decoder.push(piece);
            decoder.read().expect("a valid record").is_some()
        };
        bytes.chunks(PUSHED).filter(is_whole).count()
    };
    let gathered = || {
        let mut buffer = Vec::new();
        bytes.chunks(PUSHED).for_each(|piece| buffer.extend_from_slice(piece));
        buffer
    };
    let mut race = Race::new(case, bytes.len());
    race.enter("parse", || usize::from(parser.parse(input).is_ok()), |count| count);
    race.enter("decoder", pushed, |count| count);
    race.enter("copy", gathered, |buffer| usize::from(buffer == bytes));
    multiples(report, case, race, bytes.len())
}

pub fn pushed_record(report: &mut Report) -> Result {
    let text = data::text::csv(40_000);
    let batch = |pieces: Vec<&str>| {
        let frames = pieces.iter().flat_map(|piece| [piece.len() as u8].into_iter().chain(piece.bytes()));
        Vec::from_iter((pieces.len() as u32).to_be_bytes().into_iter().chain(frames))
    };
    let mut table = Table::new(["One record", "`parse`", "Pushed 16 kB at a time", "Only copied"]);
    let rows = [
        pushed_row(report, "A JSON array", json::parser(), data::posts(10_000).trim_end())?,
        pushed_row(report, "A frame for each field of CSV", Frames.batch(), &batch(text.split([',', '\n']).collect()))?,
        pushed_row(report, "A frame for each line of CSV", Frames.batch(), &batch(text.lines().collect()))?,
    ];
    rows.into_iter().filter(|row| !row.is_empty()).for_each(|row| table.row(row));
    report.add(table);
    Ok(())
}

pub fn memory(report: &mut Report) -> Result {
    let (table, lines) = (data::text::csv(20_000), json_lines()?);
    let gigabyte = |text| {
        let text = str::as_bytes(text);
        Cycle { text, rest: text }.take((1_000_000_000_usize.next_multiple_of(text.len())) as u64)
    };
    let csv = usage(|| streamed(Csv.row(), gigabyte(&table), |size| size));
    let json = usage(|| streamed(json::parser(), gigabyte(&lines), members));
    let mut table = Table::new(["A stream of 1 GB", "Peak heap"]);
    for (name, usage) in [("CSV", csv), ("JSON Lines", json)] {
        table.row([name.into(), format!("{} kB", usage.peak_bytes / 1000)]);
    }
    report.add(table);
    Ok(())
}
