//! Reductions along the axis of the processes.

use core::any::type_name;

use bytemuck::Pod;
use mpi::traits::Communicator;

use super::DistError;
use super::blocks::{PIECE_BYTES, zeros};
use super::link::Link;
use crate::Element;

/// Combines one value from each process, in their order. `combine` is associative. All get the same bits.
///
/// After the all-reduce by which every call compares its arguments, the values go up a binary tree to process 0,
/// which broadcasts the result. So combine several values by one [`reduce_each`].
///
/// ```
/// use moa_runtime::dist::{self, mpi::traits::Communicator};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let world = universe.world();
/// assert_eq!(dist::reduce(&world, world.rank(), i32::max)?, world.size() - 1);
/// # Ok::<(), dist::DistError>(())
/// ```
///
/// # Errors
/// If the processes differ in the type.
pub fn reduce<E: Element + Pod>(
    communicator: &impl Communicator,
    value: E,
    combine: impl Fn(E, E) -> E,
) -> Result<E, DistError> {
    let mut values = [value];
    reduce_each(communicator, &mut values, combine).map(|()| values[0])
}

/// [`reduce`] on each item, in place.
///
/// ```
/// use moa_runtime::{dist, moa};
///
/// let universe = dist::mpi::initialize().expect("MPI starts once");
/// let a = dist::Array::from_fn(&universe.world(), [100, 2], |[_, j]| j)?;
/// let mut column_sums = moa!(a: <n m>; sum(a));
/// dist::reduce_each(&universe.world(), column_sums.as_mut_slice(), |x, y| x + y)?;
/// assert_eq!(column_sums.as_slice(), [0, 100]);
/// # Ok::<(), dist::DistError>(())
/// ```
///
/// # Errors
/// If the processes differ in the type or the length, or a buffer cannot be allocated.
pub fn reduce_each<E: Element + Pod>(
    communicator: &impl Communicator,
    values: &mut [E],
    combine: impl Fn(E, E) -> E,
) -> Result<(), DistError> {
    let link = Link::new(communicator)?;
    let spare = zeros(values.len().min(PIECE_BYTES / size_of::<E>().max(1)).max(1)).map_err(DistError::from);
    let mut spare = link.agree(format_args!("to reduce {} of {}", values.len(), type_name::<E>()), spare)?;
    link.reduce(values, &mut spare, combine);
    Ok(())
}
