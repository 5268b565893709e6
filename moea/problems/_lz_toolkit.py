"""What the LZ and UF problems share, whose Pareto sets are curved (Li and Zhang 2009, section II).

Each objective is a position on the front plus a distance from the Pareto set. The distance of objective m sums a
function h of y_j, which is how far x_j is from the set, over the variables j of J_m. As in the papers, j counts from 1.
With two objectives, J_1 holds the odd j from 3 on, and J_2 the even. With three, j >= 3 and 3 divides j - m.
"""

import math
from collections.abc import Callable

import numpy as np

from moea.compiler import step
from moea.core import Floats
from moea.problems._fronts import spread_along_front

UNIT, SIGNED, WIDE = (0.0, 1.0), (-1.0, 1.0), (-2.0, 2.0)


@step
def power_offsets(x: Floats) -> Floats:
    """Return y_j = x_j - x_1^(0.5 (1 + 3 (j - 2) / (n - 2))). Like x_j, it is at index j - 1."""
    n, y = len(x), np.zeros(len(x))
    for j in range(2, n + 1):
        y[j - 1] = x[j - 1] - x[0] ** (0.5 * (1 + 3 * (j - 2) / (n - 2)))
    return y


@step
def sine_offsets(x: Floats) -> Floats:
    """Return y_j = x_j - sin(6 pi x_1 + j pi / n)."""
    n, y = len(x), np.zeros(len(x))
    for j in range(2, n + 1):
        y[j - 1] = x[j - 1] - math.sin(6 * math.pi * x[0] + j * math.pi / n)
    return y


@step
def surface_offsets(x: Floats) -> Floats:
    """Return y_j = x_j - 2 x_2 sin(2 pi x_1 + j pi / n), for three objectives."""
    n, y = len(x), np.zeros(len(x))
    for j in range(3, n + 1):
        y[j - 1] = x[j - 1] - 2 * x[1] * math.sin(2 * math.pi * x[0] + j * math.pi / n)
    return y


@step
def _twice_the_mean(h: Floats, first: int, stride: int) -> float:
    """Return 2 / |J| times the sum over J, which holds j = first, first + stride, ..."""
    total, size = 0.0, 0
    for j in range(first, len(h) + 1, stride):
        total, size = total + h[j - 1], size + 1
    return 2 * total / size


@step
def two_distances(h: Floats) -> tuple[float, float]:
    return _twice_the_mean(h, 3, 2), _twice_the_mean(h, 2, 2)


@step
def three_distances(h: Floats) -> tuple[float, float, float]:
    return _twice_the_mean(h, 4, 3), _twice_the_mean(h, 5, 3), _twice_the_mean(h, 3, 3)


@step
def squares(y: Floats) -> Floats:
    """Overwrite y by h(y) = y^2, and return it."""
    for j in range(len(y)):
        y[j] = y[j] ** 2
    return y


@step
def ripples(y: Floats, weight: float, frequency: float) -> Floats:
    """Overwrite y by h(y) = weight y^2 - cos(frequency pi y) + 1, and return it."""
    for j in range(len(y)):
        y[j] = weight * y[j] ** 2 - math.cos(frequency * math.pi * y[j]) + 1
    return y


@step
def coupled_distance(y: Floats, first: int) -> float:
    """Return 2 / |J| (4 sum y_j^2 - 2 prod cos(20 y_j pi / sqrt j) + 2), where J holds j = first, first + 2, ..."""
    total, product, size = 0.0, 1.0, 0
    for j in range(first, len(y) + 1, 2):
        total += y[j - 1] ** 2
        product *= math.cos(20 * y[j - 1] * math.pi / math.sqrt(j))
        size += 1
    return 2 / size * (4 * total - 2 * product + 2)


@step
def on_the_sphere(x: Floats, d: tuple[float, float, float]) -> tuple[float, float, float]:
    a1, a2 = 0.5 * math.pi * x[0], 0.5 * math.pi * x[1]
    return math.cos(a1) * math.cos(a2) + d[0], math.cos(a1) * math.sin(a2) + d[1], math.sin(a1) + d[2]


def curve(f2_of: Callable[[Floats], Floats], n: int) -> Floats:
    """Return n points of the front f_2(f_1), for f_1 from 0 to 1."""
    f1 = np.linspace(0, 1, max(100_001, 40 * n)) ** 2  # closer where a root is steep
    return spread_along_front(np.column_stack([f1, f2_of(f1)]), n)
