use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; max(0 take v));
    moa!(v: <n>; reduce(-, 0 take v));
}
