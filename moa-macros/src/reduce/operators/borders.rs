//! Operators that look at the neighbours of an item, and beyond the ends of an axis.

use super::{Parameters, alike};
use crate::form::program::{Check, Fault, Message, Test};
use crate::form::{Facts, Poly, Primitive, Term, spelled};
use crate::parse::ast::Expr;
use crate::reduce::index::Timing;
use crate::reduce::value::{Value, index_of, written};
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

spelled! {
    /// How `extend` goes on from `a b c`.
    Mode {
        /// `a a | a b c | c c`
        Edge = "edge",
        /// `c b | a b c | b a`
        Reflect = "reflect",
        /// `b a | a b c | c b`
        Symmetric = "symmetric",
        /// `b c | a b c | a b`
        Wrap = "wrap",
    }
}

impl Mode {
    /// The position on an axis of `n >= 1` items that stands for `x`.
    fn position(self, facts: &Facts, x: Poly, n: Poly) -> Poly {
        match self {
            Mode::Edge => x * facts.step(x) - (x - n + 1) * facts.step(x - n),
            // A lone item has a period of 1.
            Mode::Reflect => n - 1 - facts.abs(Poly::residue(x, n * 2 - 2 + facts.step(-n + 1)) - n + 1),
            Mode::Symmetric => {
                let from_middle = Poly::residue(x, n * 2) - n;
                n - facts.abs(from_middle) - facts.step(from_middle)
            }
            Mode::Wrap => Poly::residue(x, n),
        }
    }
}

impl Reducer {
    /// `<i k> ψ (w windows a) = <(i + k)> ψ a`
    pub(super) fn windows(&mut self, widths: &Value, a: &Value, site: Site) -> Reduced<Value> {
        let widths = self.amounts("windows", widths, a, site)?;
        let mut counts = Vec::new();
        for (axis, (&width, &n)) in widths.iter().zip(&a.shape).enumerate() {
            let message = Message::new("cannot take windows of ").value(width);
            let message = message.text(format!(" items along axis {axis} of shape ")).shape(&a.shape);
            let check = Check::new(Test::AtMost(width, n + 1), Fault::OutOfRange, message, site);
            self.require(check, "`pad` or `extend` the array first")?;
            counts.push(n - width + 1);
            if !width.is_few() && !counts[axis].is_few() {
                self.refuse_repeating(
                    a,
                    axis,
                    &format!("each of the {} places in each window", width.as_item()),
                    site,
                )?;
            }
        }
        let (shape, axes) = ([&counts, &widths, &a.shape[widths.len()..]].concat(), widths.len());
        self.require_count(&shape, site)?;
        let rule = |index: Vec<Poly>| {
            (0..axes).map(|axis| index[axis] + index[axes + axis]).chain(index[2 * axes..].to_vec()).collect()
        };
        Ok(self.computed_once(a.clone()).view(self.facts(), shape, rule).read_only())
    }

    /// `<i> ψ (k pad(x) a)` is `<(i - k)> ψ a` if that is in range, and else `x`.
    pub(super) fn pad(&mut self, amounts: &Value, fill: &Value, a: &Value, site: Site) -> Reduced<Value> {
        if fill.rank() > 0 {
            let shape = written(&fill.shape);
            return self.error(
                site,
                format!("`pad` fills with a scalar, but this has shape {shape}; join arrays with `cat`"),
            );
        }
        let amounts = self.amounts("pad", amounts, a, site)?;
        self.bordered(&amounts, a, site, |_, _| fill.term)
    }

    /// Likewise, with the item of `a` that the mode gives in place of `x`.
    pub(super) fn extend(&mut self, amounts: &Value, mode: &Expr, a: &Value, site: Site) -> Reduced<Value> {
        let modes = [Mode::Edge, Mode::Reflect, Mode::Symmetric, Mode::Wrap];
        let Some(mode) = modes.into_iter().find(|known| known.spelling() == mode.text()) else {
            let form = Parameters::Mode.form().unwrap_or_default().1;
            return self
                .error(mode.site(), format!("`extend` takes {form}; to fill with a constant, use `pad`"));
        };
        let amounts = self.amounts("extend", amounts, a, site)?;
        for (axis, (&k, &n)) in amounts.iter().zip(&a.shape).enumerate() {
            let message = Message::new(format!("`extend` needs an item, but axis {axis} is empty in shape "))
                .shape(&a.shape);
            self.require(
                Check {
                    extents: vec![k],
                    ..Check::new(Test::AtMost(1.into(), n), Fault::Empty, message, site)
                },
                "use `pad`",
            )?;
        }
        self.bordered(&amounts, a, site, |facts, mut index| {
            for ((x, &k), &n) in index.iter_mut().zip(&amounts).zip(&a.shape) {
                *x = if k.is(0) { *x } else { mode.position(facts, *x, n) };
            }
            a.at(facts, &index)
        })
    }

    /// `a` with more items at both ends of its leading axes, which `outside` gives for their index from the start of `a`.
    fn bordered(
        &mut self,
        amounts: &[Poly],
        a: &Value,
        site: Site,
        outside: impl FnOnce(&Facts, Vec<Poly>) -> Term,
    ) -> Reduced<Value> {
        let mut shape = a.shape.clone();
        shape.iter_mut().zip(amounts).for_each(|(n, &k)| *n = *n + k * 2);
        self.require_count(&shape, site)?;
        let (facts, mut index, mut is_inside) = (self.facts(), index_of(&shape), Poly::from(1));
        for ((x, &k), &n) in index.iter_mut().zip(amounts).zip(&a.shape) {
            *x = *x - k;
            is_inside = is_inside * facts.step(*x) * facts.step(n - 1 - *x);
        }
        let inside = a.at(facts, &index);
        let mut options = alike(vec![outside(facts, index), inside], site);
        options[0] = Term::primitive(Primitive::Border, &options[..1], site);
        Ok(Value::new(shape, Term::select(is_inside, options)))
    }

    fn amounts(&mut self, word: &str, left: &Value, a: &Value, site: Site) -> Reduced<Vec<Poly>> {
        let amounts = self.one_for_each_axis(word, left, a, Timing::Beforehand, site)?;
        amounts.into_iter().map(|amount| self.natural(word, "an amount", amount, site)).collect()
    }
}
