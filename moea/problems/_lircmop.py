"""LIR-CMOP, the problems with large infeasible regions of Fan et al. (2019). They follow PlatEMO.

The kernels' parameters are 0 for the shift, the problem's number, whether the front is convex, the level of the wavy
boundary, and then the centre and the two semi-axes of each infeasible ellipse.
"""

from math import cos, pi, sin, sqrt

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._constrained_fronts import front_along_rays
from moea.problems._fronts import sphere

_FIRST_ELLIPSE = 4  # its place among the parameters
_OFFSET = 0.7057


@kernel
def _position_and_distances(X: Floats, parameters: Floats) -> Floats:
    """Return the rows (x1, g1, g2). The odd variables from x3 on make up g1, and the even ones g2."""
    number, D, Z = int(parameters[1]), X.shape[1], np.zeros((len(X), 3))
    for i in range(len(X)):
        x1 = Z[i, 0] = X[i, 0]
        for j in range(2, D + 1):
            angle = 0.5 * pi * x1 * (1.0 if number <= 4 else j / D)
            optimum = x1 if 2 <= number <= 4 else sin(angle) if j % 2 else cos(angle)
            Z[i, 2 - j % 2] += (X[i, j - 1] - optimum) ** 2
    return Z


@kernel
def _objectives_at(Z: Floats, parameters: Floats) -> Floats:
    number, F = int(parameters[1]), np.empty((len(Z), 2))
    for i in range(len(Z)):
        x1, g1, g2 = Z[i, 0], Z[i, 1], Z[i, 2]
        height = 1 - sqrt(x1) if parameters[2] else 1 - x1**2
        if number <= 4:
            F[i, 0], F[i, 1] = x1 + g1, height + g2
        elif number <= 8:
            F[i, 0], F[i, 1] = x1 + 10 * g1 + _OFFSET, height + 10 * g2 + _OFFSET
        else:
            F[i, 0], F[i, 1] = 1.7057 * x1 * (10 * g1 + 1), 1.7057 * height * (10 * g2 + 1)
    return F


@kernel
def _constraints_at(Z: Floats, parameters: Floats) -> Floats:
    number, F, n_ellipses = int(parameters[1]), _objectives_at(Z, parameters), (len(parameters) - _FIRST_ELLIPSE) // 4
    G = np.empty((len(Z), 2 + (number > 2) if number <= 4 else n_ellipses + (number >= 9)))
    for i in range(len(Z)):
        if number <= 4:
            G[i, 0], G[i, 1] = (0.5 - Z[i, 1]) * (0.51 - Z[i, 1]), (0.5 - Z[i, 2]) * (0.51 - Z[i, 2])
        if number in (3, 4):
            G[i, 2] = 0.5 - sin(20 * pi * Z[i, 0])
        for k in range(n_ellipses):  # each is turned by 45 degrees
            at = _FIRST_ELLIPSE + 4 * k
            u, v = F[i, 0] - parameters[at], F[i, 1] - parameters[at + 1]
            G[i, k] = 0.1 - ((u + v) / parameters[at + 2]) ** 2 / 2 - ((v - u) / parameters[at + 3]) ** 2 / 2
        if number >= 9:
            G[i, 1] = parameters[3] - (F[i, 0] + F[i, 1]) / sqrt(2) + sin(4 * pi * (F[i, 0] - F[i, 1]) / sqrt(2))
    return G


@kernel
def _objectives(X: Floats, parameters: Floats) -> Floats:
    return _objectives_at(_position_and_distances(X, parameters), parameters)


@kernel
def _constraints(X: Floats, parameters: Floats) -> Floats:
    return _constraints_at(_position_and_distances(X, parameters), parameters)


@kernel
def _on_a_sphere(X: Floats, parameters: Floats) -> Floats:
    F = np.empty((len(X), 3))
    for i in range(len(X)):
        radius, a, b = 1.7057, 0.5 * pi * X[i, 0], 0.5 * pi * X[i, 1]
        for j in range(2, X.shape[1]):
            radius += 10 * (X[i, j] - 0.5) ** 2
        F[i, 0], F[i, 1], F[i, 2] = radius * cos(a) * cos(b), radius * cos(a) * sin(b), radius * sin(a)
    return F


@kernel
def _outside_shells(X: Floats, parameters: Floats) -> Floats:
    """The parameters after the shift are the squared outer and inner radii of each infeasible shell."""
    F, G = _on_a_sphere(X, parameters), np.empty((len(X), len(parameters) // 2))
    for i in range(len(X)):
        squared = F[i, 0] ** 2 + F[i, 1] ** 2 + F[i, 2] ** 2
        for k in range(G.shape[1]):
            G[i, k] = (squared - parameters[1 + 2 * k]) * (parameters[2 + 2 * k] - squared)
    return G


class _TwoObjectives(Benchmark):
    _kernel = staticmethod(_objectives)
    _constraint_kernel = staticmethod(_constraints)
    _number: int
    _is_convex = False
    _level = 0.0
    _ellipses: tuple[tuple[float, float, float, float], ...] = ()

    def __init__(self, *, n_var: int = 30) -> None:
        n_var = whole_number("n_var", n_var, 3)
        constants = [self._number, self._is_convex, self._level, *np.ravel(self._ellipses)]
        super().__init__([0] * n_var, [1] * n_var, constants=constants)

    def _front(self, n: int) -> Floats:
        def rays(positions: Floats, offsets: Floats) -> tuple[Floats, Floats]:
            x1 = positions[:, 0]
            g1 = g2 = 0.5 + offsets if self._number <= 4 else offsets / 10
            if 5 <= self._number <= 8:  # away from the ideal point, as the later problems' rays lead by themselves
                g1, g2 = g1 * x1, g2 * (1 - x1 ** (0.5 if self._is_convex else 2))
            Z = np.column_stack([x1, g1, g2])
            return _objectives_at(Z, self._parameters), _constraints_at(Z, self._parameters)

        return front_along_rays(rays, 0.0 if self._number <= 4 else 2.0, n)


class LIRCMOP1(_TwoObjectives):
    """A concave front, feasible only in a very thin band."""

    _number = 1


class LIRCMOP2(_TwoObjectives):
    """A convex front, feasible only in a very thin band."""

    _number, _is_convex = 2, True


class LIRCMOP3(_TwoObjectives):
    """A concave front in ten pieces, feasible only in a very thin band."""

    _number = 3


class LIRCMOP4(_TwoObjectives):
    """A convex front in ten pieces, feasible only in a very thin band."""

    _number, _is_convex = 4, True


class LIRCMOP5(_TwoObjectives):
    """A convex front behind two infeasible ellipses."""

    _number, _is_convex, _ellipses = 5, True, ((1.6, 1.6, 2, 4), (2.5, 2.5, 2, 8))


class LIRCMOP6(_TwoObjectives):
    """A concave front behind two infeasible ellipses."""

    _number, _ellipses = 6, ((1.8, 1.8, 2, 8), (2.8, 2.8, 2, 8))


class LIRCMOP7(_TwoObjectives):
    """A front on an infeasible ellipse that covers a convex one, behind two more."""

    _number, _is_convex, _ellipses = 7, True, ((1.2, 1.2, 2, 6), (2.25, 2.25, 2.5, 12), (3.5, 3.5, 2.5, 10))


class LIRCMOP8(_TwoObjectives):
    """A front on an infeasible ellipse that covers a concave one, behind two more."""

    _number, _ellipses = 8, LIRCMOP7._ellipses


class LIRCMOP9(_TwoObjectives):
    """A concave front that a wavy boundary cuts into pieces, behind an infeasible ellipse."""

    _number, _level, _ellipses = 9, 2.0, ((1.4, 1.4, 1.5, 6),)


class LIRCMOP10(_TwoObjectives):
    """A convex front that a wavy boundary cuts into pieces, behind an infeasible ellipse."""

    _number, _is_convex, _level, _ellipses = 10, True, 1.0, ((1.1, 1.2, 2, 4),)


class LIRCMOP11(_TwoObjectives):
    """Seven tiny pieces in the troughs of a wavy boundary, above a convex front."""

    _number, _is_convex, _level, _ellipses = 11, True, 2.1, ((1.2, 1.2, 1.5, 5),)


class LIRCMOP12(_TwoObjectives):
    """Eight tiny pieces in the troughs of a wavy boundary, above a concave front."""

    _number, _level, _ellipses = 12, 2.5, ((1.6, 1.6, 1.5, 6),)


class LIRCMOP13(Benchmark):
    """A sphere in three objectives, behind two infeasible shells."""

    _kernel = staticmethod(_on_a_sphere)
    _constraint_kernel = staticmethod(_outside_shells)
    _shells: tuple[float, ...] = (9, 4, 3.61, 3.24)
    _radius = 1.7057

    def __init__(self, *, n_var: int = 30) -> None:
        n_var = whole_number("n_var", n_var, 3)
        super().__init__([0] * n_var, [1] * n_var, 3, constants=self._shells)

    def _front(self, n: int) -> Floats:
        return self._radius * sphere(n, 3)


class LIRCMOP14(LIRCMOP13):
    """A sphere in three objectives, on an infeasible shell and behind two more."""

    _shells = (*LIRCMOP13._shells, 3.0625, 2.56)
    _radius = 1.75
