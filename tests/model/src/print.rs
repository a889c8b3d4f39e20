//! The source text of a formula. Every compound operand is in parentheses.

use std::fmt;

use crate::formula::ALIAS;
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator, Range, Scan, Statement, Subscript};
use crate::{Formula, Holder, Kind, Role, Scalar};

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.parallel {
            "#![parallel] #![allow(recompute)] "
        } else {
            "#![allow(recompute)] "
        })?;
        let arrays = self.inputs.iter().filter(|input| input.holder != Holder::Scalar);
        let declarations = Vec::from_iter(arrays.map(|input| {
            let order = if input.holder == Holder::Columns { "col" } else { "" };
            let shape = format!("{order}<{}>", input.declared.join(" "));
            match self.alias.filter(|_| input.role == Role::Target) {
                Some(path) => format!("{}: {shape}, {ALIAS}: {shape} = {path}", input.name),
                None => format!("{}: {shape}", input.name),
            }
        }));
        if !declarations.is_empty() {
            write!(f, "{}; ", declarations.join(", "))?;
        }
        let printer = Printer(self.kind);
        f.write_str(&Vec::from_iter(self.statements.iter().map(|s| printer.statement(s))).join("; "))
    }
}

pub struct Printer(pub Kind);

impl Printer {
    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Let(name, value) => format!("let {name} = {}", self.expr(value)),
            Statement::Fn { name, parameters, lets, body } if lets.is_empty() => {
                format!("fn {name}({}) = {}", parameters.join(", "), self.expr(body))
            }
            Statement::Fn { name, parameters, lets, body } => {
                let lets = lets.iter().map(|(name, value)| format!("let {name} = {}; ", self.expr(value)));
                format!(
                    "fn {name}({}) {{ {}{} }}",
                    parameters.join(", "),
                    String::from_iter(lets),
                    self.expr(body)
                )
            }
            Statement::Assign { target, compound, value } => {
                let symbol = compound.and_then(symbol).unwrap_or_default();
                format!("{} {symbol}= {}", self.expr(target), self.expr(value))
            }
            Statement::Update { target, function, ranks: [left, right], value } => {
                let symbol = self.function(*function);
                format!("{} {symbol}=@<{left} {right}> {}", self.expr(target), self.expr(value))
            }
            Statement::Result(value) => self.expr(value),
            Statement::Tuple(values) => format!("({})", list(values, |value| self.expr(value))),
        }
    }

    pub fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Name(name) => name.clone(),
            Expr::Integer(integer) => integer.to_string(),
            Expr::Literal(scalar) => literal(*scalar),
            Expr::Vector(items) => {
                let items = Vec::from_iter(items.iter().map(|item| self.operand(item)));
                let has_minus = items.iter().any(|item| item.starts_with('-'));
                format!("<{}>", items.join(if has_minus { ", " } else { " " }))
            }
            Expr::Unary(function, operand) => self.unary(*function, operand),
            Expr::If(parts) => {
                let [condition, yes, no] = &**parts;
                format!(
                    "if {} {{ {} }} else {{ {} }}",
                    self.operand(condition),
                    self.branch(yes),
                    self.branch(no)
                )
            }
            Expr::Gather(parts) => format!("{}[{}]", self.receiver(&parts[0]), self.expr(&parts[1])),
            Expr::Select(array, subscripts) => {
                let subscripts = list(subscripts, |subscript| match subscript {
                    Subscript::At(index) => self.expr(index),
                    Subscript::Slice(range) => self.range(range),
                });
                format!("{}[{subscripts}]", self.receiver(array))
            }
            Expr::Bound(reduction, binders, body) => {
                let name = reduction.as_ref().map_or("each".to_owned(), word);
                let binders =
                    list(binders, |binder| format!("{} in {}", binder.name, self.range(&binder.range)));
                format!("{name}({binders}; {})", self.expr(body))
            }
            Expr::Invariant(part) => self.expr(part),
            Expr::Apply(operator, operands) => self.application(operator, String::new(), operands),
            Expr::Planted(planted) => planted.spelling.clone(),
        }
    }

    /// Rust would take a leading block for a statement.
    fn branch(&self, expr: &Expr) -> String {
        let text = self.expr(expr);
        if text.starts_with('{') && matches!(expr, Expr::Apply(..)) { format!("({text})") } else { text }
    }

    fn range(&self, Range { start, end, is_inclusive, step }: &Range) -> String {
        let part = |mark: &str, part: &Option<Expr>| {
            part.as_ref().map_or(String::new(), |part| format!("{mark}{}", self.operand(part)))
        };
        format!("{}..{}{}", part("", start), part(if *is_inclusive { "=" } else { "" }, end), part(";", step))
    }

    fn operand(&self, expr: &Expr) -> String {
        match expr {
            Expr::Integer(_) | Expr::Literal(_) | Expr::Vector(_) => self.expr(expr),
            _ => self.receiver(expr),
        }
    }

    pub fn receiver(&self, expr: &Expr) -> String {
        match expr {
            Expr::Name(name) => name.clone(),
            Expr::Invariant(part) => self.receiver(part),
            _ => format!("({})", self.expr(expr)),
        }
    }

    fn unary(&self, function: Unary, operand: &Expr) -> String {
        let (x, number) = (self.receiver(operand), self.0.type_name());
        match function {
            Unary::Negate => format!("-{x}"),
            Unary::Not => format!("!{x}"),
            Unary::Abs | Unary::Sqrt | Unary::Signum | Unary::Conj => format!("{x}.{}()", word(&function)),
            Unary::Root => format!("sqrt({})", self.expr(operand)),
            Unary::Re | Unary::Im => format!("{x}.{}", word(&function)),
            Unary::Double => format!("map(|x: {number}| x + x, {})", self.expr(operand)),
            Unary::Cast(Kind::Complex) => format!("Complex64::new({x} as f64, 0.0)"),
            Unary::Cast(_) => format!("{x} as {number}"),
        }
    }

    /// `ranks` holds each `@` that has been taken off the operator so far.
    fn application(&self, operator: &Operator, ranks: String, operands: &[Expr]) -> String {
        let infix = |word: &str| {
            format!("{} {word}{ranks} {}", self.operand(&operands[0]), self.operand(&operands[1]))
        };
        let call = |name: &str, leading: &[String]| {
            let arguments = leading.iter().cloned().chain(operands.iter().map(|operand| self.expr(operand)));
            format!("{name}{ranks}({})", Vec::from_iter(arguments).join(", "))
        };
        match operator {
            Operator::Omega(inner, own) => {
                let own = self.expr(&Expr::integers(own.iter().copied()));
                self.application(inner, format!("@{own}{ranks}"), operands)
            }
            Operator::Psi | Operator::Reshape | Operator::Resize | Operator::Cat => infix(&word(operator)),
            Operator::Take | Operator::Drop | Operator::Rotate | Operator::Dot => infix(&word(operator)),
            Operator::Windows | Operator::Compress => infix(&word(operator)),
            Operator::Permute => infix("transpose"),
            Operator::Pad(fill) => infix(&format!("pad({})", self.expr(fill))),
            Operator::Extend(mode) => infix(&format!("extend({})", word(mode))),
            Operator::Outer(f) => infix(&format!("outer({})", self.function(*f))),
            Operator::Inner(f, g) => infix(&format!("inner({}, {})", self.function(*f), self.function(*g))),
            Operator::Each(f) => match (symbol(*f), f) {
                (Some(symbol), _) => infix(symbol),
                (_, Binary::Min | Binary::Max) if ranks.is_empty() => {
                    format!("{}.{}({})", self.receiver(&operands[0]), word(f), self.expr(&operands[1]))
                }
                (_, Binary::Compose) => call(&self.function(*f), &[]),
                _ => call("map", &[self.function(*f)]),
            },
            Operator::GammaInv => call("gamma_inv", &[]),
            Operator::Reduction(reduction) => call(&word(reduction), &[]),
            Operator::Reduce(f, None) => call("reduce", &[self.function(*f)]),
            Operator::Reduce(f, Some(init)) => call("reduce", &[self.function(*f), literal(*init)]),
            Operator::Scan(scan @ Scan::Pair { part, .. }) => {
                format!("{}.{part}", call("scan", &self.scan(scan)))
            }
            Operator::Scan(scan) => call("scan", &self.scan(scan)),
            Operator::RunningSums(length) => call("call", &["running_sums".into(), format!("<{length}>")]),
            Operator::Defined(name) => call(name, &[]),
            _ => call(&word(operator), &[]),
        }
    }

    /// The arguments that come before the operands.
    fn scan(&self, scan: &Scan) -> Vec<String> {
        let number = self.0.type_name();
        match scan {
            Scan::Fold(f, None) => vec![self.function(*f)],
            Scan::Fold(f, Some(init)) => vec![self.function(*f), self.expr(init)],
            Scan::Affine(init) => {
                vec![format!("|s: {number}, x: {number}, y: {number}| s * x + y"), self.expr(init)]
            }
            Scan::Pair { init, .. } => vec![
                format!("|(a, b): ({number}, {number}), x: {number}| (b, x - a)"),
                format!("({})", init.map(literal).join(", ")),
            ],
        }
    }

    fn function(&self, function: Binary) -> String {
        let number = self.0.type_name();
        match (symbol(function), function) {
            (Some(symbol), _) => symbol.to_owned(),
            (_, Binary::Compose) => "Complex64::new".to_owned(),
            (_, Binary::SubFrom) => format!("|x: {number}, y: {number}| y - x"),
            _ => format!("{number}::{}", word(&function)),
        }
    }
}

fn list<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(text)).join(", ")
}

fn symbol(function: Binary) -> Option<&'static str> {
    Some(match function {
        Binary::Add => "+",
        Binary::Sub => "-",
        Binary::Mul => "*",
        Binary::Div => "/",
        Binary::Rem => "%",
        Binary::BitOr => "|",
        Binary::Less => "<",
        Binary::And => "&&",
        Binary::Or => "||",
        Binary::Min | Binary::Max | Binary::Compose | Binary::SubFrom => return None,
    })
}

fn literal(scalar: Scalar) -> String {
    match scalar {
        Scalar::Int(x) => format!("{x}_i64"),
        Scalar::F64(x) => format!("{x:?}_f64"),
        Scalar::F32(x) => format!("{x:?}_f32"),
        Scalar::Complex(z) => format!("{{Complex64::new({:?}, {:?})}}", z.re, z.im),
        Scalar::Truth(_) | Scalar::Blank => panic!("{scalar:?} is not a number"),
    }
}

/// Most variants are named after their word in the language.
fn word(variant: &impl fmt::Debug) -> String {
    format!("{variant:?}").to_lowercase()
}
