//! Everything that goes element by element equals plain Rust, bit for bit.

use moa_runtime::{Array, Complex, Complex64, moa};

use crate::support::{assert_each, assert_vector, counting, fractions, on_every_level};

#[test]
fn arithmetic_is_neither_fused_nor_reordered() {
    let [a, b, c] = [1, 2, 3].map(|seed| fractions([1000], seed));
    on_every_level(|| {
        let result = moa!(a, b, c: <n>; a * b + c - a / 3.0 + (b + c) * 0.1);
        assert_each(&result, [1000], |i| a[i] * b[i] + c[i] - a[i] / 3.0 + (b[i] + c[i]) * 0.1);
    });
}

#[test]
fn no_identity_of_real_numbers_is_assumed_of_floats() {
    let v = [-0.0, f64::INFINITY, 1e-20];
    let bits = |result: Array<f64, 1>| {
        Vec::from_iter(result.into_iter().map(|x| (!x.is_nan()).then(|| x.to_bits())))
    };
    let plain = |f: fn(f64) -> f64| bits(v.into_iter().map(f).collect());
    assert_eq!(bits(moa!(v: <n>; v + 0.0)), plain(|x| x + 0.0));
    assert_eq!(bits(moa!(v: <n>; v * 0.0)), plain(|x| x * 0.0));
    assert_eq!(bits(moa!(v: <n>; v + 1.0 - 1.0)), plain(|x| x + 1.0 - 1.0));
    assert!(moa!(v: <n>; <1> psi (v - v)).is_nan());
}

#[test]
fn methods_take_arrays_and_scalars() {
    let (a, b) = (fractions([50], 1), fractions([50], 2));
    assert_each(&moa!(a, b: <n>; a.max(b).abs().sqrt()), [50], |i| a[i].max(b[i]).abs().sqrt());
    assert_each(&moa!(a, b: <n>; a.mul_add(2.0, b).clamp(-0.5, 0.5)), [50], |i| {
        a[i].mul_add(2.0, b[i]).clamp(-0.5, 0.5)
    });
    assert_each(&moa!(a: <n>; 0.5_f64.min(a)), [50], |i| a[i].min(0.5));
    assert_each(&moa!(a: <n>; a.is_sign_negative()), [50], |i| a[i] < 0.0);
}

#[test]
fn a_method_may_borrow_its_receiver_or_name_its_generics() {
    #[derive(Clone, Copy)]
    struct Byte(u8);
    impl moa_runtime::Element for Byte {}
    impl Byte {
        fn widen<T: From<u8>>(&self) -> T {
            T::from(self.0)
        }
    }
    let v = [Byte(1), Byte(2)];
    assert_vector(moa!(v: <n>; v.widen::<f64>() / 4.0), &[0.25, 0.5]);
}

#[test]
fn fields_and_paths_go_through_complex_numbers() {
    let (x, y) = ([3.0, 0.0], [4.0, 2.0]);
    let z = moa!(x, y: <n>; Complex::new(x, y));
    assert_vector(moa!(z: <n>; z.re - z.im + z.norm()), &[4.0, 0.0]);
    assert_vector(
        moa!(z: <n>; Complex64::new(1.0, z.conj().im)),
        &[Complex::new(1.0, -4.0), Complex::new(1.0, -2.0)],
    );
    assert_vector(moa!(x, y: <n>; f64::max(x, y)), &[4.0, 2.0]);
}

#[test]
fn casts_are_rusts() {
    let v = [-1.5, 300.7, f64::NAN];
    assert_vector(moa!(v: <n>; v as u8), &[0, 255, 0]);
    assert_vector(moa!(v: <n>; (v > 0.0) as i32 as f32), &[0.0, 1.0, 0.0]);
}

#[test]
fn map_takes_functions_and_closures_of_any_arity() {
    fn middle(a: i64, b: i64, c: i64) -> i64 {
        a.clamp(b.min(c), b.max(c))
    }
    let (v, table) = (counting([4]), [10, 20, 30, 40]);
    let lookup = |i: i64| table[i as usize];
    assert_vector(moa!(v: <n>; map(middle, v, rev(v), 2)), &[2, 2, 2, 2]);
    assert_vector(moa!(v: <n>; map(lookup, rev(v))), &[40, 30, 20, 10]);
    assert_vector(moa!(v: <n>; map(|x, y| x * 10 + y, v, 1 rotate v)), &[1, 12, 23, 30]);
}

#[test]
fn a_closure_takes_its_parameter_types_from_the_operands() {
    let v = [4.0_f64, 9.0];
    assert_vector(moa!(v: <n>; map(|x| x.sqrt(), v)), &[2.0, 3.0]);
}

#[test]
fn if_chooses_for_each_element() {
    let (v, flip) = (counting([4]), true);
    assert_vector(moa!(v: <n>; if v % 2 == 0 { rev(v) } else { -1 }), &[3, -1, 1, -1]);
    assert_vector(moa!(v: <n>; if v < 1 { 10 } else if v < 3 { 20 } else { 30 }), &[10, 20, 20, 30]);
    assert_vector(moa!(v: <n>; if flip { 1 rotate v } else { v }), &[1, 2, 3, 0]);
}

#[test]
fn sixteen_operands_go_through_one_loop() {
    let [a, b, c, d, e, f, g, h, i, j, k, l, m, o, p, q] =
        std::array::from_fn(|seed| fractions([300], seed as u64));
    let visits = std::cell::RefCell::new(Vec::new());
    let note = |x: f64, operand: u8| {
        visits.borrow_mut().push(operand);
        x
    };
    let result = moa! {
        a, b, c, d, e, f, g, h, i, j, k, l, m, o, p, q: <n>;
        map(note, a, 0) * b + c * d + e * f + g * h + i * j + k * l + m * o + p * map(note, q, 15)
    };
    let pairs = [[&a, &b], [&c, &d], [&e, &f], [&g, &h], [&i, &j], [&k, &l], [&m, &o], [&p, &q]];
    assert_each(&result, [300], |at| pairs.iter().map(|[x, y]| x[at] * y[at]).sum());
    // A pass for each operator would finish with the first operand before it began the last.
    let visits = visits.into_inner();
    assert!(
        visits.iter().position(|&operand| operand == 15) < visits.iter().rposition(|&operand| operand == 0)
    );
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "overflow")]
fn integer_elements_overflow_as_in_rust() {
    let v = [100_i8, 1];
    let _ = moa!(v: <n>; v + v);
}
