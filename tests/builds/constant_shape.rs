fn main() {
    let mut x = [std::env::args().len() as f64; 16];
    moa_runtime::moa!(#![inline] x: <16>; x = -x);
    println!("{x:?}");
}
