use moa_runtime::moa;

fn main() {
    let (a, v, u) = ([[1.0, 2.0], [3.0, 4.0]], [1.0_f64, 2.0], [0, 1]);
    moa!(a: <n m>; a.sum());
    moa!(v: <n>; v.argmax());
    moa!(u: <n>; exp(u as i32));
    moa!(u: <n>; mean(u as i32));
}
