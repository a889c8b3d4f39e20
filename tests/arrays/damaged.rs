//! Files that are wrong, damaged or hostile.

use std::error::Error;
use std::io::{self, Read};

use moa_runtime::NpyErrorKind::{self, *};
use moa_runtime::density::DensityMatrix;
use moa_runtime::{Array, Complex64, DynArray};

use crate::{file, pinned, with_header};

#[track_caller]
fn refused(file: &[u8], kind: NpyErrorKind, words: &str) {
    let error = Array::<f64, 1>::read_npy(file).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

fn with_shape(shape: &str) -> Vec<u8> {
    with_header(&format!("{{'descr': '<f8', 'fortran_order': True, 'shape': {shape}}}"), &[0; 8])
}

#[test]
fn another_type_or_rank_is_named_beside_ours() {
    refused(&file("version_1.npy"), ElementType, "holds int16 (i16), but float64 (f64) was asked for");
    refused(&file("aer.npy"), ElementType, "complex128 (Complex<f64>)");
    refused(&file("float16.npy"), ElementType, "float16");
    refused(&file("strings.npy"), ElementType, "strings (\"<U2\")");
    refused(&file("objects.npy"), ElementType, "pickled Python objects");
    refused(&file("records.npy"), ElementType, "records");
    refused(&file("rank_0.npy"), Mismatch, "has rank 0, with shape <>, but rank 1 was asked for");
}

#[test]
fn other_formats_are_named() {
    refused(&file("archive.npz"), Format, ".npz");
    refused(b"\x80\x04\x95\x01", Format, "pickle");
    refused(b"1,2\n", Format, "not .npy: it begins with \"1,2\"");
    refused(b"\x93NUMPY\x04\x00", Format, "version 4.0");
    refused(b"", Truncated, "empty");
}

#[test]
fn a_file_cut_anywhere_says_so() {
    for file in [file("rank_0.npy"), with_shape("(1,)")] {
        for length in 1..file.len() {
            let error = DynArray::<f64>::read_npy(&file[..length]).unwrap_err();
            assert!(error.kind() == Truncated && error.to_string().contains("cut short"), "{error:?}");
        }
    }
}

#[test]
fn converted_line_ends_are_noticed() {
    let mut file = file("rank_0.npy");
    file.insert(127, b'\r');
    refused(&file, Format, "copied as text");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn sizes_are_not_trusted() {
    refused(
        &with_shape("(1000000000000000,)"),
        Truncated,
        "needs 8000000000000000 bytes of data, but it has 8",
    );
    refused(&with_shape("(18446744073709551615,)"), TooLarge, "too large");
    refused(&with_shape("(18446744073709551616,)"), TooLarge, "20 digits");
    refused(&with_shape(&format!("({})", "1,".repeat(65))), TooLarge, "65 axes");
    for shape in ["(4294967296, 4294967296)", "(0, 4294967296, 4294967296)"] {
        assert_eq!(DynArray::<f64>::read_npy(&with_shape(shape)[..]).unwrap_err().kind(), TooLarge);
    }
    let endless = b"\x93NUMPY\x02\x00\xff\xff\xff\xff".chain(io::repeat(b' '));
    assert!(DynArray::<f64>::read_npy(endless).unwrap_err().to_string().contains("claims 4294967295 bytes"));
}

#[test]
fn a_damaged_header_says_where() {
    refused(&with_shape("(-1,)"), Format, "expected an extent at byte 50 of its text, but found \"-1,)}\"");
    refused(&with_shape("(1 1)"), Format, "expected `,` or `)`");
    refused(&with_shape("(1,), 'shape': (1,)"), Format, "\"shape\" is unknown or repeated");
    refused(&with_shape("(1,)} {"), Format, "only spaces");
    refused(&with_header("{'descr': '<f8', 'shape': ()}", &[]), Format, "no \"fortran_order\"");
    refused(&with_header("{'descr", &[]), Format, "a string");
    refused(&with_shape(&"(".repeat(60_000)), Format, "an extent");
    refused(&with_header(&format!("{{'descr': {}", "[".repeat(100_000)), &[]), ElementType, "records");
}

#[test]
fn no_change_to_one_byte_of_a_header_gives_other_elements() {
    let good = file("ours.npy");
    for at in 0..128 {
        for byte in *b"\0\x01\n\r '\"(),:[{}-09LOT<|\x93\xff" {
            let mut changed = good.clone();
            changed[at] = byte;
            if let Ok(array) = DynArray::read_npy(&changed[..]) {
                assert!(pinned().as_slice().starts_with(array.as_slice()), "{byte} at {at}");
            }
        }
    }
}

#[test]
fn every_byte_but_zero_is_true() {
    let file = with_header("{'descr': '|b1', 'fortran_order': False, 'shape': (4,)}", &[0, 1, 2, 255]);
    let flags = Array::<bool, 1>::read_npy(&file[..]).unwrap();
    assert_eq!(Vec::from_iter(flags.into_iter().map(u8::from)), [0, 1, 1, 1]);
}

#[test]
fn a_density_matrix_is_square_and_finite() {
    for (shape, element, words) in [
        (&[2, 8][..], 0.0, "<2 8>"),
        (&[3, 3], 0.0, "<3 3>"),
        (&[4], 0.0, "<4>"),
        (&[2, 2], f64::NAN, "finite"),
    ] {
        let mut file = Vec::new();
        DynArray::from_fn(shape, |_| Complex64::from(element)).write_npy(&mut file).unwrap();
        let error = DensityMatrix::<f64>::read_npy(&file[..]).unwrap_err();
        assert!(error.kind() == Mismatch && error.to_string().contains(words), "{error:?}");
    }
}

#[test]
fn failures_to_write_are_returned() {
    let error = pinned().write_npy(io::BufWriter::new(&mut [0; 130][..])).unwrap_err();
    let source = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!((error.kind(), source.kind()), (Io, io::ErrorKind::WriteZero));

    let mut file = Vec::new();
    assert_eq!(DynArray::<u8>::zeros(&[1; 65]).write_npy(&mut file).unwrap_err().kind(), TooLarge);
    assert!(file.is_empty());
}
