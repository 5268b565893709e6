"""The real-world RE problems with three objectives."""

import math

import numpy as np

from moea.core import Floats
from moea.problems._by_formula import RealWorldProblem, Values
from moea.problems._re_toolkit import violation


class RE31(RealWorldProblem):
    """A truss of two bars: weight, displacement and violation."""

    bounds = (1e-5, 100), (1e-5, 100), (1, 3)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3 = x
        f1 = x1 * math.sqrt(16 + x3**2) + x2 * math.sqrt(1 + x3**2)
        f2 = 20 * math.sqrt(16 + x3**2) / (x3 * x1)
        g = 0.1 - f1, 1e5 - f2, 1e5 - 80 * math.sqrt(1 + x3**2) / (x3 * x2)
        return f1, f2, violation(g)


class RE32(RealWorldProblem):
    """A welded beam: cost, deflection and violation."""

    bounds = (0.125, 5), (0.1, 10), (0.1, 10), (0.125, 5)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4 = x
        P, L, E, G = 6000, 14, 30e6, 12e6
        M = P * (L + x2 / 2)
        R = math.sqrt(x2**2 / 4 + ((x1 + x3) / 2) ** 2)
        J = 2 * math.sqrt(2) * x1 * x2 * (x2**2 / 12 + ((x1 + x3) / 2) ** 2)
        tau_1, tau_2 = P / (math.sqrt(2) * x1 * x2), M * R / J
        tau = math.sqrt(tau_1**2 + 2 * tau_1 * tau_2 * x2 / (2 * R) + tau_2**2)
        sigma = 6 * P * L / (x4 * x3**2)
        P_C = 4.013 * E * math.sqrt(x3**2 * x4**6 / 36) / L**2 * (1 - x3 / (2 * L) * math.sqrt(E / (4 * G)))
        g = 13_600 - tau, 30_000 - sigma, x4 - x1, P_C - P
        cost = 1.10471 * x1**2 * x2 + 0.04811 * x3 * x4 * (14 + x2)
        return cost, 4 * P * L**3 / (E * x4 * x3**3), violation(g)


class RE33(RealWorldProblem):
    """A disc brake: mass, stopping time and violation.

    As the two radii meet, the violation grows without bound, and so does the front.
    """

    bounds = (55, 80), (75, 110), (1000, 3000), (11, 20)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4 = x
        squares = x2**2 - x1**2
        ratio = (x1**2 + x1 * x2 + x2**2) / (x1 + x2)  # (x2^3 - x1^3) / (x2^2 - x1^2), also where they are equal
        g = (
            x2 - x1 - 20,
            0.4 - x3 / (3.14 * squares),
            1 - 2.22e-3 * x3 * ratio / squares,
            2.66e-2 * x3 * x4 * ratio - 900,
        )
        return 4.9e-5 * squares * (x4 - 1), 9.82e6 / (x3 * x4 * ratio), violation(g)


class RE34(RealWorldProblem):
    """A car's front in a crash: weight, acceleration and intrusion."""

    bounds = ((1, 3),) * 5

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4, x5 = x
        f1 = 1640.2823 + 2.3573285 * x1 + 2.3220035 * x2 + 4.5688768 * x3 + 7.7213633 * x4 + 4.4559504 * x5
        f2 = 6.5856 + 1.15 * x1 - 1.0427 * x2 + 0.9738 * x3 + 0.8364 * x4
        f2 += -0.3695 * x1 * x4 + 0.0861 * x1 * x5 + 0.3628 * x2 * x4
        f2 += -0.1106 * x1**2 - 0.3437 * x3**2 + 0.1764 * x4**2
        f3 = -0.0551 + 0.0181 * x1 + 0.1024 * x2 + 0.0421 * x3
        f3 += -0.0073 * x1 * x2 + 0.024 * x2 * x3 - 0.0118 * x2 * x4 - 0.0204 * x3 * x4 - 0.008 * x3 * x5
        f3 += -0.0241 * x2**2 + 0.0109 * x4**2
        return f1, f2, f3


class RE35(RealWorldProblem):
    """A speed reducer: volume, stress and violation; a whole number."""

    bounds = (2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)
    whole = (2,)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4, x5, x6, x7 = x
        x3 = np.rint(x3)
        f1 = 0.7854 * x1 * x2**2 * (10 * x3**2 / 3 + 14.933 * x3 - 43.0934)
        f1 += -1.508 * x1 * (x6**2 + x7**2) + 7.477 * (x6**3 + x7**3) + 0.7854 * (x4 * x6**2 + x5 * x7**2)
        f2 = math.sqrt((745 * x4 / (x2 * x3)) ** 2 + 1.69e7) / (0.1 * x6**3)
        g = (
            1 / 27 - 1 / (x1 * x2**2 * x3),
            1 / 397.5 - 1 / (x1 * x2**2 * x3**2),
            1 / 1.93 - x4**3 / (x2 * x3 * x6**4),
            1 / 1.93 - x5**3 / (x2 * x3 * x7**4),
            40 - x2 * x3,
            12 - x1 / x2,
            x1 / x2 - 5,
            x4 - 1.5 * x6 - 1.9,
            x5 - 1.1 * x7 - 1.9,
            1300 - f2,
            1100 - math.sqrt((745 * x5 / (x2 * x3)) ** 2 + 1.575e8) / (0.1 * x7**3),
        )
        return f1, f2, violation(g)


class RE36(RealWorldProblem):
    """A gear train: error of the ratio, size and violation; whole numbers only."""

    bounds = ((12, 60),) * 4
    whole = 0, 1, 2, 3

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4 = np.rint(x[0]), np.rint(x[1]), np.rint(x[2]), np.rint(x[3])
        error = abs(6.931 - x3 * x4 / (x1 * x2))
        return error, max(x1, x2, x3, x4), violation((0.5 - error / 6.931,))


class RE37(RealWorldProblem):
    """A rocket injector: two temperatures and the length of combustion."""

    bounds = ((0, 1),) * 4

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4 = x
        f1 = 0.692 + 0.477 * x1 - 0.687 * x2 - 0.080 * x3 - 0.0650 * x4
        f1 += -0.167 * x1**2 - 0.0129 * x2 * x1 + 0.0796 * x2**2 - 0.0634 * x3 * x1 - 0.0257 * x3 * x2
        f1 += 0.0877 * x3**2 - 0.0521 * x4 * x1 + 0.00156 * x4 * x2 + 0.00198 * x4 * x3 + 0.0184 * x4**2
        f2 = 0.153 - 0.322 * x1 + 0.396 * x2 + 0.424 * x3 + 0.0226 * x4
        f2 += 0.175 * x1**2 + 0.0185 * x2 * x1 - 0.0701 * x2**2 - 0.251 * x3 * x1 + 0.179 * x3 * x2
        f2 += 0.0150 * x3**2 + 0.0134 * x4 * x1 + 0.0296 * x4 * x2 + 0.0752 * x4 * x3 + 0.0192 * x4**2
        f3 = 0.370 - 0.205 * x1 + 0.0307 * x2 + 0.108 * x3 + 1.019 * x4
        f3 += -0.135 * x1**2 + 0.0141 * x2 * x1 + 0.0998 * x2**2 + 0.208 * x3 * x1 - 0.0301 * x3 * x2
        f3 += -0.226 * x3**2 + 0.353 * x4 * x1 - 0.0497 * x4 * x3 - 0.423 * x4**2
        f3 += 0.202 * x2 * x1**2 - 0.281 * x3 * x1**2 - 0.342 * x2**2 * x1 - 0.245 * x2**2 * x3
        f3 += 0.281 * x3**2 * x2 - 0.184 * x4**2 * x1 - 0.281 * x2 * x1 * x3
        return f1, f2, f3
