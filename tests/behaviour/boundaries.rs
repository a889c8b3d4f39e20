//! Each kernel at the extents where its lanes, blocks and tiles end, on data at every distance from a vector's
//! alignment. An operand ends where its allocation does, so that valgrind sees any read past it.

use moa_runtime::{Array, DynArray, moa};

use crate::support::{assert_each, digits, on_every_level};

/// 0, 1, and each of the ends with its neighbours.
fn around(ends: &[usize]) -> Vec<usize> {
    [0, 1].into_iter().chain(ends.iter().flat_map(|&end| end - 1..=end + 1)).collect()
}

/// The elements of the array, after `skipped` others.
fn shifted<T: Copy + From<i8>, const R: usize>(a: &Array<T, R>, skipped: usize) -> Vec<T> {
    [&vec![T::from(0); skipped], a.as_slice()].concat()
}

#[test]
fn vectors() {
    on_every_level(|| {
        for (turn, n) in around(&[4, 8, 16, 32, 256, 512, 2048]).into_iter().enumerate() {
            let (x, skipped) = (digits::<f32, 1>([n], 1), 1 + turn % 15);
            let (source, mut target) = (shifted(&x, skipped), shifted(&x, 16 - skipped));
            let (v, w) = (&source[skipped..], &mut target[16 - skipped..]);
            assert_eq!(moa!(v: <n>; sum(v)), v.iter().sum::<f32>());
            assert_eq!(moa!(v: <n>; v dot v), v.iter().map(|x| x * x).sum::<f32>());
            assert_eq!(moa!(v: <n>; sum(v cat 3 rotate v)), 2.0 * v.iter().sum::<f32>());
            moa!(v, w: <n>; w = store(rev(w)) + 3 rotate v);
            assert!((0..n).all(|i| w[i] == v[n - 1 - i] + v[(i + 3) % n]), "{n}");
        }
    });
}

macro_rules! for_floats {
    ($($name:ident: $T:ty),*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn matrices() {
                let sides = around(&[8, 16, 32, 128]);
                let pairs = sides.iter().flat_map(|&side| [[side, 33], [33, side], [side, side]]);
                let shapes = Vec::from_iter(pairs.chain([[255, 3], [257, 17], [3, 2047], [17, 2049]]));
                on_every_level(|| {
                    for (turn, &[n, m]) in shapes.iter().enumerate() {
                        let (x, skipped) = (digits::<$T, 2>([n, m], 2), 1 + turn % 15);
                        let a = &shifted(&x, skipped)[skipped..];
                        assert_each(&moa!(a: <{n} {m}>; transpose(a)), [m, n], |[j, i]| x[[i, j]]);
                        assert_each(&moa!(a: <{n} {m}>; sum(a)), [m], |[j]| (0..n).map(|i| x[[i, j]]).sum());
                        let (d, t) = (DynArray::from(x.clone()), vec![1, 0]);
                        let turned = moa!(d: <..>, t: <r>; t transpose d).try_into().unwrap();
                        assert_each(&turned, [m, n], |[j, i]| x[[i, j]]);
                    }
                });
            }

            #[test]
            fn products() {
                let rows = around(&[4, 8]).into_iter().map(|n| [n, 65, 19]);
                let columns = around(&[16, 32, 256]).into_iter().map(|m| [5, 30, m]);
                let depths = around(&[16, 256]).into_iter().map(|k| [9, k, 33]);
                let shapes = Vec::from_iter(rows.chain(columns).chain(depths));
                on_every_level(|| {
                    for (turn, &[n, k, m]) in shapes.iter().enumerate() {
                        let (x, y, skipped) = (digits::<$T, 2>([n, k], 3), digits::<$T, 2>([k, m], 4), 1 + turn % 15);
                        let (a, b) = (&shifted(&x, skipped)[skipped..], &shifted(&y, 1)[1..]);
                        let expected = Array::from_fn([n, m], |[i, j]| (0..k).map(|at| x[[i, at]] * y[[at, j]]).sum::<$T>());
                        assert_eq!(moa!(a: <{n} {k}>, b: <{k} {m}>; a dot b), expected);
                        assert_eq!(moa!(a: <{n} {k}>, b: <{k} {m}>; a inner(+, |x, y| x * y) b), expected);
                    }
                });
            }
        }
    )*};
}
for_floats!(singles: f32, doubles: f64);
