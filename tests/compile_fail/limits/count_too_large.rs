use moa_runtime::moa;

fn main() {
    moa!(<4294967296 4294967296> reshape 0.0);
    moa!(iota(999999999999999999999999999999999999999999));
}
