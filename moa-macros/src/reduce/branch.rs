//! `if`, `&&` and `||`, out of whose branches nothing that can panic is moved.

use super::value::{Value, written};
use super::{Reduced, Reducer};
use crate::form::program::{Formula, Step};
use crate::form::{Binary, Local, ScalarId, Term, TermKind};
use crate::parse::ast::{Expr, Omega};
use crate::source::Site;

/// When the expression that is being reduced is evaluated.
#[derive(Clone, Default)]
pub enum Reach {
    #[default]
    Always,
    /// Just when each of these scalars has this value.
    When(Vec<(ScalarId, bool)>),
    /// For some elements, which cannot be told beforehand.
    Sometimes,
}

#[derive(Clone, Copy)]
enum Arm<'a> {
    Written(&'a Expr),
    Constant(bool),
}

impl Reducer {
    pub(super) fn conditional(
        &mut self,
        condition: &Expr,
        yes: &Expr,
        no: &Expr,
        site: Site,
    ) -> Reduced<Value> {
        self.choose("if", &[], condition, [Arm::Written(yes), Arm::Written(no)], site)
    }

    pub(super) fn logical(
        &mut self,
        symbol: Binary,
        omegas: &[Omega],
        left: &Expr,
        right: &Expr,
        site: Site,
    ) -> Reduced<Value> {
        let arms = match symbol {
            Binary::And => [Arm::Written(right), Arm::Constant(false)],
            _ => [Arm::Constant(true), Arm::Written(right)],
        };
        self.choose(symbol.spelling(), omegas, left, arms, site)
    }

    fn choose(
        &mut self,
        name: &str,
        omegas: &[Omega],
        condition: &Expr,
        arms: [Arm<'_>; 2],
        site: Site,
    ) -> Reduced<Value> {
        let mut test = self.expression(condition);
        if let Ok(test) = &mut test
            && test.rank() == 0
            && self.is_unconditional()
        {
            let scalar = self.materialise(test.term, condition.site());
            let operands = self.parts.operands.len();
            if let Some(value) = self.scalar_branch(scalar, arms, site)? {
                return Ok(value);
            }
            self.parts.operands.truncate(operands);
            test.term = TermKind::Scalar(scalar).into();
        }
        let uniform = test.as_ref().ok().and_then(|test| match *test.term.kind() {
            TermKind::Scalar(scalar) => Some(scalar),
            _ => None,
        });
        let mut operands = vec![test];
        for (arm, when) in arms.into_iter().zip([true, false]) {
            if let Arm::Written(expr) = arm {
                let inner = match (&self.reach, uniform) {
                    (Reach::Always, Some(scalar)) => Reach::When(vec![(scalar, when)]),
                    (Reach::When(outer), Some(scalar)) => {
                        Reach::When([&outer[..], &[(scalar, when)]].concat())
                    }
                    _ => Reach::Sometimes,
                };
                let outer = std::mem::replace(&mut self.reach, inner);
                operands.push(self.expression(expr));
                self.reach = outer;
            }
        }
        let build = |terms: &[Term]| {
            let [yes, no] = [(arms[0], 1), (arms[1], terms.len() - 1)].map(|(arm, position)| match arm {
                Arm::Written(_) => terms[position],
                Arm::Constant(value) => Term::boolean(value),
            });
            Term::from(TermKind::If(terms[0], yes, no))
        };
        let operands = operands.into_iter().collect::<Reduced<Vec<_>>>()?;
        if let [test, yes, no] = &operands[..] {
            self.check_rank_of_test(test, if yes.rank() > 0 { yes } else { no }, condition)?;
        }
        self.omega(omegas, operands, &mut |this, cells| this.elementwise(name, &cells, site, build))
    }

    /// An `if` has no place for an `@`, so a test for each cell needs advice of its own.
    fn check_rank_of_test(&mut self, test: &Value, arm: &Value, condition: &Expr) -> Reduced<()> {
        let is_known = test.run_time_axes.is_none() && arm.run_time_axes.is_none();
        let Some(cell) =
            arm.rank().checked_sub(test.rank()).filter(|&cell| cell > 0 && test.rank() > 0 && is_known)
        else {
            return Ok(());
        };
        let (ours, theirs) = (written(&test.shape), written(&arm.shape));
        let (way, ranks) = match arm.shape.ends_with(&test.shape) && !arm.shape.starts_with(&test.shape) {
            true => ("last", [test.rank(); 2]),
            false => ("first", [0, cell]),
        };
        let message = format!(
            "the condition has shape {ours}, but a branch has shape {theirs}; nothing is broadcast silently, so to lay it along \
             the {way} axes, write `fn pick(c, x, y) = if c {{ x }} else {{ y }};` and `pick@<{0} {1} {1}>(c, a, b)`, with rank \
             0 for a scalar, or use indices, as in `each(i in 0..n; if c[i] {{ a[i] }} else {{ b[i] }})`",
            ranks[0], ranks[1]
        );
        self.error(condition.site(), message)
    }

    /// If both arms are scalars, makes each a list of steps, so that even its shapes are checked only when it runs.
    fn scalar_branch(
        &mut self,
        condition: ScalarId,
        arms: [Arm<'_>; 2],
        site: Site,
    ) -> Reduced<Option<Value>> {
        match arms.map(|arm| self.scalar_arm(arm, site)) {
            [Ok(Some(yes)), Ok(Some(no))] => {
                let result = Local::fresh();
                self.steps.push(Step::Branch { result, condition, arms: [yes, no] });
                Ok(Some(Value::scalar(TermKind::Scalar(result))))
            }
            [Err(reported), _] | [_, Err(reported)] => Err(reported),
            _ => Ok(None),
        }
    }

    fn scalar_arm(&mut self, arm: Arm<'_>, site: Site) -> Reduced<Option<(Vec<Step<Formula>>, ScalarId)>> {
        let (known, outer) = (self.known.clone(), std::mem::take(&mut self.steps));
        let value = match arm {
            Arm::Written(expr) => self.expression(expr),
            Arm::Constant(value) => Ok(Value::scalar(Term::boolean(value))),
        };
        let result = value.map(|value| (value.rank() == 0).then(|| self.materialise(value.term, site)));
        let after = std::mem::replace(&mut self.known, known);
        self.known.places.follow(&after.places);
        let steps = std::mem::replace(&mut self.steps, outer);
        Ok(result?.map(|scalar| (steps, scalar)))
    }
}
