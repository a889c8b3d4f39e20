//! The tests, benchmarks and examples of moa.
