"""The constrained test problems of Deb, Pratap and Meyarivan (2001), with their five variables and Rastrigin's g."""

import math

import numpy as np

from moea.compiler import kernel, step
from moea.core import Floats
from moea.problems._by_formula import Scalable, Values
from moea.problems._fronts import samples, spread_along_front

_HIGHEST_F2 = 4.0  # no front reaches it


@step
def _rastrigin(x: Floats) -> float:
    """Return the paper's g, whose least value is 1."""
    g = 1.0
    for j in range(1, len(x)):
        g += 10 + x[j] ** 2 - 10 * math.cos(2 * math.pi * x[j])
    return g


class _CTP(Scalable):
    bounds = ((0.0, 1.0), *[(-5.12, 5.12)] * 4)

    def _fewest_variables(self) -> int:
        return 2


def _exponentials(J: int) -> tuple[tuple[float, float], ...]:
    """Return the pairs a_j, b_j of CTP1, by the paper's procedure."""
    a, b, pairs = 1.0, 1.0, []
    for j in range(1, J + 1):
        x = j / (J + 1)
        y = a * math.exp(-b * x)
        a = (a + y) / 2
        b = -math.log(y / a) / x
        pairs.append((a, b))
    return tuple(pairs)


(_A1, _B1), (_A2, _B2) = _exponentials(2)


@step
def _ctp1(x: Floats) -> Values:
    g = _rastrigin(x)
    return x[0], g * math.exp(-x[0] / g)


class CTP1(_CTP):
    """Two constraints, each of which makes a third of the front."""

    @staticmethod
    def f(x: Floats) -> Values:
        return _ctp1(x)

    @staticmethod
    def g(x: Floats) -> Values:
        f1, f2 = _ctp1(x)
        return _A1 * math.exp(-_B1 * f1) - f2, _A2 * math.exp(-_B2 * f1) - f2

    def _front(self, n: int) -> Floats:
        f1 = samples(n)
        f2 = np.max([a * np.exp(-b * f1) for a, b in ((1, 1), (_A1, _B1), (_A2, _B2))], axis=0)
        return spread_along_front(np.column_stack([f1, f2]), n)


@step
def _eq_5(x: Floats) -> Values:
    """Return the objectives. The paper prints f_2 = g (1 - f_1 / g), but its figures have a root, like Deb's book."""
    g = _rastrigin(x)
    return x[0], g * (1 - math.sqrt(x[0] / g))


@step
def _shortfall(f1: Floats | float, f2: Floats | float, constants: Floats) -> Floats:
    """Return the violation of v >= a |sin(b pi u^c)|^d (eq. 5), with the objectives rotated by theta about (0, e)."""
    theta, a, b, c, d, e = constants
    u = math.sin(theta) * (f2 - e) + math.cos(theta) * f1
    v = math.cos(theta) * (f2 - e) - math.sin(theta) * f1
    return a * np.abs(np.sin(b * math.pi * u**c)) ** d - v


@kernel
def _wavy_constraint(X: Floats, parameters: Floats) -> Floats:
    G = np.empty((len(X), 1))
    for i in range(len(X)):
        f1, f2 = _eq_5(X[i])
        G[i, 0] = _shortfall(f1, f2, parameters[1:])
    return G


class _Wavy(_CTP):
    """A problem with the constraint of eq. 5. `_constants` holds theta, a, b, c, d and e."""

    _constraint_kernel = staticmethod(_wavy_constraint)

    @staticmethod
    def f(x: Floats) -> Values:
        return _eq_5(x)

    def _front(self, n: int) -> Floats:
        """Return the front, which lies on the constraint's boundary or the feasible edge of the attainable set."""
        t = samples(n)
        edge = np.hstack([[t**2, 1 - t], [0 * t, 1 + (_HIGHEST_F2 - 1) * t], [1 + 0 * t, _HIGHEST_F2 * t]]).T
        is_feasible = _shortfall(edge[:, 0], edge[:, 1], np.array(self._constants)) <= 0
        f1, f2 = (boundary := self._boundary(n)).T
        is_reached = (f1 >= 0) & (f1 <= 1) & (f2 >= 1 - np.sqrt(np.abs(f1)))
        return spread_along_front(np.vstack([edge[is_feasible], boundary[is_reached]]), n)

    def _boundary(self, n: int) -> Floats:
        theta, a, b, c, d, e = self._constants
        sin, cos = math.sin(theta), math.cos(theta)
        corners = [sin * (f2 - e) + cos * f1 for f1 in (0, 1) for f2 in (0, _HIGHEST_F2)]
        u = np.linspace(min(corners), max(corners), 5 * len(samples(n)))
        v = a * np.abs(np.sin(b * np.pi * u**c)) ** d
        tips = (np.arange(b * max(corners) ** c) / b) ** (1 / c)  # where the sine is 0; no grid would meet them
        u, v = np.append(u, tips), np.append(v, np.zeros(len(tips)))
        return np.column_stack([cos * u - sin * v, sin * u + cos * v + e])


class CTP2(_Wavy):
    """A front in 13 short pieces."""

    _constants = (-0.2 * math.pi, 0.2, 10, 1, 6, 1)


class CTP3(_Wavy):
    """A front of 13 points."""

    _constants = (-0.2 * math.pi, 0.1, 10, 1, 0.5, 1)


class CTP4(_Wavy):
    """CTP3's points, each at the end of a long and narrow feasible tunnel."""

    _constants = (-0.2 * math.pi, 0.75, 10, 1, 0.5, 1)


class CTP5(_Wavy):
    """A piece of a curve, and then points that lie ever closer."""

    _constants = (-0.2 * math.pi, 0.1, 10, 2, 0.5, 1)


class CTP6(_Wavy):
    """Infeasible bands lie across the way to the front."""

    _constants = (0.1 * math.pi, 40, 0.5, 1, 2, -2)


class CTP7(_Wavy):
    """Infeasible bands lie along the way, and cut the front into pieces."""

    _constants = (-0.05 * math.pi, 40, 5, 1, 6, 0)
