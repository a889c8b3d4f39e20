use moa_runtime::moa;

fn main() {
    let mut v = vec![1, 2, 3];
    moa!(v: <n>, w: <n> = v; let old = v * 10; w = 0; v = old);
    moa!(w: <n> = v; let old = w * 10; v = 0; w = old);
}
