"""The warnings for a run that the objectives' units or penalty values have misled."""

import warnings
from dataclasses import dataclass

import numpy as np

from moea.core import Algorithm, Floats, UnitsWarning

_OUT_OF_SIGHT = 500  # a ratio of ranges; ZDT4 begins with about 150, and ends with 1
_FAR_BEYOND = 100


@dataclass(eq=False)
class Levels:
    """Of each objective in the first population: its least finite value, and how far the median lies above that."""

    ideal: Floats
    usual_extent: Floats

    @classmethod
    def of(cls, F: Floats) -> "Levels":
        finite = _sorted_halves(F)
        if not len(finite):
            return cls(np.zeros(F.shape[1]), np.full(F.shape[1], 1e300))
        return cls(2 * finite[0], 2 * np.minimum(finite[(len(finite) - 1) // 2] - finite[0], 1e300))


def ranges_of(F: Floats) -> Floats:
    """Each objective's range over the finite points, without the tenth at either end, where penalties lie."""
    finite = _sorted_halves(F)
    trimmed = len(finite) // 10
    return 2 * np.minimum(finite[-1 - trimmed] - finite[trimmed], 1e307) if len(finite) else np.zeros(F.shape[1])


def _sorted_halves(F: Floats) -> Floats:
    """Halves, so that no difference overflows."""
    return np.sort(F[np.isfinite(F).all(axis=1)] / 2, axis=0)


def warn_of_scales(algorithm: Algorithm, first_ranges: Floats, levels: Levels | None, last_front: Floats) -> None:
    """`levels` is None if the run began in a release that did not keep them."""
    is_scaled = algorithm.normalize or algorithm.always_normalizes or algorithm.depends_on_units()
    if levels and is_scaled and (objective := _penalised_objective(levels, last_front)) is not None:
        warnings.warn(
            f"{algorithm.name} scales or measures the objectives, but objective {objective + 1} has values in the "
            "result that lie far beyond all others. If they are penalties, give infinity or a constraint instead",
            stacklevel=4,
        )
    elif trouble := _lasting_trouble(algorithm, first_ranges, levels, last_front):
        warnings.warn(f"{algorithm.name} {trouble}; give the algorithm normalize=True", UnitsWarning, stacklevel=4)


def _penalised_objective(levels: Levels, front: Floats) -> int | None:
    """One whose values leap far beyond those below them, and beyond what any objective began with."""
    values = _sorted_halves(front)
    if not len(values):
        return None
    extents = values - np.minimum(levels.ideal / 2, values[:1])
    ordinary = np.maximum(np.vstack([0 * extents[:1], extents[:-1]]), levels.usual_extent)
    leaps = (extents / _FAR_BEYOND > ordinary) & (extents > 10 * levels.usual_extent.max()) & (ordinary > 0)
    return int(leaps.any(axis=0).argmax()) if leaps.any() else None


def _lasting_trouble(algorithm: Algorithm, first_ranges: Floats, levels: Levels | None, last_front: Floats) -> str:
    """That with the first population's ranges, unless the run has shown them to be a passing state."""
    trouble = algorithm.trouble_with_ranges(first_ranges)
    if not trouble:
        return ""
    wide, narrow = first_ranges.argmax(), np.where(first_ranges > 0, first_ranges, np.inf).argmin()
    ranges = ranges_of(last_front)
    is_swamped = max(first_ranges[narrow], ranges[narrow]) < first_ranges[wide] / _OUT_OF_SIGHT
    # A range that shrank while the best value hardly fell did not converge: the units drew the front to one end of it.
    if levels and last_front[:, wide].min() > levels.ideal[wide] - first_ranges[wide] / 4:
        ranges[wide] = max(ranges[wide], first_ranges[wide] * min(1, ranges[narrow] / first_ranges[narrow]))
    return trouble if is_swamped or algorithm.trouble_with_ranges(ranges) else ""
