//! Table captures: items gather in scratch space, and the `Vec` is allocated once, at its exact size.
//!
//! The first items lie in a [`Room`] on the stack. More than fit there move to a buffer, which goes back to the
//! parse's [`Pool`] for the next table, whatever its item type.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error, realloc};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr::{self, NonNull};
use core::{fmt, iter::FusedIterator};

const ROOM_BYTES: usize = 384;
const SMALLEST_BUFFER: usize = 4096;
/// A buffer this full becomes the `Vec`, which saves a copy and twice the memory.
const LARGE: usize = 1 << 16;

/// Stack space for the first items of a table.
#[repr(align(16))]
pub struct Room(#[allow(dead_code, reason = "reached through a pointer")] [u8; ROOM_BYTES]);

impl Room {
    /// A room with nothing in it.
    pub const EMPTY: MaybeUninit<Room> = MaybeUninit::uninit();
}

/// An allocation that holds no items.
struct Buffer {
    start: NonNull<u8>,
    layout: Layout,
}

// SAFETY: a buffer owns its bytes, and nothing lives in them.
unsafe impl Send for Buffer {}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: `start` was allocated with `layout`, and this is its only owner.
        unsafe { dealloc(self.start.as_ptr(), self.layout) }
    }
}

/// The buffers that no table is using.
#[derive(Default)]
pub struct Pool(Vec<Buffer>);

impl Pool {
    #[inline]
    pub(crate) fn has_memory(&self) -> bool {
        self.0.capacity() > 0
    }

    /// Moves the `used` bytes at `old` to a buffer with room for at least twice as many, and one more `item`.
    /// Returns its start and size.
    ///
    /// # Safety
    /// `old` must be valid for `used` bytes. If `old_size` is not 0, it must be an allocation of that size and of
    /// `item`'s alignment, which the caller gives up. `item` must not be empty.
    #[cold]
    #[inline(never)]
    unsafe fn grow(&mut self, old: NonNull<u8>, old_size: usize, used: usize, item: Layout) -> (NonNull<u8>, usize) {
        let size = used.saturating_mul(2).saturating_add(item.size()).max(SMALLEST_BUFFER);
        let layout = Layout::from_size_align(size, item.align()).expect("capacity overflow");
        let checked = |start| NonNull::new(start).unwrap_or_else(|| handle_alloc_error(layout));
        if old_size != 0 {
            // SAFETY: the caller vouches for the old layout, and `layout` shows that the new size is valid.
            let start =
                unsafe { realloc(old.as_ptr(), Layout::from_size_align_unchecked(old_size, item.align()), size) };
            return (checked(start), size);
        }
        let fitting =
            self.0.iter().rposition(|spare| spare.layout.align() == item.align() && spare.layout.size() >= size);
        let (start, size) = match fitting.map(|index| ManuallyDrop::new(self.0.swap_remove(index))) {
            Some(spare) => (spare.start, spare.layout.size()),
            // SAFETY: the size is not 0.
            None => (checked(unsafe { alloc(layout) }), size),
        };
        // SAFETY: both places hold `used` bytes, and nothing else owns the new one.
        unsafe { ptr::copy_nonoverlapping(old.as_ptr(), start.as_ptr(), used) };
        (start, size)
    }

    #[inline(never)]
    fn put_back(&mut self, buffer: Buffer) {
        self.0.push(buffer);
    }
}

/// An open table.
pub struct Table<'room, T> {
    /// Aligned and valid for `capacity` items, of which the first `length` are there.
    start: NonNull<T>,
    length: usize,
    capacity: usize,
    /// The size of the allocation at `start`, or 0 while the items are in the room.
    buffer_size: usize,
    owns: PhantomData<(&'room mut MaybeUninit<Room>, T, *mut T)>,
}

impl<'room, T> Table<'room, T> {
    /// An empty table.
    #[inline]
    pub fn new(room: &'room mut MaybeUninit<Room>) -> Self {
        let (start, capacity) = match size_of::<T>() {
            0 => (NonNull::dangling(), usize::MAX),
            _ if align_of::<T>() > align_of::<Room>() => (NonNull::dangling(), 0),
            size => (NonNull::from(room).cast(), ROOM_BYTES / size),
        };
        Table { start, length: 0, capacity, buffer_size: 0, owns: PhantomData }
    }

    /// Adds an item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, pool: &mut Pool, item: T) {
        // If a panic in `grow` had to drop the item, the item would be built on the stack and copied, which stalls.
        let item = ManuallyDrop::new(item);
        if self.length == self.capacity {
            assert!(size_of::<T>() != 0, "capacity overflow");
            let used = self.length * size_of::<T>();
            // SAFETY: the fields describe the items and their allocation, and are replaced at once.
            let (start, size) = unsafe { pool.grow(self.start.cast(), self.buffer_size, used, Layout::new::<T>()) };
            (self.start, self.buffer_size, self.capacity) = (start.cast(), size, size / size_of::<T>());
        }
        // SAFETY: `length < capacity`.
        unsafe { self.start.add(self.length).write(ManuallyDrop::into_inner(item)) };
        self.length += 1;
    }

    /// Adds an item before the others.
    pub fn push_front(&mut self, pool: &mut Pool, item: T) {
        self.push(pool, item);
        // SAFETY: the first `length` items are there, and the table is borrowed mutably.
        unsafe { NonNull::slice_from_raw_parts(self.start, self.length).as_mut() }.rotate_right(1);
    }

    /// The state for [`Self::rewind`].
    #[inline]
    pub fn mark(&self) -> usize {
        self.length
    }

    /// Drops the items added since `mark`.
    #[inline]
    pub fn rewind(&mut self, mark: usize) {
        if mark < self.length {
            let count = self.length - mark;
            self.length = mark;
            // SAFETY: these items were there, and the table no longer counts them.
            unsafe { NonNull::slice_from_raw_parts(self.start.add(mark), count).drop_in_place() };
        }
    }

    /// Gives up the allocation, if there is one. Nothing may be read at `start` once it is dropped.
    #[inline]
    fn take_buffer(&mut self) -> Option<Buffer> {
        let size = core::mem::take(&mut self.buffer_size);
        // SAFETY: the allocation was made with this layout.
        let layout = unsafe { Layout::from_size_align_unchecked(size, align_of::<T>()) };
        (size != 0).then(|| Buffer { start: self.start.cast(), layout })
    }

    /// The items, in a `Vec` of their exact size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self, pool: &mut Pool) -> Vec<T> {
        let mut table = ManuallyDrop::new(self);
        let (start, length, buffer) = (table.start, table.length, table.take_buffer());
        let size = length * size_of::<T>();
        if size >= LARGE
            && let Some(buffer) = buffer
        {
            // SAFETY: shrunk to the items, the allocation has the layout of a `Vec` of that capacity.
            return unsafe { Vec::from_raw_parts(shrink(buffer, size).cast(), length, length) };
        }
        let mut items = Vec::with_capacity(length);
        // SAFETY: the items move to room made for them, and the table that held them is not dropped.
        unsafe {
            ptr::copy_nonoverlapping(start.as_ptr(), items.as_mut_ptr(), length);
            items.set_len(length);
        }
        if let Some(buffer) = buffer {
            pool.put_back(buffer);
        }
        items
    }

    /// [`Self::finish`] out of line, for a large grammar.
    #[inline(never)]
    pub fn finish_apart(self, pool: &mut Pool) -> Vec<T> {
        self.finish(pool)
    }

    /// Moves the items out, one by one, and leaves the table empty.
    #[inline]
    pub fn drain(&mut self) -> Items<'_, T> {
        Items { next: self.start, left: core::mem::take(&mut self.length), owns: PhantomData }
    }

    /// Hands a drained table's buffer to the next table.
    #[inline]
    pub fn recycle(self, pool: &mut Pool) {
        // A table that might be dropped here would first be copied, which stalls on the fields that were just written.
        let mut table = ManuallyDrop::new(self);
        table.rewind(0);
        if let Some(buffer) = table.take_buffer() {
            pool.put_back(buffer);
        }
    }
}

#[cold]
fn shrink(buffer: Buffer, size: usize) -> *mut u8 {
    assert!(0 < size && size <= buffer.layout.size());
    let buffer = ManuallyDrop::new(buffer);
    // SAFETY: the buffer owned this allocation, and the new size is neither 0 nor larger.
    let start = unsafe { realloc(buffer.start.as_ptr(), buffer.layout, size) };
    if start.is_null() { handle_alloc_error(buffer.layout) } else { start }
}

impl<T> Drop for Table<'_, T> {
    #[inline]
    fn drop(&mut self) {
        let _buffer = self.take_buffer();
        self.rewind(0);
    }
}

/// The items of a table, as `{| p |} ->> f` hands them to `f`: straight from scratch space, with no `Vec` between.
pub struct Items<'a, T> {
    /// Valid for `left` items, which this iterator owns.
    next: NonNull<T>,
    left: usize,
    owns: PhantomData<(&'a (), T)>,
}

impl<T> Iterator for Items<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.left = self.left.checked_sub(1)?;
        let item = self.next;
        // SAFETY: an item was left, and is not read again.
        unsafe {
            self.next = item.add(1);
            Some(item.read())
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<T> ExactSizeIterator for Items<'_, T> {}
impl<T> FusedIterator for Items<'_, T> {}

impl<T> Drop for Items<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the items that are left are still this iterator's.
        unsafe { NonNull::slice_from_raw_parts(self.next, self.left).drop_in_place() }
    }
}

impl<T> fmt::Debug for Items<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").field("left", &self.left).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::rc::Rc;

    #[derive(Clone, Debug, PartialEq)]
    #[repr(align(64))]
    struct Aligned(usize);

    /// Fills a table and a plain `Vec` alike, and empties the table in each of its ways.
    fn agrees_with_a_vec<T: Clone + PartialEq + fmt::Debug>(pool: &mut Pool, make: impl Fn(usize) -> T) {
        for length in (0..60).chain([511, 512, 513, 9000]) {
            for ending in 0..3 {
                let (mut room, mut twin) = (Room::EMPTY, Vec::new());
                let mut table = Table::new(&mut room);
                for index in 0..length {
                    if index % 19 == 3 {
                        table.push_front(pool, make(index));
                        twin.insert(0, make(index));
                    } else {
                        table.push(pool, make(index));
                        twin.push(make(index));
                    }
                    if index % 7 == 6 {
                        table.rewind(table.mark() - 1);
                        twin.pop();
                    }
                }
                if ending == 0 {
                    let items = table.finish(pool);
                    assert!(items == twin && (size_of::<T>() == 0 || items.capacity() == twin.len()));
                } else if ending == 1 {
                    assert!(table.drain().take(length / 2).eq(twin.into_iter().take(length / 2)));
                    table.recycle(pool);
                }
            }
        }
    }

    #[test]
    fn tables_of_any_item_share_a_pool_and_drop_each_item_once() {
        let (mut pool, counted) = (Pool::default(), Rc::new(()));
        agrees_with_a_vec(&mut pool, |index| index as u8);
        agrees_with_a_vec(&mut pool, |index| (index, Rc::clone(&counted)));
        agrees_with_a_vec(&mut pool, |index| [index; 70]);
        agrees_with_a_vec(&mut pool, Aligned);
        agrees_with_a_vec(&mut pool, |_| ());
        assert_eq!(Rc::strong_count(&counted), 1);
    }
}
