//! Sizes at which a careless implementation overflows the stack, a counter or the mantissa.

use moa_runtime::{Array, moa};

use crate::support::{assert_each, counting};

#[test]
fn a_sum_of_ones_does_not_stall() {
    let v = vec![1.0_f32; 1 << 25];
    assert_eq!(moa!(v: <n>; sum(v)), 33_554_432.0);
}

#[test]
fn a_large_constant_shape_stays_off_the_stack() {
    let run = || {
        let mut a = counting([1024, 1024]);
        moa!(a: <1024 1024>; a = store(transpose(a)));
        moa!(a: <1024 1024>; a -@<1 1> min(a))
    };
    let result = std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
    assert_each(&result, [1024, 1024], |[i, _]| i as i64);
}

#[test]
fn a_large_named_constant_shape_stays_off_the_stack() {
    fn reversed<const N: usize>(v: &mut [i64]) {
        moa!(v: <N>; v = store(rev(v)));
    }
    let mut v = counting([1 << 20]);
    std::thread::scope(|scope| {
        let run = || reversed::<{ 1 << 20 }>(v.as_mut_slice());
        std::thread::Builder::new().stack_size(512 << 10).spawn_scoped(scope, run).unwrap();
    });
    assert_each(&v, [1 << 20], |[i]| (1 << 20) - 1 - i as i64);
}

#[test]
fn tiles_of_large_elements_stay_off_the_stack() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Page([i64; 256]);
    impl moa_runtime::Element for Page {}
    impl std::ops::Add for Page {
        type Output = Page;
        fn add(self, other: Page) -> Page {
            Page(std::array::from_fn(|at| self.0[at] + other.0[at]))
        }
    }
    let page = |k: usize| Page([k as i64; 256]);
    // A tile of these takes 4 MB.
    let run = || {
        let a = Array::from_fn([40, 60], |[i, j]| page(i * j));
        assert_each(&moa!(a: <n m>; reduce(+, { page(0) }, a)), [60], |[j]| page(780 * j));
        assert_each(&moa!(a: <n m>; a +@<1 1> map(page, iota(m))), [40, 60], |[i, j]| page(i * j + j));
        assert_each(&moa!(a: <n m>; transpose(store(a))), [60, 40], |[j, i]| page(i * j));
        let first = |x: Page, _: Page| x;
        assert_each(&moa!(a: <n m>; a inner(first, +) transpose(a)), [40, 40], |_| page(0));
    };
    std::thread::scope(|scope| {
        drop(std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, run).unwrap())
    });
}

#[test]
fn a_huge_array_costs_nothing_until_it_is_read() {
    let side = 1_usize << 20;
    let corner = moa!(<-1 -2> take (iota(side) outer(*) iota(side)));
    assert_eq!(corner.as_slice(), [(side - 1) * (side - 2), (side - 1) * (side - 1)]);
}

#[test]
fn an_empty_array_with_a_huge_extent_takes_no_time() {
    let a = Array::<f64, 2>::zeros([1 << 40, 0]);
    assert_eq!(moa!(a: <n m>; rev(a) + 1 rotate a).shape(), [1 << 40, 0]);
    assert_eq!(moa!(a: <n m>; sum(ravel(transpose(a)))), 0.0);
}

#[test]
fn transposes_are_right_across_tile_edges() {
    for shape @ [p, q, r] in [[1, 257, 255], [63, 2, 65], [129, 130, 3], [17, 33, 31], [1030, 1, 9]] {
        let a = counting(shape);
        assert_each(&moa!(a: <p q r>; transpose(a)), [r, q, p], |[k, j, i]| a[[i, j, k]]);
        assert_each(&moa!(a: <p q r>; <1 2 0> transpose a), [r, p, q], |[k, i, j]| a[[i, j, k]]);
        assert_each(&moa!(a: <p q r>; transpose@<2>(a)), [p, r, q], |[i, k, j]| a[[i, j, k]]);
    }
}

/// The extents leave partial vectors and partial tiles, for each size of element that has its own path.
#[test]
fn large_transposes_of_each_element_size() {
    fn check<T: moa_runtime::Element + PartialEq + std::fmt::Debug>(element: fn(usize) -> T) {
        let a = Array::from_fn([131, 150], |[i, j]| element(150 * i + j));
        crate::support::on_every_level(|| {
            let turned = moa!(a: <n m>; transpose(1 drop a));
            assert_eq!(turned, Array::from_fn([150, 130], |[j, i]| a[[i + 1, j]]));
        });
    }
    check(|k| k as u8);
    check(|k| k as f32);
    check(|k| k as i64);
    check(|k| moa_runtime::Complex::new(k as f64, 1.0));
}
