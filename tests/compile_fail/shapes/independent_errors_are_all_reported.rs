use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    let w = vec![1.0, 2.0, 3.0];
    let a = [[1.0, 2.0], [3.0, 4.0]];
    moa!(v: <n>, w: <m>, a: <2 2>; let x = v + w; let y = <5> psi a; sum(x) * sum(y) + sum(revers(v)));
}
