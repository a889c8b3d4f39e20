use moa_runtime::moa;

fn main() {
    let (mut v, u) = (vec![1, 2, 0], [0, 0, 1]);
    moa!(v, u: <n>; v[u] += v);
    moa!(#![allow(scatter)] v, u: <n>; v[u] = v);
    moa!(#![allow(scatter)] v: <n>; v[v] = 0);
    moa!(#![allow(scatter)] v, u: <n>; let w = rev(v); v[u] = w);
}
