//! One formula as the compiler sees it, and a proof of what it comes to.

use std::io::{self, Write};

use moa_runtime::{moa_explain, moa_prove};

moa_prove!(a: <3 5 4>; <1 2> psi 2 take rev(a) == <1 2> psi a);

pub fn show(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "moa_explain!(a: <3 5 4>; <1 2> psi 2 take rev(a))\n")?;
    writeln!(out, "{}\n", moa_explain!(a: <3 5 4>; <1 2> psi 2 take rev(a)))
}

#[test]
fn the_normal_forms_are_shown() {
    let mut out = Vec::new();
    show(&mut out).unwrap();
    let text = String::from_utf8(out).unwrap();
    assert!(text.contains("<1 2 i> ψ a") && text.contains("offsets 28 to 31"), "{text}");
}
