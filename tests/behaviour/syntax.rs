//! Delimiters, precedence and vectors.

use moa_runtime::{Array, moa};

use crate::support::{assert_matrix, assert_vector, counting};

const V: [i64; 5] = [1, 2, 3, 4, 5];

#[test]
fn any_delimiter_works() {
    let v = V;
    assert_eq!([moa!(v: <n>; sum(v)), moa![v: <n>; sum(v)], moa! { v: <n>; sum(v) }], [15; 3]);
}

#[test]
fn the_last_statement_decides_the_type() {
    let (v, mut out) = (V, [0; 5]);
    let array: Array<i64, 2> = moa!(v: <n>; <1 n> reshape v);
    let scalar: i64 = moa!(v: <n>; <4> psi v);
    let () = moa!(v: <n>; out = v);
    let () = moa!(v, out: <n>; out += v;);
    assert_eq!((array.as_slice(), scalar, out), (&V[..], 5, [2, 4, 6, 8, 10]));
}

#[test]
fn an_invocation_is_an_ordinary_expression() {
    let v = V;
    assert_eq!(moa!(v: <n>; rev(v)).as_slice()[0] + moa!(v: <n>; max(v)).pow(2), 30);
    assert_eq!(moa!(w: <n> = moa!(v: <n>; v * v); sum(w) + { moa!(v: <k>; sum(v)) }), 70);
}

#[test]
fn words_group_to_the_right() {
    let v = V;
    assert_vector(moa!(v: <n>; 2 take 1 drop v), &[2, 3]);
    assert_vector(moa!(v: <n>; <9> cat 2 take 1 rotate v), &[9, 2, 3]);
    assert_vector(moa!(v: <n>; <8> cat <9> cat 1 take v), &[8, 9, 1]);
}

#[test]
fn words_bind_tighter_than_rusts_operators() {
    let v = V;
    assert_vector(moa!(v: <n>; 1 rotate v + v), &[3, 5, 7, 9, 6]);
    assert_vector(moa!(v: <n>; v * 1 rotate v), &[2, 6, 12, 20, 5]);
    assert_vector(moa!(v: <n>; 1 drop v - -1 drop v), &[1; 4]);
    assert_eq!(moa!(v: <n>; v dot v - 5), 50);
}

#[test]
fn unary_operators_and_casts_bind_tighter_than_words() {
    let (v, half) = (V, 2.5);
    assert_vector(moa!(v: <n>; -2 take -v), &[-4, -5]);
    assert_vector(moa!(v: <n>; half as usize take v as f64), &[1.0, 2.0]);
    assert_vector(moa!(v: <n>; <1 2> cat 1 take -v as u8), &[1, 2, 255]);
}

#[test]
fn methods_and_indices_bind_tightest() {
    let v = V;
    assert_vector(moa!(v: <n>; -v.pow(2)), &[-1, -4, -9, -16, -25]);
    assert_vector(moa!(v: <n>; 1 take v[<4 0>]), &[5]);
}

#[test]
fn rusts_operators_keep_their_order() {
    let v = V;
    assert_vector(moa!(v: <n>; 20 - v - 2 * v % 4), &V.map(|x| 20 - x - 2 * x % 4));
    assert_vector(moa!(v: <n>; v | 8 ^ v & 6 << 1 + v % 2), &V.map(|x| x | (8 ^ (x & (6 << (1 + x % 2))))));
    assert_vector(moa!(v: <n>; v == 1 || v > 2 && v != 4), &[true, false, true, false, true]);
    assert_vector(moa!(v: <n>; (v < 2) | (v >= 5) | !(v <= 3)), &[true, false, false, true, true]);
}

#[test]
fn a_vector_holds_any_scalars() {
    let (k, n) = (7, 5);
    assert_vector(moa!(<1 -2 k (n - 1)>), &[1, -2, 7, 4]);
    assert_vector(moa!(<k, -k, -(n + 1), -{ k * n },>), &[7, -7, -6, -35]);
    assert_vector(moa!(<0.5 -1.5>), &[0.5, -1.5]);
    assert_vector(moa!(<true false>), &[true, false]);

    let v = V;
    assert_vector(moa!(v: <n>; <(min(v)) (max(v))>), &[1, 5]);
    assert_vector(moa!(v: <n>; <> cat v), &V);
}

#[test]
fn vectors_may_touch_the_symbols_beside_them() {
    let (v, mut out) = ([1, 5], [0; 2]);
    assert_vector(moa!(v:<2>;<2 3><v), &[false, true]);
    assert_vector(moa!(v:<2>;<2 3>>v), &[true, false]);
    assert_vector(moa!(v:<2>;<-1 5>==v), &[false, true]);
    moa!(out:<2>=out;out=<-1 2>-<1 1>);
    assert_eq!(out, [-2, 1]);
}

#[test]
fn an_operators_name_may_be_a_variable() {
    let (sum, shape, take, cat, dot) = (V, [2_usize, 2], 4, 100, 2);
    assert_eq!(moa!(sum: <n>; sum(sum) + cat * dot), 215);
    assert_matrix(moa!(sum: <n>, shape: <2>; shape reshape take take sum), [[1, 2], [3, 4]]);
}

#[test]
fn a_raw_identifier_is_a_name() {
    let (r#in, r#type) = (counting([3]), 2);
    assert_vector(moa!(r#in: <n>; r#in * r#type), &[0, 2, 4]);
}

#[test]
fn paths_and_constants_are_scalars() {
    const SCALE: f64 = 2.0;
    let v = [1.0, 0.5];
    assert_vector(
        moa!(v: <n>; SCALE * v * std::f64::consts::PI),
        &[std::f64::consts::TAU, std::f64::consts::PI],
    );
}
