#!/usr/bin/env python3
"""Fills the corpus with the programs of the tests, and writes their words as a dictionary."""

import re
from pathlib import Path

HERE = Path(__file__).resolve().parent
HEADERS = [
    'OPENQASM 2.0; include "qelib1.inc";',
    'OPENQASM 3.0; include "stdgates.inc";',
    'include "qelib1.inc"; qreg q[2]; creg c[2];',
    'include "stdgates.inc"; qubit[3] q; bit[3] c; h q; c = measure q;',
]

sources = "".join(path.read_text() for path in sorted((HERE.parents[2] / "moa-qasm/tests/qasm").glob("*.rs")))
strings = re.findall(r'"((?:[^"\\\n]|\\.)*)"', sources)
texts = [text.replace("§", "").replace('\\"', '"') for text in strings if ";" in text]
(HERE / "corpus/qasm").mkdir(parents=True, exist_ok=True)
for number, text in enumerate(header + text for text in texts for header in HEADERS):
    (HERE / f"corpus/qasm/seed-{number}").write_text(text)
words = sorted(set(re.findall(r"[A-Za-z]{2,}|[-+*<>=!&|/]{2}", " ".join(texts))))
(HERE / "corpus/dictionary").write_text("".join(f'"{word}"\n' for word in words))
