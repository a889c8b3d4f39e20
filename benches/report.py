#!/usr/bin/env python3
"""Runs the benchmarks, and rewrites the tables and plots of docs/performance.md.

Each section is written as soon as it has been measured. One that fails is left as it was.
"""

import argparse
import csv
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from math import log2
from pathlib import Path

sys.dont_write_bytecode = True

import environment

DOCS = environment.ROOT / "docs"
PAGE = DOCS / "performance.md"
SECONDS = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1.0}


def run(*command, **variables):
    """What a command prints, which is also shown as it comes."""
    options = dict(cwd=environment.ROOT, env=os.environ | variables, stdout=subprocess.PIPE, text=True)
    lines = []
    with subprocess.Popen(command, **options) as process:
        for line in process.stdout:
            print(line, end="", flush=True)
            lines.append(line)
    if process.returncode:
        sys.exit(f"`{' '.join(command)}` failed, so its section is unchanged")
    return "".join(lines).strip()


def bench(name, features, **variables):
    return run("cargo", "bench", "-p", "moa-benches", "--bench", name, "--features", features, **variables)


def rows(table):
    """The cells of a Markdown table, below its heading."""
    lines = [line for line in table.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def seconds(cell):
    value, unit = cell.split()
    return float(value) * SECONDS[unit]


def panels():
    return defaultdict(lambda: defaultdict(dict))


def expressions():
    output, speeds = bench("ratios", "faer"), panels()
    for workload, size, peer, ours, theirs, *_ in rows(output):
        if workload in ("a * b + c * d - a", "periodic five-point stencil", "a dot b"):
            side = int(size.rstrip("²"))
            terms = side ** (3 if "dot" in workload else 2)
            speeds[workload]["moa"].setdefault(log2(side), 1e-9 * terms / seconds(ours))
            speeds[workload][peer][log2(side)] = 1e-9 * terms / seconds(theirs)
    plots.draw(DOCS / "plots/expressions.svg", "log₂ of the side", "Elements or products in a ns", speeds)
    return output


def worst_errors(table):
    kinds = defaultdict(list)
    for precision, size, error, bound, _ in rows(table):
        kinds[precision, "Powers of two up to 2^24" if "^" in size else size].append((float(error), bound))
    lines = [f"| {kind} | {name} | {max(all)[0]:.1e} | {max(all)[1]} |" for (name, kind), all in kinds.items()]
    heading = ["| Length | Precision | Worst relative L2 error | Bound |", "| --- | --- | ---: | ---: |"]
    return "\n".join(heading + lines)


def fft():
    with tempfile.NamedTemporaryFile("r") as file:
        ratios, memory, errors = bench("fft_ratios", "fftw", MOA_TIMES=file.name).rsplit("\n\n", 2)
        times = list(csv.reader(file))
    speeds = panels()
    for workload, power, peer, ours, theirs in times:
        if workload.startswith("complex"):
            gigaflops = 5e-9 * int(power) * 2 ** int(power)
            # FFTW's line is the better of its two placements. Ours is from the turns with RustFFT.
            line = speeds[workload][peer.split()[0]]
            line[int(power)] = max(line.get(int(power), 0), gigaflops / float(theirs))
            speeds[workload]["moa"].setdefault(int(power), gigaflops / float(ours))
    plots.draw(DOCS / "plots/fft.svg", "log₂ n", "Gflop/s, as 5n log₂ n over the time", speeds)
    is_shown = lambda line: not re.search(r"2\^(17|18|19|21|22|23) ", line) or "miss" in line
    return "\n\n".join([ratios, "\n".join(filter(is_shown, memory.splitlines())), worst_errors(errors)])


def density():
    script, speeds = "benches/density/compare.py", panels()
    output = run(script)
    for workload, qubits, *times in rows(output) + rows(run(script, "middle", "--qubits", "8", "9", "11")):
        if workload.endswith("middle"):
            for library, time in zip(("moa", "Qulacs", "Aer"), times):
                speeds[workload][library][int(qubits)] = 1e-9 * 4 ** int(qubits) / seconds(time)
    plots.draw(DOCS / "plots/density.svg", "Qubits", "Elements in a ns", speeds)
    return output


SECTIONS = {
    "expressions": expressions,
    "fft": fft,
    "density": density,
    "qasm": lambda: run("benches/density/qasm.py"),
    "mpi": lambda: bench("dist", "fftw,mpi"),
    "expansion": lambda: run("benches/compile_time.sh"),
    "footprint": lambda: run("benches/footprint.sh"),
}


def rewrite(name, text):
    before, opening, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- end of {name} -->")
    if not closing:
        sys.exit(f"{PAGE} has lost the comments round its section `{name}`")
    draft = PAGE.with_suffix(".draft")
    draft.write_text(f"{before}{opening}{text}\n\n{closing}{after}")
    draft.replace(PAGE)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
chosen = parser.parse_args().sections or list(SECTIONS)
if unknown := set(chosen) - set(SECTIONS):
    parser.error(f"there is no section {', '.join(sorted(unknown))}")
environment.enter({"matplotlib": "matplotlib"})

import plots

for name in chosen:
    rewrite(name, SECTIONS[name]())
