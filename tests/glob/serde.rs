//! The serde format, which users' configuration files depend on.

use pegsmith::{Glob, GlobSet, glob, glob_set};

#[test]
fn a_glob_is_a_string_or_a_map_with_its_options() {
    for (glob, json) in [
        (glob!("*.{rs,md}"), r#""*.{rs,md}""#),
        (glob!("**.rs", lenient), r#"{"pattern":"**.rs","lenient":true}"#),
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
fn a_wrong_value_is_explained() {
    for (json, cause) in [
        (r#""*.{rs""#, "unclosed `{`"),
        (r#"{"pattern":"a","lenent":true}"#, "unknown field `lenent`"),
        (r#"{"pattern":"a","pattern":"b"}"#, "duplicate field `pattern`"),
        (r#"{"lenient":true}"#, "missing field `pattern`"),
        ("3", "expected a glob"),
        (r#"["a"]"#, "expected a glob"),
    ] {
        let message = serde_json::from_str::<Glob>(json).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(serde_json::from_str::<GlobSet>(r#""a""#).unwrap_err().to_string().contains("expected a list of globs"));
}
