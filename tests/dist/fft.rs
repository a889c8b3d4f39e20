use std::f64::consts::TAU;

use moa_runtime::fft::{self, Norm};
use moa_runtime::{Complex64, dist};

use crate::support::{World, assert_close, place, rows_of, signal};

fn direct(x: &[Complex64], scale: f64) -> Vec<Complex64> {
    let root = |power: usize| Complex64::cis(-TAU * (power % x.len()) as f64 / x.len() as f64);
    (0..x.len())
        .map(|k| x.iter().enumerate().map(|(j, x)| x * root(j * k)).sum::<Complex64>() * scale)
        .collect()
}

pub fn agrees_with_a_direct_dft(world: &World) {
    let norms = [(Norm::Backward, 0.0), (Norm::Ortho, -0.5), (Norm::Forward, -1.0)];
    for (length, (norm, power)) in (0..=20).chain([37, 64, 101]).zip(norms.into_iter().cycle()) {
        let x = signal(length * place(world).1);
        let plan = dist::Fft::new(world, x.len()).unwrap().norm(norm);
        let mut block = x[plan.rows()].to_vec();
        plan.forward(&mut block).unwrap();
        assert_close(&block, &direct(&x, (x.len() as f64).powf(power))[plan.rows()], (x.len(), norm));
        plan.inverse(&mut block).unwrap();
        assert_close(&block, &x[plan.rows()], (x.len(), norm));
    }
}

pub fn the_transposed_order_is_cyclic(world: &World) {
    let (own, count) = place(world);
    for length in [0, 1, 5, 48, 101] {
        let x = signal(length * count);
        let plan = dist::Fft::new(world, x.len()).unwrap();
        let mut block = x[plan.rows()].to_vec();
        plan.forward_transposed(&mut block).unwrap();
        assert_close(&block, &Vec::from_iter(direct(&x, 1.0).into_iter().skip(own).step_by(count)), x.len());
        plan.inverse_transposed(&mut block).unwrap();
        assert_close(&block, &x[plan.rows()], x.len());
    }
}

pub fn long_signals_agree_with_one_process(world: &World) {
    let mut x = signal(3 << 12);
    let plan = dist::Fft::new(world, x.len()).unwrap();
    let mut block = x[plan.rows()].to_vec();
    plan.forward(&mut block).unwrap();
    fft::forward(&mut x).unwrap();
    assert_close(&block, &x[plan.rows()], x.len());
}

pub fn any_axes_agree_with_one_process(world: &World) {
    for shape @ [n, m, k] in [[8, 12, 1], [7, 5, 3], [1, 2, 17], [19, 1, 2], [0, 3, 2], [3, 0, 2]] {
        for axes in [&[0, 1, 2][..], &[0], &[2, 0], &[1], &[]] {
            let x = signal(n * m * k);
            let mut expected = x.clone();
            fft::FftNd::along(&shape, axes).unwrap().norm(Norm::Ortho).forward(&mut expected).unwrap();
            let plan = dist::FftNd::along(world, &shape, axes).unwrap().norm(Norm::Ortho);
            let (own, case) = (rows_of(&x, plan.rows(), m * k), (shape, axes));

            let mut block = own.to_vec();
            plan.forward(&mut block).unwrap();
            assert_close(&block, rows_of(&expected, plan.rows(), m * k), case);
            plan.inverse(&mut block).unwrap();
            assert_close(&block, own, case);

            let turned =
                dist::Array::from_fn(world, [m, n, k], |[j, i, l]| expected[(i * m + j) * k + l]).unwrap();
            let mut transposed = vec![Complex64::ZERO; turned.as_slice().len()];
            plan.forward_transposed(&mut block, &mut transposed).unwrap();
            assert_close(&transposed, turned.as_slice(), case);
            plan.inverse_transposed(&mut transposed, &mut block).unwrap();
            assert_close(&block, own, case);
        }
    }
}
