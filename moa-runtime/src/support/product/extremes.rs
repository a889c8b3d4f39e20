//! Products that keep the least or the greatest float, as shortest paths do.
//!
//! `f64::min` takes three instructions on x86, to replace a total that is NaN. A bare comparison takes one, and
//! differs only by leaving that NaN. So a pass compares, and is done again with the function if a NaN is left.

use core::any::{Any, TypeId};

use super::general::General;
use super::{Kernel, Pass};
use crate::simd::Level;
use crate::support::pointer::read;

pub struct Extremes<P, C>(pub General<P, C, false>);

/// Whether `C` is the type of one of these functions. Each function has a type of its own.
#[inline(always)]
fn is_among<C: 'static>(single: impl Any, double: impl Any) -> bool {
    [single.type_id(), double.type_id()].contains(&TypeId::of::<C>())
}

impl<A: Copy, B: Copy, T: Copy + PartialOrd, P, C> Kernel<A, B, T> for Extremes<P, C>
where
    P: FnMut(A, B) -> T,
    C: FnMut(T, T) -> T + 'static,
{
    fn slots(&self, _: Level, _: i64) -> i64 {
        1
    }

    fn shape(&self, level: Level) -> [i64; 2] {
        self.0.shape(level)
    }

    #[inline(always)]
    unsafe fn run(&mut self, level: Level, pass: Pass<'_, A, B, T>) {
        let is_least = || is_among::<C>(f32::min, f64::min);
        if cfg!(any(target_arch = "x86", target_arch = "x86_64"))
            && (is_least() || is_among::<C>(f32::max, f64::max))
        {
            let compare = {
                #[inline(always)]
                |total: T, item: T| {
                    let is_better = if is_least() { item < total } else { item > total };
                    if is_better { item } else { total }
                }
            };
            // SAFETY: as the caller promises, since a tile's shape depends only on the types of the elements.
            unsafe { General::<_, _, false>(&mut self.0.0, compare).run(level, pass) };
            let has_nan = |row: i64| {
                // SAFETY: the pass has just written its totals.
                let totals = (0..pass.columns)
                    .map(|column| unsafe { read(pass.totals, row * pass.totals_pitch + column) });
                totals.fold(false, |found, total| found | total.partial_cmp(&total).is_none())
            };
            if !(0..self.shape(level)[0]).any(has_nan) {
                return;
            }
        }
        // SAFETY: as the caller promises.
        unsafe { self.0.run(level, pass) }
    }
}
