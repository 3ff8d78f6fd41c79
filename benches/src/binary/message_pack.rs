//! The JSON documents as MessagePack, beside rmpv.

use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use peers::binary::message_pack as theirs;

enum Value<'i> {
    Nil,
    Boolean(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    Text(&'i str),
    Binary(&'i [u8]),
    Extension(i8, &'i [u8]),
    Array(Vec<Value<'i>>),
    Map(Vec<(Value<'i>, Value<'i>)>),
}

pegsmith::grammar! {
    #[input([u8])]
    struct MessagePack;

    pub value: Value<'i>
        <- unsigned -> Value::Unsigned
         / signed -> Value::Signed
         / float -> Value::Float
         / bytes<size<[0xa0-0xbf] -> low_five / 0xd9 %{u8}, 0xda, 0xdb>> ->? str::from_utf8 -> Value::Text
         / {:n: size<[0x90-0x9f] -> low_four, 0xdc, 0xdd> :} value^(n) -> Value::Array
         / {:n: size<[0x80-0x8f] -> low_four, 0xde, 0xdf> :} (value value)^(n) -> Value::Map
         / 0xc0 -> { Value::Nil }
         / 0xc2 -> { Value::Boolean(false) }
         / 0xc3 -> { Value::Boolean(true) }
         / bytes<size<0xc4 %{u8}, 0xc5, 0xc6>> -> Value::Binary
         / ({:n: extension_size :} %{i8} { .^(n) }) -> Value::Extension

    unsigned: u64 <- &[0x00-0x7f] %{u8} / 0xcc %{u8} / 0xcd %{u16be} / 0xce %{u32be} / 0xcf %{u64be}
    signed: i64 <- &[0xe0-0xff] %{i8} / 0xd0 %{i8} / 0xd1 %{i16be} / 0xd2 %{i32be} / 0xd3 %{i64be}
    float: f64 <- 0xcb %{f64be} / 0xca %{f32be}

    bytes<length> <- {:n: length :} { .^(n) }
    size<short, medium, long>: u32 <- short / medium %{u16be} / long %{u32be}
    extension_size: u32 <- size<0xc7 %{u8}, 0xc8, 0xc9> / [0xd4-0xd8] -> |head| { 1 << (head[0] - 0xd4) }
}

fn low_four(head: &[u8]) -> u32 {
    u32::from(head[0] & 0x0f)
}

fn low_five(head: &[u8]) -> u32 {
    u32::from(head[0] & 0x1f)
}

fn their_value(value: Value<'_>) -> theirs::Value {
    match value {
        Value::Nil => theirs::Value::Nil,
        Value::Boolean(truth) => truth.into(),
        Value::Signed(number) => number.into(),
        Value::Unsigned(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::Text(text) => text.into(),
        Value::Binary(bytes) => bytes.into(),
        Value::Extension(kind, bytes) => theirs::Value::Ext(kind, bytes.into()),
        Value::Array(items) => items.into_iter().map(their_value).collect(),
        Value::Map(pairs) => {
            theirs::Value::Map(pairs.into_iter().map(|(key, value)| (their_value(key), their_value(value))).collect())
        }
    }
}

fn heat(report: &Report, data::Document { name, text }: &data::Document) -> Result<Heat> {
    let bytes = theirs::encoded(text)?;
    let mut race = Race::new(name, bytes.len());
    race.enter("pegsmith", || MessagePack.value().parse(&bytes).expect("valid MessagePack"), their_value);
    theirs::enter(&mut race, &bytes);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let heats = data::json_documents()?.iter().map(|document| heat(report, document)).collect::<Result<_>>()?;
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    report.add_comparison(&comparison.ratio("To rmpv", "pegsmith", &["rmpv"]).with_least());
    Ok(())
}
