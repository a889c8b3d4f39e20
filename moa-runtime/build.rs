//! Says which kernels are compiled in this crate, and which code is forced inline.
//!
//! SIMD kernels must be inlined to be fast, but without optimisation that only makes huge stack frames. A generic
//! function is compiled by the crate that calls it, which in a debug build is taken to be unoptimised. A prebuilt kernel
//! is compiled here, and so as this crate is.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_debug = var("CARGO_CFG_DEBUG_ASSERTIONS").is_ok();
    let is_optimised = var("OPT_LEVEL").is_ok_and(|level| level != "0");
    let mut is_any_inlined = false;
    for family in ["fft", "density"] {
        let kernels = ["f32", "f64"].map(|real| format!("prebuilt_{family}_{real}"));
        let is_asked = |kernel: &String| var(format!("CARGO_FEATURE_{}", kernel.to_uppercase())).is_ok();
        let is_inlined = !is_debug || (is_optimised && kernels.iter().any(is_asked));
        for kernel in &kernels {
            // Both precisions have one source, and inlined source must not reach an unoptimised crate.
            set(kernel, is_asked(kernel) || (is_debug && is_inlined));
        }
        set(&format!("inlined_{family}"), is_inlined);
        is_any_inlined |= is_inlined;
    }
    set("inlined", is_any_inlined);
}

fn set(condition: &str, holds: bool) {
    println!("cargo::rustc-check-cfg=cfg({condition})");
    if holds {
        println!("cargo::rustc-cfg={condition}");
    }
}
