//! How a length is cut into passes.

use alloc::vec::Vec;
use core::fmt;

use crate::simd::Level;

/// The primes that have butterflies.
const PRIMES: [usize; 6] = [2, 3, 5, 7, 11, 13];

/// How often each of those divides `n`, if no other does.
fn powers(mut n: usize) -> Option<[u32; 6]> {
    let powers = PRIMES.map(|prime| {
        let mut power = 0;
        while n > 0 && n.is_multiple_of(prime) {
            (n, power) = (n / prime, power + 1);
        }
        power
    });
    (n == 1).then_some(powers)
}

pub fn is_smooth(n: usize) -> bool {
    powers(n).is_some()
}

/// The product of the prime factors that have no butterflies. `n` is not zero.
pub fn rough_part(n: usize) -> usize {
    PRIMES.into_iter().fold(n, |mut rest, prime| {
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        rest
    })
}

/// Those of a smooth length, from the least.
pub fn divisors(n: usize) -> Vec<usize> {
    let mut divisors = alloc::vec![1];
    for (prime, power) in PRIMES.into_iter().zip(powers(n).unwrap_or_default()) {
        for at in 0..divisors.len() * power as usize {
            divisors.push(divisors[at] * prime);
        }
    }
    divisors.sort_unstable();
    divisors
}

/// `n` is over 1.
fn least_factor(n: usize) -> usize {
    (2..=n.isqrt()).find(|&factor| n.is_multiple_of(factor)).unwrap_or(n)
}

pub fn is_prime(n: usize) -> bool {
    n > 1 && least_factor(n) == n
}

/// The least number whose powers are all the others, modulo an odd prime that fits 32 bits.
pub fn generator(prime: usize) -> usize {
    let power = |base: usize, exponent: usize| {
        let (base, prime) = (base as u64, prime as u64);
        (0..=exponent.ilog2()).rev().fold(1, |power, bit| {
            let square = power * power % prime;
            if exponent >> bit & 1 == 1 { square * base % prime } else { square }
        })
    };
    let rests = core::iter::successors(Some(prime - 1), |&rest| {
        Some(rest / least_factor(rest)).filter(|&rest| rest > 1)
    });
    let factors = Vec::from_iter(rests.map(least_factor));
    let generates = |&base: &usize| factors.iter().all(|factor| power(base, (prime - 1) / factor) != 1);
    (2..prime).find(generates).expect("every prime has one")
}

/// The radices of the passes for a smooth length: at least two, and the largest first, as it needs no twiddles.
///
/// The powers of two take the `chosen` radix. By default they take 8, which is as many rows as the first
/// cache has ways, and 16 where that saves a pass. With only 16 registers they take 4, whose butterfly fits them.
pub fn radices(length: usize, chosen: Option<usize>) -> Vec<usize> {
    let [mut twos, mut threes, mut fives, sevens, elevens, thirteens] = powers(length).unwrap_or_default();
    let mut radices = Vec::new();
    let mut add = |radix: usize, times: u32| radices.extend((0..times).map(|_| radix));
    if let Some(radix) = chosen {
        add(radix, twos / radix.ilog2());
        add(1 << (twos % radix.ilog2()), u32::from(twos % radix.ilog2() > 0));
    } else if twos > 1 && !Level::current().has_many_registers() {
        add(8, twos % 2);
        add(4, twos / 2 - twos % 2);
    } else {
        // A two or two that are left over join an odd factor.
        let spare = if twos == 4 { 0 } else { twos % 3 };
        if spare > 0 && fives + threes % 2 >= spare {
            let tens = fives.min(spare);
            add(10, tens);
            add(6, spare - tens);
            (twos, threes, fives) = (twos - spare, threes - (spare - tens), fives - tens);
        }
        let passes =
            (2 * twos).div_ceil(7).min((twos + 1) / 3).max(twos.div_ceil(4)).max(u32::from(length == 16) * 2);
        (0..passes).for_each(|pass| add(1 << ((twos + pass) / passes), 1));
    }
    for (radix, times) in
        [(9, threes / 2), (3, threes % 2), (5, fives), (7, sevens), (11, elevens), (13, thirteens)]
    {
        add(radix, times);
    }
    radices.sort_by(|a, b| b.cmp(a));
    radices.resize(radices.len().max(2), 1);
    radices
}

/// The radices for a power of two that is split in place, which are none for a length of 1.
///
/// By default none is over 8: the rows of a butterfly share one set of the first cache, and must stay there until written.
pub fn binary_radices(length: usize, chosen: Option<usize>) -> Vec<usize> {
    let mut radices = radices(length, chosen.or(Level::current().has_many_registers().then_some(8)));
    radices.retain(|&radix| radix > 1);
    if let (None, [.., eight @ 8, two @ 2]) = (chosen, &mut radices[..]) {
        (*eight, *two) = (4, 4);
    }
    radices
}

/// Shows radices as a product.
pub struct Listed<I>(pub I);

impl<I: Iterator<Item = usize> + Clone> fmt::Display for Listed<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefixes = core::iter::once("radix").chain(core::iter::repeat(" ×"));
        prefixes.zip(self.0.clone()).try_for_each(|(prefix, radix)| write!(formatter, "{prefix} {radix}"))
    }
}

/// Roughly the time for one column: each pass moves every element, and does arithmetic that grows with its radix.
fn column_cost(length: usize, chosen: Option<usize>) -> u128 {
    let pass = |radix: usize| match radix {
        11 | 13 | 32 | 64 => 16,
        _ => 4 + u128::from(radix.next_power_of_two().ilog2()),
    };
    length as u128 * radices(length, chosen).into_iter().map(pass).sum::<u128>()
}

/// The rows and columns, as which a smooth length is transformed fastest by vectors of `width` lanes.
pub fn best_shape(n: usize, chosen: Option<usize>, width: usize) -> [usize; 2] {
    let divisors = divisors(n);
    let cost = |&[rows, columns]: &[usize; 2]| {
        // A vector that is partly filled takes as long as a full one, and calls of its own.
        let vectors =
            |count: usize| if rows.min(columns) < width { count } else { count.div_ceil(width) } as u128;
        let calls = 100 * (u128::from(rows % width > 0) + u128::from(columns % width > 0));
        let passes =
            vectors(columns) * column_cost(rows, chosen) + vectors(rows) * column_cost(columns, chosen);
        (passes + calls, rows.max(columns), columns)
    };
    // A long column would not fit the cache.
    let longest = (n.isqrt() * 2).max(64);
    let shapes = divisors.iter().map(|&rows| [rows, n / rows]);
    shapes
        .clone()
        .filter(|shape| shape[0].max(shape[1]) <= longest)
        .min_by_key(cost)
        .or_else(|| shapes.min_by_key(cost))
        .unwrap_or([n, 1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_radices_multiply_to_the_length() {
        for n in (1..5000).filter(|&n| is_smooth(n)) {
            for chosen in [None, Some(2), Some(8), Some(64)] {
                assert_eq!(radices(n, chosen).iter().product::<usize>(), n);
                assert_eq!(best_shape(n, chosen, 8).iter().product::<usize>(), n);
            }
        }
    }
}
