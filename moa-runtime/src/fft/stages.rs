//! The passes of butterflies over a panel of columns, and the transpose between two sets of them.
//!
//! Each SIMD lane has a column to itself, so no butterfly shuffles. A panel is worked on in a buffer of
//! shape `<rows groups W>`, where each group of `W` elements holds `W` real parts and then `W` imaginary ones.

use super::butterfly::{Butterfly, Radices, dft};
use super::roots::Twiddles;
use crate::lanes::{Arithmetic, Lanes, Vector};
use crate::team::Shared;
use crate::{Complex, moa};

/// Some neighbouring columns of a matrix: `groups` vectors' worth, from column `start`.
#[derive(Clone, Copy)]
pub struct Panel {
    pub pitch: usize,
    pub start: usize,
    pub groups: usize,
    /// How far on the next panel lies, if it should be fetched from memory while this one is worked on. Else 0.
    pub ahead: usize,
}

impl Panel {
    /// A function that fetches the next panel, row by row: one butterfly's share of it for each number.
    #[inline(always)]
    fn prefetcher<E, const W: usize, const R: usize>(
        self,
        matrix: &Shared<'_, E>,
    ) -> impl Fn(usize) + Copy + use<E, W, R> {
        const RUN: usize = 4;
        let (fetch, group_bits) = (matrix.prefetcher(), self.groups.next_power_of_two().ilog2());
        #[inline(always)]
        move |butterfly| {
            if self.ahead == 0 {
                return;
            }
            for run in 0..R.div_ceil(RUN) {
                let vector = butterfly * R + run * RUN;
                let (row, group) = (vector >> group_bits, vector & ((1 << group_bits) - 1));
                fetch(row * self.pitch + self.start + self.ahead + group * W, RUN * W);
            }
        }
    }
}

/// The groups in a row of the buffer. An odd number spreads a butterfly's rows over the sets of the cache.
#[inline(always)]
pub fn padded_groups(groups: usize) -> usize {
    groups | 1
}

/// How the numbers lie in a matrix that is read or written.
#[derive(Clone, Copy)]
pub enum Form<T> {
    /// As in the buffer, between two passes.
    Split,
    /// As the caller has them. Each part may have a factor, which scales and conjugates.
    Callers(Option<[T; 2]>),
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_as<V: Arithmetic, const R: usize>(form: Form<V::Real>, mut x: [Lanes<V>; R]) -> [Lanes<V>; R] {
    let Form::Callers(factors) = form else { return x };
    moa!(#![inline] x: <R>; x = x.split());
    if let Some([_, im]) = factors {
        moa!(#![inline] x: <R>; x = x.stretched({ num_traits::one::<V::Real>() }, im));
    }
    x
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn written_as<V: Arithmetic, const R: usize>(form: Form<V::Real>, mut x: [Lanes<V>; R]) -> [Lanes<V>; R] {
    let Form::Callers(factors) = form else { return x };
    if let Some([re, im]) = factors {
        moa!(#![inline] x: <R>; x = x.stretched(re, im));
    }
    moa!(#![inline] x: <R>; x = x.joined());
    x
}

/// The first root of each set is 1.
#[cfg_attr(not(debug_assertions), inline(always))]
fn twiddled_dft<V: Arithmetic, const R: usize>(
    mut x: [Lanes<V>; R],
    roots: [Complex<V::Real>; R],
) -> [Lanes<V>; R]
where
    Radices: Butterfly<R>,
{
    moa!(#![inline] x, roots: <R>; 1 drop x *= 1 drop roots);
    dft(x)
}

/// What the first pass reads.
#[derive(Clone, Copy)]
pub struct Input<'a, T> {
    pub matrix: &'a Shared<'a, Complex<T>>,
    pub panel: Panel,
    pub form: Form<T>,
    /// A factor for each row.
    pub factors: Option<&'a [Complex<T>]>,
}

/// Brings a panel into the buffer, with its rows in digit-reversed `order`, and does the first butterflies.
#[inline(never)]
pub fn first_pass<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    input: &Input<'_, V::Real>,
    order: &[usize],
    work: &mut [Complex<V::Real>],
) where
    Radices: Butterfly<R>,
{
    V::compile(
        proof,
        #[inline(always)]
        || {
            let Input { matrix, panel: panel @ Panel { pitch, start, groups, .. }, form, factors } = *input;
            let fetch = panel.prefetcher::<_, W, R>(matrix);
            moa! {
                #![inline]
                order: <b>, matrix: <R b {pitch}>, work: <b R {padded_groups(groups)} W>;
                let panel = <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> matrix;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, (<2 0 1 3> transpose panel)[order]);
                let numbers = <b groups> reshape iota(b * groups);
                let results = call@<1 0 0>@<2 0 1>(
                    |x, row, number| { fetch(number); dft(scaled(read_as(form, x), factors, row, b)) }, <R>, x, order, numbers);
                <0 2 1 3> transpose groups take@<0 2> work = call@<0>(Lanes::to_memory, <W>, results)
            }
        },
    );
}

/// Multiplies the rows `first`, `first + step`, … by their factors.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scaled<V: Arithmetic, const R: usize>(
    mut x: [Lanes<V>; R],
    factors: Option<&[Complex<V::Real>]>,
    first: usize,
    step: usize,
) -> [Lanes<V>; R] {
    if let Some(factors) = factors {
        moa!(#![inline] x: <R>, factors: <R {step}>; x *= <first> psi transpose(factors));
    }
    x
}

/// What a later pass writes.
pub struct Output<'a, 'b, T> {
    pub matrix: &'a mut Shared<'b, Complex<T>>,
    pub panel: Panel,
    pub form: Form<T>,
}

/// Joins `blocks` sets of `R` transforms of length `m`, from the buffer to the output.
/// That may be the buffer itself, since a butterfly reads just the elements that it writes.
#[inline(never)]
pub fn later_pass<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    blocks: usize,
    roots: &[Complex<V::Real>],
    work: &Shared<'_, Complex<V::Real>>,
    output: Output<'_, '_, V::Real>,
) where
    Radices: Butterfly<R>,
{
    V::compile(
        proof,
        #[inline(always)]
        || {
            let Output { matrix, panel: panel @ Panel { pitch, start, groups, .. }, form } = output;
            let fetch = panel.prefetcher::<_, W, R>(matrix);
            moa! {
                #![inline]
                roots: <m R>, work: <{blocks} R m {padded_groups(groups)} W>, matrix: <{blocks} R m {pitch}>;
                fn cells(a) = <0 3 1 2 4> transpose a;
                let panel = <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> matrix;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells(groups take@<0 2> work));
                let numbers = <m groups> reshape iota(m * groups);
                let results = call@<1 1 0>@<2 1 1>(
                    |x, roots, number| { fetch(number); written_as(form, twiddled_dft(x, roots)) }, <R>, x, roots, numbers);
                cells(panel) = call@<0>(Lanes::to_memory, <W>, results)
            }
        },
    );
}

/// Where a block of a matrix goes in the reshape-transpose.
#[derive(Clone, Copy)]
pub struct Turn {
    /// The block has `W · squares` rows from `top`, and the columns of the panel.
    pub panel: Panel,
    pub top: usize,
    pub squares: usize,
    /// The column of the twiddle factors, and so the row of the target, for the panel's first column.
    pub column: usize,
    pub target_pitch: usize,
    pub target_start: usize,
}

/// The reshape-transpose, with its twiddle factors, in squares of `W × W` that turn in registers.
#[inline(never)]
pub fn transpose<V: Vector<W>, const W: usize>(
    proof: V::Proof,
    turn: &Turn,
    source: &Shared<'_, Complex<V::Real>>,
    twiddles: &Twiddles<V::Real>,
    target: &mut Shared<'_, Complex<V::Real>>,
) {
    V::compile(
        proof,
        #[inline(always)]
        || {
            let Turn {
                panel: Panel { pitch, start, groups, .. },
                top,
                squares,
                column,
                target_pitch,
                target_start,
            } = *turn;
            moa! {
                #![inline]
                source: <r {pitch}>, re: <r {twiddles.pitch}> = twiddles.re, im: <r {twiddles.pitch}> = twiddles.im,
                    target: <_ {target_pitch}>;
                fn block(a, top, left, rows, columns) =
                    <0 2 1 3> transpose <rows W columns W> reshape <(rows * W) (columns * W)> take <top left> drop a;
                fn factors(a) = block(a, top, column, squares, groups);
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, block(source, top, start, squares, groups));
                let w = call@<1 1>(|re, im| Lanes::<V>::from_parts(proof, re, im), <>, factors(re), factors(im));
                <1 0 2 3> transpose block(target, column, target_start, groups, squares) =
                    call@<0>(Lanes::to_memory, <W>, call@<1>(Lanes::transposed, <W>, x * w))
            }
        },
    );
}
