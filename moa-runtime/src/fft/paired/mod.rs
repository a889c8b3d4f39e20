//! The loops for short signals, on numbers as the caller has them: each real part beside its imaginary part.
//!
//! A vector then holds half as many columns as one of [`passes`](super::passes), and a butterfly needs half the
//! registers. Where a row is not a whole number of vectors, the last overlaps the one before.

mod autosort;
mod direct;
mod pointwise;
mod products;
mod shuffles;
pub mod table;
pub mod views;
mod whole;
mod whole_real;

use alloc::vec::Vec;
use core::panic::RefUnwindSafe;

pub use self::products::LONGEST_PRODUCT;
use super::formulas::moa;
use super::passes::Form;
use crate::allocate::try_vec;
use crate::simd::aligned::Aligned;
use crate::threads::ends::Ends;
use crate::threads::team::Shared;
use crate::{Complex, Real, ShapeError};

/// No buffer of a pass with places has so many floats. So a place fits 32 bits, and no product of extents needs a check.
pub const EXTENTS: usize = 1 << 24;
const PLACE: usize = 4;

/// The offsets at which one butterfly reads, writes and finds its part of the table; and one more for some kernels.
type Place = [u32; PLACE];

/// Does a pass over so many signals, and scales or conjugates what it reads and what it writes.
pub type Kernel<T> = &'static (dyn Fn(&mut Call<'_, T>) + Sync + RefUnwindSafe);

/// A kernel, with its extents and its tables. It counts in floats.
#[derive(Clone)]
pub struct Pass<T: 'static> {
    kernel: Kernel<T>,
    /// For a kernel that has no constant radix. Each says what it makes of this.
    radix: usize,
    /// Of a row of the source, and of one of the target.
    pitches: [usize; 2],
    /// One loop over these starts sooner than a nest of short ones.
    places: Vec<Place>,
    /// How many of those one signal has.
    each: usize,
    table: Aligned<T>,
}

/// What a kernel is given.
pub struct Call<'a, T: 'static> {
    pass: &'a Pass<T>,
    source: Shared<'a, T>,
    target: Shared<'a, T>,
    count: usize,
    forms: &'a [Form<T>; 2],
}

impl<T: Real> Pass<T> {
    pub fn new(kernel: Kernel<T>, radix: usize, pitches: [usize; 2]) -> Self {
        Pass { kernel, radix, pitches, places: Vec::new(), each: 0, table: Aligned::default() }
    }

    /// Gives it a place for each index of `<signals blocks vectors>`.
    pub fn with_places(
        self,
        shape @ [_, blocks, vectors]: [usize; 3],
        place: &dyn Fn([usize; 3]) -> [usize; PLACE],
    ) -> Result<Self, ShapeError> {
        Ok(Pass { places: places(shape, place)?, each: blocks * vectors, ..self })
    }

    /// Gives it a table with a number for each index of a shape.
    pub fn with_table(
        self,
        [a, b, c]: [usize; 3],
        number: &dyn Fn([usize; 3]) -> Complex<T>,
    ) -> Result<Self, ShapeError> {
        let table = Aligned::new(2 * a * b * c, |table: &mut [T]| {
            let table: &mut [Complex<T>] = bytemuck::cast_slice_mut(table);
            moa!(#![inline] table: <{a} {b} {c}>; table = call@<1>(number, <>, iota(<a b c>)))
        })?;
        Ok(Pass { table, ..self })
    }

    /// Gives it a table with a float for each row and column.
    pub fn with_matrix(
        self,
        [rows, columns]: [usize; 2],
        entry: &dyn Fn(usize, usize) -> T,
    ) -> Result<Self, ShapeError> {
        let table = Aligned::new(
            rows * columns,
            |table| moa!(#![inline] table = iota(rows) outer(entry) iota(columns)),
        )?;
        Ok(Pass { table, ..self })
    }

    #[inline(always)]
    pub fn run(&self, ends: &mut Ends<'_, T>, count: usize, forms: &[Form<T>; 2]) {
        // SAFETY: the ends are this thread's own, and no kernel writes its source.
        let (source, target) = unsafe { ends.views() };
        (self.kernel)(&mut Call { pass: self, source, target, count, forms })
    }
}

impl<T> Pass<T> {
    /// The places of so many signals.
    #[inline(always)]
    fn places(&self, count: usize) -> &[Place] {
        &self.places[..bounded(count * self.each, 1)]
    }
}

fn places(
    [a, b, c]: [usize; 3],
    place: &dyn Fn([usize; 3]) -> [usize; PLACE],
) -> Result<Vec<Place>, ShapeError> {
    let mut places = try_vec(a * b * c)?;
    places.resize(a * b * c, [0; PLACE]);
    moa!(#![inline] places: <{a} {b} {c} PLACE> = places.as_flattened_mut(); places = call@<1>(place, <PLACE>, iota(<a b c>)) as u32);
    Ok(places)
}

/// Tells the compiler the range of an extent.
#[inline(always)]
fn bounded(extent: usize, least: usize) -> usize {
    assert!((least..EXTENTS).contains(&extent));
    extent
}
