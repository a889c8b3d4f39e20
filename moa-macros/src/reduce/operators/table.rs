//! Every operator, in one row: its name, its syntax, its rule, and what it costs unfused.
//!
//! The parser, the suggestions and `explain` all read this table. A rule is one function, which holds the operator's
//! shape rule and then its ψ rule.

use super::carries::Fold;
use super::operator::{Operator, Parameters, Rule::Cells, Rule::Written, Unfused};
use super::selection::Cut;
use crate::form::{Elementary, Primitive};
use crate::reduce::Reducer;
use crate::reduce::value::Value;

/// A reduction of the first axis, or of binders.
macro_rules! fold {
    ($name:literal, $fold:expr) => {
        Operator::call($name, &["a"], Unfused::Fold, Cells(|r, x| r.named_fold($name, $fold, &x[0], x.site)))
            .with_binders(|r, x| r.fold_over($fold, x))
    };
}

macro_rules! elementary {
    ($function:expr, $form:literal) => {
        Operator::call(
            $function.spelling(),
            &[$form],
            Unfused::Elementwise,
            Cells(|r, x| r.elementary($function, x)),
        )
        .of_any_rank()
    };
}

#[rustfmt::skip]
pub static OPERATORS: &[Operator] = &[
    Operator::selecting("psi", |r, x| r.psi(&x[0], &x[1], x.site))
        .at_run_time_rank(|r, x, axes| r.dynamic_psi(&x[0], &x[1], axes, x.site)),
    Operator::selecting("take", |r, x| r.cut(Cut::Take, &x[0], &x[1], x.site))
        .hint("the items at the indices `u` are `a[u]`"),
    Operator::selecting("drop", |r, x| r.cut(Cut::Drop, &x[0], &x[1], x.site)),
    Operator::selecting("rotate", |r, x| r.rotate(&x[0], &x[1], x.site)).hint("NumPy's `roll(a, k)` is `-k rotate a`"),
    Operator::selecting("reshape", |r, x| r.reshape(&x[0], &x[1], x.site)).of_any_rank(),
    Operator::selecting("resize", |r, x| r.resize(&x[0], &x[1], x.site)),
    Operator::selecting("transpose", |r, x| r.permute(&x[0], &x[1], x.site))
        .at_run_time_rank(|r, x, axes| r.dynamic_permute(&x[0], &x[1], axes, x.site)),
    Operator::selecting("windows", |r, x| r.windows(&x[0], &x[1], x.site)),
    Operator::selecting("pad", |r, x| r.pad(&x[0], &x.parameters[0], &x[1], x.site)).taking(Parameters::Fill),
    Operator::selecting("extend", |r, x| r.extend(&x[0], &x.written[0], &x[1], x.site)).taking(Parameters::Mode),
    Operator::selecting_whole("compress", Unfused::Copy, Reducer::compress),

    Operator::joining("cat", Unfused::Copy, |r, x| r.cat(&x[0], &x[1], x.site)),
    Operator::joining("dot", Unfused::Product, |r, x| r.dot(&x[0], &x[1], x.site)),
    Operator::joining("outer", Unfused::Elementwise, |r, x| r.outer(&x.functions[0], &x[0], &x[1], x.site))
        .taking(Parameters::Function),
    Operator::joining("inner", Unfused::Product, |r, x| r.inner("inner", &x.functions[0], &x.functions[1], &x[0], &x[1], x.site))
        .taking(Parameters::TwoFunctions),

    Operator::call("shape", &["a"], Unfused::Free, Cells(|_, x| Ok(Value::positions(&x[0].shape))))
        .at_run_time_rank(|r, x, axes| Ok(r.dynamic_shape(axes, x.site))),
    Operator::call("dim", &["a"], Unfused::Free, Cells(|_, x| Ok(Value::position((x[0].rank() as i128).into()))))
        .at_run_time_rank(|r, x, axes| Ok(r.dynamic_dim(axes, x.site))),
    Operator::call("count", &["a"], Unfused::Free, Cells(|_, x| Ok(Value::position(x[0].count())))).of_any_rank(),
    Operator::call("iota", &["n"], Unfused::Indices, Cells(|r, x| r.iota(&x[0], x.site))),
    Operator::call("ravel", &["a"], Unfused::Copy, Cells(|r, x| Ok(r.ravel(&x[0])))).of_any_rank(),
    Operator::call("gamma", &["s, i"], Unfused::Free, Cells(|r, x| r.gamma(&x[0], &x[1], x.site))),
    Operator::call("gamma_inv", &["s, k"], Unfused::Free, Cells(|r, x| r.gamma_inv(&x[0], &x[1], x.site))),
    Operator::call("rev", &["a"], Unfused::Copy, Cells(|r, x| r.rev(&x[0], x.site))),
    Operator::call("transpose", &["a"], Unfused::Selection, Cells(|r, x| Ok(r.transpose(&x[0]))))
        .at_run_time_rank(|r, x, axes| Ok(r.dynamic_transpose(&x[0], axes, x.site)))
        .hint("with NumPy's order of axes `p`, it is `grade(p) transpose a`"),
    Operator::call("grade", &["v"], Unfused::Copy, Cells(|r, x| r.grade(&x[0], x.site))),
    Operator::call("store", &["a"], Unfused::Alias, Cells(|r, x| r.store(&x[0], x.site)))
        .at_run_time_rank(|r, x, axes| Ok(r.store(&x[0], x.site)?.with_axes(axes))),
    Operator::binding("each", Unfused::Alias, Reducer::each),

    fold!("sum", Fold::Sum),
    fold!("product", Fold::Product),
    fold!("min", Fold::Min).hint("of two arrays it is `a.min(b)`, which skips a NaN"),
    fold!("max", Fold::Max).hint("of two arrays it is `a.max(b)`, which skips a NaN"),
    fold!("any", Fold::Any),
    fold!("all", Fold::All),
    Operator::call("mean", &["a"], Unfused::Mean, Cells(|r, x| r.mean(&x[0], x.site))),
    Operator::call("argmin", &["a"], Unfused::Fold, Cells(|r, x| r.position_of("argmin", Primitive::FirstMin, &x[0], x.site))),
    Operator::call("argmax", &["a"], Unfused::Fold, Cells(|r, x| r.position_of("argmax", Primitive::FirstMax, &x[0], x.site))),
    Operator::call("reduce", &["f, a", "f, init, a"], Unfused::Fold, Written(Reducer::reduce)),
    Operator::call("scan", &["f, a", "f, init, a, …"], Unfused::Scan, Written(Reducer::scan)),
    Operator::call("map", &["f, a, …"], Unfused::Elementwise, Written(Reducer::map)),
    Operator::call("call", &["f, s, a, …"], Unfused::Call, Written(Reducer::call)),

    elementary!(Elementary::Exp, "a"),
    elementary!(Elementary::Ln, "a"),
    elementary!(Elementary::Sin, "a"),
    elementary!(Elementary::Cos, "a"),
    elementary!(Elementary::Tanh, "a"),
    elementary!(Elementary::Erf, "a"),
    elementary!(Elementary::Sqrt, "a"),
    elementary!(Elementary::Atan2, "y, x"),
];
