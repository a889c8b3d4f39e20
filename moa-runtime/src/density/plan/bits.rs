//! A matrix of `n` qubits as a hypercube of `2n` axes: the bits of the column, and above them those of the row.

use alloc::vec::Vec;

use crate::density::formulas::moa;

/// The offset of each corner of a hypercube whose axes are these bits, the first varying fastest.
#[inline]
pub fn corners(bits: impl IntoIterator<Item = usize>) -> Vec<usize> {
    bits.into_iter().fold(alloc::vec![0], |lower, bit| {
        moa!(#![inline] lower: <_>; ravel(<0 (1 << bit)> outer(+) lower)).into_vec()
    })
}

/// The corners of the axes other than `bits`, among `total`, and the corners of `bits`.
#[inline]
pub fn frame_and_cell(total: usize, bits: &[usize]) -> [Vec<usize>; 2] {
    [corners((0..total).filter(|bit| !bits.contains(bit))), corners(bits.iter().copied())]
}

/// The bits of some qubits in a matrix of `total`: their columns', and then their rows'.
#[inline]
pub fn columns_then_rows(qubits: &[usize], total: usize) -> Vec<usize> {
    qubits.iter().copied().chain(qubits.iter().map(|qubit| qubit + total)).collect()
}

/// The set bits, from the lowest.
#[inline]
pub fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..usize::BITS as usize).filter(move |bit| set >> bit & 1 == 1)
}

#[inline]
pub fn set_of(bits: &[usize]) -> usize {
    bits.iter().map(|bit| 1 << bit).sum()
}

/// Where each of `some` stands in `all`, which has them.
#[inline]
pub fn places(some: &[usize], all: &[usize]) -> Vec<usize> {
    some.iter().map(|one| all.iter().take_while(|&other| other != one).count()).collect()
}

/// The low bits of `number`, moved to the places of those of `set`.
#[inline]
pub fn deposited(number: usize, set: usize) -> usize {
    let (mut rest, mut result) = (set, 0);
    for digit in 0..set.count_ones() {
        result |= (number >> digit & 1) << rest.trailing_zeros();
        rest &= rest - 1;
    }
    result
}
