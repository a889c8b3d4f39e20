//! Writing an array as nested rows with aligned columns.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Display};

use crate::shape::Angled;

/// The most elements that are written.
const LIMIT: usize = 1000;
/// The items kept at each end of a long axis.
const EDGE: usize = 3;

/// The indices shown along one axis. `None` is the gap.
type Shown = Vec<Option<usize>>;

pub(crate) fn write_array<T: Display>(
    f: &mut fmt::Formatter<'_>,
    shape: &[usize],
    data: &[T],
) -> fmt::Result {
    match (shape, data) {
        ([], [scalar]) => scalar.fmt(f),
        ([_], []) => f.write_str("[]"),
        (_, []) => write!(f, "[] of shape {}", Angled(shape)),
        _ => {
            let axes = choose_shown(shape, data.len() > LIMIT && !f.alternate());
            let mut cells = Vec::new();
            collect_cells(data, shape, &axes, f.precision(), &mut cells);
            let widths = column_widths(&cells, axes[shape.len() - 1].len());
            write_nested(f, &axes, 1, &widths, &mut cells.iter())
        }
    }
}

/// Works outward from the last axis, so that many short axes are cut down as well as a few long ones.
fn choose_shown(shape: &[usize], elide: bool) -> Vec<Shown> {
    let mut axes = vec![Shown::new(); shape.len()];
    let mut elements = 1;
    for (shown, &extent) in axes.iter_mut().zip(shape).rev() {
        *shown = if elide && elements * extent.min(2 * EDGE) > LIMIT {
            vec![Some(0), None]
        } else if elide && extent > 2 * EDGE {
            (0..EDGE).map(Some).chain([None]).chain((extent - EDGE..extent).map(Some)).collect()
        } else {
            (0..extent).map(Some).collect()
        };
        elements *= shown.iter().flatten().count();
    }
    axes
}

/// The text of every shown element, and of the gap in each row, in row-major order.
fn collect_cells<T: Display>(
    data: &[T],
    shape: &[usize],
    axes: &[Shown],
    precision: Option<usize>,
    cells: &mut Vec<String>,
) {
    let Some((shown, inner)) = axes.split_first() else {
        let element = &data[0];
        return cells.push(precision.map_or_else(|| element.to_string(), |p| format!("{element:.p$}")));
    };
    let item = data.len() / shape[0];
    for index in shown {
        match index {
            Some(i) => collect_cells(&data[i * item..][..item], &shape[1..], inner, precision, cells),
            None if inner.is_empty() => cells.push("...".into()),
            None => {}
        }
    }
}

fn column_widths(cells: &[String], columns: usize) -> Vec<usize> {
    let width = |column| cells[column..].iter().step_by(columns).map(|cell| cell.chars().count()).max();
    (0..columns).filter_map(width).collect()
}

fn write_nested<'a>(
    f: &mut fmt::Formatter<'_>,
    axes: &[Shown],
    depth: usize,
    widths: &[usize],
    cells: &mut impl Iterator<Item = &'a String>,
) -> fmt::Result {
    f.write_str("[")?;
    if let [shown, inner @ ..] = axes
        && !inner.is_empty()
    {
        let separator = if inner.len() == 1 { "\n" } else { "\n\n" };
        for (position, index) in shown.iter().enumerate() {
            if position > 0 {
                write!(f, "{separator}{:depth$}", "")?;
            }
            match index {
                Some(_) => write_nested(f, inner, depth + 1, widths, cells)?,
                None => f.write_str("...")?,
            }
        }
    } else {
        for (column, (&width, cell)) in widths.iter().zip(cells).enumerate() {
            let padding = " ".repeat(width - cell.chars().count() + usize::from(column > 0));
            write!(f, "{padding}{cell}")?;
        }
    }
    f.write_str("]")
}
