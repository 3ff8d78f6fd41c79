//! `pegsmith::json` on chosen cases, and on seeded random ones against serde_json and the standard library.
#![cfg(feature = "json")]

use fastrand::Rng;
use pegsmith::ErrorKind;
use pegsmith::json::{self, Number, Value};
use std::borrow::Cow;

fn to_serde(value: &Value<'_>) -> serde_json::Value {
    match value {
        Value::Null => ().into(),
        Value::Bool(value) => (*value).into(),
        Value::Number(number) => match (number.as_u64(), number.as_i64()) {
            (Some(unsigned), _) => unsigned.into(),
            (_, Some(signed)) => signed.into(),
            _ => number.as_f64().into(),
        },
        Value::String(text) => text.as_ref().into(),
        Value::Array(items) => items.iter().map(to_serde).collect(),
        Value::Object(object) => object.iter().map(|(key, value)| (key.as_ref(), to_serde(value))).collect(),
    }
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn digits(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| rng.digit(10)).collect()
}

fn random_number(rng: &mut Rng) -> String {
    let most = [2, 9, 22][rng.usize(..3)];
    let whole = if rng.u8(..4) == 0 { "0".into() } else { digits(rng, most).parse::<u128>().unwrap().to_string() };
    let fraction = if rng.u8(..4) == 0 { String::new() } else { format!(".{}", digits(rng, 21)) };
    let exponent =
        if rng.u8(..8) == 0 { pick(rng, &["e", "E+", "e-"]).to_owned() + &digits(rng, 3) } else { String::new() };
    format!("{}{whole}{fraction}{exponent}", pick(rng, &["", "-"]))
}

fn random_string(rng: &mut Rng) -> String {
    let piece = |rng: &mut Rng| match rng.u8(..8) {
        0 => pick(rng, &["\\\"", "\\\\", "\\/", "\\b", "\\f", "\\n", "\\r", "\\t"]).to_owned(),
        1 => format!("\\u{:04x}", rng.u16(..)),
        2 => rng.char(..).encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")).collect(),
        3 => pick(rng, &["é", "語", "🦀", "\u{7f}", "\u{9b}"]).to_owned(),
        _ => "k".repeat(rng.usize(..20)),
    };
    format!("\"{}\"", (0..rng.u8(..4)).map(|_| piece(rng)).collect::<String>())
}

fn random_document(rng: &mut Rng, depth: u8) -> String {
    let blank = |rng: &mut Rng| pick(rng, &["", "", " ", "\r\n\t", "\n                    "]);
    let list = |rng: &mut Rng, item: &dyn Fn(&mut Rng) -> String| {
        (0..rng.u8(..4)).map(|_| item(rng)).collect::<Vec<_>>().join(",") + blank(rng)
    };
    let member =
        |rng: &mut Rng| [blank(rng), &random_string(rng), blank(rng), ":", &random_document(rng, depth - 1)].concat();
    let value = match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0 => pick(rng, &["null", "true", "false"]).to_owned(),
        1 => random_number(rng),
        2 => random_string(rng),
        3 | 4 => format!("[{}]", list(rng, &|rng| random_document(rng, depth - 1))),
        _ => format!("{{{}}}", list(rng, &member)),
    };
    [blank(rng), &value, blank(rng)].concat()
}

fn mutate(rng: &mut Rng, text: &mut String) {
    let boundary = |from: usize| (from..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
    let at = boundary(rng.usize(..=text.len()));
    let end = boundary(at + rng.usize(..3));
    let insertion = pick(rng, &["", "", ",", ":", "\"", "\\", "]", "}", "0", "-", ".", "e", "u", "\n", "\u{c}", "\0"]);
    text.replace_range(at..end, insertion);
}

#[test]
fn agrees_with_serde_json() {
    let mut rng = Rng::with_seed(8259);
    let mut accepted = 0;
    for round in 0..10_000 {
        let mut text = random_document(&mut rng, 3);
        if round % 2 == 1 {
            mutate(&mut rng, &mut text);
        }
        let ours = json::parse(&text);
        assert_eq!(ours.as_ref().ok().map(to_serde), serde_json::from_str(&text).ok(), "{text}");
        let place = |error: &pegsmith::Error| (error.kind(), error.offset());
        assert_eq!(json::validate(&text).as_ref().err().map(place), ours.as_ref().err().map(place), "{text}");
        if let Ok(value) = ours {
            accepted += 1;
            for printed in [format!("{value}"), format!("{value:#}")] {
                assert_eq!(json::parse(&printed).unwrap(), value, "{printed}");
            }
        }
    }
    assert!((5_000..8_000).contains(&accepted), "the cases should mix good and bad, but {accepted} were good");
}

fn assert_correctly_rounded(text: &str) {
    let expected = text.parse().ok().filter(|value: &f64| value.is_finite());
    let found = json::parse(text).ok().and_then(|value| value.as_f64());
    assert_eq!(found.map(f64::to_bits), expected.map(f64::to_bits), "{text}");
}

#[test]
fn numbers_are_correctly_rounded() {
    let mut rng = Rng::with_seed(754);
    for _ in 0..50_000 {
        assert_correctly_rounded(&random_number(&mut rng));
    }
}

#[test]
fn trailing_zeros_change_no_float() {
    for (number, zeros) in ["0.", "-0.", "0.5", "1.", "-1023.25", "9.9"]
        .into_iter()
        .flat_map(|each| (1..20).map(move |zeros| (each, zeros)))
    {
        assert_correctly_rounded(&format!("{number}{}", "0".repeat(zeros)));
    }
}

#[test]
fn short_exponents_are_correctly_rounded() {
    let mut rng = Rng::with_seed(22);
    for _ in 0..20_000 {
        let (whole, fraction, power) = (rng.u64(..) >> rng.u32(..64), digits(&mut rng, 9), rng.i32(-30..40));
        assert_correctly_rounded(&format!("{whole}e{power}"));
        assert_correctly_rounded(&format!("-{}.{fraction}E{power:+03}", whole % 1000));
    }
}

#[test]
fn numbers_beside_the_middle_of_two_floats_are_correctly_rounded() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20_000 {
        // An odd 54-bit integer over a power of two lies exactly between two floats. All ones carries when rounded up.
        let odd = if rng.u8(..16) == 0 { (1 << 54) - 1 } else { rng.u128(1 << 53..1 << 54) | 1 };
        let (shift, places) = (rng.u32(1..60), rng.u32(1..19));
        let scale = 10u128.pow(places);
        for near in (((odd * scale) >> shift).saturating_sub(1)..).take(3) {
            assert_correctly_rounded(&format!("{}.{:0width$}", near / scale, near % scale, width = places as usize));
        }
    }
}

#[test]
fn zeros_can_make_up_for_a_huge_exponent() {
    let (zeros, value) = ("0".repeat(700_000), |text: String| json::parse(&text).ok().and_then(|value| value.as_f64()));
    assert_eq!(value(format!("-0.{zeros}25e700001")), Some(-2.5));
    assert_eq!(value(format!("15{zeros}E-700001")), Some(1.5));
    assert_eq!(value(format!("0.{zeros}e99999999999999999999")), Some(0.0));
    assert_eq!(value(format!("1.{zeros}e-99999999999999999999")), Some(0.0));
    assert_eq!(value(format!("1{zeros}")), None);
}

#[test]
fn integers_stay_exact_to_the_ends_of_both_ranges() {
    let number = |text: &str| json::parse(text).unwrap().as_number().unwrap();
    for edge in [0, i64::MIN.into(), i64::MAX.into(), u64::MAX.into(), 10i128.pow(19), -(10i128.pow(19))] {
        for integer in edge - 2..=edge + 2 {
            let found = number(&integer.to_string());
            assert_eq!((found.as_i64(), found.as_u64()), (integer.try_into().ok(), integer.try_into().ok()));
            assert_eq!(found.as_f64().to_bits(), (integer as f64).to_bits());
        }
    }
    assert_eq!(number("7"), Number::from(7i64));
    assert_eq!((number("7.0").as_u64(), Number::from_f64(f64::NAN)), (None, None));
    assert_eq!(number("-0").to_string(), "-0.0");
}

#[test]
fn objects_keep_their_order_and_find_the_last_key() {
    let text = r#"{"b":1,"a":[true,null],"b":"x"}"#;
    let value = json::parse(text).unwrap();
    assert!(matches!(value["b"], Value::String(Cow::Borrowed("x"))));
    assert_eq!(value["a"][0].as_bool(), Some(true));
    assert!(value["a"][2].is_null() && value["a"]["b"].is_null() && value[0].is_null());
    assert_eq!(value.into_owned().to_string(), text);
}

#[test]
fn printing_indents_and_keeps_control_characters_off_the_terminal() {
    let value = json::parse("{\"a\":[1.5,{},[]],\"\\u001b\u{9b}\":\"\\/\"}").unwrap();
    let expected = "{\n  \"a\": [\n    1.5,\n    {},\n    []\n  ],\n  \"\\u001b\\u009b\": \"/\"\n}";
    assert_eq!(format!("{value:#8.0}"), expected);
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let huge = format!("[{}]", "9".repeat(400));
    let cases = [
        ("", ErrorKind::Mismatch, 0),
        ("[01]", ErrorKind::Mismatch, 2),
        ("[1.]", ErrorKind::Mismatch, 3),
        ("[1e]", ErrorKind::Mismatch, 3),
        ("{\"k\":1,}", ErrorKind::Mismatch, 7),
        ("\"a\tb\"", ErrorKind::Mismatch, 2),
        ("\"\\u12g4\"", ErrorKind::Mismatch, 5),
        (" \u{feff}1", ErrorKind::Mismatch, 1),
        ("[-2e308]", ErrorKind::Rejected, 1),
        (&huge, ErrorKind::Rejected, 1),
        ("\"ab\\udc00\"", ErrorKind::Rejected, 3),
        ("\"ab\\ud800\\n\"", ErrorKind::Rejected, 3),
        ("\"ab\\ud800\\ud800\"", ErrorKind::Rejected, 3),
    ];
    for (text, kind, offset) in cases {
        let error = json::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (kind, offset), "{text}: {error}");
    }
}

#[test]
fn the_usual_slips_are_named() {
    let named = [
        ("[1 ,\n]", "trailing comma"),
        ("[1, /* two */ 2]", "comment"),
        ("```json\n{}\n```", "Markdown"),
        ("{}\n```\n", "Markdown"),
        ("Here it is:\n\n```\n[]\n```", "Markdown"),
        ("Here it is: ```[]```", "Markdown"),
        ("{\"k\": 'v'}", "a string needs double quotes"),
        ("[yes]", "a string needs double quotes"),
        ("{\"k\": 1, $true: 2}", "a key needs double quotes"),
        ("-Infinity", "NaN"),
        ("\"a\\\"\r\n\"", "line break"),
    ];
    for (text, slip) in named {
        let error = json::validate(text).unwrap_err();
        assert!(error.message().contains(slip) && error == json::parse(text).unwrap_err(), "{text}: {error}");
    }
    for text in ["[,]", "[tru]", "True", "\"\\#\"", "\"\\'\"", "1NaN", "[1 'a']", "[1,"] {
        assert!(json::parse(text).unwrap_err().message().starts_with("expected "), "{text}");
    }
}

#[test]
fn utf16_is_read_in_either_order_with_or_without_a_mark() {
    for text in ["7", "[\"ß🦀\"]", "\u{feff} {\"語\":0}"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
            assert_eq!(json::parse_bytes(&bytes).unwrap(), json::parse(text).unwrap());
        }
    }
}

#[test]
fn other_encodings_are_named_at_their_place() {
    let cases: [(&[u8], _, _); 5] = [
        (b"{\n \"stra\xdfe\": 1}", (2, 7), "UTF-8"),
        (b"\xff\xfe[\0\n\0\x00\xd8]\0", (2, 1), "surrogate"),
        (b"\xfe\xff\0\n\0", (2, 1), "half a character"),
        (b"\xff\xfe\0\x001\0\0\0", (1, 1), "UTF-32"),
        (b"\0\0\x001", (1, 1), "UTF-32"),
    ];
    for (bytes, place, cause) in cases {
        let error = json::parse_bytes(bytes).unwrap_err();
        assert_eq!((error.kind(), (error.line(), error.column())), (ErrorKind::Encoding, place), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn whatever_parses_can_be_handled_on_a_small_stack() {
    let work = || {
        for (open, close) in [("[", "]"), ("{\"k\":", "}")] {
            let nest = |depth| open.repeat(depth) + "0" + &close.repeat(depth);
            let text = nest(500);
            let value = json::parse(&text).unwrap();
            assert_eq!(value.clone().into_owned(), value);
            assert_eq!(value.to_string(), text);
            assert_eq!(json::parse(&nest(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_parser_gives_the_values_and_the_messages_of_parse() {
    for text in [" [1, {\"a\": 2e3}]\r\n", "[1,]", "{a: 1}", "// no\n1", "NaN", "'a'", "\"a\nb\"", "[1 2]", "", "1e999"]
    {
        assert_eq!(json::parser().parse(text), json::parse(text), "on {text:?}");
    }
    assert_eq!(json::parser().prefix(" [1] x").unwrap().1, 4);
    assert_eq!(json::parser().find("a = {\"b\": []} ;").unwrap().1, 4..13);
}

/// Each value or error of `text` as JSON Lines, which it also gives a byte at a time, but for the wording.
fn lines(text: &str) -> Vec<String> {
    let in_pieces = |size| {
        let (mut values, mut seen) = (json::lines().decoder().resync(b'\n'), Vec::new());
        for piece in text.as_bytes().chunks(size).map(Some).chain([None]) {
            match piece {
                Some(bytes) => values.push(bytes),
                None => values.finish(),
            }
            while let Some(outcome) = values.read().transpose() {
                seen.push(outcome.map_or_else(|error| error.to_string(), |value| value.to_string()));
            }
        }
        seen
    };
    let (whole, cut) = (in_pieces(usize::MAX), in_pieces(1));
    let places = |seen: &[String]| Vec::from_iter(seen.iter().map(|each| each.split(": ").next().map(String::from)));
    assert_eq!(places(&whole), places(&cut));
    whole
}

#[test]
fn json_lines_pass_over_empty_lines_and_marks() {
    assert_eq!(lines("\u{feff}1\r\n\r\n \t\n\u{feff} [ 2,\t{ } ] \r\n\u{feff}\n\"3\""), ["1", "[2,{}]", "\"3\""]);
    assert_eq!(lines("null\n \n\u{feff}\r"), ["null"]);
    assert_eq!(json::lines().parse(" {\"a\": 1}\r\n"), json::parse("{\"a\":1}"));
    assert_eq!(json::lines().partial("\n{}\nRAW").unwrap().unwrap().1, 4);
}

#[test]
fn a_value_of_json_lines_has_its_line_to_itself() {
    let cut = "the line ends before its value does; in JSON Lines each value stands on one line";
    for (bad, error) in [
        ("2024-01-05", "2:5: expected a digit, '.', [Ee] or the end of the line, found '-'"),
        ("{} []", "2:4: expected the end of the line, found '['"),
        ("[1,", &format!("2:4: {cut}")),
        ("{\"a\"\r", &format!("2:6: {cut}")),
        ("\"a", "2:3: a line break in a string; close the string, or write `\\n`"),
        ("[1,]", "2:4: JSON allows no trailing comma; remove the one before this bracket"),
        ("words", "2:1: a string needs double quotes"),
        (" \u{feff}1", "2:2: a byte-order mark may only begin a line"),
        ("1\u{feff}", "2:2: expected a digit, '.', [Ee] or the end of the line, found a byte-order mark"),
    ] {
        assert_eq!(lines(&format!("1\n{bad}\n2\n```"))[..3], ["1", error, "2"]);
    }
}

#[test]
#[cfg(feature = "std")]
fn a_stream_of_values_names_its_slips_at_their_place() {
    let mut values = json::parser().stream("\u{feff}1\r\n\r\n{\"a\":\n[]}\n[1,]\n".as_bytes());
    assert_eq!(values.read().unwrap().unwrap().as_u64(), Some(1));
    assert_eq!(values.read().unwrap().unwrap().to_string(), r#"{"a":[]}"#);
    let error = values.read().unwrap_err().to_string();
    assert_eq!(error, "5:4: JSON allows no trailing comma; remove the one before this bracket");
}
