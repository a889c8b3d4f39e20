//! Kernels start threads only where MPI's level of `Threading` allows them.

use std::sync::Barrier;
use std::thread;

use moa_runtime::density::{DensityMatrix, Gate};
use moa_runtime::{Complex64, dist, fft};

use crate::support::{World, place};

/// Runs kernels that are large enough to share, and tells whether any kernel so far has started rayon's pool.
fn pool_has_started(world: &World) -> bool {
    let mut ones = vec![Complex64::ONE; 1 << 16];
    dist::Fft::new(world, place(world).1 << 16).unwrap().forward(&mut ones).unwrap();
    fft::forward(&mut ones).unwrap();
    DensityMatrix::<f64>::new(8).unwrap().apply(&Gate::h(), &[0]).unwrap();
    if let Ok(mut rho) = dist::DensityMatrix::<f64>::new(world, 9) {
        rho.apply(&Gate::h(), &[0]).unwrap();
    }
    rayon::ThreadPoolBuilder::new().build_global().is_err()
}

pub fn no_kernel_starts_a_thread(world: &World) {
    assert!(!pool_has_started(world));
}

pub fn kernels_use_threads_where_mpi_allows(world: &World) {
    assert!(pool_has_started(world));
}

/// Two threads make an array from the world in turn, and then each transposes its own.
pub fn threads_communicate_at_once(world: &World) {
    let made = &Barrier::new(2);
    let work = |turn: usize| {
        let mut own = None;
        for now in 0..2 {
            if now == turn {
                own = dist::Array::from_fn(&World::world(), [4, 4], |[i, j]| turn + i * j).ok();
            }
            made.wait();
        }
        let symmetric = own.unwrap();
        (0..100).for_each(|_| assert_eq!(symmetric.transpose().unwrap().local(), symmetric.local()));
    };
    thread::scope(|scope| {
        scope.spawn(|| work(1));
        work(0);
    });
    // The copy that each process has kept was made on another thread.
    assert_eq!(dist::reduce(world, 1, |x, y| x + y), Ok(place(world).1));
}
