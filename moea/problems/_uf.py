"""The ten unconstrained problems of the CEC 2009 competition (Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari 2008)."""

import math

import numpy as np

from moea.core import Floats
from moea.problems._by_formula import Scalable, Values
from moea.problems._fronts import evenly_spaced, samples, simplex, spread_along_front, unit_cube
from moea.problems._lz import LZ2, LZ5, LZ6, LZ8, LZ9
from moea.problems._lz_toolkit import (
    SIGNED,
    UNIT,
    WIDE,
    coupled_distance,
    curve,
    on_the_sphere,
    ripples,
    sine_offsets,
    squares,
    surface_offsets,
    three_distances,
    two_distances,
)

_EPSILON = 0.1


class UF1(LZ2):
    """The same as LZ2."""


class UF2(LZ5):
    """The same as LZ5."""


class UF3(LZ8):
    """LZ8 with 30 variables."""

    bounds = (UNIT, *[UNIT] * 29)


class UF4(LZ9):
    """A concave front, with distances that shrink again far from the set."""

    bounds = (UNIT, *[WIDE] * 29)

    @staticmethod
    def f(x: Floats) -> Values:
        h = sine_offsets(x)
        for j in range(len(h)):
            h[j] = abs(h[j]) / (1 + math.exp(2 * abs(h[j])))
        d1, d2 = two_distances(h)
        return x[0] + d1, 1 - x[0] ** 2 + d2


class _Linear(Scalable):
    bounds = (UNIT, *[SIGNED] * 29)


class UF5(_Linear):
    """A front of 21 points."""

    @staticmethod
    def f(x: Floats) -> Values:
        N = 10
        bump = (1 / (2 * N) + _EPSILON) * abs(math.sin(2 * N * math.pi * x[0]))
        d1, d2 = two_distances(ripples(sine_offsets(x), 2.0, 4.0))
        return x[0] + bump + d1, 1 - x[0] + bump + d2

    def _front(self, n: int) -> Floats:
        return evenly_spaced(simplex(21, 2), min(n, 21))


class UF6(_Linear):
    """A front of a point and two lines."""

    @staticmethod
    def f(x: Floats) -> Values:
        N = 2
        bump = max(0.0, 2 * (1 / (2 * N) + _EPSILON) * math.sin(2 * N * math.pi * x[0]))
        y = sine_offsets(x)
        return x[0] + bump + coupled_distance(y, 3), 1 - x[0] + bump + coupled_distance(y, 2)

    def _front(self, n: int) -> Floats:
        f1 = np.concatenate([[0], 0.25 + samples(n) / 4, 0.75 + samples(n) / 4])
        return spread_along_front(np.column_stack([f1, 1 - f1]), n)


class UF7(_Linear):
    """A line, with most solutions at one end."""

    @staticmethod
    def f(x: Floats) -> Values:
        d1, d2 = two_distances(squares(sine_offsets(x)))
        return x[0] ** 0.2 + d1, 1 - x[0] ** 0.2 + d2

    def _front(self, n: int) -> Floats:
        return curve(lambda f1: 1 - f1, n)


class UF8(LZ6):
    """LZ6 with 30 variables."""

    bounds = (UNIT, UNIT, *[WIDE] * 28)


class UF9(Scalable):
    """Three objectives: two triangles of a plane."""

    bounds = UF8.bounds

    @staticmethod
    def f(x: Floats) -> Values:
        bump = max(0.0, (1 + _EPSILON) * (1 - 4 * (2 * x[0] - 1) ** 2))
        d1, d2, d3 = three_distances(squares(surface_offsets(x)))
        return 0.5 * (bump + 2 * x[0]) * x[1] + d1, 0.5 * (bump - 2 * x[0] + 2) * x[1] + d2, 1 - x[1] + d3

    def _front(self, n: int) -> Floats:
        # x_1 is in [0, 1/4] or [3/4, 1]. The root of x_2 spreads the points evenly over a triangle.
        u, v = unit_cube(n, 2).T
        x1 = np.concatenate([[0, 1, 0, 0.25, 0.75], u / 2 + (u > 0.5) / 2])[:n]
        x2 = np.concatenate([[1, 1, 0, 1, 1], np.sqrt(v)])[:n]
        return np.column_stack([x1 * x2, (1 - x1) * x2, 1 - x2])


class UF10(UF8):
    """UF8 behind many local fronts.

    The report prints J_1 in all three objectives. As in UF8, and in the competition's code, they have J_1, J_2 and J_3.
    """

    @staticmethod
    def f(x: Floats) -> Values:
        return on_the_sphere(x, three_distances(ripples(surface_offsets(x), 4.0, 8.0)))
