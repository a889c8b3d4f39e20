"""The further programs in NumPy, Numba and JAX. See peers.py."""

import jax
import jax.numpy as jnp
import numpy as np

from harness import Kernel, at, loops, main, repeat, signed, unit


class correlation(Kernel):
    def inputs():
        return (unit((1400, 600), 1),)

    def numpy(data):
        centred = data - data.mean(0)
        scaled = centred / (centred * centred).sum(0) ** 0.5
        return (scaled.T @ scaled,)

    jax = jax.jit(numpy)


@loops
def heat_step(u, out):
    n = len(u) - 2
    for i in range(n):
        for j in range(n):
            for k in range(n):
                around = u[i, j + 1, k + 1] + u[i + 2, j + 1, k + 1] + u[i + 1, j, k + 1] + u[i + 1, j + 2, k + 1]
                around += u[i + 1, j + 1, k] + u[i + 1, j + 1, k + 2]
                out[i + 1, j + 1, k + 1] = 0.25 * u[i + 1, j + 1, k + 1] + 0.125 * around


class heat_3d(Kernel):
    written = 2

    def inputs():
        return unit((90, 90, 90), 1), unit((90, 90, 90), 1), 10

    def step(u):
        around = at(u, 0, 1, 1) + at(u, 2, 1, 1) + at(u, 1, 0, 1) + at(u, 1, 2, 1) + at(u, 1, 1, 0) + at(u, 1, 1, 2)
        return 0.25 * at(u, 1, 1, 1) + 0.125 * around

    def numpy(a, b, rounds):
        for _ in range(rounds):
            b[1:-1, 1:-1, 1:-1] = heat_3d.step(a)
            a[1:-1, 1:-1, 1:-1] = heat_3d.step(b)
        return a, b

    @loops
    def numba(a, b, rounds):
        for _ in range(rounds):
            heat_step(a, b)
            heat_step(b, a)
        return a, b

    @jax.jit
    def jax(a, b, rounds):
        def two(a, b):
            b = b.at[1:-1, 1:-1, 1:-1].set(heat_3d.step(a))
            return a.at[1:-1, 1:-1, 1:-1].set(heat_3d.step(b)), b

        return repeat(rounds, two, (a, b))


class perceptron(Kernel):
    tolerance = 1e-5

    def inputs():
        weights = signed((2000, 1500), 2, 0.1), signed((1500, 1000), 3, 0.1)
        return signed((64, 2000), 1, 1.0), *weights, signed(1500, 4, 1.0), signed(1000, 5, 1.0)

    def layers(xp, x, w1, w2, b1, b2):
        scores = xp.maximum(x @ w1 + b1, 0) @ w2 + b2
        e = xp.exp(scores - scores.max(1, keepdims=True))
        return (e / e.sum(1, keepdims=True),)

    def numpy(*args):
        return perceptron.layers(np, *args)

    @jax.jit
    def jax(*args):
        return perceptron.layers(jnp, *args)


class logistic(Kernel):
    def inputs():
        return unit((100_000, 100), 1), unit(100_000, 2), 5, 1e-6

    def step(xp, x, y, w, rate):
        return w - rate * ((1 / (1 + xp.exp(-(x @ w))) - y) @ x)

    def numpy(x, y, steps, rate):
        w = np.zeros(x.shape[1])
        for _ in range(steps):
            w = logistic.step(np, x, y, w, rate)
        return (w,)

    @loops
    def numba(x, y, steps, rate):
        n, d = x.shape
        w = np.zeros(d)
        for _ in range(steps):
            gradient = np.zeros(d)
            for i in range(n):
                score = 0.0
                for p in range(d):
                    score += x[i, p] * w[p]
                miss = 1 / (1 + np.exp(-score)) - y[i]
                for p in range(d):
                    gradient[p] += miss * x[i, p]
            w -= rate * gradient
        return (w,)

    @jax.jit
    def jax(x, y, steps, rate):
        return repeat(steps, lambda w: (logistic.step(jnp, x, y, w, rate),), (jnp.zeros(x.shape[1]),))


class k_means(Kernel):
    written = 1

    def inputs():
        return unit((32, 16), 2), unit((100_000, 16), 1), 3

    def step(xp, centres, points):
        label = ((centres * centres).sum(1) - 2 * points @ centres.T).argmin(1)
        members = (label[:, None] == xp.arange(len(centres))).astype(points.dtype)
        return members.T @ points / xp.maximum(members.sum(0), 1)[:, None]

    def numpy(centres, points, steps):
        for _ in range(steps):
            centres = k_means.step(np, centres, points)
        return (centres,)

    @loops
    def numba(centres, points, steps):
        k, d = centres.shape
        for _ in range(steps):
            totals, counts = np.zeros((k, d)), np.zeros(k)
            for i in range(len(points)):
                label, least = 0, 1e300
                for c in range(k):
                    distance = 0.0
                    for p in range(d):
                        distance += (points[i, p] - centres[c, p]) ** 2
                    if distance < least:
                        label, least = c, distance
                counts[label] += 1
                for p in range(d):
                    totals[label, p] += points[i, p]
            centres = totals / np.maximum(counts, 1).reshape(k, 1)
        return (centres,)

    @jax.jit
    def jax(centres, points, steps):
        return repeat(steps, lambda centres: (k_means.step(jnp, centres, points),), (centres,))


class pooling(Kernel):
    tolerance = 1e-6

    def inputs():
        return (signed((16, 112, 112, 32), 1, 4.0),)

    def patches(xp, x):
        rows = xp.maximum(x[:, ::2], x[:, 1::2])
        return (xp.maximum(xp.maximum(rows[:, :, ::2], rows[:, :, 1::2]), 0),)

    def numpy(x):
        return pooling.patches(np, x)

    @loops
    def numba(x):
        b, n, m, c = x.shape
        out = np.empty((b, n // 2, m // 2, c), x.dtype)
        for image in range(b):
            for i in range(n // 2):
                for j in range(m // 2):
                    for l in range(c):
                        upper = max(x[image, 2 * i, 2 * j, l], x[image, 2 * i, 2 * j + 1, l])
                        lower = max(x[image, 2 * i + 1, 2 * j, l], x[image, 2 * i + 1, 2 * j + 1, l])
                        out[image, i, j, l] = max(upper, lower, np.float32(0))
        return (out,)

    @jax.jit
    def jax(x):
        return pooling.patches(jnp, x)


class gesummv(Kernel):
    def inputs():
        return unit((3000, 3000), 1), unit((3000, 3000), 2), unit(3000, 3), 1.5, 1.2

    def numpy(a, b, x, alpha, beta):
        return (alpha * (a @ x) + beta * (b @ x),)

    @loops
    def numba(a, b, x, alpha, beta):
        out = np.empty(len(a))
        for i in range(len(a)):
            first = second = 0.0
            for j in range(len(x)):
                first += a[i, j] * x[j]
                second += b[i, j] * x[j]
            out[i] = alpha * first + beta * second
        return (out,)

    jax = jax.jit(numpy)


class doitgen(Kernel):
    written = 1

    def inputs():
        return unit((120, 140, 160), 1), unit((160, 160), 2)

    def numpy(a, c):
        a[:] = (a.reshape(-1, len(c)) @ c).reshape(a.shape)
        return (a,)

    @jax.jit
    def jax(a, c):
        return (a @ c,)


if __name__ == "__main__":
    main()
