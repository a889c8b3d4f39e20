//! The compiler behind `moa!`.
