//! No shortcut rests on what a name in Rust code usually means.

use pegsmith::{Cursor, grammar};
use std::num::ParseIntError;

#[test]
fn str_parse_may_be_the_users() {
    mod str {
        pub fn parse<T: AsRef<std::primitive::str>>(text: T) -> Result<u32, super::ParseIntError> {
            u32::from_str_radix(text.as_ref(), 16)
        }
    }
    grammar! { struct G; pub number: u32 <- %x+ ->? str::parse }
    assert_eq!((G.number().parse("10"), G.number().parse("ff")), (Ok(16), Ok(255)));
}

#[test]
fn so_may_one_that_takes_the_cursor() {
    mod str {
        pub fn parse(_: &mut super::Cursor, text: &std::primitive::str) -> Option<usize> {
            Some(text.len())
        }
    }
    grammar! { struct G; pub length: usize <- %x+ => str::parse }
    assert_eq!(G.length().parse("10a"), Ok(3));
}

#[test]
fn so_may_the_name_of_an_integer() {
    #[derive(Debug, PartialEq)]
    #[allow(non_camel_case_types)]
    struct u16(u32);

    impl std::str::FromStr for u16 {
        type Err = ParseIntError;

        fn from_str(text: &str) -> Result<u16, ParseIntError> {
            u32::from_str_radix(text, 8).map(u16)
        }
    }

    #[allow(non_camel_case_types)]
    type u8 = u64;

    grammar! {
        struct G;
        pub tried: u16 <- %d+ ->? str::parse
        pub decided: u16 <- %d+ => |_, text| { text.parse() }
        pub applied: u16 <- %d+ -> |text| { text.parse().unwrap() }
        pub wider: u8 <- %d+ ->? str::parse
    }
    for number in [G.tried().parse("10"), G.decided().parse("10"), G.applied().parse("10")] {
        assert_eq!(number, Ok(u16(8)));
    }
    assert_eq!(G.wider().parse("300"), Ok(300));
}

#[test]
fn so_may_the_method_of_a_reference() {
    trait Twice {
        fn parse(&self) -> Result<u32, ParseIntError>;
    }

    impl Twice for &str {
        fn parse(&self) -> Result<u32, ParseIntError> {
            str::parse(self).map(|number: u32| 2 * number)
        }
    }

    grammar! { struct G; #[allow(clippy::toplevel_ref_arg)] pub number: u32 <- %d+ ->? |ref text| { text.parse() } }
    assert_eq!(G.number().parse("21"), Ok(42));
}
