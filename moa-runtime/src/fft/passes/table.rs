//! Which passes are compiled. Each costs every user some time, so only common radices have all three.

use alloc::boxed::Box;
use core::panic::AssertUnwindSafe;

use super::opening::{FEW_ROWS, Opening, ROWS, open};
use super::splits::{first, last, middle, reversed, twiddle, whole_rows};
use super::transposes::{Square, Turn, turn, turn_square};
use super::{Form, Input, LARGEST_RADIX, Output, Panel, Passes, Split};
use crate::fft::formulas::moa;
use crate::fft::twiddles::all_roots;
use crate::simd::lanes::{Job, Vector, WIDEST, Width, rounded};
use crate::simd::prefetch::Ahead;
use crate::threads::team::Shared;
use crate::{Complex, Real};

/// The passes for these vectors.
pub fn passes_for<T: Real>(width: Width) -> &'static dyn Passes<T> {
    struct Choose;
    impl<T: Real> Job<T> for Choose {
        type Output = &'static dyn Passes<T>;

        fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) -> Self::Output {
            // A proof has no size, so nothing is allocated.
            Box::leak(Box::new(Table::<V, W>(AssertUnwindSafe(proof))))
        }
    }
    width.run(Choose)
}

struct Table<V: Vector<W>, const W: usize>(AssertUnwindSafe<V::Proof>);

/// The roots by which the first eight blocks of a power of two are split into eight.
fn radix_8_roots<T: Real>() -> [Complex<T>; LARGEST_RADIX] {
    let (all, mut roots) = (const { &all_roots::<LARGEST_RADIX>() }, [Complex::default(); LARGEST_RADIX]);
    moa!(#![inline] all: <_>; roots = map(rounded, all[map(|block| reversed(block, 8), iota(8)) outer(*) iota(8)]));
    roots
}

/// Returns `$call`, with the constant `$R` set to the radix, if that is in the list.
macro_rules! return_for {
    ($radix:expr, [$($known:literal)*] $R:ident => $call:expr) => {
        match $radix {
            $($known => {
                const $R: usize = $known;
                return $call;
            })*
            _ => {}
        }
    };
}

impl<T: Real, V: Vector<W, Real = T>, const W: usize> Passes<T> for Table<V, W> {
    fn lanes(&self) -> usize {
        W
    }

    fn first(
        &self,
        split: Split,
        input: &Input<'_, T>,
        target: &mut Shared<'_, Complex<T>>,
        place: Panel,
        ahead: &Ahead,
    ) {
        return_for!(split.radix, [1 2 3 4 5 6 7 8 9 10 11 13 16] R => {
            first::<V, W, R>(*self.0, split.rows, input, target, place, ahead)
        });
        // A larger power of two would not fit the registers. Its butterflies are columns and then rows of 8, in turn.
        let columns = Split { radix: split.radix / 8, rows: 8 * split.rows };
        self.first(columns, input, target, place, ahead);
        self.middle(Split { radix: 8, ..split }, &radix_8_roots()[..split.radix], target, place, ahead);
    }

    fn middle(
        &self,
        split: Split,
        roots: &[Complex<T>],
        blocks: &mut Shared<'_, Complex<T>>,
        panel: Panel,
        ahead: &Ahead,
    ) {
        return_for!(split.radix, [2 3 4 5 6 7 8 9 10] R => middle::<V, W, R>(*self.0, split.rows, roots, blocks, panel, ahead));
        if split.radix > 1 {
            twiddle::<V, W>(*self.0, split, roots, blocks, panel);
            let size = split.radix * split.rows * panel.pitch;
            for start in (0..roots.len() / split.radix).map(|block| block * size) {
                self.first_in_place(split, &mut blocks.part(start..start + size), panel, Form::Split);
            }
        }
    }

    fn split_rows(
        &self,
        radix: usize,
        roots: Option<&[Complex<T>]>,
        blocks: &mut [Complex<T>],
        width: usize,
    ) {
        if const { W > 1 } {
            match roots {
                Some(roots) => {
                    return_for!(radix, [2 4 8] R => whole_rows::<V, W, R, true>(*self.0, roots, blocks, width))
                }
                None => {
                    return_for!(radix, [4 5 8 16] R => whole_rows::<V, W, R, false>(*self.0, &[], blocks, width))
                }
            }
        }
        let (split, blocks, panel) =
            (Split { radix, rows: 1 }, &mut Shared::new(blocks), Panel::whole(width));
        match roots {
            Some(roots) => self.middle(split, roots, blocks, panel, &Ahead::new(None, None)),
            None => self.first_in_place(split, blocks, panel, Form::Split),
        }
    }

    fn last(
        &self,
        radix: usize,
        tables @ (roots, order): (&[Complex<T>], &[usize]),
        (blocks, panel): (&mut [Complex<T>], Panel),
        output: &mut Output<'_, '_, T>,
        ahead: &Ahead,
    ) {
        let source = (&*blocks, &panel);
        // The rows that an opening leaves are so short that a loop along them would show.
        if const { W > 1 } && panel.pitch == output.panel.pitch && panel.width == panel.pitch {
            if const { W >= FEW_ROWS } && panel.width == W {
                return_for!(radix, [3 4 5 8] R => last::<V, W, R, 1>(*self.0, tables, source, output, ahead));
            }
            if const { W < ROWS } && panel.width == 2 * W {
                return_for!(radix, [3 4 5 8] R => last::<V, W, R, 2>(*self.0, tables, source, output, ahead));
            }
        }
        return_for!(radix, [1 2 3 4 5 6 7 8 9 10] R => last::<V, W, R, 0>(*self.0, tables, source, output, ahead));
        self.middle(Split { radix, rows: 1 }, roots, &mut Shared::new(blocks), panel, ahead);
        let size = order.len() * output.panel.pitch;
        for residue in 0..radix {
            let rows = Panel {
                pitch: radix * panel.pitch,
                start: reversed(residue, radix) * panel.pitch + panel.start,
                ..panel
            };
            let matrix = &mut output.matrix.part(residue * size..(residue + 1) * size);
            let output = &mut Output { matrix, panel: output.panel, form: output.form };
            last::<V, W, 1, 0>(*self.0, (&roots[..order.len()], order), (blocks, &rows), output, ahead);
        }
    }

    fn open(&self, opening: &Opening<'_, T>, turned: &mut [Complex<T>]) {
        if const { W == 1 } {
            unreachable!("it is planned only for vectors");
        } else if const { W > ROWS } {
            open::<V, W, WIDEST>(*self.0, opening, turned)
        } else if const { W <= FEW_ROWS } && opening.rows == FEW_ROWS {
            open::<V, W, FEW_ROWS>(*self.0, opening, turned)
        } else {
            open::<V, W, ROWS>(*self.0, opening, turned)
        }
    }

    fn turn(&self, block: &Turn<'_, T>, target: &mut Shared<'_, Complex<T>>) {
        turn::<V, W>(*self.0, block, target)
    }

    fn turn_square(&self, square: &Square<'_, T>, turned: &mut [Complex<T>]) {
        turn_square::<V, W>(*self.0, square, turned)
    }
}
