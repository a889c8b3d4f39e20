//! What keeps the lanes of a reduction in vectors, and supplied from memory.

use core::hint::black_box;
use core::mem::MaybeUninit;

use super::order::LANES;
use super::pointer::{Handle, Length, prefetch};
use super::scalars::tabulate;
use crate::simd::CACHE_LINE;

/// An array of more bytes is not in a core's own caches.
const FAR_BYTES: usize = 2 << 20;
/// The processor's own fetching stops at each page, and leaves one stream at half the speed of memory.
const DISTANCE_BYTES: i64 = 8 << 10;
const WIDTH: usize = LANES as usize;

/// How many reductions an item `T` serves. If several, it is a tuple, and each part has lanes of its own.
pub trait Parts<T> {
    type Lanes;

    fn started(item: impl FnMut(i64) -> T) -> Self::Lanes;

    fn add(lanes: &mut Self::Lanes, item: impl FnMut(i64) -> T, combine: &mut impl FnMut(T, T) -> T);

    /// Each lane of the lower half, combined with that of the upper.
    fn halved(lanes: Self::Lanes, combine: &mut impl FnMut(T, T) -> T) -> [T; WIDTH / 2];
}

/// Seen through, the last small steps of folding these would lead the vectoriser to keep all the lanes in pairs.
#[inline(always)]
fn hidden<T>(totals: [T; WIDTH / 2]) -> [T; WIDTH / 2] {
    /// A load waits long for a store that straddles two cache lines.
    #[repr(align(64))]
    struct Aligned<T>(T);
    black_box(Aligned(totals)).0
}

impl<T: Copy> Parts<T> for Length<1> {
    type Lanes = [T; WIDTH];

    #[inline(always)]
    fn started(item: impl FnMut(i64) -> T) -> Self::Lanes {
        tabulate(item)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(lanes: &mut Self::Lanes, mut item: impl FnMut(i64) -> T, combine: &mut impl FnMut(T, T) -> T) {
        for (lane, total) in lanes.iter_mut().enumerate() {
            *total = combine(*total, item(lane as i64));
        }
    }

    #[inline(always)]
    fn halved(lanes: Self::Lanes, combine: &mut impl FnMut(T, T) -> T) -> [T; WIDTH / 2] {
        hidden(tabulate(
            #[inline(always)]
            |lane| combine(lanes[lane as usize], lanes[lane as usize + WIDTH / 2]),
        ))
    }
}

macro_rules! tuples {
    ($($count:literal: $tuple:ty, $($part:ident $at:tt)*;)*) => {$(
        impl<$($part: Copy),*> Parts<$tuple> for Length<$count> {
            type Lanes = ($([$part; WIDTH]),*);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn started(mut item: impl FnMut(i64) -> $tuple) -> Self::Lanes {
                let mut lanes = ($([MaybeUninit::<$part>::uninit(); WIDTH]),*);
                for lane in 0..WIDTH {
                    let item = item(lane as i64);
                    $(lanes.$at[lane].write(item.$at);)*
                }
                // SAFETY: every lane has been written, and `MaybeUninit` has the layout of what it holds.
                unsafe { ($(core::mem::transmute_copy(&lanes.$at)),*) }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn add(
                lanes: &mut Self::Lanes,
                mut item: impl FnMut(i64) -> $tuple,
                combine: &mut impl FnMut($tuple, $tuple) -> $tuple,
            ) {
                for lane in 0..WIDTH {
                    ($(lanes.$at[lane]),*) = combine(($(lanes.$at[lane]),*), item(lane as i64));
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn halved(lanes: Self::Lanes, combine: &mut impl FnMut($tuple, $tuple) -> $tuple) -> [$tuple; WIDTH / 2] {
                let mut lower = ($([lanes.$at[0]; WIDTH / 2]),*);
                for lane in 0..WIDTH / 2 {
                    ($(lower.$at[lane]),*) = combine(($(lanes.$at[lane]),*), ($(lanes.$at[lane + WIDTH / 2]),*));
                }
                let lower = ($(hidden(lower.$at)),*);
                tabulate(#[inline(always)] |lane| ($(lower.$at[lane as usize]),*))
            }
        }
    )*};
}
tuples! {
    2: (A, B), A 0 B 1;
    3: (A, B, C), A 0 B 1 C 2;
    4: (A, B, C, D), A 0 B 1 C 2 D 3;
}

/// Asks for the group of lanes that lies some way past `offset`, if an array of `count` elements is far from the core.
/// No offset does any harm.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fetch_ahead<H: Handle>(memory: H, offset: i64, count: i64) {
    let size = size_of::<H::Element>();
    if count as usize > FAR_BYTES / size.max(1) {
        let bytes = memory.for_reading().cast::<u8>(1);
        for line in 0..(WIDTH * size).div_ceil(CACHE_LINE) {
            prefetch(
                bytes,
                offset.wrapping_mul(size as i64).wrapping_add(DISTANCE_BYTES + (line * CACHE_LINE) as i64),
            );
        }
    }
}

#[inline(always)]
pub fn no_fetching(_: i64) {}
