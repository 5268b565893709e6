"""The real-world RE problems with four and six objectives."""

import math

from moea.core import Floats
from moea.problems._by_formula import RealWorldProblem, Values
from moea.problems._re_toolkit import violation
from moea.problems._water import WATER, costs, excesses


class RE41(RealWorldProblem):
    """A car's side in a crash: weight, force, velocity and violation."""

    bounds = (0.5, 1.5), (0.45, 1.35), (0.5, 1.5), (0.5, 1.5), (0.875, 2.625), (0.4, 1.2), (0.4, 1.2)

    @staticmethod
    def f(x: Floats) -> Values:
        x1, x2, x3, x4, x5, x6, x7 = x
        weight = 1.98 + 4.9 * x1 + 6.67 * x2 + 6.98 * x3 + 4.01 * x4 + 1.78 * x5 + 1e-5 * x6 + 2.73 * x7
        force = 4.72 - 0.5 * x4 - 0.19 * x2 * x3
        V_MBP = 10.58 - 0.674 * x1 * x2 - 0.67275 * x2
        V_FD = 16.45 - 0.489 * x3 * x7 - 0.843 * x5 * x6
        g3 = 0.32 - 0.214 - 0.00817 * x5 + 0.045195 * x1 + 0.0135168 * x1 - 0.03099 * x2 * x6 + 0.018 * x2 * x7
        g3 += -0.007176 * x3 - 0.023232 * x3 + 0.00364 * x5 * x6 + 0.018 * x2**2
        g = (
            1 - 1.16 + 0.3717 * x2 * x4 + 0.0092928 * x3,
            0.32 - 0.261 + 0.0159 * x1 * x2 + 0.06486 * x1 + 0.019 * x2 * x7 - 0.0144 * x3 * x5 - 0.0154464 * x6,
            g3,
            0.32 - 0.74 + 0.61 * x2 + 0.031296 * x3 + 0.031872 * x7 - 0.227 * x2**2,
            32 - 28.98 - 3.818 * x3 + 4.2 * x1 * x2 - 1.27296 * x6 + 2.68065 * x7,
            32 - 33.86 - 2.95 * x3 + 5.057 * x1 * x2 + 3.795 * x2 + 3.4431 * x7 - 1.45728,
            32 - 46.36 + 9.9 * x2 + 4.4505 * x1,
            4 - force,
            9.9 - V_MBP,
            15.7 - V_FD,
        )
        return weight, force, 0.5 * (V_MBP + V_FD), violation(g)


class RE42(RealWorldProblem):
    """A bulk carrier: cost of transport, weight, cargo (negated) and violation.

    The suite multiplies by the speed to get the days at sea, where a ship would divide. It is kept as published.
    """

    bounds = (150, 274.32), (20, 32.31), (13, 25), (10, 11.71), (14, 18), (0.63, 0.75)

    @staticmethod
    def f(x: Floats) -> Values:
        L, B, D, T, V_k, C_B = x
        displacement = 1.025 * L * B * T * C_B
        Fn = 0.5144 * V_k / math.sqrt(9.8065 * L)
        a = 4977.06 * C_B**2 - 8105.61 * C_B + 4456.51
        b = -10847.2 * C_B**2 + 12817 * C_B - 6960.32
        P = displacement ** (2 / 3) * V_k**3 / (a + b * Fn)
        W_s = 0.034 * L**1.7 * B**0.7 * D**0.4 * C_B**0.5
        W_o = L**0.8 * B**0.6 * D**0.3 * C_B**0.1
        light_ship = W_s + W_o + 0.17 * P**0.9
        DWT = displacement - light_ship

        daily_consumption = 0.19 * P * 24 / 1000 + 0.2
        sea_days = 5000 / 24 * V_k
        cargo = DWT - daily_consumption * (sea_days + 5) - 2 * DWT**0.5
        round_trips = 350 / (sea_days + 2 * (cargo / 8000 + 0.5))
        capital_costs = 0.2 * 1.3 * (2000 * W_s**0.85 + 3500 * W_o + 2400 * P**0.8)
        voyage_costs = (1.05 * daily_consumption * sea_days * 100 + 6.3 * DWT**0.8) * round_trips
        annual_costs = capital_costs + 40_000 * DWT**0.3 + voyage_costs
        annual_cargo = cargo * round_trips

        KB, BMT, KG = 0.53 * T, (0.085 * C_B - 0.002) * B**2 / (T * C_B), 1 + 0.52 * D
        g = (
            L / B - 6,
            15 - L / D,
            19 - L / T,
            0.45 * DWT**0.31 - T,
            0.7 * D + 0.7 - T,
            DWT - 3000,
            500_000 - DWT,
            0.32 - Fn,
            KB + BMT - KG - 0.07 * B,
        )
        return annual_costs / annual_cargo, light_ship, -annual_cargo, violation(g)


class RE61(RealWorldProblem):
    """Storm drainage: WATER's five costs, and its violation."""

    bounds = WATER.bounds

    @staticmethod
    def f(x: Floats) -> Values:
        f1, f2, f3, f4, f5 = costs(x)
        e1, e2, e3, e4, e5, e6, e7 = excesses(x)
        return f1, f2, f3, f4, f5, violation((-e1, -e2, -e3, -e4, -e5, -e6, -e7))
