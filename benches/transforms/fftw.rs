//! The system's FFTW. Its planner is not thread-safe, and the benchmarks call it from one thread only.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::mem;

use moa_runtime::Real;

use super::contender::Buffer;

const FORWARD: c_int = -1;
const MEASURE: c_uint = 0;
const DESTROY_INPUT: c_uint = 1;
const ESTIMATE: c_uint = 1 << 6;

type Handle = *mut c_void;

/// The functions of one precision.
pub struct Library<T> {
    name: &'static str,
    plan: unsafe extern "C" fn(c_int, *const c_int, *mut T, *mut T, c_int, c_uint) -> Handle,
    execute: unsafe extern "C" fn(Handle, *mut T, *mut T),
    destroy: unsafe extern "C" fn(Handle),
    import_wisdom: unsafe extern "C" fn(*const c_char) -> c_int,
    export_wisdom: unsafe extern "C" fn(*const c_char) -> c_int,
}

pub trait Linked: Real {
    const LIBRARY: Library<Self>;
}

macro_rules! link {
    ($real:ty, $name:literal, $plan:ident, $execute:ident, $destroy:ident, $import:ident, $export:ident) => {
        #[link(name = $name)]
        unsafe extern "C" {
            fn $plan(
                rank: c_int,
                shape: *const c_int,
                from: *mut $real,
                to: *mut $real,
                sign: c_int,
                flags: c_uint,
            ) -> Handle;
            fn $execute(plan: Handle, from: *mut $real, to: *mut $real);
            fn $destroy(plan: Handle);
            fn $import(path: *const c_char) -> c_int;
            fn $export(path: *const c_char) -> c_int;
        }

        impl Linked for $real {
            const LIBRARY: Library<Self> = Library {
                name: $name,
                plan: $plan,
                execute: $execute,
                destroy: $destroy,
                import_wisdom: $import,
                export_wisdom: $export,
            };
        }
    };
}
link!(
    f64,
    "fftw3",
    fftw_plan_dft,
    fftw_execute_dft,
    fftw_destroy_plan,
    fftw_import_wisdom_from_filename,
    fftw_export_wisdom_to_filename
);
link!(
    f32,
    "fftw3f",
    fftwf_plan_dft,
    fftwf_execute_dft,
    fftwf_destroy_plan,
    fftwf_import_wisdom_from_filename,
    fftwf_export_wisdom_to_filename
);

#[link(name = "fftw3")]
unsafe extern "C" {
    fn fftw_plan_dft_r2c_1d(n: c_int, from: *mut f64, to: *mut f64, flags: c_uint) -> Handle;
    fn fftw_execute_dft_r2c(plan: Handle, from: *mut f64, to: *mut f64);
    fn fftw_forget_wisdom();
}

struct Plan<T: Linked> {
    handle: Handle,
    library: Library<T>,
}

// SAFETY: a plan is tied to no thread.
unsafe impl<T: Linked> Send for Plan<T> {}

impl<T: Linked> Plan<T> {
    fn new(handle: Handle) -> Self {
        assert!(!handle.is_null(), "FFTW made no plan");
        Plan { handle, library: T::LIBRARY }
    }

    /// Keeps what `plan` measures in a file, which spares later runs up to many seconds for each size.
    fn with_wisdom(plan: impl FnOnce() -> Handle) -> Self {
        let path =
            CString::new(format!("{}/{}.wisdom", env!("CARGO_TARGET_TMPDIR"), T::LIBRARY.name)).unwrap();
        // SAFETY: the path is a C string. A missing file only makes the call return zero.
        unsafe { (T::LIBRARY.import_wisdom)(path.as_ptr()) };
        let plan = Self::new(plan());
        // SAFETY: the path is a C string.
        if unsafe { (T::LIBRARY.export_wisdom)(path.as_ptr()) } == 0 {
            eprintln!("warning: cannot write {path:?}");
        }
        plan
    }

    /// A method, so that a closure captures the whole plan and not only its pointer.
    fn handle(&self) -> Handle {
        self.handle
    }
}

impl<T: Linked> Drop for Plan<T> {
    fn drop(&mut self) {
        // SAFETY: the plan is live, and is not used again.
        unsafe { (self.library.destroy)(self.handle) }
    }
}

/// The start of a buffer that has exactly `reals` numbers.
fn start<T: Real>(buffer: &mut Buffer<T>, reals: usize) -> *mut T {
    assert_eq!(buffer.reals().len(), reals);
    buffer.reals().as_mut_ptr()
}

/// Planned with `FFTW_MEASURE`. Which placement is the faster depends on the size.
pub fn measured<T: Linked>(shape: &[usize], is_in_place: bool) -> impl FnMut(&mut Buffer<T>) + Send + use<T> {
    let reals = 2 * shape.iter().product::<usize>();
    let shape: Vec<c_int> = shape.iter().map(|&extent| extent.try_into().unwrap()).collect();
    let mut spare = Buffer::zeros(reals);
    let ends = move |data: &mut Buffer<T>, spare: &mut Buffer<T>| {
        let from = start(data, reals);
        (from, if is_in_place { from } else { start(spare, reals) })
    };
    let plan = Plan::<T>::with_wisdom(|| {
        let mut trial = Buffer::zeros(reals);
        let (from, to) = ends(&mut trial, &mut spare);
        // SAFETY: both buffers hold the shape's elements, and may be overwritten.
        unsafe {
            (T::LIBRARY.plan)(
                shape.len() as c_int,
                shape.as_ptr(),
                from,
                to,
                FORWARD,
                MEASURE | DESTROY_INPUT,
            )
        }
    });
    move |data| {
        let (from, to) = ends(data, &mut spare);
        // SAFETY: the buffers have the length, the alignment and the placement that were planned for.
        unsafe { (T::LIBRARY.execute)(plan.handle(), from, to) };
        if !is_in_place {
            mem::swap(data, &mut spare);
        }
    }
}

/// For real samples, likewise.
pub fn measured_real(n: usize) -> impl FnMut(&mut [f64], &mut Buffer<f64>) + Send {
    let reals = 2 * (n / 2 + 1);
    let plan = Plan::<f64>::with_wisdom(|| {
        let (mut samples, mut bins) = (Buffer::zeros(n), Buffer::zeros(reals));
        let (from, to) = (start(&mut samples, n), start(&mut bins, reals));
        // SAFETY: the buffers have the lengths that the transform needs, and may be overwritten.
        unsafe { fftw_plan_dft_r2c_1d(n.try_into().unwrap(), from, to, MEASURE | DESTROY_INPUT) }
    });
    move |samples, bins| {
        assert!(samples.len() == n && samples.as_ptr().addr().is_multiple_of(64));
        // SAFETY: the buffers have the lengths and the alignment that were planned for.
        unsafe { fftw_execute_dft_r2c(plan.handle(), samples.as_mut_ptr(), start(bins, reals)) }
    }
}

/// Plans with `FFTW_ESTIMATE` and no wisdom, as a program's first call does, and transforms once.
pub fn estimate_and_transform(data: &mut Buffer<f64>) {
    let n = c_int::try_from(data.complex().len()).unwrap();
    let data = data.reals().as_mut_ptr();
    // SAFETY: the buffer holds `n` elements, which estimating leaves alone.
    unsafe {
        fftw_forget_wisdom();
        let plan = Plan::<f64>::new(fftw_plan_dft(1, &n, data, data, FORWARD, ESTIMATE));
        fftw_execute_dft(plan.handle(), data, data);
    }
}
