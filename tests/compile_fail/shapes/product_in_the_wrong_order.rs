use moa_runtime::moa;

fn main() {
    let a = [[1.0, 2.0], [3.0, 4.0]];
    let b = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    moa!(a: <n k>, b: <k m>; b dot a);
}
