//! The sizes, data and memory layouts at which a formula is run.

use crate::formula::{SIZE_NAMES, Sizes};
use crate::random::Random;
use crate::{Formula, Holder, Input, Kind, Role, Scalar, Tensor};

/// Lanes, tiles and blocks end at these extents, so each is tried with both its neighbours.
const EDGES: [usize; 8] = [8, 16, 32, 64, 128, 256, 512, 1026];

/// Bounds on [`Formula::work`] that keep a debug build quick. The second is well past the point where
/// `#![parallel]` starts to use threads.
pub(crate) const WORK_LIMIT: usize = 150_000;
const THREADED_WORK_LIMIT: usize = 2_000_000;

#[derive(Clone)]
pub struct Trial {
    pub sizes: Sizes,
    pub amounts: Vec<i64>,
    pub inputs: Vec<Tensor>,
    /// One for each input. Only `ndarray` holders follow it.
    pub layouts: Vec<Layout>,
    /// Whether the sizes were chosen to be large enough for threads.
    pub threaded: bool,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// Where each axis comes in memory, from 0 for the outermost.
    pub order: Vec<usize>,
    /// The step along each axis: negative runs backwards, and 0 broadcasts.
    pub steps: Vec<isize>,
}

pub fn trials(formula: &Formula, seed: u64) -> impl Iterator<Item = Trial> {
    let mut random = Random::new(seed, u64::MAX);
    let free = Vec::from_iter((0..SIZE_NAMES.len()).filter(|&size| formula.work.depends_on(size)));
    let mut chosen = vec![[0; 3], [1; 3], [2, 3, 4], [4, 3, 2], [0, 3, 2], [3, 0, 1], [1, 2, 0], [5, 6, 7]];
    let mut threaded = Vec::new();
    if !free.is_empty() {
        chosen.extend(edge_sizes(formula, &free, &mut random));
        if formula.parallel {
            threaded.extend(free.chunks(1).map(|one| largest_sizes(formula, one, &mut random)));
            threaded.push(largest_sizes(formula, &free, &mut random));
        }
    }
    chosen.retain(|&sizes| formula.work.value(sizes) <= WORK_LIMIT);
    let all = chosen.into_iter().map(|sizes| (sizes, false)).chain(threaded.into_iter().map(|s| (s, true)));
    all.filter_map(move |(sizes, threaded)| {
        Some(Trial { threaded, ..Trial::new(formula, sizes, &mut random)? })
    })
}

/// Puts one size at each edge in turn, then pairs of sizes at random edges.
fn edge_sizes(formula: &Formula, free: &[usize], random: &mut Random) -> Vec<Sizes> {
    let extents = Vec::from_iter(EDGES.iter().flat_map(|edge| [edge - 1, *edge, edge + 1]));
    let mut first_affordable = |first: Option<usize>| {
        (0..10).find_map(|_| {
            let mut sizes = small_sizes(random);
            if first.is_none() {
                sizes[random.pick(free)] = random.pick(&extents);
            }
            sizes[random.pick(free)] = first.unwrap_or_else(|| random.pick(&extents));
            (formula.work.value(sizes) <= WORK_LIMIT).then_some(sizes)
        })
    };
    extents.iter().copied().map(Some).chain([None; 8]).filter_map(&mut first_affordable).collect()
}

fn largest_sizes(formula: &Formula, growing: &[usize], random: &mut Random) -> Sizes {
    let mut sizes = small_sizes(random);
    loop {
        let mut next = sizes;
        let size = &mut next[random.pick(growing)];
        *size += *size / 3 + 1;
        if formula.work.value(next) > THREADED_WORK_LIMIT {
            return sizes;
        }
        sizes = next;
    }
}

fn small_sizes(random: &mut Random) -> Sizes {
    std::array::from_fn(|_| random.between(1, 5))
}

impl Trial {
    /// Gives `None` if an input would have to hold indices into an empty axis.
    pub(crate) fn new(formula: &Formula, sizes: Sizes, random: &mut Random) -> Option<Self> {
        let signed =
            |magnitude: usize, negative| if negative { -(magnitude as i64) } else { magnitude as i64 };
        let amounts = formula.amounts.iter().map(|k| signed(k.magnitude.value(sizes), k.negative)).collect();
        let layouts = Vec::from_iter(formula.inputs.iter().map(|input| Layout::new(input, random)));
        let inputs = formula.inputs.iter().zip(&layouts);
        let inputs = inputs.map(|(input, layout)| data(formula, input, layout, sizes, random));
        Some(Self { sizes, amounts, inputs: inputs.collect::<Option<_>>()?, layouts, threaded: false })
    }
}

impl Layout {
    fn new(input: &Input, random: &mut Random) -> Self {
        let mut layout = Self { order: (0..input.rank()).collect(), steps: vec![1; input.rank()] };
        if input.holder == Holder::Ndarray && random.percent(50) {
            random.shuffle(&mut layout.order);
        }
        if input.holder == Holder::Ndarray && random.percent(50) {
            let steps: &[isize] =
                if input.role == Role::Target { &[1, -1, 2, -2] } else { &[1, -1, 2, -2, 0] };
            layout.steps.fill_with(|| random.pick(steps));
        }
        layout
    }
}

fn data(
    formula: &Formula,
    input: &Input,
    layout: &Layout,
    sizes: Sizes,
    random: &mut Random,
) -> Option<Tensor> {
    let shape = Vec::from_iter(input.shape.iter().map(|extent| extent.value(sizes)));
    if matches!(&input.role, Role::Indices(bound) if bound.value(sizes) == 0 && !shape.contains(&0)) {
        return None;
    }
    let drawn = Tensor::from_fn(shape.clone(), |_| match &input.role {
        Role::Numbers | Role::Target => number(formula, random),
        Role::Shifts => Scalar::Int(random.signed(40)),
        Role::Indices(bound) => Scalar::Int(random.below(bound.value(sizes)) as i64),
    });
    Some(Tensor::from_fn(shape, |index| {
        let broadcast = index.iter().zip(&layout.steps).map(|(&i, &step)| if step == 0 { 0 } else { i });
        drawn.at(&Vec::from_iter(broadcast))
    }))
}

fn number(formula: &Formula, random: &mut Random) -> Scalar {
    let mut part =
        || if formula.whole_numbers { random.signed(9) as f64 } else { 4.0 * random.fraction() - 2.0 };
    match formula.kind {
        Kind::Complex => Scalar::Complex(num_complex::Complex64::new(part(), part())),
        kind => kind.number(part()),
    }
}
