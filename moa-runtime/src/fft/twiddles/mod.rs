//! Roots of unity, and the tables of them that a plan keeps.

mod blocks;
mod matrix;
mod roots;
mod stages;

pub use self::blocks::{BlockRoots, depth_first};
pub use self::matrix::{opening_twiddles, twiddles};
pub use self::roots::{Roots, all_roots, root};
pub use self::stages::{Stage, block_order, later_stages};
