//! Every process checks the whole text, so all have the same error. After each, the next call still works.

use std::fmt::Debug;

use moa_runtime::density::{Circuit, Gate};
use moa_runtime::dist::{self, DistError};

use crate::scarce::with_memory;
use crate::support::{World, place, signal};

#[track_caller]
fn message<X: Debug>(result: Result<X, DistError>) -> String {
    result.unwrap_err().to_string()
}

pub fn bad_arguments_are_refused_on_all(world: &World) {
    let count = place(world).1;
    let a = dist::Array::<f64, 2>::zeros(world, [3, 4]).unwrap();
    assert_eq!(
        message(a.gather(count)),
        format!("there is no process {count} among {count}, which count from 0")
    );
    assert!(matches!(dist::Array::<f64, 2>::scatter(world, 9, None), Err(DistError::Root { root: 9, .. })));
    assert!(
        message(dist::Array::<f64, 2>::scatter(world, 0, None)).ends_with("the root has no array to scatter")
    );
    assert_eq!(message(a.halo(4)), "a halo of 4 is wider than shape <3 4>");
    assert_eq!(message(a.reshape([5])), "shape <5> holds 5 elements, but the data has 12");
    assert!(message(dist::Array::<f64, 2>::zeros(world, [1 << 40, 1 << 40])).contains("too large"));
    assert!(message(dist::FftNd::<f64>::new(world, &[8])).contains("use `dist::Fft`"));
    assert_eq!(message(dist::FftNd::<f64>::along(world, &[4, 4], &[0, 0])), "axis 0 is listed twice");
    assert_eq!(
        message(dist::FftNd::<f64>::along(world, &[4, 4], &[2])),
        "there is no axis 2 in a shape of rank 2"
    );
    assert!(message(dist::DensityMatrix::<f64>::new(world, 32)).contains("295147905179352825856 bytes"));
    if let Ok(mut rho) = dist::DensityMatrix::<f64>::new(world, 3) {
        assert_eq!(message(rho.apply(&Gate::h(), &[3])), "there is no qubit 3 among 3, which count from 0");
        assert!(message(rho.apply(&Gate::rz(f64::NAN), &[2])).contains("not finite"));
        assert_eq!(message(rho.run(&Circuit::new(4))), "this acts on 4 qubits, but was given 3");
        assert_eq!(message(rho.measure(2, 1.0)), "the random number is 1, but must be in [0, 1)");
        assert_eq!(rho.probabilities().unwrap()[0], 1.0);
    }
}

pub fn unsuitable_process_counts_are_refused(world: &World) {
    let count = place(world).1;
    let start = format!("there are {count} processes, but their number must");
    if count > 1 {
        assert_eq!(message(dist::Fft::<f64>::new(world, 25)), format!("{start} divide the length, 25"));
    }
    if count > 2 {
        let refused = dist::DensityMatrix::<f64>::new(world, 1);
        assert_eq!(message(refused), format!("{start} be a power of two up to 2, for 1 qubits"));
    }
    assert_eq!(dist::DensityMatrix::<f64>::new(world, 4).is_ok(), count != 3);
    if count == 2 {
        let refused = dist::DensityMatrix::<f64>::new(world, 2).unwrap().apply(&Gate::cx(), &[0, 1]);
        assert_eq!(message(refused), format!("{start} be at most 1, for an operation on 2 of 2 qubits"));
    }
}

pub fn arguments_that_differ_are_named(world: &World) {
    let (own, count) = place(world);
    if count == 1 {
        return;
    }
    let (last, odd) = (count - 1, usize::from(own == count - 1));
    assert_eq!(
        message(dist::Array::<f64, 2>::zeros(world, [4, 4 + odd])),
        format!(
            "process {last} called for an array <4 5> of f64, but process 0 called for an array <4 4> of f64"
        )
    );
    let a = dist::Array::<f64, 2>::zeros(world, [4, 4]).unwrap();
    let mut results = vec![
        a.halo(odd).map(drop),
        a.gather(odd).map(drop),
        if odd == 1 { a.transpose().map(drop) } else { a.reshape([16]).map(drop) },
        dist::reduce_each(world, &mut [0; 2][odd..], |x, y| x + y),
        dist::Fft::<f64>::new(world, 12 << odd).map(drop),
        dist::FftNd::<f64>::along(world, &[4, 4], &[odd]).map(drop),
    ];
    let plan = dist::Fft::new(world, 12).unwrap();
    let mut block = signal(12 / count);
    results.push(if odd == 1 { plan.inverse(&mut block) } else { plan.forward(&mut block) });
    assert_eq!(block, signal(12 / count));
    if let Ok(mut rho) = dist::DensityMatrix::<f64>::new(world, 4) {
        let mut circuit = Circuit::new(4);
        circuit.gate(Gate::rx(1.0 + odd as f64), &[3]).unwrap();
        results.extend([
            rho.apply(&Gate::h(), &[odd]),
            rho.apply(&Gate::ry(1.0 + odd as f64), &[3]),
            rho.run(&circuit),
            rho.measure(0, 0.5 * odd as f64).map(drop),
        ]);
        assert_eq!(rho.probabilities().unwrap()[0], 1.0);
    }
    for (case, result) in results.iter().enumerate() {
        assert!(
            matches!(*result, Err(DistError::Arguments { process, .. }) if process == last),
            "{case}: {result:?}"
        );
    }
}

pub fn one_call_on_different_arrays_is_named(world: &World) {
    let (own, count) = place(world);
    if count == 1 {
        return;
    }
    let [a, b] = [1, 2].map(|value| dist::Array::from_fn(world, [4], |_| value).unwrap());
    let text = message(if own == 1 { b.gather(0) } else { a.gather(0) });
    assert!(
        text.starts_with("process 1 called gather(0) of an array <4>, made by collective call"),
        "{text}"
    );
    // A constructor that only one process calls does not put the later ones out of step.
    let mixed =
        if own == 1 { dist::Array::<u8, 1>::zeros(world, [4]).map(drop) } else { a.halo(1).map(drop) };
    assert!(matches!(mixed, Err(DistError::Arguments { process: 1, .. })));
    assert_eq!(dist::reduce(world, 1, |x, y| x + y), Ok(count));
}

pub fn one_process_failing_stops_all(world: &World) {
    let (own, count) = place(world);
    if count == 1 {
        return;
    }
    let (plan, x) = (dist::Fft::new(world, 3 << 12).unwrap(), signal((3 << 12) / count));
    let mut block = x.clone();
    assert_eq!(
        message(plan.forward(&mut block[usize::from(own == 1)..])),
        format!("on process 1: the block has {} elements, but the plan takes {}", x.len() - 1, x.len())
    );
    let a = dist::Array::<f64, 2>::zeros(world, [300, 300]).unwrap();
    let nd = dist::FftNd::new(world, &[96, 128]).unwrap();
    let mut rho = dist::DensityMatrix::<f64>::new(world, 7).ok();
    let mut results = with_memory(own == 1, || {
        vec![
            dist::Array::<f64, 2>::zeros(world, [300, 300]).map(drop),
            a.transpose().map(drop),
            a.gather(1).map(drop),
            a.halo(20).map(drop),
            plan.forward(&mut block),
            nd.forward(&mut block),
        ]
    });
    assert_eq!(block, x);
    if let Some(rho) = &mut rho {
        results.push(with_memory(own == 1, || rho.apply(&Gate::h(), &[6])));
        results.push(with_memory(own == 1, || dist::DensityMatrix::<f64>::new(world, 7).map(drop)));
        assert_eq!(rho.probabilities().unwrap()[0], 1.0);
    }
    for result in results {
        let message = message(result);
        assert!(
            message.starts_with("on process 1: cannot allocate") && message.contains("bytes"),
            "{message}"
        );
    }
    plan.forward(&mut block).unwrap();
}
