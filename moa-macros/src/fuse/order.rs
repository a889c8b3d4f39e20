//! What could show that two formulas did not run one after the other.

use proc_macro2::TokenTree;

use crate::form::program::{Array, Formula, Operand, Pace, Program, Sink, Step};
use crate::form::{ArrayId, Binary, Function, Map, Set, Term, TermKind, indices_in, subterms};
use crate::reduce::is_place;
use crate::source::{Fragment, Tokens, flatten};

/// Light methods of numbers that have no argument to refuse.
const TOTAL_METHODS: [&str; 15] = [
    "abs", "min", "max", "powi", "sqrt", "recip", "signum", "floor", "ceil", "round", "trunc", "mul_add",
    "copysign", "conj", "norm_sqr",
];

/// Whether it calls a method of numbers that gives a number for any argument.
pub fn is_total_method(term: Term) -> bool {
    matches!(term.function(), Some(Function::Method(method)) if term.is_dear() || TOTAL_METHODS.contains(&method.to_string().as_str()))
}

/// The parts of a term that may do more than give a value.
pub struct Hazards {
    /// The caller's Rust, which may have a state and name any variable.
    pub rust: Vec<Term>,
    /// Operators and methods that panic on some operands. Overflow, which only a debug build sees, does not count.
    pub panics: Vec<Term>,
    /// Whether it checks indices as it goes.
    pub has_checks: bool,
}

impl Hazards {
    pub fn of(roots: &[Term]) -> Hazards {
        let parts = subterms(roots);
        let runs_rust = |part: &Term| {
            matches!(*part.kind(), TermKind::Lent(..))
                || part.function().is_some_and(|f| f.is_callers() || f.rust().is_some())
        };
        let may_panic = |part: &Term| match (part.function(), &part.kind().children()[..]) {
            (Some(Function::Infix(Binary::Divide | Binary::Remainder)), [_, divisor])
                if part.carry().is_none() =>
            {
                !matches!(*divisor.kind(), TermKind::Literal(_))
            }
            (Some(Function::Infix(symbol)), _) => matches!(symbol, Binary::Divide | Binary::Remainder),
            (Some(Function::Method(_)), _) => !is_total_method(*part),
            _ => false,
        };
        Hazards {
            rust: parts.iter().copied().filter(runs_rust).collect(),
            panics: parts.iter().copied().filter(may_panic).collect(),
            has_checks: indices_in(&parts).iter().any(|index| index.reads_data()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.rust.is_empty() && self.panics.is_empty() && !self.has_checks
    }
}

impl Formula {
    /// Whether it writes an array of the caller's, who can see it after an error.
    pub fn is_update(&self) -> bool {
        self.sink.parts().iter().any(|sink| matches!(sink, Sink::Update(..)))
    }

    /// Whether the term reads anything that this formula writes.
    pub fn feeds(&self, term: Term) -> bool {
        let is_written = |part: Term, sink: &Sink| match (&*part.kind(), sink) {
            (TermKind::Scalar(read), Sink::Scalar(scalar)) => read == scalar,
            (TermKind::Load(array, _) | TermKind::Memory(array), _) => sink.array() == Some(*array),
            _ => false,
        };
        subterms(&[term]).into_iter().any(|part| self.sink.parts().iter().any(|sink| is_written(part, sink)))
    }
}

/// Whether a target may be declared under another name too. Rustc allows that only for places in one variable.
pub fn may_alias(arrays: &[Array]) -> bool {
    let operands = Vec::from_iter(arrays.iter().filter_map(|array| array.operand.as_ref()));
    let may_be_one = |left: &Operand, right: &Operand| {
        let places = [left, right].map(|operand| operand.rust.tokens());
        let are_fields = places.into_iter().all(is_place) && !starts_alike(places[0], places[1]);
        (left.assigned || right.assigned) && left.rust.root() == right.rust.root() && !are_fields
    };
    operands.iter().enumerate().any(|(at, left)| operands[..at].iter().any(|right| may_be_one(left, right)))
}

pub struct Surroundings<'a> {
    arrays: &'a [Array],
    named_once: &'a Set<Function>,
    /// The position of the last step that uses each array, and of the first that assigns it.
    last_use: Map<ArrayId, usize>,
    first_update: Map<ArrayId, usize>,
}

impl<'a> Surroundings<'a> {
    pub fn of(program: &'a Program<Formula>, steps: &[Step<Formula>]) -> Self {
        let (mut last_use, mut first_update) = (Map::default(), Map::default());
        for (position, step) in steps.iter().enumerate() {
            let Step::Compute(formula) = step else { continue };
            for array in formula.arrays() {
                last_use.insert(array, position);
                if formula.sink.updates(array) {
                    first_update.entry(array).or_insert(position);
                }
            }
        }
        Surroundings { arrays: &program.arrays, named_once: &program.named_once, last_use, first_update }
    }

    /// Whether `earlier` may run after the steps `between`, together with `later`, which stands at `position`.
    pub fn may_wait(
        &self,
        earlier: &Formula,
        between: &[Step<Formula>],
        later: &Formula,
        position: usize,
    ) -> bool {
        let functions = |formula: &Formula| {
            Vec::from_iter(Hazards::of(&formula.roots()).rust.iter().map(|part| part.function()))
        };
        let (ours, theirs) = (functions(earlier), functions(later));
        // A function that is called again later still holds whatever it can change, unless it is written out here.
        let is_unseen = |step: &Step<Formula>| match step {
            Step::Scalar(_, rust) => ours
                .iter()
                .all(|own| theirs.contains(own) && own.as_ref().is_some_and(|own| !may_name(own, rust))),
            Step::Compute(_) => ours.is_empty(),
            _ => true,
        };
        // A result that cannot be allocated is an error, before which the update must have been made.
        let allocates = later.sink.parts().iter().any(|sink| matches!(sink, Sink::Fresh { .. }));
        // Written out twice, a function is called twice, and may answer differently.
        let is_shared = |own: &Function| *own == Function::Call || self.named_once.contains(own);
        // An operand may hold a borrow that has ended by the time that later Rust runs, unless it is still to be used.
        let reads_field =
            |step: &Step<Formula>| matches!(step, Step::Scalar(_, rust) if rust.to_string().contains('.'));
        let meets_rust = theirs.iter().any(|own| !ours.contains(own)) || between.iter().any(reads_field);
        let lasts =
            |array: &ArrayId| self.arrays[array.0].operand.is_none() || self.last_use[array] >= position;
        matches!(earlier.pace, Pace::Alone)
            && (!meets_rust || earlier.arrays().iter().all(lasts))
            && ours.iter().all(|own| !theirs.contains(own) || own.as_ref().is_some_and(is_shared))
            && !(earlier.is_update() && allocates)
            && between.iter().all(|step| is_unseen(step) && self.may_go_first(step, earlier))
            && self.can_borrow_at_once(earlier, later, position)
    }

    fn may_go_first(&self, step: &Step<Formula>, waiting: &Formula) -> bool {
        match step {
            Step::Scalar(_, rust) => self.is_unrelated(rust, waiting),
            Step::Convert { scalar, .. } => {
                !waiting.is_update() && !waiting.feeds(TermKind::Scalar(*scalar).into())
            }
            Step::Check(check) => !waiting.is_update() && check.conditions.is_empty(),
            Step::Compute(formula) => {
                let hazards = Hazards::of(&formula.roots());
                let is_silent = hazards.is_empty() && matches!(formula.sink, Sink::Scalar(_));
                !formula.is_update()
                    && !formula.roots().into_iter().any(|root| waiting.feeds(root))
                    && if waiting.is_update() { is_silent } else { hazards.rust.is_empty() }
            }
            Step::Cache(_) => true,
            Step::Function(..)
            | Step::Keep { .. }
            | Step::Declare(..)
            | Step::Expose(..)
            | Step::Declared
            | Step::Derive { .. }
            | Step::Fill { .. }
            | Step::Branch { .. } => false,
        }
    }

    /// Whether the Rust is plain arithmetic on variables that neither hold nor lie in what the formula uses.
    fn is_unrelated(&self, rust: &Fragment, formula: &Formula) -> bool {
        let operands = Vec::from_iter(
            formula.arrays().into_iter().filter_map(|array| self.arrays[array.0].operand.as_ref()),
        );
        let tokens = flatten(rust.tokens().iter().cloned());
        let is_mark = |token: &TokenTree, marks: &str| matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()));
        let mut places = tokens.split(|token| {
            is_mark(token, "+-*/%")
                || matches!(token, TokenTree::Group(_))
                || matches!(token, TokenTree::Ident(word) if word == "as")
        });
        let is_other = |place: &[TokenTree]| {
            matches!(place, [] | [TokenTree::Literal(_)])
                || (is_place(place)
                    && !operands.iter().any(|operand| starts_alike(operand.rust.tokens(), place)))
        };
        let may_panic = tokens.iter().any(|token| is_mark(token, "/%")) || rust.to_string().contains('[');
        let could_tell = Tokens(rust.tokens()).has_effects() || (may_panic && formula.is_update());
        !could_tell && places.all(is_other)
    }

    /// In order, an operand may be a view of what a later statement assigns, and two targets may be one buffer.
    fn can_borrow_at_once(&self, earlier: &Formula, later: &Formula, position: usize) -> bool {
        let operand = |array: ArrayId| self.arrays[array.0].operand.as_ref();
        let is_apart = |target: ArrayId, other: ArrayId| {
            let (Some(written), Some(used)) = (operand(target), operand(other).filter(|_| other != target))
            else {
                return true;
            };
            let are_used_together =
                [earlier, later].iter().any(|one| one.sink.updates(target) && one.arrays().contains(&other));
            are_used_together
                || if used.assigned {
                    used.rust.root() != written.rust.root() && used.holder.is_none()
                } else {
                    // It is borrowed from its declaration to its last use, and is no view of what accumulates.
                    later.sink.operator().is_some()
                        || self.last_use[&other]
                            >= self.first_update.get(&target).map_or(position, |&first| first.min(position))
                }
        };
        let used = [earlier.arrays(), later.arrays()].concat();
        let mut targets =
            used.iter().filter(|&&array| earlier.sink.updates(array) || later.sink.updates(array));
        targets.all(|&target| used.iter().all(|&other| is_apart(target, other)))
    }
}

/// Whether either is the start of the other.
fn starts_alike(left: &[TokenTree], right: &[TokenTree]) -> bool {
    left.iter().zip(right).all(|(left, right)| left.to_string() == right.to_string())
}

/// Whether the function's own Rust has a word of that Rust, or a macro that could hide one.
fn may_name(function: &Function, rust: &Fragment) -> bool {
    let words = |rust: &Fragment| {
        let tokens = flatten(rust.tokens().iter().cloned()).into_iter();
        Vec::from_iter(
            tokens.filter(|token| matches!(token, TokenTree::Ident(_))).map(|word| word.to_string()),
        )
    };
    let theirs = words(rust);
    let has_word = |own: &Fragment| {
        Tokens(own.tokens()).may_leave() || words(own).iter().any(|word| theirs.contains(word))
    };
    match function.innermost() {
        Function::Named(own) => has_word(own),
        inner => inner.rust().is_none_or(has_word),
    }
}
