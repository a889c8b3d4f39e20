use moa_runtime::moa_prove;

moa_prove!(a: <n>; rev(a) == a);
moa_prove!(a, b: <n n>; a dot b == b dot a);
moa_prove!(a: <n m>; transpose(a) == a);
moa_prove!(a: <n>; a == (1 take a) cat (1 drop a));
// This one holds up to 5000 elements.
moa_prove!(a: <n>; n resize 5000 resize a == a);

fn main() {}
