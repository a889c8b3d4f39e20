//! `moa_explain!`: runs the phases of `moa!` up to the schedule, and describes the form that each leaves.

mod arithmetic;
mod checks;
mod cost;
mod formula;
mod naive;
mod names;
mod page;
mod schedule;
mod terms;
mod visits;

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use self::arithmetic::Arithmetic;
use self::cost::Cost;
use self::names::Names;
use self::page::{Page, table};
use crate::error::Error;
use crate::form::program::{Array, Formula, Options, Outcome, Pace, Program, Sink, Step};
use crate::form::{AtomKind, Binary, Facts, Poly, Rewrite, ShapeRule, Var};
use crate::onf::Nest;
use crate::phases::Runtime;
use crate::schedule::Decision;
use crate::source::flatten;

/// One formula in every phase.
pub struct Forms {
    dnf: Formula,
    /// The ONF for row-major operands, before and after unrolling.
    rolled: Nest,
    nest: Nest,
    /// The order of its loops in the plan, and what the plan does with them.
    order: Vec<Var>,
    decisions: BTreeSet<Decision>,
    /// Whether other layouts have other loops.
    has_versions: bool,
}

fn forms(dnf: Formula, arrays: &[Array], options: Options) -> Result<Forms, Error> {
    // A leader is shown with all its rows.
    let pace = if let Pace::Leads(_) = dnf.pace { Pace::Alone } else { dnf.pace };
    let onf = crate::onf::normalise(Formula { pace, ..dnf.clone() }, arrays, options)?;
    let (rolled, nest) = (onf.rolled.clone(), onf.versions[0].1.clone());
    let has_versions = onf.versions.len() > 1;
    let version = crate::schedule::schedule(onf, arrays, options)?.versions.swap_remove(0);
    Ok(Forms { dnf, rolled, nest, order: version.order, decisions: version.decisions, has_versions })
}

pub fn explain(tokens: TokenStream, runtime: Runtime) -> Result<TokenStream, Vec<Error>> {
    let reduced = crate::reduce::reduce(&runtime.invocation(tokens.clone())?);
    let (program, graph) = crate::phases::within_limits(
        reduced.and_then(|(dnf, graph)| Ok((crate::fuse::fuse(dnf).compile(forms)?, graph))),
    )?;
    let words = flatten(tokens).into_iter().filter(|token| matches!(token, TokenTree::Ident(_)));
    let mut names = Names::new(&program, words.map(|word| word.to_string()).collect());

    // The checks of the last statement include those of all before it.
    let facts = program.steps.iter().rev().find_map(|step| match step {
        Step::Compute(forms) => Some(forms.dnf.facts.clone()),
        _ => None,
    });
    let facts = facts.unwrap_or_default();
    let costs = [Cost::fused(&program), naive::cost(&graph)];

    let mut page = Page::default();
    page.section("Shape", shapes(&program, &names));
    describe(&program.steps, &mut names, &mut page, "");
    page.section("Checks", checks::listed(&program, &names));
    page.section("Cost", cost_table(&costs, &program.arrays, &facts, &names));
    let text = page.text();

    let mut arithmetic = Arithmetic::new(&names);
    let mut requirements = Vec::new();
    for step in &program.steps {
        if let Step::Check(check) = step {
            let stated = checks::stated(check, &names);
            requirements
                .extend(arithmetic.check(check).map(|node| quote!(__moa::Requirement(#node, #stated))));
        }
    }
    // Any extent or amount may be given a value, even one that the cost does not depend on.
    program.arrays.iter().flat_map(|array| &array.shape).for_each(|&extent| _ = arithmetic.poly(extent));
    for step in checks::all_steps(&program.steps) {
        if let Step::Convert { scalar, .. } = step {
            arithmetic.poly(AtomKind::Held(*scalar).into());
        }
    }
    let [fused, naive] = costs.map(|cost| cost.counts().map(|count| arithmetic.poly(facts.normal(count))));
    let (nodes, runtime) = (arithmetic.nodes, runtime.path);
    crate::phases::within_limits(Ok(quote!(const {
        use #runtime::__private as __moa;
        __moa::explanation(#text, &[#(#nodes),*], &[#(#requirements),*], [[#(#fused),*], [#(#naive),*]])
    })))
}

/// The shape of each view that is assigned, and of the result.
fn shapes(program: &Program<Forms>, names: &Names) -> Vec<String> {
    let target = |forms: &Forms, sink: &Sink| {
        let Sink::Update(array, ..) = *sink else { return None };
        if forms.dnf.sink.takes_value() {
            return Some(format!(
                "one element for each item of a reduction, assigned to {}",
                names.array(array)
            ));
        }
        let shape = Vec::from_iter(forms.dnf.vars.iter().map(|var| forms.simplified(var.extent())));
        let ravel = if program.arrays[array.0].run_time_axes.is_some() { ", as a ravel" } else { "" };
        Some(format!("{}{ravel}, assigned to {}", names.vector(&shape), names.array(array)))
    };
    let assigned = |step: &Step<Forms>| match step {
        Step::Compute(forms) => {
            forms.dnf.sink.parts().iter().filter_map(|sink| target(forms, sink)).collect()
        }
        Step::Fill { target, .. } => vec![format!("that of {target}")],
        _ => Vec::new(),
    };
    let result = program.result.leaves().into_iter().filter_map(|leaf| match *leaf {
        Outcome::Nothing | Outcome::Tuple(_) => None,
        Outcome::Scalar(_) => Some("<>, a scalar".to_owned()),
        Outcome::Array(array) => Some(match &program.arrays[array.0] {
            Array { run_time_axes: Some(axes), .. } => {
                format!("{}, of run-time rank; what follows is about its ravel", names.scalar(*axes))
            }
            Array { shape, .. } => names.vector(shape),
        }),
    });
    let derived = |step: &Step<Forms>| match step {
        Step::Derive { result, rule, arguments, .. } if *rule != ShapeRule::Same => {
            let arguments =
                Vec::from_iter(arguments.iter().map(|&argument| names.scalar(argument))).join(", ");
            Some(format!(
                "  with {} = {}({arguments})",
                names.scalar(*result),
                rule.spelling().trim_end_matches("_axes")
            ))
        }
        _ => None,
    };
    let steps = checks::all_steps(&program.steps);
    steps
        .iter()
        .copied()
        .flat_map(assigned)
        .chain(result)
        .chain(steps.iter().copied().filter_map(derived))
        .collect()
}

/// `when` says under what conditions these steps run.
fn describe(steps: &[Step<Forms>], names: &mut Names, page: &mut Page, when: &str) {
    let is_work = |step: &&Step<Forms>| match step {
        Step::Compute(forms) => !forms.is_incidental(),
        _ => matches!(step, Step::Fill { .. } | Step::Branch { .. }),
    };
    let count = steps.iter().filter(is_work).count();
    for (at, step) in steps.iter().filter(is_work).enumerate() {
        if count > 1 || !when.is_empty() {
            page.heading(format!("── Step {} of {count}{when}", at + 1));
        }
        match step {
            Step::Compute(forms) => forms.describe(names, page),
            Step::Fill { target, operator, value } => {
                let line = format!(
                    "every element of {target} {}= {}",
                    operator.map_or("", Binary::spelling),
                    names.scalar(*value)
                );
                page.section("DNF", [line]);
            }
            Step::Branch { result, condition, arms } => {
                let [result, condition, yes, no] =
                    [*result, *condition, arms[0].1, arms[1].1].map(|id| names.scalar(id));
                page.section("DNF", [format!("{result} = if {condition} {{ {yes} }} else {{ {no} }}")]);
                for ((steps, _), word) in arms.iter().zip(["if", "unless"]) {
                    describe(steps, names, page, &format!("{when}, {word} {condition}"));
                }
            }
            _ => {}
        }
    }
    if count > 1 && when.is_empty() {
        page.heading("── In all".to_owned());
    }
}

/// The formulas are shown for axes that are not empty.
fn cost_table(costs: &[Cost; 2], arrays: &[Array], facts: &Facts, names: &Names) -> Vec<String> {
    let mut facts = facts.clone();
    arrays.iter().flat_map(|array| &array.shape).for_each(|&extent| facts.assume(extent - 1));
    let inert = Facts::inert();
    let mut nonempty = Rewrite::new(&inert);
    costs.iter().flat_map(|cost| &cost.nonempty).for_each(|&atom| nonempty.replace_atom(atom, 1.into()));
    let mut text = |count: Poly| names.poly(Rewrite::refreshing(&facts).poly(nonempty.poly(count)));
    let mut rows = vec![
        ["", if costs[0].is_bound { "fused, at most" } else { "fused" }, "naive"].map(String::from).to_vec(),
    ];
    for (at, label) in ["flops", "reads", "writes", "temporaries"].into_iter().enumerate() {
        rows.push(vec![label.to_owned(), text(costs[0].counts()[at]), text(costs[1].counts()[at])]);
    }
    let lines = table(&rows);
    if lines.iter().all(|line| line.chars().count() <= page::WIDTH) {
        return lines;
    }
    // Long formulas go one under the other.
    let stacked = |row: &Vec<String>| [1, 2].map(|at| format!("{}, {}: {}", row[0], rows[0][at], row[at]));
    rows[1..].iter().flat_map(stacked).flat_map(page::folded).collect()
}
