//! Protocol buffers that nest by length, beside prost. As there, fields come in any order and unknown ones are skipped.

use harness::{Comparison, Heat, Race, Report, Result, Unit};
use peers::binary::protobuf::{self as theirs, Message, Node, Sample, Series};
use std::fmt::Debug;

#[derive(Default)]
struct Span<'i> {
    id: u64,
    name: &'i str,
    start: u64,
    children: Vec<Span<'i>>,
}

pegsmith::grammar! {
    #[input([u8])]
    struct Wire;

    pub node: Node <- "" -> { Node::default() } (
          0x08 %{uleb128} >> |node, number| { Node { numbers: with(node.numbers, number), ..node } }
        / 0x12 nested<node> >> |node, child| { Node { children: with(node.children, child), ..node } }
        / ![0x08 0x12] unknown
    )*

    pub span: Span<'i> <- "" -> { Span::default() } (
          0x08 %{uleb128} >> |span, id| { Span { id, ..span } }
        / 0x12 nested<{ .* }> ->? str::from_utf8 >> |span, name| { Span { name, ..span } }
        / 0x19 %{u64le} >> |span, start| { Span { start, ..span } }
        / 0x22 nested<span> >> |span, child| { Span { children: with(span.children, child), ..span } }
        / ![0x08 0x12 0x19 0x22] unknown
    )*

    pub series: Vec<Sample> <- {| (0x0a nested<sample> / !0x0a unknown)* |}
    sample: Sample <- "" -> { Sample::default() } (
          0x08 %{uleb128} >> |sample, time| { Sample { time, ..sample } }
        / 0x11 %{f64le} >> |sample, value| { Sample { value, ..sample } }
        / ![0x08 0x11] unknown
    )*

    nested<message> <- {:length: %{uleb128} :} .^(length) |> message
    unknown: () <- {:key: %{uleb128} :} (
        %if(key & 7 == 0) %{uleb128} -> 0 / %if(key & 7 == 1) .^8 / %if(key & 7 == 2) nested<.*> / %if(key & 7 == 5) .^4
    )
}

fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

fn their_span(Span { id, name, start, children }: Span<'_>) -> theirs::Span {
    theirs::Span { id, name: name.into(), start, children: children.into_iter().map(their_span).collect() }
}

fn heat<'a, T, M: Message + Default + PartialEq + Debug>(
    report: &Report,
    (case, bytes): (&str, &'a [u8]),
    parse: impl Fn(&'a [u8]) -> std::result::Result<T, pegsmith::Error> + 'a,
    answer: impl Fn(T) -> M + 'a,
) -> Result<Heat> {
    let mut race = Race::new(case, bytes.len());
    race.enter("pegsmith", move || parse(bytes).expect("a valid message"), answer);
    theirs::enter(&mut race, bytes);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let (tree, trace, series) = (theirs::tree(), theirs::trace(), theirs::series());
    let heats = vec![
        heat(report, ("A tree of numbers", &tree), |bytes| Wire.node().parse(bytes), |node| node)?,
        heat(report, ("The spans of a trace", &trace), |bytes| Wire.span().parse(bytes), their_span)?,
        heat(report, ("A list of samples", &series), |bytes| Wire.series().parse(bytes), |samples| Series { samples })?,
    ];
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    report.add_comparison(&comparison.ratio("To prost", "pegsmith", &["prost"]));
    Ok(())
}
