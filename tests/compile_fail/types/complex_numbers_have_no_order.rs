use moa_runtime::moa;

fn main() {
    let z = vec![moa_runtime::Complex64::new(1.0, 2.0)];
    moa!(z: <n>; max(z));
}
