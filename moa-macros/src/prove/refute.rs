//! The search for a counterexample: small extents first, and then those near the numbers in the claim.

use super::Fuel;
use super::evaluate::{Evaluated, Evaluator, Stop, unravel};
use super::meaning::{Meaning, free_name};
use crate::form::program::Message;
use crate::form::{Map, Poly, Term, TermKind, atoms_in, indices_in};
use crate::reduce::Claim;
use crate::source::Literal;

/// The least element and the number of different ones, in each set of data. The last two serve as `bool`s and indices.
const DATA: [(i128, u64); 4] = [(1, 9), (-9, 19), (0, 2), (0, 1)];
/// An array of this many elements is compared whole, and a larger one at as many places.
const PLACES: i128 = 64;
/// The most elements of operands that a message lists.
const LISTED: usize = 6;

pub struct Counterexample {
    /// Each free extent and Rust variable.
    pub values: Vec<(String, i128)>,
    /// Where the elements differ, if the right side is defined and has the same shape.
    pub index: Option<Vec<i128>>,
    pub reason: String,
}

pub struct Search<'a> {
    claim: &'a Claim,
    meaning: &'a Meaning,
    /// Each with its name, and whether it may be negative.
    unknowns: Vec<(Term, String, bool)>,
    /// The numbers in the claim, and their neighbours.
    landmarks: Vec<i128>,
    /// Whether the left side may fail at one element, which leaves all of it undefined.
    may_fail: bool,
    random: u64,
}

pub fn vector(items: &[i128]) -> String {
    format!("<{}>", Vec::from_iter(items.iter().map(i128::to_string)).join(" "))
}

impl<'a> Search<'a> {
    pub fn new(claim: &'a Claim, meaning: &'a Meaning) -> Self {
        let parts = meaning.parts(super::roots(claim, meaning));
        let extents = meaning
            .extents
            .iter()
            .map(|(atom, name)| (TermKind::Integer((*atom).into()).into(), name.clone(), false));
        let names = parts.iter().filter_map(|&part| Some((part, free_name(part)?, true)));
        let mut polys = indices_in(&parts);
        polys.extend(atoms_in(polys.clone()).iter().flat_map(|atom| atom.kind().operands()));
        polys.extend(parts.iter().filter_map(|part| part.kind().binders().first().map(|var| var.extent())));
        polys.extend(parts.iter().filter_map(|part| match &*part.kind() {
            TermKind::Literal(literal) => match Literal::of(literal)? {
                Literal::Integer(value) => Some(Poly::from(value)),
                _ => None,
            },
            _ => None,
        }));
        let numbers = polys
            .iter()
            .flat_map(|poly| Vec::from_iter(poly.monomials().iter().map(|m| m.coefficient.unsigned_abs())));
        let numbers = numbers.filter(|&number| number < 1 << 40).map(|number| number as i128).chain([1, 4]);
        let mut landmarks = Vec::from_iter(
            numbers.flat_map(|number| [number - 1, number, number + 1, number + 2, 2 * number]),
        );
        landmarks.sort();
        landmarks.dedup();
        let mut left = meaning.ahead[0].iter().map(|&(_, term)| term).chain([claim.sides[0].term]);
        let may_fail = left.any(|term| meaning.may_fail(term));
        Search { claim, meaning, unknowns: extents.chain(names).collect(), landmarks, may_fail, random: 1 }
    }

    fn below(&mut self, bound: i128) -> i128 {
        self.random =
            self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        i128::from(self.random >> 16) % bound
    }

    fn landmark(&mut self) -> i128 {
        let at = self.below(self.landmarks.len() as i128);
        self.landmarks[at as usize]
    }

    /// Tries positive values that rise from round to round, so that a counterexample is small and not empty.
    pub fn among_small(&mut self, fuel: &Fuel) -> Option<Counterexample> {
        self.run(fuel, 24, |search, round, _| 1 + search.below(1 + round / 4))
    }

    pub fn far_and_wide(&mut self, fuel: &Fuel) -> Option<Counterexample> {
        self.run(fuel, 1500, |search, round, is_signed| {
            let size = match search.below(if round < 100 { 2 } else { 5 }) {
                0 => search.below(3),
                1 => search.below(7),
                2 => search.landmark() * search.below(5),
                _ => search.landmark(),
            };
            if is_signed && search.below(3) == 0 { -size } else { size }
        })
    }

    fn run(
        &mut self,
        fuel: &Fuel,
        rounds: i128,
        draw: fn(&mut Self, i128, bool) -> i128,
    ) -> Option<Counterexample> {
        let mut tried = Vec::new();
        for round in 0..rounds {
            let values =
                Vec::from_iter((0..self.unknowns.len()).map(|at| draw(self, round, self.unknowns[at].2)));
            if tried.contains(&values) {
                continue;
            }
            if let Some(found) = self.trial(&values, fuel) {
                return Some(self.shrunk(found, fuel));
            }
            tried.push(values);
        }
        None
    }

    /// The counterexample with each value as near to 1 as keeps it one.
    fn shrunk(&mut self, mut found: Counterexample, fuel: &Fuel) -> Counterexample {
        for at in 0..found.values.len() {
            let mut values = Vec::from_iter(found.values.iter().map(|&(_, value)| value));
            let size = values[at];
            let smaller = self.landmarks.clone().into_iter().filter(|&smaller| 0 < smaller && smaller < size);
            let attempt = |smaller| {
                values[at] = smaller;
                self.trial(&values, fuel)
            };
            found = smaller.take(24).find_map(attempt).unwrap_or(found);
        }
        found
    }

    fn trial(&mut self, values: &[i128], total: &Fuel) -> Option<Counterexample> {
        let unknowns =
            Map::from_iter(self.unknowns.iter().map(|&(term, ..)| term).zip(values.iter().copied()));
        let (index, reason) = total.with_share(|fuel| {
            DATA[..if self.may_fail { 4 } else { 3 }].iter().find_map(|&data| {
                let (scope, extremes, reads, invented, scale) = Default::default();
                let meaning = self.meaning;
                self.compare(&mut Evaluator {
                    meaning,
                    fuel,
                    unknowns: &unknowns,
                    data,
                    scope,
                    extremes,
                    reads,
                    invented,
                    scale,
                })
                .ok()?
            })
        })?;
        let names = self.unknowns.iter().map(|(_, name, _)| name.clone());
        Some(Counterexample { values: names.zip(values.iter().copied()).collect(), index, reason })
    }

    /// How the sides differ, and at which index.
    fn compare(&mut self, evaluator: &mut Evaluator<'_>) -> Evaluated<Option<(Option<Vec<i128>>, String)>> {
        let (Claim { vars, sides: [left, right], .. }, meaning) = (self.claim, self.meaning);
        for check in &meaning.checks[0] {
            evaluator.passes(check)?.then_some(()).ok_or(Stop::Undefined)?;
        }
        if self.may_fail {
            for (conditions, term) in &meaning.ahead[0] {
                if evaluator.is_reached(conditions)? {
                    evaluator.throughout(&[], *term)?;
                }
            }
            evaluator.throughout(vars, left.term)?;
        }
        for check in &meaning.checks[1] {
            if !evaluator.passes(check)? {
                let values = evaluator.integers(&check.message.values)?.into_iter().map(Poly::from).collect();
                let message = Message { values, ..check.message.clone() }.symbolic();
                return Ok(Some((None, format!("only the left side is defined: {message}"))));
            }
        }
        let (shape, other) = (evaluator.integers(&left.shape)?, evaluator.integers(&right.shape)?);
        if shape != other {
            let (ours, theirs) = (vector(&shape), vector(&other));
            return Ok(Some((None, format!("the left side has shape {ours} and the right side {theirs}"))));
        }
        let count = shape.iter().fold(1_i128, |count, &extent| count.saturating_mul(extent));
        for place in 0..count.min(PLACES) {
            let index = if count <= PLACES {
                unravel(&shape, place)
            } else {
                shape.iter().map(|&extent| self.position(extent)).collect()
            };
            (evaluator.reads, evaluator.invented, evaluator.scale) = Default::default();
            let values = [left, right].map(|side| evaluator.at(vars, &index, side.term));
            let tolerance = if evaluator.scale.1 { 1e-4 * evaluator.scale.0.max(1.0) } else { 0.0 };
            let outcome = match values {
                [Ok(x), Ok(y)] if (x - y).abs() > tolerance => {
                    format!("the left side is {x} and the right side is {y}")
                }
                [Ok(_), Err(Stop::Undefined)] => "only the left side is defined".to_owned(),
                [Err(Stop::Undefined), _] => return Err(Stop::Undefined),
                _ => continue,
            };
            let reason = outcome + &self.data(evaluator);
            return Ok(Some((Some(index), reason)));
        }
        Ok(None)
    }

    fn position(&mut self, extent: i128) -> i128 {
        let from_start = match self.below(4) {
            0 => 0,
            1 => self.below(extent),
            _ => self.landmark() % extent,
        };
        if self.below(2) == 0 { from_start } else { extent - 1 - from_start }
    }

    /// The end of a sentence, which says what was read.
    fn data(&self, Evaluator { reads, invented, .. }: &mut Evaluator<'_>) -> String {
        reads.sort();
        reads.dedup();
        let listed = reads.iter().map(|(array, index, value)| {
            format!("{} ψ {} = {value}", vector(index), self.claim.arrays[array.0].name())
        });
        let data = match reads.len() {
            0 => String::new(),
            1..=LISTED => format!(", if {}", Vec::from_iter(listed).join(", ")),
            _ => ", for some data".to_owned(),
        };
        data + &invented.first().map_or(String::new(), |name| format!(", for some function `{name}`"))
    }
}
