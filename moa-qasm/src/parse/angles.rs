//! Expressions of real numbers: angles, and also sizes and indices.

use std::f64::consts::{E, PI, TAU};

use super::Parser;
use super::tokens::{Kind, Token};
use crate::error::{Result, refuse};

/// An expression in a gate's parameters, in postfix order.
pub struct Angle(Vec<Term>);

#[derive(Clone, Copy)]
enum Term {
    Number(f64),
    Parameter(usize),
    Unary(fn(f64) -> f64),
    Binary(Operator),
}

type Operator = fn(f64, f64) -> f64;

/// The value of a part that is made of integers alone.
type Integer = Option<f64>;

/// How tightly operators bind. `-2^2` is −4.
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const POWER: u8 = 3;

impl Angle {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn value(&self, parameters: &[f64]) -> f64 {
        let mut stack = Vec::new();
        for term in &self.0 {
            let mut pop = || stack.pop().unwrap_or(f64::NAN);
            let value = match *term {
                Term::Number(value) => value,
                Term::Parameter(place) => parameters[place],
                Term::Unary(function) => function(pop()),
                Term::Binary(operator) => {
                    let right = pop();
                    operator(pop(), right)
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(f64::NAN)
    }
}

fn operator(symbol: &str) -> Option<(u8, Operator)> {
    Some(match symbol {
        "+" => (SUM, |a, b| a + b),
        "-" => (SUM, |a, b| a - b),
        "*" => (PRODUCT, |a, b| a * b),
        "/" => (PRODUCT, |a, b| a / b),
        "%" => (PRODUCT, |a, b| a % b),
        "^" | "**" => (POWER, f64::powf),
        _ => return None,
    })
}

fn function(name: Token<'_>) -> Result<fn(f64) -> f64> {
    Ok(match name.text {
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" | "arcsin" => f64::asin,
        "acos" | "arccos" => f64::acos,
        "atan" | "arctan" => f64::atan,
        "exp" => f64::exp,
        "ln" | "log" => f64::ln,
        "sqrt" => f64::sqrt,
        _ => refuse!(name.at, Unsupported, "the function {name} is not supported"),
    })
}

impl Parser<'_> {
    pub(super) fn angle(&mut self) -> Result<Angle> {
        let mut terms = Vec::new();
        self.real_expression(SUM, &mut terms)?;
        Ok(Angle(terms))
    }

    /// An angle outside any definition.
    pub(super) fn constant(&mut self) -> Result<f64> {
        let (at, value) = (self.tokens.next.at, self.angle()?.value(&[]));
        if !value.is_finite() {
            refuse!(at, Argument, "this angle comes to {value}");
        }
        Ok(value)
    }

    pub(super) fn integer(&mut self) -> Result<i64> {
        /// Below this, a float holds every integer.
        const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        let at = self.tokens.next.at;
        match self.real_expression(SUM, &mut Vec::new())? {
            Some(value) if value.abs() < EXACT => Ok(value as i64),
            Some(value) => refuse!(at, Limit, "{value:e} is too large for a size or an index"),
            None => refuse!(at, Argument, "an integer is needed here"),
        }
    }

    /// Reads as far as its operators bind at least so tightly.
    fn real_expression(&mut self, least: u8, terms: &mut Vec<Term>) -> Result<Integer> {
        let mut left = self.real_factor(terms)?;
        while let Some((level, apply)) = operator(self.tokens.next.text).filter(|&(level, _)| level >= least)
        {
            let symbol = self.tokens.take();
            // Powers group to the right.
            let right = self.nested(|parser| parser.real_expression(POWER.min(level + 1), terms))?;
            let both = left.zip(right).map(|(left, right)| apply(left, right));
            self.check_operator(symbol, both)?;
            left = both.filter(|value| value.fract() == 0.0);
            terms.push(Term::Binary(apply));
        }
        Ok(left)
    }

    /// Refuses what OpenQASM 3 reads otherwise than its writer is likely to have meant.
    fn check_operator(&self, symbol: Token<'_>, of_integers: Integer) -> Result<()> {
        match symbol.text {
            _ if !self.is_version_3() => Ok(()),
            "^" => refuse!(symbol.at, Unsupported, "`^` is not a power in OpenQASM 3: write `**`"),
            "/" if of_integers.is_some_and(|value| value.is_finite() && value.fract() != 0.0) => refuse!(
                symbol.at,
                Unsupported,
                "dividing integers drops the remainder in OpenQASM 3, which is not supported: write 1.0/2 for a half"
            ),
            _ => Ok(()),
        }
    }

    fn real_factor(&mut self, terms: &mut Vec<Term>) -> Result<Integer> {
        let first = self.tokens.next;
        if matches!(first.text, "-" | "+") {
            let sign: fn(f64) -> f64 = if self.tokens.take().text == "-" { |x| -x } else { |x| x };
            let operand = self.nested(|parser| parser.real_expression(POWER, terms))?;
            terms.push(Term::Unary(sign));
            return Ok(operand.map(sign));
        }
        if self.tokens.eat("(") {
            let inner = self.nested(|parser| parser.real_expression(SUM, terms))?;
            return self.tokens.expect(")").map(|()| inner);
        }
        if !matches!(first.kind, Kind::Name | Kind::Number) {
            return self.tokens.expected("a number");
        }
        self.tokens.take();
        if first.kind == Kind::Name && self.tokens.next.text == "(" {
            let function = function(first)?;
            self.real_factor(terms)?;
            terms.push(Term::Unary(function));
            return Ok(None);
        }
        self.real_atom(first).map(|(term, integer)| {
            terms.push(term);
            integer
        })
    }

    fn real_atom(&self, atom: Token<'_>) -> Result<(Term, Integer)> {
        if let Some(&place) = self.parameters.get(atom.text) {
            return Ok((Term::Parameter(place), None));
        }
        if let Some(value) = atom.integer().map(|n| n as f64).or(self.counter(atom.text).map(|n| n as f64)) {
            return Ok((Term::Number(value), Some(value)));
        }
        let value = match atom.text {
            digits if atom.kind == Kind::Number => match digits.replace('_', "").parse() {
                Ok(value) => value,
                Err(_) => refuse!(atom.at, Syntax, "{atom} is not a number"),
            },
            "pi" | "π" => PI,
            "tau" | "τ" => TAU,
            "euler" | "ℇ" => E,
            name if self.symbols.contains_key(name) => {
                refuse!(atom.at, Unsupported, "an angle or an index that depends on {atom} is not supported")
            }
            _ => refuse!(atom.at, Name, "unknown parameter {atom}"),
        };
        Ok((Term::Number(value), None))
    }
}
