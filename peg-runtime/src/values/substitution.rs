//! Substitution captures and string templates.

use crate::context::Context;
use crate::input::Encoding;
use alloc::borrow::Cow;
use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};
use core::borrow::Borrow;
use core::mem::{self, ManuallyDrop};

/// Above this size a result keeps its buffer, instead of being copied to one of the exact size.
const LARGE: usize = 1 << 16;

/// An open `{~ ~}`. It copies nothing until something is replaced.
///
/// It is two words, whose address nothing out of line takes, so that it costs a text without replacements no stores.
pub struct Substitution<I: Encoding + ?Sized> {
    start: usize,
    /// Dropped by hand, because the compiler's own code for that would take its address.
    draft: ManuallyDrop<Option<Box<Draft<I>>>>,
}

/// The text of a substitution so far. A parse passes one from each substitution to the next.
pub(crate) struct Draft<I: Encoding + ?Sized> {
    /// How far the input has been copied or replaced.
    done: usize,
    text: I::Owned,
}

impl<I: Encoding + ?Sized> Substitution<I> {
    /// Opens a substitution at `start`.
    #[inline]
    pub fn new(start: usize) -> Self {
        Substitution { start, draft: ManuallyDrop::new(None) }
    }

    /// Replaces the input from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace(&mut self, cx: &mut Context<I>, input: &I, start: usize, end: usize, piece: impl Piece<I>) {
        if piece.is_absent() {
            return;
        } else if self.draft.is_none() {
            self.draft = ManuallyDrop::new(Some(begin(cx, self.start)));
        }
        if let Some(draft) = &mut *self.draft {
            if draft.done != start {
                input.part(draft.done, start).append_to(&mut draft.text);
            }
            piece.write(&mut draft.text);
            draft.done = end;
        }
    }

    /// The state for [`Self::rewind`].
    #[inline]
    pub fn mark(&self) -> (usize, usize) {
        self.draft.as_ref().map_or((self.start, 0), |draft| (draft.done, length::<I>(&draft.text)))
    }

    /// Undoes the replacements since `mark`.
    #[inline]
    pub fn rewind(&mut self, (done, length): (usize, usize)) {
        if let Some(draft) = &mut *self.draft {
            draft.done = done;
            I::truncate(&mut draft.text, length);
        }
    }

    /// Closes the substitution at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<'i>(self, cx: &mut Context<I>, input: &'i I, end: usize) -> Cow<'i, I> {
        let mut this = ManuallyDrop::new(self);
        if let Some(draft) = this.draft.take()
            && let Some(text) = complete(cx, draft, input, this.start, end)
        {
            return Cow::Owned(text);
        }
        Cow::Borrowed(input.part(this.start, end))
    }
}

impl<I: Encoding + ?Sized> Drop for Substitution<I> {
    #[inline(always)]
    fn drop(&mut self) {
        #[inline(never)]
        fn discard<T>(_: T) {}

        if let Some(draft) = self.draft.take() {
            discard(draft);
        }
    }
}

#[inline]
fn length<I: Encoding + ?Sized>(buffer: &I::Owned) -> usize {
    buffer.borrow().as_ref().len()
}

#[inline(never)]
fn begin<I: Encoding + ?Sized>(cx: &mut Context<I>, start: usize) -> Box<Draft<I>> {
    let mut draft = cx.spare_draft.take().unwrap_or_else(|| Box::new(Draft { done: 0, text: I::Owned::default() }));
    draft.done = start;
    draft
}

/// The finished text, or `None` if every replacement was undone.
#[cold]
#[inline(never)]
fn complete<I: Encoding + ?Sized>(
    cx: &mut Context<I>,
    mut draft: Box<Draft<I>>,
    input: &I,
    start: usize,
    end: usize,
) -> Option<I::Owned> {
    let text = (draft.done != start || length::<I>(&draft.text) != 0).then(|| {
        input.part(draft.done, end).append_to(&mut draft.text);
        if length::<I>(&draft.text) > LARGE { mem::take(&mut draft.text) } else { I::to_owned(draft.text.borrow()) }
    });
    I::truncate(&mut draft.text, 0);
    cx.spare_draft = Some(draft);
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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
