use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    let w = vec![1.0, 2.0, 3.0];
    moa!(v: <n>, w: <m>; v * w);
}
