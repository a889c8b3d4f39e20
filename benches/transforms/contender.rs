//! One side of a comparison: a transform with buffers of its own, ready to be repeated.

use std::hint::black_box;
use std::slice;

use moa_runtime::fft::Fft;
use moa_runtime::{Array, Complex, Real};

use crate::harness::{Bench, Peer, Sample, Side, Tolerance};

const CACHE_LINE: usize = 64;
/// The bytes by which glibc's allocator starts a large `Vec` past a cache line.
const OFFSET: usize = 16;

/// Real numbers that start where a `Vec` would, and always there, so that no side is luckier in its alignment.
pub struct Buffer<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Real> Buffer<T> {
    pub fn zeros(reals: usize) -> Self {
        let mut storage = vec![T::zero(); reals + CACHE_LINE / size_of::<T>()];
        let start = OFFSET.wrapping_sub(storage.as_ptr().addr()) % CACHE_LINE / size_of::<T>();
        storage.truncate(start + reals);
        Buffer { storage, start }
    }

    pub fn reals(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }

    pub fn complex(&mut self) -> &mut [Complex<T>] {
        let reals = self.reals();
        // SAFETY: `Complex<T>` is `repr(C)`, with two fields of type `T`.
        unsafe { slice::from_raw_parts_mut(reals.as_mut_ptr().cast(), reals.len() / 2) }
    }

    pub fn split(&mut self) -> (&mut [T], &mut [T]) {
        let reals = self.reals();
        reals.split_at_mut(reals.len() / 2)
    }
}

/// How a side keeps complex numbers.
#[derive(Clone, Copy)]
pub enum Layout {
    Interleaved,
    /// All the real parts, and then all the imaginary.
    Split,
}

impl Layout {
    fn arranged<T: Real>(self, interleaved: &[T]) -> Vec<T> {
        let part = |first: usize| interleaved[first..].iter().step_by(2);
        match self {
            Self::Interleaved => interleaved.to_vec(),
            Self::Split => part(0).chain(part(1)).copied().collect(),
        }
    }

    fn interleaved<T: Real>(self, buffer: &mut Buffer<T>) -> Vec<T> {
        match self {
            Self::Interleaved => buffer.reals().to_vec(),
            Self::Split => {
                let (re, im) = buffer.split();
                re.iter().zip(&*im).flat_map(|(&re, &im)| [re, im]).collect()
            }
        }
    }
}

pub struct Contender<'a, T> {
    /// The result of the first run, interleaved.
    spectrum: Vec<T>,
    repeat: Box<dyn FnMut(u64) + Send + 'a>,
}

impl<'a, T: Real + Sample> Contender<'a, T> {
    /// `transform` leaves its result in the buffer, which it may swap for another.
    pub fn replacing(
        interleaved: &[T],
        layout: Layout,
        mut transform: impl FnMut(&mut Buffer<T>) + Send + 'a,
    ) -> Self {
        let input = layout.arranged(interleaved);
        let mut data = filled(&input);
        transform(&mut data);
        Contender { spectrum: layout.interleaved(&mut data), repeat: repeating(input, data, transform) }
    }

    /// Our plan, in scratch of the caller's, as RustFFT's is.
    pub fn of_plan(interleaved: &[T], plan: Fft<T>) -> Self {
        let mut scratch = Buffer::zeros(2 * plan.scratch_len());
        Self::replacing(interleaved, Layout::Interleaved, move |data| {
            plan.forward_with_scratch(data.complex(), scratch.complex()).unwrap();
        })
    }

    /// `transform` takes the input, which it may overwrite, and an output of so many real numbers.
    pub fn apart(
        input: &[T],
        reals: usize,
        mut transform: impl FnMut(&mut Buffer<T>, &mut Buffer<T>) + Send + 'a,
    ) -> Self {
        let (mut data, mut output) = (filled(input), Buffer::zeros(reals));
        transform(&mut data, &mut output);
        let spectrum = output.reals().to_vec();
        Contender {
            spectrum,
            repeat: repeating(input.to_vec(), data, move |data| transform(data, &mut output)),
        }
    }

    /// The same, with each turn of runs inside `pool`.
    pub fn within(self, pool: &'a rayon::ThreadPool) -> Self {
        let Contender { spectrum, mut repeat } = self;
        Contender { spectrum, repeat: Box::new(move |times| pool.install(|| repeat(times))) }
    }

    pub fn against(&mut self, bench: &mut Bench, peer: Peer, mut theirs: Contender<T>) {
        let agreement = Tolerance::Rounding.check::<Array<T, 1>>(
            self.spectrum.iter().flat_map(|part| part.parts()),
            theirs.spectrum.iter().flat_map(|part| part.parts()),
        );
        bench.row(peer, agreement, |side, times| match side {
            Side::Ours => (self.repeat)(times),
            Side::Peer => (theirs.repeat)(times),
        });
    }
}

fn filled<T: Real>(values: &[T]) -> Buffer<T> {
    let mut buffer = Buffer::zeros(values.len());
    buffer.reals().copy_from_slice(values);
    buffer
}

/// Each transform multiplies the data by about `√n`, so the input is put back just before it could overflow:
/// for 2^24 elements, one copy for 9 transforms in `f32`, and for 72 in `f64`.
fn repeating<'a, T: Real>(
    input: Vec<T>,
    mut data: Buffer<T>,
    mut transform: impl FnMut(&mut Buffer<T>) + Send + 'a,
) -> Box<dyn FnMut(u64) + Send + 'a> {
    let usable_bits = 0.89 * T::max_value().log2().to_f64().unwrap();
    let period = (usable_bits / (input.len() as f64).sqrt().log2()) as u32;
    let mut runs = 1;
    Box::new(move |times| {
        for _ in 0..times {
            if runs == period {
                data.reals().copy_from_slice(&input);
                runs = 0;
            }
            runs += 1;
            transform(black_box(&mut data));
        }
    })
}
