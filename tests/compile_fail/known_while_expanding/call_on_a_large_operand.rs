use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; call(|x: [f64; 4]| x[0], <>, v));
    moa!(v: <300>; call(|x: [f64; 300]| x[0], <>, v));
}
