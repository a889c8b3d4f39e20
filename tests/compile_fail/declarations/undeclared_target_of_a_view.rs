use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    let mut out = vec![0.0; 4];
    moa!(v: <n>; 1 drop out = 1 drop v);
}
