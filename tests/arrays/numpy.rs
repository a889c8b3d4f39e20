//! Files that NumPy and Aer wrote, and ours beside them.

use std::fmt::Debug;
use std::io::{self, Read};

use moa_runtime::density::DensityMatrix;
use moa_runtime::{Array, Complex32, Complex64, DynArray, NpyElement};

use crate::{file, pinned, with_header};

/// Reads one array of each type, and returns them as we write them.
fn read_every_type(mut file: &[u8]) -> Vec<u8> {
    fn next<T: NpyElement + PartialEq + Debug>(file: &mut &[u8], ours: &mut Vec<u8>, expected: [T; 3]) {
        let array = Array::<T, 1>::read_npy(file).unwrap();
        assert_eq!(array.as_slice(), expected);
        array.write_npy(ours).unwrap();
    }
    let mut ours = Vec::new();
    macro_rules! each {
        ($($t:ident)* => $expected:expr) => {$({
            type T = $t;
            next::<T>(&mut file, &mut ours, $expected);
        })*};
    }
    each!(bool => [true, false, true]);
    each!(i8 i16 i32 i64 u8 u16 u32 u64 => [T::MIN, 1, T::MAX - 1]);
    each!(f32 f64 => [-1.5, 0.1, T::INFINITY]);
    each!(Complex32 Complex64 => [T::new(1.0, -2.0), T::new(0.0, 0.1), T::new(3.0, 0.0)]);
    assert!(file.is_empty());
    ours
}

#[test]
fn every_type_is_read_in_both_byte_orders_and_written_as_numpy_writes_it() {
    let little = file("little_endian.npy");
    assert_eq!(read_every_type(&little), little);
    assert_eq!(read_every_type(&file("big_endian.npy")), little);
}

#[test]
fn every_version_is_read() {
    for major in 1..=3 {
        let file = file(&format!("version_{major}.npy"));
        assert_eq!(file[6], major);
        assert_eq!(Array::read_npy(&file[..]).unwrap(), Array::from_fn([2, 3], |[i, j]| (3 * i + j) as i16));
    }
}

#[test]
fn rank_zero_and_empty_arrays_are_read_and_written() {
    let (scalar, empty) = (Array::from_fn([], |_| 2.5), DynArray::<f32>::zeros(&[2, 0, 3]));
    assert_eq!(Array::read_npy(&file("rank_0.npy")[..]).unwrap(), scalar);
    assert_eq!(DynArray::read_npy(&file("empty.npy")[..]).unwrap(), empty);
    let mut ours = Vec::new();
    scalar.write_npy(&mut ours).and(empty.write_npy(&mut ours)).unwrap();
    assert_eq!(ours, [file("rank_0.npy"), file("empty.npy")].concat());
}

#[test]
fn fortran_order_comes_out_row_major() {
    let arrays = &mut &file("fortran.npy")[..];
    for shape in [&[2, 3][..], &[3, 3], &[17, 18], &[2, 3, 2], &[2, 3, 4, 5], &[3, 1, 2]] {
        let a = DynArray::<i16>::read_npy(&mut *arrays).unwrap();
        assert_eq!(a.shape(), shape);
        assert_eq!(a.as_slice(), Vec::from_iter(0..a.len() as i16));
    }
    let expected = Array::from_fn([2, 3], |[i, j]| Complex64::new(1.0, -2.0) * (3 * i + j) as f64);
    assert_eq!(Array::read_npy(&file("fortran_complex.npy")[..]).unwrap(), expected);
}

#[test]
fn fortran_order_holds_across_tiles_and_chunks() {
    for shape in [[35, 1, 1, 35], [18, 3, 3, 18], [33, 5, 6, 19], [0, 2, 3, 4]] {
        let [p, q, r, s] = shape;
        let text = format!("{{'descr': '>u4', 'fortran_order': True, 'shape': ({p}, {q}, {r}, {s})}}");
        let data = Vec::from_iter((0..(p * q * r * s) as u32).flat_map(u32::to_be_bytes));
        let expected = Array::from_fn(shape, |[i, j, k, l]| (i + p * (j + q * (k + r * l))) as u32);
        assert_eq!(Array::read_npy(&with_header(&text, &data)[..]).unwrap(), expected);
    }
}

#[test]
fn a_matrix_from_aer_is_not_conjugated() {
    let rho = DensityMatrix::<f64>::read_npy(&file("aer.npy")[..]).unwrap();
    // |ψ⟩⟨ψ| for ψ = (|00⟩ + i|11⟩) / √2.
    let psi = [Complex64::ONE, Complex64::ZERO, Complex64::ZERO, Complex64::I];
    let expected = Array::from_fn([4, 4], |[i, j]| psi[i] * psi[j].conj() / 2.0);
    assert!(rho.as_slice().iter().zip(&expected).all(|(found, expected)| (found - expected).norm() < 1e-15));

    let mut ours = Vec::new();
    rho.write_npy(&mut ours).unwrap();
    let read = Array::<Complex64, 2>::read_npy(&ours[..]).unwrap();
    assert_eq!((read.shape(), read.as_slice()), ([4, 4], rho.as_slice()));
}

#[test]
fn what_we_store_does_not_change() {
    let mut ours = Vec::new();
    pinned().write_npy(&mut ours).unwrap();
    assert_eq!(ours, file("ours.npy"));
    assert_eq!(Array::read_npy(&ours[..]).unwrap(), pinned());
}

#[test]
#[cfg(target_pointer_width = "64")]
fn indices_are_stored_as_64_bit_integers() {
    let mut ours = Vec::new();
    Array::from(vec![7_usize])
        .write_npy(&mut ours)
        .and(Array::from(vec![-7_isize]).write_npy(&mut ours))
        .unwrap();
    let ours = &mut &ours[..];
    assert_eq!(Array::<u64, 1>::read_npy(&mut *ours).unwrap()[0], 7);
    assert_eq!(Array::<i64, 1>::read_npy(ours).unwrap()[0], -7);
}

#[test]
fn headers_of_other_writers_are_read() {
    for text in [
        r#"{"shape":(2,),"fortran_order":False,"descr":"<u1"}"#,
        "{'descr': '|u1', 'fortran_order': True, 'shape': (2L,), }",
        " { 'descr' : 'u1' ,\t'fortran_order' : False , 'shape' : ( 2 , ) } ",
    ] {
        assert_eq!(Array::<u8, 1>::read_npy(&with_header(text, &[4, 5])[..]).unwrap().as_slice(), [4, 5]);
    }
}

#[test]
fn a_reader_may_dribble_and_be_interrupted() {
    struct Slow<'a>(&'a [u8], bool);
    impl Read for Slow<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1 = !self.1;
            let most = buffer.len().min(4999);
            if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { self.0.read(&mut buffer[..most]) }
        }
    }
    let (a, mut ours) = (Array::from_iter((0..30_000).map(f64::from)), Vec::new());
    a.write_npy(&mut ours).unwrap();
    assert_eq!(Array::read_npy(Slow(&ours, false)).unwrap(), a);
}
