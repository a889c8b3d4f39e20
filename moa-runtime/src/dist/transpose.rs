//! The transpose of the first two axes, as an all-to-all through small buffers.

use alloc::vec::Vec;

use bytemuck::Pod;

use super::blocks::{PIECE_BYTES, block, piece, zeros};
use super::link::Link;
use crate::{Element, ShapeError, moa};

/// For an array `<rows columns inner>` that is spread by rows.
pub struct Transpose<E> {
    shape: [usize; 3],
    /// The most columns in one message.
    width: usize,
    buffers: [Vec<E>; 2],
}

impl<E: Element + Pod> Transpose<E> {
    /// The shape has at least two axes, and a count that does not overflow.
    pub fn new(link: &Link, shape: &[usize]) -> Result<Self, ShapeError> {
        let (rows, columns, inner) = (shape[0], shape[1], shape[2..].iter().product::<usize>());
        let column = rows.div_ceil(link.count) * inner;
        // A row of a piece should fill some cache lines, however tall it is.
        let width =
            (PIECE_BYTES / (column * size_of::<E>()).max(1)).max(256 / (inner * size_of::<E>()).max(1));
        let width = width.min(columns.div_ceil(4 * link.count)).max(1);
        let length = if columns == 0 { 0 } else { width * column };
        Ok(Transpose { shape: [rows, columns, inner], width, buffers: [zeros(length)?, zeros(length)?] })
    }

    pub fn run(&mut self, link: &Link, source: &[E], target: &mut [E]) {
        let Transpose { shape: [rows, columns, inner], width, buffers: [ref mut sent, ref mut received] } =
            *self;
        if self.shape.contains(&0) {
            return;
        }
        let (own_rows, own_columns) = (link.block(rows).len(), link.block(columns).len());
        for [to, from] in link.rounds() {
            let (their_columns, their_rows) = (block(columns, link.count, to), block(rows, link.count, from));
            for number in 0..columns.div_ceil(link.count).div_ceil(width) {
                let (out, back) =
                    (piece(&their_columns, width, number), piece(&(0..own_columns), width, number));
                let sent = &mut sent[..out.len() * own_rows * inner];
                let received = &mut received[..back.len() * their_rows.len() * inner];
                if inner == 1 {
                    moa!(source: <{own_rows} {columns}>; sent = out.len() take out.start drop transpose(source));
                } else {
                    moa!(source: <{own_rows} {columns} {inner}>; sent = out.len() take out.start drop <1 0 2> transpose source);
                }
                link.exchange((to, sent), (from, received));
                let (corner, size) =
                    ([back.start, their_rows.start * inner], [back.len(), their_rows.len() * inner]);
                moa! {
                    target: <{own_columns} {rows * inner}>, received: <{size[0]} {size[1]}>, corner, size: <2>;
                    size take corner drop target = received
                }
            }
        }
    }
}
