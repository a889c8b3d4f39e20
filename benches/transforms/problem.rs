//! A transform that is asked of us and of each peer.

use std::fmt;

use moa_runtime::fft::{Dct, Fft, FftNd, Norm, RealFft, RealFftNd};

use super::contender::Layout::{Interleaved, Split};
use super::contender::{Buffer, Contender};
use super::peers::{self, Precision};
use crate::harness::{Bench, Peer, random};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Complex,
    Real,
    InverseReal,
    Cosine,
}

/// A batch of arrays, each of which is transformed along all of its axes.
#[derive(Clone)]
pub struct Problem {
    pub kind: Kind,
    pub batch: usize,
    pub extents: Vec<usize>,
}

impl Problem {
    pub fn new(kind: Kind, batch: usize, extents: &[usize]) -> Self {
        Problem { kind, batch, extents: extents.to_vec() }
    }

    pub fn shape(&self) -> Vec<usize> {
        [&[self.batch], &self.extents[..]].concat()
    }

    /// Those of the input and of the output.
    pub fn shapes(&self) -> [Vec<usize>; 2] {
        let (shape, mut halved) = (self.shape(), self.shape());
        halved[self.extents.len()] = shape[self.extents.len()] / 2 + 1;
        match self.kind {
            Kind::Complex | Kind::Cosine => [shape.clone(), shape],
            Kind::Real => [shape, halved],
            Kind::InverseReal => [halved, shape],
        }
    }

    /// The real numbers in the input and in the output.
    pub fn reals(&self) -> [usize; 2] {
        let [input, output] = self.shapes().map(|shape| shape.iter().product::<usize>());
        match self.kind {
            Kind::Complex => [2 * input, 2 * output],
            Kind::Real => [input, 2 * output],
            Kind::InverseReal => [2 * input, output],
            Kind::Cosine => [input, output],
        }
    }

    fn axes(&self) -> Vec<usize> {
        Vec::from_iter(1..=self.extents.len())
    }

    /// The length, if it is one signal.
    fn length(&self) -> Option<usize> {
        (self.batch == 1 && self.extents.len() == 1).then(|| self.extents[0])
    }

    /// Bins are those of real samples, since the libraries differ in what they make of others.
    pub fn input<T: Precision>(&self) -> Vec<T> {
        let [input, output] = self.reals();
        if self.kind != Kind::InverseReal {
            return random([input], 1).into_vec();
        }
        let (plan, mut bins) = (RealFftNd::along(&self.shape(), &self.axes()).unwrap(), Buffer::zeros(input));
        plan.forward(random([output], 1).as_slice(), bins.complex()).unwrap();
        bins.reals().to_vec()
    }

    /// No peer scales its inverse.
    fn ours<T: Precision>(&self, input: &[T]) -> Contender<'static, T> {
        let (shape, axes, [_, output]) = (self.shape(), self.axes(), self.reals());
        let line = |n| RealFft::new(n).unwrap().norm(Norm::None);
        let array = || RealFftNd::along(&shape, &axes).unwrap().norm(Norm::None);
        match (self.kind, self.length()) {
            (Kind::Complex, Some(n)) => Contender::of_plan(input, Fft::new(n).unwrap()),
            (Kind::Complex, None) => {
                let plan = FftNd::along(&shape, &axes).unwrap();
                Contender::replacing(input, Interleaved, move |data| plan.forward(data.complex()).unwrap())
            }
            (Kind::Real, Some(n)) => {
                let plan = line(n);
                Contender::apart(input, output, move |x, y| plan.forward(x.reals(), y.complex()).unwrap())
            }
            (Kind::Real, None) => {
                let plan = array();
                Contender::apart(input, output, move |x, y| plan.forward(x.reals(), y.complex()).unwrap())
            }
            (Kind::InverseReal, Some(n)) => {
                let plan = line(n);
                Contender::apart(input, output, move |x, y| plan.inverse(x.complex(), y.reals()).unwrap())
            }
            (Kind::InverseReal, None) => {
                let plan = array();
                Contender::apart(input, output, move |x, y| plan.inverse(x.complex(), y.reals()).unwrap())
            }
            (Kind::Cosine, _) => {
                let plan = Dct::along(&shape, &axes).unwrap();
                Contender::replacing(input, Interleaved, move |data| plan.forward(data.reals()).unwrap())
            }
        }
    }

    /// Makes a row for each peer that has such a transform.
    pub fn compare<T: Precision>(&self, bench: &mut Bench, peer: impl Fn(&'static str) -> Peer) {
        let (input, [_, output]) = (&self.input::<T>(), self.reals());
        let mut ours = self.ours(input);
        let mut against = |name, theirs| ours.against(bench, peer(name), theirs);
        match (self.kind, &self.extents[..]) {
            (Kind::Complex, &[n]) => {
                against("RustFFT", Contender::replacing(input, Interleaved, peers::rustfft(n)))
            }
            (Kind::Complex, extents) if self.batch == 1 => against(
                "RustFFT with transposes",
                Contender::replacing(input, Interleaved, peers::rustfft_with_transposes(extents)),
            ),
            (Kind::Real, &[n]) => against("realfft", Contender::apart(input, output, peers::realfft(n))),
            (Kind::InverseReal, &[n]) => {
                against("realfft", Contender::apart(input, output, peers::inverse_realfft(n)))
            }
            _ => {}
        }
        if let Some(n) = self.length().filter(|n| self.kind == Kind::Complex && n.is_power_of_two()) {
            against("PhastFT", Contender::replacing(input, Split, T::phastft(n)));
        }
        #[cfg(feature = "fftw")]
        if matches!(self.kind, Kind::Complex | Kind::Cosine) {
            for (name, is_in_place) in [("FFTW", true), ("FFTW out of place", false)] {
                against(
                    name,
                    Contender::replacing(input, Interleaved, super::fftw::replacing(self, is_in_place)),
                );
            }
        } else {
            against("FFTW", Contender::apart(input, output, super::fftw::apart(self)));
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.batch > 1 {
            write!(formatter, "{} of ", self.batch)?;
        }
        formatter.write_str(&Vec::from_iter(self.extents.iter().map(usize::to_string)).join("×"))
    }
}
