//! A grammar of TOML beside the toml crate.

mod syntax;
mod tree;

use harness::{Comparison, Race, Report, Result, Unit, data};
use peers::toml as theirs;
use syntax::Toml;
use tree::{Table, Value};

/// Sound and unsound documents that the seeded ones leave out. A grammar could gain time by being lax on these.
const CORNERS: &[&str] = &[
    "",
    "# only a comment",
    "a . 'b c' . \"\" = [ # why\r\n -0x1, ]",
    "a . 'b c' . \"\" = [ # why\r\n 0xdead_BEEF, [0b101, -inf, +1_0e0_1], {}, ]",
    "a = \"\"\"\"\"x\"\"\"\"\"\nb = '''\n'y'''''\nc = \"\\U0001F600\"",
    "a = '''x''''''",
    "a = 1979-05-27 07:32:00.25-07:00\nb = 1979-05-27t07:32:00",
    "a = 1979-13-01",
    "a = 01",
    "a = 1__0",
    "a = 1.",
    "a = 9223372036854775808",
    "a = \"\\ud800\"",
    "a = \"\x7f\"",
    "a = [,]",
    "a = 1 b = 2",
    "a = 1\na = 2",
    "[a.b]\n[a]\nc = 1",
    "[a]\n[a]",
    "[a]\nb.c = 1\n[a.b]",
    "[a]\nb.c = 1\n[a.b.d]",
    "[a.b]\n[a]\nb.c = 1",
    "a = {}\n[a.b]",
    "a = {}\na.b = 1",
    "a = []\n[[a]]",
    "[[a]]\n[a.b]\n[[a]]\n[a.b]",
];

fn their_table(table: Table<'_>) -> theirs::Table {
    table.entries.into_iter().map(|(name, value)| (name.into(), their_value(value))).collect()
}

fn their_value(value: Value<'_>) -> theirs::Value {
    match value {
        Value::String(text) => text.into_owned().into(),
        Value::Integer(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::Boolean(truth) => truth.into(),
        Value::Moment(text) => theirs::Value::Datetime(text.parse().expect("a day that exists")),
        Value::Array(items) => Vec::from_iter(items.into_iter().map(their_value)).into(),
        Value::Table(table) => their_table(table).into(),
        Value::Tables(tables) => Vec::from_iter(tables.into_iter().map(their_table)).into(),
    }
}

pub fn compare(report: &mut Report) -> Result {
    let differs = |text: &&&str| Toml.document().parse_opt(text).map(their_table) != text.parse().ok();
    if let Some(corner) = CORNERS.iter().find(differs) {
        return Err(format!("the grammar and the toml crate disagree on {corner:?}").into());
    }
    let mut heats = Vec::new();
    for data::Document { name, text } in &data::toml_documents() {
        let mut race = Race::new(name, text.len());
        race.enter("pegsmith", || Toml.document().parse(text).expect("valid TOML"), their_table);
        theirs::enter(&mut race, text);
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats)
        .ratio("To Table", "pegsmith", &["toml Table"])
        .ratio("To DeTable", "pegsmith", &["toml DeTable"]);
    report.add_comparison(&comparison);
    Ok(())
}
