//! Solves Burgers' equation on a periodic square by the pseudo-spectral method, and draws the speed of the flow.
//!
//! ```text
//! cargo run --release --example burgers [-- PICTURE.ppm]
//! ```
//!
//! The velocity is `−∇φ`, where `∂φ/∂t = ν·∇²φ + |∇φ|² / 2`. Derivatives are products in Fourier space, and the square is
//! taken on the grid. Flows spread from a few sources and meet in shocks.
//!
//! Cole and Hopf's `φ = 2ν·ln θ` turns this into the heat equation for `θ`, which gives a closed form to check against.

use std::error::Error;
use std::f64::consts::TAU;
use std::path::PathBuf;
use std::process::ExitCode;

use moa_runtime::fft::{self, FftError};
use moa_runtime::{Array, Complex64, moa};

type Field = Array<f64, 2>;
type Spectrum = Array<Complex64, 2>;

const USAGE: &str = "usage: cargo run --release --example burgers [-- PICTURE.ppm]";
const SOURCES: [[f64; 2]; 7] =
    [[0.7, 0.9], [1.2, 3.6], [2.6, 2.0], [3.1, 5.1], [4.4, 3.3], [4.9, 0.6], [5.7, 5.0]];
const AXES: &[usize] = &[0, 1];
const TOLERANCE: f64 = 1e-6;

/// A grid on the square of side 2π.
struct Flow {
    shape: [usize; 2],
    viscosity: f64,
    /// The wavenumbers down and across. Only half of the latter are kept, as the field is real.
    down: Array<f64, 1>,
    across: Array<f64, 1>,
}

impl Flow {
    fn new(shape @ [rows, columns]: [usize; 2], viscosity: f64) -> Self {
        let (down, across) =
            (fft::fftfreq(rows, 1.0 / rows as f64), fft::rfftfreq(columns, 1.0 / columns as f64));
        Flow { shape, viscosity, down, across }
    }

    /// `θ` is the heat that has spread from each source, and from its images in the squares around.
    fn exact(&self, time: f64) -> Field {
        let ([rows, columns], spread) = (self.shape, 4.0 * self.viscosity * time);
        moa! {
            sources: <s 2> = SOURCES;
            fn heat(n, source) {
                let distance = ((iota(n) as f64) * (TAU / n as f64) - source) outer(+) (TAU * (iota(5) as f64 - 2.0));
                sum@<1>(exp(-distance * distance / spread))
            }
            let down = store(heat@<0 0>(rows, sources[.., 0]));
            let across = store(heat@<0 0>(columns, sources[.., 1]));
            2.0 * self.viscosity * ln((transpose(down) dot across) / time)
        }
    }

    /// `|∇φ|²` on the grid.
    fn speed_squared(&self, phi: &Spectrum) -> Result<Field, FftError> {
        let (Flow { down, across, .. }, i) = (self, Complex64::I);
        let u = fft::irfftn(&moa!(phi: <n m>, down: <n>; i * (phi *@<1 0> down)), AXES, self.shape[1])?;
        let v = fft::irfftn(&moa!(phi: <n m>, across: <m>; i * (phi *@<1 1> across)), AXES, self.shape[1])?;
        Ok(moa!(u, v: <n m>; u * u + v * v))
    }

    /// Runge and Kutta's fourth-order steps, with the viscous term taken exactly as a factor that decays.
    fn advance(&self, phi: &Field, duration: f64, steps: usize) -> Result<Spectrum, FftError> {
        let (Flow { down, across, .. }, dt) = (self, duration / steps as f64);
        let decay = moa!(down: <n>, across: <m>; exp(-self.viscosity * dt / 2.0 * ((down * down) outer(+) (across * across))));
        // Twice the nonlinear term.
        let rate = |phi: &Spectrum| fft::rfftn(&self.speed_squared(phi)?, AXES);
        let (mut phi, h) = (fft::rfftn(phi, AXES)?, dt / 2.0);
        for _ in 0..steps {
            let a = rate(&phi)?;
            let b = rate(&moa!(phi, a, decay: <n m>; decay * (phi + h / 2.0 * a)))?;
            let c = rate(&moa!(phi, b, decay: <n m>; decay * phi + h / 2.0 * b))?;
            let d = rate(&moa!(phi, c, decay: <n m>; decay * (decay * phi + h * c)))?;
            moa! {
                phi, a, b, c, d, decay: <n m>;
                phi = decay * (decay * (phi + h / 6.0 * a) + h / 3.0 * (b + c)) + h / 6.0 * d
            }
        }
        Ok(phi)
    }

    /// Gives the solution at the end, and its greatest distance from the closed form.
    fn solve(&self, [start, end]: [f64; 2], steps: usize) -> Result<(Spectrum, f64), FftError> {
        let spectrum = self.advance(&self.exact(start), end - start, steps)?;
        let (found, exact) = (fft::irfftn(&spectrum, AXES, self.shape[1])?, self.exact(end));
        Ok((spectrum, moa!(found, exact: <n m>; max(ravel((found - exact).abs())))))
    }
}

/// A binary PPM file, in which rest is black, and the greatest speed goes through blue to white.
fn picture(squares: &Field) -> Vec<u8> {
    let [rows, columns] = squares.shape();
    let pixels = moa! {
        squares: <n m>;
        let share = sqrt(squares / max(ravel(squares)));
        (255.0 * ((2.0 * share) outer(-) <1.0_f64 0.5 0.0>).clamp(0.0, 1.0)).round() as u8
    };
    [format!("P6\n{columns} {rows}\n255\n").as_bytes(), pixels.as_slice()].concat()
}

fn run() -> Result<(), Box<dyn Error>> {
    let path = match &Vec::from_iter(std::env::args_os().skip(1))[..] {
        [] => PathBuf::from("burgers.ppm"),
        [flag] if flag == "--help" || flag == "-h" => {
            println!("{USAGE}");
            return Ok(());
        }
        [path] if !path.as_encoded_bytes().starts_with(b"-") => PathBuf::from(path),
        _ => return Err(format!("expected one file at most\n{USAGE}").into()),
    };
    let (flow, steps) = (Flow::new([384, 384], 0.04), 400);
    let (spectrum, error) = flow.solve([1.0, 2.0], steps)?;
    println!(
        "After {steps} steps on {:?} points, the potential is off its closed form by {error:.1e}",
        flow.shape
    );
    std::fs::write(&path, picture(&flow.speed_squared(&spectrum)?))
        .map_err(|error| format!("{}: {error}", path.display()))?;
    println!("The speed of the flow: {}", path.display());
    if error < TOLERANCE { Ok(()) } else { Err(format!("that is more than {TOLERANCE:e}").into()) }
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// The flow is more viscous than the picture's, so that a coarse grid resolves it.
#[test]
fn the_solution_follows_the_closed_form() {
    let (_, error) = Flow::new([32, 27], 0.5).solve([1.0, 1.5], 8).unwrap();
    assert!(error < TOLERANCE, "{error:e}");
}

#[test]
fn the_picture_runs_from_black_to_white() {
    let squares = Array::from_vec([1, 3], vec![0.0, 1.0, 4.0]).unwrap();
    assert_eq!(picture(&squares), b"P6\n3 1\n255\n\x00\x00\x00\x00\x80\xff\xff\xff\xff");
}
