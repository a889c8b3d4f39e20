#!/usr/bin/env python3
"""Writes `constants.rs` beside this file. It needs mpmath and rustfmt.

Each polynomial is the minimax fit of the least degree whose error, before its coefficients are rounded, is within
a bound. Errors are in units of 2^-precision of the function's result, which is between a half and one ulp.
"""

import subprocess
from itertools import count, groupby
from pathlib import Path

import mpmath as mp

mp.mp.prec = 256

GRID = 1200
# `sin` and `cos` reduce by Cody and Waite's method up to 2 to this power.
MODERATE_BITS = 23
# `tanh` is its polynomial up to here, where it has just passed a half.
TANH_NEAR = mp.mpf("0.55")
# Room for a quotient that was rounded the other way.
SLACK = mp.mpf("1.0001")


def rounded(value, bits):
    with mp.workprec(bits):
        return +value


def literal(value, precision):
    """The shortest decimal that rounds to the same number as `value`."""
    value = rounded(mp.mpf(value), precision)
    decimals = (mp.nstr(value, digits, min_fixed=-4, max_fixed=8) for digits in count(1))
    return next(text for text in decimals if rounded(mp.mpf(text), precision) == value)


def split(value, places):
    """Parts that add up to `value`: one that ends at each binary place, and the rest."""
    parts = []
    for place in places:
        parts.append(mp.nint((value - sum(parts)) * 2**place) / 2**place)
    return parts + [value - sum(parts)]


def remez(points, terms):
    """The minimax coefficients for points `(x, value, weight)`, and their error."""
    reference = [(2 * k + 1) * len(points) // (2 * terms + 2) for k in range(terms + 1)]
    for _ in range(60):
        chosen = [points[index] for index in reference]
        rows = [[x**j for j in range(terms)] + [(-1) ** k / weight] for k, (x, _, weight) in enumerate(chosen)]
        *coefficients, level = mp.lu_solve(rows, [value for _, value, _ in chosen])
        errors = [(mp.polyval(coefficients[::-1], x) - value) * weight for x, value, weight in points]
        size = lambda index: abs(errors[index])
        runs = groupby(range(len(points)), lambda index: errors[index] > 0)
        reference = [max(run, key=size) for _, run in runs]
        worst = max(map(size, reference))
        if worst < 1.01 * abs(level):
            return coefficients, worst
        while len(reference) > terms + 1:
            reference.pop(0 if size(reference[0]) < size(reference[-1]) else -1)
    raise ArithmeticError("the exchange does not converge")


def fit(precision, bound, start, end, function, weight):
    """`weight` turns an error in `function` into the relative error of the result."""
    nodes = [start + (end - start) * (1 - mp.cospi((k + mp.mpf(0.5)) / GRID)) / 2 for k in range(GRID)]
    points = [(x, function(x), weight(x) * 2**precision) for x in nodes]
    for terms in count(2):
        coefficients, error = remez(points, terms)
        if error <= bound:
            return coefficients


def odd(precision, bound, end, function):
    """P, where function(x) = x + x³ P(x²) up to `end`."""
    quotient = lambda z: function(mp.sqrt(z)) / mp.sqrt(z)
    return fit(precision, bound, 0, end**2, lambda z: (quotient(z) - 1) / z, lambda z: z / quotient(z))


def constants(precision, exponent_bits):
    """The name, meaning and value of each constant."""
    p, unit = precision, mp.mpf(2) ** -precision
    bias = 2 ** (exponent_bits - 1) - 1
    exp_end, sin_end = SLACK * mp.ln2 / 2, SLACK * mp.pi / 4
    ln_end = SLACK * (mp.sqrt(2) - 1) / (mp.sqrt(2) + 1)
    erf_end = next(mp.mpf(x) for x in count(1) if mp.erfc(x) < 0.3 * unit)
    cos = lambda z: mp.cos(mp.sqrt(z))
    erf = lambda z: mp.erf(mp.sqrt(z)) / mp.sqrt(z)
    # The floor keeps the error of the exponent small where the result hardly depends on it.
    tail_weight = lambda t: mp.erfc(1 + t) + 8 * unit
    return [
        ("ln_2", "Two parts, of which the first times any exponent is exact.", split(mp.ln2, [p - exponent_bits])),
        ("quarter_pi", "Two parts, of which the first times 0 to 4 is exact.", split(mp.pi / 4, [p - 2])),
        ("exp_least", "Here `exp` has underflowed to zero.", mp.floor(-(bias + p) * mp.ln2)),
        ("exp_most", "Here it has overflowed.", mp.ceil((bias + 1) * mp.ln2)),
        ("exp", "eˣ = 1 + x + x² P(x), for |x| ≤ ln 2 / 2.",
         fit(p, 0.2, -exp_end, exp_end, lambda x: (mp.expm1(x) - x) / x**2, lambda x: x**2 / mp.exp(x))),
        ("atanh", "atanh x = x + x³ P(x²), for |x| ≤ (√2 − 1) / (√2 + 1).", odd(p, 0.2, ln_end, mp.atanh)),
        ("sin", "sin x = x + x³ P(x²), for |x| ≤ π / 4.", odd(p, 0.2, sin_end, mp.sin)),
        ("cos", "cos x = 1 − x² / 2 + x⁴ P(x²), for |x| ≤ π / 4.",
         fit(p, 0.2, 0, sin_end**2, lambda z: (cos(z) - 1 + z / 2) / z**2, lambda z: z**2 / cos(z))),
        ("tanh_near", "Where `tanh` has just passed a half.", TANH_NEAR),
        ("tanh", "tanh x = x + x³ P(x²), for |x| ≤ `tanh_near`.", odd(p, 0.6, TANH_NEAR, mp.tanh)),
        ("atan", "atan x = x + x³ P(x²), for |x| ≤ 1 / 2.", odd(p, 0.2, mp.mpf(0.5), mp.atan)),
        ("erf", "erf x = x + x P(x²), for |x| ≤ 1.", fit(p, 0.2, 0, 1, lambda z: erf(z) - 1, lambda z: 1 / erf(z))),
        ("erf_most", "Here `erf` rounds to one.", erf_end),
        ("ln_erfc", "ln erfc x = P(x − 1), for 1 ≤ x ≤ `erf_most`. Its error grows as erfc falls.",
         fit(p, 0.2, 0, erf_end - 1, lambda t: mp.ln(mp.erfc(1 + t)), tail_weight)),
    ]


def rust(value, precision):
    if isinstance(value, list):
        return "&[" + ", ".join(literal(item, precision) for item in value) + "]"
    return literal(value, precision)


def source():
    formats = {"SINGLE": ("f32", 24, constants(24, 8)), "DOUBLE": ("f64", 53, constants(53, 11))}
    yield "//! Written by `constants.py`: change that, and run it. Each polynomial P starts with its constant term.\n"
    yield "pub struct Constants<T: 'static> {"
    for name, meaning, value in formats["SINGLE"][2]:
        yield f"/// {meaning}\npub {name}: " + ("&'static [T]," if isinstance(value, list) else "T,")
    yield "}\n"
    for title, (real, precision, fields) in formats.items():
        yield '#[allow(clippy::approx_constant, reason = "the parts of a constant are near it")]'
        yield f"pub const {title}: Constants<{real}> = Constants {{"
        yield from (f"{name}: {rust(value, precision)}," for name, _, value in fields)
        yield "};\n"

    short = 53 - MODERATE_BITS
    yield "/// Up to here, the number of quarter turns times any part of π / 2 but the last is exact."
    yield f"pub const MODERATE: f64 = {literal(2**MODERATE_BITS, 53)};\n"
    yield "/// Parts of π / 2, enough for an `f32`."
    yield f"pub const HALF_PI_SINGLE: [f64; 2] = {rust(split(mp.pi / 2, [short - 1]), 53)[1:]};\n"
    yield "/// Parts of π / 2, enough for an `f64`. The second ends at 2⁻⁵³."
    yield f"pub const HALF_PI_DOUBLE: [f64; 4] = {rust(split(mp.pi / 2, [short - 1, 53, 53 + short]), 53)[1:]};\n"
    yield "/// π / 2, times 2⁶³."
    yield f"pub const HALF_PI_FIXED: u64 = {int(mp.nint(mp.pi * 2**62)):#x};\n"

    words = 20
    with mp.workprec(64 * words + 64):
        bits = int(mp.ldexp(2 / mp.pi, 64 * (words - 1)))
    yield "/// The bits of 2 / π, from the highest. The binary point follows the first word."
    yield f"pub const TWO_OVER_PI: [u64; {words}] = ["
    yield from (f"{(bits >> 64 * word) % 2**64:#018x}," for word in reversed(range(words)))
    yield "];"


if __name__ == "__main__":
    path = Path(__file__).with_suffix(".rs")
    path.write_text("\n".join(source()) + "\n", encoding="utf-8")
    subprocess.run(["rustfmt", path], check=True)
