use moa_runtime::moa;

fn main() {
    let a = [[1.0, 2.0], [3.0, 4.0]];
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(a: <n m>, v: <m>; a cat v);
    moa!(v: <m>; v cat 1.0);
}
