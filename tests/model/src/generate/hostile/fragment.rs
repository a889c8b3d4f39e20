//! Expressions that a `macro_rules!` passes in, each next to an operator that would tear it apart.

use crate::extent::Extent;
use crate::generate::Builder;
use crate::scalar::{Binary, Unary};
use crate::syntax::{Expr, Operator};
use crate::{Scalar, VARIABLES};

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    /// Its values are 0 and 1.
    Truth,
}

/// A symbol, how tightly it binds, the types of its operands and its result, and its meaning.
type Infix = (&'static str, u8, Type, Type, fn(i64, i64) -> Option<i64>);

const INFIXES: [Infix; 16] = {
    use Type::{Integer, Truth};
    [
        ("*", 8, Integer, Integer, i64::checked_mul),
        ("/", 8, Integer, Integer, i64::checked_div),
        ("%", 8, Integer, Integer, i64::checked_rem),
        ("+", 7, Integer, Integer, i64::checked_add),
        ("-", 7, Integer, Integer, i64::checked_sub),
        ("<<", 6, Integer, Integer, |x, y| (0..16).contains(&y).then(|| x << y)),
        (">>", 6, Integer, Integer, |x, y| (0..16).contains(&y).then(|| x >> y)),
        ("&", 5, Integer, Integer, |x, y| Some(x & y)),
        ("^", 4, Integer, Integer, |x, y| Some(x ^ y)),
        ("|", 3, Integer, Integer, |x, y| Some(x | y)),
        ("&", 5, Truth, Truth, |x, y| Some(x & y)),
        ("==", 2, Truth, Truth, |x, y| Some((x == y).into())),
        ("!=", 2, Integer, Truth, |x, y| Some((x != y).into())),
        (">", 2, Integer, Truth, |x, y| Some((x > y).into())),
        ("&&", 1, Truth, Truth, |x, y| Some(x & y)),
        ("||", 0, Truth, Truth, |x, y| Some(x | y)),
    ]
};

/// Keeps a `dot` of such numbers exact.
const LARGEST: i64 = 50;

/// Plain Rust in which `@` stands for the fragment.
struct Use {
    fragment: String,
    context: String,
    result: Type,
    value: i64,
}

impl Builder {
    pub(super) fn pass_in(&mut self, fragment: String) -> String {
        self.plants().fragments.push(fragment);
        format!("$r{}", self.plants().fragments.len() - 1)
    }

    pub(super) fn with_fragment(&mut self, shape: &[Extent], depth: usize) -> Expr {
        let Use { fragment, context, result, value } = self.fragile_use();
        let rust = context.replace('@', &self.pass_in(fragment));
        let numbers = self.number(shape, depth);
        if self.random.percent(40) {
            if result == Type::Truth {
                let condition = Expr::Literal(Scalar::Truth(value == 1)).spelt(rust, None);
                return Expr::If(Box::new([condition, numbers, self.leaf(shape)]));
            } else if !shape.is_empty() {
                return Operator::Rotate.of([Expr::Integer(value).spelt(rust, None), numbers]);
            }
        }
        let integer = if result == Type::Truth { format!("({rust}) as i64") } else { rust };
        let scalar = Expr::Integer(value).spelt(integer, None).unary(Unary::Cast(self.formula.kind));
        let (x, y, number) = (self.text(&numbers), self.text(&scalar), self.formula.kind.type_name());
        let spelling = match self.random.below(4) {
            0 => format!("{x} - {y}"),
            1 => format!("{x} - {{ {y} }}"),
            2 => format!("{x}.sub({y})"),
            _ => format!("map(|x: {number}| x - {y}, {x})"),
        };
        numbers.binary(Binary::Sub, scalar).spelt(spelling, None)
    }

    fn fragile_use(&mut self) -> Use {
        if self.random.percent(25) {
            return self.other_use();
        }
        let inner = self.random.pick(&INFIXES);
        std::iter::repeat_with(|| self.infix_use(inner)).flatten().next().expect("it tries for ever")
    }

    /// Gives `None` unless the value would change without the fragment's parentheses.
    fn infix_use(&mut self, (symbol, precedence, operand, result, inner): Infix) -> Option<Use> {
        let [(a, x), (b, y), (c, z)] = [operand, operand, result].map(|of| self.atom(of));
        let whole = inner(x, y)?;
        let (outer_symbol, outer_precedence, outer_operand, outer_result, outer) = self.random.pick(&INFIXES);
        let fits = outer_operand == result;
        let (context, result, value, torn) = match (self.random.below(8), result) {
            (0, Type::Integer) => ("-@".to_owned(), result, -whole, inner(-x, y)),
            (1, Type::Integer) => ("!@".to_owned(), result, !whole, inner(!x, y)),
            (2, Type::Integer) => ("@.pow(2)".to_owned(), result, whole * whole, inner(x, y * y)),
            (0, Type::Truth) if operand == result => ("!@".to_owned(), result, 1 - whole, inner(1 - x, y)),
            (3..6, _) if fits && outer_precedence > precedence => {
                let torn = outer(y, z).and_then(|right| inner(x, right));
                (format!("@ {outer_symbol} {c}"), outer_result, outer(whole, z)?, torn)
            }
            (6.., _) if fits && outer_precedence >= precedence => {
                let torn = outer(z, x).and_then(|left| inner(left, y));
                (format!("{c} {outer_symbol} @"), outer_result, outer(z, whole)?, torn)
            }
            _ => return None,
        };
        let fragment = format!("{a} {symbol} {b}");
        (torn != Some(value) && value.abs() <= LARGEST).then_some(Use { fragment, context, result, value })
    }

    /// A fragment that is a prefix operator, a cast, a range or a closure.
    fn other_use(&mut self) -> Use {
        let [(a, x), (b, y)] = [(); 2].map(|()| self.atom(Type::Integer));
        let (fragment, context, value) = match self.random.below(5) {
            0 => (format!("-{a}"), "@.abs()".to_owned(), x),
            1 => (format!("!{a}"), "@.signum()".to_owned(), -1),
            2 => (format!("{a} as i64"), format!("@.min({b})"), x.min(y)),
            3 => (format!("{a}..{b}"), "@.count() as i64".to_owned(), (y - x).max(0)),
            _ => (format!("|x: i64| x - {a}"), format!("{{ @({b}) }}"), y - x),
        };
        Use { fragment, context, result: Type::Integer, value }
    }

    fn atom(&mut self, of: Type) -> (String, i64) {
        let ((name, value), truth) = (self.random.pick(&VARIABLES), self.random.percent(50));
        match of {
            Type::Truth => (truth.to_string(), truth.into()),
            Type::Integer if self.random.percent(25) => (format!("{value}_i64"), value),
            Type::Integer => (name.to_owned(), value),
        }
    }
}
