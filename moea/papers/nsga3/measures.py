"""The points to which the paper measures IGD."""

from moea.core import Floats, Problem
from moea.diversity import Divisions
from moea.replication import Convention

DIVISIONS: dict[int, Divisions] = {3: 12, 5: 6, 8: (3, 2), 10: (3, 2), 15: (2, 1)}  # by the objectives; Table I


def targets(problem: Problem) -> Floats:
    """Z of eq. 6: where the reference lines meet the front."""
    return Convention("igd", divisions=DIVISIONS[problem.n_obj or 0]).reference_set(problem)
