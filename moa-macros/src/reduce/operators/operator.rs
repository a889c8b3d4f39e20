//! What a row of the [table](super::table) holds, and what its rule is given.

use proc_macro2::Ident;

use super::table::OPERATORS;
use crate::form::{Local, Operation};
use crate::parse::ast::{Binder, Expr, Omega};
use crate::reduce::value::Value;
use crate::reduce::{Reduced, Reducer};
use crate::source::Site;

pub struct Operator {
    pub name: &'static str,
    pub(super) syntax: Syntax,
    pub parameters: Parameters,
    pub(super) rule: Option<Rule>,
    pub(super) with_binders: Option<IndexedRule>,
    pub(super) run_time_rank: RunTimeRank,
    pub unfused: Unfused,
    /// Ends the message for one who has called it in another way.
    pub(super) hint: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    /// A word whose left argument says what to do to the right one.
    Selecting,
    /// A word that joins two arrays.
    Joining,
    /// With the forms that its arguments take.
    Called(&'static [&'static str]),
}

/// What a word takes in parentheses.
#[derive(Clone, Copy)]
pub enum Parameters {
    None,
    Function,
    TwoFunctions,
    Fill,
    Mode,
}

type CellRule = fn(&mut Reducer, &Cells<'_>) -> Reduced<Value>;
type WrittenRule = fn(&mut Reducer, &Written<'_>) -> Reduced<Value>;
type IndexedRule = fn(&mut Reducer, &Indexed<'_>) -> Reduced<Value>;
type DynamicRule = fn(&mut Reducer, &Cells<'_>, Local) -> Reduced<Value>;

#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// It sees only the cells of its operands, and `@` follows from that.
    Cells(CellRule),
    /// It reads its own arguments.
    Written(WrittenRule),
}

/// What becomes of a last operand of run-time rank.
#[derive(Clone, Copy)]
pub(super) enum RunTimeRank {
    Refused,
    /// The ordinary rule serves.
    Allowed,
    /// This one does, which is given the variable that holds the axes.
    Own(DynamicRule),
}

/// What an operator would read and compute if it built its whole result.
#[derive(Clone, Copy, PartialEq)]
pub enum Unfused {
    /// Nothing: it is about shapes.
    Free,
    /// It is its last operand.
    Alias,
    Indices,
    /// It reads as much of the array as it gives.
    Selection,
    /// Likewise, and its indices.
    Gather,
    Copy,
    Elementwise,
    Fold,
    Mean,
    Scan,
    Product,
    Call,
}

pub struct Cells<'a> {
    pub operands: &'a [Value],
    /// What a word has in parentheses: as it is written, and reduced as [`Parameters`] says.
    pub written: &'a [Expr],
    pub functions: &'a [Operation],
    pub parameters: &'a [Value],
    pub site: Site,
}

pub struct Written<'a> {
    pub omegas: &'a [Omega],
    pub arguments: &'a [&'a Expr],
    pub site: Site,
}

pub struct Indexed<'a> {
    pub name: &'static str,
    pub binders: &'a [Binder],
    pub body: &'a Expr,
    pub site: Site,
}

impl std::ops::Index<usize> for Cells<'_> {
    type Output = Value;

    fn index(&self, at: usize) -> &Value {
        &self.operands[at]
    }
}

impl Parameters {
    /// How many there are, and how to say so.
    pub fn form(self) -> Option<(usize, &'static str)> {
        Some(match self {
            Self::None => return None,
            Self::Function => (1, "one function, as in `a outer(*) b`"),
            Self::TwoFunctions => (2, "two functions, as in `a inner(+, *) b`"),
            Self::Fill => (1, "the scalar to fill with, as in `1 pad(0.0) a`"),
            Self::Mode => (1, "`edge`, `reflect`, `symmetric` or `wrap`, as in `1 extend(edge) a`"),
        })
    }
}

impl Operator {
    const fn new(name: &'static str, syntax: Syntax, unfused: Unfused, rule: Option<Rule>) -> Operator {
        let (parameters, run_time_rank) = (Parameters::None, RunTimeRank::Refused);
        Operator { name, syntax, parameters, rule, with_binders: None, run_time_rank, unfused, hint: None }
    }

    pub(super) const fn selecting(name: &'static str, rule: CellRule) -> Operator {
        Operator::new(name, Syntax::Selecting, Unfused::Selection, Some(Rule::Cells(rule)))
    }

    pub(super) const fn selecting_whole(name: &'static str, unfused: Unfused, rule: WrittenRule) -> Operator {
        Operator::new(name, Syntax::Selecting, unfused, Some(Rule::Written(rule)))
    }

    pub(super) const fn joining(name: &'static str, unfused: Unfused, rule: CellRule) -> Operator {
        Operator::new(name, Syntax::Joining, unfused, Some(Rule::Cells(rule)))
    }

    pub(super) const fn call(
        name: &'static str,
        forms: &'static [&'static str],
        unfused: Unfused,
        rule: Rule,
    ) -> Operator {
        Operator::new(name, Syntax::Called(forms), unfused, Some(rule))
    }

    /// One that has no form but that with binders.
    pub(super) const fn binding(name: &'static str, unfused: Unfused, rule: IndexedRule) -> Operator {
        Operator::new(name, Syntax::Called(&[]), unfused, None).with_binders(rule)
    }

    pub(super) const fn with_binders(self, rule: IndexedRule) -> Operator {
        Operator { with_binders: Some(rule), ..self }
    }

    pub(super) const fn taking(self, parameters: Parameters) -> Operator {
        Operator { parameters, ..self }
    }

    pub(super) const fn of_any_rank(self) -> Operator {
        Operator { run_time_rank: RunTimeRank::Allowed, ..self }
    }

    pub(super) const fn at_run_time_rank(self, rule: DynamicRule) -> Operator {
        Operator { run_time_rank: RunTimeRank::Own(rule), ..self }
    }

    pub(super) const fn hint(self, hint: &'static str) -> Operator {
        Operator { hint: Some(hint), ..self }
    }

    pub fn word(name: &Ident) -> Option<&'static Operator> {
        let name = name.to_string();
        OPERATORS.iter().find(|operator| operator.is_word() && operator.name == name)
    }

    pub fn called(name: &Ident) -> Option<&'static Operator> {
        let name = name.to_string();
        OPERATORS.iter().find(|operator| !operator.is_word() && operator.name == name)
    }

    pub fn words() -> impl Iterator<Item = &'static str> {
        OPERATORS.iter().filter(|operator| operator.is_word()).map(|operator| operator.name)
    }

    pub(super) fn is_word(&self) -> bool {
        !matches!(self.syntax, Syntax::Called(_))
    }

    pub fn joins(&self) -> bool {
        self.syntax == Syntax::Joining
    }

    /// Whether it is given a state to start from.
    pub fn takes_state(&self) -> bool {
        matches!((self.rule, self.unfused), (Some(Rule::Written(_)), Unfused::Fold | Unfused::Scan))
    }
}
