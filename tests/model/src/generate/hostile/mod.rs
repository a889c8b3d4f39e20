//! Plants a hostile caller's Rust in a formula as it grows.

mod alias;
mod branch;
mod fickle;
mod fragment;
mod function;
mod length;
mod scalar;

use super::scan::Reader;
use super::theme::Theme;
use super::{Builder, Style};
use crate::extent::{Extent, count};
use crate::formula::{SIZE_NAMES, Sizes};
use crate::hostile::Plants;
use crate::print::Printer;
use crate::random::Random;
use crate::syntax::{Expr, Statement};
use crate::trial::WORK_LIMIT;
use crate::{Holder, Hostile, Input, Role, Site, Trial, evaluate};

/// No more parts are begun once a formula has this many sites and fragments.
const MOST_PLANTS: usize = 5;

/// How many forms take turns. Every third round of them has a theme.
const FORMS: usize = 7;

/// Hostile formula `number` of a seed.
pub fn hostile(seed: u64, number: usize) -> Hostile {
    let mut random = Random::new(!seed, number as u64);
    loop {
        let mut builder = Builder::new(Random::new(random.bits(), 0));
        (builder.style, builder.uses_ndarray, builder.plants) =
            (Style::Named, false, Some(Plants::default()));
        builder.formula.parallel = number.is_multiple_of(3);
        builder.theme = (number / FORMS % 3 == 1).then(|| Theme::new(builder.random.bits() as usize));
        builder.hostile_statements(number);
        let hostile = Hostile {
            formula: builder.formula,
            plants: builder.plants.expect("the caller is hostile"),
            constant_sizes: constant_sizes(&mut random),
        };
        if is_usable(&hostile, &mut random) {
            return hostile;
        }
    }
}

/// Most are small enough for a nest to be unrolled whole.
fn constant_sizes(random: &mut Random) -> Sizes {
    std::array::from_fn(|_| random.pick(&[1, 2, 2, 3, 3, 4, 4, 16, 17]))
}

fn is_usable(hostile: &Hostile, random: &mut Random) -> bool {
    let Hostile { formula, plants, constant_sizes } = hostile;
    let mut compiles_and_has_a_value = |sizes| {
        formula.work.value(sizes) <= WORK_LIMIT / 4
            && Trial::new(formula, sizes, random)
                .and_then(|trial| evaluate(formula, &trial).ok())
                .is_some_and(|outcome| {
                    let mut sites = plants.sites.iter().enumerate();
                    sites.all(|(number, site)| site.compiles_under(outcome.reaches[&number].guard))
                })
    };
    plants.sites.len() >= 2
        && (0..SIZE_NAMES.len()).any(|size| formula.work.depends_on(size))
        && compiles_and_has_a_value([4, 3, 2])
        && compiles_and_has_a_value(*constant_sizes)
}

impl Builder {
    /// The forms take turns, so that a short run has them all.
    fn hostile_statements(&mut self, number: usize) {
        let rank = self.random.pick(&[1, 1, 1, 2, 2, 3]);
        let shape = self.shape(rank);
        self.demand = count(&shape);
        let result = match number % FORMS {
            form @ (0 | 2..5) if self.theme.is_some() => {
                return self.fickle_statement(number / (3 * FORMS) * 4 + form.saturating_sub(1), &shape);
            }
            0 => self.hostile_choice(&shape, 1),
            1 | 2 => return self.assignment(&shape, 1),
            3 => self.fickle(&shape),
            4 => return self.aliased_assignments(&shape),
            5 => self.compound_number(&shape[1..], 2),
            _ => self.compound_number(&shape, 3),
        };
        self.formula.statements.push(Statement::Result(result));
    }

    /// Draws no random number for an ordinary formula.
    pub(super) fn hostile_part(&mut self, shape: &[Extent], depth: usize) -> Option<Expr> {
        let plants = self.plants.as_ref()?;
        if plants.sites.len() + plants.fragments.len() >= MOST_PLANTS || !self.random.percent(30) {
            return None;
        }
        self.add_work(shape);
        let depth = depth.saturating_sub(1);
        if self.theme.is_some() && self.random.percent(15) {
            return self.scanned_by_closure(shape, depth);
        }
        match self.random.below(20) {
            0..3 => Some(self.with_scalar(shape, depth)),
            3..5 => Some(self.with_argument(shape, depth)),
            5 => self.read_by(Reader::Scattered, |builder| builder.rotated_by_rust(shape, depth)),
            6..9 => Some(self.mapped(shape, depth)),
            9 => self.folded(shape, depth),
            10 => Some(self.mapped_by_macro(shape, depth)),
            11..14 => Some(self.hostile_choice(shape, depth)),
            14..16 => Some(self.plain_choice(shape, depth)),
            16..19 => Some(self.read_by(Reader::Scattered, |builder| builder.with_fragment(shape, depth))),
            _ => self.read_by(Reader::Scattered, |builder| builder.signed_gather(shape, depth)),
        }
    }

    fn plants(&mut self) -> &mut Plants {
        self.plants.as_mut().expect("the caller is hostile")
    }

    fn site(&mut self, site: Site) -> usize {
        self.plants().sites.push(site);
        self.plants().sites.len() - 1
    }

    /// An input that is not declared, and so is plain Rust.
    fn variable(&mut self, role: Role) -> Expr {
        let name = format!("x{}", self.formula.inputs.len());
        let (shape, declared) = (Vec::new(), Vec::new());
        self.formula.inputs.push(Input { name: name.clone(), role, holder: Holder::Scalar, shape, declared });
        Expr::Name(name)
    }

    /// In parentheses, unless it is a name.
    fn text(&self, expr: &Expr) -> String {
        Printer(self.formula.kind).receiver(expr)
    }
}
