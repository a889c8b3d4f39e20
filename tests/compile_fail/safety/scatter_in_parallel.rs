use moa_runtime::moa;

fn main() {
    let (mut v, u) = (vec![1, 2, 0], [0, 0, 1]);
    moa!(#![parallel] #![allow(scatter)] v, u: <n>; v[u] = 1);
}
