//! Grows a formula from the shape of its result down to its inputs, so that it is always well shaped.

mod assignment;
mod binder;
mod border;
mod hostile;
mod index;
mod law;
mod leaf;
mod length;
mod number;
mod plan;
mod rules;
mod scan;
mod slice;
mod subscript;
mod theme;
mod update;

use self::binder::Index;
pub use self::hostile::hostile;
pub use self::law::{LARGE, claim};
use self::scan::{Direction, Reader};
use self::theme::Theme;
use crate::extent::{Extent, Shape, count};
use crate::formula::{Formula, SIZE_NAMES};
use crate::hostile::Plants;
use crate::random::Random;
use crate::syntax::Statement;
use crate::trial::WORK_LIMIT;
use crate::{Kind, Trial, evaluate};

const MAX_RANK: usize = 4;

/// Formula `number` of a seed. It has a definite value for at least one choice of sizes.
///
/// Only every third has a theme, as those take longer to compile.
pub fn generate(seed: u64, number: usize) -> Formula {
    let mut random = Random::new(seed, number as u64);
    loop {
        let mut builder = Builder::new(Random::new(random.bits(), 0));
        builder.theme = (number % 3 == 1).then(|| Theme::new(number / 3));
        let Some(formula) = builder.finish() else { continue };
        let sizes = [4, 3, 2];
        if formula.work.value(sizes) <= WORK_LIMIT / 4
            && Trial::new(&formula, sizes, &mut random)
                .is_some_and(|trial| evaluate(&formula, &trial).is_ok())
        {
            return formula;
        }
    }
}

/// How a formula's extents are chosen and declared.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Constant,
    Named,
    Blank,
    Mixed,
    /// Every extent and amount is written out in the sizes, so that a claim hides nothing that makes it true.
    Explicit,
}

struct Builder {
    random: Random,
    formula: Formula,
    style: Style,
    uses_ndarray: bool,
    /// Compound extents that declarations have named, as `e` and the position here.
    named_extents: Vec<Extent>,
    lets: Vec<(String, Shape)>,
    /// The shapes of the parameters found so far, while a `fn` is being written.
    parameters: Option<Vec<Shape>>,
    /// The frames of every enclosing Ω.
    frame: Shape,
    /// How many elements of the current part a fused loop would compute.
    demand: Extent,
    /// Present if the caller is hostile.
    plants: Option<Plants>,
    /// Without one, a formula keeps to the operators of `rules`.
    theme: Option<Theme>,
    /// Those of every enclosing binder that the current part may mention.
    indices: Vec<Index>,
    /// How the current part is read.
    reader: Reader,
    /// The way that the formula's fused scans go, once it has one.
    direction: Option<Direction>,
}

impl Builder {
    fn new(mut random: Random) -> Self {
        use Style::{Blank, Constant, Mixed, Named};
        let kind = random.pick(&[Kind::Int, Kind::Int, Kind::F64, Kind::F64, Kind::F32, Kind::Complex]);
        let style = random.pick(&[Constant, Named, Named, Named, Named, Blank, Mixed, Mixed]);
        let formula = Formula {
            kind,
            parallel: random.percent(25),
            inputs: Vec::new(),
            constants: Vec::new(),
            fixes_sign_of_zero: true,
            alias: None,
            whole_numbers: kind == Kind::Int || random.percent(40),
            amounts: Vec::new(),
            statements: Vec::new(),
            work: 0.into(),
        };
        Self {
            uses_ndarray: random.percent(35),
            random,
            formula,
            style,
            named_extents: Vec::new(),
            lets: Vec::new(),
            parameters: None,
            frame: Vec::new(),
            demand: 1.into(),
            plants: None,
            theme: None,
            indices: Vec::new(),
            reader: Reader::EitherWay,
            direction: None,
        }
    }

    /// Gives `None` if the formula has missed its theme.
    fn finish(mut self) -> Option<Formula> {
        let rank = self.random.pick(&[0, 1, 1, 1, 2, 2, 2, 2, 3, 3]);
        let mut shape = self.shape(rank);
        if rank > 0 && self.random.percent(2) {
            shape[self.random.below(rank)] = 0.into();
        }
        self.demand = count(&shape);
        let depth = self.random.pick(&[2, 3, 3, 4, 4]);
        if self.theme.is_some() {
            self.themed_statements(&shape, depth - 1)?;
        } else if self.random.percent(35) {
            self.assignment(&shape, depth - 1);
        } else {
            let result = self.compound_number(&shape, depth);
            self.formula.statements.push(Statement::Result(result));
        }
        Some(self.formula)
    }

    fn shape(&mut self, rank: usize) -> Shape {
        (0..rank).map(|_| self.extent()).collect()
    }

    /// An extent that is not the constant 0, for which many operators would be a compile error.
    fn extent(&mut self) -> Extent {
        if self.style == Style::Constant || self.random.percent(20) {
            let large = self.random.percent(15);
            return self
                .random
                .pick(if large { &[8, 12, 16, 17, 33, 300] } else { &[1, 2, 2, 3, 4, 6] })
                .into();
        }
        let [size, other] = [(); 2].map(|()| Extent::size(self.random.below(SIZE_NAMES.len())));
        match self.random.below(20) {
            0 => &size + &other,
            1 => &size * &other,
            2 => &size + &self.random.between(1, 3).into(),
            3 => &size * &self.random.pick(&[2, 3, 3, 4, 4]).into(),
            _ => size,
        }
    }

    /// How many more axes than `shape` an operand may have.
    fn spare_axes(&self, shape: &[Extent]) -> usize {
        MAX_RANK.saturating_sub(self.frame.len() + shape.len())
    }

    fn add_work(&mut self, shape: &[Extent]) {
        let naive = &count(&self.frame) * &count(shape);
        self.formula.work = &self.formula.work + &(&naive + &self.demand);
    }

    fn with_demand<T>(&mut self, demand: Extent, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.demand, demand);
        let built = build(self);
        self.demand = outer;
        built
    }

    fn within_frame<T>(&mut self, frame: &[Extent], build: impl FnOnce(&mut Self) -> T) -> T {
        self.frame.extend_from_slice(frame);
        let built = build(self);
        self.frame.truncate(self.frame.len() - frame.len());
        built
    }

    /// Builds a part that mentions no parameter and no index.
    fn apart<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.parameters.take(), std::mem::take(&mut self.indices));
        let built = build(self);
        (self.parameters, self.indices) = outer;
        built
    }

    /// A frame, which is most often empty, and a cell of at least this rank.
    fn frame_and_cell<'a>(
        &mut self,
        shape: &'a [Extent],
        least_rank: usize,
    ) -> Option<(&'a [Extent], &'a [Extent])> {
        let most = shape.len().checked_sub(least_rank)?;
        Some(shape.split_at(if self.random.percent(45) { 0 } else { self.random.between(most.min(1), most) }))
    }

    fn is_ordered(&self) -> bool {
        self.formula.kind != Kind::Complex
    }
}
