//! Says which code is forced inline, as SIMD kernels need. Without optimisation, that would only make huge stack frames.
//!
//! A generic function is compiled by the crate that calls it, which in a debug build is taken to be unoptimised. A
//! prebuilt kernel is compiled here, and so as this crate is.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(inlined, inlined_fft, inlined_density)");
    let is_debug = var("CARGO_CFG_DEBUG_ASSERTIONS").is_ok();
    let is_optimised = var("OPT_LEVEL").is_ok_and(|level| level != "0");
    for family in ["FFT", "DENSITY"] {
        let is_prebuilt =
            ["F32", "F64"].iter().any(|real| var(format!("CARGO_FEATURE_PREBUILT_{family}_{real}")).is_ok());
        if !is_debug || (is_optimised && is_prebuilt) {
            println!("cargo::rustc-cfg=inlined_{}", family.to_lowercase());
            println!("cargo::rustc-cfg=inlined");
        }
    }
}
