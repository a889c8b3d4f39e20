use moa_runtime::moa;

fn main() {
    let mut v = vec![1.0, 2.0, 3.0, 4.0];
    let u = [1, 0, 3, 2];
    moa!(v, u: <n>; v = v[u]);
}
