//! What is swept: every short length, and beyond those a seeded sample of each kind of length.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use crate::transforms::problem::{Kind, Problem};

/// Every length up to this is timed.
const EVERY: usize = 128;
/// The lengths of each kind in a sample.
const DRAWS: usize = 8;
/// About so many elements are in a batch.
const BATCH: usize = 1 << 16;

/// Transforms that share a bar and a goal.
pub struct Family {
    pub name: String,
    pub target: (f64, f64),
    pub problems: Vec<Problem>,
}

fn largest_factor(n: usize) -> usize {
    (2..=n.isqrt()).find(|&factor| n.is_multiple_of(factor)).map_or(n, |factor| largest_factor(n / factor))
}

/// So many lengths that are `wanted`, spread evenly over the logarithms of a range.
fn draw(seed: u64, range: &Range<usize>, count: usize, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
    let ratio = range.end as f64 / range.start as f64;
    let length = |number: usize| {
        let mut hasher = DefaultHasher::new();
        (seed, range, number).hash(&mut hasher);
        let place = (number as f64 + hasher.finish() as f64 / u64::MAX as f64) / count as f64;
        ((range.start as f64 * ratio.powf(place)) as usize..range.end).find(|&n| wanted(n))
    };
    (0..count).filter_map(length).collect()
}

/// The powers of two, and lengths that are smooth, odd and smooth, prime, or have a middling prime factor.
fn sample(seed: u64, range: Range<usize>) -> Vec<usize> {
    let kinds: [fn(usize) -> bool; 4] = [
        |n| largest_factor(n) <= 7,
        |n| n % 2 == 1 && largest_factor(n) <= 13,
        |n| largest_factor(n) == n,
        |n| (17..n.min(500)).contains(&largest_factor(n)),
    ];
    let drawn = (0..).zip(kinds).flat_map(|(number, kind)| draw(4 * seed + number, &range, DRAWS, kind));
    let mut lengths = Vec::from_iter(drawn.chain(range.clone().filter(|n| n.is_power_of_two())));
    lengths.sort();
    lengths.dedup();
    lengths
}

pub fn families(seed: u64) -> Vec<Family> {
    let middling = |least: usize| Vec::from_iter((least..=EVERY).chain(sample(seed, EVERY + 1..1000)));
    let long = sample(seed, 1000..1 << 17);
    let sides = |range: Range<usize>| {
        let drawn = draw(seed, &range, DRAWS, |n| largest_factor(n) <= 7);
        let mut sides = Vec::from_iter(range.filter(|n| n.is_power_of_two() || drawn.contains(n)));
        sides.dedup();
        sides
    };
    let signals =
        |kind, lengths: &[usize]| Vec::from_iter(lengths.iter().map(|&n| Problem::new(kind, 1, &[n])));
    let rows = |kind, longest: usize| {
        let lengths = (2..=32).chain(sides(33..longest + 1));
        Vec::from_iter(lengths.map(|n| Problem::new(kind, BATCH / n, &[n])))
    };
    let images = |kind, longest: usize| {
        let squares = sides(16..longest + 1).into_iter().map(|side| Problem::new(kind, 1, &[side, side]));
        Vec::from_iter(
            squares.chain([4, 8, 16].map(|side| Problem::new(kind, BATCH / side / side, &[side; 2]))),
        )
    };
    let family = |name: &str, target, problems| Family { name: name.to_owned(), target, problems };
    let mut all = vec![
        family("complex, below 32", (0.7, 1.2), signals(Kind::Complex, &Vec::from_iter(2..32))),
        family("complex, 32 to 999", (0.9, 1.3), signals(Kind::Complex, &middling(32))),
        family("complex, from 1000", (1.0, 1.5), signals(Kind::Complex, &long)),
        family("complex rows", (1.0, 2.0), rows(Kind::Complex, 128)),
        family("complex images", (1.0, 2.0), images(Kind::Complex, 128)),
    ];
    for (name, kind) in [("real", Kind::Real), ("inverse real", Kind::InverseReal)] {
        all.push(family(&format!("{name}, below 1000"), (0.9, 1.5), signals(kind, &middling(2))));
        all.push(family(&format!("{name}, from 1000"), (1.0, 1.5), signals(kind, &long)));
    }
    for (name, kind) in [("real", Kind::Real), ("inverse real", Kind::InverseReal), ("cosine", Kind::Cosine)]
    {
        all.push(family(&format!("{name} rows"), (1.0, 1.5), rows(kind, 1024)));
        all.push(family(&format!("{name} images"), (1.0, 1.5), images(kind, 1024)));
    }
    all
}
