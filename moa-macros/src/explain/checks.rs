//! The checks that are left for run time, in words.

use super::Forms;
use super::names::{Names, grouped};
use crate::form::program::{Array, Check, Pattern, Program, Step, Test};
use crate::form::{AtomKind, ShapeRule, atoms_in, indices_in, subterms};
use crate::limits;

/// Every step, with those of its branches before it.
pub fn all_steps(steps: &[Step<Forms>]) -> Vec<&Step<Forms>> {
    let mut all = Vec::new();
    for step in steps {
        if let Step::Branch { arms, .. } = step {
            all.extend(arms.iter().flat_map(|(steps, _)| all_steps(steps)));
        }
        all.push(step);
    }
    all
}

pub fn listed(program: &Program<Forms>, names: &Names) -> Vec<String> {
    let mut shapes: Vec<(String, Vec<&str>)> = Vec::new();
    let mut lines = Vec::new();
    for step in all_steps(&program.steps) {
        match step {
            Step::Declare(array, patterns) => {
                let Array { shape, run_time_axes: None, .. } = &program.arrays[array.0] else { continue };
                let extent = |(pattern, &extent): (&Pattern, _)| match pattern {
                    Pattern::Bind(_) if format!("{extent}") == "_" => "_".to_owned(),
                    _ => names.item(extent),
                };
                let shape = format!("<{}>", Vec::from_iter(patterns.iter().zip(shape).map(extent)).join(" "));
                match shapes.iter_mut().find(|(other, _)| *other == shape) {
                    Some((_, arrays)) => arrays.push(names.array(*array)),
                    None => shapes.push((shape, vec![names.array(*array)])),
                }
            }
            Step::Check(check) => lines.push(stated(check, names)),
            Step::Derive { rule: ShapeRule::Same, arguments, .. } => {
                lines.push(Vec::from_iter(arguments.iter().map(|&axes| names.scalar(axes))).join(" == "));
            }
            Step::Derive { result, who, .. } if !who.is_empty() => {
                lines.push(format!("the shape rule of {who} allows {}", names.scalar(*result)));
            }
            Step::Compute(forms) => {
                let write = forms.rolled.writes[0];
                let atoms = atoms_in(
                    indices_in(&subterms(&Vec::from_iter(write.roots()))).into_iter().chain([write.offset]),
                );
                lines.extend(atoms.iter().filter_map(|atom| match *atom.kind() {
                    AtomKind::Bounded(_, extent) => {
                        Some(format!("an index is below {}, each time that it is used", names.poly(extent)))
                    }
                    _ => None,
                }));
            }
            _ => {}
        }
    }
    let declared = |(shape, arrays): (String, Vec<&str>)| {
        format!("{} {} shape {shape}", arrays.join(", "), if arrays.len() == 1 { "has" } else { "have" })
    };
    let mut distinct = Vec::from_iter(shapes.into_iter().map(declared));
    for line in lines {
        if !distinct.contains(&line) {
            distinct.push(line);
        }
    }
    if distinct.is_empty() { vec!["none".to_owned()] } else { distinct }
}

pub fn stated(Check { conditions, extents, test, .. }: &Check, names: &Names) -> String {
    let claim = match *test {
        Test::Equal(left, right) => format!("{} == {}", names.poly(left), names.poly(right)),
        Test::AtMost(low, high) if low.constant().is_some() => format!("{} >= {low}", names.poly(high)),
        Test::AtMost(low, high) if high.constant().is_some_and(|high| high < 0) => {
            format!("{} >= {}", names.poly(-low), -high)
        }
        Test::AtMost(low, high) => format!("{} <= {}", names.poly(low), names.poly(high)),
        Test::NonZero(value) => format!("{} != 0", names.poly(value)),
        Test::Fits(value) => format!("{} fits an `isize`", names.poly(value)),
        Test::Count(ref shape) => {
            format!("shape {} has at most 2^{} elements", names.vector(shape), limits::COUNT.ilog2())
        }
    };
    let taken = conditions
        .iter()
        .map(|&(scalar, when)| format!("{}{}", if when { "" } else { "!" }, grouped(names.scalar(scalar))));
    let mut guards =
        Vec::from_iter(taken.chain(extents.iter().map(|&extent| format!("{} > 0", names.poly(extent)))));
    guards.dedup();
    if guards.is_empty() { claim } else { format!("{claim}, if {}", guards.join(" and ")) }
}
