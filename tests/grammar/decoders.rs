//! `decoder`: records from bytes that are pushed, what is left after them, and the work that a bad record causes.

use pegsmith::{Decoder, ErrorKind, Rule, grammar};
use std::cell::Cell;

grammar! {
    struct Text;
    pub line: &'i str <- { %a* } '\n'
    #[skip(%s / '(' [^ ')']* ')'^"never closed")]
    pub statement: &'i str <- word ';'
    #[token] word <- { %a+ }
}

fn pushed<R: Rule>(mut decoder: Decoder<R>, bytes: impl AsRef<[u8]>) -> Decoder<R> {
    decoder.push(bytes.as_ref());
    decoder
}

#[test]
fn none_is_not_yet_until_the_input_is_finished() {
    let mut lines = pushed(Text.line().decoder(), "a\nb");
    assert_eq!(lines.read(), Ok(Some("a")));
    assert_eq!(lines.read(), Ok(None));
    lines.push(b"c\nd");
    assert_eq!(lines.read(), Ok(Some("bc")));
    assert_eq!(lines.read(), Ok(None));
    lines.finish();
    lines.push(b"");
    assert_eq!(lines.read().unwrap_err().to_string(), "3:2: expected a letter or '\\n', found end of input");
    assert_eq!(lines.read(), Ok(None));
}

#[test]
fn bytes_after_the_finish_open_the_input_again() {
    let mut statements = pushed(Text.statement().decoder(), "a; ");
    statements.finish();
    assert_eq!(statements.read(), Ok(Some("a")));
    assert_eq!(statements.read(), Ok(None));
    statements.push(b"b");
    assert_eq!(statements.read(), Ok(None));
    statements.push(b"c;");
    assert_eq!(statements.read_with_range(), Ok(Some(("bc", 3..6))));
}

#[test]
fn the_rest_is_all_after_the_last_record() {
    let mut statements = pushed(Text.statement().decoder(), b"\xef\xbb\xbf a; \xff\xe6");
    assert_eq!(statements.read_with_range(), Ok(Some(("a", 4..6))));
    assert_eq!(statements.rest(), b" \xff\xe6");
    assert_eq!(statements.read().unwrap_err().kind(), ErrorKind::Encoding);
    statements.push(b";b;");
    assert_eq!(statements.read(), Ok(None));
    assert_eq!(statements.rest(), b" \xff\xe6;b;");

    let mut statements = statements.resync(b';');
    assert_eq!(statements.read_with_range(), Ok(Some(("b", 10..12))));
    assert_eq!(statements.rest(), b"");
}

#[test]
fn the_mark_of_utf_16_is_named_at_the_start_of_text() {
    for mark in [[0xff, 0xfe], [0xfe, 0xff]] {
        let mut lines = pushed(Text.line().decoder(), &mark[..1]);
        assert_eq!(lines.read(), Ok(None));
        lines.push(&mark[1..]);
        let error = lines.read().unwrap_err();
        assert_eq!(error.to_string(), "1:1: this begins with the byte-order mark of UTF-16; convert it to UTF-8");
        assert_eq!(error.kind(), ErrorKind::Encoding);
    }
    let mut lines = pushed(Text.line().decoder(), b"\xff");
    lines.finish();
    assert_eq!(lines.read().unwrap_err().to_string(), "1:1: the bytes here are not UTF-8");

    let mut lines = pushed(Text.line().decoder(), b"\n");
    assert_eq!(lines.read(), Ok(Some("")));
    lines.push(b"\xff\xfe");
    assert_eq!(lines.read().unwrap_err().to_string(), "2:1: the bytes here are not UTF-8");

    grammar! { #[input([u8])] struct Bytes; pub byte: &'i [u8] <- { . } }
    assert_eq!(pushed(Bytes.byte().decoder(), b"\xff").read(), Ok(Some(&b"\xff"[..])));
}

#[test]
fn the_search_for_the_delimiter_begins_at_the_first_terminal() {
    // Neither the line ends before a record count, nor those in a comment. The one inside it does.
    let mut statements = pushed(Text.statement().decoder().resync(b'\n'), "\n(\n)\na\nb;\n(\nc;");
    statements.finish();
    assert_eq!(statements.read().unwrap_err().to_string(), "5:1: expected ';', found 'b'");
    assert_eq!(statements.read(), Ok(Some("b")));
    assert_eq!(statements.read().unwrap_err().to_string(), "7:3: never closed");
    assert_eq!(statements.read(), Ok(None));
}

#[test]
fn an_endless_bad_record_is_one_error_and_is_not_held() {
    for (filling, kind) in [
        (b'a', ErrorKind::TooLong),
        (b' ', ErrorKind::TooLong),
        (b'\n', ErrorKind::TooLong),
        (b'?', ErrorKind::Mismatch),
        (0xff, ErrorKind::Encoding),
    ] {
        let (mut statements, mut kinds) = (Text.statement().decoder().max_record(500).resync(b'\n'), Vec::new());
        for _ in 0..100 {
            statements.push(&[filling; 300]);
            kinds.extend(statements.read().err().map(|error| error.kind()));
            assert_eq!(statements.read(), Ok(None));
            assert!(statements.rest().len() < 1000);
        }
        statements.push(b"a;\nb;\n?");
        assert_eq!((kinds, statements.read()), (vec![kind], Ok(Some("b"))));
        assert_eq!(statements.read().unwrap_err().line(), if filling == b'\n' { 30_003 } else { 3 });
    }
}

#[test]
fn many_errors_in_one_piece_cause_linear_work() {
    thread_local!(static LOOKS: Cell<usize> = const { Cell::new(0) });
    fn letter(found: char) -> bool {
        LOOKS.set(LOOKS.get() + 1);
        found == 'a'
    }
    grammar! { struct Long; pub line <- %letter* '\n' }
    let mut lines = pushed(Long.line().decoder().resync(b'\n'), b"aab\na\xff\n".repeat(1000));
    let places = std::iter::from_fn(|| lines.read().err().map(|error| (error.line(), error.column())));
    assert!(places.eq((1..=2000).map(|line| (line, 2 + line % 2))));
    assert!(LOOKS.get() < 50 * 2000, "{} looks", LOOKS.get());
}

#[test]
fn a_decoder_can_move_to_another_thread() {
    let mut lines = pushed(Text.line().decoder(), "a\n");
    assert_eq!(std::thread::spawn(move || lines.read().unwrap().map(String::from)).join().unwrap().unwrap(), "a");
}
