"""The indicators by name, and the reference that they are measured against."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.core import Floats, InputError, Problem
from moea.indicators import _measures
from moea.sorting import rank


@dataclass(frozen=True)
class Reference:
    """Minimised objectives. `pooled` says that they come from the results, not from a known front."""

    front: Floats
    pooled: bool = False
    given_point: Floats | None = None

    @functools.cached_property
    def point(self) -> Floats:
        """For hypervolume. By default a tenth of the front's range beyond its worst values, or 1 if it has none."""
        if self.given_point is not None:
            return self.given_point
        span = np.ptp(self.front, axis=0)
        return self.front.max(axis=0) + np.where(span > 0, 0.1 * span, 1.0)


@dataclass(frozen=True)
class Indicator:
    """A way to score a set. Both sentences below continue the indicator's name, and are None if there is no cause.

    obstacle(n_points, n_obj): why a set of that size cannot be scored.
    caveat(n_points, n_obj): that the score of so many non-dominated points is approximate; show it with the score.
    """

    score: Callable[[Floats, Reference], float]
    summary: str
    higher_is_better: bool = False
    needs_reference: bool = True
    obstacle: Callable[[int, int], str | None] = lambda n_points, n_obj: None
    caveat: Callable[[int, int], str | None] = lambda n_points, n_obj: None


def _to_front(function: Callable[[Floats, Floats], float]) -> Callable[[Floats, Reference], float]:
    return lambda F, reference: function(F, reference.front)


def _alone(function: Callable[[Floats], float], summary: str, **traits: Any) -> Indicator:
    return Indicator(lambda F, _: function(F), summary, needs_reference=False, **traits)


def _too_slow(n_points: int, n_obj: int, limit: float) -> str | None:
    return f"takes at most {limit:,} points of {n_obj} objectives, not {n_points:,}" if n_points > limit else None


# The sizes at which one exact hypervolume takes some seconds.
_HYPERVOLUME_POINTS = {1: np.inf, 2: np.inf, 3: np.inf, 4: 100_000, 5: 20_000, 6: 1000, 7: 300, 8: 150, 9: 100, 10: 60}


def _hypervolume_caveat(n_points: int, n_obj: int) -> str | None:
    # Up to 12 points moocore is quick in any dimension; 20 points of 25 objectives take it many minutes.
    limit = _HYPERVOLUME_POINTS.get(n_obj, 20 if n_obj <= 15 else 12)
    if n_points <= limit:
        return None
    return f"is approximate for more than {limit:,} non-dominated points of {n_obj} objectives"


def _hypervolume(F: Floats, reference: Reference) -> float:
    n_points, n_obj = np.shape(F)
    if _hypervolume_caveat(n_points, n_obj):
        best = rank(F, needed=1).ranks == 0
        if _hypervolume_caveat(int(best.sum()), n_obj):
            return _measures.approximate_hypervolume(F[best], reference.point)
    return _measures.hypervolume(F, reference.point)


INDICATORS = {
    "igd": Indicator(_to_front(_measures.igd), "mean distance from the reference to the set"),
    "igd_plus": Indicator(_to_front(_measures.igd_plus), "IGD, counting only where a point is worse"),
    "gamma": Indicator(_to_front(_measures.gamma), "mean distance from the set to the reference"),
    "delta": Indicator(
        _to_front(_measures.delta),
        "spread, for two objectives",
        obstacle=lambda n_points, n_obj: None if n_obj == 2 else f"needs 2 objectives, not {n_obj}",
    ),
    "hypervolume": Indicator(
        _hypervolume,
        "the volume that the set dominates",
        higher_is_better=True,
        obstacle=lambda n_points, n_obj: _measures.hypervolume_obstacle(n_obj),
        caveat=_hypervolume_caveat,
    ),
    "spacing": _alone(_measures.spacing, "deviation of the distances between neighbours"),
    "extent": _alone(_measures.extent, "the diagonal of the bounding box", higher_is_better=True),
    "evenness": _alone(
        _measures.evenness,
        "shortest over longest edge in a spanning tree",
        higher_is_better=True,
        obstacle=functools.partial(_too_slow, limit=100_000),
    ),
    "epsilon": Indicator(
        _to_front(_measures.epsilon), "how far the set must move to dominate the reference (additive)"
    ),
}


def true_reference(problem: Problem) -> Reference | None:
    """1,000 points of the true front for two objectives, 5,000 for more; None if it is not known."""
    try:
        return Reference(problem.pareto_front(1000 if problem.n_obj == 2 else 5000))
    except InputError:
        return None


def pooled_reference(fronts: Iterable[Floats]) -> Reference:
    """The distinct points that nothing in any of the fronts dominates."""
    points = np.vstack(list(fronts))
    return Reference(np.unique(points[rank(points, needed=1).ranks == 0], axis=0), pooled=True)
