"""Lévy steps and the three-parent crossover of Zhang, Wang, Cui and Guo (2020), section 2."""

import math

import numpy as np

from moea.compiler import numpy_power, step
from moea.core import Floats

DELTA = 1.5


def phi(delta: float = DELTA) -> float:
    """Return the scale of a Lévy step (eq. 4)."""
    numerator = math.gamma(1 + delta) * math.sin(math.pi * delta / 2)
    return (numerator / (math.gamma((1 + delta) / 2) * delta * 2 ** ((delta - 1) / 2))) ** (1 / delta)


_PHI = phi()


@step
def levy_steps(shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Return an array of random Lévy steps (eq. 3)."""
    u = rng.standard_normal(shape)
    v = rng.standard_normal(shape)
    return _PHI * u / numpy_power(np.abs(v).reshape(1, v.size), 1 / DELTA).reshape(shape)


@step
def two_parent_crossover(P1: Floats, P2: Floats, beta: Floats, L: Floats | float) -> Floats:
    """Return the children of eq. 5, in which the paper has L = 1."""
    return (P1 + P2) / 2 + L * beta * (P1 - P2) / 2


@step
def three_parent_crossover(P1: Floats, P2: Floats, P3: Floats, beta: Floats, L: Floats | float) -> Floats:
    """Return the children of eq. 6 as printed. Its second term is 0 for equal parents only at the origin."""
    return (P1 + P2 + P3) / 3 + L * beta * (P1 - P2 - P3) / 3
