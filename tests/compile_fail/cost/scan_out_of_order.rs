use moa_runtime::moa;

fn main() {
    let (a, v, u) = ([[1.0, 2.0], [3.0, 4.0]], [1.0_f64, 2.0], [0, 1]);
    moa!(v: <n>, u: <k>; scan(+, v)[u]);
    moa!(v: <n>; scan(+, v) + rev(scan(+, v)));
    moa!(v: <n>; scan(+, rev(scan(+, v))));
    moa!(a: <n m>; sum(ravel(scan(+, a))));
    moa!(a: <n m>, v: <m>; 20 windows (a dot v));
    moa!(v: <n>; v = rev(scan(+, v)));
}
