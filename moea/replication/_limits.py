"""The values that an indicator can take on a problem, and the margin within which two of them agree."""

import functools
import math

import numpy as np
import scipy

from moea.core import InputError, Problem
from moea.indicators import INDICATORS, Scorer, igd, igd_floor, true_front

MARGIN = 0.15
CLOSE_MARGIN = 0.03  # where the authors' library is known, and our runs have been shown to match it
EXTENT_MARGIN = 0.02
LEAST_MARGIN = 0.001  # of a hypervolume, which papers often estimate from a million samples


def usual_margin(metric: str) -> float:
    """Return the relative difference in a metric that is too small to matter, whatever its value."""
    return EXTENT_MARGIN if metric == "extent" else MARGIN


def margin_at(printed: float, scorer: Scorer, problem: Problem) -> float:
    """Return the margin for a printed score.

    A hypervolume near that of the true front hardly varies, so its margin is a share of the way that is left.
    """
    if scorer.margin is not None:
        return scorer.margin
    if not (limits := _hypervolume_limits(scorer, problem)):
        return usual_margin(scorer.indicator.name)
    return min(max(MARGIN * abs(limits[0] / printed - 1), LEAST_MARGIN), MARGIN)


def greatest_score(scorer: Scorer, problem: Problem) -> float:
    """Return a score that no set can exceed, which is infinite unless it is a hypervolume."""
    limits = _hypervolume_limits(scorer, problem)
    return limits[1] if limits else math.inf


def floor_above(printed: float, scorer: Scorer, n_points: int) -> float | None:
    """Return a bound that no IGD of so many points can get below, if the printed score is an IGD and is below it."""
    if scorer.indicator is not INDICATORS["igd"]:
        return None
    front = scorer.scaled_front
    some = front[np.linspace(0, len(front) - 1, n_points).astype(int)]
    unit = scorer.factor
    if scorer.options.get("root_sum_square"):
        unit /= math.sqrt(len(front))  # a mean is at most the root mean square
    if printed >= unit * igd(some, front):
        return None
    floor = unit * _floor(front.tobytes(), front.shape[1], n_points)
    return floor if printed < floor else None


@functools.lru_cache(maxsize=1024)
def _hypervolume_limits(scorer: Scorer, problem: Problem) -> tuple[float, float] | None:
    """Return the hypervolume of the true front's sample, and an upper bound. It is None for another indicator.

    The bound is the hypervolume of the sample with each point moved forward by the gap to its neighbours.
    """
    if scorer.indicator.name != "hypervolume" or not scorer.indicator.non_negative:  # a user's own has no such mark
        return None
    try:
        front = true_front(problem)
    except InputError:
        return None
    ideal, ranges = front.min(axis=0), np.ptp(front, axis=0)
    unit = front / np.where(ranges > 0, ranges, 1)
    gaps = scipy.spatial.KDTree(unit).query(unit, [min(front.shape[1] + 1, len(front))])[0]
    least = np.where(ideal >= 0, np.maximum(ideal - 0.01 * ranges, 0), ideal - 0.01 * ranges)
    return scorer(front), scorer(np.maximum(front - gaps * ranges, least))


@functools.cache
def _floor(front: bytes, n_obj: int, n_points: int) -> float:
    """It is cached by the front's content, since several problems share one and it takes seconds."""
    return igd_floor(np.frombuffer(front).reshape(-1, n_obj), n_points)
