use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(#![paralel] v: <n>; v);
    moa!(#![allow(everything)] v: <n>; v);
    moa!(v: <n>; #![parallel] v);
    moa!(#![par allel] v: <n>; v);
}
