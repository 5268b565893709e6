"""The storm drainage problem of Musselman and Talavage, as in Table V of Deb et al. (2002).

The variables are the storage capacity, the highest rate of treatment and the highest rate of overflow.
"""

import math

from moea.compiler import step
from moea.core import Floats
from moea.problems._by_formula import RealWorldProblem, Values


@step
def costs(x: Floats) -> Values:
    """Return the costs of the network, the storage, the treatment and flood damage, and the economic loss."""
    x1, x2, x3 = x
    return (
        106780.37 * (x2 + x3) + 61704.67,
        3000 * x1,
        305700 * 2289 * x2 / (0.06 * 2289) ** 0.65,
        250 * 2289 * math.exp(-39.75 * x2 + 9.9 * x3 + 2.74),
        25 * (1.39 / (x1 * x2) + 4940 * x3 - 80),
    )


@step
def excesses(x: Floats) -> Values:
    """Return each of the seven constrained quantities minus its limit."""
    x1, x2, x3 = x
    return (
        0.00139 / (x1 * x2) + 4.94 * x3 - 0.08 - 1,
        0.000306 / (x1 * x2) + 1.082 * x3 - 0.0986 - 1,
        12.307 / (x1 * x2) + 49408.24 * x3 + 4051.02 - 50000,
        2.098 / (x1 * x2) + 8046.33 * x3 - 696.71 - 16000,
        2.138 / (x1 * x2) + 7883.39 * x3 - 705.04 - 10000,
        0.417 * (x1 * x2) + 1721.26 * x3 - 136.54 - 2000,  # a product, as printed
        0.164 / (x1 * x2) + 631.13 * x3 - 54.48 - 550,
    )


class WATER(RealWorldProblem):
    """Storm drainage: five costs and seven constraints."""

    bounds = (0.01, 0.45), (0.01, 0.1), (0.01, 0.1)

    @staticmethod
    def f(x: Floats) -> Values:
        return costs(x)

    @staticmethod
    def g(x: Floats) -> Values:
        return excesses(x)
