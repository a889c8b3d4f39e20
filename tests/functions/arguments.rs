//! Arguments, at random and where a function is hard.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use moa_runtime::Real;

/// Beyond the range of `T`, it is infinite.
fn rounded<T: Real>(x: f64) -> T {
    T::from(x).unwrap()
}

/// The exponents of the finite numbers, the subnormal ones included.
fn exponents<T: Real>() -> Range<i32> {
    if size_of::<T>() == size_of::<f32>() { -149..128 } else { -1074..1024 }
}

/// The same on every run.
pub struct Samples(u64);

impl Samples {
    pub fn new() -> Self {
        Samples(1)
    }

    fn fraction(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn uniform(&mut self, start: f64, end: f64) -> f64 {
        start + (end - start) * self.fraction()
    }

    pub fn between<T: Real>(&mut self, start: f64, end: f64, count: usize) -> Vec<T> {
        (0..count).map(|_| rounded(self.uniform(start, end))).collect()
    }

    /// They have either sign.
    pub fn of_exponents<T: Real>(&mut self, exponents: Range<i32>, count: usize) -> Vec<T> {
        let sample = |_| {
            let power = self.uniform(exponents.start.into(), exponents.end.into()).floor().exp2();
            rounded((power * self.uniform(1.0, 2.0)).copysign(self.uniform(-1.0, 1.0)))
        };
        (0..count).map(sample).collect()
    }

    pub fn of_any_exponent<T: Real>(&mut self, count: usize) -> Vec<T> {
        self.of_exponents(exponents::<T>(), count)
    }
}

/// The special values, and the ends of each range of numbers, with both signs.
pub fn extremes<T: Real>() -> Vec<T> {
    let (normal, one) = (T::min_positive_value(), T::one());
    let least = normal * T::epsilon();
    let small =
        [T::zero(), least, least + least, least + least + least, normal - least, normal, T::epsilon()];
    let large = [one, one + one, T::max_value() * rounded(0.75), T::max_value(), T::infinity(), T::nan()];
    small.into_iter().chain(large).flat_map(|x| [x, -x]).collect()
}

pub fn powers_of_two<T: Real>() -> Vec<T> {
    exponents::<T>().map(|exponent| rounded(f64::from(exponent).exp2())).collect()
}

/// Each point as a `T`, and its two neighbours on either side.
pub fn around<T: Real>(points: impl IntoIterator<Item = f64>) -> Vec<T> {
    let neighbour = |x: f64, steps: i32| match size_of::<T>() {
        4 => f32::from_bits((x as f32).to_bits().wrapping_add_signed(steps)).into(),
        _ => f64::from_bits(x.to_bits().wrapping_add_signed(steps.into())),
    };
    points.into_iter().flat_map(|x| (-2..=2).map(move |steps| rounded(neighbour(x, steps)))).collect()
}

/// Where the reduction of an angle cancels most.
pub fn near_quarter_turns<T: Real>() -> Vec<T> {
    // An `f64` is unusually near these multiples, and their doubles.
    let close =
        [29.0, 204_551.0, 9_206_271.0].into_iter().flat_map(|k| (0..20).map(move |j| k * f64::from(1 << j)));
    let spread = (0..300).map(|j| 1.06_f64.powi(j).round() + f64::from(j));
    // The nearest of all `f32`s, and of all `f64`s.
    let nearest = [16_367_173.0 * 72_f64.exp2(), 6_381_956_970_095_103.0 * 797_f64.exp2()];
    around(close.chain(spread).map(|k| k * FRAC_PI_2).chain(nearest))
}
