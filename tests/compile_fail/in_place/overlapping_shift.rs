use moa_runtime::moa;

fn main() {
    let mut v = vec![1.0, 2.0, 3.0, 4.0];
    let k = 1;
    moa!(v: <n>; 1 drop v = -1 drop v);
    moa!(v: <n>; v = k rotate v);
}
