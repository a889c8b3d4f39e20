//! Products with a small table of real numbers. A short real or cosine transform is one, and in a batch is quickest so.

use super::views::{loaded, starts};
use super::{Call, bounded};
use crate::fft::formulas::moa;
use crate::fft::passes::Form;
use crate::operand::Flat;
use crate::simd::lanes::{Arithmetic, Vector};
use crate::threads::team::Shared;
use crate::{Element, Operand};

/// So many rows of the result share each vector that is loaded.
const TILE: usize = 4;
/// No sum is longer, and no row of factors.
pub const LONGEST_PRODUCT: usize = 256;

#[derive(Clone, Copy)]
struct Sums<V, const G: usize>([V; G]);

impl<V: Arithmetic, const G: usize> Element for Sums<V, G> {}

impl<V: Arithmetic, const G: usize> Sums<V, G> {
    #[cfg_attr(inlined_fft, inline(always))]
    fn new(factors: [V::Real; G], vector: V) -> Self {
        let mut sums = [vector; G];
        moa!(#![inline] factors: <G>; sums = vector * map(V::splat, vector.proof(), factors));
        Sums(sums)
    }

    #[cfg_attr(inlined_fft, inline(always))]
    fn plus(Sums(mut sums): Self, (factors, vector): ([V::Real; G], V)) -> Self {
        moa!(#![inline] factors, sums: <G>; sums = map(V::mul_add, vector, map(V::splat, vector.proof(), factors), sums));
        Sums(sums)
    }
}

/// `target[m] = scale · factors dot matrices[m]`, for `<rows columns>` factors and `<count n pitch>` matrices.
struct Product<'a, 'b, T, F: ?Sized, M: ?Sized> {
    factors: &'a F,
    matrices: &'a M,
    target: &'a mut Shared<'b, T>,
    rows: usize,
    /// If there are over `n`, the second is left out, and any that are still too many at the end.
    columns: usize,
    shape: [usize; 3],
    form: &'a Form<T>,
}

impl<T: crate::Real, F, M> Product<'_, '_, T, F, M>
where
    F: Operand<Element = T, Layout = Flat> + ?Sized,
    M: Operand<Element = T, Layout = Flat> + ?Sized,
{
    #[cfg_attr(inlined_fft, inline(always))]
    fn run<V: Vector<W, Real = T>, const W: usize>(mut self, proof: V::Proof) {
        let (tiles, left) = (self.rows / TILE, self.rows % TILE);
        if tiles > 0 {
            self.tiles::<V, W, TILE>(proof, 0, tiles);
        }
        if left > 0 {
            self.tiles::<V, W, 1>(proof, self.rows - left, left);
        }
    }

    /// So many `tiles` of `G` rows, from the `first`.
    #[cfg_attr(inlined_fft, inline(always))]
    fn tiles<V: Vector<W, Real = T>, const W: usize, const G: usize>(
        &mut self,
        proof: V::Proof,
        first: usize,
        tiles: usize,
    ) {
        let Product { factors, matrices, ref mut target, rows, columns, shape: [count, n, pitch], form } =
            *self;
        assert!((1..=LONGEST_PRODUCT).contains(&n) && (n..=LONGEST_PRODUCT).contains(&columns));
        let scale =
            V::splat(proof, if let Form::Callers(Some([scale, _])) = *form { scale } else { T::one() });
        let second = 1 + usize::from(columns > n);
        moa! {
            #![inline]
            #![allow(scatter)]
            use {loaded, starts};
            factors: <{bounded(rows, 1)} {columns}>, matrices: <{bounded(count, 1)} {n} {bounded(pitch, W)}>,
            target: <{count} {rows} {pitch}>;
            fn vectors(rows) = (W windows@<0 1> rows)[.., .., starts(pitch)];
            fn sums(factors, vectors) {
                let terms = call@<1 0>(|factors, vector| (factors, vector), <>, factors[second..second + n - 1], vectors[1..]);
                reduce(Sums::plus, call(Sums::<V, G>::new, <>, factors[0], vectors[0]), terms)
            }
            let by_tiles = <0 2 1> transpose <tiles G columns> reshape factors[first..first + tiles * G];
            let x = <0 2 1> transpose loaded(proof, vectors(matrices));
            let y = call@<0>(|Sums(sums)| sums, <G>, sums@<2 1>@<2 2>@<3 2>(by_tiles, x));
            <0 1 3 2 4> transpose <count tiles G (count(starts(pitch))) W> reshape vectors(target)[.., first..first + tiles * G] =
                call@<0>(V::to_array, <W>, y * scale)
        }
    }
}

/// `source dot table`. The radix is the table's rows.
#[cfg_attr(inlined_fft, inline(always))]
pub fn rows<V: Vector<W>, const W: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>) {
    let Call { pass, ref source, ref mut target, count, forms: [_, form] } = *call;
    let ([columns, pitch], matrices) = (pass.pitches, pass.table.as_slice());
    Product { factors: source, matrices, target, rows: count, columns, shape: [1, pass.radix, pitch], form }
        .run::<V, W>(proof)
}

/// `table dot source`, for each matrix. The radix is the table's side.
#[cfg_attr(inlined_fft, inline(always))]
pub fn columns<V: Vector<W>, const W: usize>(proof: V::Proof, call: &mut Call<'_, V::Real>) {
    let Call { pass, ref source, ref mut target, count, forms: [_, form] } = *call;
    let (n, factors) = (pass.radix, pass.table.as_slice());
    Product {
        factors,
        matrices: source,
        target,
        rows: n,
        columns: n,
        shape: [count, n, pass.pitches[0]],
        form,
    }
    .run::<V, W>(proof)
}
