//! The methods that a `Vec` has too, and the programs whose meaning they must not change.

use moa_runtime::{Array, Complex64, DynArray, Element, moa};

#[test]
fn length_and_iteration_cover_every_axis() {
    let mut a = Array::from_fn([2, 3], |[i, j]| 3 * i + j);
    let mut b = DynArray::from(a.clone());
    assert_eq!((a.len(), b.len(), a.is_empty(), b.is_empty()), (6, 6, false, false));
    a.iter_mut().chain(b.iter_mut()).for_each(|x| *x += 1);
    (&mut a).into_iter().chain(&mut b).for_each(|x| *x += 1);
    assert!(a.iter().copied().eq(2..8) && b.iter().eq(&a) && a.as_ref() == b.as_mut());
    assert!(a.into_iter().eq(b));

    assert!(Array::<u8, 2>::zeros([3, 0]).is_empty() && DynArray::<u8>::zeros(&[3, 0]).is_empty());
    assert_eq!((Array::<u8, 0>::zeros([]).len(), DynArray::<u8>::zeros(&[]).len()), (1, 1));
}

#[test]
fn a_vector_takes_a_plain_index() {
    let mut v = Array::from(vec![5, 6, 7]);
    v[1] += v[2];
    assert_eq!(v, [5, 13, 7].into_iter().collect());
}

#[test]
#[should_panic(expected = "index <3> is outside shape <3>")]
fn a_plain_index_is_checked() {
    Array::from(vec![5, 6, 7])[3] = 0;
}

#[test]
fn an_index_in_brackets_is_still_inferred() {
    fn first<T: Copy, const R: usize>(a: &Array<T, R>) -> T {
        a[[0; R]]
    }
    let z = Array::from(vec![Complex64::I, Complex64::ONE]);
    assert_eq!(
        (z[[0]].im, z[[1_u8.into()]].re, z[[Default::default()]].im, first(&z).im),
        (1.0, 1.0, 1.0, 1.0)
    );
    assert_eq!((0..2).map(|i| z[[i]].norm_sqr()).sum::<f64>(), 2.0);
    let (in_brackets, whole) = (|i| z[[i]].re, |index| z[index]);
    assert_eq!((in_brackets(1), whole([1]).re), (1.0, 1.0));

    let matrix = Array::from_fn([2, 2], |[i, j]| 2 * i + j);
    assert_eq!(matrix[(1, 0).into()].pow(2), 4);
}

#[test]
fn in_a_formula_a_method_of_a_declared_array_is_its_elements() {
    #[derive(Clone, Copy)]
    struct Word(&'static str);
    impl Element for Word {}
    impl Word {
        fn len(self) -> usize {
            self.0.len()
        }
    }
    let words = Array::from(vec![Word("one"), Word("three")]);
    assert_eq!(moa!(words: <n>; words.len()).as_slice(), [3, 5]);
}

#[test]
fn in_a_formula_an_undeclared_array_is_plain_rust() {
    let (a, v) = (Array::from(vec![10_usize, 20, 30]), [1_usize, 2]);
    assert_eq!(moa!(v: <n>; v * a.len() + { a[1] } + a.iter().sum::<usize>()).as_slice(), [83, 86]);
}
