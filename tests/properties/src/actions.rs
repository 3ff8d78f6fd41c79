//! What the random grammars' actions call. Each returns a record of its arguments, so that no value goes unseen.
#![allow(dead_code, reason = "which of these are used depends on the seeds")]

use pegsmith::Items;
pub use std::borrow::Cow;
use std::sync::Mutex;

/// Shows alike the types that the reference interpreter does not tell apart.
pub trait Show {
    fn show(&self) -> String;
}

pub fn list<T: Show>(open: char, items: impl IntoIterator<Item = T>, close: char) -> String {
    format!("{open}{}{close}", Vec::from_iter(items.into_iter().map(|item| item.show())).join(" "))
}

macro_rules! show {
    ($([$($generics:tt)*] $ty:ty => |$value:pat_param| $shown:expr;)*) => {$(
        impl<$($generics)*> Show for $ty {
            fn show(&self) -> String {
                let $value = self;
                $shown
            }
        }
    )*};
}

show! {
    [] str => |text| format!("'{text}'");
    [] String => |text| text.as_str().show();
    [] [u8] => |bytes| String::from_iter(bytes.iter().copied().map(char::from)).show();
    [] usize => |number| number.to_string();
    [] std::ops::Range<usize> => |range| format!("{range:?}");
    [] () => |()| "()".into();
    [T: Show + ?Sized] &T => |value| T::show(value);
    [T: Show + ToOwned + ?Sized] Cow<'_, T> => |value| T::show(value);
    [T: Show] Vec<T> => |items| list('[', items, ']');
    [T: Show] Option<T> => |value| list('<', value, '>');
    [A: Show, B: Show] (A, B) => |(a, b)| list('(', [a as &dyn Show, b], ')');
    [A: Show, B: Show, C: Show] (A, B, C) => |(a, b, c)| list('(', [a as &dyn Show, b, c], ')');
}

macro_rules! show_numbers {
    ($($ty:ty)*) => { show! { $([] $ty => |number| format!("{number:?}");)* } };
}

show_numbers!(u8 i8 u16 i16 u32 i32 u64 i64 f32 f64);

pub fn object<'a, T: Show>(members: impl IntoIterator<Item = (&'a str, T)>) -> String {
    let members = Vec::from_iter(members.into_iter().map(|(name, value)| format!("{name}:{}", value.show())));
    format!("{{{}}}", members.join(" "))
}

/// In ASCII, so that it reads the same in a substitution on bytes.
pub fn record(id: u8, arguments: &[&dyn Show]) -> String {
    let mut text = format!("f{id}(");
    for (index, argument) in arguments.iter().enumerate() {
        let shown = argument.show();
        text += if index > 0 { " " } else { "" };
        if shown.is_ascii() {
            text += &shown;
        } else {
            shown
                .chars()
                .for_each(|unit| if unit.is_ascii() { text.push(unit) } else { text.extend(unit.escape_unicode()) });
        }
    }
    text + ")"
}

pub fn update(so_far: String, id: u8, arguments: &[&dyn Show]) -> String {
    so_far + "+" + &record(id, arguments)
}

pub fn gather<T: Show>(items: Items<'_, T>) -> String {
    record(0, &[&Vec::from_iter(items)])
}

/// The error of every `->?` function.
pub const REFUSAL: &str = "refused";

fn checksum(text: &str) -> usize {
    text.bytes().map(usize::from).sum()
}

/// A `->?` function.
pub fn check(id: u8, arguments: &[&dyn Show]) -> Result<String, &'static str> {
    Some(record(id, arguments)).filter(|record| !checksum(record).is_multiple_of(5)).ok_or(REFUSAL)
}

pub fn size(text: impl Show) -> usize {
    checksum(&text.show()) % 4
}

pub fn checked_size(text: impl Show) -> Result<usize, &'static str> {
    Some(size(text)).filter(|&size| size < 3).ok_or(REFUSAL)
}

/// The error of every `=>` function that gives one.
pub const OBJECTION: &str = "objected to";

/// What a `=>` function yields, unless it refuses.
pub fn verdict(id: u8, arguments: &[&dyn Show]) -> Result<String, &'static str> {
    Some(record(id, arguments)).filter(|record| !checksum(record).is_multiple_of(4)).ok_or(OBJECTION)
}

/// A `=>` function that leaves its cursor alone.
pub fn judge<Cursor>(_: &mut Cursor, id: u8, arguments: &[&dyn Show]) -> Result<String, &'static str> {
    verdict(id, arguments)
}

/// The field of each grammar's struct. The `=>` and `->?` functions that mention `self` log their calls in it.
pub struct State {
    calls: Mutex<Vec<String>>,
}

impl State {
    /// More than the reference interpreter ever predicts, so that a parser which takes exponential time fills no memory.
    const MOST_CALLS: usize = 1 << 20;

    pub const fn new() -> State {
        State { calls: Mutex::new(Vec::new()) }
    }

    /// Logs a call of the action `id`, and returns `id`.
    pub fn log(&self, id: u8, arguments: &[&dyn Show]) -> u8 {
        let mut calls = self.calls.lock().unwrap();
        if calls.len() < State::MOST_CALLS {
            calls.push(record(id, arguments));
        }
        id
    }

    /// Returns `id`. A `->` function may run on any path or on none, so its calls are not logged.
    pub fn pass(&self, id: u8) -> u8 {
        id
    }

    /// The calls that have been logged since the last time.
    pub fn take_calls(&self) -> Vec<String> {
        std::mem::take(&mut self.calls.lock().unwrap())
    }
}

/// The parts that differ between text and bytes.
macro_rules! on_input {
    ($name:ident, $input:ty, $unit:ty, $key:ident, |$text:ident| $encoded:expr) => {
        pub mod $name {
            use super::{Cow, Show, verdict};

            pub const TABLE: &[(&$input, usize)] = &[("a".$key(), 1), ("ab".$key(), 2), ("".$key(), 3)];
            /// Arguments, one of each `size`.
            pub const TEXTS: [&$input; 4] = ["b".$key(), "c".$key(), "d".$key(), "a".$key()];

            pegsmith::grammar! {
                #[input($input)]
                pub struct Other;
                pub rule <- 'a' 'b'* !','
            }

            pub fn is_early(unit: $unit) -> bool {
                matches!(u32::from(unit), 0x61 | 0x62)
            }

            /// A `=>` function that also takes an `a` that comes next.
            pub fn decide(at: &mut pegsmith::Cursor<'_, $input>, id: u8, arguments: &[&dyn Show]) -> Option<String> {
                at.advance(usize::from(at.rest().starts_with("a".$key())));
                verdict(id, arguments).ok()
            }

            pub fn encode($text: &str) -> Cow<'_, $input> {
                $encoded
            }
        }
    };
}

on_input!(text, str, char, trim_ascii, |text| text.into());
on_input!(bytes, [u8], u8, as_bytes, |text| text.chars().map(|unit| unit as u8).collect());
