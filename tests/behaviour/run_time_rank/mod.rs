//! Values whose rank is known only at run time, against a model that handles one index at a time.

mod arrays;
mod errors;
mod reading;
mod targets;

use moa_runtime::DynArray;

type Tensor = DynArray<i64>;

fn counting(shape: &[usize]) -> Tensor {
    Tensor::from_vec(shape, (0..).take(shape.iter().product()).collect()).unwrap()
}

fn reshaped(shape: &[usize], a: &Tensor) -> Tensor {
    Tensor::from_vec(shape, a.as_slice().to_vec()).unwrap()
}

/// `i ψ (t transpose a) = i[t] ψ a`
fn transposed(t: &[usize], a: &Tensor) -> Tensor {
    let mut shape = vec![0; t.iter().max().map_or(0, |axis| axis + 1)];
    t.iter().zip(a.shape()).for_each(|(&axis, &extent)| shape[axis] = extent);
    Tensor::from_fn(&shape, |index| a[Vec::from_iter(t.iter().map(|&axis| index[axis]))])
}

fn cell(index: &[usize], a: &Tensor) -> Tensor {
    Tensor::from_fn(&a.shape()[index.len()..], |rest| a[[index, rest].concat()])
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn permutation(&mut self, rank: usize) -> Vec<usize> {
        let mut order = Vec::from_iter(0..rank);
        (1..rank).for_each(|last| order.swap(last, self.below(last + 1)));
        order
    }

    /// Of rank 0 to 8, with at most 3000 elements. A few are empty.
    fn shape(&mut self) -> Vec<usize> {
        const EXTENTS: [usize; 14] = [1, 1, 2, 2, 2, 2, 3, 3, 4, 5, 6, 9, 17, 70];
        loop {
            let mut shape = Vec::from_iter((0..self.below(9)).map(|_| EXTENTS[self.below(EXTENTS.len())]));
            if shape.iter().product::<usize>() <= 3000 {
                shape.iter_mut().filter(|_| self.below(60) == 0).for_each(|extent| *extent = 0);
                return shape;
            }
        }
    }

    /// An order of axes that now and then joins two of one extent.
    fn order(&mut self, shape: &[usize]) -> Vec<usize> {
        let mut order = self.permutation(shape.len());
        for axis in 0..shape.len() {
            let other = self.below(shape.len());
            if shape[axis] == shape[other] && self.below(4) == 0 {
                order[axis] = order[other];
            }
        }
        let place = |axis: &usize| (0..*axis).filter(|lower| order.contains(lower)).count();
        order.iter().map(place).collect()
    }

    /// An index of any length that lies inside the shape.
    fn index(&mut self, shape: &[usize]) -> Vec<usize> {
        let leading = shape[..self.below(shape.len() + 1)].iter().take_while(|&&extent| extent > 0);
        leading.map(|&extent| self.below(extent)).collect()
    }
}

fn for_random_arrays(seed: u64, mut test: impl FnMut(&mut Random, Tensor)) {
    let mut random = Random(seed);
    for _ in 0..150 {
        let shape = random.shape();
        test(&mut random, counting(&shape));
    }
}
