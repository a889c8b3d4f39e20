//! Which kernels are compiled. Each family costs only the programs that plan with it.

use alloc::boxed::Box;
use core::panic::AssertUnwindSafe;

use super::{Call, Kernel, autosort, direct, pointwise, products, whole, whole_real};
use crate::Real;
use crate::simd::lanes::{Anywhere, Couple, Job, Vector, Width};

/// A signal that is one butterfly has a number to a vector, and so gains nothing from wider ones than this.
pub const NARROW_BYTES: usize = 32;
/// Every length up to this has a butterfly, and so does every even length of real samples up to twice this.
pub const LONGEST_WHOLE: usize = 16;
/// The longer ones that have a kernel for a single complex signal: those below 32 with no prime factor over 7.
pub const LONGER_SINGLES: [usize; 8] = [18, 20, 21, 24, 25, 27, 28, 30];
/// A longer direct transform would have a table that outgrows the first cache by far.
pub const LONGEST_DIRECT: usize = 160;
/// The vectors of bins that a direct transform sums at once.
pub const MOST_SUMS: usize = 4;

/// Compiles a kernel for the vectors `V`. The closure has no size, so nothing is allocated.
macro_rules! compiled {
    ($proof:ident, $kernel:expr) => {{
        let proof = AssertUnwindSafe($proof);
        Box::leak(Box::new(move |call: &mut Call<'_, T>| {
            let proof = *proof;
            V::compile(
                proof,
                #[inline(always)]
                move || $kernel(proof, call),
            )
        }))
    }};
}

/// Kernels that need SIMD, each for the constants in a list. The first constant of each is its key.
macro_rules! families {
    ($($(#[$doc:meta])* $name:ident = $module:ident::$kernel:ident $(if $condition:expr)?, [$($key:literal $(: $($more:literal)+)?),*];)*) => {$(
        $(#[$doc])*
        pub fn $name<T: Real>(width: Width, key: usize) -> Kernel<T> {
            struct Choose(usize);
            impl<T: Real> Job<T> for Choose {
                type Output = Kernel<T>;

                fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) -> Kernel<T> {
                    if const { W > 1 $(&& $condition)? } {
                        match self.0 {
                            $($key => return compiled!(proof, $module::$kernel::<V, W, $key $($(, $more)+)?>),)*
                            _ => {}
                        }
                    }
                    unreachable!("no plan asks for that kernel")
                }
            }
            width.run(Choose(key))
        }
    )*};
}
families! {
    single = whole::single if size_of::<V>() <= NARROW_BYTES,
        [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 21, 24, 25, 27, 28, 30];
    abreast = whole::abreast, [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
    even = whole_real::even if size_of::<V>() <= NARROW_BYTES,
        [2: 1 2, 4: 2 3, 6: 3 4, 8: 4 5, 10: 5 6, 12: 6 7, 14: 7 8, 16: 8 9,
         18: 9 10, 20: 10 11, 22: 11 12, 24: 12 13, 26: 13 14, 28: 14 15, 30: 15 16, 32: 16 17];
    inverse_even = whole_real::inverse_even if size_of::<V>() <= NARROW_BYTES,
        [2: 1 2, 4: 2 3, 6: 3 4, 8: 4 5, 10: 5 6, 12: 6 7, 14: 7 8, 16: 8 9,
         18: 9 10, 20: 10 11, 22: 11 12, 24: 12 13, 26: 13 14, 28: 14 15, 30: 15 16, 32: 16 17];
    even_abreast = whole_real::even_abreast, [2: 1 2, 4: 2 3, 6: 3 4, 8: 4 5, 10: 5 6, 12: 6 7, 14: 7 8, 16: 8 9];
    inverse_even_abreast = whole_real::inverse_even_abreast,
        [2: 1 2, 4: 2 3, 6: 3 4, 8: 4 5, 10: 5 6, 12: 6 7, 14: 7 8, 16: 8 9];
    odd = whole_real::odd if size_of::<V>() <= NARROW_BYTES, [3: 2, 5: 3, 7: 4, 9: 5, 11: 6, 13: 7, 15: 8];
    inverse_odd = whole_real::inverse_odd if size_of::<V>() <= NARROW_BYTES, [3: 2, 5: 3, 7: 4, 9: 5, 11: 6, 13: 7, 15: 8];
    open = autosort::open, [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];
    open_real = autosort::open_real, [7: 8, 9: 10, 11: 12, 13: 14, 15: 16];
    merge = autosort::merge, [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16];
    merge_real = autosort::merge_real, [3, 5, 7, 9, 11, 13];
    /// By its vectors of bins.
    direct = direct::open, [1: 2, 2: 2, 3: 2, 4: 2];
    direct_real = direct::open, [1: 1, 2: 1, 3: 1, 4: 1];
}

/// The radices of [`open`] and [`merge`], and of those for real samples.
pub const OPENING: [&[usize]; 2] = [&[4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16], &[7, 9, 11, 13, 15]];
pub const MERGING: [&[usize]; 2] = [&[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16], &[3, 5, 7, 9, 11, 13]];

/// Kernels that have no constants, and take two plain floats for a vector where there is no other.
macro_rules! lone {
    ($($name:ident = $module:ident::$kernel:ident;)*) => {$(
        pub fn $name<T: Real>(width: Width) -> Kernel<T> {
            struct Choose;
            impl<T: Real> Job<T> for Choose {
                type Output = Kernel<T>;

                fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) -> Kernel<T> {
                    if const { W == 1 } {
                        self.run::<Couple<T>, 2>(Anywhere)
                    } else {
                        compiled!(proof, $module::$kernel::<V, W>)
                    }
                }
            }
            width.run(Choose)
        }
    )*};
}
lone! {
    multiply = pointwise::multiply;
    untangle = pointwise::untangle;
    unfold = pointwise::unfold;
    rows_times_table = products::rows;
    table_times_columns = products::columns;
}
