//! The serde format, which users' configuration files depend on.

use pegsmith::{Glob, GlobSet, glob, glob_set};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::fmt::Debug;

#[test]
fn a_glob_is_a_string_or_a_map_with_its_options() {
    for (glob, json) in [
        (glob!("*.{rs,md}"), r#""*.{rs,md}""#),
        (glob!("**.rs", lenient), r#"{"pattern":"**.rs","lenient":true}"#),
        (glob!("+(a)", extended), r#"{"pattern":"+(a)","extended":true}"#),
        (
            glob!("a", backslash_separator, case_insensitive),
            r#"{"pattern":"a","case_insensitive":true,"backslash_separator":true}"#,
        ),
    ] {
        assert_eq!(serde_json::to_string(&glob).unwrap(), json);
        assert_eq!(serde_json::from_str::<Glob>(json).unwrap(), glob);
    }
    assert_eq!(serde_json::from_str::<Glob>(r#"{"lenient":false,"pattern":"a"}"#).unwrap(), glob!("a"));
}

#[test]
fn a_set_is_a_list_or_a_map_with_its_options() {
    for (set, json) in [
        (glob_set!["a", "!b", r"\!c"], r#"["a","!b","\\!c"]"#),
        (glob_set!["a"; case_insensitive], r#"{"patterns":["a"],"case_insensitive":true}"#),
    ] {
        assert_eq!(serde_json::to_string(&set).unwrap(), json);
        assert_eq!(format!("{:?}", serde_json::from_str::<GlobSet>(json).unwrap()), format!("{set:?}"));
    }
}

#[test]
fn a_format_that_does_not_describe_itself_has_the_text_and_three_flags() {
    let mut buffer = [0; 16];
    assert_eq!(postcard::to_slice(&glob!("*a", lenient), &mut buffer).unwrap(), b"\x02*a\0\x01\0");
    assert_eq!(postcard::from_bytes::<Glob>(&buffer).unwrap(), glob!("*a", lenient));
    assert_eq!(postcard::to_slice(&glob_set!["a"; case_insensitive], &mut buffer).unwrap(), b"\x01\x01a\x01\0\0");
    assert!(postcard::from_bytes::<GlobSet>(&buffer).unwrap().is_match("A"));
}

#[test]
fn there_the_option_extended_is_a_mark_in_the_text() {
    let (mut buffer, value) = ([0; 64], (glob!("+(a)", extended, lenient), glob_set!["!(a)"; extended], 7_u8));
    let stored = b"\x12[[:extended:]]+(a)\0\x01\0\x02\x0e[[:extended:]]\x04!(a)\0\0\0\x07";
    assert_eq!(postcard::to_slice(&value, &mut buffer).unwrap(), stored);
    assert_eq!(format!("{:?}", postcard::from_bytes::<(Glob, GlobSet, u8)>(stored).unwrap()), format!("{value:?}"));

    // No pattern can be mistaken for the mark, and where options have names it means nothing.
    assert!(Glob::builder("[[:extended:]]+(a)").lenient(true).build().is_err());
    assert!(serde_json::from_str::<Glob>(r#""[[:extended:]]a""#).is_err());
    assert!(serde_json::from_str::<GlobSet>(r#"["[[:extended:]]"]"#).is_err());
}

#[derive(Debug, Serialize, Deserialize)]
struct Both {
    glob: Glob,
    set: GlobSet,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Only(Both),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Set(GlobSet),
    Glob(Glob),
}

#[derive(Debug, Serialize, Deserialize)]
struct Flattened {
    #[serde(flatten)]
    both: Both,
}

fn reads_back<T: Debug + Serialize + DeserializeOwned>(value: T) {
    let mut cbor = Vec::new();
    ciborium::into_writer(&value, &mut cbor).unwrap();
    let copies: [T; 3] = [
        ciborium::from_reader(&cbor[..]).unwrap(),
        rmp_serde::from_slice(&rmp_serde::to_vec_named(&value).unwrap()).unwrap(),
        serde_json::from_str(&serde_json::to_string(&value).unwrap()).unwrap(),
    ];
    for copy in copies {
        assert_eq!(serde_json::to_value(copy).unwrap(), serde_json::to_value(&value).unwrap());
    }
}

#[test]
fn what_serde_buffers_reads_back_in_every_format() {
    for glob in [glob!("*.rs"), glob!("{a}", lenient, backslash_separator), glob!("", extended)] {
        for set in [
            glob_set![],
            glob_set![; extended],
            glob_set!["!(a)", "!!(b)"; extended],
            glob_set!["a"],
            glob_set!["a", "!b"; case_insensitive],
        ] {
            let both = || Both { glob: glob.clone(), set: set.clone() };
            reads_back(Tagged::Only(both()));
            reads_back(Flattened { both: both() });
            reads_back([Untagged::Glob(glob.clone()), Untagged::Set(set.clone())]);
        }
    }
}

#[test]
fn a_buffered_tuple_of_format_1_opens() {
    let cbor = b"\xa3\x64type\x64Only\x64glob\x82\x62*a\x83\xf4\xf5\xf4\x63set\x82\x81\x61a\x83\xf5\xf4\xf4";
    let Tagged::Only(Both { glob, set }) = ciborium::from_reader(&cbor[..]).unwrap();
    assert!(glob == glob!("*a", lenient) && set.is_match("A"));
}

#[test]
fn a_wrong_value_is_explained() {
    for (json, cause) in [
        (r#""*.{rs""#, "unclosed `{`"),
        (r#"{"pattern":"a","lenent":true}"#, "unknown field `lenent`"),
        (r#"{"pattern":"a","pattern":"b"}"#, "duplicate field `pattern`"),
        (r#"{"lenient":true}"#, "missing field `pattern`"),
        ("3", "expected a glob"),
        (r#"["a"]"#, "expected a glob"),
        (r#"["a","b"]"#, "expected a glob"),
        (r#"[["a"],[false,false,false]]"#, "expected a glob"),
        (r#"["a",[false,false,false],1]"#, "expected a glob"),
    ] {
        let message = serde_json::from_str::<Glob>(json).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(serde_json::from_str::<GlobSet>(r#""a""#).unwrap_err().to_string().contains("expected a list of globs"));
}
