use moa_runtime::moa;

fn main() {
    let (v, u, w, mut h) = (vec![4, 9, 1, 7], vec![0_usize, 0], vec![1, 1], vec![0; 2]);
    let a = moa_runtime::Array::<i32, 2>::zeros([2, 2]);
    moa!(v: <n>; v[v > 5]);
    moa!(h: <n>, u, w: <k>; h[u] += w);
    moa!(#![allow(scatter)] h: <n>, u, w: <k>; h[u] += w);
    moa!(a: <n n>; a - sum@<1>(a));
    moa!(a: <n m>; a - sum@<1>(a));
    moa!(a: <n m>; a - sum(a));
}
