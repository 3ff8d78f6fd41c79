//! The function `tonumber`.

use super::AnyError;
use crate::json::{Number, Value};
use alloc::{format, vec::Vec};

pub fn to_number(values: Vec<Value<'_>>) -> Result<Value<'_>, AnyError> {
    match &values[..] {
        [Value::String(text)] => number(text).map(Value::Number),
        &[Value::Number(number)] => Ok(Value::Number(number)),
        [_] => Err("`tonumber` takes a text or a number".into()),
        _ => Err(format!("`tonumber` takes one value, and is given {}", values.len()).into()),
    }
}

fn number(text: &str) -> Result<Number, AnyError> {
    if let Ok(integer) = text.parse::<u64>() {
        return Ok(integer.into());
    } else if let Ok(integer) = text.parse::<i64>() {
        return Ok(integer.into());
    }
    // Rust would read `inf` and `NaN` too.
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let float = text.parse().ok().filter(|_| is_decimal).ok_or("this is not a number")?;
    Ok(Number::from_f64(float).ok_or("this number is too large")?)
}
