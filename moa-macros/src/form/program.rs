//! A program: the steps of an invocation, in the order that they run.

pub use super::check::{Check, Fault, Message, Test};
pub use super::formula::{Band, Formula, Pace, Sink};
use super::{ArrayId, Binary, Function, Local, Poly, ScalarId, Set, ShapeRule};
use crate::source::{Fragment, Site};

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub parallel: bool,
    pub inline: bool,
    pub allow_recompute: bool,
    pub allow_scatter: bool,
    /// Whether column-major operands are common enough to get loops of their own.
    pub often_column_major: bool,
    /// If it belongs to a kernel of the runtime, its operands are dense: any other is a compile error.
    pub kernel: Option<Kernel>,
}

impl Options {
    /// Whether binding these arrays ensures that none has strides. It cannot at a run-time rank.
    pub fn are_dense(self, arrays: &[Array]) -> bool {
        self.kernel.is_some() && arrays.iter().all(|array| array.run_time_axes.is_none())
    }
}

/// A family of the runtime's own formulas.
#[derive(Clone, Copy)]
pub enum Kernel {
    Fft,
    Density,
}

/// `F` is how far its formulas have been compiled.
pub struct Program<F> {
    pub options: Options,
    pub arrays: Vec<Array>,
    pub steps: Vec<Step<F>>,
    pub result: Outcome,
    /// The functions that are named only once. If two formulas apply one alike, they do so through one `let`.
    pub named_once: Set<Function>,
}

#[derive(PartialEq)]
pub enum Outcome {
    Nothing,
    Scalar(ScalarId),
    Array(ArrayId),
    Tuple(Vec<Outcome>),
}

impl Outcome {
    /// The scalars and arrays that it is made of.
    pub fn leaves(&self) -> Vec<&Outcome> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Tuple(parts) => parts.iter().flat_map(Outcome::leaves).collect(),
            leaf => vec![leaf],
        }
    }

    pub fn holds(&self, array: ArrayId) -> bool {
        self.leaves().contains(&&Outcome::Array(array))
    }
}

#[derive(Clone)]
pub struct Array {
    /// Names the array's memory in the generated code.
    pub local: Local,
    pub shape: Vec<Poly>,
    /// `None` for a `store` or the result, which the program allocates.
    pub operand: Option<Operand>,
    /// If its rank is known only at run time, the variable that holds its axes. `shape` is then its ravel's.
    pub run_time_axes: Option<Local>,
    /// If its length is known only once it is filled, the most that it can be.
    pub capacity: Option<Poly>,
    /// Whether it is a `store` that the formula does not show.
    pub is_implicit: bool,
}

/// An array of the caller's.
#[derive(Clone)]
pub struct Operand {
    pub name: String,
    /// Its shape as declared, for messages.
    pub declared: String,
    pub rust: Fragment,
    /// If the Rust is more than a name, it is evaluated once, into this.
    pub holder: Option<Local>,
    pub column_major: bool,
    pub assigned: bool,
    /// Its strides, for when it turns out not to be dense.
    pub strides: Vec<(Local, Poly)>,
}

impl Array {
    /// One that the program allocates.
    pub fn fresh(shape: Vec<Poly>) -> Array {
        Array {
            local: Local::fresh(),
            shape,
            operand: None,
            run_time_axes: None,
            capacity: None,
            is_implicit: false,
        }
    }

    pub fn name(&self) -> &str {
        self.operand.as_ref().map_or("store", |operand| &operand.name)
    }

    /// What to call an extent that its declaration binds.
    pub fn extent_name(&self, axis: usize) -> String {
        let name = self.shape[axis].to_string();
        if name == "_" { format!("shape({})[{axis}]", self.name()) } else { name }
    }

    /// Whether its layout is known only at run time.
    pub fn may_be_strided(&self) -> bool {
        self.operand.as_ref().is_some_and(|operand| !operand.column_major) && !self.shape.is_empty()
    }
}

/// What a declaration asks of one extent.
#[derive(Clone, Copy)]
pub enum Pattern {
    Is(Poly),
    /// Anything; the extent goes into this parameter.
    Bind(Local),
    SameAs(usize),
}

#[derive(Clone)]
pub enum Step<F> {
    /// Evaluates a Rust scalar.
    Scalar(ScalarId, Fragment),
    /// Evaluates a Rust function, and borrows it.
    Function(ScalarId, Fragment),
    /// Evaluates Rust into a variable that is used where it stands: never copied, and perhaps changed.
    Keep {
        local: Local,
        rust: Fragment,
        /// With these, the variable is a slice: of the value if each scalar has its truth, and else empty.
        conditions: Option<Vec<(ScalarId, bool)>>,
    },
    /// Makes the empty cache of some Rust that is evaluated only if it is reached.
    Cache(Local),
    /// Borrows an operand, and checks its shape.
    Declare(ArrayId, Vec<Pattern>),
    /// Makes an extent's name a Rust variable.
    Expose(Fragment, Poly),
    /// The declarations are over: errors from here on list the operands.
    Declared,
    /// Converts an integer of any type into a parameter.
    Convert {
        param: Local,
        scalar: ScalarId,
        /// If it is a named constant, loops use that and not the parameter.
        constant: Option<Fragment>,
        text: String,
        site: Site,
    },
    /// Applies a shape rule of the runtime, for values of run-time rank. It may fail, and then names `who`.
    Derive {
        result: Local,
        rule: ShapeRule,
        arguments: Vec<Local>,
        who: String,
        site: Site,
    },
    Check(Check),
    Compute(F),
    /// Updates every element of an undeclared target with a scalar.
    Fill {
        target: Fragment,
        operator: Option<Binary>,
        value: ScalarId,
    },
    /// A scalar `if`, of which only one arm runs, checks and all.
    Branch {
        result: ScalarId,
        condition: ScalarId,
        arms: [(Vec<Step<F>>, ScalarId); 2],
    },
}

impl<F> Program<F> {
    /// The program with each formula taken through one phase. All their errors are reported.
    pub fn compile<G, E>(
        self,
        phase: impl Fn(F, &[Array], Options) -> Result<G, E>,
    ) -> Result<Program<G>, Vec<E>> {
        let mut errors = Vec::new();
        let mut compile =
            |formula| phase(formula, &self.arrays, self.options).map_err(|e| errors.push(e)).ok();
        let steps = map_steps(self.steps, &mut compile);
        let Program { options, arrays, result, named_once, .. } = self;
        let program = Program { options, arrays, steps, result, named_once };
        if errors.is_empty() { Ok(program) } else { Err(errors) }
    }
}

fn map_steps<F, G>(steps: Vec<Step<F>>, compile: &mut dyn FnMut(F) -> Option<G>) -> Vec<Step<G>> {
    let map = |step| {
        Some(match step {
            Step::Compute(formula) => Step::Compute(compile(formula)?),
            Step::Branch { result, condition, arms } => Step::Branch {
                result,
                condition,
                arms: arms.map(|(steps, value)| (map_steps(steps, compile), value)),
            },
            Step::Scalar(scalar, rust) => Step::Scalar(scalar, rust),
            Step::Function(scalar, rust) => Step::Function(scalar, rust),
            Step::Keep { local, rust, conditions } => Step::Keep { local, rust, conditions },
            Step::Cache(cache) => Step::Cache(cache),
            Step::Declare(array, patterns) => Step::Declare(array, patterns),
            Step::Expose(name, extent) => Step::Expose(name, extent),
            Step::Declared => Step::Declared,
            Step::Convert { param, scalar, constant, text, site } => {
                Step::Convert { param, scalar, constant, text, site }
            }
            Step::Derive { result, rule, arguments, who, site } => {
                Step::Derive { result, rule, arguments, who, site }
            }
            Step::Check(check) => Step::Check(check),
            Step::Fill { target, operator, value } => Step::Fill { target, operator, value },
        })
    };
    steps.into_iter().filter_map(map).collect()
}
