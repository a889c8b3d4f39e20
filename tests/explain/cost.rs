//! The counts, worked out from the definitions, and the errors of `cost`.

use moa_runtime::{CostError, Explanation, moa_explain};

/// Flops, reads, writes and temporaries: fused, and naive.
fn counts(explanation: Explanation, values: &[(&str, usize)]) -> [[u64; 4]; 2] {
    let (cost, naive) = explanation.cost(values).map(|cost| (cost, cost.naive)).unwrap();
    [
        [cost.flops, cost.reads, cost.writes, cost.temporaries],
        [naive.flops, naive.reads, naive.writes, naive.temporaries],
    ]
}

#[test]
fn naive_selection_copies_what_fusing_never_reads() {
    // `rev` builds 60 elements, `take` 40 and `psi` 4.
    let selection = moa_explain!(a: <3 5 4>; <1 2> psi 2 take rev(a));
    assert_eq!(counts(selection, &[]), [[0, 4, 4, 0], [0, 104, 104, 100]]);
}

#[test]
fn the_cost_follows_the_amounts() {
    let part = moa_explain!(v: <n>; k drop (v * v));
    assert_eq!(counts(part, &[("n", 10), ("k", 3)]), [[7, 7, 7, 0], [10, 27, 17, 10]]);
    assert_eq!(counts(part, &[("n", 10), ("k", 10)])[0], [0; 4]);
}

#[test]
fn the_manual_s_predictions_are_the_model_s() {
    let rows = [
        moa_explain!(a, b, c, d: <n m>; out = a * b + c * d - a),
        moa_explain!(u: <n m>; fn around(x) = 1 rotate x + -1 rotate x; next = u + rate * (around(u) + around@<1>(u) - 4.0 * u)),
    ];
    let each = rows.map(|row| {
        counts(row, &[("n", 1), ("m", 1)]).map(|[flops, reads, writes, _]| [flops, reads + writes])
    });
    assert_eq!(each, [[[4, 5], [4, 12]], [[7, 6], [7, 27]]]);
}

#[test]
fn bad_values_are_named() {
    let part = moa_explain!(a: <n m>; k take a);
    let message = |values| part.cost(values).unwrap_err().to_string();
    assert_eq!(message(&[("n", 3), ("k", 1)]), "the cost depends on `m`, which has no value");
    assert_eq!(message(&[("p", 3)]), "the formula has no extent or amount called `p`");
    assert_eq!(message(&[("n", 3), ("n", 3)]), "`n` is given more than once");
    assert_eq!(message(&[("n", 3), ("m", 1), ("k", 4)]), "these values fail the formula's check that k <= n");
}

#[test]
fn a_count_past_64_bits_is_an_error() {
    let product = moa_explain!(a, b: <n n>; a dot b);
    assert_eq!(product.cost(&[("n", 1 << 20)]).unwrap().flops, (1 << 61) - (1 << 40));
    for n in [1 << 22, usize::MAX] {
        assert_eq!(product.cost(&[("n", n)]), Err(CostError::Overflow(format!("n = {n}"))));
    }
}
