//! All that generated code refers to. None of it is public API, and it changes with the macro.

pub use core::option::Option::{None, Some};
pub use core::result::Result::{Err, Ok};

pub use moa_macros::{define, expand, explain, prove, try_expand};

pub use crate::ShapeErrorKind;
pub use crate::explanation::{Node, Requirement, explanation};
pub use crate::support::across::*;
pub use crate::support::bind::{
    Any, Columns, Constant, Dense, Open, Rows, SameAs, bind, bind_mut, bind_ravel, bind_ravel_mut, overlap,
    update_all,
};
pub use crate::support::buffer::*;
pub use crate::support::cache::*;
pub use crate::support::captures::*;
pub use crate::support::compress::*;
pub use crate::support::dynamic::*;
pub use crate::support::exact::*;
pub use crate::support::failure::*;
pub use crate::support::fold::*;
pub use crate::support::index::*;
pub use crate::support::lanes::*;
pub use crate::support::layouts::*;
pub use crate::support::leader::*;
pub use crate::support::math::*;
#[cfg(feature = "rayon")]
pub use crate::support::parallel::*;
pub use crate::support::pointer::{Finished, Length, finished, promise, read, read_run, write, write_run};
pub use crate::support::product::*;
pub use crate::support::ranges::*;
pub use crate::support::room::*;
pub use crate::support::scalars::*;
pub use crate::support::scan::*;
pub use crate::support::select::*;
pub use crate::support::stream::*;
pub use crate::support::transpose::*;
pub use crate::support::wide::*;
#[cfg(feature = "rayon")]
pub use crate::threads::Gate;

/// The traits whose methods generated code calls. They have no names, which could hide the caller's.
pub mod methods {
    pub use crate::support::advice::Habits as _;
    pub use crate::support::captures::{NotClone as _, NotCopy as _};
    pub use crate::support::layouts::Reborrow as _;
}
