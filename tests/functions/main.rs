//! The mathematical functions against `pxfm`, whose results are correctly rounded, on every SIMD level.

mod arguments;
mod errors;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, PI};

use moa_runtime::{Real, moa};

use self::arguments::{Samples, around, extremes, near_quarter_turns, powers_of_two};
use self::errors::{assert_accurate, assert_same, on_every_level};

/// A function of each element, or of each pair of elements, as a formula computes it.
macro_rules! each {
    ($function:ident($($operand:ident),*)) => {
        moa!($($operand),*: <n>; $function($($operand),*)).as_slice().to_vec()
    };
}

/// Runs a generic test on both precisions.
macro_rules! tests {
    ($(fn $name:ident<$real:ident>() $body:block)*) => {$(
        #[test]
        fn $name() {
            fn test<$real: Real>() $body
            test::<f32>();
            test::<f64>();
        }
    )*};
}

/// Checks the arguments that every function gets, and those that are hard for this one.
#[track_caller]
fn check<T: Real>(function: fn(&[T]) -> Vec<T>, oracle: fn(f64) -> f64, hard: &[Vec<T>]) {
    let mut samples = Samples::new();
    let common = [extremes(), samples.of_any_exponent(2000), samples.of_exponents(-30..8, 2000)];
    let x = [common.concat(), hard.concat()].concat();
    let expected = x.iter().map(|x| oracle(x.to_f64().unwrap()));
    assert_accurate(&on_every_level(|| function(&x)), expected, |index| x[index]);
}

/// Where the quadrant or the method of reduction changes, and huge arguments among moderate ones.
fn angles<T: Real>() -> [Vec<T>; 5] {
    let mut samples = Samples::new();
    let eighth_turns = around((0..40).map(|k| f64::from(k) * FRAC_PI_4));
    let change = f64::from(1 << 23);
    [
        near_quarter_turns(),
        eighth_turns,
        around([change]),
        samples.between(-change, change, 1000),
        samples.of_exponents(20..26, 1000),
    ]
}

tests! {
    fn exp_is_accurate<T>() {
        let ln = |x: T| x.to_f64().unwrap().ln();
        let (least, normal) = (ln(T::min_positive_value() * T::epsilon()), ln(T::min_positive_value()));
        let most = ln(T::max_value());
        let thresholds = around([least - LN_2, least, normal, most, most.ceil(), (least - LN_2).floor()]);
        let changes = around((-40..40).map(|k| f64::from(k) * LN_2 / 2.0));
        let mut samples = Samples::new();
        let (all, subnormal) = (samples.between(least, most, 2000), samples.between(least - 2.0, normal, 500));
        check::<T>(|x| each!(exp(x)), pxfm::f_exp, &[thresholds, changes, all, subnormal]);
    }

    fn ln_is_accurate<T>() {
        let mut samples = Samples::new();
        let near_one = samples.of_exponents::<T>(-53..0, 1000).iter().map(|&x| T::one() + x).collect();
        let changes = around((-8..8).map(|k| FRAC_1_SQRT_2 * 2_f64.powi(k)));
        check::<T>(|x| each!(ln(x)), pxfm::f_log, &[near_one, changes, powers_of_two(), samples.between(0.3, 3.0, 2000)]);
    }

    fn sin_is_accurate<T>() {
        check::<T>(|x| each!(sin(x)), pxfm::f_sin, &angles());
    }

    fn cos_is_accurate<T>() {
        check::<T>(|x| each!(cos(x)), pxfm::f_cos, &angles());
    }

    fn tanh_is_accurate<T>() {
        let changes = around((0..60).map(|k| (f64::from(k) + 0.5) * LN_2 / 2.0).chain([0.55, 11.5, 26.0]));
        let mut samples = Samples::new();
        check::<T>(|x| each!(tanh(x)), pxfm::f_tanh, &[changes, samples.between(0.4, 1.0, 2000), samples.between(-20.0, 20.0, 1000)]);
    }

    fn erf_is_accurate<T>() {
        let mut samples = Samples::new();
        let hard = [around([1.0, 4.0, 6.0]), samples.between(0.8, 1.3, 1000), samples.between(-6.5, 6.5, 2000)];
        check::<T>(|x| each!(erf(x)), pxfm::f_erf, &hard);
    }

    fn sqrt_is_exact<T>() {
        let x = [extremes::<T>(), Samples::new().of_any_exponent(2000)].concat();
        assert_same(&on_every_level(|| each!(sqrt(x))), &Vec::from_iter(x.iter().map(|x| x.sqrt())));
    }

    fn atan2_is_accurate<T>() {
        let mut samples = Samples::new();
        let extremes = extremes::<T>();
        let mut pairs = Vec::from_iter(extremes.iter().flat_map(|&y| extremes.iter().map(move |&x| (y, x))));
        pairs.extend(samples.of_any_exponent::<T>(1000).into_iter().zip(samples.of_any_exponent(1000)));
        let ratios = [around([0.5, 1.0, 2.0]), samples.between(-2.5, 2.5, 3000), samples.of_exponents(-60..60, 1000)].concat();
        pairs.extend(samples.of_any_exponent::<T>(ratios.len()).into_iter().zip(ratios).map(|(x, ratio)| (x * ratio, x)));

        let (y, x): (Vec<T>, Vec<T>) = pairs.iter().copied().unzip();
        let expected = pairs.iter().map(|(y, x)| pxfm::f_atan2(y.to_f64().unwrap(), x.to_f64().unwrap()));
        assert_accurate(&on_every_level(|| each!(atan2(y, x))), expected, |index| pairs[index]);
    }

    fn a_scalar_has_the_bits_of_an_element<T>() {
        let mut samples = Samples::new();
        let x = &[extremes::<T>(), samples.of_any_exponent(300), samples.of_exponents(-4..26, 700)].concat();
        let y = &Vec::from_iter(x.iter().rev().copied());
        let scalars = |function: fn(T) -> T| Vec::from_iter(x.iter().map(|&x| function(x)));
        assert_same(&each!(exp(x)), &scalars(|x| moa!(exp(x))));
        assert_same(&each!(ln(x)), &scalars(|x| moa!(ln(x))));
        assert_same(&each!(sin(x)), &scalars(|x| moa!(sin(x))));
        assert_same(&each!(cos(x)), &scalars(|x| moa!(cos(x))));
        assert_same(&each!(tanh(x)), &scalars(|x| moa!(tanh(x))));
        assert_same(&each!(erf(x)), &scalars(|x| moa!(erf(x))));
        assert_same(&each!(atan2(y, x)), &Vec::from_iter(y.iter().zip(x).map(|(&y, &x)| moa!(atan2(y, x)))));
    }

    fn exact_values_are_exact<T>() {
        let numbers = |values: &[f64]| Vec::from_iter(values.iter().map(|&x| T::from(x).unwrap()));
        let x = &numbers(&[0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY]);
        assert_same(&each!(exp(x)), &numbers(&[1.0, 1.0, f64::INFINITY, 0.0]));
        assert_same(&each!(sin(x)), &numbers(&[0.0, -0.0, f64::NAN, f64::NAN]));
        assert_same(&each!(cos(x)), &numbers(&[1.0, 1.0, f64::NAN, f64::NAN]));
        assert_same(&each!(tanh(x)), &numbers(&[0.0, -0.0, 1.0, -1.0]));
        assert_same(&each!(erf(x)), &numbers(&[0.0, -0.0, 1.0, -1.0]));
        let other = &numbers(&[-1.0, -0.0, 1.0, f64::INFINITY]);
        assert_same(&each!(ln(other)), &numbers(&[f64::NAN, f64::NEG_INFINITY, 0.0, f64::INFINITY]));
        assert_same(&each!(atan2(x, other)), &numbers(&[PI, -PI, FRAC_PI_2, -FRAC_PI_4]));
    }
}

#[test]
fn a_bare_literal_is_an_f64_unless_its_use_says_otherwise() {
    assert_eq!(size_of_val(&moa!(exp(1.0))), size_of::<f64>());
    assert_eq!(moa!(sqrt(2.0)), std::f32::consts::SQRT_2);
}
