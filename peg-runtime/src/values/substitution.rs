//! Substitution captures.

use super::piece::Piece;
use crate::input::Encoding;
use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::borrow::Borrow;
use core::mem::{self, ManuallyDrop};
use core::ops::Range;

/// Above this size a result keeps its buffer, instead of being copied to one of the exact size.
const LARGE: usize = 1 << 16;

/// An open `{~ ~}`. It copies nothing until something is replaced.
///
/// It is two words, and no function out of line takes their address. So they stay in registers, and a text without
/// replacements costs no stores.
pub struct Substitution<I: Encoding + ?Sized> {
    start: usize,
    /// Dropped by hand, because the compiler's own code for that would take the address of the field.
    draft: ManuallyDrop<Option<Box<Draft<I>>>>,
}

/// The draft that the last substitution of a parse left for the next.
pub struct SpareDraft<I: Encoding + ?Sized>(Option<Box<Draft<I>>>);

impl<I: Encoding + ?Sized> SpareDraft<I> {
    /// No draft.
    pub const NONE: Self = SpareDraft(None);

    #[inline]
    pub(crate) fn has_memory(&self) -> bool {
        self.0.is_some()
    }
}

/// The text of a substitution so far.
struct Draft<I: Encoding + ?Sized> {
    /// How far the input has been copied or replaced.
    done: usize,
    text: I::Owned,
    early: Vec<Early>,
}

/// The pieces of empty captures that lie past blanks which were given back. The pieces stand before the blanks until
/// the text is known to go on.
struct Early {
    /// Where the pieces lie in the draft's text.
    pieces: Range<usize>,
    /// Where the blanks lie in the input.
    blanks: Range<usize>,
}

impl<I: Encoding + ?Sized> Substitution<I> {
    /// Opens a substitution at `start`.
    #[inline]
    pub fn new(start: usize) -> Self {
        Substitution { start, draft: ManuallyDrop::new(None) }
    }

    /// Replaces the input from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn replace(&mut self, spare: &mut SpareDraft<I>, input: &I, start: usize, end: usize, piece: impl Piece<I>) {
        if piece.is_absent() {
            return;
        } else if self.draft.is_none() {
            self.draft = ManuallyDrop::new(Some(begin(spare, self.start)));
        }
        if let Some(draft) = &mut *self.draft {
            if draft.done != start {
                input.append_part(draft.done, start, &mut draft.text);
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
            while draft.early.pop_if(|early| early.pieces.end > length).is_some() {}
        }
    }

    /// Takes out the `blanks` that have been copied since `mark`, ahead of empty captures, and are now given back.
    pub fn give_back(&mut self, (done, length_before): (usize, usize), blanks: Range<usize>) {
        let Some(draft) = self.draft.as_mut().filter(|draft| draft.done > blanks.start) else { return };
        let start = length_before + (blanks.start - done);
        let pieces = draft.text.borrow().part(start + blanks.len(), length::<I>(&draft.text)).to_owned();
        I::truncate(&mut draft.text, start);
        pieces.borrow().append_to(&mut draft.text);
        draft.done = blanks.start;
        let pieces = start..length::<I>(&draft.text);
        draft.early.extend((!pieces.is_empty()).then_some(Early { pieces, blanks }));
    }

    /// Closes the substitution at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<'i>(self, spare: &mut SpareDraft<I>, input: &'i I, end: usize) -> Cow<'i, I> {
        let mut this = ManuallyDrop::new(self);
        if let Some(draft) = this.draft.take()
            && let Some(text) = complete(spare, draft, input, this.start, end)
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
fn begin<I: Encoding + ?Sized>(spare: &mut SpareDraft<I>, start: usize) -> Box<Draft<I>> {
    let empty = || Box::new(Draft { done: 0, text: I::Owned::default(), early: Vec::new() });
    let mut draft = spare.0.take().unwrap_or_else(empty);
    draft.done = start;
    draft
}

/// The finished text, or `None` if every replacement was undone.
#[cold]
#[inline(never)]
fn complete<I: Encoding + ?Sized>(
    spare: &mut SpareDraft<I>,
    mut draft: Box<Draft<I>>,
    input: &I,
    start: usize,
    end: usize,
) -> Option<I::Owned> {
    let text = (draft.done != start || length::<I>(&draft.text) != 0).then(|| {
        input.append_part(draft.done, end, &mut draft.text);
        if !draft.early.is_empty() {
            with_blanks_first(draft.text.borrow(), &mem::take(&mut draft.early), input)
        } else if length::<I>(&draft.text) > LARGE {
            I::trim(&mut draft.text);
            mem::take(&mut draft.text)
        } else {
            I::to_owned(draft.text.borrow())
        }
    });
    I::truncate(&mut draft.text, 0);
    spare.0 = Some(draft);
    text
}

/// `text`, with each of the `early` pieces moved past its blanks if those have come after it.
#[inline(never)]
fn with_blanks_first<I: Encoding + ?Sized>(text: &I, early: &[Early], input: &I) -> I::Owned {
    let (mut ordered, mut done, length) = (I::Owned::default(), 0, text.as_ref().len());
    let mut runs = early.chunk_by(|first, second| first.pieces.end == second.pieces.start).peekable();
    while let Some(run) = runs.next() {
        text.part(done, run[0].pieces.start).append_to(&mut ordered);
        let after = run[run.len() - 1].pieces.end;
        let following = &text.as_ref()[after..runs.peek().map_or(length, |next| next[0].pieces.start)];
        done = after;
        for Early { pieces, blanks } in run {
            if following.starts_with(&input.as_ref()[blanks.clone()]) && done < after + blanks.len() {
                text.part(done, after + blanks.len()).append_to(&mut ordered);
                done = after + blanks.len();
            }
            text.part(pieces.start, pieces.end).append_to(&mut ordered);
        }
    }
    text.part(done, length).append_to(&mut ordered);
    ordered
}
