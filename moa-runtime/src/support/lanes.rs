//! What keeps the lanes of a reduction in vectors, and supplied from memory.

use core::hint::black_box;

use super::order::LANES;
use super::pointer::{Handle, Length, prefetch};
use super::scalars::tabulate;
use crate::simd::CACHE_LINE;

/// An array of more bytes is not in a core's own caches.
const FAR_BYTES: usize = 2 << 20;
/// The processor's own fetching stops at each page, and leaves one stream at half the speed of memory.
const DISTANCE_BYTES: i64 = 8 << 10;

/// How many reductions an item `T` serves. If several, it is a tuple.
pub trait Parts<T> {
    /// The same totals, which the optimiser sees only as a vector for each part. Otherwise the last small steps of
    /// folding them would lead it to keep all the lanes in pairs.
    fn hidden(totals: [T; 8]) -> [T; 8];
}

impl<T> Parts<T> for Length<1> {
    #[inline(always)]
    fn hidden(totals: [T; 8]) -> [T; 8] {
        black_box(totals)
    }
}

macro_rules! tuples {
    ($($count:literal: $($part:ident $at:tt)*;)*) => {$(
        impl<$($part: Copy),*> Parts<($($part),*)> for Length<$count> {
            #[inline(always)]
            fn hidden(totals: [($($part),*); 8]) -> [($($part),*); 8] {
                let parts = ($(black_box::<[$part; 8]>(tabulate(#[inline(always)] |lane| totals[lane as usize].$at))),*);
                tabulate(#[inline(always)] |lane| ($(parts.$at[lane as usize]),*))
            }
        }
    )*};
}
tuples! {
    2: A 0 B 1;
    3: A 0 B 1 C 2;
    4: A 0 B 1 C 2 D 3;
}

/// Asks for the group of lanes that lies some way past `offset`, if an array of `count` elements is far from the core.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fetch_ahead<H: Handle>(memory: H, offset: i64, count: i64) {
    let size = size_of::<H::Element>();
    if count as usize > FAR_BYTES / size.max(1) {
        let bytes = memory.for_reading().from(offset).cast::<u8>(1);
        for line in 0..(LANES as usize * size).div_ceil(CACHE_LINE) {
            prefetch(bytes, DISTANCE_BYTES + (line * CACHE_LINE) as i64);
        }
    }
}

#[inline(always)]
pub fn no_fetching(_: i64) {}
