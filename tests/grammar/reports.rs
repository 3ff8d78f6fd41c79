//! Errors of the caller's own, and the report of an error in binary input.

use pegsmith::{Error, ErrorKind, grammar};

grammar! {
    #[input([u8])]
    struct Bytes;
    pub plain <- [^ '!']* '!' '\0'
}

fn report(input: &[u8]) -> String {
    Bytes.plain().validate(input).unwrap_err().report(input).to_string()
}

#[test]
fn an_own_error_is_shown_like_any_other() {
    let input = String::from("\u{feff}é\n\tlet é");
    let error = Error::new(&input, 11..13, format_args!("`{}` is \x1b[1munused", &input[11..]));
    assert_eq!((error.kind(), error.span(), error.is_incomplete()), (ErrorKind::Rejected, 11..13, false));
    assert_eq!(error.report(&input).to_string(), "2:6: `é` is \\u{1b}[1munused\n    let é\n        ^");
}

#[test]
fn any_span_of_text_becomes_a_part_of_it() {
    let input = "a日\r\n😎";
    let ends = || (0..input.len() + 2).chain([usize::MAX]);
    for (start, end) in ends().flat_map(|start| ends().map(move |end| (start, end))) {
        let error = Error::new(input, start..end, "wrong");
        let (start, end) = (start.min(input.len()), end.max(start).min(input.len()));
        let before = (0..=start).rfind(|&at| input.is_char_boundary(at)).unwrap();
        assert_eq!(error.span(), before..(end..).find(|&at| input.is_char_boundary(at)).unwrap());
        assert!(error.report(input).to_string().ends_with('^'));
        #[cfg(feature = "miette")]
        assert!(miette::Diagnostic::labels(&error).unwrap().all(|label| label.offset() + label.len() <= input.len()));
    }
    assert_eq!(Error::new("", 3..9, "empty").to_string(), "1:1: empty");
}

#[test]
fn a_span_of_binary_input_is_kept() {
    assert_eq!(Error::new(b"\x80\x80\x80\x80\x80", 1..2, "wrong").span(), 1..2);
    let (input, span) = (b"\0\xc3\xa9", 2..3);
    let shown = Error::new(input, span, "wrong").report(input).to_string();
    assert_eq!(shown, format!("offset 2 (0x2): wrong\n0000: 00 c3 a9{:41}|...|\n            ^^", ""));
}

#[test]
fn binary_input_is_shown_in_hexadecimal() {
    let input = [&[1; 60][..], b"a\x1b!?", &[0xff; 40]].concat();
    assert_eq!(Bytes.plain().validate(&input).unwrap_err().to_string(), "1:64: expected byte 0x00, found '?'");
    assert_eq!(
        report(&input),
        "\
offset 63 (0x3f): expected byte 0x00, found '?'
0010: 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01  |................|
0020: 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01  |................|
0030: 01 01 01 01 01 01 01 01 01 01 01 01 61 1b 21 3f  |............a.!?|
                                                   ^^
0040: ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff  |................|"
    );
}

#[test]
fn the_end_of_binary_input_has_a_row() {
    assert!(report(&[0; 16]).ends_with("|................|\n0010:\n      ^^"));
    assert!(report(&[0; 0x10000]).contains("\n0fff0: 00") && report(&[0; 0x10000]).ends_with("\n10000:\n       ^^"));
    let error = Bytes.plain().validate(&[0; 99]).unwrap_err();
    assert!(error.report(b"\0").to_string().ends_with("|.|\n         ^^"), "another input does no harm");
}

#[test]
fn text_is_shown_as_text() {
    assert!(report(b"\t\x1b[0m\x0c\r\ncaf\xe9!?").ends_with("\ncaf\\xe9!?\n        ^"));

    grammar! { struct Text; pub word <- %a+ }
    assert!(Text.word().validate("a\0").unwrap_err().report("a\0").to_string().ends_with("\na\\u{0}\n ^"));
    let mut words = Text.word().decoder();
    words.push(b"a\xff\0");
    assert!(words.read().unwrap_err().report(b"a\xff\0").to_string().starts_with("1:2: "));
}
