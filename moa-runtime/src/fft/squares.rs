//! The final transpose of a large power of two, together with the passes along the last axis.
//!
//! The signal is `<p q p>`, with the bits of the first two axes in reverse. Each square `<p p>` is transposed into a
//! buffer, transformed there, and written to the place of its partner, the square whose number is its own reversed.

use alloc::vec::Vec;
use core::fmt;

use super::block_roots::BlockRoots;
use super::butterfly::{Butterfly, Radices, with_radix};
use super::factors::{Listed, binary_radices};
use super::forms::Form;
use super::roots::{Roots, twiddles};
use super::splits::{in_reversed_order, last, reversed};
use super::stages::Panel;
use super::tuning::Blocking;
use crate::fft::formulas::{moa, try_moa};
use crate::simd::CACHE_LINE;
use crate::simd::aligned::Aligned;
use crate::simd::lanes::{Lanes, Vector};
use crate::support::pointer::prefetch;
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real, ShapeError};

#[derive(Clone)]
pub struct Squares<T> {
    side: usize,
    pub count: usize,
    is_far: bool,
    /// There is at least one.
    pub radices: Vec<usize>,
    /// Those between the first axis and the last, which are the same for every square.
    twiddles: Aligned<T>,
    /// In which the transpose takes its groups of rows.
    group_order: Vec<usize>,
    /// In which the last pass takes its blocks.
    block_order: Vec<usize>,
}

impl<T: Real> Squares<T> {
    pub fn new(
        n: usize,
        Blocking { side, is_far, .. }: Blocking,
        radix: Option<usize>,
        lanes: usize,
    ) -> Result<Self, ShapeError> {
        let radices = binary_radices(side, radix);
        let order = |count| try_moa!(#![inline] map(|index| reversed(index, count), iota(count)));
        Ok(Squares {
            side,
            count: n / (side * side),
            is_far,
            twiddles: twiddles(&Roots::new(n)?, [side, side], lanes)?,
            group_order: order(side / lanes)?.into_vec(),
            block_order: order(side / radices[radices.len() - 1])?.into_vec(),
            radices,
        })
    }

    /// A pair of squares, and the roots of a pass over one.
    pub fn own_len(&self) -> usize {
        (2 * self.side + 1) * self.side
    }

    pub fn run<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        roots: &BlockRoots<T>,
        (signal, form): (&mut [Complex<T>], Form<T>),
        team: &mut Team<'_, Complex<T>>,
    ) {
        let (signal, area) = (&Shared::new(signal), self.side * self.side);
        let leads_pair = |&square: &usize| square <= self.partner(square);
        team.each(self.count, |square, buffer| {
            if !leads_pair(&square) {
                return;
            }
            let (pair, buffer) = buffer.split_at_mut(2 * area);
            let (one, other) = pair.split_at_mut(area);
            let (partner, next) =
                (self.partner(square), (square + 1..self.count).find(leads_pair).unwrap_or(square));
            // SAFETY: each task reads and writes only its own pair of squares.
            let own = &mut unsafe { signal.alias() };
            if partner != square {
                self.transpose::<V, W>(proof, own, [partner, square], other);
            }
            self.transpose::<V, W>(proof, own, [square, self.partner(next)], one);
            self.finish::<V, W>(proof, (roots, buffer), (one, square), own, form);
            if partner != square {
                self.finish::<V, W>(proof, (roots, buffer), (other, partner), own, form);
            }
        });
    }

    fn partner(&self, square: usize) -> usize {
        reversed(square, self.count)
    }

    /// Twiddles and transposes a square into `turned`, and begins to fetch the `next`.
    #[inline(never)]
    fn transpose<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        signal: &Shared<'_, Complex<T>>,
        [square, next]: [usize; 2],
        turned: &mut [Complex<T>],
    ) {
        let Squares { side: p, count: q, is_far, .. } = *self;
        let (order, twiddles) = (&self.group_order[..], self.twiddles.as_slice());
        V::compile(
            proof,
            #[inline(always)]
            move || {
                // The rows are too short for the CPU to fetch ahead by itself.
                let following =
                    move |group: usize| p * order.get(group + 1).map_or(next, |row| row * q + square);
                let (memory, pitch, size) = (signal.bytes(), order.len() * q * p, size_of::<Complex<T>>());
                let fetch = {
                    #[inline(always)]
                    move |start: usize| {
                        for row in 0..W {
                            for line in (0..W * size).step_by(CACHE_LINE) {
                                prefetch(memory, ((start + row * pitch) * size + line) as i64);
                            }
                        }
                    }
                };
                moa! {
                    #![inline]
                    order: <g>, signal: <W g {q} g W>, twiddles: <g g W 2 W>, turned: <g W g W>;
                    let rows = (<2 0 1 3> transpose <square> psi <1 2 0 3 4> transpose signal)[order];
                    let x = call@<1>(|memory| Lanes::<V>::from_memory(proof, memory), <>, rows);
                    let w = call@<2>(|parts| Lanes::<V>::from_parts(proof, parts), <>, twiddles);
                    let ahead = map(following, iota(g)) outer(+) (W * iota(g));
                    let y = call@<1 0>(
                        |x, ahead| { if is_far { fetch(ahead) } Lanes::transposed(in_reversed_order(x)) }, <W>, x, ahead);
                    <1 2 0 3> transpose turned = call@<0>(Lanes::to_memory, <W>, y * w)
                }
            },
        );
    }

    /// Transforms the columns of a transposed square, into the place of its partner.
    fn finish<V: Vector<W, Real = T>, const W: usize>(
        &self,
        proof: V::Proof,
        (roots, buffer): (&BlockRoots<T>, &mut [Complex<T>]),
        (turned, square): (&mut [Complex<T>], usize),
        signal: &mut Shared<'_, Complex<T>>,
        form: Form<T>,
    ) {
        let (p, early) = (self.side, self.radices.len() - 1);
        let blocks = self.block_order.len();
        roots.split::<V, W>(proof, &self.radices[..early], (turned, square), buffer);
        let panel = Panel { pitch: self.count * p, start: self.partner(square) * p, groups: p / W };
        with_radix!(self.radices[early], binary R => {
            let roots = roots.of::<R>(square * blocks..(square + 1) * blocks, buffer);
            write::<V, W, R>(proof, (roots, &self.block_order), turned, signal, panel, form)
        })
    }
}

#[inline(never)]
fn write<V: Vector<W>, const W: usize, const R: usize>(
    proof: V::Proof,
    tables: (&[Complex<V::Real>], &[usize]),
    turned: &[Complex<V::Real>],
    signal: &mut Shared<'_, Complex<V::Real>>,
    panel: Panel,
    form: Form<V::Real>,
) where
    Radices: Butterfly<R>,
{
    form.compile_callers::<V>(
        proof,
        #[inline(always)]
        |form| last::<V, W, R>(proof, tables, turned, signal, panel, form),
    );
}

impl<T> fmt::Display for Squares<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, radices) = (self.side, Listed(self.radices.iter().copied()));
        writeln!(formatter, "  twiddle and transpose each <{p} {p}> block, and the last axis: {radices}")
    }
}
