//! What the model cannot fix: the bits of the functions, and data with NaNs and infinities in it.

use moa_model::Random;
use moa_runtime::simd::Level;
use moa_runtime::{Array, moa};
use ndarray::{ArrayView2, s};

/// Rows of an odd length leave a remainder after any lanes, and there are enough for threads.
const SHAPE: [usize; 2] = [997, 67];

const SPECIAL: [f64; 7] = [0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, 5e-324, 1e22];

/// Mostly moderate, so that an unusual argument has ordinary neighbours in its lanes.
fn argument(random: &mut Random) -> f64 {
    match random.below(40) {
        0 => random.pick(&SPECIAL),
        1 => f64::from_bits(random.bits()),
        _ => 12.0 * random.fraction() - 4.0,
    }
}

fn is_same(x: f64, y: f64) -> bool {
    x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan()
}

/// By a series whose terms have one sign. Past 6 it rounds to 1.
fn erf(x: f64) -> f64 {
    if x.abs() > 6.0 || x.is_nan() {
        return x.signum();
    }
    let terms =
        (0..200).scan(x, |term, k| Some(std::mem::replace(term, *term * 2.0 * x * x / f64::from(2 * k + 3))));
    terms.take_while(|term| term.abs() >= 1e-17 * x.abs()).sum::<f64>()
        * (-x * x).exp()
        * std::f64::consts::FRAC_2_SQRT_PI
}

/// `$roundings` allows for the error of `$oracle` too.
macro_rules! same_bits_anywhere {
    ($($test:ident: $float:ty, |$x:ident| $formula:expr, $oracle:expr, $roundings:expr;)*) => {$(
        #[test]
        fn $test() {
            let mut random = Random::new(1, 0);
            let a = Array::from_fn(SHAPE, |_| argument(&mut random) as $float);
            let turned = ArrayView2::from_shape(SHAPE, a.as_slice()).unwrap().slice_move(s![..;-1, ..]).reversed_axes();
            for level in Level::available() {
                let [plain, others @ ..] = level.run(|| [
                    moa!(a: <n m>; let $x = a; $formula),
                    moa!(#![parallel] turned: <m n>; let $x = turned; rev(transpose($formula))),
                    moa!(a: <n m>; fn f($x) = $formula; each(i in 0..n, j in 0..m; if j % 3 == 0 { f(a[i, j]) } else { -(-f(a[i, j])) })),
                    moa!(a: <n m>; let $x = 1 extend(wrap) a; scan@<1>(|_, y: $float| y, $formula)[1..=n]),
                ]);
                for (at, (&x, &y)) in a.as_slice().iter().zip(plain.as_slice()).enumerate() {
                    let expected = $oracle(f64::from(x)) as $float;
                    let unit = expected.abs().next_up() - expected.abs();
                    let is_close = is_same(y.into(), expected.into()) || (y - expected).abs() <= $roundings * unit;
                    assert!(is_close, "{x:e} gives {y:e} on {level:?}, not {expected:e}");
                    let others = others.each_ref().map(|other| other.as_slice()[at]);
                    assert!(others.iter().all(|&other| is_same(other.into(), y.into())), "{x:e} gives {y:e} and {others:?} on {level:?}");
                }
            }
        }
    )*};
}

same_bits_anywhere! {
    exp_f64: f64, |x| exp(x), f64::exp, 3.0;
    ln_f32: f32, |x| ln(x), f64::ln, 3.0;
    sin_f64: f64, |x| sin(x), f64::sin, 3.0;
    cos_f32: f32, |x| cos(x), f64::cos, 3.0;
    tanh_f64: f64, |x| tanh(x), f64::tanh, 4.0;
    erf_f32: f32, |x| erf(x), erf, 3.0;
    atan2_f64: f64, |x| atan2(x, 1.0 - x), |x: f64| x.atan2(1.0 - x), 3.0;
}

#[test]
fn the_first_nan_or_else_the_first_extreme_has_the_position() {
    let first = |row: &[f64], beats: fn(&f64, &f64) -> bool| {
        let nan = row.iter().position(|x| x.is_nan());
        nan.or_else(|| row.iter().position(|x| !row.iter().any(|y| beats(y, x)))).unwrap()
    };
    let mut random = Random::new(1, 1);
    for length in [1, 2, 15, 16, 17, 64, 255, 257, 1026] {
        let a = Array::from_fn([20, length], |[row, _]| match random.below(length) {
            0 | 1 => random.pick(&SPECIAL),
            _ if row == 0 => f64::NEG_INFINITY,
            _ => random.signed(row) as f64,
        });
        let expected = [f64::lt, f64::gt]
            .map(|beats| Vec::from_iter(a.as_slice().chunks(length).map(|row| first(row, beats))));
        let columns = moa!(a: <n m>; transpose(a));
        for level in Level::available() {
            let along = level.run(|| moa!(a: <n m>; (argmin@<1>(a), argmax@<1>(a))));
            let across = level.run(|| moa!(columns: <m n>; (argmin(columns), argmax(columns))));
            for (least, greatest) in [along, across] {
                assert_eq!([least.as_slice(), greatest.as_slice()], expected, "length {length} on {level:?}");
            }
        }
    }
}
