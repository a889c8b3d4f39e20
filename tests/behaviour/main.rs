//! What a user of `moa!` can see, topic by topic. Expected values come from plain Rust or from the
//! mathematics.

mod assignments;
mod computed_once;
mod declarations;
mod element_types;
mod elementwise;
mod evaluation_order;
mod hygiene;
mod in_place;
mod index_arithmetic;
mod large_arrays;
mod lints;
mod nalgebra_types;
mod ndarray_types;
mod omega;
mod operand_types;
mod operators;
mod options;
mod products;
mod reductions;
mod run_time_errors;
mod run_time_rank;
mod scatter;
mod statements;
mod support;
mod syntax;
