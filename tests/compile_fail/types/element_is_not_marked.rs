use moa_runtime::moa;

fn main() {
    #[derive(Clone, Copy)]
    struct Metres(f64);
    let v = vec![Metres(1.0)];
    moa!(v: <n>; rev(v));
}
