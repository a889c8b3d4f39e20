//! The sizes past which an invocation is refused, so that expansion always ends soon. Also the sizes that
//! generated code and the runtime must agree on, which the runtime reads from here through [`shared`].

/// Tokens in one invocation.
pub const TOKENS: usize = 50_000;
/// Levels of brackets, operators and inlined `fn`s in one expression.
pub const NESTING: usize = 200;
/// Levels in a normal form, where every `let` and `fn` is inlined.
pub const DEPTH: u32 = 400;
/// Axes of one value.
pub const RANK: usize = 32;
/// Operators reduced, counting a `fn`'s each time that it is inlined.
pub const OPERATORS: usize = 20_000;
/// Distinct nodes in all forms of one invocation.
pub const NODES: usize = 150_000;
/// Terms rewritten before the rest of an invocation is first skimmed for the limits above.
pub const REWRITES_BEFORE_SKIMMING: usize = 60_000;
/// Products in one polynomial.
pub const MONOMIALS: usize = 1024;
/// Statements of generated code for one formula and one layout.
pub const STATEMENTS: usize = 30_000;

/// Axes of a value of run-time rank.
pub const RUN_TIME_RANK: i128 = 64;
/// Elements of any value. Messages give it as a power of two.
pub const COUNT: i128 = 1 << 56;
const _: () = assert!(COUNT.count_ones() == 1);
/// Elements of a *small* value.
pub const SMALL: i128 = 256;
/// Repeating something this many times does not raise the order of the work.
pub const FEW: i128 = 16;
/// Lanes in which `sum` and `product` accumulate.
pub const LANES: i128 = 16;
/// Items in a block of `sum` and `product`.
pub const BLOCK: i128 = 256;
/// Elements in a tile of one axis: 16 KiB of `f64`, which fits the first cache, and is long enough a run of
/// a row for memory to stream.
pub const TILE_LENGTH: i128 = 2048;
/// Up to this effort, wider instructions do not repay the dispatch that enables them.
pub const SLIGHT_EFFORT: i128 = 256;

/// The size of that name, if the runtime shares it.
pub fn shared(name: &str) -> Option<i128> {
    Some(match name {
        "RUN_TIME_RANK" => RUN_TIME_RANK,
        "COUNT" => COUNT,
        "SMALL" => SMALL,
        "LANES" => LANES,
        "BLOCK" => BLOCK,
        "TILE_LENGTH" => TILE_LENGTH,
        "SLIGHT_EFFORT" => SLIGHT_EFFORT,
        _ => return None,
    })
}

pub fn too_many_axes() -> String {
    format!("an array has at most {RANK} axes")
}

pub fn too_deep() -> String {
    format!("this is nested more than {NESTING} levels deep; name some parts with `let`")
}

pub fn too_large() -> String {
    format!(
        "with every `let` and `fn` inlined, this formula is past the limits of `moa!` ({DEPTH} levels, {NODES} \
         nodes); wrap some parts in `store(…)`, or split it into several invocations"
    )
}
