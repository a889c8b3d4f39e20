fn main() {
    let (a, mut out) = (vec![1.0_f64; std::env::args().len()], vec![0.0; 3]);
    moa_runtime::moa!(a: <n>; out = 2.0 * a - a * a);
    println!("{out:?}");
}
