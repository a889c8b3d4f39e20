use moa_runtime::moa;

fn main() {
    let v = vec![1_i32, 2];
    moa!(v: <n>; if v { v } else { -v });
}
