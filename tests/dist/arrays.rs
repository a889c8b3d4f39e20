use moa_runtime::dist::mpi::topology::Color;
use moa_runtime::dist::mpi::traits::Communicator;
use moa_runtime::{Array, dist, moa};

use crate::support::{World, place, rows_of};

/// Even, uneven, with fewer rows than processes, and empty along each axis.
const SHAPES: [[usize; 3]; 9] =
    [[12, 12, 1], [7, 5, 3], [1, 9, 2], [2, 1, 1], [33, 70, 1], [0, 3, 2], [3, 0, 2], [3, 2, 0], [1, 1, 1]];

fn label([i, j, k]: [usize; 3]) -> i64 {
    (10_000 * i + 10 * j + k) as i64
}

fn labelled(world: &World, shape: [usize; 3]) -> dist::Array<i64, 3> {
    dist::Array::from_fn(world, shape, label).unwrap()
}

#[track_caller]
fn assert_holds<const R: usize>(spread: &dist::Array<i64, R>, whole: &Array<i64, R>) {
    assert_eq!(spread.shape(), whole.shape());
    assert_eq!(
        spread.as_slice(),
        rows_of(whole.as_slice(), spread.rows(), whole.shape()[1..].iter().product())
    );
}

pub fn blocks_cover_the_array(world: &World) {
    let (own, count) = place(world);
    for shape in SHAPES {
        let (a, mut b) = (labelled(world, shape), dist::Array::<i64, 3>::zeros(world, shape).unwrap());
        assert_eq!(a.rows(), own * shape[0] / count..(own + 1) * shape[0] / count);
        moa!(a, b: <n m k>; b += 2 * a);
        let b = dist::Array::from_vec(world, shape, b.into_vec()).unwrap();
        assert_holds(&b, &Array::from_fn(shape, |index| 2 * label(index)));
    }
}

pub fn scatter_and_gather_are_inverse(world: &World) {
    let (own, count) = place(world);
    for (shape, root) in SHAPES.into_iter().zip((0..count).cycle()) {
        let whole = Array::from_fn(shape, label);
        let spread = dist::Array::scatter(world, root, (own == root).then_some(&whole)).unwrap();
        assert_holds(&spread, &whole);
        let other = (root + 1) % count;
        assert_eq!(spread.gather(other).unwrap(), (own == other).then_some(whole));
    }
}

pub fn reductions_keep_the_order_of_the_processes(world: &World) {
    let (own, count) = place(world);
    let joined = dist::reduce(world, own as u64 + 1, |x, y| x * 10_u64.pow(y.ilog10() + 1) + y).unwrap();
    assert_eq!(joined.to_string(), "1234"[..count]);

    let mut values = Vec::from_iter((0..70_001).map(|k| k * (own + 1)));
    dist::reduce_each(world, &mut values, |x, y| x + y).unwrap();
    assert!(values.iter().enumerate().all(|(k, &sum)| sum == k * count * (count + 1) / 2));
    dist::reduce_each(world, &mut values[..0], |x, y| x + y).unwrap();
}

pub fn halos_wrap_round(world: &World) {
    for shape @ [n, m, k] in SHAPES {
        let a = labelled(world, shape);
        for width in [0, 1, 2, 5, n].into_iter().filter(|&width| width <= n) {
            let from =
                |first: usize| Array::from_fn([width, m, k], |[i, j, k]| label([(first + i) % n, j, k]));
            assert_eq!(a.halo(width).unwrap(), [from(a.rows().start + n - width), from(a.rows().end)]);
        }
    }
}

pub fn reshape_and_transpose(world: &World) {
    for shape @ [n, m, k] in SHAPES.into_iter().chain([[301, 500, 1]]) {
        let a = labelled(world, shape);
        assert_holds(&a.transpose().unwrap(), &Array::from_fn([m, n, k], |[j, i, k]| label([i, j, k])));
        let flat = Array::from_fn(shape, label).into_vec();
        let turned = a.reshape([m * k, n]).unwrap().transpose().unwrap();
        assert_holds(&turned, &Array::from_fn([n, m * k], |[j, i]| flat[i * n + j]));
    }
}

pub fn long_messages_go_in_parts(world: &World) {
    // Parts end inside elements, and the processes have to settle on one limit.
    dist::set_message_limit(1003 + place(world).0);
    scatter_and_gather_are_inverse(world);
    reductions_keep_the_order_of_the_processes(world);
    halos_wrap_round(world);
    reshape_and_transpose(world);
    crate::fft::long_signals_agree_with_one_process(world);
    crate::density::read_outs_agree_with_one_process(world);
    dist::set_message_limit(usize::MAX);
}

pub fn parts_of_the_world_work_apart(world: &World) {
    let parity = world.rank() % 2;
    let half = world.split_by_color(Color::with_value(parity)).unwrap();
    let shape = [5 + parity as usize, 4, 1];
    assert_holds(
        &labelled(&half, shape).transpose().unwrap().transpose().unwrap(),
        &Array::from_fn(shape, label),
    );
}
