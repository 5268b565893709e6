"""The rates and indices of Wang, Xu and Guo's adaptive NSGA-II, section 2, at generation t of T.

A run has three stages, which end at T1 = alpha T, T2 = (1 - alpha) T and T. `knots` are a rate at 0, T1, T2 and T.
"""

import numpy as np

from moea.compiler import kernel, step
from moea.core import Floats, Ints
from moea.variation._rates import Rates, same_rates

PC_MAX, PM_MAX = 1.0, 0.1
ETA_MIN, ETA_MAX = 1.0, 30.0
Knots = tuple[float, float, float, float]


@step
def adaptive_rates(
    t: int,
    T: int,
    n_var: int,
    i_rank: Ints,
    R: int,
    r: int,
    N: int,
    stage_split: float = 0.382,
    beta: float = 0.4,
    mutation_decay: float = 0.5,
    diversity_threshold: float = 1.5,
) -> Rates:
    """Return the rates of eqs. 1-10 for parents in the fronts `i_rank`, which count from 1.

    The population has N members in R fronts, and the last combined population had r non-dominated points.
    """
    pc = ramp(t, T, stage_split, crossover_knots(beta))  # eq. 1
    pm = ramp(t, T, stage_split, mutation_knots(n_var, beta, mutation_decay))  # eqs. 2, 3
    pm = boosted_mutation_rate(pm, r, N, diversity_threshold)  # eq. 4
    eta = by_rank(distribution_index(t, T), ETA_MIN, i_rank, R)  # eqs. 7-10
    return Rates(by_rank(pc, PC_MAX, i_rank, R), by_rank(pm, PM_MAX, i_rank, R), eta, eta)  # eqs. 5, 6


@step
def staged_rates(
    t: int,
    T: int,
    n_var: int,
    n_parents: int,
    stage_split: float = 0.382,
    mutation_decay: float = 0.5,
    eta_c: float = 20.0,
    eta_m: float = 20.0,
) -> Rates:
    """Return the rates at which the stage of generation t starts, for every parent."""
    pc = hold(t, T, stage_split, crossover_knots(1.0))
    pm = hold(t, T, stage_split, mutation_knots(n_var, 1.0, mutation_decay))
    return same_rates(n_parents, pc, pm, eta_c, eta_m)


@step
def ramp(t: int, T: int, alpha: float, knots: Knots) -> float:
    """Return the value at t of the piecewise linear function through the knots."""
    times = (0.0, alpha * T, (1 - alpha) * T, 1.0 * T)
    if t >= T:
        return knots[3]
    stage = int(t >= times[1]) + int(t >= times[2])
    slope = (knots[stage + 1] - knots[stage]) / (times[stage + 1] - times[stage])
    return slope * (t - times[stage]) + knots[stage]


@step
def hold(t: int, T: int, alpha: float, knots: Knots) -> float:
    """Return the knot at which the stage of generation t starts."""
    return knots[int(t > alpha * T) + int(t > (1 - alpha) * T)]


@step
def crossover_knots(beta: float) -> Knots:
    """Return the knots of eq. 1. Its last branch is read as the one that is continuous at T2."""
    return PC_MAX, 0.75, 0.5, 0.5 * beta


@step
def mutation_knots(n_var: int, beta: float, c: float) -> Knots:
    """Return the knots of eqs. 2 and 3, reconstructed from the paper's prose, which does not fix c."""
    b = min(PM_MAX, 1 / n_var)
    return PM_MAX, b, c * b, beta * c * b


@step
def boosted_mutation_rate(pm: float, r: int, N: int, alpha: float) -> float:
    """Raise the mutation rate once the combined population has r >= N non-dominated points (eq. 4)."""
    if r < N:
        return pm
    return (pm + PM_MAX) / 2 if r < alpha * N else PM_MAX


@step
def distribution_index(t: int, T: int) -> float:
    """Return the distribution index at generation t of T (eqs. 7 and 8)."""
    return ETA_MIN + (ETA_MAX - ETA_MIN) * t / T


@kernel
def by_rank(first: float, last: float, i_rank: Ints, R: int) -> Floats:
    """Interpolate linearly from the value of the first front (i_rank = 1) to that of front R (eqs. 5, 6, 9 and 10)."""
    values = np.empty(len(i_rank))
    for k in range(len(values)):
        values[k] = first + (last - first) * (i_rank[k] - 1) / max(R - 1, 1)
    return values
