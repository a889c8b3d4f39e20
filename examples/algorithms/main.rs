//! Algorithms that most fields share, each in a few lines of `moa!`.
//!
//! ```text
//! cargo run --release --example algorithms [-- PICTURE.ppm]
//! ```
//!
//! The picture, of heat spreading over a plate, goes to `heat.ppm` unless another file is named.

mod convolution;
mod heat;
mod kronecker;
mod lu;
mod matrices;
mod qr;

use std::path::PathBuf;
use std::process::ExitCode;

use moa_runtime::{Array, moa};

use self::matrices::{distance, identity, sample};

const USAGE: &str = "usage: cargo run --release --example algorithms [-- PICTURE.ppm]";

fn main() -> ExitCode {
    let path = match &Vec::from_iter(std::env::args_os().skip(1))[..] {
        [] => PathBuf::from("heat.ppm"),
        [flag] if flag == "--help" || flag == "-h" => {
            println!("{USAGE}");
            return ExitCode::SUCCESS;
        }
        [path] if !path.as_encoded_bytes().starts_with(b"-") => PathBuf::from(path),
        _ => {
            eprintln!("error: expected one file at most\n{USAGE}");
            return ExitCode::FAILURE;
        }
    };

    let (a, x) = (sample([100, 100]), Array::from_fn([100], |[i]| i as f64));
    let (mut factors, b) = (a.clone(), moa!(a: <n n>, x: <n>; a dot x));
    let order = lu::factorise(&mut factors).expect("the sample is not singular");
    println!(
        "LU: the solution of 100 equations is off by {:.1e}",
        distance(&lu::solve(&factors, &order, b.as_slice()), &x)
    );
    let [q, r] = qr::factorise(&a);
    println!("QR: q dot r is off by {:.1e}", distance(&moa!(q, r: <n n>; q dot r), &a));

    let small = Array::from_fn([2, 2], |[i, j]| (2 * i + j + 1) as f64);
    let blocks = kronecker::product(&identity(2), &small);
    println!("\nThe Kronecker product of the identity and [[1 2] [3 4]]:\n{blocks}");
    println!("\nIts convolution with [[1 2] [3 4]]:\n{}", convolution::of_image(&blocks, &small));
    println!(
        "\nThe squares, convolved with [1 -1]: {}",
        convolution::of_signal(&[0.0, 1.0, 4.0, 9.0, 16.0], &[1.0, -1.0])
    );

    if let Err(error) = std::fs::write(&path, heat::picture(&heat::diffuse(heat::plate(256), 150))) {
        eprintln!("error: {}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    println!("\nHeat on a plate, after 150 steps: {}", path.display());
    ExitCode::SUCCESS
}
