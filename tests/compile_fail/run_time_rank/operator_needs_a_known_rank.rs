use moa_runtime::{DynArray, moa};

fn main() {
    let (a, t) = (DynArray::<f64>::zeros(&[2, 2]), vec![1, 0]);
    moa!(a: <..>; sum(a));
    moa!(a: <..>; 1 take a);
    moa!(a: <..>, t: <r>; t cat a);
    moa!(a: <..>; a[0]);
    moa!(a: <..>; reduce(+, a));
    moa!(a: <..>; call(f64::abs, <>, a));
    moa!(a: <..>; a +@<1 1> a);
    moa!(a: <..>, t: <..>; t transpose a);
    moa!(a: <n m>, t: <r>; t reshape@<1 1> a);
    moa!(#![allow(scatter)] a: <..>, t: <r>, v: <n> = [0.0; 4]; v[t] = a);
}
