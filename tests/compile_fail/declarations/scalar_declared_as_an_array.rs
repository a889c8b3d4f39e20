use moa_runtime::moa;

fn main() {
    let x = 2.0_f64;
    moa!(x: <n>; x + x);
}
