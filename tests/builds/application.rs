//! Calls each kind of kernel in both precisions, on a small stack, and prints a digest of the bits.
#![forbid(unsafe_code)]

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};

use moa_runtime::density::{Channel, DensityMatrix, Gate};
use moa_runtime::fft::{self, Dct, FftNd, RealFft, RealFftNd};
use moa_runtime::{Complex, Real};

fn digest<T: Real>() -> Result<u64, Box<dyn Error>> {
    let mut hasher = DefaultHasher::new();
    let ramp = |n: usize| Vec::from_iter((0..n).map(|k| Complex::from(T::from(k % 17).unwrap())));
    for n in [8, 27, 64, 97, 208, 359, 514, 1000, 1001, 20_449, 1 << 16] {
        let mut x = ramp(n);
        fft::forward(&mut x)?;
        format!("{x:?}").hash(&mut hasher);
    }
    let (mut x, mut bins) = (ramp(600), ramp(301));
    FftNd::new(&[20, 30])?.inverse(&mut x)?;
    let mut samples = Vec::from_iter(x.iter().map(|z| z.re));
    RealFft::new(600)?.forward(&samples, &mut bins)?;
    for shape in [[40, 15], [75, 8]] {
        let plan = RealFftNd::new(&shape)?;
        let mut half = ramp(plan.bins_shape().iter().product());
        plan.forward(&samples, &mut half).and_then(|()| plan.inverse(&half, &mut samples))?;
        Dct::new(&shape)?.forward(&mut samples)?;
    }

    let (mut rho, small) = (DensityMatrix::<T>::new(7)?, T::from(0.3).unwrap());
    for qubit in 0..6 {
        rho.apply(&Gate::ry(small), &[qubit])?;
        rho.apply(&Gate::cx(), &[qubit, qubit + 1])?;
        rho.apply_channel(&Channel::depolarizing(small)?, &[qubit])?;
    }
    format!("{bins:?} {samples:?} {:?} {}", rho.probabilities(), rho.purity()).hash(&mut hasher);
    Ok(hasher.finish())
}

fn main() {
    let work = || println!("{:x} {:x}", digest::<f32>().unwrap(), digest::<f64>().unwrap());
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}
