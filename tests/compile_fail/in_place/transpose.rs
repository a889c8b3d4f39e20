use moa_runtime::moa;

fn main() {
    let mut a = [[1.0, 2.0], [3.0, 4.0]];
    moa!(a: <n n>; a += transpose(a));
}
