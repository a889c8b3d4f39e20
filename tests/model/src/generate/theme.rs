//! Forms that are more than one rule. A formula with a theme has one of them for sure, and others by chance.

use super::Builder;
use super::plan::Content;
use super::rules::over_first_axis;
use super::scan::Reader;
use crate::Kind;
use crate::extent::{Extent, count};
use crate::scalar::Unary;
use crate::syntax::{Expr, Operator, Statement};

/// Gives `None` if the form cannot have that shape.
type Form<T> = fn(&mut Builder, &[Extent], usize) -> Option<T>;

const PARTS: &[Form<Expr>] = &[
    Builder::sliced,
    Builder::scanned,
    Builder::each,
    Builder::reduced_over_binders,
    Builder::contracted,
    Builder::read_scan,
    Builder::bordered,
    Builder::compressed,
    extreme_position,
    Builder::windowed,
    Builder::sum_of_products,
    Builder::scanned,
    Builder::bordered,
    Builder::refitted,
    mean,
    with_lets,
    Builder::read_scan,
    root,
];

const STATEMENTS: &[Form<Statement>] = &[
    Builder::accumulation,
    Builder::update,
    Builder::scan_in_place,
    Builder::slice_assignment,
    tuple,
    loose_result,
    Builder::accumulation,
];

/// Bounds the size of a formula, as a part may stand where the depth has run out.
const MOST_PARTS: usize = 3;

pub struct Theme {
    /// A position in `PARTS`, or past them in `STATEMENTS`.
    form: usize,
    has_appeared: bool,
    parts: usize,
}

impl Theme {
    /// The forms take turns, so that a short run has them all.
    pub fn new(turn: usize) -> Self {
        Self { form: turn % (PARTS.len() + STATEMENTS.len()), has_appeared: false, parts: 0 }
    }
}

impl Builder {
    /// Gives `None` if the theme has not appeared.
    pub(super) fn themed_statements(&mut self, shape: &[Extent], depth: usize) -> Option<()> {
        if let Some(position) = self.theme.as_ref()?.form.checked_sub(PARTS.len()) {
            let statement = STATEMENTS[position](self, shape, depth - 1)?;
            self.formula.statements.push(statement);
            return Some(());
        }
        if self.random.percent(25) {
            self.assignment(shape, depth - 1);
        } else {
            let result = self.number(shape, depth);
            self.formula.statements.push(Statement::Result(result));
        }
        self.theme.as_ref()?.has_appeared.then_some(())
    }

    /// Draws no random number for a formula with no theme.
    pub(super) fn themed_part(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let theme = self.theme.as_mut()?;
        if theme.parts >= MOST_PARTS || !self.random.percent(if depth == 0 { 15 } else { 35 }) {
            return None;
        }
        let is_theme =
            theme.form < PARTS.len() && self.random.percent(if theme.has_appeared { 15 } else { 70 });
        let form = if is_theme { PARTS[theme.form] } else { self.random.pick(PARTS) };
        theme.parts += 1;
        self.add_work(shape);
        let part = form(self, shape, depth.saturating_sub(1));
        let theme = self.theme.as_mut()?;
        theme.parts -= usize::from(part.is_none());
        theme.has_appeared |= is_theme && part.is_some();
        part
    }
}

fn extreme_position(builder: &mut Builder, shape: &[Extent], depth: usize) -> Option<Expr> {
    (builder.spare_axes(shape) > 0).then(|| {
        let length = builder.extent();
        builder.position(&length, shape, depth).unary(Unary::Cast(builder.formula.kind))
    })
}

fn mean(builder: &mut Builder, shape: &[Extent], depth: usize) -> Option<Expr> {
    if builder.formula.kind == Kind::Int {
        return None;
    }
    let plan = builder
        .plan(shape, &[|builder, shape| over_first_axis(builder, Operator::Mean, Content::Numbers, shape)])?;
    Some(builder.carry_out(plan, shape, depth))
}

/// The one function whose bits the language fixes.
fn root(builder: &mut Builder, shape: &[Extent], depth: usize) -> Option<Expr> {
    let is_real = matches!(builder.formula.kind, Kind::F64 | Kind::F32);
    is_real.then(|| builder.number(shape, depth).unary(Unary::Abs).unary(Unary::Root))
}

fn with_lets(builder: &mut Builder, shape: &[Extent], depth: usize) -> Option<Expr> {
    let lets = builder.random.between(1, 2);
    Some(builder.defined(shape, depth, lets))
}

fn loose_result(builder: &mut Builder, shape: &[Extent], depth: usize) -> Option<Statement> {
    let (frame, cell) = builder.frame_and_cell(shape, 1)?;
    Some(Statement::Result(builder.of_loose_length(frame, &cell[0], &cell[1..], depth)))
}

/// The results often have one shape, so that they share inputs and `let`s.
fn tuple(builder: &mut Builder, shape: &[Extent], depth: usize) -> Option<Statement> {
    let length = builder.random.between(2, 3);
    let result = |_| {
        let shape = &shape[builder.random.pick(&[0, 0, 1, 3]).min(shape.len())..];
        builder.with_demand(count(shape), |builder| match builder.random.below(5) {
            0 if !shape.is_empty() => builder.of_loose_length(&[], &shape[0], &shape[1..], depth.min(1)),
            1 => builder.read_by(Reader::Forward, |builder| builder.position(&3.into(), shape, depth.min(1))),
            _ => builder.number(shape, depth.min(2)),
        })
    };
    Some(Statement::Tuple((0..length).map(result).collect()))
}
