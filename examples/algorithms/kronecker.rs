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
