"""Lévy steps and the three-parent crossover of Zhang, Wang, Cui and Guo (2020), section 2."""

import math

import numpy as np

from moea.compiler import kernel, step
from moea.core import Floats
from moea.variation._power import power

DELTA = 1.5


def phi(delta: float = DELTA) -> float:
    """Return the scale of a Lévy step (eq. 4)."""
    numerator = math.gamma(1 + delta) * math.sin(math.pi * delta / 2)
    return (numerator / (math.gamma((1 + delta) / 2) * delta * 2 ** ((delta - 1) / 2))) ** (1 / delta)


_PHI = phi()


@step
def levy_steps(shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Return an array of random Lévy steps (eq. 3)."""
    return _levy_of_normals(rng.standard_normal(shape), rng.standard_normal(shape))


@kernel
def _levy_of_normals(u: Floats, v: Floats) -> Floats:
    steps = np.empty(u.shape)
    for k in range(u.size):
        steps.flat[k] = _PHI * u.flat[k] * power(abs(v.flat[k]), -1 / DELTA)
    return steps


@step
def two_parent_crossover(P1: Floats, P2: Floats, beta: Floats, L: Floats | float) -> Floats:
    """Return the children of eq. 5, in which the paper has L = 1."""
    return (P1 + P2) / 2 + L * beta * (P1 - P2) / 2


@step
def three_parent_crossover(P1: Floats, P2: Floats, P3: Floats, beta: Floats, L: Floats | float) -> Floats:
    """Return the children of eq. 6 as printed. Its second term is 0 for equal parents only at the origin."""
    return (P1 + P2 + P3) / 3 + L * beta * (P1 - P2 - P3) / 3
