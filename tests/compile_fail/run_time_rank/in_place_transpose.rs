use moa_runtime::{DynArray, moa};

fn main() {
    let (mut a, t) = (DynArray::<f64>::zeros(&[2, 2]), vec![1, 0]);
    moa!(a: <..>, t: <r>; a = t transpose a);
    moa!(a: <..>, t: <r>; t transpose a += a);
    moa!(a: <..>, t: <r>; t transpose a = rev(t) transpose a);
    moa!(a: <..>, t: <r>; ravel(t transpose a) = rev(ravel(t transpose a)));
    moa!(a: <..>, t: <r>; <0> psi a = <0> psi t transpose a);
}
