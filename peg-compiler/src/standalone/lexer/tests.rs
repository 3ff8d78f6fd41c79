use super::lex;
use crate::limits::Limits;
use crate::standalone::spans::Spans;
use crate::token_tree::{LiteralValue, Tree, TreeKind};

fn trees(source: &str) -> Vec<Tree> {
    lex(source, 0, Limits::MACRO, &mut Spans::new()).unwrap_or_else(|error| panic!("{source}: {}", error.message))
}

/// The tokens, with a blank after each but a joint sign.
fn cut(source: &str) -> String {
    let spelt = |tree: &Tree| match tree.kind {
        TreeKind::Sign { is_joint: true, .. } => tree.to_string(),
        _ => format!("{tree} "),
    };
    String::from_iter(trees(source).iter().map(spelt)).trim_end().into()
}

/// The value and the suffix of a literal.
fn literal(source: &str) -> String {
    let trees = trees(source);
    let [only] = &trees[..] else { panic!("{source} is several tokens") };
    let literal = only.literal().unwrap();
    let value = match &literal.value {
        LiteralValue::String(text) => format!("{text:?}"),
        LiteralValue::Character(character) => format!("{character:?}"),
        LiteralValue::Bytes(bytes) => format!("{bytes:?}"),
        LiteralValue::Byte(byte) => format!("byte {byte}"),
        LiteralValue::Integer(number) => format!("{number:?}"),
        LiteralValue::Other => "other".into(),
    };
    value + &literal.suffix
}

#[test]
fn signs_are_joint_only_where_they_touch() {
    assert_eq!(cut("a<-b->?f < - +/**/+"), "a <- b ->? f < - + +");
}

#[test]
fn a_quote_begins_a_character_or_a_lifetime() {
    assert_eq!(cut("&'i str 'i' '_ '_' '-' 'é'"), "& 'i str 'i' '_ '_' '-' 'é'");
}

#[test]
fn names_may_be_raw_or_beyond_ascii() {
    assert_eq!(cut("\u{feff}r#type r été ε _ b c br"), "r#type r été ε _ b c br");
}

#[test]
fn comments_nest_and_doc_comments_are_attributes() {
    assert_eq!(cut("a /* /* ' */ \" */ b // c\n//// d\n/**/ /*** e */ f"), "a b f");
    assert_eq!(cut("/// a\n/** b */ //! c"), r#"# [doc = ""] # [doc = ""] # ! [doc = ""]"#);
}

#[test]
fn strings_and_characters_have_their_values() {
    for (source, value) in [
        (r#""a\n\t\r\0\\\"\'\x41\u{1_f600}""#, r#""a\n\t\r\0\\\"'A😀""#),
        ("\"a\\\n   b\r\nc\"", r#""ab\nc""#),
        (r###"r##"a"#\n"##"###, r##""a\"#\\n""##),
        (r#""let"i"#, r#""let"i"#),
        (r"'\''", r"'\''"),
        (r"b'\xff'", "byte 255"),
        (r#"b"a\x80""#, "[97, 128]"),
        (r#"br"\n""#, "[92, 110]"),
        (r#"c"a""#, "other"),
    ] {
        assert_eq!(literal(source), value);
    }
}

#[test]
fn numbers_are_cut_as_rust_cuts_them() {
    let values = ["1_000", "0xfF", "0o17", "0b11u8", "9a", "4294967296", "1.5", "2e-3", "9."].map(literal);
    assert_eq!(
        values,
        ["Some(1000)", "Some(255)", "Some(15)", "Some(3)u8", "Some(9)a", "None", "other", "other", "other"]
    );
    assert_eq!(cut("2..=4 1.e 0-9a-f"), "2 ..= 4 1 . e 0 - 9a - f");
}

#[test]
fn a_mistake_points_at_its_text() {
    for (source, text, words) in [
        ("a (b {c}", "(", "add `)`"),
        ("(a]", "]", "expected `)`"),
        ("a }", "}", "closes nothing"),
        ("a \"b", "\"", "never closed"),
        ("r##\"a\"#", "r##\"", "add `\"##`"),
        ("r#'a'", "r#'", "raw string"),
        ("'+\n'", "'", "never closed"),
        ("'ab' c", "'ab'", "one character"),
        ("[+/*]", "/*", "never closed"),
        (r#""a\d""#, r"\d", "unknown escape"),
        (r"'\x80'", r"\x80", "up to"),
        (r"'\xé'", r"\x", "two hexadecimal digits"),
        (r"'\u{d800}'", r"\u{d800}", "the code of a character"),
        ("b\"é\"", "é", "only ASCII"),
        ("a'b'", "a", "unknown prefix"),
        ("[0-9eE]", "9e", "number"),
        ("0b2", "0b2", "number"),
        ("a ← b", "←", "`<-`"),
        ("\u{1b}", "\u{1b}", r"`\u{1b}`"),
    ] {
        let mut spans = Spans::new();
        let error = lex(source, 0, Limits::MACRO, &mut spans).err().expect(source);
        assert_eq!(&source[spans.location(error.place.span).bytes.clone()], text);
        assert!(error.message.contains(words), "{source}: {}", error.message);
    }
}
