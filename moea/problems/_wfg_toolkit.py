"""The transformations and shapes of Huband, Hingston, Barone and While (2006), under the paper's names.

Each transformation maps [0, 1] to [0, 1]. A shape writes h_1 ... h_M for the positions x_1 ... x_(M-1).
"""

import math

import numpy as np

from moea.compiler import inner_kernel
from moea.core import Floats


@inner_kernel
def _in_unit(y: float) -> float:
    """Clip y to [0, 1]. Rounding can leave a result just outside, where the next power may not exist."""
    return 0.0 if y < 0 else 1.0 if y > 1 else y


@inner_kernel
def b_poly(y: float, alpha: float) -> float:
    return y**alpha


@inner_kernel
def b_flat(y: float, A: float, B: float, C: float) -> float:
    """Return A between B and C, and a linear function on either side."""
    if y < B:
        return _in_unit(A - A * (B - y) / B)
    return A if y <= C else _in_unit(A + (1 - A) * (y - C) / (1 - C))


@inner_kernel
def b_param(y: float, u: float, A: float, B: float, C: float) -> float:
    """Return a power of y, whose exponent rises from B to C with u, a reduction of other variables."""
    v = A - (1 - 2 * u) * abs(np.floor(0.5 - u) + A)
    return y ** (B + (C - B) * v)


@inner_kernel
def s_linear(y: float, A: float) -> float:
    """Shift y linearly, so that its minimum of 0 is at A."""
    return _in_unit(abs(y - A) / abs(np.floor(A - y) + A))


@inner_kernel
def s_decept(y: float, A: float, B: float, C: float) -> float:
    """Shift y so that it is 0 at A, in a well of half-width B. The deceptive minima at 0 and 1 have the value C."""
    left = np.floor(y - A + B) * (1 - C + (A - B) / B) / (A - B)
    right = np.floor(A + B - y) * (1 - C + (1 - A - B) / B) / (1 - A - B)
    return _in_unit(1 + (abs(y - A) - B) * (left + right + 1 / B))


@inner_kernel
def s_multi(y: float, A: float, B: float, C: float) -> float:
    """Shift y so that it is 0 at C, among 2A local minima. B sets the size of the hills."""
    offset = abs(y - C) / (2 * (np.floor(C - y) + C))
    return _in_unit((1 + math.cos((4 * A + 2) * math.pi * (0.5 - offset)) + 4 * B * offset**2) / (B + 2))


@inner_kernel
def r_sum(y: Floats, start: int, stop: int, weighted: bool) -> float:
    """Return the mean of y[start:stop], optionally with WFG1's weights 2, 4, 6, ... from the start of y."""
    total = weights = 0.0
    for j in range(start, stop):
        weight = 2.0 * (j + 1) if weighted else 1.0
        total += weight * y[j]
        weights += weight
    return total / weights


@inner_kernel
def r_nonsep(y: Floats, start: int, stop: int) -> float:
    """Reduce y[start:stop] non-separably, with the degree A equal to its length, as in all nine problems."""
    A = stop - start
    total = 0.0
    for j in range(start, stop):
        total += y[j]
        for other in range(start, j):
            total += 2 * abs(y[j] - y[other])
    half = (A + 1) // 2
    return _in_unit(total / (half * (1 + 2 * A - 2 * half)))


@inner_kernel
def linear(x: Floats, h: Floats) -> None:
    last = len(h) - 1
    product = 1.0
    for j in range(last):
        h[last - j] = product * (1 - x[j])
        product *= x[j]
    h[0] = product


@inner_kernel
def convex(x: Floats, h: Floats) -> None:
    last = len(h) - 1
    product = 1.0
    for j in range(last):
        h[last - j] = product * (1 - math.sin(x[j] * math.pi / 2))
        product *= 1 - math.cos(x[j] * math.pi / 2)
    h[0] = product


@inner_kernel
def concave(x: Floats, h: Floats) -> None:
    last = len(h) - 1
    product = 1.0
    for j in range(last):
        h[last - j] = product * math.cos(x[j] * math.pi / 2)
        product *= math.sin(x[j] * math.pi / 2)
    h[0] = product


@inner_kernel
def convex_and_mixed(x: Floats, h: Floats) -> None:
    """Write a convex shape, whose h_M is mixed_M with alpha = 1 and A = 5."""
    convex(x, h)
    h[-1] = _in_unit(1 - x[0] - math.cos(10 * math.pi * x[0] + math.pi / 2) / (10 * math.pi))


@inner_kernel
def convex_and_disc(x: Floats, h: Floats) -> None:
    """Write a convex shape, whose h_M is disc_M with alpha = beta = 1 and A = 5."""
    convex(x, h)
    h[-1] = 1 - x[0] * math.cos(5 * math.pi * x[0]) ** 2
