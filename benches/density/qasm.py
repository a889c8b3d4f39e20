#!/usr/bin/env python3
"""Holds moa-qasm against Qiskit and Aer, and times a noisy file to 10 000 counts beside Aer.

The first run installs them from PyPI into a virtual environment: target/venv, or $MOA_VENV.
$MOA_CIRCUITS names a file of further circuits with their results. Their OpenQASM is in the folder `qasm` beside it.
"""

import argparse
import logging
import sys
import tempfile
import time
from importlib.metadata import version

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("words", nargs="*", help="time only the rows whose names hold one of these")
sizes = dict(type=int, nargs="+", choices=range(4, 15), metavar="N", default=[8, 10, 12])
parser.add_argument("--qubits", help="the sizes, from 4 to 14 (default: 8 10 12)", **sizes)
parser.add_argument("--check", action="store_true", help="check many small programs, and time nothing")
ARGUMENTS = parser.parse_args()
sys.dont_write_bytecode = True

from harness import CIRCUITS, Process, best_times, enter, milliseconds, print_cells, recorded, rounded_down

enter()

import numpy as np
import programs
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import DensityMatrix, SparsePauliOp, entropy, partial_trace, state_fidelity
from qiskit_aer import AerSimulator, noise
from scipy.stats import chi2_contingency

# It would say each time that noise for given qubits takes the place of noise for any.
logging.getLogger("qiskit_aer").setLevel(logging.ERROR)

SHOTS = 10_000
BAR, GOAL = 5, 20
EXPORTS = {"OpenQASM 2": qasm2.dumps, "OpenQASM 3": qasm3.dumps}


class Ours(Process):
    """Our side, which knows a program and its noise."""

    def __init__(self, text, rules=()):
        super().__init__("qasm")
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
            print(text, file=file, flush=True)
            self.words("file", file.name)
        for gate, qubits, kind, *figures in rules:
            on = ",".join(map(str, qubits)) if qubits else "any"
            figures = [f"{label}={p}" for label, p in figures] if kind == "pauli" else figures
            self.words(*([kind, on] if kind == "readout" else ["after", gate, on, kind]), *figures)

    def state(self):
        elements = self.ask("state").view(complex)
        return DensityMatrix(elements.reshape(round(len(elements) ** 0.5), -1))

    def counts(self):
        seconds, *pairs = self.words("counts", SHOTS)
        return float(seconds), {key.replace("_", " "): int(n) for key, n in (p.split("=") for p in pairs)}


def aer(rules, **options):
    """With the same noise, as Aer spells it."""
    model, widths = noise.NoiseModel(), {"cx": 2, "ecr": 2, "cz": 2, "ccx": 3}
    errors = {
        "depolarizing": lambda width, p: noise.depolarizing_error(p, width),
        "thermal": noise.thermal_relaxation_error,
        "pauli": lambda *terms: noise.pauli_error(terms),
    }
    for gate, qubits, kind, *figures in rules:
        if kind == "readout":
            error = noise.ReadoutError([[1 - figures[0], figures[0]], [figures[1], 1 - figures[1]]])
            model.add_readout_error(error, qubits) if qubits else model.add_all_qubit_readout_error(error)
            continue
        error = one = errors[kind](*figures)
        while error.num_qubits < widths.get(gate, 1):
            error = error.expand(one)
        if qubits:
            model.add_quantum_error(error, gate, qubits, warnings=False)
        else:
            model.add_all_qubit_quantum_error(error, gate, warnings=False)
    options |= dict(max_parallel_threads=1, fusion_threshold=1, seed_simulator=1)
    return AerSimulator(method="density_matrix", noise_model=model, **options)


def load(text):
    return QuantumCircuit.from_qasm_str(text)


def require_close(name, ours, theirs, tolerance=1e-11):
    distance = np.abs(np.asarray(ours) - np.asarray(theirs)).max()
    if not distance <= tolerance:
        sys.exit(f"{name}: the values differ by {distance:.1e}")


def require_alike(name, ours, theirs):
    """A χ² test that both counts come from one distribution. Rare outcomes are pooled with their neighbours."""
    pools = [np.zeros(2)]
    for key in sorted(ours.keys() | theirs.keys()):
        pools += [np.zeros(2)] if pools[-1].sum() >= 40 else []
        pools[-1] += ours.get(key, 0), theirs.get(key, 0)
    if sum(ours.values()) != SHOTS or not chi2_contingency(pools).pvalue > 1e-6:
        sys.exit(f"{name}: the counts differ")


def check_recorded():
    """Each file, and its exports before and after transpiling, against the recorded results."""
    for name, case in recorded().items():
        text, n = CIRCUITS.with_name("qasm").joinpath(f"{name}.qasm").read_text(), case["qubits"]
        circuit, expected = load(text), case["clean"]
        forms = [circuit, programs.for_device(circuit), programs.for_device(circuit, is_laid_out=True)]
        for number, text in enumerate([text] + [dumps(form) for form in forms for dumps in EXPORTS.values()]):
            with Ours(text) as ours:
                rho = ours.state()
            reduced = partial_trace(rho, range(1, n - 1)).reverse_qargs().data.ravel()
            require_close(f"{name}, form {number}", rho.probabilities(), expected["probabilities"])
            require_close(f"{name}, form {number}", reduced, np.array(expected["reduced"]) @ [1, 1j])
            require_close(f"{name}, form {number}", np.vdot(rho.data, rho.data), expected["purity"])
        print(f"{name}: the file and its six exports give the recorded results", flush=True)


def check_gates():
    cases = programs.every_gate()
    for name, circuit in cases:
        for language, dumps in EXPORTS.items():
            with Ours(dumps(circuit)) as ours:
                require_close(f"{name} in {language}", ours.state().data, DensityMatrix(circuit).data)
    print(f"{len(cases)} gates of Qiskit's library give its states, in both versions", flush=True)


def check_noise(count=30):
    for seed in range(count):
        random, name = np.random.default_rng(seed), f"noisy circuit {seed}"
        circuit, rules = programs.random_for_device(random), programs.random_noise(random)
        saved = circuit.copy()
        saved.save_density_matrix()
        result = aer(rules, enable_truncation=False).run(saved, shots=1).result()
        theirs = result.data()["density_matrix"]
        labels = ["".join(random.choice(list("IXYZ"), circuit.num_qubits)) for _ in range(8)]
        terms = list(zip(labels, random.normal(size=8)))
        circuit.measure_all()
        counts = aer(rules).run(circuit, shots=SHOTS).result().get_counts()
        for dumps in EXPORTS.values():
            with Ours(dumps(circuit), rules) as ours:
                require_close(name, ours.state().data, theirs.data)
                energy = theirs.expectation_value(SparsePauliOp.from_list(terms))
                require_close(name, ours.ask("paulis", *(f"{label}={c}" for label, c in terms)), energy)
                # Qiskit takes roots of eigenvalues, which leaves its fidelity eight digits.
                ideal = DensityMatrix(circuit.remove_final_measurements(inplace=False))
                spectrum = [entropy(theirs), state_fidelity(theirs, ideal)]
                require_close(name, ours.ask("spectrum"), spectrum, tolerance=1e-6)
                require_alike(name, ours.counts()[1], counts)
    print(f"{count} noisy circuits give Aer's states, Pauli sums, entropies, fidelities and counts", flush=True)


def check_branches(count=30):
    for seed in range(count):
        random = np.random.default_rng(seed)
        circuit, rules = programs.random_dynamic(random), programs.random_noise(random)
        with Ours(qasm3.dumps(circuit), rules) as ours:
            theirs = aer(rules).run(circuit, shots=SHOTS).result().get_counts()
            require_alike(f"dynamic circuit {seed}", ours.counts()[1], theirs)
    print(f"{count} noisy circuits with measurements, branches and loops give Aer's counts", flush=True)


def time_row(name, n, text):
    """From the text to the counts. Both noise models are made beforehand."""
    simulator = aer(programs.DEVICE_NOISE, shot_branching_enable=True)

    def one_round(is_first):
        start = time.perf_counter()
        theirs = simulator.run(load(text), shots=SHOTS).result().get_counts()
        seconds = {"Aer": time.perf_counter() - start}
        seconds["moa"], counts = ours.counts()
        if is_first:
            require_alike(name, counts, theirs)
        return seconds

    with Ours(text, programs.DEVICE_NOISE) as ours:
        seconds = best_times(one_round, just_once=False)
    ratio, times = seconds["Aer"] / seconds["moa"], map(milliseconds, (seconds["moa"], seconds["Aer"]))
    print_cells(name, n, *times, rounded_down(ratio), BAR, GOAL, "miss" if ratio < BAR else None)


def print_memory(n, measurements=2):
    with Ours(qasm2.dumps(programs.with_open_measurements(n, measurements)), programs.DEVICE_NOISE) as ours:
        ours.counts()
        peaks, bar = ours.ask("peak") / (16 * 4**n), 1.05 + measurements
    verdict = f"; the bar is {bar}" + (": miss" if any(peaks > bar) else "") if n >= 12 else ""
    size = f"{peaks[0]:.3f} times the matrix{verdict}" if len(peaks) else "not known on this system"
    print(f"\nPeak memory of the whole process, with {measurements} open measurements on {n} qubits: {size}.")


def main():
    if ARGUMENTS.check:
        return check_recorded(), check_gates(), check_noise(), check_branches()
    is_chosen = lambda name: not ARGUMENTS.words or any(w.lower() in name.lower() for w in ARGUMENTS.words)
    rows = [(name, circuit) for n in ARGUMENTS.qubits for name, circuit in programs.timed(n)]
    for name in (name for name, case in recorded().items() if case["qubits"] in ARGUMENTS.qubits):
        text = CIRCUITS.with_name("qasm").joinpath(f"{name}.qasm").read_text()
        rows.append((name, programs.for_device(load(text))))
    print(f"Qiskit Aer {version('qiskit-aer')}, with its density-matrix method and fusion, on one thread.\n")
    print_cells("Workload", "Qubits", "Our time", "Aer", "Ratio", "Bar", "Goal", None)
    print_cells("---", *6 * ["---:"], "---")
    for name, circuit in filter(lambda row: is_chosen(row[0]), rows):
        time_row(name, circuit.num_qubits, qasm2.dumps(circuit))
    if is_chosen("peak memory"):
        print_memory(max(ARGUMENTS.qubits))


main()
