use moa_runtime::moa;

fn main() {
    let v = vec![1.0_f64, 2.0];
    moa!(v: <n>; v.square_root());
}
