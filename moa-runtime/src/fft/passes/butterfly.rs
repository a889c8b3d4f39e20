//! The transforms of a few elements, each of which is a lane of complex numbers.

use core::f64::consts::FRAC_1_SQRT_2;
use core::ops::Mul;

use crate::fft::formulas::moa;
use crate::fft::twiddles::all_roots;
use crate::simd::lanes::{Arithmetic, Lanes, Packed, Precision, rounded};
use crate::{Complex, Element, Real};

pub const LARGEST_RADIX: usize = 64;

/// The discrete Fourier transform of `R` elements.
pub trait Butterfly<const R: usize> {
    fn dft<Z: Packed>(x: [Z; R]) -> [Z; R];

    /// The transform of `x * roots`. The first root is 1.
    #[cfg_attr(inlined_fft, inline(always))]
    fn twiddled_dft<V: Arithmetic>(x: [Lanes<V>; R], roots: [Complex<V::Real>; R]) -> [Lanes<V>; R] {
        Self::dft(twiddled(x, roots))
    }
}

/// Has a butterfly for each radix.
pub struct Radices;

#[cfg_attr(inlined_fft, inline(always))]
pub fn dft<Z: Packed, const R: usize>(x: [Z; R]) -> [Z; R]
where
    Radices: Butterfly<R>,
{
    Radices::dft(x)
}

#[cfg_attr(inlined_fft, inline(always))]
pub fn twiddled_dft<V: Arithmetic, const R: usize>(
    x: [Lanes<V>; R],
    roots: [Complex<V::Real>; R],
) -> [Lanes<V>; R]
where
    Radices: Butterfly<R>,
{
    Radices::twiddled_dft(x, roots)
}

/// `x * roots`, where the first root is 1.
#[cfg_attr(inlined_fft, inline(always))]
pub fn twiddled<V: Arithmetic, E: Element, const R: usize>(
    mut x: [Lanes<V>; R],
    roots: [E; R],
) -> [Lanes<V>; R]
where
    Lanes<V>: Mul<E, Output = Lanes<V>>,
{
    moa!(#![inline] x, roots: <R>; 1 drop x *= 1 drop roots);
    x
}

/// `a ± b·root`, in six fused operations.
#[cfg_attr(inlined_fft, inline(always))]
fn twiddled_pair<V: Arithmetic>(a: Lanes<V>, b: Lanes<V>, root: Complex<V::Real>) -> [Lanes<V>; 2] {
    let sum = b.mul_add(root, a);
    [sum, a.scale_add(Precision::rounded(2.0), -sum)]
}

/// `z · exp(−2πi·k/N)`. Once inlined `k` is a constant, and only its own case is left.
#[cfg_attr(inlined_fft, inline(always))]
fn turn<Z: Packed, const N: usize>(z: Z, k: usize) -> Z {
    let root = root::<Z::Real, N>(k);
    match (8 * k / N % 8, 8 * k % N) {
        (0, 0) => z,
        (1, 0) => (z + z.times_minus_i()).scaled(root.re),
        (2, 0) => z.times_minus_i(),
        (3, 0) => (z - z.times_minus_i()).scaled(root.re),
        (4, 0) => -z,
        _ => z * root,
    }
}

/// The root `exp(−2πi·k/N)`. Once inlined, it is a constant.
#[cfg_attr(inlined_fft, inline(always))]
pub fn root<T: Real, const N: usize>(k: usize) -> Complex<T> {
    rounded(const { &all_roots::<N>() }[k % N])
}

/// A butterfly that is too large for the registers is a function of its own, and so is compiled once.
macro_rules! butterfly {
    (inlined $radix:literal, |$x:ident| $formula:block $($more:item)?) => {
        impl Butterfly<$radix> for Radices {
            $($more)?
            #[cfg_attr(inlined_fft, inline(always))]
            fn dft<Z: Packed>($x: [Z; $radix]) -> [Z; $radix] $formula
        }
    };
    (called $radix:literal, |$x:ident| $formula:block) => {
        impl Butterfly<$radix> for Radices {
            #[cfg_attr(inlined_fft, inline(always))]
            fn dft<Z: Packed>(x: [Z; $radix]) -> [Z; $radix] {
                #[cfg_attr(inlined_fft, inline(always))]
                fn formula<Z: Packed>($x: [Z; $radix]) -> [Z; $radix] $formula

                #[inline(never)]
                fn apart<Z: Packed>(x: [Z; $radix]) -> [Z; $radix] {
                    x[0].compile(#[inline(always)] || formula(x))
                }

                if const { Z::VECTORS == 1 } { formula(x) } else { apart(x) }
            }
        }
    };
}

butterfly!(inlined 1, |x| { x });
butterfly!(inlined 2, |x| { [x[0] + x[1], x[0] - x[1]] });

/// The transform of two elements, at the frequencies ½ and 1½.
#[cfg_attr(inlined_fft, inline(always))]
fn shifted_2<Z: Packed>([a, b]: [Z; 2]) -> [Z; 2] {
    a.crossed(b)
}

/// The same for four. Every product is fused with a sum.
#[cfg_attr(inlined_fft, inline(always))]
fn shifted_4<Z: Packed>([a, b, c, d]: [Z; 4]) -> [Z; 4] {
    let (cosine, [sum, difference]) = (Precision::rounded(FRAC_1_SQRT_2), dft([b, d]));
    let [first, fourth] = difference.scale_add(cosine, a).crossed(sum.scale_add(cosine, c));
    let [second, third] = (-difference).scale_add(cosine, a).crossed(sum.scale_add(cosine, -c));
    [first, second, third, fourth]
}

/// View the elements as `<2 q>` and transform the columns. The sums give the even frequencies, and the differences the
/// odd ones, with no twiddle factors between. The caller's roots can be fused with the columns.
macro_rules! by_halves {
    ($($radix:literal = 2 * $q:literal, $shifted:ident $(, $twiddled:ident)?;)*) => {$(
        const _: () = {
            #[cfg_attr(inlined_fft, inline(always))]
            fn rows<Z: Packed>(columns: [Z; $radix]) -> [Z; $radix] {
                let mut out = columns;
                moa! {
                    #![inline]
                    columns, out: <$q 2>;
                    <0> psi transpose(out) = call(dft, <$q>, <0> psi transpose(columns));
                    <1> psi transpose(out) = call($shifted, <$q>, <1> psi transpose(columns))
                }
                out
            }

            butterfly!(inlined $radix, |x| {
                let mut columns = x;
                moa!(#![inline] x: <2 $q>, columns: <$q 2>; columns = call@<1>(dft, <2>, transpose(x)));
                rows(columns)
            } $(
                #[cfg_attr(inlined_fft, inline(always))]
                fn $twiddled<V: Arithmetic>(mut x: [Lanes<V>; $radix], roots: [Complex<V::Real>; $radix]) -> [Lanes<V>; $radix] {
                    let mut columns = x;
                    moa! {
                        #![inline]
                        x, roots: <2 $q>, columns: <$q 2>;
                        1 drop <0> psi x *= 1 drop <0> psi roots;
                        columns = call@<0 0 0>(twiddled_pair, <2>, <0> psi x, <1> psi x, <1> psi roots)
                    }
                    rows(columns)
                }
            )?);
        };
    )*};
}
by_halves! {
    4 = 2 * 2, shifted_2;
    8 = 2 * 4, shifted_4, twiddled_dft;
}

/// Cooley and Tukey: view the elements as `<p q>`, transform the columns, twiddle, and transform the rows.
macro_rules! composite {
    ($($radix:literal = $p:literal * $q:literal;)*) => {$(
        butterfly!(inlined $radix, |x| {
            let mut out = x;
            moa! {
                #![inline]
                x: <$p $q>, out: <$q $p>;
                let columns = transpose(call@<1>(dft, <$p>, transpose(x)));
                let twiddled = map(turn::<Z, $radix>, columns, iota($p) outer(*) iota($q));
                transpose(out) = call@<1>(dft, <$q>, twiddled)
            }
            out
        });
    )*};
}
composite! {
    9 = 3 * 3;
    16 = 4 * 4;
    25 = 5 * 5;
    27 = 3 * 9;
}

/// Good and Thomas: if `p` and `q` have no common factor, the elements lie on a grid that needs no twiddle factors.
macro_rules! coprime {
    ($($radix:literal = $p:literal * $q:literal;)*) => {$(
        butterfly!(inlined $radix, |x| {
            let mut out = x;
            moa! {
                #![inline]
                x, out: <$radix>;
                let grid = each(i in 0..$p, j in 0..$q; x[($q * i + $p * j) % $radix]);
                let y = store(call@<1>(dft, <$q>, transpose(store(call@<1>(dft, <$p>, transpose(grid))))));
                <$p $q> reshape out = each(i in 0..$p, j in 0..$q; y[($q * i + j) % $p, j])
            }
            out
        });
    )*};
}
coprime! {
    6 = 2 * 3;
    10 = 2 * 5;
    12 = 4 * 3;
    14 = 2 * 7;
    15 = 3 * 5;
    18 = 2 * 9;
    20 = 4 * 5;
    21 = 3 * 7;
    24 = 8 * 3;
    28 = 4 * 7;
    30 = 6 * 5;
}

/// Elements `j` and `p − j` meet the same cosine and opposite sines, which halves the products.
macro_rules! odd_prime {
    ($($kind:ident $p:literal = 2 * $half:literal + 1;)*) => {$(
        butterfly!($kind $p, |x| {
            /// Bins `k` and `p − k`.
            #[cfg_attr(inlined_fft, inline(always))]
            fn bins<Z: Packed>(k: usize, first: &Z, sums: &[Z; $half], differences: &[Z; $half]) -> [Z; 2] {
                let odd = differences[0].scaled(-root::<Z::Real, $p>(k).im);
                let (even, odd) = moa! {
                    #![inline]
                    (reduce(|even, j| sums[j].scale_add(root::<_, $p>(k * (j + 1)).re, even), *first, iota($half)),
                     reduce(|odd, j| differences[j].scale_add(-root::<Z::Real, $p>(k * (j + 1)).im, odd), odd, 1 drop iota($half)))
                };
                even.crossed(odd)
            }

            let (mut out, mut sums, mut differences) = (x, [x[0]; $half], [x[0]; $half]);
            moa! {
                #![inline]
                x: <$p>;
                let front = $half take 1 drop x;
                let back = $half take rev(x);
                sums = front + back;
                differences = front - back
            }
            let first = &x[0];
            moa! {
                #![inline]
                x, out: <$p>, pairs: <$half> = sums;
                let both = call@<0>(|k| bins(k + 1, first, &sums, &differences), <2>, iota($half));
                out = (1 take x + sum(pairs)) cat both[.., 0] cat rev(both[.., 1])
            }
            out
        });
    )*};
}
odd_prime! {
    inlined 3 = 2 * 1 + 1;
    inlined 5 = 2 * 2 + 1;
    inlined 7 = 2 * 3 + 1;
    called 11 = 2 * 5 + 1;
    called 13 = 2 * 6 + 1;
}
