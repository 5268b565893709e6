"""Whether a front has improved.

On a continuous problem there is always some new non-dominated point, so the measure is the volume that the front
dominates, against the best front so far. Gains that are too small for one generation add up over several.
"""

from dataclasses import dataclass

import numpy as np

from moea.core import Floats, InputError, Population
from moea.optimizer._result import best_rows

_GAIN = 1e-3  # in volume, or in the least violation
_MARGIN = 0.1  # of the ranges, beyond the worst values
_OUTLIERS = 0.1  # the share of points at the worst end of an objective that may be far from the rest
_SAMPLES = 4096  # of the volume, beyond three objectives
_MOST_OBJECTIVES = 31


@dataclass(eq=False)
class BestFront:
    """The front at the last improvement: its finite points, their violation, and the generation."""

    F: Floats
    violation: float
    generation: int


def best_front(best: BestFront | None, P: Population, generation: int) -> BestFront:
    """Return the front of P if it is an improvement, and otherwise `best`."""
    if P.F.shape[1] > _MOST_OBJECTIVES:
        raise InputError(f"patience takes at most {_MOST_OBJECTIVES} objectives, not {P.F.shape[1]}")
    F = P.F[best_rows(P)]
    now = BestFront(F[np.isfinite(F).all(axis=1)], float(P.violation.min()), generation)
    if best is None or now.violation < best.violation * (1 - _GAIN):
        return now
    if now.violation > 0 or not len(now.F):
        return best
    return now if not len(best.F) or _dominates_more(now.F, best.F) else best


def _dominates_more(F: Floats, earlier: Floats) -> bool:
    """Compare the hypervolumes with and without the outliers, beside which any gain of the rest would look small."""
    both = np.vstack([F, earlier]) / 2  # whose range cannot overflow
    ordered = np.sort(both, axis=0)
    ideal = ordered[0]
    for nadir in (ordered[-1], ordered[-1 - int(_OUTLIERS * len(both))]):
        with np.errstate(over="ignore"):
            scaled = (both - ideal) / np.where(nadir > ideal, nadir - ideal, 1)
        if _volume(scaled[: len(F)]) > _volume(scaled[len(F) :]) * (1 + _GAIN):
            return True
    return False


def _volume(scaled: Floats) -> float:
    import moocore

    corner = np.full(scaled.shape[1], 1 + _MARGIN)
    inside = scaled[(scaled < corner).all(axis=1)]
    if not len(inside) or len(corner) == 1:
        return float((corner - inside).max(initial=0))
    if len(corner) <= 3:
        return float(moocore.hypervolume(inside, ref=corner))
    return float(moocore.hv_approx(inside, ref=corner, nsamples=_SAMPLES, method="Rphi-FWE+"))
