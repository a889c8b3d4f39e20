#!/usr/bin/env python3
"""Runs the benchmarks, and rewrites the tables and plots of docs/performance.md.

Each section is written as soon as it has been measured. One that fails is left as it was.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from math import log2
from pathlib import Path

sys.dont_write_bytecode = True

import environment
import tables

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


def seconds(cell):
    value, unit = cell.split()
    return float(value) * SECONDS[unit]


def panels():
    return defaultdict(lambda: defaultdict(dict))


def first_line(output):
    return output.splitlines()[0]


def memory(output):
    return "".join(f"\n\n{line.partition('; the bar')[0].rstrip('.')}." for line in output.splitlines() if line.startswith("Peak memory"))


def programs():
    output = run("benches/programs/compare.py")
    suite, further = tables.parse(output)
    is_program = lambda row: row["Our time"]
    ratios = {row["Program"]: {peer: float(row[peer]) for peer in ("NumPy", "Numba", "JAX") if row[peer]} for row in filter(is_program, suite + further)}
    plots.draw_ratios(DOCS / "plots/programs.svg", ratios)
    suite[-1]["Program"], further[-1]["Program"] = (f"**Geometric mean of those {len(rows) - 1}**" for rows in (suite, further))
    return f"{first_line(output)}\n\n{tables.text(suite + further)}"


def formulas():
    output, speeds = bench("ratios", "faer"), panels()
    [rows] = tables.parse(output)
    for row in rows:
        if row["Workload"] in ("a * b + c * d - a", "periodic five-point stencil", "a dot b"):
            side, lines = int(row["Size"].rstrip("²")), speeds[row["Workload"]]
            terms = side ** (3 if "dot" in row["Workload"] else 2)
            lines["moa"].setdefault(log2(side), 1e-9 * terms / seconds(row["Our time"]))
            lines[row["Peer"]][log2(side)] = 1e-9 * terms / seconds(row["Peer's time"])
    plots.draw(DOCS / "plots/formulas.svg", "log₂ of the side", "Elements or products in a ns", speeds)
    shown = [row for row in rows if not row["Workload"].startswith("scaling")]
    return f"{first_line(output)}\n\n{tables.text(tables.by_workload(shown))}"


def fft():
    with tempfile.NamedTemporaryFile("r") as file:
        output = bench("fft_ratios", "fftw", MOA_TIMES=file.name)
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
    ratios, memories, errors = ([list(row.values()) if at else row for row in table] for at, table in enumerate(tables.parse(output)))
    worst = {name: max(float(error) for precision, _, error, *_ in errors if precision == name) for name in ("f64", "f32")}
    shares = {size: max(float(share) for _, own, _, share, *_ in memories if own == size) for size in ("2^16", "2^24")}
    notes = (
        f"The worst relative L2 error is {worst['f64']:.1e} in `f64` and {worst['f32']:.1e} in `f32`. A plan and its scratch take "
        f"{shares['2^16']:.0%} as much memory as the data at 2^16, and {shares['2^24']:.1%} at 2^24."
    )
    return f"{first_line(output)}\n\n{tables.text(tables.by_workload(ratios))}\n\n{notes}"


def sweep():
    [rows] = tables.parse(bench("fft_sweep", "fftw"))
    return tables.text([{name: cell for name, cell in row.items() if name != "Below the bar"} for row in rows])


def density():
    script, speeds = "benches/density/compare.py", panels()
    output = run(script)
    [rows], [between] = map(tables.parse, (output, run(script, "middle", "--qubits", "8", "9", "11")))
    for row in rows + between:
        if row["Workload"].endswith("middle"):
            for library, column in (("moa", "Our time"), ("Qulacs", "Qulacs"), ("Aer", "Aer")):
                speeds[row["Workload"]][library][int(row["Qubits"])] = 1e-9 * 4 ** int(row["Qubits"]) / seconds(row[column])
    plots.draw(DOCS / "plots/density.svg", "Qubits", "Elements in a ns", speeds)
    return f"{first_line(output)}\n\n{tables.text(tables.by_qubits(rows))}{memory(output)}"


def qasm():
    output = run("benches/density/qasm.py")
    return f"{first_line(output)}\n\n{tables.text(tables.by_qubits(tables.parse(output)[0]))}{memory(output)}"


SECTIONS = {
    "programs": programs,
    "formulas": formulas,
    "sweep": sweep,
    "fft": fft,
    "density": density,
    "qasm": qasm,
    "mpi": lambda: tables.text(tables.parse(bench("dist", "fftw,mpi"))[0]),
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
