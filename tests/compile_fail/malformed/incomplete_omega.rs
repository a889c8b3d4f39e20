use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; sum@(v));
    moa!(v: <n>; sum@1(v));
    moa!(v: <n>; v@<1>);
}
