use moa_runtime::moa;

fn main() {
    let v = vec![1, -2, 3];
    for _ in 0..2 {
        moa!(#![inline] v: <n>; fn f(x) = { if x < 0 { continue; } x }; f@<0>(v));
    }
}
