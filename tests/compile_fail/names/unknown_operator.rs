use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; revers(v));
    moa!(v: <n>; cbrt(v));
}
