"""DTLZ with constraints on the objectives (C-DTLZ: Jain and Deb 2014) or on the variables (DC-DTLZ: Li et al. 2019).

The kernels' parameters are 0 for the shift, the number of objectives, the number of the DTLZ problem, the factor of its
g, the kind of the constraints, and then the constants of that kind.
"""

import math
from collections.abc import Sequence

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Bools, Floats, InputError, one_of, real_number, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._constrained_fronts import allowed_positions, anywhere
from moea.problems._dtlz_toolkit import on_plane, on_sphere, rastrigin, sum_of_squares
from moea.problems._fronts import far_apart, simplex, sphere, unit_cube
from moea.problems._kernel_helpers import result_and_scratch

_C1, _C2, _C3, _DC1, _DC2, _DC3 = range(6)
_FORM = one_of("paper", "platemo")


@kernel
def _objectives_and_g(X: Floats, parameters: Floats) -> tuple[Floats, Floats]:
    M, dtlz = int(parameters[1]), int(parameters[2])
    F, scratch = result_and_scratch(len(X), M, X.shape[1] + len(X))
    position, distance, g = scratch[: M - 1], scratch[M - 1 : X.shape[1]], scratch[X.shape[1] :]
    for i in range(len(X)):
        for j in range(X.shape[1]):
            scratch[j] = X[i, j] ** 100 if dtlz == 4 and j < M - 1 else X[i, j]
        g[i] = parameters[3] * rastrigin(distance) if dtlz in (1, 3) else sum_of_squares(distance)
        if dtlz == 1:
            on_plane(position, g[i], F[i])
        else:
            on_sphere(position, g[i], F[i])
    return F, g


@kernel
def _objectives(X: Floats, parameters: Floats) -> Floats:
    return _objectives_and_g(X, parameters)[0]


@inner_kernel
def _on_objectives(f: Floats, kind: int, is_plane: bool, radius: float, c: Floats) -> None:
    total = squares = largest = 0.0
    for value in f:
        total, squares, largest = total + value, squares + value**2, max(largest, value)
    if kind == _C1:
        c[0] = f[-1] / 0.6 + (total - f[-1]) / 0.5 - 1 if is_plane else -(squares - 16) * (squares - radius**2)
    elif kind == _C2:  # the squared distance to the nearest of the sphere's corners and its centre
        c[0] = squares + 1 - 2 * max(largest, total / math.sqrt(len(f))) - radius**2
    else:
        for m in range(len(f)):
            c[m] = 1 - total - f[m] if is_plane else 1 - squares + 0.75 * f[m] ** 2


@inner_kernel
def _on_variables(x: Floats, g: float, kind: int, a: float, b: float, c: Floats) -> None:
    if kind == _DC2:
        c[0], c[1] = b - math.cos(a * math.pi * g), b - math.exp(-g)
    else:
        for j in range(len(c)):
            c[j] = b - math.cos(a * math.pi * (g if kind == _DC3 and j == len(c) - 1 else x[j]))


@kernel
def _constraints(X: Floats, parameters: Floats) -> Floats:
    F, g = _objectives_and_g(X, parameters)
    kind = int(parameters[4])
    G = np.empty((len(X), F.shape[1] if kind in (_C3, _DC3) else 2 if kind == _DC2 else 1))
    for i in range(len(X)):
        if kind < _DC1:
            _on_objectives(F[i], kind, parameters[2] == 1, parameters[5], G[i])
        else:
            _on_variables(X[i], g[i] / parameters[7], kind, parameters[5], parameters[6], G[i])
    return G


class _Constrained(Benchmark):
    """In PlatEMO's form, a problem that is built on DTLZ3 has 10 for the factor 100 of g."""

    _kernel = staticmethod(_objectives)
    _constraint_kernel = staticmethod(_constraints)
    _dtlz: int
    _kind: int

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        self._define(n_obj, n_var, "paper", [0])

    def _define(self, n_obj: int, n_var: int | None, form: str, constants: Sequence[float]) -> None:
        n_obj = whole_number("n_obj", n_obj, 2)
        n_var = n_obj + (4 if self._dtlz == 1 else 9) if n_var is None else whole_number("n_var", n_var, n_obj)
        factor = 0.1 if _FORM("form", form) == "platemo" and self._dtlz == 3 else 1
        parameters = [n_obj, self._dtlz, factor, self._kind, *constants]
        Benchmark.__init__(self, [0] * n_var, [1] * n_var, n_obj, constants=parameters)

    def _front(self, n: int) -> Floats:
        return 0.5 * simplex(n, self.n_obj) if self._dtlz == 1 else sphere(n, self.n_obj)


class C1_DTLZ1(_Constrained):
    """DTLZ1, feasible only in a thin layer above its front."""

    _dtlz, _kind = 1, _C1


class C1_DTLZ3(_Constrained):
    """DTLZ3, with an infeasible shell from the radius 4 to `radius` on the way to its front."""

    _dtlz, _kind = 3, _C1

    def __init__(
        self, *, n_obj: int = 3, n_var: int | None = None, radius: float | None = None, form: str = "paper"
    ) -> None:
        n_obj = whole_number("n_obj", n_obj, 2)
        usual = {2: 6, 3: 9}.get(n_obj, 12.5 if n_obj <= 8 else 15)
        self._define(n_obj, n_var, form, [usual if radius is None else real_number("radius", radius, 4, 1e6)])


class C2_DTLZ2(_Constrained):
    """DTLZ2, feasible only within `radius` of the sphere's corners and of its centre."""

    _dtlz, _kind = 2, _C2

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None, radius: float | None = None) -> None:
        usual = 0.4 if n_obj == 3 else 0.5
        self._define(n_obj, n_var, "paper", [usual if radius is None else real_number("radius", radius, 1e-3, 2)])

    def _front(self, n: int) -> Floats:
        M, radius = self.n_obj, self._parameters[5]
        centres = np.vstack([np.eye(M), np.full(M, M**-0.5)])
        cube = unit_cube(max(10 * n, 5000), M + 1)
        steps = 2 * cube[:, 1:] - 1
        steps *= 1.2 * radius * cube[:, :1] ** (1 / (M - 1)) / np.linalg.norm(steps, axis=1, keepdims=True)
        candidates = np.vstack([centres, np.abs(centres[np.arange(len(cube)) % (M + 1)] + steps)])
        candidates /= np.linalg.norm(candidates, axis=1, keepdims=True)
        candidates = candidates[2 - 2 * (candidates @ centres.T).max(axis=1) <= radius**2]
        return candidates[far_apart(candidates, min(n, len(candidates)), M + 1)]


class C3_DTLZ1(_Constrained):
    """DTLZ1, whose own front is infeasible. The new one is made of the constraints' planes."""

    _dtlz, _kind = 1, _C3

    def _front(self, n: int) -> Floats:
        W = simplex(n, self.n_obj)
        return W / (1 + W.min(axis=1, keepdims=True))


class C3_DTLZ4(_Constrained):
    """DTLZ4, whose own front is infeasible. The new one is made of the constraints' ellipsoids."""

    _dtlz, _kind = 4, _C3

    def _front(self, n: int) -> Floats:
        if self.n_var < self.n_obj + 3:
            raise InputError(f"{self.name} cannot reach all of its known front with fewer than n_obj + 3 variables")
        W = sphere(n, self.n_obj)
        return W / np.sqrt(1 - 0.75 * W.max(axis=1, keepdims=True) ** 2)


class _OnVariables(_Constrained):
    """A constraint is cos(a pi x) >= b, where x is a variable or g / `g_divisor`.

    The defaults are pymoo's, which fit the paper's shares of feasible points. PlatEMO's form has a = 3, b = 0.5 and a
    divisor of 1 throughout.
    """

    _usual: tuple[float, float]

    def __init__(
        self,
        *,
        n_obj: int = 3,
        n_var: int | None = None,
        a: float | None = None,
        b: float | None = None,
        g_divisor: float | None = None,
        form: str = "paper",
    ) -> None:
        is_platemo = _FORM("form", form) == "platemo"
        usual_a, usual_b = (3, 0.5) if is_platemo else self._usual
        a = usual_a if a is None else real_number("a", a, 0, 1000)
        b = usual_b if b is None else real_number("b", b, -1, 0.999)
        if g_divisor is None:
            g_divisor = 100 if self._kind == _DC2 and not is_platemo else 1
        elif self._kind == _DC1:
            raise InputError("g_divisor has no effect on DC1, whose constraint does not depend on g")
        self._define(n_obj, n_var, form, [a, b, real_number("g_divisor", g_divisor, 1e-6, 1e6)])

    def _front(self, n: int) -> Floats:
        def is_feasible(x: Floats) -> Bools:
            return np.cos(self._parameters[5] * np.pi * x) >= self._parameters[6]

        if self._kind == _DC2:
            return super()._front(n)
        tests = [is_feasible] + [is_feasible if self._kind == _DC3 else anywhere] * (self.n_obj - 2)
        positions = allowed_positions(n, tests, is_sphere=self._dtlz == 3)
        return self._without_shift(np.column_stack([positions, np.full(n, 0.5)]))


class DC1_DTLZ1(_OnVariables):
    """DTLZ1, feasible only in a few narrow ranges of its first variable."""

    _dtlz, _kind, _usual = 1, _DC1, (5, 0.95)


class DC1_DTLZ3(_OnVariables):
    """DTLZ3, feasible only in a few narrow ranges of its first variable."""

    _dtlz, _kind, _usual = 3, _DC1, (5, 0.95)


class DC2_DTLZ1(_OnVariables):
    """DTLZ1, feasible only near its front, with a violation that rises and falls on the way there."""

    _dtlz, _kind, _usual = 1, _DC2, (3, 0.9)


class DC2_DTLZ3(_OnVariables):
    """DTLZ3, feasible only near its front, with a violation that rises and falls on the way there."""

    _dtlz, _kind, _usual = 3, _DC2, (3, 0.9)


class DC3_DTLZ1(_OnVariables):
    """DTLZ1, feasible only in a few ranges of each position variable and of g."""

    _dtlz, _kind, _usual = 1, _DC3, (5, 0.5)


class DC3_DTLZ3(_OnVariables):
    """DTLZ3, feasible only in a few ranges of each position variable and of g."""

    _dtlz, _kind, _usual = 3, _DC3, (5, 0.5)
