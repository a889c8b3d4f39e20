use moa_runtime::{DynArray, moa};

fn main() {
    let (a, t) = (DynArray::<f64>::zeros(&[2, 2]), vec![1.0_f64, 0.0]);
    moa!(a: <..>, t: <r>; t transpose a);
}
