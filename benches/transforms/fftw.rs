//! The system's FFTW. Its planner is not thread-safe, and the benchmarks call it from one thread only.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::{mem, ptr};

use moa_runtime::Real;

use super::contender::Buffer;
use super::problem::{Kind, Problem};

const FORWARD: c_int = -1;
const REDFT10: c_int = 5;
const MEASURE: c_uint = 0;
const DESTROY_INPUT: c_uint = 1;
const ESTIMATE: c_uint = 1 << 6;

type Handle = *mut c_void;

/// An axis: its extent, and its strides in the input and in the output.
#[repr(C)]
pub struct Dimension([c_int; 3]);

type Axes = *const Dimension;
type Execute<T> = unsafe extern "C" fn(Handle, *mut T, *mut T);
type PlanReal<T> = unsafe extern "C" fn(c_int, Axes, c_int, Axes, *mut T, *mut T, c_uint) -> Handle;

/// The functions of one precision.
pub struct Library<T> {
    name: &'static str,
    plan_complex: unsafe extern "C" fn(c_int, Axes, c_int, Axes, *mut T, *mut T, c_int, c_uint) -> Handle,
    plan_real: PlanReal<T>,
    plan_inverse_real: PlanReal<T>,
    plan_cosine:
        unsafe extern "C" fn(c_int, Axes, c_int, Axes, *mut T, *mut T, *const c_int, c_uint) -> Handle,
    /// For each [`Kind`].
    execute: [Execute<T>; 4],
    destroy: unsafe extern "C" fn(Handle),
    import_wisdom: unsafe extern "C" fn(*const c_char) -> c_int,
    export_wisdom: unsafe extern "C" fn(*const c_char) -> c_int,
}

pub trait Linked: Real {
    const LIBRARY: Library<Self>;
}

macro_rules! link {
    ($real:ty, $name:literal, $prefix:literal) => {
        const _: () = {
            link! { @functions $name, $prefix;
                plan_guru_dft(c_int, Axes, c_int, Axes, *mut $real, *mut $real, c_int, c_uint) -> Handle;
                plan_guru_dft_r2c(c_int, Axes, c_int, Axes, *mut $real, *mut $real, c_uint) -> Handle;
                plan_guru_dft_c2r(c_int, Axes, c_int, Axes, *mut $real, *mut $real, c_uint) -> Handle;
                plan_guru_r2r(c_int, Axes, c_int, Axes, *mut $real, *mut $real, *const c_int, c_uint) -> Handle;
                execute_dft(Handle, *mut $real, *mut $real);
                execute_dft_r2c(Handle, *mut $real, *mut $real);
                execute_dft_c2r(Handle, *mut $real, *mut $real);
                execute_r2r(Handle, *mut $real, *mut $real);
                destroy_plan(Handle);
                import_wisdom_from_filename(*const c_char) -> c_int;
                export_wisdom_to_filename(*const c_char) -> c_int;
            }

            impl Linked for $real {
                const LIBRARY: Library<Self> = Library {
                    name: $name,
                    plan_complex: plan_guru_dft,
                    plan_real: plan_guru_dft_r2c,
                    plan_inverse_real: plan_guru_dft_c2r,
                    plan_cosine: plan_guru_r2r,
                    execute: [execute_dft, execute_dft_r2c, execute_dft_c2r, execute_r2r],
                    destroy: destroy_plan,
                    import_wisdom: import_wisdom_from_filename,
                    export_wisdom: export_wisdom_to_filename,
                };
            }
        };
    };
    (@functions $name:literal, $prefix:literal; $($function:ident($($type:ty),*) $(-> $output:ty)?;)*) => {
        #[link(name = $name)]
        unsafe extern "C" {$(
            #[link_name = concat!($prefix, stringify!($function))]
            fn $function($(_: $type),*) $(-> $output)?;
        )*}
    };
}
link!(f64, "fftw3", "fftw_");
link!(f32, "fftw3f", "fftwf_");

#[link(name = "fftw3")]
unsafe extern "C" {
    fn fftw_forget_wisdom();
}

struct Plan<T: Linked> {
    handle: Handle,
    execute: Execute<T>,
}

// SAFETY: a plan is tied to no thread.
unsafe impl<T: Linked> Send for Plan<T> {}

impl<T: Linked> Plan<T> {
    /// # Safety
    /// The buffers have the lengths of the problem's input and output. Unless it is estimated, they may be overwritten.
    unsafe fn new(problem: &Problem, [from, to]: [*mut T; 2], flags: c_uint) -> Self {
        let [input, output] = problem.shapes();
        let dimension = |(axis, &extent): (usize, &usize)| {
            let stride = |shape: &[usize]| shape[axis + 1..].iter().product();
            Dimension([extent, stride(&input), stride(&output)].map(|number| number.try_into().unwrap()))
        };
        let all = Vec::from_iter(problem.shape().iter().enumerate().map(dimension));
        let (library, rank, kinds) = (T::LIBRARY, all.len() as c_int - 1, vec![REDFT10; all.len()]);
        let (batch, axes) = (ptr::from_ref(&all[0]), all[1..].as_ptr());
        // SAFETY: the axes describe the buffers.
        let handle = unsafe {
            match problem.kind {
                Kind::Complex => (library.plan_complex)(rank, axes, 1, batch, from, to, FORWARD, flags),
                Kind::Real => (library.plan_real)(rank, axes, 1, batch, from, to, flags),
                Kind::InverseReal => (library.plan_inverse_real)(rank, axes, 1, batch, from, to, flags),
                Kind::Cosine => (library.plan_cosine)(rank, axes, 1, batch, from, to, kinds.as_ptr(), flags),
            }
        };
        assert!(!handle.is_null(), "FFTW made no plan");
        Plan { handle, execute: library.execute[problem.kind as usize] }
    }

    /// Keeps what is measured in a file, which spares later runs up to many seconds for each size.
    fn measured(problem: &Problem, is_in_place: bool) -> Self {
        let path =
            CString::new(format!("{}/{}.wisdom", env!("CARGO_TARGET_TMPDIR"), T::LIBRARY.name)).unwrap();
        // SAFETY: the path is a C string. A missing file only makes the call return zero.
        unsafe { (T::LIBRARY.import_wisdom)(path.as_ptr()) };
        let mut trials = problem.reals().map(Buffer::zeros);
        let [from, to] = trials.each_mut().map(|trial| trial.reals().as_mut_ptr());
        // SAFETY: the buffers have those lengths, and serve nothing else.
        let plan = unsafe {
            Self::new(problem, [from, if is_in_place { from } else { to }], MEASURE | DESTROY_INPUT)
        };
        // SAFETY: the path is a C string.
        if unsafe { (T::LIBRARY.export_wisdom)(path.as_ptr()) } == 0 {
            eprintln!("warning: cannot write {path:?}");
        }
        plan
    }

    /// # Safety
    /// The buffers have the lengths, the alignment and the placement that were planned for.
    unsafe fn run(&self, from: *mut T, to: *mut T) {
        // SAFETY: as the caller promises.
        unsafe { (self.execute)(self.handle, from, to) }
    }
}

impl<T: Linked> Drop for Plan<T> {
    fn drop(&mut self) {
        // SAFETY: the plan is live, and is not used again.
        unsafe { (T::LIBRARY.destroy)(self.handle) }
    }
}

/// The start of a buffer that has exactly `reals` numbers.
fn start<T: Real>(buffer: &mut Buffer<T>, reals: usize) -> *mut T {
    assert_eq!(buffer.reals().len(), reals);
    buffer.reals().as_mut_ptr()
}

/// Planned with `FFTW_MEASURE`, from one buffer to another.
pub fn apart<T: Linked>(problem: &Problem) -> impl FnMut(&mut Buffer<T>, &mut Buffer<T>) + Send + use<T> {
    let (plan, [input, output]) = (Plan::measured(problem, false), problem.reals());
    // SAFETY: `start` checks the lengths, and all buffers have one alignment.
    move |from, to| unsafe { plan.run(start(from, input), start(to, output)) }
}

/// The same for a result that takes the place of the input. Which placement is the faster depends on the size.
pub fn replacing<T: Linked>(
    problem: &Problem,
    is_in_place: bool,
) -> impl FnMut(&mut Buffer<T>) + Send + use<T> {
    let [reals, output] = problem.reals();
    assert_eq!(reals, output);
    let (plan, mut spare) = (Plan::measured(problem, is_in_place), Buffer::zeros(reals));
    move |data| {
        let from = start(data, reals);
        // SAFETY: `start` checks the lengths, and all buffers have one alignment.
        unsafe { plan.run(from, if is_in_place { from } else { start(&mut spare, reals) }) };
        if !is_in_place {
            mem::swap(data, &mut spare);
        }
    }
}

/// Plans with `FFTW_ESTIMATE` and no wisdom, as a program's first call does, and transforms once.
pub fn estimate_and_transform(data: &mut Buffer<f64>) {
    let problem = Problem::new(Kind::Complex, 1, &[data.complex().len()]);
    let data = data.reals().as_mut_ptr();
    // SAFETY: the buffer holds the problem's elements, which estimating leaves alone.
    unsafe {
        fftw_forget_wisdom();
        Plan::new(&problem, [data, data], ESTIMATE).run(data, data);
    }
}
