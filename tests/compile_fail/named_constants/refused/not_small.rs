use moa_runtime::moa;

const N: usize = 300;

fn main() {
    let mut v = [0.0; N];
    moa!(v: <N>; v = rev(v));
}
