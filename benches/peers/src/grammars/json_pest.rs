//! JSON for pest: the walk that turns its pairs into values. Also built alone, to time a clean build.

use super::model::{Json, join, number, unescape};
use pest::{Parser, iterators::Pair};
use std::{borrow::Cow, iter};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/json.pest"]
struct Grammar;

pub fn parse(document: &str) -> Option<Json<'_>> {
    Grammar::parse(Rule::json, document).ok()?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::String(string(pair)),
        Rule::numeral => number(pair.as_str()),
        Rule::array => Json::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            Json::Object(iter::from_fn(|| Some((string(parts.next()?), value(parts.next()?)))).collect())
        }
        Rule::null => Json::Null,
        rule => Json::Bool(rule == Rule::yes),
    }
}

fn string(pair: Pair<'_, Rule>) -> Cow<'_, str> {
    let mut parts = pair.into_inner().map(|part| part.as_str());
    join(parts.next().unwrap_or_default(), iter::from_fn(|| Some((unescape(parts.next()?), parts.next()?))))
}
