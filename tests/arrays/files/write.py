"""Writes the files of this folder with NumPy and Qiskit Aer, and checks that NumPy reads `ours.npy`.

`ours.npy` and `ours.json` are moa's own. They pin what is stored, so they are never written again.
"""

import os

import numpy as np
from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator

os.chdir(os.path.dirname(os.path.abspath(__file__)))


def samples(code):
    dtype = np.dtype(code)
    if dtype.kind == "b":
        return np.array([True, False, True], dtype)
    if dtype.kind in "iu":
        return np.array([np.iinfo(dtype).min, 1, np.iinfo(dtype).max - 1], dtype)
    if dtype.kind == "f":
        return np.array([-1.5, 0.1, np.inf], dtype)
    return np.array([1 - 2j, 0.1j, 3], dtype)


def ramp(*shape):
    return np.arange(np.prod(shape), dtype="<i2").reshape(shape)


# One array of each type, one after another.
for name, order in [("little_endian", "<"), ("big_endian", ">")]:
    with open(f"{name}.npy", "wb") as file:
        for code in "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8 c8 c16".split():
            np.save(file, samples(order + code))

for major in [1, 2, 3]:
    with open(f"version_{major}.npy", "wb") as file:
        np.lib.format.write_array(file, ramp(2, 3), version=(major, 0))

with open("fortran.npy", "wb") as file:
    for shape in [(2, 3), (3, 3), (17, 18), (2, 3, 2), (2, 3, 4, 5), (3, 1, 2)]:
        np.save(file, np.asfortranarray(ramp(*shape)))
np.save("fortran_complex.npy", np.asfortranarray((ramp(2, 3) * (1 - 2j)).astype(">c16")))

np.save("rank_0.npy", np.float64(2.5))
np.save("empty.npy", np.zeros((2, 0, 3), "<f4"))

np.save("objects.npy", np.array([1, "two"], dtype=object))
np.save("records.npy", np.zeros(1, [("x", "<f8"), ("y", "<i4", (2,))]))
np.save("strings.npy", np.array(["ab"]))
np.save("float16.npy", np.zeros(1, "<f2"))
np.savez("archive.npz", a=ramp(1))

# (|00> + i|11>) / sqrt(2), whose matrix differs from its transpose.
circuit = QuantumCircuit(2)
circuit.h(0)
circuit.s(0)
circuit.cx(0, 1)
circuit.save_density_matrix()
rho = AerSimulator(method="density_matrix").run(circuit).result().data()["density_matrix"].data
assert np.isfortran(rho)
np.save("aer.npy", rho)

ours = np.load("ours.npy")
assert ours.dtype == np.complex128 and np.array_equal(ours, [[0, 1j, 2j], [0.5, 0.5 + 1j, 0.5 + 2j]])
