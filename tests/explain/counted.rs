//! The cost model against what generated code does with an element type that counts.

use std::cell::Cell;
use std::ops::{Add, Mul, Sub};

use moa_runtime::{Array, Element, Zero, moa, moa_explain};

thread_local! {
    static FLOPS: Cell<u64> = const { Cell::new(0) };
    static READS: Cell<u64> = const { Cell::new(0) };
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Counted(i64);

impl Element for Counted {}

impl Counted {
    fn computed(value: i64) -> Counted {
        FLOPS.set(FLOPS.get() + 1);
        Counted(value)
    }

    /// A copy leaves no trace, so every operand is passed through this.
    fn read(self) -> Counted {
        READS.set(READS.get() + 1);
        self
    }

    fn abs(self) -> Counted {
        Counted::computed(self.0.abs())
    }
}

macro_rules! counting {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Counted {
            type Output = Counted;

            fn $method(self, other: Counted) -> Counted {
                Counted::computed(self.0.$method(other.0))
            }
        }
    )*};
}
counting!(Add add, Sub sub, Mul mul);

impl Zero for Counted {
    fn zero() -> Counted {
        Counted(0)
    }

    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

fn sample<const R: usize>(shape: [usize; R]) -> Array<Counted, R> {
    Array::from_fn(shape, |index| Counted(index.iter().sum::<usize>() as i64 % 7))
}

/// The flops and reads of a task, and its result.
fn counts<T>(task: impl FnOnce() -> T) -> (u64, u64, T) {
    let before = (FLOPS.get(), READS.get());
    let result = task();
    (FLOPS.get() - before.0, READS.get() - before.1, result)
}

/// The predicted and the counted flops, reads and writes of a formula that gives an array.
macro_rules! both {
    ($extents:expr; $($array:ident: <$($extent:ident)*>),*; $($formula:tt)*) => {{
        let cost = moa_explain!($($array: <$($extent)*>),*; $($formula)*).cost($extents).unwrap();
        let (flops, _, result) = counts(|| moa!($($array: <$($extent)*>),*; $($formula)*));
        let (_, reads, _) = counts(|| moa!($($array: <$($extent)*>),*; $(let $array = $array.read();)* $($formula)*));
        ([cost.flops, cost.reads, cost.writes], [flops, reads, result.as_slice().len() as u64])
    }};
}

macro_rules! assert_exact {
    ($($tokens:tt)*) => {{
        let (predicted, counted) = both!($($tokens)*);
        assert_eq!(predicted, counted, "{}", stringify!($($tokens)*));
    }};
}

#[test]
fn the_model_is_exact_for_maps_and_views() {
    for (n, m) in [(1, 1), (3, 5), (40, 70)] {
        let (a, b, at) = (sample([n, m]), sample([n, m]), &[("n", n), ("m", m)]);
        assert_exact!(at; a: <n m>, b: <n m>; a * b + (a - b).abs());
        assert_exact!(at; a: <n m>; 1 drop a - -1 drop a);
        assert_exact!(at; a: <n m>, b: <n m>; <0> psi rev(a * b));
        assert_exact!(at; a: <n m>, b: <n m>; (a * a) cat (a + b + b));
        assert_exact!(at; a: <n m>, b: <n m>; transpose(a) + <m n> reshape b);
        assert_exact!(at; a: <n m>; let w = a * a; w * w + w);
        assert_exact!(at; a: <n m>; 1 rotate a + -1 rotate@<0 1> a);
    }
}

#[test]
fn the_model_is_exact_for_reductions() {
    for (n, m) in [(0, 4), (4, 0), (1, 1), (3, 5), (40, 70), (2, 600), (300, 3)] {
        let (a, at) = (sample([n, m]), &[("n", n), ("m", m)]);
        assert_exact!(at; a: <n m>; sum(a * a));
        assert_exact!(at; a: <n m>; sum@<1>(a.abs()));
        assert_exact!(at; a: <n m>; reduce(-, { Counted(0) }, a));
        assert_exact!(at; a: <n m>; a -@<1 0> sum@<1>(a));
        assert_exact!(at; a: <n m>; a -@<1 1> sum(a));
    }
}

#[test]
fn the_model_is_exact_for_scans_slices_and_indices() {
    for (n, m) in [(1, 1), (3, 5), (40, 70)] {
        let (a, at) = (sample([n, m]), &[("n", n), ("m", m)]);
        assert_exact!(at; a: <n m>; scan(+, a * a));
        assert_exact!(at; a: <n m>; scan(-, { Counted(0) }, a)[.., ..;2]);
        assert_exact!(at; a: <n m>; each(j in 0..m; sum(i in 0..n; a[i, j] * a[i, j])));
    }
}

#[test]
fn each_factor_of_an_outer_product_counts_once() {
    for (n, m) in [(3, 5), (130, 140)] {
        let (u, v) = (sample([n]), sample([m]));
        assert_exact!(&[("n", n), ("m", m)]; u: <n>, v: <m>; u.abs() outer(*) v.abs());
    }
}

#[test]
fn the_model_leaves_out_the_padding_and_rereading_of_products() {
    let excess = |(predicted, counted): ([u64; 3], [u64; 3])| {
        [0, 1, 2].map(|at| (100.0 * counted[at] as f64 / predicted[at] as f64).round() as u64)
    };
    // The bounds leave room for other sizes of tile.
    for (n, k, m) in [(64, 64, 64), (30, 50, 70), (130, 300, 140)] {
        let (a, b) = (sample([n, k]), sample([k, m]));
        let percentages = excess(both!(&[("n", n), ("k", k), ("m", m)]; a: <n k>, b: <k m>; a dot b));
        assert!(matches!(percentages, [100..=125, 100..=200, 100]), "{n} {k} {m}: {percentages:?}");
    }
    let (a, v) = (sample([40, 70]), sample([70]));
    assert_eq!(excess(both!(&[("n", 40), ("m", 70)]; a: <n m>, v: <m>; a dot v)), [100, 195, 100]);
}

#[test]
fn the_naive_cost_is_that_of_running_each_operator_alone() {
    let (a, b) = (sample([9, 20]), sample([9, 20]));
    let mut sizes = Vec::new();
    macro_rules! alone {
        ($($array:ident),*; $($formula:tt)*) => {{
            let result = moa!($($array: <_ _>),*; $(let $array = $array.read();)* $($formula)*);
            sizes.push(result.as_slice().len() as u64);
            result
        }};
    }
    let (flops, reads, result) = counts(|| {
        let product = alone!(a, b; a * b);
        let turned = alone!(product; 1 rotate product);
        let difference = alone!(turned, a; turned - a);
        let part = alone!(difference; 2 take difference);
        alone!(part; sum(part))
    });
    assert_eq!(result, moa!(a, b: <n m>; sum(2 take (1 rotate (a * b) - a))));
    let whole = moa_explain!(a, b: <n m>; sum(2 take (1 rotate (a * b) - a)));
    let naive = whole.cost(&[("n", 9), ("m", 20)]).unwrap().naive;
    assert_eq!(
        [naive.flops, naive.reads, naive.writes, naive.temporaries],
        [flops, reads, sizes.iter().sum(), sizes[..4].iter().sum()]
    );
}
