"""The scalable problems of Deb, Thiele, Laumanns and Zitzler (2002).

The first n_obj - 1 variables give the position along the front, the others the distance from it. The kernels'
parameters are the shift and then a factor per objective.
"""

import math

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, InputError, real_number, whole_number
from moea.problems._benchmark import Benchmark, sign_of
from moea.problems._dtlz_toolkit import on_plane, on_sphere, rastrigin, sum_of_squares
from moea.problems._fronts import evenly_spaced, running_minima, simplex, sphere, unit_cube
from moea.problems._kernel_helpers import result_and_scratch, unshifted


@kernel
def _workspace(X: Floats, parameters: Floats) -> tuple[Floats, Floats, Floats]:
    """Return an empty F, and buffers for one point's position and distance variables."""
    n_obj = len(parameters) - 1
    F, x = result_and_scratch(len(X), n_obj, X.shape[1])
    return F, x[: n_obj - 1], x[n_obj - 1 :]


@inner_kernel
def _split(X: Floats, i: int, parameters: Floats, position: Floats, distance: Floats) -> None:
    shift = parameters[0]
    for j in range(len(position)):
        position[j] = unshifted(X[i, j], shift, 0.0, 1.0)
    for j in range(len(distance)):
        distance[j] = unshifted(X[i, len(position) + j], shift, 0.0, 1.0)


@inner_kernel
def _scale(F: Floats, parameters: Floats) -> None:
    for i in range(len(F)):
        for m in range(F.shape[1]):
            F[i, m] *= parameters[1 + m]


@inner_kernel
def _curve(position: Floats, g: float, f: Floats) -> None:
    """Write a point of the sphere, with every angle but the first drawn to pi / 4 as g falls to 0."""
    for j in range(1, len(position)):
        position[j] = (1 + 2 * g * position[j]) / (2 * (1 + g))
    on_sphere(position, g, f)


@kernel
def _gain(x: Floats) -> Floats:
    """Return what a position variable subtracts from DTLZ7's last objective. x is a number or an array."""
    return x * (1 + np.sin(3 * np.pi * x))


@kernel
def _dtlz1(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        on_plane(position, rastrigin(distance), F[i])
    _scale(F, parameters)
    return F


@kernel
def _dtlz2(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        on_sphere(position, sum_of_squares(distance), F[i])
    _scale(F, parameters)
    return F


@kernel
def _dtlz3(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        on_sphere(position, rastrigin(distance), F[i])
    _scale(F, parameters)
    return F


@kernel
def _dtlz4(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        for j in range(len(position)):
            position[j] = position[j] ** 100.0
        on_sphere(position, sum_of_squares(distance), F[i])
    _scale(F, parameters)
    return F


@kernel
def _dtlz5(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        _curve(position, sum_of_squares(distance), F[i])
    _scale(F, parameters)
    return F


@kernel
def _dtlz6(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        g = 0.0
        for x in distance:
            g += x**0.1
        _curve(position, g, F[i])
    _scale(F, parameters)
    return F


@kernel
def _dtlz7(X: Floats, parameters: Floats) -> Floats:
    F, position, distance = _workspace(X, parameters)
    n_obj = F.shape[1]
    for i in range(len(X)):
        _split(X, i, parameters, position, distance)
        total = gain = 0.0
        for x in distance:
            total += x
        g = 1 + 9 * (total / len(distance))
        for j in range(len(position)):
            F[i, j] = position[j]
            gain += float(_gain(position[j]))
        F[i, n_obj - 1] = (1 + g) * n_obj - gain
    _scale(F, parameters)
    return F


class _DTLZ(Benchmark):
    """`scale` multiplies objective i by scale^(i - 1), as in Deb and Jain (2014)."""

    _distance_variables = 10

    def __init__(
        self, *, n_obj: int = 3, n_var: int | None = None, shift: float = 0.0, scale: float = 1.0, minus: bool = False
    ) -> None:
        n_obj = whole_number("n_obj", n_obj, 2)
        n_var = n_obj - 1 + self._distance_variables if n_var is None else whole_number("n_var", n_var, n_obj)
        scale = real_number("scale", scale)
        if scale <= 0 or abs(math.log10(scale)) * (n_obj - 1) > 100:
            raise InputError(f"scale must be positive, with scale^{n_obj - 1} between 1e-100 and 1e100, not {scale!r}")
        self._factors = [sign_of(self, minus) * scale**m for m in range(n_obj)]
        super().__init__([0] * n_var, [1] * n_var, n_obj, shift, constants=self._factors)

    def _front(self, n: int) -> Floats:
        return sphere(n, self.n_obj) * self._factors


class _Negatable(_DTLZ):
    """A problem that takes `minus`. `_greatest_g` is the most that one distance variable can add to g."""

    _can_be_negated = True
    _greatest_g = 0.25

    def _front(self, n: int) -> Floats:
        n_distances = self.n_var - self.n_obj + 1
        g = n_distances * self._greatest_g if self._factors[0] < 0 else 0
        return (1 + g) * self._shape(n) * self._factors

    def _shape(self, n: int) -> Floats:
        return sphere(n, self.n_obj)


def _peak_of_rastrigin() -> float:
    """Return the maximum of 100 (1 + t^2 - cos 20 pi t) for t up to 1/2, by Newton's method from the last crest."""
    t, w = 0.45, 20 * math.pi
    for _ in range(5):
        t -= (2 * t + w * math.sin(w * t)) / (2 + w**2 * math.cos(w * t))
    return 100 * (1 + t**2 - math.cos(w * t))


class DTLZ1(_Negatable):
    """A plane behind many local fronts."""

    _kernel = staticmethod(_dtlz1)
    _distance_variables = 5
    _greatest_g = _peak_of_rastrigin()

    def _shape(self, n: int) -> Floats:
        return 0.5 * simplex(n, self.n_obj)


class DTLZ2(_Negatable):
    """A sphere."""

    _kernel = staticmethod(_dtlz2)


class DTLZ3(_Negatable):
    """A sphere behind many local fronts."""

    _kernel = staticmethod(_dtlz3)
    _greatest_g = _peak_of_rastrigin()


class DTLZ4(_Negatable):
    """A sphere, with nearly all solutions at its edges."""

    _kernel = staticmethod(_dtlz4)


class DTLZ5(_DTLZ):
    """A curve on the sphere."""

    _kernel = staticmethod(_dtlz5)
    _optimal_distance = 0.5

    def _front(self, n: int) -> Floats:
        if self.n_obj > 3:
            raise InputError(f"{self.name} has no simple true front beyond 3 objectives (n_obj={self.n_obj})")
        if self.n_obj == 2:
            return super()._front(n)
        return self._without_shift(np.column_stack([np.linspace(0, 1, n), np.full((n, 2), self._optimal_distance)]))


class DTLZ6(DTLZ5):
    """DTLZ5's curve, harder to reach."""

    _kernel = staticmethod(_dtlz6)
    _optimal_distance = 0.0


class DTLZ7(_DTLZ):
    """A front in 2^(n_obj - 1) pieces."""

    _kernel = staticmethod(_dtlz7)
    _distance_variables = 20

    def _front(self, n: int) -> Floats:
        # The last objective is a sum over the positions, so a point is optimal if each position is.
        optimal = running_minima(lambda x: -_gain(x), n)
        if self.n_obj == 2:
            position = evenly_spaced(optimal, n)[:, None]
        else:
            position = optimal[(unit_cube(n, self.n_obj - 1) * len(optimal)).astype(int)]
        return self._without_shift(np.column_stack([position, np.zeros(n)]))
