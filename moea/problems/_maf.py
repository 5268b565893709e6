"""MaF1 to MaF7 (Cheng, Li, Tian, Zhang, Yang, Jin and Yao 2017), which vary DTLZ. They follow their authors' program.

The kernel's parameters are 0 for the shift, the problem's number and the number of objectives.
"""

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._constrained_fronts import allowed_positions, anywhere
from moea.problems._dtlz import DTLZ7
from moea.problems._dtlz_toolkit import on_plane, on_sphere, rastrigin, sum_of_squares
from moea.problems._fronts import simplex, sphere
from moea.problems._kernel_helpers import result_and_scratch


@inner_kernel
def _maf2(position: Floats, distance: Floats, f: Floats) -> None:
    """Every variable is drawn into [1/4, 3/4], and each objective has distance variables of its own."""
    for j in range(len(position)):
        position[j] = position[j] / 2 + 0.25
    on_sphere(position, 0.0, f)
    size = len(distance) // len(f)
    for m in range(len(f)):
        g = 0.0
        for j in range(m * size, len(distance) if m == len(f) - 1 else (m + 1) * size):
            g += (distance[j] / 2 - 0.25) ** 2
        f[m] *= 1 + g


@kernel
def _maf(X: Floats, parameters: Floats) -> Floats:
    number, M = int(parameters[1]), int(parameters[2])
    F, x = result_and_scratch(len(X), M, X.shape[1])
    position, distance = x[: M - 1], x[M - 1 :]
    for i in range(len(X)):
        for j in range(len(x)):
            x[j] = X[i, j]
        f = F[i]
        g = rastrigin(distance) if number in (3, 4) else sum_of_squares(distance)
        if number == 1:
            on_plane(position, 1.0, f)  # a g of 1 makes the sum 1
            for m in range(M):
                f[m] = (1 + g) * (1 - f[m])
        elif number == 2:
            _maf2(position, distance, f)
        elif number == 3:
            on_sphere(position, g, f)
            for m in range(M):
                f[m] = f[m] ** 4 if m < M - 1 else f[m] ** 2
        elif number == 4:
            on_sphere(position, 0.0, f)
            for m in range(M):
                f[m] = 2.0 ** (m + 1) * (1 + g) * (1 - f[m])
        elif number == 5:
            for j in range(M - 1):
                position[j] = position[j] ** 100
            on_sphere(position, g, f)
            for m in range(M):
                f[m] *= 2.0 ** (M - m)
        else:
            for j in range(1, M - 1):
                position[j] = (1 + 2 * g * position[j]) / (2 + 2 * g)
            on_sphere(position, 100 * g, f)
    return F


class _MaF(Benchmark):
    _kernel = staticmethod(_maf)
    _number: int

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        n_obj = whole_number("n_obj", n_obj, 2)
        n_var = n_obj + 9 if n_var is None else whole_number("n_var", n_var, n_obj)
        super().__init__([0] * n_var, [1] * n_var, n_obj, constants=[self._number, n_obj])

    def _optimal(self, positions: Floats) -> Floats:
        return self._without_shift(np.column_stack([positions, np.full(len(positions), 0.5)]))


class MAF1(_MaF):
    """A plane, upside down."""

    _number = 1

    def _front(self, n: int) -> Floats:
        return 1 - simplex(n, self.n_obj)


class MAF2(_MaF):
    """A patch of a sphere, with distance variables for each objective."""

    _number = 2

    def _front(self, n: int) -> Floats:
        middle_half = [lambda x: abs(x - 0.5) <= 0.25] * (self.n_obj - 1)
        return self._optimal(2 * allowed_positions(n, middle_half, is_sphere=True) - 0.5)


class MAF3(_MaF):
    """A convex front behind many local ones."""

    _number = 3

    def _front(self, n: int) -> Floats:
        # Even steps on a plane suit this front better than on the sphere, whose powers would crowd the origin.
        front = simplex(n, self.n_obj)
        front[:, :-1] **= 2
        return front


class MAF4(_MaF):
    """A sphere, upside down and badly scaled, behind many local fronts."""

    _number = 4

    def _front(self, n: int) -> Floats:
        return (1 - sphere(n, self.n_obj)) * 2.0 ** np.arange(1, self.n_obj + 1)


class MAF5(_MaF):
    """A badly scaled sphere, with nearly all solutions at its edges."""

    _number = 5

    def _front(self, n: int) -> Floats:
        return sphere(n, self.n_obj) * 2.0 ** np.arange(self.n_obj, 0, -1)


class MAF6(_MaF):
    """A curve on the sphere, for any number of objectives."""

    _number = 6

    def _front(self, n: int) -> Floats:
        along = allowed_positions(n, [anywhere], is_sphere=True)
        return self._optimal(np.column_stack([along, np.zeros((n, self.n_obj - 2))]))


class MAF7(DTLZ7):
    """DTLZ7: a front in 2^(n_obj - 1) pieces."""

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(n_obj=n_obj, n_var=n_var)
