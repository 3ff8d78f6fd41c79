//! `json::Value` with serde, beside serde_json.
#![cfg(all(feature = "json", feature = "serde"))]

use pegsmith::json::{self, Value};
use serde::{Deserialize, de::DeserializeOwned};
use std::{collections::BTreeMap, fmt::Debug};

#[derive(Debug, PartialEq, Deserialize)]
enum Shape {
    Dot,
    Circle(f32),
    Line(i8, i8),
    Box { side: u128 },
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
struct Id(u16);

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Drawing {
    shapes: Vec<Shape>,
    title: Option<char>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(tag = "kind")]
enum Tagged {
    Some {
        #[serde(flatten)]
        rest: BTreeMap<String, Option<bool>>,
    },
}

/// Each of `texts` must give what serde_json gives, and the first so many of them a value.
fn assert_agrees<T: DeserializeOwned + PartialEq + Debug>(accepted: usize, texts: &[&str]) {
    for (index, text) in texts.iter().enumerate() {
        let found = T::deserialize(&json::parse(text).unwrap()).ok();
        assert_eq!((found.is_some(), &found), (index < accepted, &serde_json::from_str(text).ok()), "on {text}");
    }
}

#[test]
fn a_value_fills_types_as_serde_json_does() {
    let shapes = [r#""Dot""#, r#"{"Dot":null}"#, r#"{"Circle":2}"#, r#"{"Line":[1,-1]}"#, r#"{"Box":{"side":9}}"#];
    let wrong = [r#""Circle""#, "{}", r#"{"Dot":null,"Circle":2}"#, r#"{"Line":[1,2,3]}"#, r#"{"Line":[1,200]}"#, "3"];
    assert_agrees::<Shape>(shapes.len(), &[&shapes[..], &wrong].concat());
    assert_agrees::<Drawing>(2, &[r#"{"shapes":[]}"#, r#"[["Dot"],"é"]"#, r#"{"shapes":[],"shapes":[]}"#, "null"]);
    assert_agrees::<BTreeMap<Id, ()>>(1, &[r#"{"7":null}"#, r#"{"07":null}"#, r#"{"+7":null}"#, r#"{"70000":null}"#]);
    assert_agrees::<BTreeMap<bool, u8>>(1, &[r#"{"true":1}"#, r#"{"yes":1}"#, r#"{"true":1.5}"#]);
    assert_agrees::<Tagged>(1, &[r#"{"a":null,"kind":"Some","b":true}"#, r#"{"kind":"None"}"#]);
}

#[test]
fn an_error_has_its_path_and_stays_text() {
    let error = |text| Drawing::deserialize(&json::parse(text).unwrap()).unwrap_err().to_string();
    assert_eq!(
        error(r#"{"shapes":["Dot",{"Line":[1,null]}]}"#),
        "invalid type: null, expected i8 at .shapes[1].Line[1]"
    );
    assert_eq!(error(r#"{"\u001b":1}"#), r"unknown field `\u{1b}`, expected `shapes` or `title`");
    let error = BTreeMap::<String, u8>::deserialize(&json::parse(r#"{"a\nb":true}"#).unwrap()).unwrap_err();
    assert_eq!(error.to_string(), r#"invalid type: boolean `true`, expected u8 at ["a\nb"]"#);
}

#[test]
fn a_value_goes_through_other_formats_unchanged() {
    let text = r#"{"b":[18446744073709551615,-9223372036854775808,1.0,-0.0],"a":"\n","b":{"":[null,true]}}"#;
    let value = json::parse(text).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), text);
    assert_eq!(serde_json::from_reader::<_, Value>(text.as_bytes()).unwrap(), value);
    assert_eq!(rmp_serde::from_slice::<Value>(&rmp_serde::to_vec(&value).unwrap()).unwrap(), value);
    assert_eq!(Value::deserialize(&value).unwrap(), value);
}

#[test]
fn what_json_cannot_hold_is_refused() {
    let error = rmp_serde::from_slice::<Value>(&rmp_serde::to_vec(&f64::NAN).unwrap()).unwrap_err();
    assert!(error.to_string().contains("expected a finite number"), "{error}");
    assert!(rmp_serde::from_slice::<Value>(&rmp_serde::to_vec(&BTreeMap::from([(1, 2)])).unwrap()).is_err());
}

#[test]
fn a_visitor_gets_only_the_kind_of_value_that_it_asks_for() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "role")]
    enum User {
        Admin,
        Guest,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(variant_identifier)]
    enum Role {
        Admin,
    }
    fn agrees<T: DeserializeOwned + PartialEq + Debug>(text: &str, is_valid: bool) {
        let made = T::deserialize(&json::parse(text).unwrap()).ok();
        assert_eq!((made.is_some(), made), (is_valid, serde_json::from_str(text).ok()), "{text}");
    }
    agrees::<User>(r#"{"role": "Guest"}"#, true);
    agrees::<User>(r#"{"role": 0}"#, false);
    agrees::<User>("[1]", false);
    agrees::<Role>(r#""Admin""#, true);
    agrees::<Role>("0", false);
    agrees::<BTreeMap<i32, u8>>(r#"{"-1": 0}"#, true);
    agrees::<BTreeMap<i32, u8>>(r#"{"-0": 0}"#, false);
    agrees::<std::ffi::CString>("[97]", true);
}
