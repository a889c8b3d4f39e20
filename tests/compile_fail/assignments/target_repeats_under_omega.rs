use moa_runtime::moa;

fn main() {
    let mut v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; <1 2> rotate@<0 1> v = 0.0);
}
