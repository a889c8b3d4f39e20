//! Up to a limit a program works, on a small stack. Past it, it is refused without the work being done.

use moa_qasm::{NoiseModel, Program, QasmError, QasmErrorKind};

use super::{THREE, TWO, certain, clean, counts, program};

#[track_caller]
fn assert_past_limit<T>(outcome: Result<T, QasmError>, words: &str) {
    let error = outcome.err().expect("an error");
    assert!(error.kind() == QasmErrorKind::Limit && error.cause().contains(words), "{error}");
}

fn parse(text: &str) -> Result<Program, QasmError> {
    Program::parse(&format!("{THREE} qubit q; bit c; c = measure q; {text}"))
}

#[test]
fn nesting_fits_a_small_stack() {
    let test = || {
        for (before, open, inside, close, after) in [
            ("rx(", "(", "1", ")", ") q;"),
            ("rx(", "sin(", "1", ")", ") q;"),
            ("rx(", "-", "1", "", ") q;"),
            ("rx(", "1**", "1", "", ") q;"),
            ("c = ", "bool(", "c", ")", ";"),
            ("c = ", "!", "c", "", ";"),
            ("", "if (c) { ", "x q;", " }", ""),
            ("", "while (c) ", "x q;", "", ""),
            ("", "for int i in [0:0] { ", "x q;", " }", ""),
            ("", "switch (c) { case 0 { ", "x q;", " } }", ""),
        ] {
            let text =
                |depth| format!("{before}{}{inside}{}{after}", open.repeat(depth), close.repeat(depth));
            let program = parse(&text(64)).unwrap();
            assert_eq!(program.state(&NoiseModel::default()).unwrap().qubits(), 1);
            assert_eq!(counts(&program, &NoiseModel::default(), 3).values().sum::<usize>(), 3);
            assert_past_limit(parse(&text(65)), "more than 64 deep");
        }
        // None of these is nesting.
        let chain = String::from_iter((1..2000).map(|k| format!("gate g{k} a {{ g{} a; }}", k - 1)));
        let (sum, choices) = ("0 + ".repeat(2000), "if (c) x q; else ".repeat(200));
        let text = format!(
            "qubit q; bit c; gate g0 a {{ rx({sum} pi) a; }} {chain} {choices} g1999 q; c = measure q;"
        );
        assert_eq!(certain(THREE, &text), "1");
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn sizes_and_expansions_are_bounded() {
    assert_past_limit(Program::<f64>::parse(&" ".repeat((64 << 20) + 1)), "67108865 bytes");
    assert_past_limit(parse("qubit[65536] r;"), "65537 qubits");
    assert_past_limit(parse("bit[4000000000000] d;"), "limit is 65536");
    assert_past_limit(parse("bit[99999999999999999999] d;"), "too large");
    assert_past_limit(Program::<f64>::parse("reset $65536;"), "65536 qubits");
    assert_past_limit(parse("bit[129] d; if (d == 0) x q;"), "129 bits");
    let long = "g".repeat(10_000);
    assert_past_limit(parse(&format!("gate {long} a {{ }} for int i in [0:99999] {long} q;")), "operations");
    // Empty gates cost as much to expand as any.
    let doubling = String::from_iter((1..99).map(|k| format!("gate g{k} a {{ g{0} a; g{0} a; }}", k - 1)));
    let doubling = format!("gate g0 a {{ }} {doubling}");
    assert!(parse(&format!("{doubling} g10 q;")).is_ok());
    for text in [
        "g21 q;",
        "g98 q;",
        "qubit[9999] r; g10 r;",
        "for int i in [0:9999] { g10 q; }",
        "for int i in [0:999999999999] { }",
    ] {
        assert_past_limit(parse(&format!("{doubling} {text}")), "4000000 operations");
    }
}

#[test]
fn branches_and_turns_are_bounded() {
    let none = NoiseModel::default();
    let open = |gate: &str, bits: usize| {
        let measurements =
            String::from_iter((0..bits).map(|bit| format!("{gate} q; measure q[0] -> c[{bit}];")));
        format!("qreg q[1]; creg c[{bits}]; {measurements} if (c == 0) x q;")
    };
    assert_eq!(clean(TWO, &open("z", 16)).probabilities(), [0.0, 1.0]);
    assert_past_limit(program(TWO, &open("h", 17)).state(&none), "more than 16 measurements");
    // Counts follow only the branches that a shot takes.
    assert_eq!(counts(&program(TWO, &open("h", 60)), &none, 5).len(), 5);
    let hoarding =
        "qubit q; bit c; uint n; for int i in [0:19] { h q; c = measure q; n = 2 * n + c; } if (n == 0) x q;";
    assert_past_limit(program(THREE, hoarding).state(&none), "4096 branches");
    assert_past_limit(parse("while (true) { }").unwrap().state(&none), "100000 turns");
}
