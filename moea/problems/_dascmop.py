"""DAS-CMOP, the problems with adjustable difficulty of Fan et al. (2020). They follow pymoo.

The kernels' parameters are 0 for the shift, the problem's number, whether the form is PlatEMO's, and then the constants
b, d, e and r of the three kinds of constraints.
"""

import math
from collections.abc import Sequence
from math import cos, pi, sin, sqrt

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, InputError, one_of, real_number, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._constrained_fronts import allowed_positions, front_along_rays, nearest_feasible
from moea.sorting import rank

_CENTRES = np.array([(0, 1.5), (1, 0.5), (0, 2.5), (1, 1.5), (2, 0.5), (0, 3.5), (1, 2.5), (2, 1.5), (3, 0.5)])
_EQUALITY_TOLERANCE = 1e-4


@kernel
def _positions_and_g(X: Floats, parameters: Floats) -> Floats:
    """Return the rows (x1, x2, g). With two objectives, x2 is a distance variable."""
    number, is_platemo, D, Z = int(parameters[1]), parameters[2] > 0, X.shape[1], np.empty((len(X), 3))
    for i in range(len(X)):
        x1, x2, g = X[i, 0], X[i, 1], 0.0
        for j in range(2 if number >= 7 else 0 if number <= 3 and is_platemo else 1, D):
            if number <= 3:
                g += (X[i, j] - sin(0.5 * pi * x1)) ** 2
            elif number <= 8:
                g += 1 + (X[i, j] - 0.5) ** 2 - cos(20 * pi * (X[i, j] - 0.5))
            else:
                g += (X[i, j] - cos(0.25 * pi * (D - 2 if is_platemo else j + 1) / D * (x1 + x2))) ** 2
        Z[i, 0], Z[i, 1], Z[i, 2] = x1, x2, g
    return Z


@kernel
def _objectives_at(Z: Floats, parameters: Floats) -> Floats:
    number = int(parameters[1])
    F = np.empty((len(Z), 3 if number >= 7 else 2))
    for i in range(len(Z)):
        x1, x2, g = Z[i, 0], Z[i, 1], Z[i, 2]
        if number >= 8:
            a, b = 0.5 * pi * x1, 0.5 * pi * x2
            F[i, 0], F[i, 1], F[i, 2] = cos(a) * cos(b) + g, cos(a) * sin(b) + g, sin(a) + g
        elif number == 7:
            F[i, 0], F[i, 1], F[i, 2] = x1 * x2 + g, x2 * (1 - x1) + g, 1 - x2 + g
        else:
            ripple = 0.5 * abs(sin(5 * pi * x1)) if number in (3, 6) else 0.0
            F[i, 0], F[i, 1] = x1 + g, 1 - (x1**2 if number in (1, 4) else sqrt(x1)) + ripple + g
    return F


@inner_kernel
def _outside_obstacles(f: Floats, r: float, c: Floats) -> None:
    """Write the constraints that keep f outside nine ellipses, or with three objectives outside four spheres."""
    if len(f) == 2:
        for k in range(len(_CENTRES)):
            u, v = f[0] - _CENTRES[k, 0], f[1] - _CENTRES[k, 1]
            c[2 + k] = r - (u + v) ** 2 / 0.6 - (v - u) ** 2 / 2.4
    else:
        for k in range(4):
            c[3 + k] = r**2
            for m in range(3):
                c[3 + k] -= (f[m] - (1 / sqrt(3) if k == 3 else 1.0 if k == m else 0.0)) ** 2


@kernel
def _constraints_at(Z: Floats, parameters: Floats) -> Floats:
    F, b, d, e, r = _objectives_at(Z, parameters), parameters[3], parameters[4], parameters[5], parameters[6]
    M = F.shape[1]
    G = np.empty((len(Z), 11 if M == 2 else 7))
    for i in range(len(Z)):
        g = Z[i, 2]
        G[i, 0], G[i, 1] = b - sin(20 * pi * Z[i, 0]), b - cos(20 * pi * Z[i, 1])
        G[i, M - 1] = abs(e - g) - _EQUALITY_TOLERANCE if d == e else -(e - g) * (g - d)
        _outside_obstacles(F[i], r, G[i])
    return G


@kernel
def _objectives(X: Floats, parameters: Floats) -> Floats:
    return _objectives_at(_positions_and_g(X, parameters), parameters)


@kernel
def _constraints(X: Floats, parameters: Floats) -> Floats:
    return _constraints_at(_positions_and_g(X, parameters), parameters)


class _DAS(Benchmark):
    """`difficulty` has three numbers from 0 to 1: for diversity, for feasibility and for convergence.

    In PlatEMO's form, x1 enters the g of DAS-CMOP1 to 3, and all distance variables of DAS-CMOP9 have one optimum.
    """

    _kernel = staticmethod(_objectives)
    _constraint_kernel = staticmethod(_constraints)
    _number: int

    def __init__(self, *, n_var: int = 30, difficulty: Sequence[float] | None = None, form: str = "pymoo") -> None:
        n_var, is_platemo = whole_number("n_var", n_var, 3), one_of("pymoo", "platemo")("form", form) == "platemo"
        if difficulty is None:
            difficulty = (0 if self._number <= 2 else 0.5, 0.5, 0.5)
        if not isinstance(difficulty, list | tuple) or len(difficulty) != 3:
            raise InputError(f"difficulty must be three numbers from 0 to 1, as in (0.5, 0.5, 0.5), not {difficulty!r}")
        eta, zeta, gamma = self.difficulty = tuple(real_number("difficulty", value, 0, 1) for value in difficulty)
        if eta == 1:
            raise InputError("the first difficulty must be below 1, at which only single positions are feasible")
        d, e = (0.5, 0.5 - math.log(zeta)) if zeta else (0.0, 1e30)
        constants = [self._number, is_platemo, 2 * eta - 1, d, e, gamma / 2]
        super().__init__([0] * n_var, [1] * n_var, 3 if self._number >= 7 else 2, constants=constants)

    def _rays(self, positions: Floats, offsets: Floats) -> tuple[Floats, Floats]:
        x1, (is_platemo, _, d, e) = positions[:, 0], self._parameters[2:6]
        least = np.full(len(x1), d - _EQUALITY_TOLERANCE if d == e else d)
        if is_platemo and self._number <= 3:
            least = np.maximum(least, (x1 - np.sin(0.5 * np.pi * x1)) ** 2)
        Z = np.column_stack([x1, positions[:, -1], least + offsets])
        return _objectives_at(Z, self._parameters), _constraints_at(Z, self._parameters)

    def _front(self, n: int) -> Floats:
        b, d, e = self._parameters[3:6]
        longest = min(e - d, 1.5)
        if self.n_obj == 2:
            return front_along_rays(self._rays, longest, n, np.linspace(0, 1, 21).tolist())
        tests = [lambda x: np.sin(20 * np.pi * x) >= b, lambda x: np.cos(20 * np.pi * x) >= b]
        if self._number == 7:  # its plane is DTLZ1's with the two variables exchanged
            positions = allowed_positions(n, tests[::-1], is_sphere=False)[:, ::-1]
        else:
            positions = allowed_positions(n, tests, is_sphere=True)
        F = nearest_feasible(self._rays, positions, longest)
        F = F[np.isfinite(F[:, 0])]
        return F[rank(F, needed=1).ranks == 0]


class DASCMOP1(_DAS):
    """A concave front with a bent Pareto set."""

    _number = 1


class DASCMOP2(_DAS):
    """A convex front with a bent Pareto set."""

    _number = 2


class DASCMOP3(_DAS):
    """A front in pieces with a bent Pareto set."""

    _number = 3


class DASCMOP4(_DAS):
    """A concave front behind many local ones."""

    _number = 4


class DASCMOP5(_DAS):
    """A convex front behind many local ones."""

    _number = 5


class DASCMOP6(_DAS):
    """A front in pieces behind many local ones."""

    _number = 6


class DASCMOP7(_DAS):
    """Patches of a plane in three objectives, behind many local fronts."""

    _number = 7


class DASCMOP8(_DAS):
    """Patches of a sphere in three objectives, behind many local fronts."""

    _number = 8


class DASCMOP9(_DAS):
    """Patches of a sphere in three objectives, with a bent Pareto set."""

    _number = 9
