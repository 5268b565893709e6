"""MaF13 to MaF15 (Cheng et al. 2017), whose distance variables have optima that depend on the position."""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, InputError, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._dtlz_toolkit import on_plane, on_sphere
from moea.problems._fronts import simplex, sphere
from moea.problems._kernel_helpers import result_and_scratch

_SUBGROUPS = 2  # of each objective's distance variables


@kernel
def _maf13(X: Floats, parameters: Floats) -> Floats:
    """The parameters are 0 for the shift, and the number of objectives."""
    D = X.shape[1]
    F, sums = result_and_scratch(len(X), int(parameters[1]), 3)
    for i in range(len(X)):
        x1, x2 = X[i, 0], X[i, 1]
        sums[0] = sums[1] = sums[2] = from_the_fourth = 0.0
        for j in range(3, D + 1):
            square = (X[i, j - 1] - 2 * x2 * math.sin(2 * math.pi * x1 + j * math.pi / D)) ** 2
            sums[(j - 1) % 3] += square
            from_the_fourth += square if j > 3 else 0.0
        F[i, 0] = math.sin(x1 * math.pi / 2) + 2 * sums[0] / ((D - 1) // 3)
        F[i, 1] = math.cos(x1 * math.pi / 2) * math.sin(x2 * math.pi / 2) + 2 * sums[1] / ((D - 2) // 3)
        F[i, 2] = math.cos(x1 * math.pi / 2) * math.cos(x2 * math.pi / 2) + 2 * sums[2] / (D // 3)
        for m in range(3, F.shape[1]):
            F[i, m] = F[i, 0] ** 2 + F[i, 1] ** 10 + F[i, 2] ** 10 + 2 * from_the_fourth / (D - 3)
    return F


@inner_kernel
def _landscape(y: Floats, start: int, size: int, is_maf14: bool, is_odd: bool) -> float:
    """Return Rastrigin's or Rosenbrock's function of a subgroup for MaF14, and Griewank's or the sphere for MaF15."""
    total, product = 0.0, 1.0
    for j in range(start, start + size):
        if not is_maf14:
            total += y[j] ** 2
            product *= math.cos(y[j] / math.sqrt(j - start + 1)) if is_odd else 1.0
        elif is_odd:
            total += y[j] ** 2 - 10 * math.cos(2 * math.pi * y[j]) + 10
        elif j > start:
            total += 100 * (y[j - 1] ** 2 - y[j]) ** 2 + (y[j - 1] - 1) ** 2
    return total / 4000 - product + 1 if is_odd and not is_maf14 else total


@kernel
def _large_scale(X: Floats, parameters: Floats) -> Floats:
    """The parameters are 0 for the shift, the problem's number, and the size of each objective's subgroups."""
    is_maf14, M, D = parameters[1] == 14, len(parameters) - 2, X.shape[1]
    F, scratch = result_and_scratch(len(X), M, D + M + 1)
    y, g = scratch[:D], scratch[D:]
    for i in range(len(X)):
        for j in range(M - 1, D):
            share = (j + 1) / D
            y[j] = (1 + (share if is_maf14 else math.cos(share * math.pi / 2))) * X[i, j] - 10 * X[i, 0]
        start, g[M] = M - 1, 0.0
        for m in range(M):
            size, g[m] = int(parameters[2 + m]), 0.0
            for _ in range(_SUBGROUPS):
                g[m] += _landscape(y, start, size, is_maf14, m % 2 == 0) / (_SUBGROUPS * size)
                start += size
        if is_maf14:
            on_plane(X[i, : M - 1], 1.0, F[i])  # a g of 1 makes the sum 1
        else:
            on_sphere(X[i, : M - 1], 0.0, F[i])
        for m in range(M):
            F[i, m] = (1 + g[m]) * F[i, m] if is_maf14 else (1 + g[m] + g[m + 1]) * (1 - F[i, m])
    return F


class MAF13(Benchmark):
    """A sphere in the first three objectives, from which the others follow, with a bent Pareto set."""

    _kernel = staticmethod(_maf13)

    def __init__(self, *, n_obj: int = 3, n_var: int = 5) -> None:
        n_obj, n_distances = whole_number("n_obj", n_obj, 3), whole_number("n_var", n_var, 5) - 2
        super().__init__([0, 0] + [-2] * n_distances, [1, 1] + [2] * n_distances, n_obj, constants=[n_obj])

    def _front(self, n: int) -> Floats:
        F = sphere(n, 3)
        return np.column_stack([F, *[F[:, 0] ** 2 + F[:, 1] ** 10 + F[:, 2] ** 10] * (self.n_obj - 3)])


class _LargeScale(Benchmark):
    """The distance variables are shared out unevenly among the objectives, by the logistic map."""

    _kernel = staticmethod(_large_scale)
    _number: int

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        n_obj = whole_number("n_obj", n_obj, 2)
        n_var = 20 * n_obj if n_var is None else whole_number("n_var", n_var, n_obj)
        shares = [3.8 * 0.1 * (1 - 0.1)]
        while len(shares) < n_obj:
            shares.append(3.8 * shares[-1] * (1 - shares[-1]))
        n_distances = n_var - n_obj + 1
        sizes = np.floor(np.divide(shares, sum(shares)) * n_distances / _SUBGROUPS)
        if not sizes.all():
            raise InputError(f"n_var={n_var} leaves one of the {n_obj} objectives without variables; use {20 * n_obj}")
        super().__init__([0] * n_var, [1] * (n_obj - 1) + [10] * n_distances, n_obj, constants=[self._number, *sizes])


class MAF14(_LargeScale):
    """A plane, with 20 variables for each objective."""

    _number = 14

    def _front(self, n: int) -> Floats:
        return simplex(n, self.n_obj)


class MAF15(_LargeScale):
    """A sphere, upside down, with 20 variables for each objective."""

    _number = 15

    def _front(self, n: int) -> Floats:
        return 1 - sphere(n, self.n_obj)
