#!/usr/bin/env bash
# Times the macro's expansion in a debug build.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
crate=$root/target/compile-time
mkdir -p "$crate/src"
cd "$crate"
cp "$root/Cargo.lock" .
cat > Cargo.toml <<EOF
[package]
name = "probe"
edition = "2024"
[workspace]
[dependencies]
moa-runtime = { path = "$root/moa-runtime" }
EOF

# Prints the milliseconds that rustc spends expanding one of 20 copies of a formula.
expansion() {
    local copies=20
    { for copy in $(seq $copies); do echo "fn f$copy() { moa_runtime::moa!($2); }"; done; echo "fn main() {}"; } > src/main.rs
    # The operands do not exist, so the build fails, but only after the expansion.
    { RUSTC_BOOTSTRAP=probe cargo rustc --quiet -- -Z time-passes 2>&1 || true; } |
        awk -v name="$1" -v copies=$copies '/macro_expand_crate/ { printf "| %s | %.1f ms |\n", name, $2 * 1000 / copies }'
}

echo "| Formula | Expansion |"
echo "| --- | ---: |"
expansion "a * b + c * d - a" "a, b, c, d: <n m>; out = a * b + c * d - a"
expansion "Fused sum" "a, b: <n m>; sum(ravel((a - b) * (a - b)))"
expansion "Five-point stencil" "u: <n m>; fn around(x) = 1 rotate x + -1 rotate x; next = u + r * (around(u) + around@<1>(u) - 4.0 * u)"
expansion "a + transpose(b)" "a: <n m>, b: <m n>; out = a + transpose(b)"
expansion "a dot b" "a: <n k>, b: <k m>; a dot b"
expansion "64-way cat" "v: <n>; v$(printf ' cat v%.0s' $(seq 63))"
expansion "20 nested rotates" "v: <n>; $(printf 'k%d rotate ' $(seq 20))v"
expansion "30 chained lets" "x0: <n>; $(for k in $(seq 30); do printf 'let x%d = x%d * x%d; ' "$k" $((k - 1)) $((k - 1)); done)x30"
