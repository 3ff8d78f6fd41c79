//! The walks that turn pest's pairs into values, for the grammars in `others.pest`.

use super::model::{Request, Rows, integer, join};
use pest::{Parser, iterators::Pair};
use std::borrow::Cow;

#[derive(pest_derive::Parser)]
#[grammar = "grammars/others.pest"]
struct Grammars;

fn parse(rule: Rule, text: &str) -> Option<impl Iterator<Item = Pair<'_, Rule>>> {
    Some(Grammars::parse(rule, text).ok()?.filter(|pair| pair.as_rule() != Rule::EOI))
}

fn texts(pair: Pair<'_, Rule>) -> impl Iterator<Item = &str> {
    pair.into_inner().map(|part| part.as_str())
}

pub fn csv(file: &str) -> Option<Rows<'_>> {
    Some(parse(Rule::csv, file)?.map(|record| record.into_inner().map(field).collect()).collect())
}

fn field(pair: Pair<'_, Rule>) -> Cow<'_, str> {
    if pair.as_rule() == Rule::bare {
        return pair.as_str().into();
    }
    let mut runs = texts(pair);
    join(runs.next().unwrap_or_default(), runs.map(|run| ('"', run)))
}

pub fn log(file: &str) -> Option<Vec<Request<'_>>> {
    parse(Rule::log, file)?.map(request).collect()
}

fn request(pair: Pair<'_, Rule>) -> Option<Request<'_>> {
    let mut parts = texts(pair);
    Some(Request {
        host: parts.next()?,
        user: parts.nth(1)?,
        time: parts.next()?,
        method: parts.next()?,
        path: parts.next()?,
        status: integer(parts.nth(1)?),
        size: parts.next().filter(|&size| size != "-").map(integer),
        referrer: parts.next()?,
        agent: parts.next()?,
    })
}

pub fn arithmetic(file: &str) -> Option<Vec<i64>> {
    Some(parse(Rule::arithmetic, file)?.map(evaluate).collect())
}

fn evaluate(pair: Pair<'_, Rule>) -> i64 {
    match pair.as_rule() {
        Rule::digits => integer(pair.as_str()),
        Rule::product => pair.into_inner().map(evaluate).fold(1, i64::wrapping_mul),
        Rule::sum => pair.into_inner().map(evaluate).fold(0, i64::wrapping_add),
        _ => pair.into_inner().map(evaluate).fold(0, i64::wrapping_sub),
    }
}
