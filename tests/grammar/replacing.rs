//! `replace_all`.

use pegsmith::{ErrorKind, grammar};
use std::borrow::Cow;

grammar! {
    struct Text;
    pub byte: u8 <- %d+ ->? str::parse
    pub letters: &'i str <- { [a-z]* }
    #[skip(' ')]
    pub pair: (&'i str, &'i str) <- { %a } '=' { %a }
}

#[test]
fn each_match_is_replaced_and_the_rest_is_kept() {
    assert_eq!(Text.byte().replace_all("é10, 255日", |byte| format!("{byte:x}")).unwrap(), "éa, ff日");
    assert_eq!(Text.pair().replace_all("  a = b ,  c=d ", |(_, value)| value).unwrap(), "  b ,  d ");
    assert_eq!(Text.letters().replace_all("éab,", |_| "-").unwrap(), "-é-,-");
}

#[test]
fn input_without_a_match_is_borrowed() {
    assert!(matches!(Text.byte().replace_all("none", |_| "x"), Ok(Cow::Borrowed("none"))));
    assert_eq!(Text.byte().replace_all("12", |_| "").unwrap(), "");
}

#[test]
fn an_error_ends_it() {
    let error = Text.byte().replace_all("1 300 2", |_| "x").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Rejected, 2..5));
}

#[test]
fn bytes_are_replaced_by_bytes() {
    grammar! { #[input([u8])] struct Bytes; pub zeros: usize <- { '\0'+ } -> <[u8]>::len }
    assert_eq!(*Bytes.zeros().replace_all(b"\xff\0\0\0a\0", |count| [0, count as u8]).unwrap(), *b"\xff\0\x03a\0\x01");
}
