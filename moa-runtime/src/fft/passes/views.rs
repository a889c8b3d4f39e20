//! The views and conversions that the passes share. `V`, `W` and `R` are those of the pass that uses them.

crate::moa_define! {
    /// So many `groups` of `W` columns from the `start` of each row, on two axes in the place of the last.
    pub(in crate::fft) fn panel(rows, start, groups) = <groups W> reshape@<1 1> (groups * W) take@<0 1> start drop@<0 1> rows;

    /// The memory of each `W` complex numbers, as vectors.
    pub(in crate::fft) fn loaded(proof, memory) = call@<0 1>(Lanes::<V>::from_memory, <>, proof, memory);
    pub(in crate::fft) fn stored(lanes) = call@<0>(Lanes::to_memory, <W>, lanes);

    /// The same for floats `<2 W>`: the real parts, and then the imaginary ones.
    pub(in crate::fft) fn from_parts(proof, parts) = call@<0 2>(Lanes::<V>::from_parts, <>, proof, parts);
    pub(in crate::fft) fn to_parts(lanes) = call@<0>(Lanes::to_parts, <2 W>, lanes);

    /// From the columns that `opened` gives, to the same times their twiddle factors.
    pub(in crate::fft) fn twiddled_columns(proof, columns, twiddles) =
        call@<1>(|[re, im]| Lanes { re, im }, <>, <(R / 2) 2> reshape@<1 1> columns) * from_parts(proof, twiddles);
}
