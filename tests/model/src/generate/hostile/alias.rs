//! One buffer under two names: a `let` reads one, and both are assigned.

use crate::Role;
use crate::extent::Extent;
use crate::formula::ALIAS;
use crate::generate::Builder;
use crate::scalar::Binary;
use crate::syntax::{Expr, Operator, Reduction, Statement};

/// The macro sees that this is the target, and refuses a stale `let` while compiling.
const SAME_PLACE: &str = "t";
/// Only the addresses show that these reach the buffer of the wrapper `t`. The second goes through `Deref`.
const OTHER_PATHS: [&str; 2] = ["t.0.array", "t.array"];

impl Builder {
    pub(super) fn aliased_assignments(&mut self, shape: &[Extent]) {
        let is_stale = self.random.percent(50);
        let is_same_place = !is_stale && self.random.percent(60);
        self.formula.alias = Some(if is_same_place { SAME_PLACE } else { self.random.pick(&OTHER_PATHS) });
        self.plants().has_stale_let = is_stale;

        self.add_work(shape);
        let target = self.input(Role::Target, shape);
        let mut names = [target.clone(), target.spelt(ALIAS.to_owned(), None)];
        self.random.shuffle(&mut names);
        let [read, written] = names;

        let (other, value) = (self.number(shape, 1), self.number(shape, 1));
        let reading = read.clone().binary(self.function(), other);
        let compound = self.random.pick(&[None, Some(Binary::Add)]);
        let written = if self.random.percent(30) { self.shuffled(written) } else { written };
        let assignment = Statement::Assign { target: written, compound, value };
        let remember = |value| Statement::Let("kept".to_owned(), value);
        self.formula.statements.extend(match self.random.below(3) {
            _ if is_stale => [remember(reading), assignment],
            0 => [remember(Operator::Store.of([reading])), assignment],
            1 => [
                remember(Operator::Reduction(Reduction::Sum).of([Operator::Ravel.of([reading])])),
                assignment,
            ],
            _ => [assignment, remember(reading)],
        });

        // A name that is only read stays borrowed throughout, and rustc would refuse the other.
        let last = Statement::Assign { target: read, compound: Some(Binary::Sub), value: Expr::name("kept") };
        self.formula.statements.push(last);
    }
}
