#!/usr/bin/env bash
# footprint.sh [PROFILE]: the clean build time and stripped size of one program on moa, and on ndarray and RustFFT.
# The profile is `release` unless given; `dev` is a quick check of this script.
set -euo pipefail
shopt -s inherit_errexit
root=$(cd "$(dirname "$0")/.." && pwd)
profile=${1:-release}
work=$root/target/footprint
export CARGO_TARGET_DIR=$work/target

# crate NAME FEATURES_OF_FFT DEPENDENCIES
crate() {
    mkdir -p "$work/$1/src"
    cp "$root/benches/footprint/$1.rs" "$work/$1/src/main.rs"
    cp "$root/Cargo.lock" "$work/$1"
    cat > "$work/$1/Cargo.toml" <<END
[package]
name = "program"
edition = "2024"
[workspace]
[features]
fft = [$2]
gate = ["fft"]
[dependencies]
$3
[profile.$profile]
strip = true
END
    cargo fetch --quiet --manifest-path "$work/$1/Cargo.toml"
}
crate with_moa '' "moa-runtime = { path = \"$root/moa-runtime\" }"
crate with_peers '"dep:rustfft"' 'ndarray = "0.17"
rustfft = { version = "6", optional = true }'

# measure NAME FEATURE: prints two cells, and keeps what the program prints.
measure() {
    rm -rf "$CARGO_TARGET_DIR"
    local start=$SECONDS
    cargo build --quiet --offline --profile "$profile" --features "$2" --manifest-path "$work/$1/Cargo.toml"
    local seconds=$((SECONDS - start)) program=("$CARGO_TARGET_DIR"/*/program)
    "${program[0]}" > "$work/$1.txt"
    echo "$seconds s | $(($(wc -c < "${program[0]}") / 1024)) KiB"
}

row() {
    local ours theirs
    ours=$(measure with_moa "$2")
    theirs=$(measure with_peers "$2")
    diff "$work/with_moa.txt" "$work/with_peers.txt" >&2
    echo "| $1 | $ours | $theirs |"
}

echo "| Program | Build with moa | Size | Build with ndarray and RustFFT | Size |"
echo "| --- | ---: | ---: | ---: | ---: |"
row "A formula" ""
row "A formula and an FFT" fft
row "A formula, an FFT and a gate" gate
