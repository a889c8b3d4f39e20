//! Compiles the examples of the manual.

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
