//! What everything in an explanation is called, and how integers are written.

use super::Forms;
use super::terms::inline;
use crate::form::program::{Formula, Outcome, Pattern, Program, Sink, Step};
use crate::form::{ArrayId, Atom, AtomKind, Facts, Local, Map, Monomial, Poly, Rewrite, ScalarId, Var};

const LETTERS: [&str; 12] = ["i", "j", "k", "l", "p", "q", "r", "h", "u", "v", "w", "x"];
/// Shared parts of an integer are written out each time, so one is cut short past this many bytes.
const LONGEST: usize = 600;

#[derive(Default)]
pub struct Names {
    /// The caller's own words, and the names made so far.
    taken: Vec<String>,
    locals: Map<Local, String>,
    arrays: Vec<String>,
    /// The variables in scope.
    pub vars: Vec<(Var, String)>,
    /// The integers that are read from data, which a [`super::terms::Printer`] has written.
    pub values: Map<Atom, String>,
}

impl Names {
    pub fn new(program: &Program<Forms>, words: Vec<String>) -> Names {
        let mut names = Names { taken: words, ..Names::default() };
        let leaves = program.result.leaves();
        let results =
            Vec::from_iter(leaves.iter().map(|&leaf| (leaf, names.fresh("result", leaves.len() == 1))));
        for (id, array) in program.arrays.iter().enumerate() {
            let name = match &array.operand {
                Some(operand) => operand.name.clone(),
                None => names.computed(&results, &Outcome::Array(ArrayId(id)), "store"),
            };
            if let (Some(axes), Some(_)) = (array.run_time_axes, &array.operand) {
                names.locals.insert(axes, format!("shape({name})"));
            }
            names.arrays.push(name);
        }
        names.learn(program, &program.steps, &results);
        names
    }

    fn learn(&mut self, program: &Program<Forms>, steps: &[Step<Forms>], results: &[(&Outcome, String)]) {
        for step in steps {
            let (local, name) = match step {
                Step::Scalar(scalar, rust)
                | Step::Function(scalar, rust)
                | Step::Keep { local: scalar, rust, .. } => (*scalar, rust.to_string()),
                Step::Convert { param, scalar, .. } => (*param, self.scalar(*scalar)),
                Step::Compute(
                    forms @ Forms { dnf: Formula { sink: Sink::Scalar(scalar), term, .. }, .. },
                ) => {
                    let name = if forms.is_incidental() {
                        inline(self, *term)
                    } else {
                        self.computed(results, &Outcome::Scalar(*scalar), "s")
                    };
                    (*scalar, name)
                }
                Step::Compute(Forms { dnf: Formula { sink: Sink::Append { count, .. }, .. }, .. }) => {
                    (*count, self.fresh("kept", true))
                }
                Step::Compute(Forms { dnf: Formula { sink: Sink::Several(parts), .. }, .. }) => {
                    for part in parts {
                        if let Sink::Scalar(scalar) = *part {
                            let name = self.computed(results, &Outcome::Scalar(scalar), "s");
                            self.locals.insert(scalar, name);
                        }
                    }
                    continue;
                }
                Step::Derive { result, .. } => (*result, self.fresh("axes", false)),
                Step::Branch { result: scalar, arms, .. } => {
                    arms.iter().for_each(|(steps, _)| self.learn(program, steps, results));
                    (*scalar, self.computed(results, &Outcome::Scalar(*scalar), "s"))
                }
                Step::Declare(array, patterns) => {
                    for (axis, pattern) in patterns.iter().enumerate() {
                        if let Pattern::Bind(local) = pattern {
                            self.locals.insert(*local, program.arrays[array.0].extent_name(axis));
                        }
                    }
                    continue;
                }
                _ => continue,
            };
            self.locals.insert(local, name);
        }
    }

    fn computed(&mut self, results: &[(&Outcome, String)], value: &Outcome, stem: &str) -> String {
        let result = results.iter().find(|(leaf, _)| *leaf == value).map(|(_, name)| name.clone());
        result.unwrap_or_else(|| self.fresh(stem, false))
    }

    /// The stem with the first number that makes it new.
    pub fn fresh(&mut self, stem: &str, may_be_bare: bool) -> String {
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let name = may_be_bare
            .then(|| stem.to_owned())
            .into_iter()
            .chain(numbered)
            .find(|name| !self.taken.contains(name));
        self.taken.extend(name.clone());
        name.unwrap_or_default()
    }

    /// Runs `write`, and frees the names that it made.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Names) -> T) -> T {
        let (taken, vars) = (self.taken.len(), self.vars.len());
        let written = write(self);
        self.taken.truncate(taken);
        self.vars.truncate(vars);
        written
    }

    /// Brings a variable into scope, under the first letter that is free.
    pub fn bind(&mut self, var: Var) -> String {
        let numbered = (1..).map(|number| format!("i{number}"));
        let is_free =
            |name: &String| !self.taken.contains(name) && self.vars.iter().all(|(_, other)| other != name);
        let name = LETTERS.map(String::from).into_iter().chain(numbered).find(is_free).unwrap_or_default();
        self.vars.push((var, name.clone()));
        name
    }

    pub fn array(&self, array: ArrayId) -> &str {
        &self.arrays[array.0]
    }

    pub fn scalar(&self, scalar: ScalarId) -> String {
        self.locals.get(&scalar).cloned().unwrap_or_else(|| "_".to_owned())
    }

    /// The name under which the caller gives its value, unless it is made of other integers.
    pub fn leaf(&self, atom: Atom) -> Option<String> {
        let name = match &*atom.kind() {
            AtomKind::Param(param) => {
                self.locals.get(&param.local).cloned().unwrap_or_else(|| param.name.to_string())
            }
            AtomKind::Held(local) => self.scalar(*local),
            AtomKind::Const(name) => name.to_string(),
            AtomKind::Var { .. } => {
                self.vars.iter().rfind(|(var, _)| var.atom() == atom).map_or("_", |(_, name)| name).to_owned()
            }
            AtomKind::Value(_) => self.values.get(&atom).map_or("_", String::as_str).to_owned(),
            _ => return None,
        };
        Some(
            name.strip_prefix('{')
                .and_then(|inner| inner.strip_suffix('}'))
                .map_or(&*name, str::trim)
                .to_owned(),
        )
    }

    pub fn poly(&self, poly: Poly) -> String {
        self.sum(poly, &mut Map::default())
    }

    /// In parentheses, unless it is one word.
    pub fn item(&self, poly: Poly) -> String {
        grouped(self.poly(poly))
    }

    pub fn vector(&self, items: &[Poly]) -> String {
        format!("<{}>", Vec::from_iter(items.iter().map(|&item| self.item(item))).join(" "))
    }

    fn sum(&self, poly: Poly, done: &mut Map<Atom, String>) -> String {
        if let Some((x, common, cases)) = by_sign(poly) {
            let [left, right, yes, no] =
                [sides(x).0, sides(x).1, cases[0], cases[1]].map(|part| self.sum(part, done));
            let choice = format!("if {left} >= {right} {{ {yes} }} else {{ {no} }}");
            return if common.is(0) { choice } else { format!("{} + ({choice})", self.sum(common, done)) };
        }
        let mut monomials = with_remainders(poly).monomials().to_vec();
        // The longest strides first, and then the rest by degree, but never a minus in front.
        let stride = |monomial: &Monomial| {
            let varies = monomial.atoms.iter().any(|atom| !atom.free().is_empty());
            varies.then_some((monomial.atoms.len(), monomial.coefficient.unsigned_abs()))
        };
        monomials.sort_by_key(|monomial| std::cmp::Reverse(stride(monomial)));
        if monomials.first().is_some_and(|first| first.coefficient < 0) {
            monomials.sort_by_key(|monomial| monomial.coefficient < 0);
        }
        let mut text = String::new();
        for monomial in &monomials {
            let (mut atoms, size) = (monomial.atoms.clone(), monomial.coefficient.unsigned_abs());
            atoms.sort_by_key(|atom| !atom.free().is_empty());
            let is_alone = monomials.len() == 1 && atoms.len() == 1 && monomial.coefficient == 1;
            let mut factors = Vec::from_iter((size != 1 || atoms.is_empty()).then(|| size.to_string()));
            for run in atoms.chunk_by(Atom::eq) {
                let base = if is_alone { self.atom(run[0], done) } else { grouped(self.atom(run[0], done)) };
                factors.push(match run.len() {
                    1 => base,
                    2 => base + "²",
                    3 => base + "³",
                    power => format!("{base}^{power}"),
                });
            }
            let signs = if text.is_empty() { ["", "-"] } else { [" + ", " - "] };
            text += &(signs[usize::from(monomial.coefficient < 0)].to_owned() + &factors.join("·"));
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    fn atom(&self, atom: Atom, done: &mut Map<Atom, String>) -> String {
        if let Some(known) = self.leaf(atom).or_else(|| done.get(&atom).cloned()) {
            return known;
        }
        let kind = atom.kind();
        let parts = Vec::from_iter(kind.operands().into_iter().map(|operand| self.sum(operand, done)));
        let operand = |at: usize| {
            if parts[at].contains('·') && at > 0 {
                format!("({})", parts[at])
            } else {
                grouped(parts[at].clone())
            }
        };
        let text = match *kind {
            AtomKind::Floor(..) => format!("{} div {}", operand(0), operand(1)),
            AtomKind::Residue(..) => format!("{} mod {}", operand(0), operand(1)),
            AtomKind::Quotient(..) => format!("{} / {}", operand(0), operand(1)),
            AtomKind::Step(x) => {
                format!("[{} >= {}]", self.sum(sides(x).0, done), self.sum(sides(x).1, done))
            }
            AtomKind::Abs(_) => format!("|{}|", parts[0]),
            AtomKind::Pick(..) => format!(
                "<{}>[{}]",
                Vec::from_iter(parts[1..].iter().cloned().map(grouped)).join(" "),
                parts[0]
            ),
            AtomKind::Located { axes, .. } => format!("locate({}, {})", self.scalar(axes), parts[1]),
            _ => parts[0].clone(),
        };
        let text = if text.len() > LONGEST { "…".to_owned() } else { text };
        done.insert(atom, text.clone());
        text
    }
}

/// `(left, right)` with `x = left - right`, the variables on the left where they can be, and otherwise no minus.
pub fn sides(x: Poly) -> (Poly, Poly) {
    let varying = x.filter(|monomial| monomial.atoms.iter().any(|atom| !atom.free().is_empty()));
    let is_rising = varying.monomials().iter().any(|monomial| monomial.coefficient > 0);
    let left = if is_rising { varying } else { x.filter(|monomial| monomial.coefficient > 0) };
    (left, left - x)
}

/// The text, in parentheses if it has a space outside any brackets.
pub fn grouped(text: String) -> String {
    let mut depth = 0;
    let is_open = text.chars().any(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ' ' && depth == 0
    });
    if is_open { format!("({text})") } else { text }
}

/// An amount that it turns on the sign of, as `k take a` does on `k`, with what both cases share and what each adds.
fn by_sign(poly: Poly) -> Option<(Poly, Poly, [Poly; 2])> {
    let amount = |atom: Atom| match *atom.kind() {
        AtomKind::Step(x) if x.is_closed() => Some((atom, x)),
        _ => None,
    };
    // Each further one may double the text.
    let amounts = Vec::from_iter(poly.atoms().into_iter().filter_map(amount));
    let &(step, x) = amounts.first().filter(|_| amounts.len() <= 3)?;
    let inert = Facts::inert();
    let [yes, no] = [(1, x), (0, -x)].map(|(truth, size)| {
        let mut case = Rewrite::new(&inert);
        case.replace_atom(step, truth.into());
        [x, -x].into_iter().for_each(|operand| case.replace_atom(Atom::new(AtomKind::Abs(operand)), size));
        case.poly(poly)
    });
    let common = yes.filter(|monomial| no.monomials().contains(monomial));
    Some((x, common, [yes - common, no - common]))
}

/// The normal form writes `x mod q` as `x - q·⌊x / q⌋`. This undoes that wherever it is no longer.
fn with_remainders(mut poly: Poly) -> Poly {
    for atom in poly.atoms().into_iter().rev() {
        if let (&AtomKind::Floor(x, q), Some((slope, _))) = (&*atom.kind(), poly.linear_in(atom)) {
            let other = poly + slope.divide(-q).0 * (Poly::from(AtomKind::Residue(x, q)) - (x - q * atom));
            if other.monomials().len() <= poly.monomials().len() {
                poly = other;
            }
        }
    }
    poly
}
