//! A few formulas, each printed with its result.

use std::fmt::Display;
use std::io::{self, Write};

use moa_runtime::{Array, moa, try_moa};

/// Prints a formula as it is written and evaluates those same tokens.
macro_rules! demonstrate {
    ($out:expr, $purpose:literal, $($formula:tt)*) => {
        entry($out, concat!($purpose, ": moa!(", stringify!($($formula)*), ")"), moa!($($formula)*))
    };
}

pub fn show(out: &mut impl Write) -> io::Result<()> {
    let v = [1, 4, 9, 16, 25];
    let a = Array::from_fn([2, 3], |[i, j]| 3 * i + j);
    entry(out, "v", Array::from_iter(v))?;
    entry(out, "a", &a)?;

    demonstrate!(out, "Differences", v: <n>; v[1..] - v[..n - 1])?;
    demonstrate!(out, "Running sums", v: <n>; scan(+, v))?;
    demonstrate!(out, "The odd ones", v: <n>; (v % 2 == 1) compress v)?;
    demonstrate!(out, "Neighbours on a ring", v: <n>; 1 rotate v + -1 rotate v)?;
    demonstrate!(out, "Row sums", a: <n m>; sum@<1>(a))?;
    demonstrate!(out, "A matrix product", a: <n m>; a dot transpose(a))?;
    demonstrate!(out, "A times table", each(i in 0..3, j in 0..5; i * j))?;
    demonstrate!(out, "One element, and no other is read", a: <2 3>; transpose(rev(a))[2, 0])?;

    let k = v.len() + 1;
    let heading = format!("Shapes are checked, here with k = {k}: try_moa!(v: <n>; v[..k])");
    match try_moa!(v: <n>; v[..k]) {
        Ok(taken) => entry(out, &heading, taken),
        Err(error) => entry(out, &heading, error),
    }
}

fn entry(out: &mut impl Write, heading: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{heading}")?;
    value.to_string().lines().try_for_each(|line| writeln!(out, "    {line}"))?;
    writeln!(out)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_formula_is_followed_by_its_result() {
        let mut out = Vec::new();
        super::show(&mut out).unwrap();
        let text = String::from_utf8(out).unwrap();
        assert!(text.contains("moa!(v: <n>; v[1..] - v[..n - 1])\n    [3 5 7 9]\n"), "{text}");
        assert!(text.contains("a dot transpose(a))\n    [[ 5 14]\n     [14 50]]\n"), "{text}");
    }
}
