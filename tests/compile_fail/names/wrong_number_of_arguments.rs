use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; sum(v, v));
    moa!(v: <n>; reduce(v));
    moa!(v: <n>; fn twice(x) = x + x; twice(v, v));
}
