#!/usr/bin/env python3
"""Times moa's density matrices beside Qulacs, Qiskit Aer and qsim, checks that the values agree, and prints a table.

The first run installs them from PyPI into a virtual environment: target/venv, or $MOA_VENV.
$MOA_CIRCUITS names a file of further circuits, of which ising_n10 is timed.
"""

import argparse
import sys
import time
from importlib.metadata import version

TOLERANCE = {"f64": 1e-10, "f32": 1e-4}


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the rows whose names hold one of these")
    sizes = dict(type=int, nargs="+", choices=range(4, 15), metavar="N", default=[10, 12])
    parser.add_argument("--qubits", help="the sizes, from 4 to 14 (default: 10 12)", **sizes)
    parser.add_argument("--check", action="store_true", help="run each row once, and print no times")
    return parser.parse_args()


ARGUMENTS = parse_arguments()
sys.dont_write_bytecode = True

from harness import Process, best_times, enter, milliseconds, print_cells, program, rounded_down

enter()

import cirq
import numpy as np
import qsimcirq
import qulacs
from qiskit import QuantumCircuit
from qiskit.circuit import Instruction
from qiskit.circuit.library import UnitaryGate
from qiskit.quantum_info import Kraus, Statevector, SuperOp
from qiskit_aer import AerSimulator
from workloads import Row, circuit_rows, dense, fourier, gate_rows, matrices, noisy


class Ours(Process):
    """Our side, which knows a row's operations."""

    def __init__(self, row, threads=1):
        super().__init__(row.precision, threads)
        for instruction, qubits in row.operations:
            self.ask("add", len(qubits), *qubits, entries=matrices(instruction))

    def check(self, row, peer, matrix):
        """Compares the two matrices by their products with a random vector, which depend on every element."""
        vector = random_state(len(matrix), seed=2)
        ours, theirs = self.ask("times", entries=vector).view(complex), matrix @ vector.astype(matrix.dtype)
        distance = np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)
        if not distance <= TOLERANCE[row.precision]:
            sys.exit(f"{row.name}: moa and {peer} differ by {distance:.1e}")


def random_state(length, seed):
    amplitudes = np.random.default_rng(seed).normal(size=2 * length).view(complex)
    return amplitudes / np.linalg.norm(amplitudes)


def qulacs_circuit(n, operations):
    """With Qulacs's own kernel for a gate wherever it has one."""
    circuit, gate = qulacs.QuantumCircuit(n), qulacs.gate
    named = {"h": gate.H, "cx": gate.CNOT, "swap": gate.SWAP, "rx": gate.RotX, "rz": gate.RotZ}
    for instruction, qubits in operations:
        if instruction.name in named:
            circuit.add_gate(named[instruction.name](*qubits, *instruction.params))
        elif instruction.name in ("cp", "cu"):
            controlled = gate.DenseMatrix(qubits[1], instruction.to_matrix()[1::2, 1::2])
            controlled.add_control_qubit(qubits[0], 1)
            circuit.add_gate(controlled)
        else:
            parts = [gate.DenseMatrix(qubits, matrix) for matrix in matrices(instruction)]
            circuit.add_gate(parts[0] if len(parts) == 1 else gate.CPTP(parts))
    return circuit


def qulacs_seconds(circuit, state, times=1):
    start = time.perf_counter()
    for _ in range(times):
        circuit.update_quantum_state(state)
    return (time.perf_counter() - start) / times


def qiskit_circuit(n, operations):
    circuit = QuantumCircuit(n)
    for instruction, qubits in operations:
        if instruction.name == "cu":
            instruction = UnitaryGate(instruction.to_matrix())
        elif instruction.name == "kraus":
            # This is what Aer applies. Kraus operators would cost it time and accuracy in fusion.
            instruction = Instruction(
                "superop", len(qubits), 0, [SuperOp(Kraus(instruction.params)).data.copy()]
            )
        circuit.append(instruction, qubits)
    return circuit


def aer(n, operations, precision, fusion):
    """The seconds by Aer's own clock, which leaves out Python, and the final matrix."""
    options = dict(max_parallel_threads=1, enable_truncation=False, fusion_enable=fusion, fusion_threshold=1)
    simulator = AerSimulator(
        method="density_matrix", precision={"f32": "single", "f64": "double"}[precision], **options
    )
    circuit = qiskit_circuit(n, operations)
    circuit.save_density_matrix()
    result = simulator.run(circuit, shots=1).result()
    return result.results[0].time_taken, result.data()["density_matrix"].data


def qsim_circuit(n, operations):
    """qsim has only state vectors, so ρ is one of 2n qubits, with its columns as the lowest n."""
    wires, steps = cirq.LineQubit.range(2 * n), []

    def add(matrix, bits):
        gate = cirq.MatrixGate(matrix, unitary_check=False)
        steps.append(gate.on(*(wires[2 * n - 1 - bit] for bit in reversed(bits))))

    for instruction, columns in operations:
        rows, parts = [n + qubit for qubit in columns], matrices(instruction)
        if len(parts) == 1:
            add(parts[0], rows)
            add(parts[0].conj(), columns)
        else:
            add(sum(np.kron(part, part.conj()) for part in parts), columns + rows)
    circuit = qsimcirq.QSimCircuit(cirq.Circuit(steps))
    return circuit.translate_cirq_to_qsim(wires)[0]


def qsim(n, circuit, fused):
    """The seconds of its C++ core, which leave out Cirq, and the final matrix."""
    simulator = qsimcirq.QSimSimulator(qsimcirq.QSimOptions(max_fused_gate_size=fused, cpu_threads=1))
    options = simulator.qsim_options | {"c": circuit, "s": 1}
    start = time.perf_counter()
    state = simulator._sim_module.qsim_simulate_fullstate(options, 0)
    return time.perf_counter() - start, state.view(np.complex64).reshape(2**n, 2**n)


def time_gate(n, row):
    times = 2 if ARGUMENTS.check or n >= 12 else min(4 ** (12 - n), 16)
    instruction, qubits = row.operations[0]
    # Aer starts from |0…0⟩, where only a dense operation shows all that it does.
    preparation = (
        [] if instruction.name in ("unitary", "kraus") else [dense([qubit], qubit) for qubit in qubits]
    )
    circuit, state, psi = (
        qulacs_circuit(n, row.operations),
        qulacs.DensityMatrix(n),
        random_state(2**n, seed=3),
    )
    state.load(psi)

    def one_round(is_first):
        before, _ = aer(n, preparation, row.precision, fusion=False)
        after, matrix = aer(n, preparation + times * row.operations, row.precision, fusion=False)
        seconds = {"Aer": after, "Aer's set-up": before}
        if is_first:
            ours.ask("state", entries=Statevector(qiskit_circuit(n, preparation)).data)
            ours.ask("apply", times)
            ours.check(row, "Aer", matrix)
            ours.ask("state", entries=psi)
        seconds["moa"] = min(ours.ask("apply", 1)[0] for _ in range(times))
        if row.precision == "f64":
            seconds["Qulacs"] = min(qulacs_seconds(circuit, state) for _ in range(times))
            if is_first:
                ours.check(row, "Qulacs", state.get_matrix())
        return seconds | {"pass": ours.ask("pass", times)[0]}

    with Ours(row) as ours:
        seconds = best_times(one_round, ARGUMENTS.check)
    return seconds | {"Aer": (seconds["Aer"] - seconds["Aer's set-up"]) / times}


def time_circuit(n, row):
    """Each side's time includes making its state and merging its gates."""
    # Qulacs would take minutes on the others.
    has_qulacs = n <= 10 and row.name.endswith("clean")

    def one_round(is_first):
        seconds = {"moa": ours.ask("run", n)[0], "pass": ours.ask("pass", 2)[0]}
        seconds["Aer"], matrix = aer(n, row.operations, row.precision, fusion=True)
        if is_first:
            ours.check(row, "Aer", matrix)
        if has_qulacs:
            circuit, start = qulacs_circuit(n, row.operations), time.perf_counter()
            qulacs.circuit.QuantumCircuitOptimizer().optimize_light(circuit)
            circuit.update_quantum_state(state := qulacs.DensityMatrix(n))
            seconds["Qulacs"] = time.perf_counter() - start
            if is_first:
                ours.check(row, "Qulacs", state.get_matrix())
        return seconds

    with Ours(row) as ours:
        return best_times(one_round, ARGUMENTS.check)


def time_single_precision(n, row):
    """Against qsim, at whichever size of fused gate suits the row."""
    circuit = qsim_circuit(n, row.operations)

    def one_round(is_first):
        seconds, times = {"moa": ours.ask("run", n)[0], "pass": ours.ask("pass", 2)[0]}, []
        for fused in (3, 4, 5):
            taken, matrix = qsim(n, circuit, fused)
            times.append(taken)
        if is_first:
            ours.check(row, "qsim", matrix)
        return seconds | {"qsim": min(times)}

    with Ours(row) as ours:
        return best_times(one_round, ARGUMENTS.check)


def time_threads(n, row):
    vector = random_state(2**n, seed=2)

    def one_round(is_first):
        seconds = {"moa": two.ask("run", n)[1], "one thread": one.ask("run", n)[1]}
        if is_first and not np.array_equal(*(side.ask("times", entries=vector) for side in (one, two))):
            sys.exit(f"{row.name}: the values differ")
        return seconds

    with Ours(row) as one, Ours(row, threads=2) as two:
        return best_times(one_round, ARGUMENTS.check)


def print_times(n, row, seconds):
    """The ratio is against the fastest peer."""
    if ARGUMENTS.check:
        return print(f"{row.name}, {n} qubits: the values agree", flush=True)
    peers = ("Qulacs", "Aer", "qsim")
    ratio = min(seconds[peer] for peer in (*peers, "one thread") if peer in seconds) / seconds["moa"]
    times = [milliseconds(seconds[side]) if side in seconds else None for side in ("moa", *peers)]
    passes = f"{seconds['moa'] / seconds['pass']:.1f}" if "pass" in seconds else None
    verdict = "miss" if row.bar and ratio < row.bar else None
    print_cells(row.name, n, *times, passes, rounded_down(ratio), row.bar, row.goal, verdict)


def print_memory(n, row):
    with Ours(row) as ours:
        ours.ask("run", n)
        peaks = ours.ask("peak") / (16 * 4**n)
    bar = "; the bar is 1.05" + (": miss" if any(peaks > 1.05) else "") if n >= 12 else ""
    size = f"{peaks[0]:.3f} times the matrix{bar}" if len(peaks) else "not known on this system"
    print(f"\nPeak memory of the whole process, on the noisy QFT of {n} qubits: {size}.")


def main():
    is_chosen = lambda row: (
        not ARGUMENTS.words or any(word.lower() in row.name.lower() for word in ARGUMENTS.words)
    )
    jobs = []
    for n in ARGUMENTS.qubits:
        jobs += [(n, row, time_gate) for row in gate_rows(n)]
        jobs += [
            (n, row, time_circuit if row.precision == "f64" else time_single_precision)
            for row in circuit_rows(n)
        ]
        jobs.append((n, Row("two threads over one: QFT, noisy", noisy(fourier(n)), 1.6, 1.9), time_threads))
    jobs = [job for job in jobs if is_chosen(job[1])]
    memory = Row("peak memory", noisy(fourier(max(ARGUMENTS.qubits))))
    if not jobs and not is_chosen(memory):
        sys.exit("no row's name holds any of: " + ", ".join(ARGUMENTS.words))
    program()
    if jobs and not ARGUMENTS.check:
        qulacs_version, aer_version, qsim_version = map(version, ("qulacs", "qiskit-aer", "qsimcirq"))
        print(f"Qulacs {qulacs_version}, Qiskit Aer {aer_version} and qsim {qsim_version}, on one thread.")
        print("A ratio is the fastest peer's time over ours. A pass negates the matrix in place.\n")
        print_cells(*"Workload,Qubits,Our time,Qulacs,Aer,qsim,Passes,Ratio,Bar,Goal".split(","), None)
        print_cells("---", *9 * ["---:"], "---")
    for n, row, measure in jobs:
        print_times(n, row, measure(n, row))
    if is_chosen(memory):
        print_memory(max(ARGUMENTS.qubits), memory)


main()
