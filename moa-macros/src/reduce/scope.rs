//! What names mean. Values and `fn`s have separate namespaces.

use std::rc::Rc;

use proc_macro2::Ident;

use super::aliases::Overlap;
use super::value::Value;
use crate::form::{ArrayId, Poly, Term, TermKind, subterms};
use crate::parse::ast::Definition;
use crate::source::Name;

#[derive(Clone)]
pub enum Binding {
    Array(ArrayId),
    Extent(Poly),
    /// A `let` or a parameter.
    Formula(Value),
    /// A `let` that reads arrays which may have been assigned since, by way of other places.
    Doubted(Value, Vec<Overlap>),
    /// A `let` that reads this array, which has since been assigned.
    Stale(ArrayId),
    /// Its error has been reported.
    Broken,
}

/// How many of the values and `fn`s are visible.
#[derive(Clone, Copy)]
pub struct Horizon(usize, usize);

/// The inside of a `fn` that is being inlined.
pub struct Inlining {
    pub horizon: Horizon,
    pub parameters: Vec<(Name, Value)>,
}

#[derive(Default)]
pub struct Scope {
    values: Vec<(Name, Binding)>,
    functions: Vec<(Name, Rc<Definition>, Horizon)>,
    pub inlining: Option<Inlining>,
}

impl Scope {
    fn horizon(&self) -> Horizon {
        self.inlining.as_ref().map_or(Horizon(self.values.len(), self.functions.len()), |inner| inner.horizon)
    }

    pub fn bind(&mut self, name: &Ident, binding: Binding) {
        self.values.push((Name::of(name), binding));
    }

    pub fn define(&mut self, definition: &Rc<Definition>) {
        self.functions.push((Name::of(&definition.name), definition.clone(), self.horizon()));
    }

    pub fn value(&self, name: &Ident) -> Option<Binding> {
        let name = Name::of(name);
        let mut parameters = self.inlining.iter().flat_map(|inner| &inner.parameters);
        if let Some((_, value)) = parameters.find(|(other, _)| *other == name) {
            return Some(Binding::Formula(value.clone()));
        }
        self.values[..self.horizon().0]
            .iter()
            .rfind(|(other, _)| *other == name)
            .map(|(_, binding)| binding.clone())
    }

    pub fn function(&self, name: &Ident) -> Option<(Rc<Definition>, Horizon)> {
        let name = Name::of(name);
        let found = self.functions[..self.horizon().1].iter().rfind(|(other, ..)| *other == name);
        found.map(|(_, definition, horizon)| (definition.clone(), *horizon))
    }

    /// The names of all `fn`s, visible or not.
    pub fn function_names(&self) -> impl Iterator<Item = String> {
        self.functions.iter().map(|(_, definition, _)| definition.name.to_string())
    }

    /// Whether plain Rust would take the name to mean what `moa!` does.
    pub fn is_rust(&self, name: &Ident) -> bool {
        matches!(self.value(name), None | Some(Binding::Extent(_)))
    }

    /// Whether it is a `let` or a parameter.
    pub fn is_formula(&self, name: &Ident) -> bool {
        !matches!(self.value(name), None | Some(Binding::Extent(_) | Binding::Array(_)))
    }

    /// The `let`s that read the array.
    pub fn readers(&mut self, array: ArrayId) -> impl Iterator<Item = &mut Binding> {
        self.values.iter_mut().map(|(_, binding)| binding).filter(move |binding| {
            matches!(binding, Binding::Formula(value) | Binding::Doubted(value, _) if reads(value.term, array))
        })
    }
}

pub fn reads(term: Term, array: ArrayId) -> bool {
    subterms(&[term]).iter().any(|part| matches!(*part.kind(), TermKind::Load(read, _) if read == array))
}
