use moa_runtime::moa;

fn main() {
    let a = [[1.0, 2.0], [3.0, 4.0]];
    let lengths = [1, 2];
    moa!(a: <2 2>; <1 2> take@<0 1> a);
    moa!(a: <n m>, lengths: <n>; lengths take@<0 1> a);
}
