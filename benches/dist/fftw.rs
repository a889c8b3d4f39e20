//! The MPI transform of the system's FFTW: libfftw3-mpi-dev on Debian.

use std::ffi::{c_int, c_uint, c_void};

use moa_runtime::Complex64;
use moa_runtime::dist::mpi::ffi::MPI_Comm;
use moa_runtime::dist::mpi::topology::SimpleCommunicator;
use moa_runtime::dist::mpi::traits::AsRaw;

const FORWARD: c_int = -1;
const MEASURE: c_uint = 0;

#[link(name = "fftw3_mpi")]
#[link(name = "fftw3")]
unsafe extern "C" {
    fn fftw_mpi_init();
    fn fftw_mpi_local_size_1d(
        n: isize,
        communicator: MPI_Comm,
        sign: c_int,
        flags: c_uint,
        inputs: *mut isize,
        first_input: *mut isize,
        outputs: *mut isize,
        first_output: *mut isize,
    ) -> isize;
    fn fftw_mpi_plan_dft_1d(
        n: isize,
        from: *mut Complex64,
        to: *mut Complex64,
        communicator: MPI_Comm,
        sign: c_int,
        flags: c_uint,
    ) -> *mut c_void;
    fn fftw_alloc_complex(count: usize) -> *mut Complex64;
    fn fftw_execute(plan: *mut c_void);
}

/// A measured plan with its own buffers. It lasts as long as the program.
pub struct Plan {
    handle: *mut c_void,
    buffers: [*mut Complex64; 2],
    length: usize,
}

impl Plan {
    pub fn new(world: &SimpleCommunicator, n: usize, is_in_place: bool) -> Self {
        let (n, communicator, mut parts) = (n as isize, world.as_raw(), [0; 4]);
        let [a, b, c, d] = &mut parts;
        // SAFETY: the calls are those of FFTW's manual, with buffers of the size that it asks for.
        let (handle, buffers) = unsafe {
            fftw_mpi_init();
            let room = fftw_mpi_local_size_1d(n, communicator, FORWARD, MEASURE, a, b, c, d) as usize;
            let from = fftw_alloc_complex(room);
            let to = if is_in_place { from } else { fftw_alloc_complex(room) };
            assert!(!from.is_null() && !to.is_null(), "FFTW is out of memory");
            let handle = fftw_mpi_plan_dft_1d(n, from, to, communicator, FORWARD, MEASURE);
            from.write_bytes(0, room);
            to.write_bytes(0, room);
            (handle, [from, to])
        };
        assert!(!handle.is_null() && parts[..2] == parts[2..], "FFTW made no plan with equal blocks");
        Plan { handle, buffers, length: parts[0] as usize }
    }

    pub fn input(&mut self) -> &mut [Complex64] {
        // SAFETY: the buffer has at least that many elements, all set.
        unsafe { std::slice::from_raw_parts_mut(self.buffers[0], self.length) }
    }

    pub fn output(&self) -> &[Complex64] {
        // SAFETY: likewise.
        unsafe { std::slice::from_raw_parts(self.buffers[1], self.length) }
    }

    pub fn run(&mut self) {
        // SAFETY: the plan and its buffers are alive, and no slice of them is.
        unsafe { fftw_execute(self.handle) }
    }
}
