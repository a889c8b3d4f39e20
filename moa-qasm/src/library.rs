//! The gates that need no definition: those of `qelib1.inc` as Qiskit extends it, those of `stdgates.inc`, and a few
//! more that devices have.

use std::f64::consts::PI;

use moa_runtime::density::{DensityError, Gate};
use moa_runtime::{Complex, Real, moa};

macro_rules! library {
    ($($variant:ident $name:literal ($($angle:ident),*) $qubits:literal $(= $gate:expr)?;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Standard { $($variant),* }

        impl Standard {
            pub fn named(name: &str) -> Option<Self> {
                match name { $($name => Some(Self::$variant),)* _ => None }
            }

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            pub fn signature(self) -> Signature {
                match self {
                    $(Self::$variant => Signature { angles: <[&str]>::len(&[$(stringify!($angle)),*]), qubits: $qubits }),*
                }
            }

            /// Nothing, for one that leaves the state as it is.
            pub fn gate<T: Real>(self, angles: &[f64]) -> Result<Option<Gate<T>>, DensityError> {
                let mut angles = angles.iter().map(|&angle| narrowed::<T>(angle));
                Ok(match self {$(
                    Self::$variant => {
                        $(let $angle = angles.next().unwrap_or(T::nan());)*
                        None$(.or(Some($gate)))?
                    }
                )*})
            }
        }
    };
}

library! {
    BuiltInU "U" (theta, phi, lambda) 1 = Gate::u(theta, phi, lambda);
    BuiltInCx "CX" () 2 = Gate::cx();
    GlobalPhase "gphase" (_gamma) 0;
    Delay "delay" (_duration) 1;
    Id "id" () 1;
    U0 "u0" (_duration) 1;
    X "x" () 1 = Gate::x();
    Y "y" () 1 = Gate::y();
    Z "z" () 1 = Gate::z();
    H "h" () 1 = Gate::h();
    S "s" () 1 = Gate::s();
    Sdg "sdg" () 1 = Gate::sdg();
    T "t" () 1 = Gate::t();
    Tdg "tdg" () 1 = Gate::tdg();
    Sx "sx" () 1 = Gate::sx();
    Sxdg "sxdg" () 1 = Gate::sxdg();
    Rx "rx" (theta) 1 = Gate::rx(theta);
    Ry "ry" (theta) 1 = Gate::ry(theta);
    Rz "rz" (theta) 1 = Gate::rz(theta);
    P "p" (lambda) 1 = Gate::p(lambda);
    Phase "phase" (lambda) 1 = Gate::p(lambda);
    U "u" (theta, phi, lambda) 1 = Gate::u(theta, phi, lambda);
    U1 "u1" (lambda) 1 = Gate::p(lambda);
    U2 "u2" (phi, lambda) 1 = Gate::u2(phi, lambda);
    U3 "u3" (theta, phi, lambda) 1 = Gate::u(theta, phi, lambda);
    Cx "cx" () 2 = Gate::cx();
    Cy "cy" () 2 = Gate::cy();
    Cz "cz" () 2 = Gate::cz();
    Ch "ch" () 2 = Gate::ch();
    Csx "csx" () 2 = Gate::csx();
    Cp "cp" (lambda) 2 = Gate::cp(lambda);
    Cphase "cphase" (lambda) 2 = Gate::cp(lambda);
    Crx "crx" (theta) 2 = Gate::crx(theta);
    Cry "cry" (theta) 2 = Gate::cry(theta);
    Crz "crz" (theta) 2 = Gate::crz(theta);
    Cu "cu" (theta, phi, lambda, gamma) 2 = Gate::cu(theta, phi, lambda, gamma);
    Cu1 "cu1" (lambda) 2 = Gate::cp(lambda);
    Cu3 "cu3" (theta, phi, lambda) 2 = Gate::cu3(theta, phi, lambda);
    Swap "swap" () 2 = Gate::swap();
    Iswap "iswap" () 2 = Gate::iswap();
    Ecr "ecr" () 2 = Gate::ecr();
    Rxx "rxx" (theta) 2 = Gate::rxx(theta);
    Ryy "ryy" (theta) 2 = Gate::ryy(theta);
    Rzz "rzz" (theta) 2 = Gate::rzz(theta);
    Rzx "rzx" (theta) 2 = Gate::rzx(theta);
    Ccx "ccx" () 3 = Gate::ccx();
    Cswap "cswap" () 3 = Gate::cswap();
    Rccx "rccx" () 3 = multiplexed(2, &[(0b01, Gate::z()), (0b11, Gate::y())])?;
    Rc3x "rc3x" () 4 = multiplexed(3, &[(0b011, times_i(Gate::z())?), (0b111, times_i(Gate::y())?)])?;
    C3x "c3x" () 4 = multiplexed(3, &[(0b111, Gate::x())])?;
    C3sqrtx "c3sqrtx" () 4 = multiplexed(3, &[(0b111, Gate::sx())])?;
    C4x "c4x" () 5 = multiplexed(4, &[(0b1111, Gate::x())])?;
}

/// How many arguments of each sort a gate takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signature {
    pub angles: usize,
    pub qubits: usize,
}

impl Standard {
    /// Whether it needs no `include`.
    pub fn is_built_in(self) -> bool {
        matches!(self, Self::BuiltInU | Self::BuiltInCx | Self::GlobalPhase)
    }
}

/// Every gate has a period of 4π. In single precision, a larger angle would lose digits to its whole turns.
fn narrowed<T: Real>(angle: f64) -> T {
    let angle = if size_of::<T>() < size_of::<f64>() { angle % (4.0 * PI) } else { angle };
    T::from(angle).unwrap_or(T::nan())
}

fn times_i<T: Real>(gate: Gate<T>) -> Result<Gate<T>, DensityError> {
    Gate::new(moa!(#![inline] matrix: <4> = gate.matrix(); matrix * { Complex::<T>::i() }).as_slice())
}

/// Does a gate to the last qubit for each of some values of the controls, and nothing for the others.
fn multiplexed<T: Real>(controls: usize, cases: &[(usize, Gate<T>)]) -> Result<Gate<T>, DensityError> {
    let values = 1_usize << controls;
    let entry = |row: usize, column: usize| match cases
        .iter()
        .find(|(value, _)| [row % values, column % values] == [*value; 2])
    {
        Some((_, gate)) => gate.matrix()[row / values * 2 + column / values],
        None => Complex::from(if row == column { T::one() } else { T::zero() }),
    };
    Gate::new(moa!(#![inline] iota(2 * values) outer(entry) iota(2 * values)).as_slice())
}
