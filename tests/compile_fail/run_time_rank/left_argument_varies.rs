use moa_runtime::{DynArray, moa};

fn main() {
    let (a, v) = (DynArray::<i32>::zeros(&[2, 2]), vec![0, 1]);
    moa!(a: <..>, v: <n>; fn f(i) = count(<i> psi a); f@<0>(v));
    moa!(a: <..>, v: <n>; fn f(i) = count(<i i> psi a); f@<0>(iota(n)));
    moa!(a: <..>, v: <n>; fn f(i) = count(<i 0> transpose a); f@<0>(v));
    moa!(v: <n>; fn f(i) = count((n reshape i) reshape 0); f@<0>(v));
}
