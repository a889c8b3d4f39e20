use moa_runtime::moa;

fn main() {
    moa!(gamma(<2 3>, <2 0>));
    moa!(gamma_inv(<2 3>, 6));
}
