#!/usr/bin/env python3
"""Fills the fuzzer's corpus with the formulas of the tests, the manual and the runtime."""

import hashlib
import json
import pathlib
import re

ROOT = pathlib.Path(__file__).resolve().parents[2]
SOURCES = [
    "docs/*.md",
    "examples/**/*.rs",
    "moa-runtime/src/**/*.rs",
    "tests/**/*.rs",
    # The random formulas, once the tests have been built.
    "target/debug/build/moa-tests-*/out/*.rs",
]


def formulas(text):
    for call in re.finditer(r"moa(_explain|_prove|_define)?! ?[({]", text):
        depth = 1
        for at in range(call.end(), len(text)):
            depth += (text[at] in "([{") - (text[at] in ")]}")
            if depth == 0:
                yield text[call.end() : at].encode()
                break


def seeds():
    for pattern in SOURCES:
        for path in ROOT.glob(pattern):
            yield from formulas(path.read_text())
    for path in ROOT.glob("tests/cases/*.jsonl"):
        yield from (json.loads(line)["source"].encode() for line in path.read_text().splitlines())
    # The prover's own claims are lines of a string.
    for line in (ROOT / "moa-macros/src/prove/tests/laws.rs").read_text().splitlines():
        if "==" in line:
            yield line.strip().encode()


corpus = ROOT / "tests/fuzz/corpus/expand"
corpus.mkdir(parents=True, exist_ok=True)
for seed in seeds():
    (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
