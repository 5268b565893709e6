"""F1 to F9 of Li and Zhang (2009), Table I: simple fronts, whose Pareto sets are curves or a bent surface."""

import math

import numpy as np

from moea.compiler import step
from moea.core import Floats
from moea.problems._by_formula import Scalable, Values
from moea.problems._fronts import sphere
from moea.problems._lz_toolkit import (
    SIGNED,
    UNIT,
    WIDE,
    coupled_distance,
    curve,
    on_the_sphere,
    power_offsets,
    ripples,
    sine_offsets,
    squares,
    surface_offsets,
    three_distances,
    two_distances,
)


@step
def _on_the_root(x: Floats, d: tuple[float, float]) -> Values:
    return x[0] + d[0], 1 - math.sqrt(x[0]) + d[1]


class _Convex(Scalable):
    bounds = (UNIT, *[SIGNED] * 29)

    def _front(self, n: int) -> Floats:
        return curve(lambda f1: 1 - np.sqrt(f1), n)


class LZ1(_Convex):
    """A Pareto set of powers of x1."""

    bounds = (UNIT,) * 30

    @staticmethod
    def f(x: Floats) -> Values:
        return _on_the_root(x, two_distances(squares(power_offsets(x))))


class LZ2(_Convex):
    """A Pareto set of sines."""

    @staticmethod
    def f(x: Floats) -> Values:
        return _on_the_root(x, two_distances(squares(sine_offsets(x))))


class LZ3(_Convex):
    """A widening spiral."""

    @staticmethod
    def f(x: Floats) -> Values:
        n, y = len(x), np.zeros(len(x))
        for j in range(2, n + 1):
            angle = 6 * math.pi * x[0] + j * math.pi / n
            y[j - 1] = x[j - 1] - 0.8 * x[0] * (math.cos(angle) if j % 2 else math.sin(angle))
        return _on_the_root(x, two_distances(squares(y)))


class LZ4(_Convex):
    """A spiral that turns three times as fast in half of the variables."""

    @staticmethod
    def f(x: Floats) -> Values:
        n, y = len(x), np.zeros(len(x))
        for j in range(2, n + 1):
            angle = 6 * math.pi * x[0] + j * math.pi / n
            y[j - 1] = x[j - 1] - 0.8 * x[0] * (math.cos(angle / 3) if j % 2 else math.sin(angle))
        return _on_the_root(x, two_distances(squares(y)))


class LZ5(_Convex):
    """A spiral with a wavy radius."""

    @staticmethod
    def f(x: Floats) -> Values:
        n, y = len(x), np.zeros(len(x))
        for j in range(2, n + 1):
            radius = 0.3 * x[0] ** 2 * math.cos(24 * math.pi * x[0] + 4 * j * math.pi / n) + 0.6 * x[0]
            angle = 6 * math.pi * x[0] + j * math.pi / n
            y[j - 1] = x[j - 1] - radius * (math.cos(angle) if j % 2 else math.sin(angle))
        return _on_the_root(x, two_distances(squares(y)))


class LZ6(Scalable):
    """Three objectives: a sphere, from a twisted surface."""

    bounds = (UNIT, UNIT, *[WIDE] * 8)

    @staticmethod
    def f(x: Floats) -> Values:
        return on_the_sphere(x, three_distances(squares(surface_offsets(x))))

    def _front(self, n: int) -> Floats:
        return sphere(n, 3)


class LZ7(_Convex):
    """LZ1's set, behind many local fronts."""

    bounds = (UNIT,) * 10

    @staticmethod
    def f(x: Floats) -> Values:
        return _on_the_root(x, two_distances(ripples(power_offsets(x), 4.0, 8.0)))


class LZ8(_Convex):
    """LZ1's set, behind local fronts that couple the variables."""

    bounds = (UNIT, *[UNIT] * 9)

    @staticmethod
    def f(x: Floats) -> Values:
        y = power_offsets(x)
        return _on_the_root(x, (coupled_distance(y, 3), coupled_distance(y, 2)))


class LZ9(Scalable):
    """LZ2's set, with a concave front."""

    bounds = LZ2.bounds

    @staticmethod
    def f(x: Floats) -> Values:
        d1, d2 = two_distances(squares(sine_offsets(x)))
        return x[0] + d1, 1 - x[0] ** 2 + d2

    def _front(self, n: int) -> Floats:
        return curve(lambda f1: 1 - f1**2, n)
