"""The problems of Zitzler, Deb and Thiele (2000): minimise f1 and f2 = g h. Fronts are evenly spaced in f1.

The kernels' parameters are the shift, the divisor in g and, for ZDT6, the frequency.
"""

import math
from collections.abc import Sequence

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats, flag, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._fronts import evenly_spaced, running_minima
from moea.problems._kernel_helpers import unshifted


@inner_kernel
def _head_and_tail(X: Floats, i: int, parameters: Floats) -> tuple[float, float]:
    """Return x_1, and (x_2 + ... + x_n) / (n - 1)."""
    shift, divisor = parameters[0], parameters[1]
    x, n = X[i], X.shape[1]
    odd, even = 0.0, 0.0 if n % 2 else unshifted(x[n - 1], shift, 0.0, 1.0)  # two sums do not wait for each other
    for k in range((n - 1) // 2):
        odd += unshifted(x[2 * k + 1], shift, 0.0, 1.0)
        even += unshifted(x[2 * k + 2], shift, 0.0, 1.0)
    return unshifted(x[0], shift, 0.0, 1.0), (odd + even) / divisor


@kernel
def _zdt1(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        f1, tail = _head_and_tail(X, i, parameters)
        g = 1 + 9 * tail
        h = 1 - np.sqrt(f1 / g)
        F[i, 0], F[i, 1] = f1, g * h
    return F


@kernel
def _zdt2(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        f1, tail = _head_and_tail(X, i, parameters)
        g = 1 + 9 * tail
        h = 1 - (f1 / g) ** 2
        F[i, 0], F[i, 1] = f1, g * h
    return F


@kernel
def _zdt3(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        f1, tail = _head_and_tail(X, i, parameters)
        g = 1 + 9 * tail
        h = 1 - np.sqrt(f1 / g) - f1 / g * math.sin(10 * math.pi * f1)
        F[i, 0], F[i, 1] = f1, g * h
    return F


@kernel
def _zdt4(X: Floats, parameters: Floats) -> Floats:
    shift = parameters[0]
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        f1 = unshifted(X[i, 0], shift, 0.0, 1.0)
        rastrigin = 0.0
        for j in range(1, X.shape[1]):
            x = unshifted(X[i, j], shift, -5.0, 5.0)
            rastrigin += 10 + x**2 - 10 * math.cos(4 * math.pi * x)
        g = 1 + rastrigin
        h = 1 - np.sqrt(f1 / g)
        F[i, 0], F[i, 1] = f1, g * h
    return F


@inner_kernel
def _unitation(X: Floats, i: int, start: int, length: int) -> int:
    ones = 0
    for j in range(start, start + length):
        ones += X[i, j] > 0.5
    return ones


@kernel
def _zdt5(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        f1 = 1 + _unitation(X, i, 0, 30)
        g = 0
        for start in range(30, 80, 5):
            u = _unitation(X, i, start, 5)
            g += 2 + u if u < 5 else 1
        F[i, 0], F[i, 1] = f1, g / f1  # h = 1 / f1
    return F


@kernel
def _zdt6(X: Floats, parameters: Floats) -> Floats:
    frequency = parameters[2]
    F = np.empty((len(X), 2))
    for i in range(len(X)):
        x1, tail = _head_and_tail(X, i, parameters)
        f1 = 1 - math.exp(-4 * x1) * math.sin(frequency * math.pi * x1) ** 6
        g = 1 + 9 * np.sqrt(np.sqrt(tail))
        h = 1 - (f1 / g) ** 2
        F[i, 0], F[i, 1] = f1, g * h
    return F


class _ZDT(Benchmark):
    """`normalized=False` leaves out the division by n - 1 in g, as PlatEMO did until 2019."""

    _tail_bounds = (0, 1)
    _more_constants: Sequence[float] = ()

    def __init__(self, *, n_var: int = 30, normalized: bool = True, shift: float = 0.0) -> None:
        tail = whole_number("n_var", n_var, 2) - 1
        low, high = self._tail_bounds
        divisor = tail if flag("normalized", normalized) else 1
        constants = [divisor, *self._more_constants]
        super().__init__([0] + [low] * tail, [1] + [high] * tail, shift=shift, constants=constants)

    def _front(self, n: int) -> Floats:
        return self._optimal(np.linspace(0, 1, n))

    def _optimal(self, x1: Floats) -> Floats:
        return self._without_shift(np.column_stack([x1, np.zeros_like(x1)]))


class ZDT1(_ZDT):
    """A convex front."""

    _kernel = staticmethod(_zdt1)


class ZDT2(_ZDT):
    """A concave front."""

    _kernel = staticmethod(_zdt2)


class ZDT3(_ZDT):
    """A front in five pieces."""

    _kernel = staticmethod(_zdt3)

    def _front(self, n: int) -> Floats:
        return self._optimal(evenly_spaced(running_minima(lambda x1: self._optimal(x1)[:, 1], n), n))


class ZDT4(_ZDT):
    """ZDT1's front behind 21^9 local ones."""

    _kernel = staticmethod(_zdt4)
    _tail_bounds = (-5, 5)

    def __init__(self, *, n_var: int = 10, shift: float = 0.0) -> None:
        super().__init__(n_var=n_var, shift=shift)


class ZDT5(Benchmark):
    """80 bits that lead to a deceptive front; the true one has 31 points."""

    _kernel = staticmethod(_zdt5)

    def __init__(self) -> None:
        super().__init__([0] * 80, [1] * 80, integer=[True] * 80)

    def _front(self, n: int) -> Floats:
        f1 = evenly_spaced(np.arange(1.0, 32.0), min(n, 31))
        return np.column_stack([f1, 10 / f1])


class ZDT6(_ZDT):
    """A concave front, thinly populated at one end."""

    _kernel = staticmethod(_zdt6)

    def __init__(self, *, n_var: int = 10, normalized: bool = True, frequency: int = 6, shift: float = 0.0) -> None:
        self._frequency = whole_number("frequency", frequency, 1)
        self._more_constants = [self._frequency]
        super().__init__(n_var=n_var, normalized=normalized, shift=shift)

    def _front(self, n: int) -> Floats:
        angular = self._frequency * np.pi
        least_f1 = self._optimal(np.array([np.arctan(1.5 * angular) / angular]))[0, 0]  # where f1' = 0
        f1 = np.linspace(least_f1, 1, n)
        return np.column_stack([f1, 1 - f1**2])
