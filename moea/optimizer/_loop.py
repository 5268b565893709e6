"""Ask, evaluate, tell without leaving compiled code.

Nothing here defines an algorithm a second time: numba compiles the very `offspring` and `survive` that Python
would call, and hands them the same generator.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from moea.compiler import Part, compiled_loop, has_been_compiled, inner_kernel
from moea.core import Algorithm, Floats, Formula, Population, Run, first_nan_row, total_violation

Loop = Callable[[Population, Floats, Run, int], tuple[Population, Run, Floats, bool]]


def has_a_loop_cached(algorithm: Algorithm) -> bool:
    return has_been_compiled(_loop, algorithm)


def loop_for(
    algorithm: Algorithm, formula: Formula, signs: Floats | None, n_constraints: int, P: Population, run: Run
) -> Loop | None:
    """`_loop` for a built-in algorithm whose run has begun. None if a part needs Python."""
    if n_constraints and formula.constraints is None:  # they were told, and Python says that they are missing
        return None
    n_obj = P.F.shape[1]
    problem = SimpleNamespace(
        objectives=Part(formula.objectives, "matrix vector"),
        constraints=Part(formula.constraints or formula.objectives, "matrix vector"),  # called only if there are some
        total_violation=Part(total_violation, "matrix"),
        n_constraints=n_constraints,
        parameters=formula.parameters,
        signs=np.ones(n_obj) if signs is None else signs,
    )
    return compiled_loop(_loop, algorithm, problem, (2 * run.pop_size, n_obj), P, P.X, run, run.budget)


def _loop(algorithm: Any, problem: Any, P: Population, X: Floats, run: Run, until: int) -> tuple[Any, ...]:
    """From the batch X on, until so many evaluations are spent.

    Returns the population and the run, a batch that is still to be evaluated, and whether the problem's answer
    for that batch was unusable.
    """
    G, violation, no_ranks, no_crowding = np.empty((0, 0)), np.empty(0), np.empty(0, np.int64), np.empty(0)
    while run.evaluations + len(X) <= run.budget:
        F = problem.objectives(X, problem.parameters)
        if problem.n_constraints:
            G = problem.constraints(X, problem.parameters)
            if len(G) != len(X) or G.shape[1] != problem.n_constraints or first_nan_row(G) >= 0:
                return P, run, X, True
            violation = problem.total_violation(G)
        elif len(violation) != len(X):  # no built-in algorithm writes to its offspring's
            G, violation = np.empty((len(X), 0)), np.zeros(len(X))
        if not _minimised(F, len(X), problem.signs):
            return P, run, X, True
        P = algorithm.survive(P, Population(X, F, violation, no_ranks, no_crowding, 0, G), run)
        run.spend(len(X))
        if run.evaluations >= until:
            return P, run, X[:0], False
        X = algorithm.offspring(P, run)
    return P, run, X, False


@inner_kernel
def _minimised(F: Floats, n_points: int, signs: Floats) -> bool:
    """Turns maximised objectives round, unless a shape is wrong or there is a NaN."""
    if len(F) != n_points or F.shape[1] != len(signs):
        return False
    for objective in range(len(signs)):
        if signs[objective] < 0:
            for i in range(n_points):
                F[i, objective] = -F[i, objective]
    return first_nan_row(F) < 0
