"""The real-world RE problems with two objectives."""

import math

import numpy as np

from moea.core import Floats
from moea.problems._by_formula import RealWorldProblem, Values
from moea.problems._re_toolkit import nearest, violation

_ROOT_2 = math.sqrt(2)
# fmt: off
_STEEL_AREAS = (
    0.2, 0.31, 0.4, 0.44, 0.6, 0.62, 0.79, 0.8, 0.88, 0.93, 1.0, 1.2, 1.24, 1.32, 1.4, 1.55, 1.58, 1.6, 1.76, 1.8,
    1.86, 2.0, 2.17, 2.2, 2.37, 2.4, 2.48, 2.6, 2.64, 2.79, 2.8, 3.0, 3.08, 3.1, 3.16, 3.41, 3.52, 3.6, 3.72, 3.95,
    3.96, 4.0, 4.03, 4.2, 4.34, 4.4, 4.65, 4.74, 4.8, 4.84, 5.0, 5.28, 5.4, 5.53, 5.72, 6.0, 6.16, 6.32, 6.6, 7.11,
    7.2, 7.8, 7.9, 8.0, 8.4, 8.69, 9.0, 9.48, 10.27, 11.0, 11.06, 11.85, 12.0, 13.0, 14.0, 15.0,
)
_WIRE_DIAMETERS = (
    0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.02, 0.023, 0.025, 0.028,
    0.032, 0.035, 0.041, 0.047, 0.054, 0.063, 0.072, 0.08, 0.092, 0.105, 0.12, 0.135, 0.148, 0.162, 0.177, 0.192,
    0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5,
)
# fmt: on


class RE21(RealWorldProblem):
    """A truss of four bars: volume and displacement.

    As corrected by its authors: the article's runs had E = 2e6, and 2 / x2 in place of 2 / x1.
    """

    bounds = (1, 3), (_ROOT_2, 3), (_ROOT_2, 3), (1, 3)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4 = x
        F, E, L = 10, 2e5, 200
        volume = L * (2 * x1 + _ROOT_2 * x2 + math.sqrt(x3) + x4)
        displacement = F * L / E * (2 / x1 + 2 * _ROOT_2 / x2 - 2 * _ROOT_2 / x3 + 2 / x4)
        return volume, displacement


class RE22(RealWorldProblem):
    """A reinforced concrete beam: cost and violation; one variable from a list."""

    bounds = (0.2, 15), (0, 20), (0, 40)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3 = nearest(x[0], _STEEL_AREAS), x[1], x[2]
        g = x1 * x3 - 7.735 * x1**2 / x2 - 180, 4 - x3 / x2
        return 29.4 * x1 + 0.6 * x2 * x3, violation(g)


class RE23(RealWorldProblem):
    """A pressure vessel: cost and violation; two whole numbers."""

    bounds = (1, 100), (1, 100), (10, 200), (10, 240)
    whole = 0, 1

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4 = 0.0625 * np.rint(x[0]), 0.0625 * np.rint(x[1]), x[2], x[3]
        cost = 0.6224 * x1 * x3 * x4 + 1.7781 * x2 * x3**2 + 3.1661 * x1**2 * x4 + 19.84 * x1**2 * x3
        g = x1 - 0.0193 * x3, x2 - 0.00954 * x3, math.pi * x3**2 * x4 + 4 / 3 * math.pi * x3**3 - 1_296_000
        return cost, violation(g)


class RE24(RealWorldProblem):
    """A hatch cover: weight and violation.

    The supplement has x2 from 4. The suite's published front, which begins at a weight of 60.5, has it from 0.5.
    """

    bounds = (0.5, 4), (0.5, 50)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2 = x
        E = 700_000
        sigma_b, sigma_k = 4500 / (x1 * x2), E * x1**2 / 100
        tau, delta = 1800 / x2, 56.2e4 / (E * x1 * x2**2)
        g = 1 - sigma_b / 700, 1 - tau / 450, 1 - delta / 1.5, 1 - sigma_b / sigma_k
        return x1 + 120 * x2, violation(g)


class RE25(RealWorldProblem):
    """A coil spring: volume and violation; a whole number, and one variable from a list.

    As corrected by its authors: the article's runs had G = 11.5e7. The supplement has x2 up to 30, x3 from 0.009, and
    g6 with the other sign. Here they are as in the suite's published front, whose volumes run from 0.0376 to 0.404.
    """

    bounds = (1, 70), (0.6, 3), (0.09, 0.5)
    whole = (0,)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3 = np.rint(x[0]), x[1], nearest(x[2], _WIRE_DIAMETERS)
        F_max, F_p, S, G = 1000, 300, 189_000, 11.5e6
        l_max, sigma_pm, sigma_w = 14, 6, 1.25
        C_f = (4 * (x2 / x3) - 1) / (4 * (x2 / x3) - 4) + 0.615 * x3 / x2
        K = G * x3**4 / (8 * x1 * x2**3)
        sigma_p = F_p / K
        l_f = F_max / K + 1.05 * (x1 + 2) * x3
        g = (
            S - 8 * C_f * F_max * x2 / (math.pi * x3**3),
            l_max - l_f,
            x2 / x3 - 3,
            sigma_pm - sigma_p,
            0.0,  # g5 is l_f less its own definition, and could add only rounding errors
            sigma_w - (F_max - F_p) / K,
        )
        return math.pi**2 * x2 * x3**2 * (x1 + 2) / 4, violation(g)
