//! What an assignment does to the `let`s that read its elements, under whatever name.
//!
//! An array that is assigned is borrowed anew for each statement, so rustc lets two such names stand for one buffer.
//! It does so only if both are places in one variable.

use proc_macro2::{Ident, Span};
use quote::quote_spanned;

use super::Reducer;
use super::scope::{Binding, reads};
use crate::form::program::{Check, Fault, Message, Step, Test};
use crate::form::{ArrayId, Local, ScalarId};
use crate::source::Fragment;

/// Whether an array shares elements with a place that has been assigned, as found at run time.
#[derive(Clone)]
pub struct Overlap {
    found: ScalarId,
    array: ArrayId,
    target: Fragment,
}

impl Reducer {
    /// The elements of a place are about to be written, as those of `array` if it has been declared.
    pub(super) fn note_assignment(&mut self, target: &Fragment, array: Option<ArrayId>) {
        let is_held =
            |array: ArrayId| self.arrays[array.0].operand.as_ref().is_none_or(|x| x.holder.is_some());
        let is_kin = |other: ArrayId| !is_held(other) && !array.is_some_and(is_held);
        let places = self.arrays.iter().enumerate().filter_map(|(at, other)| {
            let (id, rust) = (ArrayId(at), &other.operand.as_ref()?.rust);
            (Some(id) == array || (is_kin(id) && rust.root() == target.root())).then(|| (id, rust.clone()))
        });
        for (other, rust) in Vec::from_iter(places) {
            self.known.forget(|term| reads(term, other));
            if Some(other) == array || rust == *target {
                self.scope.readers(other).for_each(|binding| *binding = Binding::Stale(other));
            } else if self.scope.readers(other).next().is_some() {
                self.doubt(other, &rust, target);
            }
        }
    }

    fn doubt(&mut self, array: ArrayId, place: &Fragment, target: &Fragment) {
        let (found, span) = (Local::fresh(), Span::mixed_site().located_at(target.site().first));
        self.steps.push(Step::Scalar(
            found,
            Fragment::new(quote_spanned!(span=> __moa::overlap(&(#place), &(#target)))),
        ));
        for binding in self.scope.readers(array) {
            if let Binding::Formula(value) = binding {
                *binding = Binding::Doubted(value.clone(), Vec::new());
            }
            if let Binding::Doubted(_, overlaps) = binding {
                overlaps.push(Overlap { found, array, target: target.clone() });
            }
        }
    }

    /// The `let` of this name is used, which is an error at run time if its elements have been written.
    pub(super) fn require_apart(&mut self, name: &Ident, overlaps: &[Overlap]) {
        for Overlap { found, array, target } in overlaps {
            let message = Message::new(format!(
                "`{name}` is a formula of `{}`, whose elements have been assigned since as `{target}`; to keep the old \
                 values, write `let {name} = store(…)`, or for the new ones repeat the `let`",
                self.arrays[array.0].name()
            ));
            let check = Check::new(Test::NonZero(0.into()), Fault::Layout, message, name.span().into());
            self.steps.push(Step::Check(Check { conditions: vec![(*found, true)], ..check }));
        }
    }
}
