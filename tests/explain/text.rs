//! What an explanation says.

use moa_runtime::{Explanation, moa_explain};

/// Spacing is ignored, as it depends on the widest cell of a table.
#[track_caller]
fn assert_says(explanation: Explanation, phrases: &[&str]) {
    let text = Vec::from_iter(explanation.to_string().split_whitespace()).join(" ");
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in:\n{explanation}");
    }
}

#[test]
fn a_selection_reduces_to_one_loop_over_four_offsets() {
    let explanation = moa_explain!(a: <3 5 4>; <1 2> psi 2 take rev(a));
    assert_says(
        explanation,
        &["Shape <4>", "= <1 2 i> ψ a for i < 4", "a[i + 28] 28 i 32 1 offsets 28 to 31"],
    );
    assert_eq!(explanation.to_string().matches(" in 0..").count(), 1);
}

#[test]
fn each_access_has_a_start_a_stop_and_a_stride() {
    let reversed = moa_explain!(v: <n>; rev(2 drop v));
    assert_says(reversed, &["for i in 0..n - 2", "n - 1 i 1 -1"]);
    assert_says(moa_explain!(a: <n m>; <j> psi transpose(a)), &["<i j> ψ a", "a[m·i + j] j i n·m + j m"]);
}

#[test]
fn contiguous_axes_share_a_loop() {
    assert_says(moa_explain!(a, b: <n m p>; out = a + b), &["for i in 0..n·m·p out[i] = a[i] + b[i]"]);
}

#[test]
fn the_schedule_names_tiles_lanes_and_threads() {
    assert_says(moa_explain!(a: <n m>, b: <m n>; out = a + transpose(b)), &["tiles square", "threads one"]);
    assert_says(moa_explain!(a: <n k>, b: <k m>; a dot b), &["cache and register tiles"]);
    assert_says(moa_explain!(a, b: <n n>; a inner(f64::min, +) b), &["cache and register tiles"]);
    assert_says(moa_explain!(a, b: <n n>; a inner(-, +) b), &["cache and register tiles"]);
    assert_says(moa_explain!(a, b: <n n>; a inner(+, -) b), &["cache and register tiles"]);
    assert_says(moa_explain!(a: <n m>, b: <m n>; out = a + transpose(b)), &["is transposed first"]);
    assert_says(moa_explain!(a: <n m>; a -@<1 1> sum(a)), &["a loop runs in strips"]);
    assert_says(moa_explain!(v: <n>; sum(v)), &["in 16 lanes", "compiled for each SIMD level"]);
    assert_says(moa_explain!(a: <n m>; sum(a)), &["row by row"]);
    assert_says(moa_explain!(v: <n>; reduce(-, v)), &["strictly in order"]);
    assert_says(moa_explain!(#![parallel] v: <n>; sum(v)), &["the blocks of a reduction are shared"]);
    assert_says(moa_explain!(v: <n>; 1 rotate v), &["pieces a loop is cut"]);
    assert_says(moa_explain!(#![parallel] v: <n>; v = v.sin()), &["an outer loop is shared"]);
}

#[test]
fn only_the_checks_left_for_run_time_are_listed() {
    assert_says(moa_explain!(v: <n>; k take v), &["Checks v has shape <n> k <= n -n <= k Cost"]);
    assert_says(moa_explain!(v: <9>; 4 take v), &["Checks v has shape <9> Cost"]);
    assert_says(moa_explain!(v: <n>; -1 drop v), &["Checks v has shape <n> n >= 1 Cost"]);
    assert_says(moa_explain!(v: <n>, u: <m>; v[u]), &["an index is below n, each time that it is used"]);
}

#[test]
fn the_cost_is_a_formula_in_the_extents() {
    let rows = ["flops 2·n·k·m - n·m", "reads n·k + k·m", "writes n·m", "temporaries 0"];
    assert_says(moa_explain!(a: <n k>, b: <k m>; a dot b), &rows);
    assert_says(moa_explain!(v: <n>; if v > 0.0 { v.sqrt() } else { v }), &["fused, at most"]);
}

#[test]
fn a_later_check_simplifies_an_earlier_view() {
    let step = moa_explain!(a: <n n>; <(k + 1) (k + 1)> drop a *= <k k> psi a);
    assert_says(step, &["Shape <(n - k - 1) (n - k - 1)>", "<(i + k + 1) (j + k + 1)> ψ a ="]);
}

#[test]
fn a_window_that_never_wraps_has_no_remainder() {
    let windows =
        moa_explain!(v: <n>, w: <k>; fn at(start) = (k take start rotate v) dot w; at@<0>(iota(n - k + 1)));
    assert_says(windows, &["<(i + j)> ψ v"]);
}

#[test]
fn statements_and_run_time_ranks_are_explained() {
    assert_says(moa_explain!(v: <n>; v = store(rev(v))), &["Step 1 of 2", "Step 2 of 2", "temporaries n"]);
    assert_says(moa_explain!(a: <..>, t: <r>; t transpose a), &["of run-time rank", "become strides"]);
}

#[test]
fn the_manual_shows_the_real_output() {
    let explanation = moa_explain!(a: <3 5 4>; <1 2> psi 2 take rev(a));
    assert!(include_str!("../../docs/explaining.md").contains(&explanation.to_string()), "{explanation}");
}

#[test]
fn what_shares_a_pass_is_shown_as_one_formula() {
    assert_says(moa_explain!(v, w: <n>; v += 1.0; w -= v), &["(v[i], w[i]) ="]);
    assert_says(moa_explain!(v: <n>; let e = exp(v); (e + 1.0, sum(e))), &["{ result1[i] ="]);
    assert_says(moa_explain!(v: <n>; (min(v), max(v))), &["reductions over one axis share a pass"]);
    assert_says(moa_explain!(a: <n m>, x: <m>; (a dot x) dot a), &["read the matrix in one pass"]);
    assert_says(moa_explain!(a: <n m>, x: <m>; store(a dot x) dot a), &["read the matrix in one pass"]);
    assert_says(moa_explain!(a: <n m>; transpose(a) dot a), &["mirrored"]);
}
