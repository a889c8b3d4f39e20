use moa_runtime::moa;

fn main() {
    let mut v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; let back = rev(v); v = v + back);
}
