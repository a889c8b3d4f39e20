use moa_runtime::moa;

fn main() {
    let (v, w) = (vec![1.0_f64], vec![1.0_f32]);
    moa!(v, w: <n>; v cat w);
}
