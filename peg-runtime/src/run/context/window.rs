//! The text that the `q` of a `p |> q` is matched against.
//!
//! Generated code hands `q` an input that ends where that text does. The context knows the rest: that nothing stands
//! before the text, and that its end is not the end of the input. A halt leaves a window open, so whatever goes on after
//! one returns to its own.

use super::Context;
use crate::input::Encoding;
use crate::ranges;
use crate::run::Group;

/// The text of the innermost `|>` that is open, or else all the input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Window {
    start: usize,
    end: usize,
}

impl Default for Window {
    fn default() -> Window {
        Window::WHOLE
    }
}

impl Window {
    pub(in crate::run) const WHOLE: Window = Window { start: 0, end: usize::MAX };

    pub(in crate::run) fn new(start: usize, end: usize) -> Window {
        Window { start, end }
    }

    pub(in crate::run) fn bounds(self) -> (usize, usize) {
        (self.start, self.end)
    }

    /// The same with no end of its own, for a run that is given only a part of it.
    pub(in crate::run) fn unbounded(self) -> Window {
        Window { end: Window::WHOLE.end, ..self }
    }

    /// Where it ends, unless it is all the input.
    #[inline]
    pub fn end(self) -> Option<usize> {
        Some(self.end).filter(|&end| end != Window::WHOLE.end)
    }

    /// The window as a part of the key of a cache.
    #[inline]
    pub fn as_group(self) -> Group {
        Some((self.start, self.end))
    }
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// What is matched against at present.
    #[inline]
    pub fn window(&self) -> Window {
        self.state.window
    }

    /// Opens a window, and returns the one around it.
    #[inline]
    pub fn open_window(&mut self, start: usize, end: usize) -> Window {
        core::mem::replace(&mut self.state.window, Window { start, end })
    }

    /// Closes the windows inside `outer`.
    #[inline]
    pub fn return_to_window(&mut self, outer: Window) {
        self.state.window = outer;
    }

    /// Whether the unit before `at` is of the `class`, and in the window.
    #[inline]
    pub fn is_after(&self, class: &[(u32, u32)], input: &I, at: usize) -> bool {
        input.code_before(at).is_some_and(|code| at > self.state.window.start && ranges::contains(class, code))
    }
}
