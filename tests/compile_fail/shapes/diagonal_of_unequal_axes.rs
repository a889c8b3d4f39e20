use moa_runtime::moa;

fn main() {
    let b = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    moa!(b: <2 3>; <0 0> transpose b);
}
