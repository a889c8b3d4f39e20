"""The programs and the noise that benches/density/qasm.py checks and times."""

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Gate
from qiskit.circuit import library as gates
from qiskit.circuit.classical import expr
from qiskit.quantum_info import random_unitary
from workloads import circuits

# A rule is a gate, its qubits or None, a kind of noise, and that kind's figures.
DEVICE_NOISE = [
    ("sx", None, "thermal", 100.0, 80.0, 0.04, 0.0),
    ("x", None, "thermal", 100.0, 80.0, 0.04, 0.0),
    ("cx", None, "depolarizing", 2, 0.01),
    ("ccx", None, "depolarizing", 3, 0.03),
    (None, None, "readout", 0.01, 0.03),
]


def for_device(circuit, is_laid_out=False):
    """In a device's gates. With a layout, OpenQASM 3 has physical qubits."""
    if is_laid_out:
        options = dict(basis_gates=["rz", "sx", "x", "ecr"], initial_layout=list(range(circuit.num_qubits)))
    else:
        options = dict(basis_gates=["rz", "sx", "x", "cx", "ccx"])
    return transpile(circuit, optimization_level=0 if is_laid_out else 1, seed_transpiler=1, **options)


def every_gate():
    """Each after a product state that shows all its phases."""
    standard = gates.get_standard_gate_name_mapping().values()
    chosen = [
        gate.base_class(*[0.3 + 0.4 * at for at in range(len(gate.params))])
        for gate in standard
        if isinstance(gate, Gate) and gate.num_qubits > 0
    ]
    chosen += [gates.C3XGate(), gates.C4XGate(), gates.MCPhaseGate(0.7, 3), gates.QFTGate(3)]
    chosen += [gates.UnitaryGate(random_unitary(4, seed=1)), gates.HGate().control(1, ctrl_state=0)]
    cases = []
    for gate in chosen:
        circuit = QuantumCircuit(5)
        for qubit in range(5):
            circuit.u(0.5 + 0.3 * qubit, qubit, 1, qubit)
        circuit.append(gate, [3, 0, 4, 1, 2][: gate.num_qubits])
        cases.append((gate.name, circuit))
    return cases


def add_random_gates(circuit, random, count):
    for _ in range(count):
        choices = [gates.SXGate(), gates.SXGate(), gates.RZGate(random.normal()), gates.XGate()]
        gate = (choices + [gates.CXGate(), gates.ECRGate(), gates.CCXGate()])[random.integers(7)]
        circuit.append(gate, random.permutation(circuit.num_qubits)[: gate.num_qubits].tolist())


def random_for_device(random):
    circuit = QuantumCircuit(random.integers(3, 6))
    add_random_gates(circuit, random, 40)
    return circuit


def random_noise(random):
    small = lambda: random.uniform(0, 0.1)
    relaxation = lambda: ("thermal", 50.0, random.uniform(20, 100), random.uniform(0, 3), small())
    return [
        ("sx", None, *relaxation()),
        ("sx", [1], "depolarizing", 1, small()),
        ("ecr", None, "depolarizing", 2, small()),
        ("ecr", None, *relaxation()),
        ("cx", [2, 0], "pauli", ("XY", p := small()), ("ZI", q := small()), ("II", 1 - p - q)),
        ("ccx", None, "depolarizing", 3, small()),
        ("reset", None, "pauli", ("X", p), ("I", 1 - p)),
        (None, None, "readout", small(), small()),
        (None, [0], "readout", small(), small()),
    ]


def random_dynamic(random):
    a, b = ClassicalRegister(2, "a"), ClassicalRegister(3, "b")
    circuit = QuantumCircuit(QuantumRegister(3, "q"), a, b)
    some = lambda: add_random_gates(circuit, random, 3)
    tests = [(a, 2), (a[0], 0), expr.bit_xor(a[0], a[1]), expr.logic_and(expr.less(a, 3), a[1])]
    for kind in random.integers(5, size=4):
        circuit.sx(range(3))
        some()
        qubit = int(random.integers(3))
        circuit.measure(qubit, a[int(random.integers(2))])
        if kind == 0:
            with circuit.if_test(tests[random.integers(4)]) as otherwise:
                some()
            with otherwise:
                circuit.reset(qubit)
        elif kind == 1:
            with circuit.switch(a) as case:
                for labels in [(1,), (0, 3), (case.DEFAULT,)]:
                    with case(*labels):
                        some()
        elif kind == 2:
            with circuit.while_loop((a[0], 1)):
                circuit.sx(qubit)
                circuit.measure(qubit, a[0])
        elif kind == 3:
            with circuit.for_loop(range(3)):
                some()
        else:
            circuit.reset(qubit)
    circuit.measure(range(3), b)
    return circuit


def timed(n):
    for name, operations in circuits(n).items():
        circuit = QuantumCircuit(n)
        for instruction, qubits in operations:
            circuit.append(instruction, qubits)
        circuit.measure_all()
        yield name, for_device(circuit)


def with_open_measurements(n, count):
    middle, last = ClassicalRegister(count, "middle"), ClassicalRegister(n, "last")
    circuit = QuantumCircuit(QuantumRegister(n, "q"), middle, last)
    for bit in [*middle, None]:
        circuit.sx(range(n))
        circuit.cx(range(n - 1), range(1, n))
        circuit.measure(*([0, bit] if bit else [range(n), last]))
    return circuit
