//! Writes random programs of several statements for `tests/random`, each as one invocation and as one for each statement.

use std::ops::Range;

use moa_model::Random;

const DECLARATIONS: &str = "a, b, c: <n m>, u, v: <n>, x, y: <m>, picks: <n>;";

pub fn tests(seed: u64, numbers: Range<usize>) -> String {
    numbers.map(|number| test(number, &mut Writer { random: Random::new(seed, !(number as u64)) })).collect()
}

fn test(number: usize, writer: &mut Writer) -> String {
    let options = if writer.random.percent(15) { "#![parallel]" } else { "" };
    let updates = Vec::from_iter((0..writer.random.below(4)).map(|_| writer.update()));
    let results = Vec::from_iter((updates.len().min(2)..3).map(|_| writer.result()));
    // Each statement has its own `let`s, since an assignment ends those that read its target.
    let lets = "let e = map(cube, c); let g = map(cube, y); let w = exp(u / 64.0);";
    let invocation = |body: &str| format!("try_moa!({options} {DECLARATIONS} {body})?");
    let with_lets = |statement: &String| format!("{lets} {statement}");
    let assigns_source = |update: &String| update.starts_with(['c', 'y', 'u']);

    let mut together = lets.to_owned();
    for update in &updates {
        together += &format!(" {update}; {}", if assigns_source(update) { lets } else { "" });
    }
    let together = invocation(&format!("{together} ({},)", results.join(", ")));
    let apart = |statements: &[String], end: &str| {
        String::from_iter(statements.iter().map(|statement| invocation(&with_lets(statement)) + end))
    };
    let names = "Operands { a, b, c, u, v, x, y, picks, k, rate }";
    let parts = Vec::from_iter((0..results.len()).map(|at| format!("all.{at}.bits()"))).join(", ");
    let body = |run: &str| {
        format!("|{names}| {{ let (k, rate) = (*k, *rate); let all = {run}; Ok(vec![{parts}]) }}")
    };
    let [together, apart] = [together, format!("{{ {} ({}) }}", apart(&updates, ";"), apart(&results, ","))]
        .map(|run| body(&run));
    format!(
        "#[test]\nfn program_{number}() {{\n    compare(\n        {together},\n        {apart},\n    );\n}}\n\n"
    )
}

struct Writer {
    random: Random,
}

impl Writer {
    /// One of the patterns, where `M` stands for a matrix, `C` for an item for each row, and `R` for a row.
    fn one_of(&mut self, patterns: &[&str]) -> String {
        let matrix = self.random.pick(&["a", "a", "b", "c"]);
        let pattern = self.random.pick(patterns);
        let mut operand = |letter: char| match letter {
            'S' => matrix.to_owned(),
            'M' => self.random.pick(&["a", "a", "b", "c", "e", "e"]).to_owned(),
            'C' => self.random.pick(&["u", "v", "w", "w"]).to_owned(),
            'R' => self.random.pick(&["x", "y", "g", "g"]).to_owned(),
            other => other.to_string(),
        };
        pattern.chars().map(&mut operand).collect()
    }

    fn update(&mut self) -> String {
        self.one_of(&[
            "S += rate * M",
            "S = M - M",
            "S = if M > 0.0 { M } else { 0.5 * M }",
            "b = rev(a) + e",
            "a = 1 rotate@<0 1> b",
            "a[..k] -= b[..k]",
            "b[.., k..] = 2.0",
            "S += C outer(*) R",
            "S = S / (M.abs() + 1.0)",
            "u = C + rate",
            "v -= C * C",
            "v = u[picks]",
            "v[picks] += u",
            "u = a dot x",
            "v += sum@<1>(M)",
            "x += v dot S",
            "x = R - max(y)",
            "y *= sum(x) / 64.0",
        ])
    }

    fn result(&mut self) -> String {
        self.one_of(&[
            "M + M",
            "e * rate",
            "transpose(M)",
            "C * 2.0",
            "R - 1.0",
            "sum(R)",
            "max(R)",
            "min(C) * sum(C)",
            "sum(ravel(M))",
            "sum@<1>(M)",
            "sum(M)",
            "S dot R",
            "C dot S",
            "(S dot R) dot S",
            "store(sum@<1>(S) - C) dot S",
            "k take C",
            "g[1..] - -1 drop g",
            "sum@<1>(k windows w)",
        ])
    }
}
