//! Writes terms as `moa!` would read them. A part that is shared gets a name, in a `where`.

use super::names::{Names, grouped, sides};
use crate::form::{
    AtomKind, Binary, Carry, Function, Map, Poly, Primitive, Set, Start, Term, TermKind, Var, atoms_in,
    subterms,
};

/// How tightly a text holds together. Rust's binary operators are from 1 to 9.
type Level = u8;
const LOOSE: Level = 0;
const WORD: Level = 10;
const CAST: Level = 11;
const PREFIX: Level = 12;
const TIGHT: Level = 13;

pub struct Printer<'a> {
    names: &'a mut Names,
    worth_naming: Set<Term>,
    named: Vec<(Term, String)>,
}

/// The term without the wrappers that only guide Rust's types or the order of evaluation.
fn bare(term: Term) -> Term {
    match &*term.kind() {
        TermKind::Apply(
            Function::Primitive(
                Primitive::Like
                | Primitive::Border
                | Primitive::Natural
                | Primitive::Something
                | Primitive::Unwrapped
                | Primitive::KeptCount
                | Primitive::Scalar
                | Primitive::Index
                | Primitive::PositionOf
                | Primitive::Listed
                | Primitive::Copied
                | Primitive::AfterCheck
                | Primitive::AfterHarmless,
            )
            | Function::Shaped(_),
            parts,
            _,
        ) => bare(parts[parts.len() - 1]),
        TermKind::Apply(Function::Primitive(Primitive::Keyed), parts, _) => bare(parts[0]),
        TermKind::Early(inner, _) => bare(*inner),
        _ => term,
    }
}

/// The lines of `target = term`: the equation, and then a line for each part that has a name.
pub fn equation(
    names: &mut Names,
    target: impl FnOnce(&mut Printer<'_>) -> String,
    operator: Option<Binary>,
    term: Term,
) -> Vec<String> {
    let (mut uses, mut worth_naming) = (Map::<Term, usize>::default(), Set::default());
    for part in subterms(&[term]).into_iter().filter(|&part| bare(part) == part) {
        part.parts().into_iter().for_each(|inner| *uses.entry(bare(inner)).or_default() += 1);
        // A loop that does not depend on the loop round it runs outside it.
        if let [.., var] = *part.kind().binders() {
            let inner = subterms(&part.kind().children()).into_iter();
            worth_naming
                .extend(inner.filter(|inner| !inner.kind().binders().is_empty() && !inner.depends_on(var)));
        }
    }
    for (part, count) in uses {
        let is_work = matches!(
            *part.kind(),
            TermKind::Apply(..)
                | TermKind::If(..)
                | TermKind::Select(..)
                | TermKind::Carry(_)
                | TermKind::Small(..)
        );
        if (count > 1 && is_work && !part.is_written_in_place())
            || matches!(*part.kind(), TermKind::Table { .. })
        {
            worth_naming.insert(part);
        }
    }
    names.scoped(|names| {
        let mut printer = Printer { names, worth_naming, named: Vec::new() };
        let definitions = printer.definitions(term, None);
        let mut lines = vec![format!(
            "{} {}= {}",
            target(&mut printer),
            operator.map_or("", Binary::spelling),
            printer.text(term, LOOSE)
        )];
        let line = |(at, text)| format!("  {} {text}", if at == 0 { "where" } else { "     " });
        lines.extend(definitions.into_iter().enumerate().map(line));
        lines
    })
}

/// One term on one line, without the names of [`equation`].
pub fn inline(names: &mut Names, term: Term) -> String {
    let shared = subterms(&[term]).into_iter().filter(|part| part.depth() > 12);
    let mut printer = Printer {
        names,
        worth_naming: Set::default(),
        named: shared.filter(|&part| part != term).map(|part| (part, "…".to_owned())).collect(),
    };
    printer.text(term, LOOSE)
}

impl Printer<'_> {
    /// Names the parts that come into reach with these variables, or at the top.
    fn definitions(&mut self, term: Term, vars: Option<&[Var]>) -> Vec<String> {
        let mut definitions = Vec::new();
        for part in subterms(&[term]).into_iter().filter(|&part| part != term) {
            let is_due = self.worth_naming.contains(&part)
                && part.free().iter().all(|var| self.names.vars.iter().any(|(bound, _)| bound == var))
                && vars.is_none_or(|vars| vars.iter().any(|&var| part.depends_on(var)));
            if is_due && self.named.iter().all(|(other, _)| *other != part) {
                let (text, name) = (self.text(part, LOOSE), self.names.fresh("t", false));
                definitions.push(format!("{name} = {text}"));
                self.named.push((part, name));
            }
        }
        definitions
    }

    /// Has the integers that are read from data written out, so that polynomials can be.
    fn prepare(&mut self, polys: &[Poly]) {
        for atom in atoms_in(polys.iter().copied()) {
            if let AtomKind::Value(term) = *atom.kind() {
                let text = self.text(term, LOOSE);
                self.names.values.insert(atom, text);
            }
        }
    }

    /// `index ψ array`
    pub fn selection(&mut self, index: &[Poly], array: &str) -> String {
        self.prepare(index);
        format!("{} ψ {array}", self.names.vector(index))
    }

    /// `memory[offset]`
    pub fn access(&mut self, memory: &str, offset: Poly) -> String {
        self.prepare(&[offset]);
        format!("{memory}[{}]", self.names.poly(offset))
    }

    fn text(&mut self, term: Term, least: Level) -> String {
        let term = bare(term);
        let (text, level) = match self.named.iter().rfind(|(other, _)| *other == term) {
            Some((_, name)) => (name.clone(), TIGHT),
            None => self.written(term),
        };
        if level < least { format!("({text})") } else { text }
    }

    fn list(&mut self, terms: &[Term]) -> String {
        Vec::from_iter(terms.iter().map(|&term| self.text(term, LOOSE))).join(", ")
    }

    fn written(&mut self, term: Term) -> (String, Level) {
        let kind = term.kind();
        self.prepare(&kind.indices());
        let text = match &*kind {
            TermKind::Literal(rust) | TermKind::Lent(_, rust) => grouped(rust.to_string()),
            TermKind::Scalar(scalar) | TermKind::Held(scalar) => grouped(self.names.scalar(*scalar)),
            TermKind::Position(poly) | TermKind::Integer(poly) => {
                let text = self.names.poly(*poly);
                let level = if text.contains([' ', '·', '-']) { LOOSE } else { TIGHT };
                return (text, level);
            }
            TermKind::Load(array, index) => {
                let name = self.names.array(*array).to_owned();
                return (self.selection(index, &name), WORD);
            }
            TermKind::Memory(array) => self.names.array(*array).to_owned(),
            TermKind::Read(memory, offset) => {
                let memory = self.text(*memory, TIGHT);
                self.access(&memory, *offset)
            }
            TermKind::Element(array, index) => {
                let array = self.text(*array, TIGHT);
                index.iter().fold(array, |array, &position| self.access(&array, position))
            }
            TermKind::Apply(function, arguments, _) => return self.application(function, arguments),
            TermKind::If(condition, yes, no) => {
                let condition = self.text(*condition, 1);
                return (self.choice(&condition, *yes, *no), LOOSE);
            }
            TermKind::Select(index, options) => match index.as_atom().map(|atom| atom.kind()).as_deref() {
                Some(&AtomKind::Step(x)) if options.len() == 2 => {
                    let condition =
                        format!("{} < {}", self.names.poly(sides(x).0), self.names.poly(sides(x).1));
                    return (self.choice(&condition, options[0], options[1]), LOOSE);
                }
                _ if options[0].arguments_of(Primitive::Border).is_some() && index.monomials().len() == 1 => {
                    let tests = index.atoms().into_iter().map(|test| self.names.poly(test.into()));
                    let tests = Vec::from_iter(tests.map(|test| test.trim_matches(['[', ']']).to_owned()));
                    return (self.choice(&tests.join(" && "), options[1], options[0]), LOOSE);
                }
                _ => format!("[{}][{}]", self.list(options), self.names.poly(*index)),
            },
            TermKind::Carry(carry) => self.carry(carry),
            TermKind::Small(var, body) => format!("[{}]", self.under(&[*var], *body)),
            TermKind::Table { vars, body, sorted, .. } => {
                format!("{}({})", if *sorted { "grade" } else { "store" }, self.under(vars, *body))
            }
            TermKind::Early(inner, _) | TermKind::Cached(_, inner) => self.text(*inner, TIGHT),
        };
        (text, TIGHT)
    }

    fn choice(&mut self, condition: &str, yes: Term, no: Term) -> String {
        let [yes, no] = [yes, no].map(|arm| self.text(arm, LOOSE));
        let no = if no.starts_with("if ") { no } else { format!("{{ {no} }}") };
        format!("if {condition} {{ {yes} }} else {no}")
    }

    /// `k < n: body`
    fn under(&mut self, vars: &[Var], body: Term) -> String {
        self.up_to(vars, &Vec::from_iter(vars.iter().map(|var| var.extent())), body)
    }

    fn up_to(&mut self, vars: &[Var], lengths: &[Poly], body: Term) -> String {
        let lengths = Vec::from_iter(lengths.iter().map(|&length| self.names.poly(length)));
        let (outer, named) = (self.names.vars.len(), self.named.clone());
        self.named.retain(|(term, _)| vars.iter().all(|&var| !term.depends_on(var)));
        let range = |(&var, length): (&Var, String)| format!("{} < {length}", self.names.bind(var));
        let ranges = Vec::from_iter(vars.iter().zip(lengths).map(range)).join(", ");
        let definitions = self.definitions(body, Some(vars));
        let mut text = format!("{ranges}: {}", self.text(body, LOOSE));
        if !definitions.is_empty() {
            text += &format!(" where {}", definitions.join(", "));
        }
        self.names.vars.truncate(outer);
        self.named = named;
        text
    }

    fn carry(&mut self, carry @ Carry { var, body, combine, start, .. }: &Carry) -> String {
        let body = match (&combine.function, &body.kind().children()[..]) {
            (Function::Primitive(Primitive::KeptIf), &[test, item]) => {
                TermKind::If(test, item, Term::primitive(Primitive::Nothing, &[], combine.site)).into()
            }
            _ => *body,
        };
        let items = self.up_to(&[*var], &[carry.length()], body);
        match (&combine.function, start) {
            (Function::Primitive(Primitive::WithItem | Primitive::KeptIf | Primitive::KeptSome), _) => {
                format!("[{items}]")
            }
            (Function::Primitive(Primitive::FirstMin), _) => format!("argmin({items})"),
            (Function::Primitive(Primitive::FirstMax), _) => format!("argmax({items})"),
            (Function::Primitive(Primitive::MinOfSome), _) => format!("min({items})"),
            (Function::Primitive(Primitive::MaxOfSome), _) => format!("max({items})"),
            (function, Start::From(init)) => {
                format!("reduce({}, {}, {items})", spelled(function), self.text(*init, LOOSE))
            }
            (Function::Infix(Binary::Add), _) => format!("Σ({items})"),
            (Function::Infix(Binary::Multiply), _) => format!("Π({items})"),
            (Function::Primitive(name), _) => format!("{name}({items})"),
            (function, _) => format!("reduce({}, {items})", spelled(function)),
        }
    }

    fn application(&mut self, function: &Function, arguments: &[Term]) -> (String, Level) {
        let text = match (function, arguments) {
            (Function::Capturing(names, inner), _) => {
                return self.application(inner, &arguments[names.len()..]);
            }
            (Function::Primitive(checked), _) if let Some(symbol) = checked.unchecked() => {
                return self.application(&Function::Infix(symbol), arguments);
            }
            (Function::Infix(symbol), &[x, y]) => {
                let level = symbol.precedence();
                return (format!("{} {symbol} {}", self.text(x, level), self.text(y, level + 1)), level);
            }
            (Function::Prefix(symbol), &[x]) => return (format!("{symbol}{}", self.text(x, PREFIX)), PREFIX),
            (Function::Cast(target), &[x]) => return (format!("{} as {target}", self.text(x, CAST)), CAST),
            (Function::Field(field), &[x]) => format!("{}.{field}", self.text(x, TIGHT)),
            (Function::Method(method), [x, rest @ ..]) => {
                format!("{}.{method}({})", self.text(*x, TIGHT), self.list(rest))
            }
            (Function::Call, [f, rest @ ..]) => format!("{}({})", self.text(*f, TIGHT), self.list(rest)),
            (Function::Subscript(array), _) => format!("{array}[{}]", self.list(arguments)),
            (Function::Primitive(Primitive::Storing), [place @ .., value, item]) => {
                let place = match (place, &*place[place.len() - 1].kind()) {
                    (&[memory, _], &TermKind::Integer(offset)) => TermKind::Read(memory, offset).into(),
                    _ => place[0],
                };
                let [place, value, item] = [place, *value, *item].map(|part| self.text(part, LOOSE));
                format!("{{ {place} = {value}; {item} }}")
            }
            (Function::Tuple, &[only]) => return self.written(only),
            (Function::Tuple, _) => format!("({})", self.list(arguments)),
            (Function::Primitive(Primitive::Mean), _) => {
                return self.application(&Function::Infix(Binary::Divide), arguments);
            }
            (Function::Primitive(Primitive::Onwards), _) => {
                return self.application(&Function::Infix(Binary::Add), arguments);
            }
            (Function::Collect, _) => format!("[{}]", self.list(arguments)),
            (Function::Rust(rust) | Function::Again(rust), _) => grouped(rust.to_string()),
            (Function::Primitive(Primitive::Scalar | Primitive::Wide), &[inner]) => {
                return self.written(inner);
            }
            (Function::Primitive(Primitive::CountOf), &[axes]) => {
                format!("product({})", self.text(axes, LOOSE))
            }
            (Function::Primitive(Primitive::RankOf), &[axes]) => format!("count({})", self.text(axes, LOOSE)),
            (Function::Primitive(Primitive::ExtentOf), &[axes, axis]) => {
                format!("{}[{}]", self.text(axes, TIGHT), self.text(axis, LOOSE))
            }
            (Function::Primitive(Primitive::Absent | Primitive::Nothing), _) => "nothing".to_owned(),
            _ => format!("{}({})", grouped(spelled(function)), self.list(arguments)),
        };
        (text, TIGHT)
    }
}

fn spelled(function: &Function) -> String {
    match function.innermost() {
        Function::Infix(symbol) => symbol.to_string(),
        Function::Prefix(symbol) => symbol.to_string(),
        Function::Primitive(primitive) => primitive.to_string(),
        Function::Elementary(function) => function.to_string(),
        Function::Named(rust) | Function::Closure(rust) | Function::Kept { rust, .. } => rust.to_string(),
        _ => "f".to_owned(),
    }
}
