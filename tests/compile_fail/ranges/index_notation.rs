use moa_runtime::moa;

fn main() {
    let (a, v, u) = ([[1.0, 2.0], [3.0, 4.0]], [1.0_f64, 2.0], [0, 1]);
    moa!(v: <n>; each(i in 0..n, j in 0..i; v[j]));
    moa!(v: <n>; each(i in 0..n; sum(v[..i])));
    moa!(v: <n>; sum(d in -1..=1; d as f64 * v[d + 1]));
    moa!(a: <n 2>; each(i in 0..n; a[i, 2]));
    moa!(v: <n>; argmax(i in 0..n; v[i]));
    moa!(a: <n m>; (a > 0.0) compress@<1 1> a);
    moa!(v: <n>, u: <k>; v[u] += v[0]);
    moa!(v: <n>; 1 extend(mirror) v);
    moa!(a: <n m>; a[0, 0, 0]);
}
