//! How long communicators and MPI itself last, beside what is made from them.

use moa_runtime::density::Gate;
use moa_runtime::dist::mpi::environment::Universe;
use moa_runtime::dist::mpi::traits::{Communicator, Destination, Source};
use moa_runtime::dist::{self, DistError};

use crate::support::{World, place, signal};

/// Open MPI has 2¹⁶ communicators. Processes that share a core are too slow for this many calls.
pub fn arrays_outnumber_communicators(world: &World) {
    if place(world).1 == 1 {
        let all = Vec::from_iter((0..70_000).map(|k| dist::Array::from_fn(world, [1], |_| k).unwrap()));
        assert_eq!(all[69_999].gather(0).unwrap().unwrap().as_slice(), [69_999]);
        // A copy that outlived its original would use them up too.
        (0..70_000).for_each(|k| assert_eq!(dist::reduce(&world.duplicate(), k, i32::max), Ok(k)));
    }
}

pub fn arrays_and_their_communicator_end_in_any_order(world: &World) {
    let first = world.duplicate();
    let a = dist::Array::from_fn(&first, [4], |[i]| i).unwrap();
    let second = first.duplicate();
    drop(first);
    assert_eq!(a.halo(4).unwrap()[0].as_slice().iter().sum::<usize>(), 6);
    drop(a);
    assert_eq!(dist::reduce(&second, 1, |x, y| x + y), Ok(place(world).1));
}

pub fn the_callers_messages_are_left_alone(world: &World) {
    let (own, count) = place(world);
    dist::mpi::request::scope(|scope| {
        let earlier = ((own + count - 1) % count) as i32;
        let request = world.process_at_rank(earlier).immediate_send(scope, &1000_usize);
        assert_eq!(dist::reduce(world, own, |x, y| x + y), Ok(count * (count - 1) / 2));
        assert_eq!(world.any_process().receive::<usize>().0, 1000);
        request.wait();
    });
}

pub fn calls_before_the_start_are_errors() {
    assert_eq!(dist::reduce(&World::world(), 1, i32::max), Err(DistError::NotRunning));
}

pub fn calls_after_the_end_are_errors(universe: Universe) {
    let world = &universe.world();
    let a = dist::Array::from_fn(world, [12, 12], |_| 7).unwrap();
    let (plan, nd) = (dist::Fft::new(world, 12 << 16).unwrap(), dist::FftNd::new(world, &[12, 12]).unwrap());
    let (mut long, mut short) = (signal(plan.rows().len()), signal(12 * nd.rows().len()));
    let rho = dist::DensityMatrix::<f64>::new(world, 3);
    drop(universe);

    let mut results = vec![
        a.gather(0).map(drop),
        a.halo(1).map(drop),
        a.reshape([144]).map(drop),
        a.transpose().map(drop),
        plan.forward(&mut long),
        plan.inverse_transposed(&mut long),
        nd.forward(&mut short),
        dist::reduce(world, 1, i32::max).map(drop),
        dist::Array::<f64, 1>::zeros(world, [3]).map(drop),
        dist::Array::<f64, 1>::scatter(world, 0, None).map(drop),
        dist::Fft::<f64>::new(world, 12).map(drop),
        dist::FftNd::<f64>::new(world, &[4, 4]).map(drop),
        dist::DensityMatrix::<f64>::new(world, 3).map(drop),
    ];
    if let Ok(mut rho) = rho {
        results.extend([
            rho.apply(&Gate::h(), &[2]),
            rho.probabilities().map(drop),
            rho.purity().map(drop),
            rho.measure(0, 0.5).map(drop),
            rho.reset(0),
        ]);
    }
    for (case, result) in results.into_iter().enumerate() {
        assert_eq!(result, Err(DistError::NotRunning), "{case}");
    }
    assert_eq!(a.as_slice(), vec![7; 12 * a.rows().len()]);
}
