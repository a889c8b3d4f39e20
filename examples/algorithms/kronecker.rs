//! The Kronecker product: an outer product, with the rows of both factors brought together.

use moa_runtime::{Array, moa, moa_prove};

pub fn product(a: &Array<f64, 2>, b: &Array<f64, 2>) -> Array<f64, 2> {
    moa!(a: <n m>, b: <p q>; <(n * p) (m * q)> reshape <0 2 1 3> transpose (a outer(*) b))
}

// The mixed-product rule, for all extents.
moa_prove! {
    a: <n m>, b: <p q>, c: <m r>, d: <q s>;
    fn kronecker(x, y) = (shape(x) * shape(y)) reshape <0 2 1 3> transpose (x outer(*) y);
    kronecker(a, b) dot kronecker(c, d) == kronecker(a dot c, b dot d)
}

#[test]
fn it_agrees_with_nalgebra() {
    use crate::sample;

    let matrix =
        |a: &Array<f64, 2>| nalgebra::DMatrix::from_row_slice(a.shape()[0], a.shape()[1], a.as_slice());
    for [a, b] in [[[2, 3], [4, 5]], [[1, 7], [6, 1]], [[0, 2], [3, 3]]].map(|shapes| shapes.map(sample)) {
        let theirs = matrix(&a).kronecker(&matrix(&b));
        assert_eq!(product(&a, &b), Array::from_fn(theirs.shape().into(), |[i, j]| theirs[(i, j)]));
    }
}
