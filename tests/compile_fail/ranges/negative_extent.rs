use moa_runtime::moa;

fn main() {
    moa!(iota(-1));
    moa!(<2, -3> reshape 0.0);
}
