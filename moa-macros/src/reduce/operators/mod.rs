//! The operators. Each is one function, which holds its shape rule and then its ψ rule.
//!
//! To add one, write that function and give it a line in [`Reducer::word`] or [`Reducer::builtin`], and in
//! the parser's table of words or of calls.

mod buffers;
mod elementwise;
mod folds;
mod indexing;
mod selection;
mod structure;

use proc_macro2::Ident;

pub use self::elementwise::alike;
use super::value::Value;
use super::{Reduced, Reducer};
use crate::form::{Operation, Poly, TermKind};
use crate::parse::CALLED;
use crate::parse::ast::{Expr, Omega};
use crate::source::Site;

impl Reducer {
    pub(super) fn word(
        &mut self,
        word: &str,
        functions: &[Operation],
        left: &Value,
        right: &Value,
        site: Site,
    ) -> Reduced<Value> {
        if let Some(value) = self.dynamic_word(word, left, right, site)? {
            return Ok(value);
        }
        match word {
            "psi" => self.psi(left, right, site),
            "take" | "drop" => self.cut(word, left, right, site),
            "rotate" => self.rotate(left, right, site),
            "reshape" => self.reshape(left, right, site),
            "resize" => self.resize(left, right, site),
            "transpose" => self.permute(left, right, site),
            "cat" => self.cat(left, right, site),
            "outer" => self.outer(&functions[0], left, right, site),
            "inner" => self.inner("inner", &functions[0], &functions[1], left, right, site),
            "dot" => self.dot(left, right, site),
            _ => self.error(site, format!("`{word}` is not an operator")),
        }
    }

    pub(super) fn builtin(
        &mut self,
        name: &Ident,
        omegas: &[Omega],
        arguments: &[Expr],
        site: Site,
    ) -> Reduced<Value> {
        let text = name.to_string();
        let Some((name, forms)) = CALLED.into_iter().find(|(known, _)| *known == text) else {
            return self.error(name.span(), self.unknown(&text));
        };
        let fits = |form: &&str| match (form.split(", ").count(), form.ends_with('…')) {
            (count, true) => arguments.len() >= count - 1,
            (count, false) => arguments.len() == count,
        };
        if !forms.iter().any(fits) {
            let forms: Vec<_> = forms.iter().map(|form| format!("`{name}({form})`")).collect();
            let advice = match name {
                "min" | "max" => format!(
                    "; along the last axis it is `{name}@<1>(a)`, and of two arrays `a.{name}(b)`, which skips a NaN"
                ),
                "transpose" => "; with NumPy's order of axes `p`, it is `grade(p) transpose a`".to_owned(),
                _ => String::new(),
            };
            return self.error(site, format!("`{name}` is written {}{advice}", forms.join(" or ")));
        }
        match name {
            "map" => {
                let (f, operands) =
                    (self.function(&arguments[0], arguments.len() - 1), self.expressions(&arguments[1..]));
                self.apply(name, &f?, omegas, operands?, site)
            }
            "reduce" => self.reduce(omegas, arguments, site),
            "call" => self.call(omegas, arguments, site),
            _ => {
                let operands = self.expressions(arguments)?;
                self.omega(omegas, operands, &mut |this, cells| this.of_values(name, &cells, site))
            }
        }
    }

    fn of_values(&mut self, name: &'static str, operands: &[Value], site: Site) -> Reduced<Value> {
        if let Some(value) = self.dynamic_call(name, operands, site)? {
            return Ok(value);
        }
        let a = &operands[0];
        let position = |poly: Poly| Ok(Value::scalar(TermKind::Position(poly)));
        match name {
            "shape" => Ok(Value::positions(&a.shape)),
            "dim" => position((a.rank() as i128).into()),
            "count" => position(a.count()),
            "iota" => self.iota(a, site),
            "ravel" => Ok(self.ravel(a)),
            "gamma" => self.gamma(a, &operands[1], site),
            "gamma_inv" => self.gamma_inv(a, &operands[1], site),
            "rev" => self.rev(a, site),
            "transpose" => Ok(self.transpose(a)),
            "grade" => self.grade(a, site),
            "store" => self.store(a, site),
            "sum" | "product" | "min" | "max" | "any" | "all" => self.named_reduction(name, a, site),
            _ => self.error(site, format!("`{name}` is not an operator")),
        }
    }

    fn unknown(&self, name: &str) -> String {
        if crate::parse::is_selecting_word(name) {
            let note = match name {
                "rotate" => "; NumPy's `roll(a, k)` is `-k rotate a`",
                "take" => "; the items at the indices `u` are `a[u]`",
                _ => "",
            };
            return format!(
                "`{name}` stands between its arguments, with the array last, as in `k {name} a`{note}"
            );
        }
        if crate::parse::is_word(name) {
            return format!("`{name}` stands between its arguments, as in `a {name} b`");
        }
        if self.scope.function_names().any(|defined| defined == name) {
            return format!(
                "`{name}` is not defined yet here: a `fn` can use only those before it, and not itself"
            );
        }
        let known = CALLED.iter().map(|(known, _)| (*known).to_owned()).chain(self.scope.function_names());
        // `sort` is near `store`, and `sin` near `min`, but only a slip or a longer form of a name means the same.
        let distance = |known: &String| strsim::damerau_levenshtein(name, known);
        let is_meant = |known: &String| {
            let is_form = name.starts_with(known.as_str()) || (name.len() > 3 && known.starts_with(name));
            let most = if is_form && !name.contains('_') { 4 } else { 1 + usize::from(name.len() > 6) };
            name.chars().next() == known.chars().next() && distance(known) <= most
        };
        let nearest = known.filter(is_meant).min_by_key(distance);
        let guess = nearest.map_or(String::new(), |known| format!("did you mean `{known}`? "));
        format!(
            "`{name}` is not an operator of `moa!`; {guess}{} Rust function is applied to each element by `map({name}, a)`, \
             a method by `a.{name}()`, and either to scalars in braces, `{{ {name}(x) }}`",
            if guess.is_empty() { "a" } else { "A" }
        )
    }
}
