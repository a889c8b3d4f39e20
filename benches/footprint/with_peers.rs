//! `with_moa.rs` on ndarray and RustFFT. They have no gates, so the gate is a product of full matrices.

use std::hint::black_box;

use ndarray::{Array1, s};

fn main() {
    let v = Array1::from_iter((1..=black_box(9)).map(|k| f64::from(k * k)));
    let steps = 0.5 * (&v.slice(s![1..]) - &v.slice(s![..-1]));
    println!("steps {:?}", steps.to_vec());

    #[cfg(feature = "fft")]
    {
        let mut x = Vec::from_iter(steps.into_iter().map(rustfft::num_complex::Complex64::from));
        rustfft::FftPlanner::new().plan_fft_forward(x.len()).process(&mut x);
        println!("bins {:.3} {:.3}", x[0].re, x[2]);
    }

    #[cfg(feature = "gate")]
    {
        use ndarray::{Array2, array, linalg::kron};
        use rustfft::num_complex::Complex64;
        let side = 1 << black_box(2);
        let mut rho = Array2::zeros((side, side));
        rho[[0, 0]] = Complex64::ONE;
        let h = array![[1.0, 1.0], [1.0, -1.0]].mapv(|entry| Complex64::from(entry / 2.0_f64.sqrt()));
        let u = kron(&h, &Array2::eye(side / 2));
        let rho = u.dot(&rho).dot(&u.t().mapv(|z| z.conj()));
        println!("probabilities {:.3?}", rho.diag().mapv(|z| z.re).to_vec());
    }
}
