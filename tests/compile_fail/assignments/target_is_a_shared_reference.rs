use moa_runtime::moa;

fn main() {
    let v: &[f64] = &[1.0, 2.0];
    moa!(v: <n>; v *= 2.0);
}
