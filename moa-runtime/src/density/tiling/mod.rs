//! Takes the matrix through the cache, in an order that suits the kernels.
//!
//! A [`sweep`] carries each [`tile`] along its [`route`] to a buffer, and back when the kernels are done.

pub mod route;
pub mod sweep;
pub mod tile;
