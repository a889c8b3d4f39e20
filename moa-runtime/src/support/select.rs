//! `argmin` and `argmax` along the contiguous axis.

use super::fold::fold_block;
use super::order::{BLOCK, LANES};
use super::stream::Stream;
use crate::support::pointer::{Promise, Target, read, write};

/// Finds the item that wins, given as a key with its own index. The keys of a block compete in lanes, without those.
pub struct Selecting<'a, T> {
    keys: Target<'a, T>,
    best: Option<(T, usize)>,
}

/// The promise: `keys` has room for a block, and is used for nothing else.
#[inline(always)]
pub fn selecting<T>(_: Promise, keys: Target<'_, T>) -> Selecting<'_, T> {
    Selecting { keys, best: None }
}

impl<T: Copy> Stream for Selecting<'_, T> {
    type Item = (T, usize);
    type Total = (T, usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(
        &mut self,
        mut start: i64,
        end: i64,
        mut item: impl FnMut(i64) -> (T, usize),
        mut combine: impl FnMut((T, usize), (T, usize)) -> (T, usize),
    ) {
        // Whether the later key takes the place of the earlier.
        let mut beats = |later: T, earlier: T| combine((earlier, 0), (later, 1)).1 == 1;
        while end - start >= 2 * LANES {
            let (keys, count) = (self.keys, BLOCK.min(end - start));
            for at in 0..count {
                let (key, _) = item(start + at);
                // SAFETY: the offset lies in the block.
                unsafe { write(keys, at, key) };
            }
            // SAFETY: it is asked only for keys that have been written.
            let mut key = |at: i64| unsafe { read(keys, at) };
            // Copies of the first key win nothing, and leave no key outside the lanes.
            let whole = (count + LANES - 1) / LANES * LANES;
            for at in count..whole {
                // SAFETY: a block is whole groups of lanes.
                unsafe { write(keys, at, key(0)) };
            }
            // Most blocks have no key that beats the best so far, and finding that out waits for no earlier key.
            let mut has_better = self.best.is_none();
            if let Some((best, _)) = self.best {
                for at in 0..whole {
                    has_better |= beats(key(at), best);
                }
            }
            if has_better {
                let top = fold_block(0, whole, &mut key, &mut |x, y| if beats(y, x) { y } else { x });
                let mut first = count - 1;
                for at in 0..whole {
                    first = first.min(if beats(top, key(at)) { BLOCK } else { at });
                }
                self.best = Some((top, (start + first) as usize));
            }
            start += count;
        }
        for at in start..end {
            let item = item(at);
            self.best = Some(self.best.filter(|best| !beats(item.0, best.0)).unwrap_or(item));
        }
    }

    #[inline(always)]
    fn finish(&mut self, _: impl FnMut((T, usize), (T, usize)) -> (T, usize)) -> (T, usize) {
        self.best.expect("a reduction is fed before it is finished")
    }
}
