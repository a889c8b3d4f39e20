//! Every formula runs on a thread with 128 KiB of stack. An overflow aborts all of these tests.

use moa_runtime::{Array, Complex64, DynArray, Element, moa};

use crate::support::{assert_each, counting, on_every_level, on_small_stack};

fn ones<T: From<u8>>(side: usize) -> Array<T, 2> {
    Array::from_fn([side, side], |_| T::from(1))
}

#[test]
fn products() {
    on_small_stack(|| {
        let (a, k) = (ones::<f64>(260), ones::<i64>(140));
        assert_each(&moa!(a: <n n>; a dot a + a dot transpose(a)), [260, 260], |_| 520.0);
        assert_each(&moa!(k: <n n>; k dot k -@<1 1> sum(k inner(+, -) k)), [140, 140], |_| 140);
    });
}

#[test]
fn transposes_and_reductions_across_rows() {
    on_small_stack(|| {
        on_every_level(|| {
            let (bytes, a, wide) = (ones::<u8>(64), counting([150, 150]), counting([20, 3000]));
            assert_eq!(moa!(bytes: <n n>; transpose(bytes)), bytes);
            assert_each(&moa!(a: <n n>, b: <n n> = a; transpose(a + b)), [150, 150], |[i, j]| 2 * a[[j, i]]);
            assert_each(&moa!(wide: <n m>; wide -@<1 1> min(wide)), [20, 3000], |[i, _]| 3000 * i as i64);
        });
    });
}

#[test]
fn many_tiles_and_stores_at_once() {
    on_small_stack(|| {
        let a = Array::from_fn([17, 2100], |_| Complex64::ONE);
        let rest = moa! {
            a: <n m>;
            fn less(x, k) = x -@<1 1> sum(a * k);
            less(less(less(less(less(less(less(less(a, 1.0), 2.0), 3.0), 4.0), 5.0), 6.0), 7.0), 8.0)
        };
        assert_each(&rest, [17, 2100], |_| Complex64::from(1.0 - 17.0 * 36.0));
        let v = vec![Complex64::ONE; 256];
        let total = moa! {
            v: <n>;
            fn once(x) = store(x + v);
            fn four_times(x) = once(once(once(once(x))));
            sum(four_times(four_times(four_times(four_times(four_times(v))))))
        };
        assert_eq!(total.re, 21.0 * 256.0);
    });
}

#[test]
fn scans_and_batches_of_sines() {
    on_small_stack(|| {
        let a = Array::from_fn([5, 2100], |_| 0.0);
        let waves = moa! {
            a: <n m>;
            fn twice(x) = sin(sin(x));
            fn wave(x) = scan@<1>(+, twice(twice(twice(x))) + cos(x) - 1.0);
            wave(wave(wave(a))) + scan(+, cos(a))
        };
        assert_each(&waves, [5, 2100], |[i, _]| 1.0 + i as f64);
        let (x, v) = ([[[1.0]; 2]; 16], [7.0]);
        let small = moa!(x: <16 2 1>, v: <1>; v cat 32 reshape (if x < 2.0 { store(scan(-, x)) } else { x }));
        assert_each(&small, [33], |[i]| if i == 0 { 7.0 } else { 1.0 - ((i - 1) / 2) as f64 });
    });
}

#[test]
fn a_store_in_many_copies_of_a_loop() {
    on_small_stack(|| {
        let (v, a) = ([1, -2, 3, -4, 5, -6], [[0; 6]; 6]);
        let rows =
            moa!(v: <6>, a: <6 6>; scan@<1>(+, each(i in 0..6; 6 take (((v > 0) compress v) cat a[i]))));
        assert_each(&rows, [6, 6], |[_, j]| [1, 4, 9][j.min(2)]);
    });
}

#[test]
fn large_elements() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Wide([u64; 16]);
    impl Element for Wide {}
    let add = |x: Wide, y: Wide| Wide(std::array::from_fn(|k| x.0[k] + y.0[k]));
    on_small_stack(|| {
        let a = Array::from_fn([50, 50], |_| Wide([1; 16]));
        let sums = moa!(a: <n n>; map@<1 1>(add, transpose(a) inner(add, add) a, store(reduce(add, a))));
        assert_each(&sums, [50, 50], |_| Wide([150; 16]));
    });
}

#[test]
fn constant_shapes_that_are_written_out() {
    on_small_stack(|| {
        let (a, b) = ([[1.0_f64; 16]; 16], [[Complex64::ONE; 8]; 8]);
        assert_each(&moa!(a: <16 16>; store(a dot a) dot store(a + a)), [16, 16], |_| 512.0);
        assert_each(&moa!(b: <8 8>; (b dot b) * b + transpose(b) * rev(b)), [8, 8], |_| Complex64::from(9.0));
    });
}

#[test]
fn run_time_rank() {
    on_small_stack(|| {
        let (mut a, t) = (DynArray::from(counting([4, 4, 4])), vec![1, 2, 0]);
        let [b, c, d, e, f, g] = [(); 6].map(|()| a.clone());
        moa! {
            a, b, c, d, e, f, g: <..>, t: <r>;
            a = transpose(b) + transpose(c) + t transpose d + t transpose e + transpose(t transpose f) + g
        }
        assert_eq!(a[[1, 0, 0]], 1 + 1 + 1 + 1 + 4 + 16);
    });
}
