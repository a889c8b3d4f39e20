use moa_runtime::moa;

fn main() {
    let v = vec![4, 9, 1, 7];
    let a = moa_runtime::Array::<i32, 2>::zeros([2, 2]);
    moa!(v: <n>; v[v > 5]);
    moa!(a: <n n>; a - sum@<1>(a));
    moa!(a: <n m>; a - sum@<1>(a));
    moa!(a: <n m>; a - sum(a));
}
