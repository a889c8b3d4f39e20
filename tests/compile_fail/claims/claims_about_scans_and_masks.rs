use moa_runtime::moa_prove;

moa_prove!(v: <n>; scan(+, v) == rev(scan(+, rev(v))));
moa_prove!(a: <n n>; sum(i in 0..n, j in 0..i; a[i, j]) == sum(i in 0..n, j in 0..=i; a[i, j]));
moa_prove!(v: <n>; argmax(v) == argmin(-v));
moa_prove!(v: <n>; (v > 0) compress v == v);

fn main() {}
