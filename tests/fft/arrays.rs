//! The functions on arrays. The expected values are SciPy's.

use moa_fft_reference::dft_along;
use moa_runtime::fft::{self, Dct, Norm};
use moa_runtime::{Array, Complex64};

use crate::counting::peak_bytes;
use crate::support::{assert_close, complex, on_threads, signal};

fn digits() -> Array<f64, 2> {
    Array::from_vec([2, 3], vec![3.0, 1.0, 4.0, 1.0, 5.0, 9.0]).unwrap()
}

#[track_caller]
fn assert_is(found: &[f64], expected: &[f64]) {
    assert_close(&complex(found), &complex(expected), format_args!("{found:?}"));
}

#[test]
fn complex_arrays_go_there_and_back() {
    let z = Array::from_vec([3, 5, 4], signal::<f64>(60)).unwrap();
    for axes in [&[][..], &[1], &[2, 0]] {
        let bins = fft::fftn(&z, axes).unwrap();
        assert_close(bins.as_slice(), &dft_along(z.as_slice(), &[3, 5, 4], axes), format_args!("{axes:?}"));
        assert_close(fft::ifftn(&bins, axes).unwrap().as_slice(), z.as_slice(), format_args!("{axes:?}"));
    }
}

#[test]
fn the_last_axis_that_is_listed_is_halved() {
    let [a, b] = [Complex64::new(-5.5, 6.06217782649107), Complex64::new(6.5, -0.8660254037844386)];
    let [sum, difference] = [23.0, -7.0].map(Complex64::from);
    let bins = fft::rfftn(&digits(), &[0, 1]).unwrap();
    assert_eq!(bins.shape(), [2, 2]);
    assert_close(bins.as_slice(), &[sum, a, difference, b], format_args!("rows"));
    let bins = fft::rfftn(&digits(), &[1, 0]).unwrap();
    assert_eq!(bins.shape(), [2, 3]);
    assert_close(bins.as_slice(), &[sum, a, a.conj(), difference, b, b.conj()], format_args!("columns"));
}

/// No real array has these bins.
#[test]
fn any_bins_have_an_even_inverse_and_an_odd_one() {
    let parts = [(1.0, 2.0), (3.0, -1.0), (2.0, 1.0), (-1.0, 4.0), (0.0, 5.0), (2.0, 0.0)];
    let bins = Array::from_vec([3, 2], parts.map(|(re, im)| Complex64::new(re, im)).to_vec()).unwrap();
    assert_is(
        fft::irfftn(&bins, &[0, 1], 2).unwrap().as_slice(),
        &[7.0 / 6.0, -1.0 / 6.0, 5.0 / 12.0, 0.7380338717125847, 5.0 / 12.0, -1.571367205045918],
    );
    let odd = [
        [1.222222222222222, -0.6884613803007369, 0.4662391580785146],
        [0.17065537609580506, 1.5693728503313489, -0.5853276880479026],
        [0.9404557350153059, -0.9702278675076529, -1.1249284058869045],
    ];
    assert_is(fft::irfftn(&bins, &[0, 1], 3).unwrap().as_slice(), odd.as_flattened());
}

#[test]
fn cosine_transforms_have_each_scaling() {
    let unscaled =
        [92.0, -31.176914536239785, 10.0, -19.79898987322333, 17.146428199482244, 7.071067811865474];
    let inverse = [
        35.12163514521571,
        -29.04163056034261,
        7.162636102246182,
        -17.657533530077963,
        19.041630560342618,
        3.3732622826160625,
    ];
    let divided = |values: [f64; 6]| values.map(|value| value / 24.0);
    assert_is(fft::dctn(&digits(), &[0, 1]).unwrap().as_slice(), &unscaled);
    assert_is(fft::idctn(&digits(), &[1, 0]).unwrap().as_slice(), &divided(inverse));
    let orthogonal = [
        [9.38971068066885, -4.5, 1.4433756729740643, -2.8577380332470415, 3.5, 1.443375672974064],
        [
            8.385769911588019,
            -5.872560337609682,
            2.385769911588019,
            -2.6268790920463383,
            3.7032479268758554,
            1.373120907953662,
        ],
    ];
    let cases = [
        (Norm::Ortho, orthogonal),
        (Norm::Forward, [divided(unscaled), inverse]),
        (Norm::None, [unscaled, inverse]),
    ];
    for (norm, [forward, inverse]) in cases {
        let (plan, [mut there, mut back]) =
            (Dct::new(&[2, 3]).unwrap().norm(norm), [(); 2].map(|()| digits().into_vec()));
        plan.forward(&mut there).and_then(|()| plan.inverse(&mut back)).unwrap();
        assert_is(&there, &forward);
        assert_is(&back, &inverse);
    }
}

#[test]
fn frequencies_are_in_the_order_of_the_bins() {
    assert_eq!(fft::fftfreq(5, 0.1).as_slice(), [0.0, 2.0, 4.0, -4.0, -2.0]);
    assert_eq!(fft::fftfreq(2, 0.25_f32).as_slice(), [0.0, -2.0]);
    assert_eq!(fft::rfftfreq(5, 0.1).as_slice(), [0.0, 2.0, 4.0]);
    assert_eq!((fft::fftfreq(0, 1.0).shape(), fft::rfftfreq(0, 1.0).as_slice()), ([0], &[0.0][..]));
}

#[test]
fn empty_arrays_have_the_shapes_of_their_transforms() {
    let bins = fft::rfftn(&Array::<f64, 2>::zeros([0, 6]), &[0, 1]).unwrap();
    assert_eq!((bins.shape(), fft::irfftn(&bins, &[0, 1], 7).unwrap().shape()), ([0, 4], [0, 7]));
    let sums = fft::rfftn(&Array::<f64, 2>::zeros([3, 0]), &[1]).unwrap();
    assert_eq!(sums, Array::zeros([3, 1]));
}

/// Other tests may push it out too, but not between every two of these calls.
#[test]
fn a_plan_is_kept_until_later_ones_push_it_out() {
    let transform = |n: usize| {
        let z = Array::from_vec([n], signal::<f64>(n)).unwrap();
        peak_bytes(|| drop(fft::fftn(&z, &[0]).unwrap())) as f64 / size_of_val(z.as_slice()) as f64
    };
    on_threads(1, || {
        assert!(transform(600) > 2.0);
        assert!((0..20).any(|_| transform(600) < 1.5));
        (1..=16).for_each(|n| _ = transform(n));
        assert!(transform(600) > 2.0);
    });
}
