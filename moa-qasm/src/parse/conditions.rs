//! Expressions of classical bits: conditions, and the values of assignments.

use super::operands::{Operand, Sort};
use super::tokens::{Kind, Token};
use super::{Parser, cost};
use crate::code::{Formula, Term};
use crate::error::{Position, Result, refuse};
use crate::limits::VALUE_BITS;

/// The bits that a value wraps round at. A literal and an `int` have no such number.
type Width = Option<usize>;

pub const EQUAL: Term = Term::Binary(|a, b| (a == b).into());
pub const EITHER: Term = Term::Binary(|a, b| (a != 0 || b != 0).into());
const UNEQUAL: Term = Term::Binary(|a, b| (a != b).into());
const AND: Term = Term::Binary(|a, b| a & b);
const XOR: Term = Term::Binary(|a, b| a ^ b);

/// What an operator gives.
#[derive(Clone, Copy)]
enum Gives {
    Truth,
    /// As many bits as its wider operand has.
    Wider,
    /// As many as its left one has.
    Left,
}

/// How tightly it binds, and what it does.
fn operator(symbol: &str) -> Option<(u8, Gives, Term)> {
    use Gives::{Left, Truth, Wider};
    Some(match symbol {
        "||" => (1, Truth, EITHER),
        "&&" => (2, Truth, Term::Binary(|a, b| (a != 0 && b != 0).into())),
        "|" => (3, Wider, Term::Binary(|a, b| a | b)),
        "^" => (4, Wider, XOR),
        "&" => (5, Wider, AND),
        "==" => (6, Truth, EQUAL),
        "!=" => (6, Truth, UNEQUAL),
        "<" => (7, Truth, Term::Binary(|a, b| (a < b).into())),
        "<=" => (7, Truth, Term::Binary(|a, b| (a <= b).into())),
        ">" => (7, Truth, Term::Binary(|a, b| (a > b).into())),
        ">=" => (7, Truth, Term::Binary(|a, b| (a >= b).into())),
        "<<" => (8, Left, Term::Binary(|a, b| a.unbounded_shl(b.try_into().unwrap_or(u32::MAX)))),
        ">>" => (8, Left, Term::Binary(|a, b| a.unbounded_shr(b.try_into().unwrap_or(u32::MAX)))),
        "+" => (9, Wider, Term::Binary(u128::wrapping_add)),
        "-" => (9, Wider, Term::Binary(u128::wrapping_sub)),
        "*" => (10, Wider, Term::Binary(u128::wrapping_mul)),
        _ => return None,
    })
}

fn ones(width: usize) -> Term {
    Term::Constant(!u128::MAX.unbounded_shl(width as u32))
}

pub fn cost_of(formula: &Formula) -> usize {
    cost(formula.0.len() + formula.bits().map(<[usize]>::len).sum::<usize>())
}

fn check_width(width: usize, at: Position) -> Result<()> {
    if width > VALUE_BITS {
        refuse!(at, Limit, "this value has {width} bits, and the limit is {VALUE_BITS}");
    }
    Ok(())
}

/// Refuses an operator whose result would be negative where there is no width to wrap round at.
fn check_unsigned(symbol: Token<'_>, width: Width) -> Result<()> {
    match symbol.text {
        "-" | "~" if width.is_none() => {
            refuse!(
                symbol.at,
                Unsupported,
                "{symbol} is not supported on signed integers, but only on bits and `uint`"
            )
        }
        "/" | "%" | "**" => refuse!(symbol.at, Unsupported, "{symbol} is not supported on classical values"),
        _ => Ok(()),
    }
}

impl Parser<'_> {
    /// With its parentheses.
    pub(super) fn condition(&mut self) -> Result<Formula> {
        let mut terms = Vec::new();
        self.parenthesised(&mut terms)?;
        Ok(Formula(terms))
    }

    pub(super) fn value_for(&mut self, target: &Operand, at: Position) -> Result<Formula> {
        let mut terms = Vec::new();
        check_width(target.wires.len(), at)?;
        self.classical_expression(0, &mut terms)?;
        if target.sort == Sort::Bool {
            terms.extend([Term::Constant(0), UNEQUAL]);
        }
        Ok(Formula(terms))
    }

    fn parenthesised(&mut self, terms: &mut Vec<Term>) -> Result<Width> {
        self.tokens.expect("(")?;
        let width = self.nested(|parser| parser.classical_expression(0, terms))?;
        self.tokens.expect(")").map(|()| width)
    }

    /// Reads as far as its operators bind at least so tightly.
    fn classical_expression(&mut self, least: u8, terms: &mut Vec<Term>) -> Result<Width> {
        let mut width = self.classical_factor(terms)?;
        while let Some((level, gives, term)) =
            operator(self.tokens.next.text).filter(|found| found.0 >= least)
        {
            let symbol = self.tokens.take();
            let right = self.nested(|parser| parser.classical_expression(level + 1, terms))?;
            terms.push(term);
            width = match gives {
                Gives::Truth => Some(1),
                Gives::Wider => width.max(right),
                Gives::Left => width,
            };
            check_unsigned(symbol, width)?;
            self.afford(cost(terms.len()), symbol.at)?;
            wrap(width, terms);
        }
        match self.tokens.next.text {
            "/" | "%" | "**" => check_unsigned(self.tokens.next, None).map(|()| width),
            _ => Ok(width),
        }
    }

    fn classical_factor(&mut self, terms: &mut Vec<Term>) -> Result<Width> {
        match self.tokens.next.text {
            "(" => self.parenthesised(terms),
            "!" | "~" | "-" => self.negation(terms),
            name if self.symbols.contains_key(name) => self.classical_atom(terms),
            "bool" | "uint" | "bit" => self.cast(terms),
            _ => self.classical_atom(terms),
        }
    }

    fn negation(&mut self, terms: &mut Vec<Term>) -> Result<Width> {
        let symbol = self.tokens.take();
        let width = self.nested(|parser| parser.classical_factor(terms))?.filter(|_| symbol.text == "~");
        check_unsigned(symbol, width)?;
        terms.extend(width.map_or([Term::Constant(0), EQUAL], |width| [ones(width), XOR]));
        Ok(width.or(Some(1)))
    }

    fn cast(&mut self, terms: &mut Vec<Term>) -> Result<Width> {
        let (word, size) = (self.tokens.take(), self.size()?);
        check_width(size.unwrap_or(0), word.at)?;
        let inner = self.parenthesised(terms)?;
        if word.text != "uint" && size.is_none() {
            terms.extend([Term::Constant(0), UNEQUAL]);
            return Ok(Some(1));
        }
        wrap(size, terms);
        Ok(size.or(inner))
    }

    fn classical_atom(&mut self, terms: &mut Vec<Term>) -> Result<Width> {
        let atom = self.tokens.next;
        let value = match (atom.kind, atom.text, self.counter(atom.text)) {
            (_, _, Some(value)) => value.try_into().ok(),
            (Kind::Number, ..) => atom.integer(),
            (Kind::Quoted, ..) => u128::from_str_radix(&atom.unquoted().replace('_', ""), 2).ok(),
            (_, "true" | "false", _) => Some((atom.text == "true").into()),
            (_, "int" | "float" | "angle" | "measure", _) if !self.symbols.contains_key(atom.text) => {
                refuse!(atom.at, Unsupported, "{atom} is not supported in an expression")
            }
            (Kind::Name, ..) => {
                let Operand { sort, wires, .. } = self.classical_operand()?;
                let width = wires.len();
                check_width(width, atom.at)?;
                terms.push(Term::Bits(wires));
                return Ok((sort != Sort::Int).then_some(width));
            }
            _ => return self.tokens.expected("bits or an integer"),
        };
        let Some(value) = value else {
            refuse!(
                atom.at,
                Unsupported,
                "{atom} is not supported here, but only unsigned integers of up to {VALUE_BITS} bits"
            )
        };
        self.tokens.take();
        terms.push(Term::Constant(value));
        Ok(None)
    }
}

fn wrap(width: Width, terms: &mut Vec<Term>) {
    terms.extend(width.into_iter().flat_map(|width| [ones(width), AND]));
}
