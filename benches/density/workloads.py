"""The gates and circuits that benches/density/compare.py times."""

import json
import os
import sys
from collections import namedtuple
from pathlib import Path

import numpy as np
from qiskit.circuit import library as gates
from qiskit.quantum_info import Kraus, random_unitary

# An operation is a Qiskit instruction and its qubits.
Row = namedtuple("Row", "name operations bar goal precision", defaults=[None, None, "f64"])


def matrices(instruction):
    return instruction.params if instruction.name == "kraus" else [instruction.to_matrix()]


def dense(qubits, seed=0):
    return gates.UnitaryGate(random_unitary(2 ** len(qubits), seed=seed)), list(qubits)


def dense_channel(qubit):
    isometry = random_unitary(4, seed=1).data[:, :2]
    return Kraus([isometry[:2], isometry[2:]]).to_instruction(), [qubit]


def noisy(operations):
    damping = Kraus([np.diag([1, 0.99**0.5]), np.array([[0, 0.1], [0, 0]])]).to_instruction()
    return [step for operation in operations for step in (operation, (damping, operation[1][:1]))]


def pairs(n, first):
    return [[qubit, qubit + 1] for qubit in range(first, n - 1, 2)]


def ising(n, steps=2):
    coupling = [(gates.RZZGate(0.3), pair) for pair in pairs(n, 0) + pairs(n, 1)]
    field = [(gates.RXGate(0.2 + 0.01 * qubit), [qubit]) for qubit in range(n)]
    return [(gates.HGate(), [qubit]) for qubit in range(n)] + steps * (coupling + field)


def fourier(n):
    """Of a product state: that of |0…0⟩ would not show a wrong phase."""
    operations = [dense([qubit], qubit) for qubit in range(n)]
    for high in reversed(range(n)):
        operations.append((gates.HGate(), [high]))
        operations += [
            (gates.CPhaseGate(np.pi / 2 ** (high - low)), [low, high]) for low in reversed(range(high))
        ]
    return operations + [(gates.SwapGate(), [qubit, n - 1 - qubit]) for qubit in range(n // 2)]


def random_layers(n, depth=3):
    random, operations = np.random.default_rng(n), []
    for _ in range(depth):
        operations += [(gates.UGate(*random.uniform(0, 6, 3)), [qubit]) for qubit in range(n)]
        order = random.permutation(n).tolist()
        operations += [(gates.CXGate(), order[at : at + 2]) for at in range(0, n - 1, 2)]
    return operations


def recorded_ising():
    path = Path(
        os.environ.get("MOA_CIRCUITS", Path(__file__).resolve().parents[3] / "shared/cases/circuits.jsonl")
    )
    if not path.exists():
        print(f"skipping ising_n10: {path} is missing", file=sys.stderr)
        return {}
    case = next(
        case for case in map(json.loads, path.read_text().splitlines()) if case["name"] == "ising_n10"
    )
    square = lambda entries: (np.array(entries) @ [1, 1j]).reshape(round(len(entries) ** 0.5), -1)
    return {
        "ising_n10": [
            (gates.UnitaryGate(square(case["matrices"][at])), qubits) for at, qubits in case["steps"]
        ]
    }


def gate_rows(n):
    middle = n // 2
    for width, goal in [(1, 10), (2, 10), (3, 12)]:
        for place, first in [("lowest", 0), ("middle", (n - width + 1) // 2), ("highest", n - width)]:
            yield Row(f"dense {width}-qubit gate, {place}", [dense(range(first, first + width))], 4, goal)
    for place, qubit in [("lowest", 0), ("highest", n - 1)]:
        yield Row(f"1-qubit Kraus channel, {place}", [dense_channel(qubit)], 4, 10)
    yield Row("diagonal gate: rz", [(gates.RZGate(0.4), [middle])])
    yield Row("diagonal gate: cp", [(gates.CPhaseGate(0.4), [1, middle])])
    yield Row("permutation gate: cx", [(gates.CXGate(), [middle, 1])])
    yield Row("controlled gate: cu", [(gates.CUGate(0.4, 0.5, 0.6, 0.7), [1, middle])])
    for width in [1, 2]:
        yield Row(f"f32, {width}-qubit gate", [dense(range(middle, middle + width))], precision="f32")


def circuit_rows(n):
    circuits = {"Ising": ising(n), "QFT": fourier(n), "random layers": random_layers(n)}
    for name, operations in (circuits | (recorded_ising() if n == 10 else {})).items():
        yield Row(f"circuit: {name}, clean", operations, 5, 20)
        yield Row(f"circuit: {name}, noisy", noisy(operations), 5, 20)
