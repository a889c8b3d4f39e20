use moa_runtime::moa;

mod layers {
    moa_runtime::moa_define! {
        pub fn gram(x) { x + transpose(x outer(*) x) }
        fn hidden(x) { x }
    }
}

fn main() {
    let (a, v, u) = ([[1.0, 2.0], [3.0, 4.0]], [1.0_f64, 2.0], [0, 1]);
    moa!(use layers::gram; v: <n>; gram(v));
    moa!(use layers::hidden; a: <n m>; hidden(a));
    moa!(u: <n>; use layers::gram; gram(u));
}
