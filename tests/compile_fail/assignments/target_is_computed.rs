use moa_runtime::moa;

fn main() {
    let mut v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; v + v = 0.0);
    moa!(v: <n>; v cat v = 0.0);
    moa!(v: <n>; 9 resize v = 0.0);
}
