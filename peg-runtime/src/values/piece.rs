//! The values that can be put into text, by a substitution or a string template.

use crate::input::Encoding;
use alloc::borrow::Cow;
use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};

/// The value of `p -> 'a%1'`.
pub fn template<'i, I: Encoding + ?Sized>(pieces: &[&dyn Piece<I>]) -> Cow<'i, I> {
    let mut buffer = I::Owned::default();
    pieces.iter().for_each(|piece| piece.write(&mut buffer));
    Cow::Owned(buffer)
}

/// A value that can stand in text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be put into text",
    label = "this value goes into a substitution or a string template",
    note = "it must be a slice, `String`, `Cow`, `char`, integer, `()`, or an `Option` of one"
)]
pub trait Piece<I: Encoding + ?Sized> {
    /// Appends the value.
    fn write(&self, buffer: &mut I::Owned);

    /// Whether a substitution should keep the matched text.
    #[inline]
    fn is_absent(&self) -> bool {
        false
    }
}

impl<I: Encoding + ?Sized> Piece<I> for () {
    fn write(&self, _: &mut I::Owned) {}

    #[inline]
    fn is_absent(&self) -> bool {
        true
    }
}

impl<I: Encoding + ?Sized, P: Piece<I>> Piece<I> for Option<P> {
    #[inline]
    fn write(&self, buffer: &mut I::Owned) {
        if let Some(piece) = self {
            piece.write(buffer);
        }
    }

    #[inline]
    fn is_absent(&self) -> bool {
        self.as_ref().is_none_or(P::is_absent)
    }
}

impl<I: Encoding + ?Sized, P: Piece<I> + ?Sized> Piece<I> for &P {
    #[inline]
    fn write(&self, buffer: &mut I::Owned) {
        P::write(self, buffer);
    }

    #[inline]
    fn is_absent(&self) -> bool {
        P::is_absent(self)
    }
}

impl<I: Encoding + ?Sized> Piece<I> for char {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, buffer: &mut I::Owned) {
        I::append_character(*self, buffer);
    }
}

impl<const N: usize> Piece<[u8]> for [u8; N] {
    #[inline]
    fn write(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self);
    }
}

macro_rules! pieces {
    ($($piece:ty),* => |$value:ident| $text:expr) => {$(
        impl<I: Encoding + ?Sized> Piece<I> for $piece {
            #[inline]
            fn write(&self, buffer: &mut I::Owned) {
                let $value = self;
                I::from_text($text).append_to(buffer);
            }
        }
    )*};
    ($($piece:ty),*) => {$(
        impl Piece<[u8]> for $piece {
            #[inline]
            fn write(&self, buffer: &mut Vec<u8>) {
                buffer.extend_from_slice(self);
            }
        }
    )*};
}

pieces!(str, String, Box<str>, Cow<'_, str> => |text| text);
pieces!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |number| &number.to_string());
pieces!([u8], Vec<u8>, Box<[u8]>, Cow<'_, [u8]>);
