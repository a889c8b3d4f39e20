"""The gates and circuits that benches/density/compare.py times."""

from collections import namedtuple

import numpy as np
from harness import recorded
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


def quantum_volume(n, depth=4):
    random = np.random.default_rng(n)
    orders = [random.permutation(n).tolist() for _ in range(depth)]
    places = [order[at : at + 2] for order in orders for at in range(0, n - 1, 2)]
    return [dense(pair, seed) for seed, pair in enumerate(places)]


def toffolis(n, depth=4):
    """On qubits drawn at random, with a dense gate on one of them after each."""
    random, operations = np.random.default_rng(n), [dense([qubit], qubit) for qubit in range(n)]
    for seed in range(depth * n // 2):
        qubits = random.choice(n, 3, replace=False).tolist()
        operations += [(gates.CCXGate(), qubits), dense([qubits[seed % 3]], seed)]
    return operations


def adder(n):
    """Adds two superpositions by a ripple of carries."""
    operations, places = [dense([qubit], qubit) for qubit in range(n)], range(0, n - 3, 2)
    cx, ccx = gates.CXGate(), gates.CCXGate()
    for at in places:
        operations += [(cx, [at + 2, at + 1]), (cx, [at + 2, at]), (ccx, [at, at + 1, at + 2])]
    operations.append((cx, [places[-1] + 2, n - 1]))
    for at in reversed(places):
        operations += [(ccx, [at, at + 1, at + 2]), (cx, [at + 2, at]), (cx, [at, at + 1])]
    return operations


def recorded_ising():
    if not (case := recorded().get("ising_n10")):
        return {}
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


def circuits(n):
    named = {"Ising": ising, "QFT": fourier, "random layers": random_layers}
    named |= {"quantum volume": quantum_volume, "Toffolis": toffolis, "adder": adder}
    return {name: circuit(n) for name, circuit in named.items()}


def circuit_rows(n):
    every = circuits(n) | (recorded_ising() if n == 10 else {})
    for kind, bar, goal, precision in [("circuit", 10, 30, "f64"), ("f32 circuit", 2, 5, "f32")]:
        for name, operations in every.items():
            yield Row(f"{kind}: {name}, clean", operations, bar, goal, precision)
            yield Row(f"{kind}: {name}, noisy", noisy(operations), bar, goal, precision)
