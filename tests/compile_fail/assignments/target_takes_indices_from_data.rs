use moa_runtime::moa;

fn main() {
    let mut v = vec![1.0, 2.0, 3.0, 4.0];
    let u = [[0], [0]];
    moa!(v: <n>, u: <k 1>; u psi@<1 1> v = 0.0);
}
