"""What a run returns."""

from dataclasses import dataclass

import numpy as np

from moea.core import Floats, Ints, Population, Problem, Run
from moea.sorting import auto


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The non-dominated members of a population, copies included, in order of the first objective.

    X, F: their variables, and their objectives in the problem's own signs.
    feasible: if False, no feasible point was found and these are the least violating.
    evaluations, generation: how far the run has come; the initial population is generation 0.
    seed: repeats the run.
    comparisons: the key comparisons spent on sorting; None with a sorter that does not count them.
    """

    X: Floats
    F: Floats
    feasible: bool
    evaluations: int
    seed: int
    generation: int
    comparisons: int | None

    def __repr__(self) -> str:
        points = f"{len(self.F)} {'' if self.feasible else 'infeasible '}point{'s' * (len(self.F) != 1)}"
        return f"<Result: {points}, {self.F.shape[1]} objectives, {self.evaluations:,} evaluations, seed {self.seed}>"


def best_rows(P: Population) -> Ints:
    """The non-dominated among the feasible or least violating."""
    rows = np.flatnonzero(P.violation.min() == P.violation)
    return rows[auto(P.F[rows], 1)[0] == 0]


def result_of(P: Population, problem: Problem, run: Run, seed: int) -> Result:
    rows = best_rows(P)
    F = P.F[rows] if problem.signs is None else P.F[rows] * problem.signs
    order = np.lexsort(F.T[::-1])
    comparisons = run.comparisons if run.counts_comparisons else None
    feasible = bool(P.violation.min() == 0)
    return Result(P.X[rows[order]], F[order], feasible, run.evaluations, seed, run.generation, comparisons)
