use moa_runtime::moa;

fn main() {
    let v = vec![1.0, 2.0, 3.0, 4.0];
    moa!(v: <n>; let = v; v);
    moa!(v: <n>; let w; v);
    moa!(v: <n>; fn f(x) { let y = x; } f(v));
    moa!(v: <n>; let w = v);
}
