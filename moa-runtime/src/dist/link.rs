//! Messages of any length between the processes.

use alloc::sync::Arc;
use core::ops::Range;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicU64, AtomicUsize};

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use mpi::collective::SystemOperation;
use mpi::point_to_point::send_receive_into;
use mpi::topology::Process;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Root, Source};

use super::DistError;
use super::blocks::{block, overlap};
use super::context::Context;
use crate::{Element, moa};

/// MPI counts in `i32`.
const LONGEST_MESSAGE: usize = 1 << 30;
static MESSAGE_LIMIT: AtomicUsize = AtomicUsize::new(LONGEST_MESSAGE);
static SENT: AtomicU64 = AtomicU64::new(0);

/// Sets the most bytes in one message, for the calls after this. More are sent in parts.
///
/// It is from 1 to 2³⁰, which is the default. If the processes differ, the least holds. This is not public API:
/// it lets the tests reach that path without gigabytes.
#[doc(hidden)]
pub fn set_message_limit(bytes: usize) {
    MESSAGE_LIMIT.store(bytes.clamp(1, LONGEST_MESSAGE), Relaxed);
}

/// The bytes of elements that this process has sent to others. It leaves out broadcasts of a reduction's result,
/// and the few words by which each call checks its arguments.
///
/// ```
/// # use moa_runtime::{dist, dist::mpi::traits::*};
/// # let universe = dist::mpi::initialize().unwrap(); let world = universe.world();
/// let before = dist::bytes_sent();
/// dist::Array::<f64, 2>::zeros(&world, [64, 10])?.halo(1)?;
/// assert_eq!(dist::bytes_sent() - before, if world.size() == 1 { 0 } else { 2 * 10 * 8 });
/// # Ok::<(), dist::DistError>(())
/// ```
pub fn bytes_sent() -> u64 {
    SENT.load(Relaxed)
}

#[derive(Clone)]
pub struct Link {
    pub context: Arc<Context>,
    /// Tells apart the things that share the context: the number of the call that made this one.
    pub origin: u64,
    /// This process.
    pub own: usize,
    /// How many there are.
    pub count: usize,
}

impl Link {
    pub fn new(communicator: &impl Communicator) -> Result<Link, DistError> {
        let context = Context::of(communicator)?;
        let (own, count) = (communicator.rank() as usize, communicator.size() as usize);
        Ok(Link { origin: context.calls.load(Relaxed), context, own, count })
    }

    fn process(&self, number: usize) -> Process<'_> {
        self.context.communicator.process_at_rank(number as i32)
    }

    /// This process's block of an axis.
    pub fn block(&self, extent: usize) -> Range<usize> {
        block(extent, self.count, self.own)
    }

    pub fn check_root(&self, root: usize) -> Result<(), DistError> {
        if root < self.count { Ok(()) } else { Err(DistError::Root { root, count: self.count }) }
    }

    /// The least of each word over all processes.
    pub fn least<const N: usize>(&self, words: [i64; N]) -> [i64; N] {
        let mut least = words;
        self.context.communicator.all_reduce_into(&words[..], &mut least[..], SystemOperation::min());
        least
    }

    /// [`Self::least`], which also settles the limit on a message for the rest of a call.
    pub fn least_and_limit(&self, [a, b, c, d]: [i64; 4]) -> [i64; 4] {
        let [least @ .., limit] = self.least([a, b, c, d, MESSAGE_LIMIT.load(Relaxed) as i64]);
        self.context.limit.store(limit as usize, Relaxed);
        least
    }

    fn limit(&self) -> usize {
        self.context.limit.load(Relaxed)
    }

    pub fn broadcast<E: Pod>(&self, root: usize, data: &mut [E]) {
        cast_slice_mut::<E, u8>(data)
            .chunks_mut(self.limit())
            .for_each(|part| self.process(root).broadcast_into(part));
    }

    /// Sends to one process while it receives from one. Either side may be empty, and both may be this process.
    pub fn exchange<E: Pod>(&self, (to, sent): (usize, &[E]), (from, received): (usize, &mut [E])) {
        if to == self.own && from == self.own {
            return received.copy_from_slice(sent);
        }
        SENT.fetch_add(size_of_val(sent) as u64, Relaxed);
        let (to, from) = (self.process(to), self.process(from));
        let mut sent = cast_slice::<E, u8>(sent).chunks(self.limit());
        let mut received = cast_slice_mut::<E, u8>(received).chunks_mut(self.limit());
        loop {
            match (sent.next(), received.next()) {
                (Some(sent), Some(received)) => _ = send_receive_into(sent, &to, received, &from),
                (Some(sent), None) => to.send(sent),
                (None, Some(received)) => _ = from.receive_into(received),
                (None, None) => return,
            }
        }
    }

    /// The process to send to and the one to receive from, in each round of an all-to-all.
    pub fn rounds(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let Link { own, count, .. } = *self;
        (0..count).map(move |shift| [(own + shift) % count, (own + count - shift) % count])
    }

    /// Sends each process a range of `source`, and receives a range of `target` from each.
    pub fn all_to_all<E: Pod>(
        &self,
        (source, sent): (&[E], impl Fn(usize) -> Range<usize>),
        (target, received): (&mut [E], impl Fn(usize) -> Range<usize>),
    ) {
        for [to, from] in self.rounds() {
            self.exchange((to, &source[sent(to)]), (from, &mut target[received(from)]));
        }
    }

    /// Each process holds some range of a vector, and gets the range that it wants.
    pub fn redistribute<E: Pod>(
        &self,
        (source, held): (&[E], impl Fn(usize) -> Range<usize>),
        (target, wanted): (&mut [E], impl Fn(usize) -> Range<usize>),
    ) {
        let sent = |to| overlap(&held(self.own), &wanted(to));
        self.all_to_all((source, sent), (target, |from| overlap(&wanted(self.own), &held(from))));
    }

    /// Combines the processes' values item by item, in a tree that keeps their order. All get the same bits.
    /// `spare` is not empty, and has one length on all.
    pub fn reduce<E: Element + Pod>(&self, values: &mut [E], spare: &mut [E], combine: impl Fn(E, E) -> E) {
        for part in values.chunks_mut(spare.len()) {
            let (later, combine) = (&mut spare[..part.len()], &combine);
            for gap in (0..).map(|level| 1 << level).take_while(|&gap| gap < self.count) {
                if self.own & gap != 0 {
                    self.exchange((self.own - gap, part), (self.own, &mut []));
                    break;
                }
                if self.own + gap < self.count {
                    self.exchange((self.own, &[]), (self.own + gap, later));
                    moa!(#![inline] part, later: <n>; part = map(combine, part, later));
                }
            }
        }
        self.broadcast(0, values);
    }
}
