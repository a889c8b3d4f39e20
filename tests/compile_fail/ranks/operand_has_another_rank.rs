use moa_runtime::moa;

fn main() {
    let a = moa_runtime::Array::<f64, 2>::zeros([2, 2]);
    moa!(a: <n>; sum(a));
}
