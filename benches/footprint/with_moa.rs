//! A user's program: a formula, and by features an FFT and a gate. `with_peers.rs` prints the same.
#![forbid(unsafe_code)]

use std::error::Error;
use std::hint::black_box;

use moa_runtime::moa;

fn main() -> Result<(), Box<dyn Error>> {
    let v = Vec::from_iter((1..=black_box(9)).map(|k| f64::from(k * k)));
    let steps = moa!(v: <n>; 0.5 * (1 drop v - -1 drop v));
    println!("steps {:?}", steps.as_slice());

    #[cfg(feature = "fft")]
    {
        let mut x = Vec::from_iter(steps.into_iter().map(moa_runtime::Complex64::from));
        moa_runtime::fft::forward(&mut x)?;
        println!("bins {:.3} {:.3}", x[0].re, x[2]);
    }

    #[cfg(feature = "gate")]
    {
        use moa_runtime::density::{DensityMatrix, Gate};
        let mut rho = DensityMatrix::<f64>::new(black_box(2))?;
        rho.apply(&Gate::h(), &[1])?;
        println!("probabilities {:.3?}", rho.probabilities());
    }
    Ok(())
}
