use moa_runtime::moa;

fn main() {
    let b = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(b: <n m>, v: <m>; b +@<1 0> v);
}
