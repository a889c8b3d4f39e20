//! `ndarray`'s arrays and views.

mod conversions;
mod operands;
#[cfg(test)]
mod tests;

type Rank<const R: usize> = ndarray::Dim<[usize; R]>;
