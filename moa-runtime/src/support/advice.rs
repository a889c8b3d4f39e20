//! Messages for those who call a reduction as a method.
//!
//! An element of the caller's may have such a method, so the macro cannot refuse one. These are found only on numbers, and
//! only after every other method, since they take `&mut self`. None can be called.

use num_traits::Num;

macro_rules! habits {
    ($($method:ident $Refusal:ident $message:tt)*) => {
        $(
            #[diagnostic::on_unimplemented(message = $message, label = "a method applies to each element")]
            pub trait $Refusal {}
        )*

        pub trait Habits {
            $(fn $method(&mut self) -> Self where Self: $Refusal + Copy { *self })*
        }
    };
}

habits! {
    sum Sum "write `sum(a)` for the first axis, `sum@<1>(a)` for the last, or `sum(ravel(a))` for all"
    product Product "write `product(a)` for the first axis, `product@<1>(a)` for the last, or `product(ravel(a))` for all"
    mean Mean "write `mean(a)` for the first axis, `mean@<1>(a)` for the last, or `mean(ravel(a))` for all"
    argmin Argmin "write `argmin(a)` for the first axis, `argmin@<1>(a)` for the last, or `argmin(ravel(a))` for all"
    argmax Argmax "write `argmax(a)` for the first axis, `argmax@<1>(a)` for the last, or `argmax(ravel(a))` for all"
    len Len "write `count(a)` for the number of elements, or use the name of an extent"
    cumsum Cumsum "write `scan(+, a)` for the first axis, or `scan@<1>(+, a)` for the last"
}

impl<T: Num + Copy> Habits for T {}
