use moa_runtime::moa;

fn main() {
    let a = [[1.0, 2.0], [3.0, 4.0]];
    let amounts = vec![1, 1];
    moa!(a: <n m>, amounts: <r>; amounts take a);
}
