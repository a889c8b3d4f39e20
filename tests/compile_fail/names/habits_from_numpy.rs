use moa_runtime::moa;

fn main() {
    let (a, v, u) = ([[1.0, 2.0], [3.0, 4.0]], [1.0_f64, 2.0], [0, 1]);
    moa!(a: <n m>; sum(a, 1));
    moa!(v: <n>; cumsum(v));
    moa!(v: <n>; v[v > 0.0]);
    moa!(a: <n m>; a[a > 0.0] = 0.0);
    moa!(a: <n n>, u: <k>; a[u, u]);
    moa!(self.w: <n>; self.w);
    moa!(a: <n m>, v: <n>; if v > 0.0 { a } else { 0.0 });
    moa!(a: <n m>; a[1:, :]);
    moa!(v: <n>; v[..-1]);
    moa!(a: <n m>; a[[0, 1]]);
    moa!(a: <n m>; sum(a, axis = 1));
    moa!(a: <n m>; scan(+, a, 1));
    moa!(v: <n>; let (low, high) = (min(v), max(v)); high - low);
    moa!(v: <n>; sum(i in (0..n).step_by(2); v[i]));
    moa!(v: <n>; abs(v));
    moa!(v: <n>; pad(v, 1));
    moa!(a: <n m>, v: <m>; a += v);
    moa!(v: <n>; v > 0.0 compress v);
    moa!(v: <n>; std(v));
    moa!(a: <n m>; a[.., -1]);
    moa!(x: <b n n>; x dot x);
    moa!(a: <n m>, w: <m m>; fn norm(v) = v - mean(v); (norm@<1>(a) dot w) dot transpose(a));
}
