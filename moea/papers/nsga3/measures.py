"""The points to which the paper measures IGD."""

from moea.core import Floats, Problem
from moea.diversity import Divisions
from moea.indicators import where_directions_meet

DIVISIONS: dict[int, Divisions] = {3: 12, 5: 6, 8: (3, 2), 10: (3, 2), 15: (2, 1)}  # by the objectives; Table I


def targets(problem: Problem) -> Floats:
    """Return Z of eq. 6: the points where the reference lines meet the front."""
    return where_directions_meet(problem, DIVISIONS[problem.n_obj or 0])
