//! The serialised form, beside `ndarray`'s.

use moa_runtime::{Array, Complex64, DynArray};
use ndarray::{Array2, ArrayD, arr0, array};
use serde_json::{from_slice, from_str, to_string};
use serde_test::{Token, assert_de_tokens, assert_tokens};

use crate::{file, pinned};

#[test]
fn what_we_store_does_not_change() {
    let file = file("ours.json");
    assert_eq!(to_string(&pinned()).unwrap().as_bytes(), file.trim_ascii_end());
    assert_eq!(from_slice::<Array<Complex64, 2>>(&file).unwrap(), pinned());
    assert_eq!(from_slice::<DynArray<Complex64>>(&file).unwrap(), pinned().into());
    assert_eq!(from_slice::<Array2<Complex64>>(&file).unwrap(), Array2::from(pinned()));
}

#[test]
fn we_read_what_ndarray_writes() {
    let transposed = to_string(&array![[1, 2, 3], [4, 5, 6]].t()).unwrap();
    let expected = Array::from_vec([3, 2], vec![1, 4, 2, 5, 3, 6]).unwrap();
    assert_eq!(from_str::<Array<i32, 2>>(&transposed).unwrap(), expected);
    assert_eq!(from_str::<Array<i32, 0>>(&to_string(&arr0(7)).unwrap()).unwrap()[[]], 7);
    let empty = to_string(&Array2::<i32>::zeros((0, 3))).unwrap();
    assert_eq!(from_str::<DynArray<i32>>(&empty).unwrap().shape(), [0, 3]);
}

/// A binary format tells a tuple from a sequence, and has no names for the fields.
#[test]
fn every_format_sees_the_same_calls_from_both_crates() {
    use Token::*;
    let tokens = |open, rank, close| {
        let start = [Struct { name: "Array", len: 3 }, Str("v"), U8(1), Str("dim"), open];
        let end = [close, Str("data"), Seq { len: Option::Some(1) }, I32(0), SeqEnd, StructEnd];
        [&start[..], &vec![U64(1); rank], &end].concat()
    };
    let fixed = tokens(Tuple { len: 2 }, 2, TupleEnd);
    assert_tokens(&Array2::<i32>::zeros((1, 1)), &fixed);
    assert_tokens(&Array::<i32, 2>::zeros([1, 1]), &fixed);

    let dynamic = tokens(Seq { len: Option::Some(7) }, 7, SeqEnd);
    assert_tokens(&ArrayD::<i32>::zeros(vec![1; 7]), &dynamic);
    assert_tokens(&DynArray::<i32>::zeros(&[1; 7]), &dynamic);
    assert_tokens(&Array::<i32, 7>::zeros([1; 7]), &dynamic);

    let unnamed =
        Vec::from_iter(fixed[1..fixed.len() - 1].iter().filter(|token| !matches!(token, Str(_))).copied());
    let by_position = [&[Tuple { len: 3 }], &unnamed[..], &[TupleEnd]].concat();
    assert_de_tokens(&Array::<i32, 2>::zeros([1, 1]), &by_position);
}

#[test]
fn bad_input_is_an_error_that_names_the_values() {
    for (json, words) in [
        (r#"{"v":1,"dim":[2,2],"data":[1]}"#, "shape <2 2> holds 4 elements, but the data has 1"),
        (r#"{"v":1,"dim":[1,1,1],"data":[1]}"#, "shape <1 1 1> does not have rank 2"),
        (r#"{"v":1,"dim":[4294967295,4294967295],"data":[]}"#, "too large"),
        (r#"{"v":2,"dim":[1,1],"data":[1]}"#, "version 2"),
        (r#"{"dim":[1,1],"data":[1]}"#, "missing field `v`"),
        (r#"{"v":1,"dim":[1,1],"dim":[1,1]}"#, "duplicate field `dim`"),
        (r#"{"v":1,"shape":[1,1]}"#, "unknown field `shape`"),
        ("[1,[1,1]]", "invalid length 2"),
    ] {
        let error = from_str::<Array<i32, 2>>(json).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
