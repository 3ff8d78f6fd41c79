//! The functions that a grammar may name. The grammar decides what they are given, so each checks that.

use pegsmith::json::Value;
use std::{error::Error, net::Ipv6Addr};

type Outcome<'i> = Result<Value<'i>, Box<dyn Error + Send + Sync>>;

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

fn only_text<'v>(function: &str, values: &'v [Value]) -> Result<&'v str, String> {
    match values {
        [Value::String(text)] => Ok(text),
        _ => Err(format!("`{function}` takes one text")),
    }
}

/// An address has many spellings, and a search of the records should need only one.
pub fn canonical_ipv6(values: Vec<Value<'_>>) -> Outcome<'_> {
    let address: Ipv6Addr = only_text("canonical_ipv6", &values)?.parse()?;
    Ok(Value::String(address.to_string().into()))
}

pub fn lower(values: Vec<Value<'_>>) -> Outcome<'_> {
    Ok(Value::String(only_text("lower", &values)?.to_lowercase().into()))
}

/// `03` for `Mar`.
pub fn month(values: Vec<Value<'_>>) -> Outcome<'_> {
    let name = only_text("month", &values)?;
    let index = MONTHS.iter().position(|month| month.eq_ignore_ascii_case(name));
    let index = index.ok_or("expected a month in English, from Jan to Dec")?;
    Ok(Value::String(format!("{:02}", index + 1).into()))
}

pub fn null(_: Vec<Value<'_>>) -> Outcome<'_> {
    Ok(Value::Null)
}

/// An object whose keys come from the log. The values are a key, its value, the next key and so on.
pub fn object(values: Vec<Value<'_>>) -> Outcome<'_> {
    let (mut values, mut members) = (values.into_iter(), Vec::new());
    while let Some(key) = values.next() {
        let (Value::String(key), Some(value)) = (key, values.next()) else {
            return Err("`object` takes pairs of a text and a value".into());
        };
        members.push((key, value));
    }
    Ok(Value::Object(members.into()))
}
