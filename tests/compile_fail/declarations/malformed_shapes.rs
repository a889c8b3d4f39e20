use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: [n]; v);
    moa!(v: <n; v);
    moa!(v: <-1>; v);
    moa!(v: <n + 1>; v);
    moa!(v: row<n>; v);
    moa!(v: <n> v + v);
    moa!(v: <Rows>; v);
    moa!(true: <n> = v; 1);
}
