//! Claims whose truth is known from the mathematics.

use super::{Verdict, has_proof, verdict_on};

const TRUE: &str = "
    a: <n m>; transpose(transpose(a)) == a
    a: <n m p>; <1 2 0> transpose <1 2 0> transpose a == <2 0 1> transpose a
    a: <n m p>; <j> psi <i> psi a == <i j> psi a
    a: <n m>; <i> psi rev(a) == <(n - 1 - i)> psi a
    a: <n m>; <i j> psi a == <(gamma(<n m>, <i j>))> psi ravel(a)
    a: <n m>; <k> psi ravel(a) == gamma_inv(<n m>, k) psi a
    a: <n m>; iota(<n m>) psi@<1 2> a == a
    a: <n>; a[iota(n)] == a
    a: <n>; iota(n) / 2 == store(iota(n) / 2)
    a: <1>, u: <m>; a[u] == <m> reshape a[0]
    a: <n>, u: <m>; a[u] == rev(rev(a))[u]
    a, b: <n>, u: <m>; a[u] + b[u] == (a + b)[u]
    a: <n>; a[n - 1 - iota(n)] == rev(a)
    a: <n>, v: <k>; k rotate a == a[(iota(n) + k) % n]
    a: <n m>; rev(rev(a)) == a
    a: <n m>; rev(k take a) == -k take rev(a)
    a: <n m>; rev(k drop a) == -k drop rev(a)
    a: <n m>; <j k> take a == j take k take@<0 1> a
    a: <n>, u: <j>, v: <k>; j drop k drop a == (j + k) drop a
    a: <n>, u: <j>, v: <k>; j take k take a == j take a
    a: <n>, v: <k>; (k take a) cat (k drop a) == a
    a: <n>, v: <k>; (k drop a) cat (k take a) == k rotate a
    a: <n m>; j rotate k rotate a == (j + k) rotate a
    a: <n m>; -k rotate k rotate a == a
    a: <n>; (k + n) rotate a == k rotate a
    a: <n>; rev(k rotate a) == -k rotate rev(a)
    a: <n>; 1000 rotate -999 rotate a == 1 rotate a
    a: <n m>; <j k> rotate transpose(a) == transpose(<k j> rotate a)
    a: <n m>; ravel(k rotate a) == (k * m) rotate ravel(a)
    a: <n>, b: <m>, c: <p>; (a cat b) cat c == a cat (b cat c)
    a: <n p>, b: <m p>; rev(a cat b) == rev(b) cat rev(a)
    a: <n p>, b: <m p>; n rotate (a cat b) == b cat a
    a: <n p>, b: <m p>; n drop (a cat b) == b
    a: <n p>, b: <m p>; ravel(a cat b) == ravel(a) cat ravel(b)
    a: <n p>, b: <m p>; transpose(a cat b) == transpose(a) cat@<1 1> transpose(b)
    a: <n>; (2 * n) resize a == a cat a
    a: <n m>; rev(ravel(a)) == ravel(rev(rev@<1>(a)))
    a: <n m p>; shape(a) reshape ravel(a) == a
    a: <n m>; <n m> reshape <p q> reshape a == a
    a: <n m>; ravel(<p q> reshape a) == ravel(a)
    a: <n m>, v: <k>; ravel(k take a) == (k * m) take ravel(a)
    a: <{2 * n}>, v: <_>; ravel(<n 2> reshape a) == a
    x: <n>; fn t(y, c) = ravel(transpose(<(n / c) c> reshape y)); t(t(x, c), n / c) == x
    x: <r c>; ravel(transpose(<c r> reshape transpose(x))) == ravel(x)
    x: <a b c>; fn t(y, k) = transpose(<(a * b * c / k) k> reshape y); ravel(t(t(t(x, c), b), a)) == ravel(x)
    x: <r c c>; fn t(y) = <(r * c) c> reshape transpose(y); ravel(transpose(<(c * c) r> reshape t(t(<(r * c) c> reshape x)))) == ravel(x)
    x: <32>; fn t(y) = <8 4> reshape transpose(y); ravel((-1 rotate iota(5)) transpose (5 reshape 2) reshape t(<8 4> reshape x)) == ravel((1 rotate iota(5)) transpose (5 reshape 2) reshape x)
    x: <32>; fn t(y) = <8 4> reshape transpose(y); ravel((1 rotate iota(5)) transpose (5 reshape 2) reshape t(t(<8 4> reshape x))) == x
    a, b: <n>; (a + b) * (a - b) == a * a - b * b
    a, b: <n>; 2.0 * s * (a + b) == a * s + (b + b + a) * s
    a, b: <n>; rev((a + b).sqrt()) == (rev(b) + rev(a)).sqrt()
    a: <n>; k rotate map(f, a) == map(f, k rotate a)
    a: <n>; rev(if a > 0.0 { a } else { -a }) == if rev(a) > 0.0 { rev(a) } else { 0.0 - rev(a) }
    a, b: <n>, v: <k>; (k take a) cat (k drop b) == if iota(n) < k { a } else { b }
    a: <n>, u: <m>; rev(a[u]) == a[rev(u)]
    a: <n>, u: <m>; sum(a[u]) == sum(a[k rotate u])
    a: <n>; store(rev(store(rev(a)))) == a
    a: <n m>; store@<1>(rev@<1>(a)) == rev@<1>(a)
    a: <n k>, b: <k m>; transpose(a dot b) == transpose(b) dot transpose(a)
    a: <n k>, b: <k m>; a dot b == sum(transpose(a) outer(*)@<1 1> b)
    a: <n k>, b: <k m>; a dot b == sum(<1 0 0 2> transpose (a outer(*) b))
    a: <n k>, b: <k m>, c: <m p>; (a dot b) dot c == a dot (b dot c)
    a, b, c: <3 3>; (a dot b) dot c == a dot (b dot c)
    a: <n k>, b, c: <k m>; a dot (b + c) == a dot b + a dot c
    a: <n m>, b: <m n>; sum(<0 0> transpose (a dot b)) == sum(<0 0> transpose (b dot a))
    a: <n p>, b: <n q>, c: <p m>, d: <q m>; (a cat@<1 1> b) dot (c cat d) == a dot c + b dot d
    a: <n m>; a dot (if iota(m) outer(==) iota(m) { 1.0 } else { 0.0 }) == a
    a, b: <n>; a dot b == sum(b * a)
    a: <n>, b: <m>; sum(ravel(a outer(*) b)) == sum(a) * sum(b)
    a: <n m>; sum(sum(a)) == sum(sum@<1>(a))
    a: <n m>; sum(ravel(a)) == sum(sum(a))
    a: <n m>; sum(ravel(transpose(a))) == sum(ravel(a))
    a: <n>; sum(sum(<r c> reshape a)) == sum(a)
    a: <n>; sum(rev(a)) == sum(a)
    a: <n>; sum(k rotate a) == sum(a)
    a, b: <n>; (k rotate a) dot b == a dot (-k rotate b)
    a: <n>, b: <m>; sum(a cat b) == sum(b) + sum(a)
    a: <n>; sum(k take a) + sum(k drop a) == sum(a)
    a: <n>; sum(1 drop a - -1 drop a) == a[n - 1] - a[0]
    a: <3>; sum(a) == a[0] + a[1] + a[2]
    a: <n>; sum(n reshape 1) == count(a)
    a: <n>, b: <m>; product(a cat b) == product(a) * product(b)
    a: <n m>; max(k rotate rev(a)) == max(a)
    a: <n>; rev(a.exp() / sum(a.exp())) == rev(a).exp() / sum(rev(a).exp())
    a: <n m>; reduce@<1>(f, a) == reduce(f, transpose(a))
    a, b: <n m>, c, d: <p q>; fn kron(x, y) = <0 2 1 3> transpose (x outer(*) y); kron(a, c) * kron(b, d) == kron(a * b, c * d)
";

const FALSE: &str = "
    a: <n>; rev(a) == a
    a: <n m>; transpose(a) == a
    a: <n m>; ravel(a) == a
    a, b: <n n>; a dot b == b dot a
    a, b: <n n>; transpose(a dot b) == transpose(a) dot transpose(b)
    a: <n>; (k take a) cat (k drop a) == a
    a: <n>; a == (1 take a) cat (1 drop a)
    a: <n>; j drop k drop a == (j + k) drop a
    a: <n>; rev(k rotate a) == k rotate rev(a)
    a: <n m>; ravel(transpose(a)) == ravel(a)
    a: <n>; sum(a * a) == sum(a) * sum(a)
    a: <n>; sum(1 drop a) == sum(a)
    a: <n>; sum(a) == sum(a cat a)
    a: <n>; max(1 drop a) == max(a)
    a: <n>; sum(a) == sum(a) + 0 * max(a)
    a: <n>; reduce(-, a) == reduce(-, rev(a))
    a: <n>; map(f, a) == map(g, a)
    a: <n>; rev(a).sqrt() == a.sqrt()
    a, u: <n>; a == a + a[u] - a[u]
    a: <n>, u: <m>; sum(a) == sum(a) + 0 * sum(a[u])
    a: <n>; a[iota(n) % 500] == a
    a: <n>; n resize 5000 resize a == a
    a: <n>; (if iota(n) == 123456 { 0 } else { a }) == a
    a: <n>; sum(if iota(n) < 300 { a } else { 0 }) == sum(a)
    a: <n>; (if n < 100000 { a } else { rev(a) }) == a
    a: <N>, b: <M>; a == a + b - b
    a: <n>; (iota(n) < 0 && a[iota(n) + n] > 0) == (iota(n) >= 0)
    a: <n>; (iota(n) >= 0 || a[iota(n) + n] > 0) == (iota(n) < 0)
    a: <n>, u: <1>, v: <m>; sum(iota(m) * a[u[0] + iota(m)]) == sum((u[0] + iota(m) - 1) * a[u[0] + iota(m)])
    a: <n>, u: <1>, v: <m>; sum(iota(m) * a[u[0] + iota(m)]) == sum(iota(m) * u[0] * a[u[0] + iota(m)])
    a: <n>, u: <1>, v: <m>; sum(iota(m) * m take u[0] rotate a) == sum((u[0] + iota(m) - 1) * m take u[0] rotate a)
    a: <n>, u: <1>; sum(iota(n - u[0]) * u[0] drop a) == sum(if iota(n) >= u[0] { (iota(n) - 1) * a } else { 0 })
    a: <n>, u: <1>; sum(iota(n - u[0]) * u[0] drop a) == sum(if iota(n) >= u[0] { (iota(n) - 1) * u[0] * a } else { 0 })
    a: <n>; sum(a) * sum(a).abs() == sum(a * a.abs())
    a: <{n}>, b: <n>; count(a) == count(b)
    a: <1>, u: <m>; <m> reshape a[0] == a[u]
    a: <n>, u: <m>; 0 take a[u] == 0 take (a + 0)[u]
";

/// False for some type or function, or true for a reason that is not the ring's.
const UNPROVABLE: &str = "
    a: <n>; a.abs().abs() == a.abs()
    a, b: <n>; a.max(b) == b.max(a)
    a: <n>; a / 2 * 2 == a
    a: <n>; (<1> / 2) as f64 == (<1.0> / 2.0) as f64
    (<1.0_f32> / 3.0) as f64 == (<1.0_f64> / 3.0) as f64
    (<1.0_f32> / <3.0_f32>) as f64 == (<1.0_f64> / <3.0_f64>) as f64
    <0_u8>.count_zeros() == <0_u16>.count_zeros()
    iota(n).count_zeros() == (iota(n) + 0_usize - iota(n) + iota(n)).count_ones()
    a: <n>; let s = 1; let b = map(|x| x * s, a); let s = 2; b == map(|x| x * s, a)
    a: <n>; a * 170141183460469231731687303715884105727 * 2 == a * 170141183460469231731687303715884105727 * 4
    a: <n>; (a as u8) as i64 == a
    a: <n>; map(|x| x + x, a) == a + a
    a: <n>, u: <m>; 1 take a[u] == 1 take store(a[u])
    a: <n>; 1 drop (10 / iota(n)) == 1 drop store(10 / iota(n))
";

fn claims(list: &str) -> impl Iterator<Item = &str> {
    list.lines().map(str::trim).filter(|line| !line.is_empty())
}

#[test]
fn the_laws_of_the_algebra_are_proved() {
    let left =
        Vec::from_iter(claims(TRUE).filter(|claim| !matches!(verdict_on(claim), Some(Verdict::Proved))));
    assert!(left.is_empty(), "{left:#?}");
}

#[test]
fn false_claims_have_no_proof_and_are_refuted() {
    let is_refuted = |claim| !has_proof(claim) && matches!(verdict_on(claim), Some(Verdict::Refuted(_)));
    let left = Vec::from_iter(claims(FALSE).filter(|claim| !is_refuted(claim)));
    assert!(left.is_empty(), "{left:#?}");
}

#[test]
fn what_rests_on_an_opaque_function_is_left_undecided() {
    let left = Vec::from_iter(
        claims(UNPROVABLE).filter(|claim| !matches!(verdict_on(claim), Some(Verdict::Undecided))),
    );
    assert!(left.is_empty(), "{left:#?}");
}

#[test]
fn the_largest_integer_overflows_nothing() {
    let rows = format!("if n > 0 {{ n }} else {{ {} }}", i128::MAX);
    let left = format!("each(i in 0..({rows}), j in 0..m; sum(l in 0..k; a[i, l] * b[l, j]))");
    assert!(!matches!(
        verdict_on(&format!("a: <n k>, b: <k m>; {left} == a dot b")),
        Some(Verdict::Refuted(_))
    ));
}

#[test]
fn a_claim_with_too_many_cases_ends_undecided() {
    let names = Vec::from_iter((0..30).map(|number| format!("(k{number} rotate (a cat b))")));
    let (forwards, backwards) = (names.join(" + "), Vec::from_iter(names.iter().rev().cloned()).join(" + "));
    assert!(matches!(
        verdict_on(&format!("a: <n>, b: <m>; {forwards} == {backwards}")),
        Some(Verdict::Undecided)
    ));
}
