use moa_runtime::moa;

fn main() {
    let a = [[1.0, 2.0], [3.0, 4.0]];
    moa!(a: <2 2>; <1 2> psi a);
    moa!(a: <n m>; <-1> psi a);
}
