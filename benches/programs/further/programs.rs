//! Programs of the same kinds as the main suite's, as a check that its gains are general.
use moa_runtime::{Array, moa};

type Cube = Array<f64, 3>;
type Matrix = Array<f64, 2>;
type Vector = Array<f64, 1>;

/// Pearson's correlation between each two columns.
#[inline(never)]
pub fn correlation(data: &Matrix) -> Matrix {
    moa! {
        data: <n m>;
        let centred = data -@<1 1> store(mean(data));
        let scaled = centred /@<1 1> store(sqrt(sum(centred * centred)));
        transpose(scaled) dot scaled
    }
}

/// Explicit steps of the heat equation, there and back between two grids.
#[inline(never)]
pub fn heat_3d(rounds: usize, a: &mut Cube, b: &mut Cube) {
    for _ in 0..rounds {
        moa! {
            a, b: <n n n>;
            fn step(u) = each(i in 1..n - 1, j in 1..n - 1, k in 1..n - 1; 0.25 * u[i, j, k] + 0.125
                * (u[i - 1, j, k] + u[i + 1, j, k] + u[i, j - 1, k] + u[i, j + 1, k] + u[i, j, k - 1] + u[i, j, k + 1]));
            b[1..n - 1, 1..n - 1, 1..n - 1] = step(a);
            a[1..n - 1, 1..n - 1, 1..n - 1] = step(b)
        }
    }
}

/// Two dense layers, with a rectifier between them and a softmax after.
#[inline(never)]
pub fn perceptron(
    x: &Array<f32, 2>,
    [w1, w2]: [&Array<f32, 2>; 2],
    [b1, b2]: [&Array<f32, 1>; 2],
) -> Array<f32, 2> {
    moa! {
        x: <b n>, w1: <n h>, w2: <h m>, b1: <h>, b2: <m>;
        fn softmax(x) { let e = exp(x - max(x)); e / sum(e) }
        let hidden = store(((x dot w1) +@<1 1> b1).max(0.0));
        softmax@<1>(store((hidden dot w2) +@<1 1> b2))
    }
}

/// Logistic regression by gradient descent, from zero.
#[inline(never)]
pub fn logistic(steps: usize, rate: f64, x: &Matrix, y: &Vector) -> Vector {
    let mut w = Vector::zeros([x.shape()[1]]);
    for _ in 0..steps {
        w = moa!(x: <n d>, y: <n>, w: <d>; w - rate * ((1.0 / (1.0 + exp(-(x dot w))) - y) dot x));
    }
    w
}

/// Lloyd's algorithm. A centre with no points moves to the origin.
#[inline(never)]
pub fn k_means(steps: usize, points: &Matrix, centres: &mut Matrix) {
    for _ in 0..steps {
        let (mut totals, mut counts) = (Matrix::zeros(centres.shape()), vec![0.0_f64; centres.shape()[0]]);
        moa! {
            points: <n d>, centres, totals: <k d>, counts: <k>;
            let distance = each(i in 0..n, c in 0..k; sum(p in 0..d; (points[i, p] - centres[c, p]).powi(2)));
            let label = store(argmin@<1>(distance));
            totals[label] += points;
            counts[label] += 1.0;
            centres = totals /@<1 0> counts.max(1.0)
        }
    }
}

/// The greatest of each 2 × 2 patch of images (batch, row, column, channel), after a rectifier.
#[inline(never)]
pub fn pooling(x: &Array<f32, 4>) -> Array<f32, 4> {
    moa! {
        x: <b n m c>;
        each(image in 0..b, i in 0..n / 2, j in 0..m / 2, l in 0..c;
             max(p in 0..2, q in 0..2; x[image, 2 * i + p, 2 * j + q, l].max(0.0)))
    }
}

/// αAx + βBx.
#[inline(never)]
pub fn gesummv(alpha: f64, beta: f64, a: &Matrix, b: &Matrix, x: &Vector) -> Vector {
    moa!(a, b: <n m>, x: <m>; alpha * (a dot x) + beta * (b dot x))
}

/// Multiplies each row of a cube by one matrix, in place.
#[inline(never)]
pub fn doitgen(a: &mut Cube, c: &Matrix) {
    moa!(a: <r q p>, c: <p p>; a = store(a dot c))
}
