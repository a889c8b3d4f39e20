//! What to tell one who calls an operator as another library would.

use proc_macro2::Ident;

use super::operator::{Operator, Parameters, Unfused};
use super::table::OPERATORS;
use crate::reduce::Reducer;

/// Names from NumPy, and how each is said.
const HABITS: [(&[&str], &str); 15] = [
    (&["cumsum"], "a running sum is `scan(+, a)`"),
    (&["cumprod"], "a running product is `scan(*, a)`"),
    (
        &["cummax", "cummin", "accumulate"],
        "a running maximum is `scan(f64::max, a)`, and likewise for any function",
    ),
    (&["diff"], "the differences are `a[1..] - a[..n - 1]`"),
    (&["std", "var"], "the variance is `mean((v - mean(v)).powi(2))`, and the deviation its `sqrt`"),
    (&["argsort"], "the positions that sort are `grade(v)`"),
    (&["sort"], "a sorted vector is `v[grade(v)]`"),
    (&["filter", "extract"], "the items that pass a test are `(v > 0.0) compress v`"),
    (&["nonzero", "flatnonzero"], "the positions that pass a test are `(v > 0.0) compress iota(n)`"),
    (&["bincount", "histogram"], "`h[u] += 1` counts the indices `u`"),
    (&["convolve", "correlate"], "a correlation is `(k windows v) dot w`, and a convolution has `rev(w)`"),
    (&["einsum"], "indices are written out, as in `each(i in 0..n; sum(k in 0..m; a[i, k] * v[k]))`"),
    (&["log"], "the natural logarithm is `ln(a)`"),
    (&["arctan2"], "it is `atan2(y, x)`"),
    (&["average"], "it is `mean(a)`"),
];

const METHODS: [&str; 10] = ["abs", "floor", "ceil", "round", "tan", "sinh", "cosh", "log2", "log10", "conj"];

impl Operator {
    pub(super) fn miscalled(&self, forms: &[&str]) -> String {
        let name = self.name;
        let binders = self.with_binders.map(|_| "i in 0..n; …");
        let forms =
            Vec::from_iter(forms.iter().copied().chain(binders).map(|form| format!("`{name}({form})`")));
        let has_axis = matches!(self.unfused, Unfused::Fold | Unfused::Mean) && !self.takes_state();
        let axis = has_axis.then(|| {
            format!("it takes the first axis, `{name}@<1>(a)` the last, and `{name}(ravel(a))` all of them")
        });
        let parts = [format!("`{name}` is written {}", forms.join(" or "))].into_iter().chain(axis);
        Vec::from_iter(parts.chain(self.hint.map(String::from))).join("; ")
    }

    fn as_a_call(&self) -> String {
        let (name, hint) = (self.name, self.hint.map_or(String::new(), |hint| format!("; {hint}")));
        let example = match (self.parameters, self.unfused) {
            _ if self.joins() => return format!("`{name}` stands between its arguments, as in `a {name} b`"),
            (Parameters::Fill, _) => format!("k {name}(0.0) a"),
            (Parameters::Mode, _) => format!("k {name}(edge) a"),
            (_, Unfused::Copy) => format!("mask {name} a"),
            _ => format!("k {name} a"),
        };
        format!("`{name}` stands between its arguments, with the array last, as in `{example}`{hint}")
    }
}

impl Reducer {
    pub(super) fn unknown(&self, name: &Ident) -> String {
        if let Some(word) = Operator::word(name) {
            return word.as_a_call();
        }
        let name = &*name.to_string();
        if self.scope.function_names().any(|defined| defined == name) {
            return format!(
                "`{name}` is not defined yet here: a `fn` can use only those before it, and not itself"
            );
        }
        if let Some((_, habit)) = HABITS.iter().find(|(names, _)| names.contains(&name)) {
            return format!("`{name}` is not an operator of `moa!`; {habit}");
        }
        if METHODS.contains(&name) {
            return format!(
                "`{name}` is not an operator of `moa!`, but Rust's methods apply to each element: write `a.{name}()`"
            );
        }
        let known = OPERATORS
            .iter()
            .filter(|known| !known.is_word())
            .map(|known| known.name.to_owned())
            .chain(self.scope.function_names());
        // `sort` is near `store`, and `sign` near `min`, but only a slip or a longer form of a name means the same.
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
             a method by `a.{name}()`, and either to scalars in braces, `{{ {name}(x) }}`; one from `moa_define!` needs `use {name};`",
            if guess.is_empty() { "a" } else { "A" }
        )
    }
}
