use moa_runtime::moa_prove;

// True of numbers, but nothing is known of `abs`.
moa_prove!(a: <n>; a.abs().abs() == a.abs());

fn main() {}
