//! The operational normal form: loops, and for each access an offset that is linear in them wherever it can be.
//!
//! For `ravel(transpose(a))` with `a: <n m>`, the DNF is `<(i mod n) (i / n)> ψ a` for `i < n·m`.
//! γ makes that the offset `m·(i mod n) + i / n`, and splitting the loop as `i = n·j + k` leaves
//!
//! ```text
//! for j in 0..m, k in 0..n:   result[n·j + k] = a[m·k + j]
//! ```

mod blend;
mod loops;
mod lower;
mod recompute;
mod scans;
mod sums;
mod unroll;

pub use self::scans::{Direction, direction};
use crate::error::Error;
use crate::form::program::{Array, Formula, Options, Pace, Sink};
use crate::form::{ArrayId, Carry, Facts, Poly, Rewrite, Term, Var, indices_in, subterms};
use crate::source::Site;

/// What one version of a statement assumes of the operands whose layout is known only at run time.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    RowMajor,
    ColumnMajor,
    Strided,
}

#[derive(Clone, Copy)]
pub struct Write {
    pub offset: Poly,
    pub value: Term,
    /// The memory, if it is not where the rest of the nest's values go. An array takes them in the same way, and a tile
    /// just stores them.
    pub to: Option<Term>,
}

/// Loops in no order yet. In each pass, all values are computed before any is written.
#[derive(Clone)]
pub struct Nest {
    pub loops: Vec<Var>,
    pub writes: Vec<Write>,
    /// Those whose passes may accumulate into one element, and so keep this order among themselves.
    pub ordered: Vec<Var>,
}

pub struct Onf {
    pub sink: Sink,
    /// The arrays that it reads or writes.
    pub arrays: Vec<ArrayId>,
    /// The first whose layout fits is run. The last always fits.
    pub versions: Vec<(Layout, Nest)>,
    /// The loops for row-major operands, before any is unrolled.
    pub rolled: Nest,
    pub facts: Facts,
    pub pace: Pace,
    pub site: Site,
}

pub fn normalise(formula: Formula, arrays: &[Array], options: Options) -> Result<Onf, Error> {
    let facts = &formula.facts;
    let nest = |layout| {
        let nest = sums::flatten(lower::lower(&formula, arrays, layout), facts);
        if nest.ordered.is_empty() {
            scans::join_readers(loops::merge(loops::split(nest, facts)), facts)
        } else {
            nest
        }
    };
    let version = |layout| (layout, unroll::unroll(nest(layout), facts));
    let used = formula.arrays();
    let ranks = used
        .iter()
        .map(|array| &arrays[array.0])
        .filter(|array| array.may_be_strided())
        .map(|array| array.shape.len());
    let highest_rank = ranks.max().filter(|_| !options.are_dense(arrays));

    let rolled = nest(Layout::RowMajor);
    let dense = (Layout::RowMajor, unroll::unroll(rolled.clone(), facts));
    scans::check(&dense.1, facts)?;
    if !options.allow_recompute {
        recompute::check(&dense.1.with_scans_as(Carry::step), formula.site)?;
    }
    let has_loops = !dense.1.loops.is_empty()
        || subterms(&dense.1.values()).iter().any(|part| !part.kind().binders().is_empty());
    let versions = match highest_rank {
        None => vec![dense],
        // Without a loop there is nothing to gain: the strides of a dense operand fold to constants.
        Some(_) if !has_loops => vec![version(Layout::Strided)],
        Some(2..) if options.often_column_major => {
            vec![dense, version(Layout::ColumnMajor), version(Layout::Strided)]
        }
        Some(_) => vec![dense, version(Layout::Strided)],
    };
    versions.iter().try_for_each(|(layout, nest)| {
        if *layout == Layout::RowMajor { Ok(()) } else { scans::check(nest, facts) }
    })?;
    Ok(Onf {
        sink: formula.sink,
        arrays: used,
        versions,
        rolled,
        facts: formula.facts,
        pace: formula.pace,
        site: formula.site,
    })
}

impl Write {
    pub fn new(offset: Poly, value: Term) -> Write {
        Write { offset, value, to: None }
    }

    /// Its value, and the terms that a scatter takes its offset from.
    pub fn roots(&self) -> impl Iterator<Item = Term> + use<> {
        [self.value].into_iter().chain(self.offset.terms())
    }

    pub fn rewritten(&self, rewrite: &mut Rewrite<'_>) -> Write {
        Write { offset: rewrite.poly(self.offset), value: rewrite.term(self.value), ..*self }
    }
}

impl Nest {
    pub fn values(&self) -> Vec<Term> {
        self.writes.iter().flat_map(Write::roots).collect()
    }

    pub fn with_scans_as(&self, image: fn(&Carry) -> Term) -> Nest {
        let inert = Facts::inert();
        let mut rewrite = Rewrite::new(&inert);
        rewrite.replace_scans(&self.values(), image);
        self.rewritten(&mut rewrite)
    }

    fn rewritten(&self, rewrite: &mut Rewrite<'_>) -> Nest {
        Nest { writes: self.writes.iter().map(|write| write.rewritten(rewrite)).collect(), ..self.clone() }
    }

    /// Replaces each part, after those inside it, by what `image` makes of it.
    fn mapping(&self, facts: &Facts, mut image: impl FnMut(Term) -> Option<Term>) -> Nest {
        let mut rewrite = Rewrite::new(facts);
        for part in subterms(&self.values()) {
            let rebuilt = rewrite.rebuild(part);
            rewrite.replace_term(part, image(rebuilt).unwrap_or(rebuilt));
        }
        self.rewritten(&mut rewrite)
    }

    /// Every offset and index in it.
    fn indices(&self) -> Vec<Poly> {
        self.writes.iter().map(|write| write.offset).chain(indices_in(&subterms(&self.values()))).collect()
    }

    fn writes_at(&self, facts: &Facts, var: Var, index: Poly) -> Vec<Write> {
        let mut rewrite = Rewrite::of_vars(facts, [(var, index)]);
        self.writes.iter().map(|write| write.rewritten(&mut rewrite)).collect()
    }
}
