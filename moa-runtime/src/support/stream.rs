//! Reductions whose items come in ranges, one after another.

use core::marker::PhantomData;

use super::fold::{Tree, fold_buffer};
use super::order::BLOCK;
use crate::support::pointer::{Promise, Target, write};

/// A reduction that is given its items in consecutive ranges, as the pieces and strips of a loop make them.
pub trait Stream {
    type Item;
    type Total;

    fn feed(
        &mut self,
        start: i64,
        end: i64,
        item: impl FnMut(i64) -> Self::Item,
        combine: impl FnMut(Self::Total, Self::Item) -> Self::Total,
    );

    fn finish(&mut self, combine: impl FnMut(Self::Total, Self::Item) -> Self::Total) -> Self::Total;
}

#[inline(always)]
pub fn feed<S: Stream<Item = T>, T>(
    stream: &mut S,
    start: i64,
    end: i64,
    item: impl FnMut(i64) -> T,
    combine: impl FnMut(S::Total, T) -> S::Total,
) {
    stream.feed(start, end, item, combine);
}

#[inline(always)]
pub fn finish<S: Stream>(stream: &mut S, combine: impl FnMut(S::Total, S::Item) -> S::Total) -> S::Total {
    stream.finish(combine)
}

/// The fixed order, through a buffer of one block.
pub struct Blockwise<'a, T> {
    items: Target<'a, T>,
    length: i64,
    tree: Tree<T>,
}

#[inline(always)]
pub const fn block_length() -> i64 {
    BLOCK
}

/// The promise: `items` has room for a block, and is used for nothing else.
#[inline(always)]
pub fn blockwise<T: Copy>(_: Promise, items: Target<'_, T>) -> Blockwise<'_, T> {
    Blockwise { items, length: 0, tree: Tree::new() }
}

impl<T: Copy> Blockwise<'_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block(&self, length: i64, combine: &mut impl FnMut(T, T) -> T) -> T {
        assert!(0 < length && length <= self.length, "a reduction is fed before it is finished");
        // SAFETY: so many have been written.
        unsafe { fold_buffer(self.items, length, combine) }
    }
}

impl<T: Copy> Stream for Blockwise<'_, T> {
    type Item = T;
    type Total = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(
        &mut self,
        mut start: i64,
        end: i64,
        mut item: impl FnMut(i64) -> T,
        mut combine: impl FnMut(T, T) -> T,
    ) {
        while start < end {
            if self.length == BLOCK {
                let block = self.block(BLOCK, &mut combine);
                self.tree.push(block, &mut combine);
                self.length = 0;
            }
            let (room, count) = (self.items.from(self.length), (BLOCK - self.length).min(end - start));
            for at in 0..count {
                let value = item(start + at);
                // SAFETY: the offset lies in the block.
                unsafe { write(room, at, value) };
            }
            self.length += count;
            start += count;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self, mut combine: impl FnMut(T, T) -> T) -> T {
        let last = self.block(self.length, &mut combine);
        self.tree.finish(last, &mut combine)
    }
}

/// A left fold from the first item.
pub struct Leftwards<T>(Option<T>);

#[inline(always)]
pub fn leftwards<T>() -> Leftwards<T> {
    Leftwards(None)
}

impl<T: Copy> Stream for Leftwards<T> {
    type Item = T;
    type Total = T;

    #[inline(always)]
    fn feed(
        &mut self,
        start: i64,
        end: i64,
        mut item: impl FnMut(i64) -> T,
        mut combine: impl FnMut(T, T) -> T,
    ) {
        let mut total = self.0;
        for at in start..end {
            let item = item(at);
            total = Some(match total {
                Some(total) => combine(total, item),
                None => item,
            });
        }
        self.0 = total;
    }

    #[inline(always)]
    fn finish(&mut self, _: impl FnMut(T, T) -> T) -> T {
        self.0.expect("a reduction is fed before it is finished")
    }
}

/// A left fold from a given value, which may be of another type than the items.
pub struct Seeded<A, T>(A, PhantomData<T>);

#[inline(always)]
pub fn seeded<A, T>(init: A) -> Seeded<A, T> {
    Seeded(init, PhantomData)
}

impl<A: Copy, T> Stream for Seeded<A, T> {
    type Item = T;
    type Total = A;

    #[inline(always)]
    fn feed(
        &mut self,
        start: i64,
        end: i64,
        mut item: impl FnMut(i64) -> T,
        mut combine: impl FnMut(A, T) -> A,
    ) {
        let mut total = self.0;
        for at in start..end {
            total = combine(total, item(at));
        }
        self.0 = total;
    }

    #[inline(always)]
    fn finish(&mut self, _: impl FnMut(A, T) -> A) -> A {
        self.0
    }
}
