use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <4>; 5 take v);
    moa!(v: <n>; (n + 1) drop v);
}
