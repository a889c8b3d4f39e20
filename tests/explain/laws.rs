//! Each law holds for all extents, or this file does not compile.

use moa_runtime::moa_prove;

// ψ
moa_prove!(a: <n m p>; <j> psi <i> psi a == <i j> psi a);
moa_prove!(a: <n m>; <i j> psi a == <(gamma(<n m>, <i j>))> psi ravel(a));
moa_prove!(a: <n m>; iota(shape(a)) psi@<1 2> a == a);
moa_prove!(a, b: <n m>; <i> psi (a + b) == <i> psi a + <i> psi b);

// take and drop. An extent, unlike an amount, is never negative.
moa_prove!(a: <n m>, u: <j>, v: <k>; j take k take a == j take a);
moa_prove!(a: <n m>, u: <j>, v: <k>; j drop k drop a == (j + k) drop a);
moa_prove!(a: <n m>, v: <k>; k drop a == (k - n) take a);
moa_prove!(a: <n m>, v: <k>; (k take a) cat (k drop a) == a);

// rev and rotate
moa_prove!(a: <n m>; rev(rev(a)) == a);
moa_prove!(a: <n m>; rev(k take a) == -k take rev(a));
moa_prove!(a: <n m>; j rotate k rotate a == (j + k) rotate a);
moa_prove!(a: <n m>; rev(k rotate a) == -k rotate rev(a));
moa_prove!(a: <n m>, v: <k>; (k drop a) cat (k take a) == k rotate a);

// cat
moa_prove!(a: <n>, b: <m>, c: <p>; (a cat b) cat c == a cat (b cat c));
moa_prove!(a: <n p>, b: <m p>; rev(a cat b) == rev(b) cat rev(a));
moa_prove!(a: <n p>, b: <m p>; n rotate (a cat b) == b cat a);

// ravel and reshape
moa_prove!(a: <n m p>; shape(a) reshape ravel(a) == a);
moa_prove!(a: <n m>; <r c> reshape <p q> reshape a == <r c> reshape a);
moa_prove!(a: <n p>, b: <m p>; ravel(a cat b) == ravel(a) cat ravel(b));
moa_prove!(a: <n m>; ravel(k rotate a) == (k * m) rotate ravel(a));

// transpose
moa_prove!(a: <n m>; transpose(transpose(a)) == a);
moa_prove!(a: <n m p>; <1 2 0> transpose <1 2 0> transpose a == <2 0 1> transpose a);
moa_prove!(a: <n m>; transpose(rev(a)) == rev@<1>(transpose(a)));

// All at once
moa_prove!(a: <3 5 4>; <1 2> psi 2 take rev(a) == <1 2> psi a);
moa_prove! {
    a: <n p>, b: <m p>;
    <i> psi transpose(rev(m take n rotate (a cat b))) == rev(<i> psi transpose(<m p> reshape ravel(b)))
}

// Products
moa_prove!(a: <n k>, b: <k m>; transpose(a dot b) == transpose(b) dot transpose(a));
moa_prove!(a: <n k>, b: <k m>; a dot b == sum(transpose(a) outer(*)@<1 1> b));
moa_prove!(a: <n k>, b: <k m>, c: <m p>; (a dot b) dot c == a dot (b dot c));

// Slices, borders and index notation
moa_prove!(v: <n>; v[1..] == 1 drop v);
moa_prove!(v: <n>; v[..;2] == v[2 * iota((n + 1) / 2)]);
moa_prove!(v: <n>; (k pad(0) v)[k..n + k] == v);
moa_prove!(v: <n>; (2 windows v)[.., 1] == 1 drop v);
moa_prove!(v: <n>; (1 extend(wrap) v)[2..] == 1 rotate v);
moa_prove!(v: <n>; rev(2 extend(symmetric) v) == 2 extend(symmetric) rev(v));
moa_prove!(a: <m n>; each(i in 0..n, j in 0..m; a[j, i]) == transpose(a));
moa_prove!(a: <n k>, b: <k m>; each(i in 0..n, j in 0..m; sum(l in 0..k; a[i, l] * b[l, j])) == a dot b);
moa_prove!(a: <n n>; sum(i in 0..n, j in 0..i; a[i, j]) == sum(j in 0..n, i in j + 1..n; a[i, j]));
moa_prove!(v: <n>; scan(+, v) == each(i in 0..n; sum(k in 0..=i; v[k])));

// The FFT's reshape-transpose, twice, in blocks of any size; one final transpose undoes both.
moa_prove! {
    x: <r c c>;
    fn reshape_transpose(y) = <(r * c) c> reshape transpose(y);
    let twice = reshape_transpose(reshape_transpose(<(r * c) c> reshape x));
    ravel(transpose(<(c * c) r> reshape twice)) == ravel(x)
}

// The same on the hypercube, where the final transpose rotates the axes.
moa_prove! {
    x: <32>;
    fn reshape_transpose(y) = <8 4> reshape transpose(y);
    let twice = reshape_transpose(reshape_transpose(<8 4> reshape x));
    ravel((1 rotate iota(5)) transpose (5 reshape 2) reshape twice) == x
}

/// A claim stands among statements too, evaluates nothing, and means any `k`, not the one in scope.
#[test]
fn a_law_that_is_proved_holds_when_it_is_run() {
    let (a, k) = ([3, 1, 4, 1, 5], -7);
    moa_prove!(a: <n>; rev(k rotate a) == -k rotate rev(a));
    assert!(moa_runtime::moa!(a: <n>; all(rev(k rotate a) == -k rotate rev(a))));
}
