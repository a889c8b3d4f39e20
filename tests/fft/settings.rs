//! The radix and the block.

use std::collections::HashSet;

use moa_runtime::fft::Fft;
use moa_runtime::simd::Level;

use crate::support::{Known, Precision, RADICES, in_both_precisions};

in_both_precisions!(every_radix_and_block_meets_the_bound_on_every_level);

fn every_radix_and_block_meets_the_bound_on_every_level<T: Precision>() {
    // Powers of two within a block, of two blocked axes and of three; then a smooth length and a prime.
    let cases: [(usize, &[usize]); 8] = [
        (2, &[1]),
        (32, &[256]),
        (512, &[1, 512]),
        (2048, &[256, 1024, 1 << 20]),
        (4096, &[1024]),
        (8192, &[4096]),
        (960, &[256, 4096, 1 << (usize::BITS - 1)]),
        (257, &[256]),
    ];
    for (n, blocks) in cases {
        let known = Known::<T>::new(n);
        for (radix, &block) in RADICES.into_iter().flat_map(|radix| blocks.iter().map(move |b| (radix, b))) {
            for level in Level::available() {
                let plan = level.run(|| Fft::builder(n).radix(radix).block(block).build().unwrap());
                known.assert_meets_bound(&plan, format_args!("{level}, {radix}, {block}"));
            }
        }
    }
}

/// Its tables are laid out for the vectors of one level.
#[test]
fn a_plan_serves_whatever_level_is_in_force() {
    for n in [64, 1000, 1024, 4096, 1155] {
        let known = Known::<f32>::new(n);
        for planned in Level::available() {
            let plan = planned.run(|| Fft::new(n).unwrap());
            for level in Level::available() {
                level.run(|| known.assert_meets_bound(&plan, format_args!("{planned}, then {level}")));
            }
        }
    }
}

fn passes(radix: usize, block: usize) -> String {
    Fft::<f64>::builder(1 << 18).radix(radix).block(block).build().unwrap().to_string()
}

#[test]
fn the_passes_follow_the_radix() {
    for radix in RADICES {
        let passes = passes(radix, 4096);
        let lists = passes.lines().filter_map(|line| Some(line.split_once("radix ")?.1));
        let radices: Vec<usize> =
            lists.flat_map(|list| list.split(" × ")).map(|r| r.parse().unwrap()).collect();
        assert_eq!(radices.iter().product::<usize>(), 1 << 18, "{passes}");
        assert_eq!(radices.iter().max(), Some(&radix), "{passes}");
    }
}

#[test]
fn the_passes_follow_the_block() {
    assert!(passes(4, 4096).contains("64 slabs, 64 columns at a time"), "{}", passes(4, 4096));
    let short = |block| Fft::<f64>::builder(64).block(block).build().unwrap().to_string();
    assert_eq!(short(16), short(256));
    let blocks = [1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 18];
    let listings: HashSet<_> = blocks.into_iter().map(|block| passes(4, block)).collect();
    assert_eq!(listings.len(), blocks.len(), "{listings:#?}");
}
