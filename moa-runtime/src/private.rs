//! All that generated code refers to. None of it is public API, and it changes with the macro.

pub use core::option::Option::{None, Some};
pub use core::result::Result::{Err, Ok};

pub use moa_macros::{expand, explain, prove, try_expand};

pub use crate::ShapeErrorKind;
pub use crate::bind::{
    Columns, Extent, Open, Rows, bind, bind_mut, bind_ravel, bind_ravel_mut, overlap, update_all,
};
pub use crate::explanation::{Node, Requirement, explanation};
pub use crate::kernel::across::*;
pub use crate::kernel::buffer::*;
pub use crate::kernel::cache::*;
pub use crate::kernel::captures::*;
pub use crate::kernel::dynamic::*;
pub use crate::kernel::exact::*;
pub use crate::kernel::failure::*;
pub use crate::kernel::fold::*;
pub use crate::kernel::index::*;
pub use crate::kernel::layouts::*;
#[cfg(feature = "rayon")]
pub use crate::kernel::parallel::*;
pub use crate::kernel::product::*;
pub use crate::kernel::ranges::*;
pub use crate::kernel::room::*;
pub use crate::kernel::scalars::*;
pub use crate::kernel::transpose::*;
pub use crate::kernel::wide::*;
pub use crate::pointer::{Finished, Length, finished, promise, read, read_run, write, write_run};
#[cfg(feature = "rayon")]
pub use crate::threads::Gate;

/// The traits whose methods generated code calls. They have no names, which could hide the caller's.
pub mod methods {
    pub use crate::kernel::captures::{NotClone as _, NotCopy as _};
    pub use crate::kernel::layouts::Reborrow as _;
}
