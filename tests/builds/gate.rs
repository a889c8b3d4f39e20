use moa_runtime::density::{DensityMatrix, Gate};

fn main() {
    let mut rho = DensityMatrix::<f64>::new(std::env::args().len()).unwrap();
    println!("{:?}", rho.apply(&Gate::h(), &[0]));
}
