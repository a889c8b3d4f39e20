//! What names mean. Values and `fn`s have separate namespaces.

use std::rc::Rc;

use proc_macro2::Ident;

use super::aliases::Overlap;
use super::value::Value;
use crate::form::{ArrayId, Poly, Term, TermKind, subterms};
use crate::parse::ast::{Definition, Import};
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

/// A `fn`, at the head of a list of those that are visible.
pub struct Defined {
    name: Name,
    pub definition: Rc<Definition>,
    /// What its body sees.
    pub surroundings: Surroundings,
    pub is_imported: bool,
    earlier: Option<Rc<Defined>>,
}

#[derive(Clone, Default)]
pub struct Surroundings {
    /// How many of the invocation's values are visible, if not all.
    horizon: Option<usize>,
    functions: Option<Rc<Defined>>,
    /// Indices, and the parameters and `let`s of a `fn`.
    locals: Vec<(Name, Value)>,
}

#[derive(Default)]
pub struct Scope {
    values: Vec<(Name, Binding)>,
    /// The names of the invocation's `fn`s, visible or not.
    function_names: Vec<String>,
    pub here: Surroundings,
}

impl Surroundings {
    pub fn is_in_function(&self) -> bool {
        self.horizon.is_some()
    }

    fn add(
        &mut self,
        name: &Ident,
        definition: &Rc<Definition>,
        surroundings: Surroundings,
        is_imported: bool,
    ) {
        let (name, definition, earlier) = (Name::of(name), definition.clone(), self.functions.take());
        self.functions = Some(Rc::new(Defined { name, definition, surroundings, is_imported, earlier }));
    }

    /// An imported `fn` sees only what came with it.
    fn import(&mut self, import: &Import) {
        let Some((named, others)) = import.definitions.split_last() else { return };
        let mut own = Surroundings { horizon: Some(0), ..Surroundings::default() };
        import.imports.iter().for_each(|inner| own.import(inner));
        others.iter().for_each(|other| own.add(&other.name, other, own.clone(), true));
        self.add(&import.name, named, own, true);
    }
}

impl Scope {
    pub fn bind(&mut self, name: &Ident, binding: Binding) {
        self.values.push((Name::of(name), binding));
    }

    pub fn bind_local(&mut self, name: &Ident, value: Value) {
        self.here.locals.push((Name::of(name), value));
    }

    pub fn locals(&self) -> usize {
        self.here.locals.len()
    }

    pub fn drop_locals_after(&mut self, count: usize) {
        self.here.locals.truncate(count);
    }

    pub fn define(&mut self, definition: &Rc<Definition>) {
        let surroundings = Surroundings { horizon: Some(self.values.len()), ..self.here.clone() };
        self.function_names.push(definition.name.to_string());
        self.here.add(&definition.name, definition, surroundings, false);
    }

    pub fn import(&mut self, import: &Import) {
        self.function_names.push(import.name.to_string());
        self.here.import(import);
    }

    pub fn value(&self, name: &Ident) -> Option<Binding> {
        let name = Name::of(name);
        if let Some((_, value)) = self.here.locals.iter().rfind(|(other, _)| *other == name) {
            return Some(Binding::Formula(value.clone()));
        }
        let visible = &self.values[..self.here.horizon.unwrap_or(self.values.len())];
        visible.iter().rfind(|(other, _)| *other == name).map(|(_, binding)| binding.clone())
    }

    pub fn function(&self, name: &Ident) -> Option<Rc<Defined>> {
        let name = Name::of(name);
        let mut visible = std::iter::successors(self.here.functions.as_ref(), |later| later.earlier.as_ref());
        visible.find(|defined| defined.name == name).cloned()
    }

    pub fn function_names(&self) -> impl Iterator<Item = String> {
        self.function_names.iter().cloned()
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
