use moa_runtime::moa;

fn main() {
    let (v, calls) = (vec![1.0_f64], std::cell::Cell::new(0.0));
    moa!(#![parallel] v: <n>; map(|x: f64| calls.replace(x), v));
}
