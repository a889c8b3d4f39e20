//! Compiles the examples of the manual. It is also the other crate that the tests take a definition from.

/// What the definition multiplies by.
pub const WEIGHT: i32 = 3;

mod private {
    moa_runtime::moa_define!(pub(crate) fn weighted(x) = crate::WEIGHT * x);
}

moa_runtime::moa_define! {
    use private::weighted;
    /// Needs a definition and a constant that its user cannot name in the same way.
    pub fn weighted_totals(x) { scan(+, weighted(x)) }
}

macro_rules! pages {
    ($($(#[$condition:meta])* $module:ident: $path:literal,)*) => {$(
        $(#[$condition])*
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}
pages! {
    readme: "../README.md",
    tutorial: "../docs/tutorial.md",
    phrasebook: "../docs/phrasebook.md",
    language: "../docs/language.md",
    arrays: "../docs/arrays.md",
    explaining: "../docs/explaining.md",
    fft: "../docs/fft.md",
    density: "../docs/density.md",
    #[cfg(feature = "mpi")]
    mpi: "../docs/mpi.md",
}
