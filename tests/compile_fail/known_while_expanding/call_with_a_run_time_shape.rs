use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    let k = 1;
    moa!(v: <4>; call(|x: [f64; 4]| x, <k>, v));
}
