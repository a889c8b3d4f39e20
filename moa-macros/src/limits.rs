//! The sizes past which an invocation is refused, so that expansion always ends soon.

/// Tokens in one invocation.
pub const TOKENS: usize = 50_000;
/// Levels of brackets, operators and inlined `fn`s in one expression.
pub const NESTING: usize = 200;
/// Levels in a normal form, where every `let` and `fn` is inlined.
pub const DEPTH: u32 = 400;
/// Axes of one value.
pub const RANK: usize = 32;
/// Axes of a value of run-time rank, as in the runtime.
pub const RUN_TIME_RANK: i128 = 64;
/// Operators reduced, counting a `fn`'s each time that it is inlined.
pub const OPERATORS: usize = 20_000;
/// Distinct nodes in all forms of one invocation.
pub const NODES: usize = 150_000;
/// Products in one polynomial.
pub const MONOMIALS: usize = 1024;
/// Statements of generated code for one formula and one layout.
pub const STATEMENTS: usize = 30_000;
/// Elements of any value, as in the runtime.
pub const COUNT: i128 = 1 << 56;
/// Elements of a *small* value.
pub const SMALL: i128 = 256;

pub fn too_deep() -> String {
    format!("this is nested more than {NESTING} levels deep; name some parts with `let`")
}

pub fn too_large() -> String {
    format!(
        "with every `let` and `fn` inlined, this formula is past the limits of `moa!` ({DEPTH} levels, {NODES} \
         nodes); wrap some parts in `store(…)`, or split it into several invocations"
    )
}
