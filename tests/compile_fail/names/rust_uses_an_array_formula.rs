use moa_runtime::moa;

fn main() {
    let (v, mask) = (vec![1], 64);
    moa!(v: <n>; let mask = v + 1; map(|x: i32| x | mask, v));
    moa!(v: <n>; let mask = v + 1; map(|x: i32| x | 1 | mask | 2, v));
    moa!(v: <n>; let mask = v + 1; map(|x: i32| { let y: i32 = mask; let mask = 2; x + y + mask }, v));
    let _ = mask;
}
