//! The passes of butterflies over a panel of columns, and the transpose between two sets of them.
//!
//! Each SIMD lane has a column to itself, so no butterfly shuffles. A panel is worked on in a buffer of
//! shape `<rows groups W>`, where each group of `W` elements holds `W` real parts and then `W` imaginary ones.

use super::butterfly::{Butterfly, Radices, dft, twiddled_dft};
use super::forms::{Form, read_as, written_as};
use crate::Complex;
use crate::fft::formulas::moa;
use crate::simd::lanes::{Lanes, Vector};
use crate::simd::prefetch::Ahead;
use crate::threads::team::Shared;

/// Some neighbouring columns of a matrix: `groups` vectors' worth, from column `start`.
#[derive(Clone, Copy)]
pub struct Panel {
    pub pitch: usize,
    pub start: usize,
    pub groups: usize,
}

impl Panel {
    /// All the columns, which are whole vectors.
    #[inline(always)]
    pub fn whole<const W: usize>(pitch: usize) -> Self {
        Panel { pitch, start: 0, groups: pitch / W }
    }
}

/// The groups in a row of the buffer. An odd number spreads a butterfly's rows over the sets of the cache.
#[inline(always)]
pub fn padded_groups(groups: usize) -> usize {
    groups | 1
}

/// What the first pass reads.
#[derive(Clone, Copy)]
pub struct Input<'a, T> {
    pub matrix: &'a Shared<'a, Complex<T>>,
    pub panel: Panel,
    pub form: Form<T>,
}

/// Brings a panel into the buffer, with its rows in digit-reversed `order`, and does the first butterflies.
/// The rows of each are `step` apart.
#[inline(never)]
pub fn first_pass<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    input: &Input<'_, V::Real>,
    (order, step): (&[usize], usize),
    work: &mut [Complex<V::Real>],
    ahead: &Ahead,
) where
    Radices: Butterfly<R>,
{
    let Input { matrix, panel: Panel { pitch, start, groups }, form } = *input;
    form.compile::<V, W, R>(proof, #[inline(always)] |form| {
        moa! {
            #![inline]
            order: <b>, matrix: <R {step} {pitch}>, work: <b R {padded_groups(groups)} W>;
            let panel = <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> matrix;
            let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, (<2 0 1 3> transpose panel)[order]);
            let results = call@<1>(|x| { ahead.fetch(size_of_val(&x) / 2); dft(read_as(form, x)) }, <R>, x);
            <0 2 1 3> transpose groups take@<0 2> work = call@<0>(Lanes::to_memory, <W>, results)
        }
    });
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
    ahead: &Ahead,
) where
    Radices: Butterfly<R>,
{
    let Output { matrix, panel: Panel { pitch, start, groups }, form } = output;
    form.compile::<V, W, R>(proof, #[inline(always)] |form| {
        moa! {
            #![inline]
            roots: <m R>, work: <{blocks} R m {padded_groups(groups)} W>, matrix: <{blocks} R m {pitch}>;
            fn cells(a) = <0 3 1 2 4> transpose a;
            let panel = <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> matrix;
            let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, cells(groups take@<0 2> work));
            let results = call@<1 1>@<2 1>(
                |x, roots| { ahead.fetch(size_of_val(&x) / 2); written_as(form, twiddled_dft(x, roots)) }, <R>, x, roots);
            cells(panel) = call@<0>(Lanes::to_memory, <W>, results)
        }
    });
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
    twiddles: &[V::Real],
    target: &mut Shared<'_, Complex<V::Real>>,
) {
    V::compile(
        proof,
        #[inline(always)]
        || {
            let Turn {
                panel: Panel { pitch, start, groups },
                top,
                squares,
                column,
                target_pitch,
                target_start,
            } = *turn;
            moa! {
                #![inline]
                source: <r {pitch}>, twiddles: <_ r 2 W>, target: <_ {target_pitch}>;
                fn block(a, top, left, rows, columns) =
                    <0 2 1 3> transpose <rows W columns W> reshape <(rows * W) (columns * W)> take <top left> drop a;
                let factors = <groups (squares * W)> take <{column.div_ceil(W)} top> drop twiddles;
                let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, block(source, top, start, squares, groups));
                let w = <1 0 2> transpose <groups squares W> reshape call@<2>(|parts| Lanes::<V>::from_parts(proof, parts), <>, factors);
                <1 0 2 3> transpose block(target, column, target_start, groups, squares) =
                    call@<0>(Lanes::to_memory, <W>, call@<1>(Lanes::transposed, <W>, x * w))
            }
        },
    );
}
