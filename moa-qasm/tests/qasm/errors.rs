//! A bad program is an error with its line, column and cause.

use moa_model::Random;
use moa_qasm::QasmErrorKind::{self, *};
use moa_qasm::{NoiseModel, Program};

use super::{THREE, TWO, program};
use crate::support::assert_refused;

/// The error must be at the `§`, which is taken out.
#[track_caller]
fn assert_errors(header: &str, cases: &[(&str, QasmErrorKind, &str)]) {
    for &(text, kind, words) in cases {
        let whole = format!("{header}\n{}", text.replace('§', ""));
        let error = Program::<f64>::parse(&whole).expect_err(text);
        let column = text.chars().position(|character| character == '§').unwrap() + 1;
        assert_eq!((error.line(), error.column(), error.kind()), (2, column, kind), "{text}: {error}");
        assert!(error.cause().contains(words), "{text}: {error}");
    }
}

#[test]
fn mistakes_in_openqasm_2() {
    let cases = [
        ("§foo q[0];", Name, "unknown gate `foo`"),
        ("h §r;", Name, "`r` is not declared"),
        ("rx(§theta) q;", Name, "unknown parameter `theta`"),
        ("qreg §c[1];", Name, "already declared"),
        ("gate §h a { }", Name, "already defined"),
        ("gate g a { §g a; }", Name, "unknown gate `g`"),
        ("gate g a, §a { }", Name, "listed twice"),
        ("gate g a { x §q; }", Name, "not a qubit of the gate"),
        ("§cx q[0];", Argument, "takes 2 qubits, but is given 1"),
        ("§rx q[0];", Argument, "takes 1 parameter, but is given 0"),
        ("cx q[1], §q[1];", Argument, "same qubit twice"),
        ("cx q[1], §q;", Argument, "same qubit twice"),
        ("gate g a { cx a, §a; }", Argument, "same qubit twice"),
        ("qreg r[1]; cx q, §r;", Argument, "has 1 qubit, but the register before it has 2"),
        ("h q[§2];", Argument, "no index 2"),
        ("h q[§-1];", Argument, "no index -1"),
        ("h q[§0.5];", Argument, "an integer"),
        ("h §c;", Argument, "is classical"),
        ("if (§q == 1) x q;", Argument, "is quantum"),
        ("§measure q -> c[0];", Argument, "2 qubits cannot be measured into 1 bit"),
        ("rx(§1/0) q;", Argument, "comes to inf"),
        ("gate g(t) a { rx(ln(t)) a; } §g(-1) q;", Argument, "body of `g` comes to NaN"),
        ("h q[0] §h q[1];", Syntax, "expected `,` or `;`, but found `h`"),
        ("measure q§;", Syntax, "expected `->`"),
        ("rx(§−1) q;", Syntax, "U+2212"),
        ("gate g a { h a;§", Syntax, "the end of the file"),
        ("h q; §/* so", Syntax, "comment that is not closed"),
        ("if (c == 1) §qreg r[1];", Syntax, "inside a block"),
        ("§OPENQASM 2.0;", Syntax, "first statement"),
        ("include §\"/etc/other.inc\";", Unsupported, "is not opened"),
        ("opaque o a; §o q;", Unsupported, "`o` is opaque"),
        ("gate g a { §reset a; }", Unsupported, "`reset` cannot be inside"),
    ];
    assert_errors(&format!("{TWO} qreg q[2]; creg c[2];"), &cases);
    assert_errors(
        "",
        &[
            ("qreg q[1]; §h q;", Name, "include"),
            ("OPENQASM §4.0;", Unsupported, "`4.0`"),
            ("§", Syntax, "a program"),
        ],
    );
}

#[test]
fn the_rest_of_openqasm_3_is_refused_by_name() {
    let cases = [
        ("§input float[64] t;", Unsupported, "`input`"),
        ("§def f() { }", Unsupported, "`def`"),
        ("§float[64] t = 1;", Unsupported, "`float`"),
        ("§ctrl @ x q[0], q[1];", Unsupported, "`ctrl`"),
        ("gate g a { §inv @ s a; }", Unsupported, "`inv`"),
        ("§#pragma x", Unsupported, "`#pragma`"),
        ("§int[8] n;", Unsupported, "`int` with a size"),
        ("int n; n = n §- 1;", Unsupported, "signed"),
        ("c §+= 1;", Unsupported, "`+=`"),
        ("c = c §/ 2;", Unsupported, "`/`"),
        ("rx(§c) q;", Unsupported, "depends on `c`"),
        ("rx(1§/2) q;", Unsupported, "dividing integers"),
        ("rx(2§^2) q;", Unsupported, "`**`"),
        ("h q[§0:-1];", Unsupported, "counts from the end"),
        ("h §$0;", Unsupported, "physical and declared"),
        ("for int i in [0:§0:1] { }", Argument, "step"),
        ("§break;", Syntax, "not inside a loop"),
        ("§d[0] = measure q[0];", Name, "`d` is not a classical"),
        ("box { bool b; } c = §b;", Name, "not declared"),
    ];
    assert_errors(&format!("{THREE} qubit[2] q; bit[2] c;"), &cases);
}

#[test]
fn what_cannot_be_run_says_where() {
    let none = NoiseModel::default();
    let large =
        program(TWO, "qreg q[20];\nqreg r[12]; creg c[12]; creg d[20]; measure r -> c; measure q -> d;");
    for error in [large.state(&none).unwrap_err(), large.counts(&none, 1, || 0.5).unwrap_err()] {
        assert_eq!((error.line(), error.column(), error.kind()), (3, 6, Memory));
        assert!(error.cause().contains("295147905179352825856 bytes"), "{error}");
    }
    assert_refused(program(TWO, "qreg q[1]; creg c[1];").counts(&none, 1, || 0.5), "nothing to count");
    for text in ["", "h q;  measure q -> d;"] {
        let program = program(TWO, &format!("qreg q[1]; creg c[1]; creg d[1]; h q; measure q -> c; {text}"));
        assert_refused(program.counts(&none, 1, || 1.5), "random number is 1.5");
        assert!(program.counts(&none, 0, || unreachable!()).unwrap().is_empty());
    }
}

#[test]
fn mangled_programs_are_read_or_refused_at_a_place_in_them() {
    let text = "OPENQASM 3 ; include \"stdgates.inc\" ; gate g ( t ) a , b { rx ( - t ** 2 ) a ; cx a , b ; } qubit [ 2 ] q ; \
        bit [ 2 ] c ; let r = q [ 0 : 1 ] ; for int i in [ 0 : 1 ] { g ( i ) r [ 0 ] , q [ 1 ] ; c = measure q ; \
        if ( ~ c == 1 ) break ; else { reset q ; } } switch ( c ) { case 1 { delay [ 1 dt ] q ; } }";
    let (words, mut read) = (Vec::from_iter(text.split(' ')), 0);
    for stream in 0..1500 {
        let (mut random, mut words) = (Random::new(85, stream), words.clone());
        let (from, odd) =
            (random.below(words.len()), random.pick(&["", "é", "\"", "/*", "$1", "1e999", "0x", "\0"]));
        let (other, to) = (random.pick(&words), (from + random.below(3)).min(words.len()));
        words.splice(from..to, [random.pick(&[odd, other, other])]);
        let text = words.join(" ");
        match Program::<f64>::parse(&text) {
            Ok(program) => {
                assert!(
                    (program.state(&NoiseModel::default()).unwrap().trace() - 1.0).abs() < 1e-13,
                    "{text}"
                );
                read += 1;
            }
            Err(error) => assert!(error.line() == 1 && error.column() <= text.len() + 1, "{text}: {error}"),
        }
    }
    assert!(read > 10, "{read}");
}
