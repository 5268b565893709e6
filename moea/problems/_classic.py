"""SCH, FON, POL and KUR, and the constrained CONSTR, SRN and TNK, as in Deb et al. (2002)."""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats
from moea.problems._benchmark import Benchmark
from moea.problems._fronts import front_of_samples, samples, searched_front


@kernel
def _sch(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        x = X[i, 0]
        F[i, 0] = x**2
        F[i, 1] = (x - 2) ** 2
    return F


class SCH(Benchmark):
    """Schaffer's two parabolas: one variable, a convex front."""

    _kernel = staticmethod(_sch)

    def __init__(self) -> None:
        super().__init__([-1000], [1000])

    def _front(self, n: int) -> Floats:
        return front_of_samples(self, 2 * samples(n)[:, None], n)


@kernel
def _fon(X: Floats, parameters: Floats) -> Floats:
    c = 1 / math.sqrt(3)
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2, x3 = X[i, 0], X[i, 1], X[i, 2]
        F[i, 0] = 1 - math.exp(-((x1 - c) ** 2 + (x2 - c) ** 2 + (x3 - c) ** 2))
        F[i, 1] = 1 - math.exp(-((x1 + c) ** 2 + (x2 + c) ** 2 + (x3 + c) ** 2))
    return F


class FON(Benchmark):
    """Fonseca and Fleming's problem: a concave front."""

    _kernel = staticmethod(_fon)

    def __init__(self) -> None:
        super().__init__([-4] * 3, [4] * 3)

    def _front(self, n: int) -> Floats:
        return front_of_samples(self, np.outer(2 * samples(n) - 1, np.ones(3)) / np.sqrt(3), n)


class _Searched(Benchmark):
    def _front(self, n: int) -> Floats:
        return searched_front(self, n)


@inner_kernel
def _pol_terms(x1: float, x2: float) -> tuple[float, float]:
    sin1, cos1 = math.sin(x1), math.cos(x1)
    sin2, cos2 = math.sin(x2), math.cos(x2)
    return 0.5 * sin1 - 2 * cos1 + sin2 - 1.5 * cos2, 1.5 * sin1 - cos1 + 2 * sin2 - 0.5 * cos2


@kernel
def _pol(X: Floats, parameters: Floats) -> Floats:
    A1, A2 = _pol_terms(1.0, 2.0)
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        B1, B2 = _pol_terms(x1, x2)
        F[i, 0] = 1 + (A1 - B1) ** 2 + (A2 - B2) ** 2
        F[i, 1] = (x1 + 3) ** 2 + (x2 + 1) ** 2
    return F


class POL(_Searched):
    """Poloni's problem: a front in two pieces."""

    _kernel = staticmethod(_pol)

    def __init__(self) -> None:
        super().__init__([-np.pi] * 2, [np.pi] * 2)


@kernel
def _kur(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        f1 = f2 = 0.0
        for j in range(2):
            f1 += -10 * math.exp(-0.2 * math.sqrt(X[i, j] ** 2 + X[i, j + 1] ** 2))
        for j in range(3):
            x = X[i, j]
            f2 += abs(x) ** 0.8 + 5 * math.sin(x * x * x)
        F[i, 0], F[i, 1] = f1, f2
    return F


class KUR(_Searched):
    """Kursawe's problem: a front in three pieces and a point."""

    _kernel = staticmethod(_kur)

    def __init__(self) -> None:
        super().__init__([-5] * 3, [5] * 3)


@kernel
def _constr(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        F[i, 0] = x1
        F[i, 1] = (1 + x2) / x1
    return F


@kernel
def _constr_constraints(X: Floats, parameters: Floats) -> Floats:
    G = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        G[i, 0] = 6 - 9 * x1 - x2
        G[i, 1] = 1 - 9 * x1 + x2
    return G


class CONSTR(Benchmark):
    """Deb's problem with two linear constraints."""

    _kernel = staticmethod(_constr)
    _constraint_kernel = staticmethod(_constr_constraints)

    def __init__(self) -> None:
        super().__init__([0.1, 0], [1, 5])

    def _front(self, n: int) -> Floats:
        x1 = 7 / 18 + 11 / 18 * samples(n)
        return front_of_samples(self, np.column_stack([x1, np.maximum(6 - 9 * x1, 0)]), n)


@kernel
def _srn(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        F[i, 0] = 2 + (x1 - 2) ** 2 + (x2 - 1) ** 2
        F[i, 1] = 9 * x1 - (x2 - 1) ** 2
    return F


@kernel
def _srn_constraints(X: Floats, parameters: Floats) -> Floats:
    G = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        G[i, 0] = x1**2 + x2**2 - 225
        G[i, 1] = x1 - 3 * x2 + 10
    return G


class SRN(Benchmark):
    """Srinivas and Deb's problem, constrained by a circle and a line."""

    _kernel = staticmethod(_srn)
    _constraint_kernel = staticmethod(_srn_constraints)

    def __init__(self) -> None:
        super().__init__([-20] * 2, [20] * 2)

    def _front(self, n: int) -> Floats:
        t = samples(n)
        on_the_line = np.column_stack([1.1 - 3.6 * t, 3.7 - 1.2 * t])
        inside = np.column_stack([np.full_like(t, -2.5), 2.5 + 12.5 * t])
        on_the_circle = np.column_stack([-2.5 - 2.5 * t, np.sqrt(225 - (2.5 + 2.5 * t) ** 2)])
        return front_of_samples(self, np.vstack([on_the_line, inside, on_the_circle]), n)


@kernel
def _tnk(X: Floats, parameters: Floats) -> Floats:
    return X.copy()


@kernel
def _tnk_constraints(X: Floats, parameters: Floats) -> Floats:
    G = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        G[i, 0] = 1 + 0.1 * math.cos(16 * math.atan2(x1, x2)) - x1**2 - x2**2
        G[i, 1] = (x1 - 0.5) ** 2 + (x2 - 0.5) ** 2 - 0.5
    return G


class TNK(Benchmark):
    """Tanaka's problem, whose front is pieces of a wavy constraint."""

    _kernel = staticmethod(_tnk)
    _constraint_kernel = staticmethod(_tnk_constraints)

    def __init__(self) -> None:
        super().__init__([0] * 2, [np.pi] * 2)

    def _front(self, n: int) -> Floats:
        angle = np.pi / 2 * samples(n)
        radius = np.sqrt(1 + 0.1 * np.cos(16 * angle))
        return front_of_samples(self, np.column_stack([radius * np.sin(angle), radius * np.cos(angle)]), n)
