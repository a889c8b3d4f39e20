use moa_runtime::moa;

fn main() {
    let (mut v, u) = (vec![1, 2, 0], [0, 0, 1]);
    moa!(#![allow(scatter)] v, u: <n>; (v + 1)[u] = 1);
    moa!(#![allow(scatter)] v, u: <n>; v[u][u] = 1);
    moa!(#![allow(scatter)] v, u: <n>; rev(v[u]) = 1);
    moa!(#![allow(scatter)] v: <..>, u: <n>; v[u] = 1);
}
