use moa_runtime::moa_prove;

moa_prove!(a: <n>; rev(a));
moa_prove!(a: <n>; a = rev(rev(a)));
moa_prove!(a: <..>; ravel(a) == a);
moa_prove!(a: <n k>, b: <k m>; b dot a == a dot b);
moa_prove!();

fn main() {}
