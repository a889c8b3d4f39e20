use moa_runtime::moa;

fn main() {
    moa!(v: <n>; v + v);
}
