use moa_runtime::moa;

fn main() {
    let (mut v, u) = (vec![1, 2, 0], [0, 0, 1]);
    moa!(#![allow(scatter)] v, u: <n>; (v + 1)[u] = 1);
    moa!(#![allow(scatter)] v, u: <n>; store(v + 1)[u] = 1);
    moa!(#![allow(scatter)] v, u: <n>; (v cat u)[u] = 1);
    moa!(#![allow(scatter)] v: <..>, u: <n>; v[u] = 1);
}
