use moa_runtime::moa;

fn main() {
    const N: usize = 4;
    const M: usize = 3;
    let v = vec![1.0, 2.0, 3.0, 4.0];
    let w = vec![1.0, 2.0, 3.0];
    moa!(v: <N>, w: <M>; v + w);
}
