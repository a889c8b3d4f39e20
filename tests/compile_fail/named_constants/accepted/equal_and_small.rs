use moa_runtime::moa;

const N: usize = 256;
const M: usize = 256;

fn main() {
    let (mut v, w) = ([0_usize; N], [1_usize; M]);
    moa!(v: <N>, w: <M>; v = w + iota(N); v = rev(v));
    assert_eq!((v[0], v[N - 1]), (N, 1));
}
