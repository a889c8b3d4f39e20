//! Declarations: each binds an operand, and the extents that it is the first to name.

use proc_macro2::Ident;

use super::index::Timing;
use super::places::is_place;
use super::scope::Binding;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::program::{Array, Check, Fault, Message, Operand, Pattern, Step, Test};
use crate::form::{ArrayId, Atom, Local, Map, ParamRole, Poly};
use crate::parse::ast::{Declaration, Expr, Extent, Invocation};
use crate::source::{Fragment, Name};

/// The extents given as Rust, which `a, b: <{rows()}>` evaluates once for both.
type Given = Map<*const Expr, Poly>;

impl Reducer {
    pub(super) fn declare_all(&mut self, Invocation { imports, declarations, .. }: &Invocation) {
        imports.iter().for_each(|import| self.scope.import(import));
        let mut given = Given::default();
        for declaration in declarations {
            let binding =
                self.declare(declaration, declarations, &mut given).map_or(Binding::Broken, Binding::Array);
            self.scope.bind(&declaration.name, binding);
        }
        self.steps.push(Step::Declared);
    }

    fn declare(
        &mut self,
        declaration: &Declaration,
        all: &[Declaration],
        given: &mut Given,
    ) -> Reduced<ArrayId> {
        let Declaration { name, extents, .. } = declaration;
        if matches!(self.scope.value(name), Some(Binding::Array(_))) {
            return self
                .error(name.span(), format!("`{name}` is declared twice; for another shape, use `reshape`"));
        }
        let Some(extents) = extents else {
            let (local, count) = Atom::param(ParamRole::Extent, &format!("count({name})"));
            let array = self.add_operand(declaration, vec![count], vec![Pattern::Bind(local)]);
            self.arrays[array.0].run_time_axes = Some(Local::fresh());
            return Ok(array);
        };
        let (mut shape, mut patterns) = (Vec::new(), Vec::new());
        let mut named: Vec<(&Ident, usize)> = Vec::new();
        let mut dependent = Vec::new();
        for (axis, extent) in extents.iter().enumerate() {
            let earlier =
                |name: &Ident| named.iter().find(|(other, _)| Name::of(other) == Name::of(name)).map(|x| x.1);
            let fresh = |role, name: &str| {
                let (local, extent) = Atom::param(role, name);
                (extent, Pattern::Bind(local))
            };
            let (extent, pattern) = match extent {
                Extent::Any => fresh(ParamRole::Extent, "_"),
                Extent::Name(name) if all.iter().any(|array| Name::of(&array.name) == Name::of(name)) => {
                    return self.error(
                        name.span(),
                        format!("`{name}` names an array, so it cannot name an extent too"),
                    );
                }
                Extent::Name(name) => match (self.scope.value(name), earlier(name)) {
                    (Some(Binding::Extent(extent)), _) => (extent, Pattern::Is(extent)),
                    (_, Some(first)) => (shape[first], Pattern::SameAs(first)),
                    _ => {
                        named.push((name, axis));
                        fresh(ParamRole::NamedExtent, &name.to_string())
                    }
                },
                Extent::Given(expr)
                    if expr.fragment().variables().iter().any(|name| earlier(name).is_some()) =>
                {
                    dependent.push((expr, axis));
                    fresh(ParamRole::Extent, &expr.text())
                }
                Extent::Given(expr) => {
                    self.given_extent(expr, given).map(|extent| (extent, Pattern::Is(extent)))?
                }
            };
            shape.push(extent);
            patterns.push(pattern);
        }
        if declaration.column_major
            && patterns.iter().filter(|pattern| matches!(pattern, Pattern::Bind(_))).count() > 1
        {
            let advice = "give the others as numbers or Rust expressions, as in `col<{rows} m>`";
            return self.error(
                name.span(),
                format!("the length of a flat buffer can settle only one unknown extent; {advice}"),
            );
        }
        if shape.iter().all(|extent| extent.constant().is_some()) {
            self.require_count(&shape, name.span().into())?;
        }
        let array = self.add_operand(declaration, shape.clone(), patterns);
        for (name, axis) in named {
            self.steps.push(Step::Expose(name.into(), shape[axis]));
            self.scope.bind(name, Binding::Extent(shape[axis]));
        }
        for (expr, axis) in dependent {
            let extent = self.given_extent(expr, given)?;
            let message =
                Message::new(format!("`{name}` is declared {}, so axis {axis} must be ", declaration.text));
            let test = Test::Equal(shape[axis], extent);
            self.require(Check::new(test, Fault::Mismatch, message.value(extent), expr.site()), "")?;
        }
        Ok(array)
    }

    fn given_extent(&mut self, expr: &Expr, given: &mut Given) -> Reduced<Poly> {
        if let Some(&extent) = given.get(&std::ptr::from_ref(expr)) {
            return Ok(extent);
        }
        let extent = self.scalar_integer(expr, "an extent", Timing::Beforehand)?;
        if extent.constant().is_some_and(|extent| extent < 0) {
            return self.error(expr.site(), "an extent cannot be negative");
        }
        given.insert(expr, extent);
        Ok(extent)
    }

    /// Declares a target that has no declaration, with the shape of what it is given.
    pub(super) fn declare_target(&mut self, name: &Ident, value: &Value) -> ArrayId {
        let shape = &value.shape;
        let axes = value.run_time_axes.map(|axes| self.copied_axes(axes, name.span().into()));
        let declaration = Declaration {
            name: name.clone(),
            extents: None,
            text: super::value::written(shape),
            column_major: false,
            source: None,
        };
        let array =
            self.add_operand(&declaration, shape.to_vec(), shape.iter().copied().map(Pattern::Is).collect());
        self.arrays[array.0].run_time_axes = axes;
        self.scope.bind(name, Binding::Array(array));
        array
    }

    fn add_operand(
        &mut self,
        declaration: &Declaration,
        shape: Vec<Poly>,
        patterns: Vec<Pattern>,
    ) -> ArrayId {
        let name = declaration.name.to_string();
        let rust = declaration.source.clone().unwrap_or_else(|| Fragment::from(&declaration.name));
        if !is_place(rust.tokens()) {
            self.note_effects(&rust);
        }
        let operand = Operand {
            declared: declaration.text.clone(),
            holder: (!is_place(rust.tokens())).then(Local::fresh),
            rust,
            column_major: declaration.column_major,
            assigned: false,
            strides: (0..shape.len())
                .map(|axis| Atom::param(ParamRole::Stride, &format!("{name}.s{axis}")))
                .collect(),
            name,
        };
        let array = ArrayId(self.arrays.len());
        for &extent in &shape {
            if !self.facts().proves(extent) {
                self.known.facts.assume(extent);
            }
        }
        self.known.counted.push(shape.clone());
        self.arrays.push(Array { operand: Some(operand), ..Array::fresh(shape) });
        self.steps.push(Step::Declare(array, patterns));
        array
    }
}
