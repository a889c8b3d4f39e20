//! A formula whose Rust misbehaves, and what the language lets its caller see.
//!
//! The planted Rust is written against `tests/hostile/caller.rs`.

use crate::evaluate::Guard;
use crate::formula::{SIZE_NAMES, Sizes};
use crate::random::Random;
use crate::{Formula, Outcome, Role, Scalar, Tensor, Trial, trials};

/// The `i64` variables that fragments name.
pub const VARIABLES: [(&str, i64); 4] = [("two", 2), ("three", 3), ("five", 5), ("eleven", 11)];

/// With constant extents only the data can vary.
const CONSTANT_TRIALS: usize = 12;

pub struct Hostile {
    pub formula: Formula,
    pub(crate) plants: Plants,
    /// Those of [`Extents::Constant`], at which the formula is well shaped.
    pub(crate) constant_sizes: Sizes,
}

#[derive(Default)]
pub(crate) struct Plants {
    pub sites: Vec<Site>,
    pub fragments: Vec<String>,
    /// The input that stands in the model for every answer of the fickle function.
    pub answer: Option<usize>,
    pub has_stale_let: bool,
}

/// A piece of Rust that counts its calls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Site {
    /// A part with no array in it.
    Plain,
    /// A plain scalar that may leave the formula.
    LeavingScalar(Exit),
    /// A macro call that stands for a function, and may leave the formula.
    LeavingFunction(Exit),
    /// A macro call that stands for a function. It might leave, so it is evaluated even for a branch that no element takes.
    MacroFunction,
    /// A function of elements.
    Function,
    /// A function of the elements of this input, which are reduced to a scalar.
    Reduced { input: usize },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exit {
    Return,
    Break,
    Continue,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extents {
    Named,
    Constant,
}

/// How often a site is called in a formula that finishes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Calls {
    Exactly(usize),
    NoneOr(usize),
    Any,
}

impl Hostile {
    pub fn sites(&self) -> &[Site] {
        &self.plants.sites
    }

    /// The expressions that a `macro_rules!` passes in, as `$r0`, `$r1` and so on.
    pub fn fragments(&self) -> &[String] {
        &self.plants.fragments
    }

    /// Whether a `let` is used after its operand was assigned under another name, which may be refused.
    pub fn has_stale_let(&self) -> bool {
        self.plants.has_stale_let
    }

    /// The text that goes inside the macro.
    pub fn text(&self, extents: Extents) -> String {
        if extents == Extents::Named {
            return self.formula.to_string();
        }
        let mut formula = self.formula.clone();
        for input in &mut formula.inputs {
            input.declared =
                input.shape.iter().map(|extent| extent.value(self.constant_sizes).to_string()).collect();
        }
        let ends_word = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let constant = |piece: &str| {
            let (word, rest) = piece.split_at(piece.find(ends_word).unwrap_or(piece.len()));
            let size = SIZE_NAMES.iter().position(|&name| name == word);
            size.map_or(piece.to_owned(), |size| format!("{}{rest}", self.constant_sizes[size]))
        };
        formula.to_string().split_inclusive(ends_word).map(constant).collect()
    }

    pub fn trials(&self, extents: Extents, seed: u64) -> Box<dyn Iterator<Item = Trial> + '_> {
        let mut random = Random::new(seed, u64::MAX);
        let constant = move |_| Trial::new(&self.formula, self.constant_sizes, &mut random);
        match extents {
            Extents::Named => Box::new(trials(&self.formula, seed)),
            Extents::Constant => Box::new((0..CONSTANT_TRIALS).filter_map(constant)),
        }
    }

    pub fn calls(&self, site: usize, trial: &Trial, outcome: &Outcome) -> Calls {
        let reach = outcome.reaches[&site];
        match self.sites()[site] {
            Site::MacroFunction | Site::LeavingFunction(_) if reach.guard != Guard::None => Calls::NoneOr(1),
            _ if !reach.is_taken => Calls::Exactly(0),
            Site::Function => Calls::Any,
            Site::Reduced { input } => Calls::NoneOr(trial.inputs[input].data.len()),
            _ if reach.guard == Guard::None => Calls::Exactly(1),
            _ => Calls::NoneOr(1),
        }
    }

    /// The length of the axis that the fickle function indexes, if there is such a function.
    pub fn answer_bound(&self, trial: &Trial) -> Option<usize> {
        match &self.formula.inputs[self.plants.answer?].role {
            Role::Indices(bound) => Some(bound.value(trial.sizes)),
            role => panic!("an answer is an index, not {role:?}"),
        }
    }

    /// The trial in which the fickle function always gives this answer. No element rests on two answers,
    /// so each must be as it is in one such trial.
    pub fn answering(&self, trial: &Trial, answer: usize) -> Trial {
        let mut trial = trial.clone();
        trial.inputs[self.plants.answer.expect("a function is fickle")] =
            Tensor::scalar(Scalar::Int(answer as i64));
        trial
    }
}

impl Exit {
    pub const ALL: [Self; 3] = [Self::Return, Self::Break, Self::Continue];

    /// The macro that unwraps an `Option`, or else takes this exit.
    pub fn macro_name(self) -> &'static str {
        match self {
            Self::Return => "or_return",
            Self::Break => "or_break",
            Self::Continue => "or_continue",
        }
    }
}

impl Site {
    pub fn exit(self) -> Option<Exit> {
        match self {
            Self::LeavingScalar(exit) | Self::LeavingFunction(exit) => Some(exit),
            _ => None,
        }
    }

    /// Elsewhere Rust stands in a closure, from which an exit does not compile.
    pub(crate) fn compiles_under(self, guard: Guard) -> bool {
        match self {
            Self::LeavingScalar(_) => guard == Guard::None,
            Self::LeavingFunction(_) => guard <= Guard::Plain,
            _ => true,
        }
    }
}

impl Calls {
    pub fn allows(self, count: usize) -> bool {
        match self {
            Self::Exactly(calls) => count == calls,
            Self::NoneOr(calls) => count == 0 || count == calls,
            Self::Any => true,
        }
    }

    /// The limit in a formula that is cut short.
    pub fn most(self) -> usize {
        match self {
            Self::Exactly(calls) | Self::NoneOr(calls) => calls,
            Self::Any => usize::MAX,
        }
    }
}
