"""The formulas of MW (Ma and Wang 2019). A point's position and its distance g give its objectives, and they its G.

The parameters are 0 for the shift, the problem's number, the number of objectives, the number of constraints, the
distance function, and a factor by which the position is stretched, or -1 if it is mirrored.
"""

from math import asin, atan2, cos, exp, pi, sin, sqrt

import numpy as np

from moea.compiler import inner_kernel, kernel
from moea.core import Floats
from moea.problems._dtlz_toolkit import on_plane, on_sphere

BIASED, MULTIMODAL, LINKED = range(3)


@kernel
def _positions_and_g(X: Floats, parameters: Floats) -> Floats:
    """Return a row for each point with its n_obj - 1 position variables and then g, which is 1 on the optimum."""
    number, M, kind, stretch, D = int(parameters[1]), int(parameters[2]), int(parameters[4]), parameters[5], X.shape[1]
    Z, unit = np.empty((len(X), M)), stretch if number == 14 else 1.0
    for i in range(len(X)):
        g = 1.0
        for j in range(M - 1, D):
            if kind == BIASED:
                g += 1 - exp(-10 * (X[i, j] ** (D - M) - 0.5 - j / (2 * D)) ** 2)
            elif kind == MULTIMODAL:
                z = 1 - exp(-10 * (X[i, j] - j / D) ** 2)
                g += 1.5 + 0.1 / D * z**2 - 1.5 * cos(2 * pi * z)
            else:
                g += 2 * (unit * X[i, j] + (unit * X[i, j - 1] - 0.5) ** 2 - 1) ** 2
        for j in range(M - 1):
            Z[i, j] = X[i, j] ** D if number == 10 else 1 - X[i, j] if stretch < 0 else stretch * X[i, j]
        Z[i, M - 1] = g
    return Z


@inner_kernel
def _shape(number: int, x: float) -> float:
    """Return f2 on the unconstrained front of the problems from MW5 on that have two objectives."""
    if number == 9:
        return float(1 - x**0.6)
    if number == 10:
        return 1 - x**2
    if number == 12:
        return 0.85 - 0.8 * x - 0.08 * abs(sin(3.2 * pi * x))
    if number == 13:
        return 5 - exp(x) - 0.5 * abs(sin(3 * pi * x))
    return sqrt(max((1.21 if number == 6 else 2.0 if number == 11 else 1.0) - x**2, 0.0))


@kernel
def wave(x: Floats) -> Floats:
    """Return what a position variable adds to the last objective of MW14. x is a number or an array."""
    return 6 - np.exp(x) - 1.5 * np.sin(1.1 * np.pi * x**2)


@kernel
def objectives_at(Z: Floats, parameters: Floats) -> Floats:
    number, F, last = int(parameters[1]), np.empty(Z.shape), Z.shape[1] - 1
    for i in range(len(Z)):
        x, g = Z[i, 0], Z[i, last]
        if number <= 3:
            F[i, 0], F[i, 1] = x, g - (0.85 if number == 1 else 1.0) * x
        elif number == 4:
            on_plane(Z[i, :last], 2 * g - 1, F[i])  # which makes the sum g
        elif number == 8:
            on_sphere(Z[i, :last], g - 1, F[i])
        elif number == 14:
            F[i, last] = 0.0
            for j in range(last):
                F[i, j] = Z[i, j]
                F[i, last] += g * wave(Z[i, j]) / last
        else:
            F[i, 0], F[i, 1] = g * x, g * _shape(number, x)
    return F


@inner_kernel
def _constraints_of_two(number: int, x: float, y: float, c: Floats) -> None:
    """Write the constraints of a problem whose two objectives are x and y."""
    across, angle, squares = sqrt(2) * (y - x), atan2(y, x), x**2 + y**2
    if number <= 2:
        c[0] = x + y - 1 - 0.5 * sin((number + 1) * pi * across) ** 8
    elif number == 3:
        c[0] = x + y - 1.05 - 0.45 * sin(0.75 * pi * across) ** 6
        c[1] = 0.85 - x - y + 0.3 * sin(0.75 * pi * across) ** 2
    elif number == 5:
        ripple = sin(6 * (pi / 2 - 2 * abs(angle - pi / 4)) ** 3)
        c[0] = squares - (1.7 - 0.2 * sin(2 * angle)) ** 2
        c[1] = (1 + 0.5 * ripple) ** 2 - squares
        c[2] = (1 - 0.45 * ripple) ** 2 - squares
    elif number == 6:
        ripple = cos(6 * angle**4) ** 10
        c[0] = (x / (1 + 0.15 * ripple)) ** 2 + (y / (1 + 0.75 * ripple)) ** 2 - 1
    elif number == 7:
        c[0] = squares - (1.2 + 0.4 * sin(4 * angle) ** 16) ** 2
        c[1] = (1.15 - 0.2 * sin(4 * angle) ** 8) ** 2 - squares
    elif number == 9:
        first = (1 - 0.64 * x**2 - y) * (1 - 0.36 * x**2 - y)
        c[0] = min(first, (1.35**2 - (x + 0.35) ** 2 - y) * (1.15**2 - (x + 0.15) ** 2 - y))
    elif number == 10:
        c[0] = -(2 - 4 * x**2 - y) * (2 - 8 * x**2 - y)
        c[1] = (2 - 2 * x**2 - y) * (2 - 16 * x**2 - y)
        c[2] = (1 - x**2 - y) * (1.2 - 1.2 * x**2 - y)
    elif number == 11:
        c[0] = -(3 - x**2 - y) * (3 - 2 * x**2 - y)
        c[1] = (3 - 0.625 * x**2 - y) * (3 - 7 * x**2 - y)
        c[2] = -(1.62 - 0.18 * x**2 - y) * (1.125 - 0.125 * x**2 - y)
        c[3] = (2.07 - 0.23 * x**2 - y) * (0.63 - 0.07 * x**2 - y)
    elif number == 12:
        c[0] = 1 - 0.8 * x - y + 0.08 * sin(2 * pi * (y - x / 1.5))
        c[0] *= 1.8 - 1.125 * x - y + 0.08 * sin(2 * pi * (y / 1.8 - x / 1.6))
        c[1] = 1 - 0.625 * x - y + 0.08 * sin(2 * pi * (y - x / 1.6))
        c[1] *= -(1.4 - 0.875 * x - y + 0.08 * sin(2 * pi * (y / 1.4 - x / 1.6)))
    else:
        ripple = 0.5 * sin(3 * pi * x)
        c[0] = (5 - exp(x) - ripple - y) * (4 - 0.4 * x - ripple - y)
        c[1] = -(4 - x - 0.5 * x**2 - ripple - y) * (4 - 0.7 * x - ripple - y)


@inner_kernel
def _constraint_of_many(number: int, f: Floats) -> float:
    others = squares = limit = 0.0
    for j in range(len(f) - 1):
        others, squares = others + f[j], squares + f[j] ** 2
        limit += 5.1 - f[j] - 0.5 * f[j] ** 2 - 1.5 * sin(1.1 * pi * f[j] ** 2) if number == 14 else 0.0
    if number == 4:
        return others + f[-1] - 1 - 0.4 * sin(2.5 * pi * (f[-1] - others)) ** 8
    if number == 8:
        squares += f[-1] ** 2
        return squares - (1.25 - 0.5 * sin(6 * asin(min(f[-1] / sqrt(squares), 1.0))) ** 2) ** 2
    return float(f[-1] - limit / (len(f) - 1))


@kernel
def constraints_at(F: Floats, parameters: Floats) -> Floats:
    number, G = int(parameters[1]), np.empty((len(F), int(parameters[3])))
    for i in range(len(F)):
        if number in (4, 8, 14):
            G[i, 0] = _constraint_of_many(number, F[i])
        else:
            _constraints_of_two(number, F[i, 0], F[i, 1], G[i])
    return G


@kernel
def objectives(X: Floats, parameters: Floats) -> Floats:
    return objectives_at(_positions_and_g(X, parameters), parameters)


@kernel
def constraints(X: Floats, parameters: Floats) -> Floats:
    return constraints_at(objectives(X, parameters), parameters)
