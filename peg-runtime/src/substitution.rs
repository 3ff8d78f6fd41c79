//! Substitution captures and string templates.

use crate::context::Context;
use crate::input::Encoding;
use alloc::borrow::Cow;
use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};
use core::{borrow::Borrow, mem};

/// Above this size a result keeps its buffer, instead of being copied to one of the exact size.
const LARGE: usize = 1 << 16;

/// An open `{~ ~}`. It copies nothing until something is replaced.
pub struct Substitution<I: Encoding + ?Sized> {
    start: usize,
    /// How far the input has been copied or replaced.
    done: usize,
    buffer: Option<I::Owned>,
}

impl<I: Encoding + ?Sized> Substitution<I> {
    /// Opens a substitution at `start`.
    #[inline]
    pub fn new(start: usize) -> Self {
        Substitution { start, done: start, buffer: None }
    }

    /// Replaces the input from `start` to `end`.
    #[inline]
    pub fn replace(&mut self, cx: &mut Context<I>, input: &I, start: usize, end: usize, piece: impl Piece<I>) {
        if !piece.is_absent() {
            let buffer = self.buffer.get_or_insert_with(|| mem::take(&mut cx.spare_text));
            if self.done != start {
                input.part(self.done, start).append_to(buffer);
            }
            piece.write(buffer);
            self.done = end;
        }
    }

    /// The state for [`Self::rewind`].
    #[inline]
    pub fn mark(&self) -> (usize, usize) {
        (self.done, self.buffer.as_ref().map_or(0, |buffer| length::<I>(buffer)))
    }

    /// Undoes the replacements since `mark`.
    #[inline]
    pub fn rewind(&mut self, (done, length): (usize, usize)) {
        self.done = done;
        if let Some(buffer) = &mut self.buffer {
            I::truncate(buffer, length);
        }
    }

    /// Closes the substitution at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<'i>(self, cx: &mut Context<I>, input: &'i I, end: usize) -> Cow<'i, I> {
        if let Some(buffer) = self.buffer
            && let Some(text) = complete(cx, buffer, input.part(self.done, end), self.done == self.start)
        {
            return Cow::Owned(text);
        }
        Cow::Borrowed(input.part(self.start, end))
    }
}

#[inline]
fn length<I: Encoding + ?Sized>(buffer: &I::Owned) -> usize {
    buffer.borrow().as_ref().len()
}

/// The finished text, or `None` if every replacement was undone.
#[inline(never)]
fn complete<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    mut buffer: I::Owned,
    tail: &I,
    nothing_taken: bool,
) -> Option<I::Owned> {
    let text = if nothing_taken && length::<I>(&buffer) == 0 {
        None
    } else {
        tail.append_to(&mut buffer);
        if length::<I>(&buffer) > LARGE {
            return Some(buffer);
        }
        Some(I::to_owned(buffer.borrow()))
    };
    I::truncate(&mut buffer, 0);
    cx.spare_text = buffer;
    text
}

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

impl Piece<str> for char {
    #[inline]
    fn write(&self, buffer: &mut String) {
        buffer.push(*self);
    }
}

impl Piece<[u8]> for char {
    #[inline]
    fn write(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self.encode_utf8(&mut [0; 4]).as_bytes());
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
