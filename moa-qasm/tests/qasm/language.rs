//! What programs mean.

use std::f64::consts::{E, PI};

use moa_qasm::{NoiseModel, Program};
use moa_runtime::density::{DensityMatrix, Gate};

use super::{THREE, TWO, assert_same, certain, clean};

#[test]
fn gates_are_the_runtimes_or_their_decompositions() {
    let start = "qreg q[5]; u(1, 2, 3) q; cx q[0], q[3]; u(2, 1, 0.5) q[1]; cx q[2], q[1]; rx(1) q[2];";
    let before = clean(TWO, start);
    macro_rules! same_names {
        ($($name:ident($($angle:literal),*))*) => {[$((stringify!($name($($angle),*)), Gate::$name($($angle),*))),*]};
    }
    let gates = same_names! {
        id() x() y() z() h() s() sdg() t() tdg() sx() sxdg() rx(0.3) ry(0.3) rz(0.3) p(0.3) phase(0.3) u(0.3, 0.5, 0.9)
        u1(0.3) u2(0.3, 0.5) u3(0.3, 0.5, 0.9) cx() cy() cz() ch() csx() cp(0.3) cphase(0.3) crx(0.3) cry(0.3) crz(0.3)
        cu(0.3, 0.5, 0.9, 1.1) cu1(0.3) cu3(0.3, 0.5, 0.9) swap() iswap() ecr() rxx(0.3) ryy(0.3) rzz(0.3) rzx(0.3)
        ccx() cswap()
    };
    for (call, gate) in gates {
        let (mut expected, qubits) = (before.clone(), &[3, 0, 2][..gate.qubits()]);
        expected.apply(&gate, qubits).unwrap();
        let operands = Vec::from_iter(qubits.iter().map(|qubit| format!("q[{qubit}]"))).join(",");
        assert_same(&clean(TWO, &format!("{start} {call} {operands};")), &expected, call);
    }
    // A controlled gate is its root under fewer controls, three times over.
    for (gate, parts) in [
        ("U(1, 2, 3) a; CX a, b; u0(1) a; gphase(1);", "u3(1, 2, 3) a; cx a, b;"),
        ("rccx a, b, c;", "cz a, c; ccx a, b, c; cp(pi/2) a, b;"),
        (
            "c3sqrtx a, b, c, d;",
            "h d; cp(pi/4) c, d; ccx a, b, c; cp(-pi/4) c, d; ccx a, b, c; ccp(pi/4) a, b, d; h d;",
        ),
        ("c3x a, b, c, d;", "c3sqrtx a, b, c, d; c3sqrtx a, b, c, d;"),
        ("rc3x a, b, c, d;", "ccp(pi) a, b, d; cp(pi/2) a, b; c3x a, b, c, d; ccp(pi/2) a, b, c;"),
        (
            "c4x a, b, c, d, e;",
            "csx d, e; c3x a, b, c, d; cx d, e; csx d, e; c3x a, b, c, d; c3sqrtx a, b, c, e;",
        ),
    ] {
        let ccp = "gate ccp(t) a, b, c { cp(t/2) b, c; cx a, b; cp(-t/2) b, c; cx a, b; cp(t/2) a, c; }";
        let after = |body| {
            clean(
                TWO,
                &format!("{start} {ccp} gate g a, b, c, d, e {{ {body} }} g q[3], q[0], q[2], q[4], q[1];"),
            )
        };
        assert_same(&after(gate), &after(parts), gate);
    }
}

#[test]
fn angles_are_read_to_the_last_digit() {
    for (header, text, angle) in [
        (TWO, "1.e-07", 1e-7),
        (TWO, "3.000000e-01 + .5 + 2. + 1E+0", 0.3 + 0.5 + 2.0 + 1.0),
        (TWO, "0.12345678901234567", 0.123_456_789_012_345_66),
        (TWO, "-3*pi/8", -3.0 * PI / 8.0),
        (TWO, "1/2/4 - 1 - -2", 1.125),
        (TWO, "-2^2 + 2^3^0 * 2^-1", -3.0),
        (
            TWO,
            "sin(1) * cos(2) + tan(3) - exp(ln(sqrt(2)))",
            1_f64.sin() * 2_f64.cos() + 3_f64.tan() - 2_f64.sqrt().ln().exp(),
        ),
        (THREE, "π/2 + τ + euler**2 + 4/2", PI / 2.0 + 2.0 * PI + E.powf(2.0) + 2.0),
        (THREE, "arcsin(1) + 1_0 + 0x10 + 0b11", PI / 2.0 + 10.0 + 16.0 + 3.0),
    ] {
        let mut expected = DensityMatrix::new(1).unwrap();
        expected.apply(&Gate::rx(angle), &[0]).unwrap();
        for body in [format!("rx({text}) q;"), format!("gate g(k) a {{ rx(k * ({text})) a; }} g(1) q;")] {
            let found = clean(header, &format!("qreg q[1]; {body}"));
            assert!((found[[0, 1]] / expected[[0, 1]] - 1.0).norm() < 1e-14, "{body}");
        }
    }
    let single = Program::<f32>::parse("qreg q[1]; U(4000000 * pi + 1, 0, 0) q;").unwrap();
    assert!((single.state(&NoiseModel::default()).unwrap()[[0, 0]].re - 0.5_f32.cos().powi(2)).abs() < 1e-6);
}

#[test]
fn openqasm_2() {
    for (text, key) in [
        (
            "qreg a[2]; qreg b[2]; creg c[2]; creg d[3]; x a[1]; cx a, b; measure b -> c; measure a[1] -> d[0];",
            "001 10",
        ),
        (
            "qreg a[1]; qreg b[3]; creg c[3]; x a; cx a[0], b; barrier a, b[1]; reset b[1]; measure b -> c;",
            "101",
        ),
        (
            "qreg q[2]; creg c[2]; x q[1]; measure q -> c; if(c==2) x q; if(c==1) x q[0]; if(c==9) reset q; measure q -> c;",
            "01",
        ),
        ("qreg q[2]; creg c[2]; x q; if (c == 0) measure q -> c;", "11"),
        (
            "gate f(a, b) p { rx(a - b) p; } gate g(a) p, r { barrier p; f(2*a, a) r; } qreg q[2]; creg c[2]; g(pi) q[1], q[0]; measure q -> c;",
            "01",
        ),
        (
            "gate e() a { } opaque o(t) a; opaque delay(t) a; qreg q[1]; creg c[1]; e q; e() q; delay(5) q; measure q -> c;",
            "0",
        ),
        // Its own definition holds, and the words of OpenQASM 3 are free.
        ("gate swap a, b { x a; } qreg q[2]; creg c[2]; swap q[0], q[1]; measure q -> c;", "01"),
        (
            "gate box a { x a; } qreg input[1]; creg x[1]; creg bit[0]; box input; x input; x input; measure input -> x;",
            "1",
        ),
        // Qubits that no measurement depends on take no memory.
        (
            "qreg q[127]; creg c[2]; h q; h q[100]; x q[100]; h q[7]; cx q[100], q[7]; measure q[7] -> c[1];",
            "10",
        ),
    ] {
        assert_eq!(certain(TWO, text), key, "{text}");
    }
}

#[test]
fn openqasm_3() {
    for (text, key) in [
        (
            "bit[2] c; x $3; cx $3, $120; delay[8dt] $5; barrier $3, $5; c[1] = measure $120; measure $3;",
            "10",
        ),
        ("qubit a; qubit b; bit l; bit m; bit[1] c; x b; l = measure a; m = measure b;", "0 10"),
        ("qubit[3] q; x q[-1]; let r = q[1:2] ++ q[0]; bit[3] c = measure r;", "010"),
        ("qubit[2] q; bit a; bit b; let c = {b, a}; x q[0]; c = measure q;", "10"),
        (
            "gate none(t) { gphase(t); } qubit q; bit c; stretch s; none(1) ; box[2us] { delay[s] q; x q; } c = measure q;",
            "1",
        ),
        (
            "qubit[5] q; bit[5] c; for int i in [4:-2:1] { x q[i]; } for int i in {0, 1} rx(pi*i) q[i]; c = measure q;",
            "10110",
        ),
        (
            "qubit[3] q; bit[3] c; x q[0]; for int i in [0:2] { for int j in [1:i] { cx q[j-1], q[i]; } } c = measure q;",
            "011",
        ),
        (
            "bit[4] c; measure $0; for int i in [0:3] { if (i == 1) continue; if (c[2]) { break; } c[i] = true; }",
            "0101",
        ),
        (
            "bit[4] c; measure $0; while (c < 9) { bool odd = c[0]; c = c + 1; if (odd) continue; c = c + 2; }",
            "1011",
        ),
        (
            "bit[2] c; int d; measure $0; c = 2; d = c; switch (d) { case 0 { c = 1; } case 1, 2 { c = 3; } default { c = 0; } }",
            "11",
        ),
        ("bit[2] c; measure $0; switch (c) { case 1 { c = 1; } default { c = 2; } }", "10"),
        ("bit[2] c; measure $0; if (c[0]) c = 1; else if (!c[1]) c = 2; else c = 3;", "10"),
    ] {
        assert_eq!(certain(THREE, text), key, "{text}");
    }
}

#[test]
fn classical_values_wrap_round_at_their_width() {
    for (formula, value) in [
        ("~a", 0b1001),
        ("a << 2", 0b1000),
        ("a >> 200", 0),
        ("a - 7", 15),
        ("a * 3 + 1", 3),
        ("a & 3 | 8 ^ 1", 11),
        ("a[1] ^ a[2] || a > 5 && a <= 6", 1),
        ("a != \"0110\" || a >= 7", 0),
        ("uint[2](a) + bool(a)", 3),
        ("!a == false", 1),
    ] {
        let key = certain(THREE, &format!("uint[4] a = 6; bit[6] c; measure $0; c = {formula};"));
        assert_eq!(key, format!("{value:06b}"), "{formula}");
    }
}

#[test]
fn files_as_people_save_them_are_the_same() {
    let text = "OPENQASM 2.0 ;\ninclude \"qelib1.inc\" ; //gates\nqreg q [ 2 ] ;\ngate g ( t ) a {\nry ( t / 2 ) a ;\n}\ng ( 1 ) q ; //end\n";
    let state = |text: &str| Program::<f64>::parse(text).unwrap().state(&NoiseModel::default()).unwrap();
    for variant in [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n") + "\x1a",
        text.replace('\n', "\r"),
        text.replace(' ', "\u{a0}\t"),
        text.replace(' ', " /* é;\n*/ "),
        text.replace("\"", "'").trim_end().into(),
        text.replace("OPENQASM 2.0 ;", "// no header"),
    ] {
        assert_eq!(state(&variant), state(text), "{variant:?}");
    }
    for end in ["\n", "\r\n", "\r"] {
        let error = Program::<f64>::parse(&format!("\u{feff}// é{end}{end}/*é*/ ?")).unwrap_err();
        assert_eq!((error.line(), error.column()), (3, 7));
    }
}
