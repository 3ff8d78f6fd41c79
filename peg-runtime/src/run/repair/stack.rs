//! A stack whose clones share their items, so that a copy of a parse's whole state costs next to nothing.

use alloc::rc::Rc;
use core::iter::successors;

pub(super) struct Stack<T>(Option<Rc<Link<T>>>);

struct Link<T> {
    item: T,
    height: usize,
    below: Stack<T>,
}

impl<T> Stack<T> {
    pub(super) const EMPTY: Self = Stack(None);

    pub(super) fn height(&self) -> usize {
        self.0.as_ref().map_or(0, |top| top.height)
    }

    pub(super) fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|top| &top.item)
    }

    pub(super) fn push(&mut self, item: T) {
        let (height, below) = (self.height() + 1, Stack(self.0.take()));
        self.0 = Some(Rc::new(Link { item, height, below }));
    }

    pub(super) fn pop(&mut self) -> Option<T>
    where
        T: Clone,
    {
        let (item, below) = match Rc::try_unwrap(self.0.take()?) {
            Ok(top) => (top.item, top.below),
            Err(shared) => (shared.item.clone(), shared.below.clone()),
        };
        *self = below;
        Some(item)
    }

    /// Drops the items above `height`.
    pub(super) fn truncate(&mut self, height: usize) {
        while let Some(top) = self.0.as_ref().filter(|top| top.height > height) {
            *self = top.below.clone();
        }
    }

    /// The items, from the top down.
    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        successors(self.0.as_deref(), |link| link.below.0.as_deref()).map(|link| &link.item)
    }
}

impl<T> Clone for Stack<T> {
    fn clone(&self) -> Self {
        Stack(self.0.clone())
    }
}

/// One link at a time, since a stack may be far higher than the thread's own could bear.
impl<T> Drop for Stack<T> {
    fn drop(&mut self) {
        while let Some(mut top) = self.0.take().and_then(Rc::into_inner) {
            self.0 = top.below.0.take();
        }
    }
}
