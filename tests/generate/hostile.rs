//! Turns each hostile formula into two `#[test]`s for `tests/hostile`, with named and with constant extents.

use std::ops::Range;

use moa_model::{Exit, Extents, Hostile, VARIABLES, hostile};

use crate::variables::{bindings, target_read_back};

pub fn tests(seed: u64, numbers: Range<usize>) -> String {
    let both = |number| {
        let hostile = hostile(seed, number);
        [Extents::Named, Extents::Constant].map(|extents| test(seed, number, &hostile, extents))
    };
    numbers.flat_map(both).collect()
}

fn test(seed: u64, number: usize, hostile: &Hostile, extents: Extents) -> String {
    let mut variables = bindings(&hostile.formula, number);
    variables.extend(VARIABLES.map(|(name, value)| format!("let {name} = {value}_i64;")));
    variables.extend(hostile.formula.alias.map(|_| "let mut t = Wrapper(Inside { array: t });".to_owned()));
    let variables = variables.join("\n        ");

    let exits =
        Exit::ALL.into_iter().filter(|&exit| hostile.sites().iter().any(|site| site.exit() == Some(exit)));
    let exits = String::from_iter(exits.map(exit_macro));
    let fragments = hostile.fragments().join(", ");
    let parameters = Vec::from_iter((0..hostile.fragments().len()).map(|k| format!("$r{k}:expr"))).join(", ");
    let text = hostile.text(extents);
    let may_panic = number % 2 == 1 && !hostile.has_stale_let();
    let invocation = if may_panic { format!("Ok(moa!({text}))") } else { format!("try_moa!({text})") };
    let unwrap = if hostile.formula.alias.is_some() { "let t = t.0.array;" } else { "" };
    let (name, target) = (format!("{extents:?}").to_lowercase(), target_read_back(&hostile.formula));
    format!(
        "#[test]
fn formula_{number}_{name}() {{
    check({seed}, {number}, Extents::{extents:?}, |trial, caller| {{
        {variables}
        let mut copied = 0_u64;
        let ending = Ending::of(|| {{
            'rounds: for has_continued in [false, true] {{
                if has_continued {{ return Ending::Left(Exit::Continue); }}
                {exits}
                macro_rules! formula {{ ({parameters}) => {{ {invocation} }} }}
                return Ending::finished(formula!({fragments}));
            }}
            Ending::Left(Exit::Break)
        }});
        {unwrap}
        Observed {{ ending, target: {target}, copied }}
    }});
}}

"
    )
}

/// It is defined inside the loop, so that the formula holds no token that shows the exit.
fn exit_macro(exit: Exit) -> String {
    let leave = match exit {
        Exit::Return => "return Ending::Left(Exit::Return)",
        Exit::Break => "break 'rounds",
        Exit::Continue => "continue 'rounds",
    };
    let name = exit.macro_name();
    format!(
        "macro_rules! {name} {{ ($offer:expr) => {{ match $offer {{ Some(x) => x, None => {leave} }} }} }} "
    )
}
