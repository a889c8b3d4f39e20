//! The meaning of a formula: each operator in turn builds its whole result.

mod assign;
mod binder;
mod border;
mod fold;
mod reach;
mod scan;
mod select;
mod subscript;

use std::cmp::Ordering;
use std::collections::HashMap;

use binder::Locals;
pub use fold::blocked_fold;
use reach::Tracker;
pub(crate) use reach::{Guard, Reach};

use crate::formula::{Formula, SIZE_NAMES, TARGET};
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Statement};
use crate::tensor::gamma_inv;
use crate::{Kind, Scalar, Tensor, Trial};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The formula must give a `ShapeError`, and write nothing.
    Shape,
    /// The language allows several outcomes, as when an element that may never be computed would panic.
    Unspecified,
}

/// What a formula gives, and what it leaves in its target.
#[derive(Debug)]
pub struct Outcome {
    /// None for an assignment, and several for a tuple.
    pub results: Vec<Tensor>,
    pub target: Option<Tensor>,
    /// The target before each assignment.
    pub earlier_targets: Vec<Tensor>,
    /// By the number of each site.
    pub(crate) reaches: HashMap<usize, Reach>,
}

type Value = Result<Tensor, Failure>;

pub fn evaluate(formula: &Formula, trial: &Trial) -> Result<Outcome, Failure> {
    let (mut scope, results) = run(formula, trial)?;
    let (target, reaches) = (scope.values.remove(TARGET), scope.tracker.into_reaches());
    Ok(Outcome { results, target, earlier_targets: scope.earlier_targets, reaches })
}

/// The value of an expression after the formula's statements.
pub(crate) fn value_after(formula: &Formula, trial: &Trial, expr: &Expr) -> Value {
    run(formula, trial)?.0.value(expr)
}

fn run<'a>(formula: &'a Formula, trial: &Trial) -> Result<(Scope<'a>, Vec<Tensor>), Failure> {
    let integer = |value| Tensor::scalar(Scalar::Int(value));
    let mut scope = Scope {
        kind: formula.kind,
        values: HashMap::new(),
        functions: HashMap::new(),
        earlier_targets: Vec::new(),
        tracker: Tracker::new(),
    };
    scope.values.extend(SIZE_NAMES.into_iter().zip(trial.sizes.map(|size| integer(size as i64))));
    scope.values.extend(formula.amount_names().zip(trial.amounts.iter().copied().map(integer)));
    scope.values.extend(formula.inputs.iter().map(|input| input.name.as_str()).zip(trial.inputs.clone()));

    let mut results = Vec::new();
    for statement in &formula.statements {
        match statement {
            Statement::Let(name, value) => _ = scope.values.insert(name, scope.value(value)?),
            Statement::Fn { name, parameters, lets, body } => {
                _ = scope.functions.insert(name, Function { parameters, lets, body })
            }
            Statement::Assign { target, compound, value } => scope.assign(target, *compound, value)?,
            Statement::Update { target, function, ranks, value } => {
                scope.update(target, *function, *ranks, value)?
            }
            Statement::Result(value) => results.push(scope.value(value)?),
            Statement::Tuple(values) => {
                results = values.iter().map(|value| scope.value(value)).collect::<Result<_, _>>()?
            }
        }
    }
    Ok((scope, results))
}

struct Scope<'a> {
    kind: Kind,
    values: HashMap<&'a str, Tensor>,
    functions: HashMap<&'a str, Function<'a>>,
    earlier_targets: Vec<Tensor>,
    tracker: Tracker,
}

struct Function<'a> {
    parameters: &'a [String],
    lets: &'a [(String, Expr)],
    body: &'a Expr,
}

impl Scope<'_> {
    fn value(&self, expr: &Expr) -> Value {
        self.value_in(expr, Locals::of(&[]))
    }

    fn value_in(&self, expr: &Expr, locals: Locals<'_>) -> Value {
        let value = |expr| self.value_in(expr, locals);
        // A part that may never run need not report its errors.
        let branch = |expr, condition: &Expr, truths: &Tensor, taken_on| {
            let locals = locals.in_branch(condition, truths, taken_on);
            self.tracker
                .branch(condition, truths, taken_on, || self.value_in(expr, locals))
                .map_err(|_| Failure::Unspecified)
        };
        Ok(match expr {
            Expr::Name(name) => locals.get(name).unwrap_or_else(|| self.values[name.as_str()].clone()),
            Expr::Integer(integer) => Tensor::scalar(Scalar::Int(*integer)),
            Expr::Literal(scalar) => Tensor::scalar(*scalar),
            Expr::Vector(items) => {
                Tensor::vector(items.iter().map(|item| Ok(value(item)?.data[0])).collect::<Result<_, _>>()?)
            }
            Expr::Unary(function, operand) => {
                let Tensor { shape, data } = value(operand)?;
                Tensor { shape, data: data.into_iter().map(|x| function.apply(x)).collect::<Result<_, _>>()? }
            }
            Expr::If(parts) => {
                let condition = value(&parts[0])?;
                let yes = branch(&parts[1], &parts[0], &condition, true)?;
                let no = branch(&parts[2], &parts[0], &condition, false)?;
                elementwise(&[&condition, &yes, &no], |k| {
                    Ok(extended(if extended(&condition, k) == Scalar::Truth(true) { &yes } else { &no }, k))
                })?
            }
            Expr::Gather(parts) => select::gather(&value(&parts[0])?, &value(&parts[1])?)?,
            Expr::Select(array, subscripts) => self.select(array, subscripts, locals)?,
            Expr::Bound(reduction, binders, body) => self.bound(*reduction, binders, body, locals)?,
            Expr::Invariant(_) => Tensor::clone(&*self.shared(expr, locals)?),
            Expr::Apply(Operator::Each(function @ (Binary::And | Binary::Or)), operands) => {
                let left = value(&operands[0])?;
                each(*function, &left, &branch(&operands[1], &operands[0], &left, *function == Binary::And)?)?
            }
            Expr::Apply(operator, operands) if matches!(operator.without_omega(), Operator::Compress) => self
                .apply(operator, &[self.tracker.for_shape(|| value(&operands[0]))?, value(&operands[1])?])?,
            Expr::Apply(operator, operands) => {
                self.apply(operator, &operands.iter().map(value).collect::<Result<Vec<_>, _>>()?)?
            }
            Expr::Planted(planted) => {
                planted.site.inspect(|&site| self.tracker.visit(site));
                value(&planted.meaning)?
            }
        })
    }

    fn apply(&self, operator: &Operator, operands: &[Tensor]) -> Value {
        let natural = |value: usize| Tensor::scalar(Scalar::Int(value as i64));
        match (operator, operands) {
            (Operator::Shape, [a]) => Ok(Tensor::indices(&a.shape)),
            (Operator::Dim, [a]) => Ok(natural(a.rank())),
            (Operator::Count, [a]) => Ok(natural(a.data.len())),
            (Operator::Iota, [s]) => select::iota(s),
            (Operator::Gamma, [s, i]) => select::offset(s, i).map(natural),
            (Operator::GammaInv, [s, k]) => select::index(s, k),
            (Operator::Grade, [v]) => select::grade(v),
            (Operator::Psi, [i, a]) => select::psi(i, a),
            (Operator::Ravel, [a]) => Ok(Tensor::vector(a.data.clone())),
            (Operator::Reshape, [s, a]) => select::reshape(s, a),
            (Operator::Resize, [s, a]) => select::resize(s, a),
            (Operator::Take, [k, a]) => select::take(k, a),
            (Operator::Drop, [k, a]) => select::drop(k, a),
            (Operator::Rotate, [k, a]) => Ok(select::rotate(k, a)),
            (Operator::Rev, [a]) => Ok(select::rev(a)),
            (Operator::Cat, [a, b]) => select::cat(a, b),
            (Operator::Transpose, [a]) => select::permute(&Vec::from_iter((0..a.rank()).rev()), a),
            (Operator::Permute, [t, a]) => select::permute(&t.naturals()?, a),
            (Operator::Store, [a]) => Ok(a.clone()),
            (Operator::Reduction(reduction), [a]) => fold::reduction(*reduction, self.kind, a),
            (Operator::Reduce(f, init), [a]) => fold::reduce(*f, *init, self.kind, a),
            (Operator::Scan(scan), _) => self.scan(scan, operands),
            (Operator::ArgMin, [a]) => fold::position(Ordering::Less, a),
            (Operator::ArgMax, [a]) => fold::position(Ordering::Greater, a),
            (Operator::Mean, [a]) => fold::mean(self.kind, a),
            (Operator::Windows, [k, a]) => border::windows(k, a),
            (Operator::Pad(fill), [k, a]) => border::pad(k, self.value(fill)?.data[0], a),
            (Operator::Extend(mode), [k, a]) => border::extend(k, *mode, a),
            (Operator::Compress, [mask, a]) => select::compress(mask, a),
            (Operator::Outer(f), [a, b]) => fold::outer(*f, a, b),
            (Operator::Inner(f, g), [a, b]) => fold::inner(*f, *g, self.kind, a, b),
            (Operator::Dot, [a, b]) => fold::inner(Binary::Add, Binary::Mul, self.kind, a, b),
            (Operator::Each(f), [a, b]) => each(*f, a, b),
            (Operator::RunningSums(_), [v]) => fold::running_sums(v),
            (Operator::Defined(name), _) => self.call(&self.functions[name.as_str()], operands),
            (Operator::Omega(operator, ranks), _) => self.omega(operator, ranks, operands),
            _ => panic!("{operator:?} does not take {} operands", operands.len()),
        }
    }

    fn call(&self, function: &Function<'_>, operands: &[Tensor]) -> Value {
        let mut values =
            Vec::from_iter(function.parameters.iter().map(String::as_str).zip(operands.to_vec()));
        for (name, value) in function.lets {
            values.push((name, self.value_in(value, Locals::of(&values))?));
        }
        self.value_in(function.body, Locals::of(&values))
    }

    fn omega(&self, operator: &Operator, ranks: &[usize], operands: &[Tensor]) -> Value {
        let frames = Vec::from_iter(operands.iter().zip(ranks).map(|(a, rank)| &a.shape[..a.rank() - rank]));
        let frame = *frames.iter().max_by_key(|frame| frame.len()).expect("an operator has an operand");
        require(frames.iter().all(|shorter| frame.ends_with(shorter)))?;

        let mut data = Vec::new();
        let mut cell_shape = None;
        for offset in 0..frame.iter().product() {
            let index = gamma_inv(frame, offset);
            let cells =
                operands.iter().zip(&frames).map(|(a, own)| a.cell(&index[index.len() - own.len()..]));
            let result = self.apply(operator, &Vec::from_iter(cells))?;
            data.extend(result.data);
            cell_shape = Some(result.shape);
        }
        let cell_shape = match cell_shape {
            Some(shape) => shape,
            None => {
                let stand_in = |(a, own): (&Tensor, &&[usize])| match own.iter().product() {
                    0 => Tensor::from_fn(a.shape[own.len()..].to_vec(), |_| Scalar::Blank),
                    _ => a.cell(&vec![0; own.len()]),
                };
                let cells = Vec::from_iter(operands.iter().zip(&frames).map(stand_in));
                self.apply(operator, &cells).map_err(|_| Failure::Unspecified)?.shape
            }
        };
        Ok(Tensor { shape: [frame, &cell_shape].concat(), data })
    }
}

fn each(function: Binary, a: &Tensor, b: &Tensor) -> Value {
    elementwise(&[a, b], |k| function.apply(extended(a, k), extended(b, k)))
}

fn elementwise(operands: &[&Tensor], element: impl Fn(usize) -> Result<Scalar, Failure>) -> Value {
    let shape = operands.iter().find(|a| a.rank() > 0).map_or(Vec::new(), |a| a.shape.clone());
    require(operands.iter().all(|a| a.rank() == 0 || a.shape == shape))?;
    let data = (0..shape.iter().product()).map(element).collect::<Result<_, _>>()?;
    Ok(Tensor { shape, data })
}

/// Element `k`, where a scalar stands for every element.
fn extended(a: &Tensor, k: usize) -> Scalar {
    a.data[if a.rank() == 0 { 0 } else { k }]
}

fn require(condition: bool) -> Result<(), Failure> {
    if condition { Ok(()) } else { Err(Failure::Shape) }
}
