//! One pass over the matrix: each tile is brought into a buffer, has every step done to it, and goes back.

use alloc::vec::Vec;

use bytemuck::cast_slice_mut;

use super::route::Route;
use super::tile::Tile;
use crate::density::kernels::kraus::{self, SparseRows};
use crate::density::kernels::monomial::Monomial;
use crate::density::kernels::transfer::Placed;
use crate::density::plan::action::{Action, Step, TILE_QUBITS};
use crate::density::plan::bits::{places, set_of};
use crate::density::plan::passes::{Pass, gather};
use crate::simd::lanes::{Job, VECTOR_BYTES, Vector, Width};
use crate::simd::prefetch::{Ahead, Rows};
use crate::simd::second_cache_bytes;
use crate::threads::team::{Shared, Team};
use crate::{Complex, Real};

/// The least part of a tile that goes through all the stages at once. Three fit the first cache.
const CHUNK_BYTES: usize = 8 << 10;

/// The passes that do some steps.
pub struct Program<'a, T>(Vec<Sweep<'a, T>>);

impl<'a, T: Real> Program<'a, T> {
    /// `axes` has the column bit and the row bit of each qubit, among the `bits` of an offset.
    pub fn new(steps: &[Step<'a, T>], axes: &[[usize; 2]], bits: usize) -> Self {
        Self::of_passes(gather(steps, Self::room(bits / 2)), axes, bits)
    }

    pub fn of_passes(passes: Vec<Pass<'a, T>>, axes: &[[usize; 2]], bits: usize) -> Self {
        Program(passes.into_iter().map(|pass| Sweep::new(pass, axes, 1 << bits)).collect())
    }

    /// The most qubits of a pass, in a matrix of `total`. The lanes need idle ones.
    pub fn room(total: usize) -> usize {
        let idle = (VECTOR_BYTES / size_of::<T>()).ilog2() as usize - 1;
        if total < idle + 2 { total } else { TILE_QUBITS.min(total - idle) }
    }

    /// The elements that each thread needs.
    pub fn buffer_len(&self) -> usize {
        self.0.iter().map(Sweep::buffer_len).max().unwrap_or(0)
    }

    pub fn run(&self, elements: &mut [Complex<T>], team: &mut Team<'_, Complex<T>>) {
        for sweep in &self.0 {
            sweep.run(elements, team);
        }
    }
}

enum Stage<'a, T> {
    Monomial(Monomial<T>),
    Transfer(Placed<T>),
    Kraus(&'a [SparseRows<T>]),
}

struct Sweep<'a, T> {
    pass: Pass<'a, T>,
    tile: Tile,
    /// Chunks of room that the stages need, besides the tile and the one chunk that they move to.
    extra: usize,
}

impl<'a, T: Real> Sweep<'a, T> {
    /// A Kraus sum sees a block as a matrix. The other stages see an axis of four for each qubit.
    fn new(pass: Pass<'a, T>, axes: &[[usize; 2]], count: usize) -> Self {
        let side = |side: usize| pass.qubits.iter().map(move |&qubit| axes[qubit][side]);
        let (bits, extra) = match pass.steps[0].action {
            Action::Kraus(operators) => (Vec::from_iter(side(0).chain(side(1))), operators.len().min(2)),
            _ => (pass.qubits.iter().flat_map(|&qubit| axes[qubit]).collect(), 0),
        };
        Sweep { tile: Tile::new::<T>(&bits, count, pass.skipped), pass, extra }
    }

    fn chunk_len(&self, lanes: usize) -> usize {
        (lanes << (2 * self.pass.qubits.len()))
            .max(CHUNK_BYTES / size_of::<Complex<T>>())
            .min(self.tile.len())
    }

    fn buffer_len(&self) -> usize {
        self.tile.len() + (1 + self.extra) * self.chunk_len(self.tile.most_lanes::<T>())
    }

    /// A monomial joins the latest one, unless a stage since then has had one of its qubits.
    fn stages(&self) -> Vec<Stage<'a, T>> {
        let Pass { qubits, steps, .. } = &self.pass;
        let (mut stages, mut open, mut touched) = (Vec::new(), None::<(usize, Monomial)>, 0);
        let close = |open: Option<(usize, Monomial)>, stages: &mut Vec<_>| {
            if let Some((at, monomial)) = open {
                stages.insert(at, Stage::Monomial(monomial.rounded()));
            }
        };
        for step in steps {
            let places = places(step.qubits, qubits);
            match step.action {
                Action::Monomial(next) => {
                    if touched & set_of(&places) != 0 {
                        close(open.take(), &mut stages);
                    }
                    let (at, monomial) = open.take().unwrap_or_else(|| {
                        touched = 0;
                        (stages.len(), Monomial::identity(qubits.len()))
                    });
                    let columns = places.iter().map(|place| 2 * place);
                    let bits = Vec::from_iter(columns.clone().chain(columns.map(|bit| bit + 1)));
                    open = Some((at, monomial.then(next, &bits)));
                }
                Action::Transfer(transfer) => {
                    touched |= set_of(&places);
                    stages.push(Stage::Transfer(transfer.placed(&places)));
                }
                Action::Kraus(operators) => stages.push(Stage::Kraus(operators)),
            }
        }
        close(open, &mut stages);
        stages
    }

    fn run(&self, elements: &mut [Complex<T>], team: &mut Team<'_, Complex<T>>) {
        let (tile, width) = (&self.tile, Width::widest::<T>().within(self.tile.most_lanes::<T>()));
        let (stages, route, chunk) = (&self.stages(), &tile.route(width.lanes), self.chunk_len(width.lanes));
        let is_far = size_of_val(elements) > second_cache_bytes();
        let floats = &Shared::<T>::new(cast_slice_mut(elements));
        team.each(tile.count(), |number, buffer| {
            let (buffer, extra) =
                buffer[..tile.len() + (1 + self.extra) * chunk].split_at_mut(tile.len() + chunk);
            let next = is_far.then(|| Rows::of_hypercube(floats, tile.origin(number + 1), tile.axes));
            // SAFETY: each task reads and writes only its own tile.
            let (matrix, origin) = (unsafe { floats.alias() }, tile.origin(number));
            width.run(Task {
                stages,
                route,
                matrix,
                origin,
                buffer,
                chunk,
                extra,
                ahead: &Ahead::new(next, None),
            });
        });
    }
}

/// Takes a chunk through the stages. Each but a transfer leaves it in the other of the two places.
fn run_stages<V: Vector<W>, const W: usize>(
    proof: V::Proof,
    stages: &[Stage<'_, V::Real>],
    [mut chunk, mut other]: [&mut [Complex<V::Real>]; 2],
    extra: &mut [Complex<V::Real>],
    ahead: &Ahead,
) {
    for stage in stages {
        match stage {
            Stage::Transfer(transfer) => {
                transfer.run::<V, W>(proof, chunk, ahead);
                continue;
            }
            Stage::Monomial(monomial) => monomial.run::<V, W>(proof, chunk, other, ahead),
            Stage::Kraus(operators) => kraus::run::<V, W>(operators, proof, chunk, [other, extra], ahead),
        }
        core::mem::swap(&mut chunk, &mut other);
    }
}

/// The work on one tile.
struct Task<'a, T> {
    stages: &'a [Stage<'a, T>],
    route: &'a Route,
    matrix: Shared<'a, T>,
    /// The tile's first float.
    origin: usize,
    /// It has a spare chunk before the tile.
    buffer: &'a mut [Complex<T>],
    chunk: usize,
    extra: &'a mut [Complex<T>],
    ahead: &'a Ahead,
}

impl<T: Real> Job<T> for Task<'_, T> {
    type Output = ();

    #[inline(never)]
    fn run<V: Vector<W, Real = T>, const W: usize>(self, proof: V::Proof) {
        let Task { stages, route, mut matrix, origin, buffer, chunk, extra, ahead } = self;
        let length = buffer.len() - chunk;
        // If chunks end in the other place, each moves down by one.
        let moves_down = stages.iter().filter(|stage| !matches!(stage, Stage::Transfer(_))).count() % 2 == 1;
        route.carry::<V, W, true>(proof, (&mut matrix, origin), cast_slice_mut(&mut buffer[chunk..]));
        for start in (0..length).step_by(chunk) {
            let (before, rest) = buffer.split_at_mut(start + chunk);
            let other = &mut before[if moves_down { start } else { 0 }..][..chunk];
            run_stages::<V, W>(proof, stages, [&mut rest[..chunk], other], extra, ahead);
        }
        let done = &mut buffer[if moves_down { 0 } else { chunk }..][..length];
        route.carry::<V, W, false>(proof, (&mut matrix, origin), cast_slice_mut(done));
    }
}
