use moa_runtime::{DynArray, moa};

fn main() {
    let (a, t) = (DynArray::<f64>::zeros(&[2, 2]), vec![1, 0]);
    moa!(a: <.. 2>; a);
    moa!(t: col<..>; t);
}
