//! `pegsmith::json` against serde_json: the same verdict and the same value, and errors that can be shown.
#![no_main]

use pegsmith::json::{self, Value};
use serde_json::Value as Theirs;

fn is_same(ours: &Value<'_>, theirs: &Theirs) -> bool {
    match theirs {
        Theirs::Null => ours.is_null(),
        Theirs::Bool(value) => ours.as_bool() == Some(*value),
        Theirs::Number(number) if number.is_f64() => ours.as_f64() == number.as_f64(),
        Theirs::Number(number) => (ours.as_i64(), ours.as_u64()) == (number.as_i64(), number.as_u64()),
        Theirs::String(text) => ours.as_str() == Some(text),
        Theirs::Array(items) => ours
            .as_array()
            .is_some_and(|own| own.len() == items.len() && own.iter().zip(items).all(|(own, item)| is_same(own, item))),
        // Of two equal keys both libraries find the last, but only ours keeps the first.
        Theirs::Object(members) => ours.as_object().is_some_and(|own| {
            own.iter().all(|(key, _)| members.contains_key(&**key))
                && members.iter().all(|(key, value)| own.get(key).is_some_and(|own| is_same(own, value)))
        }),
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let outcome = json::parse_bytes(input);
    let Ok(text) = json::decode(input) else { return assert!(outcome.is_err()) };
    let place = |error: &pegsmith::Error| (error.kind(), error.offset());
    let parsed = json::parse(&text);
    assert_eq!(outcome.as_ref().ok(), parsed.as_ref().ok());
    assert_eq!(json::validate(&text).as_ref().err().map(place), parsed.as_ref().err().map(place));

    match (parsed, serde_json::from_str::<Theirs>(text.strip_prefix('\u{feff}').unwrap_or(&text))) {
        (Ok(ours), Ok(theirs)) => {
            assert!(is_same(&ours, &theirs), "{ours} is not {theirs}");
            assert_eq!(json::parse(&ours.to_string()).ok().as_ref(), Some(&ours));
        }
        (Err(error), Err(_)) => assert!(error.report(&*text).to_string().contains('^')),
        // serde_json's limit on nesting is lower than ours.
        (Ok(_), Err(error)) => assert!(error.to_string().starts_with("recursion limit"), "taken, but {error}"),
        (Err(error), Ok(_)) => panic!("refused: {error}"),
    }
});
