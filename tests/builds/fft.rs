fn main() {
    let mut x = vec![moa_runtime::Complex64::ONE; std::env::args().len()];
    println!("{:?}", moa_runtime::fft::forward(&mut x));
}
