use moa_runtime::moa;

fn main() {
    unsafe fn peek(x: f64) -> f64 {
        x
    }
    let v = vec![1.0_f64, 2.0];
    moa!(v: <n>; v + { peek(1.0) });
    moa!(v: <n>; map(|x| peek(x), v));
    moa!(v: <n>; f64::to_int_unchecked::<i32>(v));
    moa!(v: <n>; v.to_int_unchecked::<i32>());
}
