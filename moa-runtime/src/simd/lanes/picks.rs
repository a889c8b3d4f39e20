//! Shuffles of two vectors that are stated by a rule, for which the compiler then finds the instructions.

use super::vector::Arithmetic;

/// Where the floats of a result come from. A number is two floats.
#[derive(Clone, Copy)]
pub enum Rule {
    /// The numbers in this half of the first vector and that half of the second, in turn.
    Zip(usize, usize),
    /// The numbers of this parity in the first vector, and then those of that parity in the second.
    Unzip(usize, usize),
    /// The first vector's groups of so many floats, in reverse.
    Reverse(usize),
}

/// For each 32 bits of a result, their place in the two vectors, one after the other.
pub struct Picks(pub(super) [i32; 16]);

impl Picks {
    pub const fn of<V: Arithmetic>(rule: Rule) -> Self {
        let (lanes, words) = (size_of::<V>() / size_of::<V::Real>(), size_of::<V::Real>() / 4);
        let (half, mut picks, mut word) = (lanes / 2, [0; 16], 0);
        while word < lanes * words {
            let lane = word / words;
            let (number, part) = (lane / 2, lane % 2);
            let source = match rule {
                Rule::Zip(first, _) if number % 2 == 0 => first * half + number + part,
                Rule::Zip(_, second) => lanes + second * half + number - 1 + part,
                Rule::Unzip(first, _) if lane < half => 2 * (2 * number + first) + part,
                Rule::Unzip(_, second) => 2 * (2 * number + second) + part,
                Rule::Reverse(group) => lanes.saturating_sub((lane / group + 1) * group) + lane % group,
            };
            picks[word] = (source * words + word % words) as i32;
            word += 1;
        }
        Picks(picks)
    }

    /// For vectors that are too narrow to need an instruction.
    #[inline(always)]
    pub(super) fn among<T: Copy, const W: usize>(&self, vectors: [[T; W]; 2]) -> [T; W] {
        let words = size_of::<T>() / 4;
        core::array::from_fn(|lane| vectors.as_flattened()[self.0[lane * words] as usize / words])
    }
}
