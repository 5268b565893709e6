"""The built-in indicators. In their costs, N is the number of points, M of objectives, and R of reference points."""

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Floats, InputError, flag
from moea.diversity import coordinates, minimum_spanning_tree
from moea.indicators._arguments import checked_set, checked_set_and_point, checked_set_and_reference
from moea.indicators._nearest import distances_to_nearest, tree_of
from moea.indicators._registry import register
from moea.sorting import rank

_MOST_HYPERVOLUME_OBJECTIVES = 31  # moocore's limit
# By the number of objectives, the number of points at which one exact hypervolume takes some seconds.
_HYPERVOLUME_POINTS = {1: np.inf, 2: np.inf, 3: np.inf, 4: 100_000, 5: 20_000, 6: 1000, 7: 300, 8: 150, 9: 100, 10: 60}
_MOST_EVENNESS_POINTS = 100_000


@register("mean distance from the reference to the set", non_negative=True)
def igd(F: ArrayLike, reference: ArrayLike, *, root_sum_square: bool = False) -> float:
    """Return the inverted generational distance: the mean distance from each reference point to the set.

    Lower is better, and copies in `F` change nothing. It is from Coello and Cruz Cortés (2005), and costs
    O((N + R) log N) with a k-d tree. For a small set, every pair is measured instead, which is faster.

    Parameters
    ----------
    F, reference : array_like
        The set to measure and the reference set, with a row for each point.
    root_sum_square : bool
        Take the root of the summed squared distances over their count, as jMetal does, in place of their mean.

    Examples
    --------
    >>> igd([[0, 2], [2, 0]], [[0, 1], [1, 0]])
    1.0
    """
    F, reference = checked_set_and_reference(F, reference)
    return _average(distances_to_nearest(reference, F), root_sum_square)


@register("IGD, counting only where a point is worse", non_negative=True)
def igd_plus(F: ArrayLike, reference: ArrayLike) -> float:
    """Return IGD+, whose distances count only the objectives in which a point is worse than the reference point.

    Lower is better, and copies in `F` change nothing. It is from Ishibuchi et al. (2015), and moocore computes it
    in O(MNR).

    Parameters
    ----------
    F, reference : array_like
        The set to measure and the reference set, with a row for each point.

    Examples
    --------
    >>> igd_plus([[0, 0.5], [2, 0]], [[0, 1], [1, 0]])
    0.25
    """
    import moocore

    F, reference = checked_set_and_reference(F, reference)
    return float(moocore.igd_plus(F, ref=reference))


@register("mean distance from the set to the reference", non_negative=True)
def gamma(F: ArrayLike, reference: ArrayLike, *, root_sum_square: bool = False) -> float:
    """Return the convergence metric, or generational distance: the mean distance from each point to the reference.

    Lower is better, and each copy counts. It is from Deb et al. (2002), and costs O((N + R) log R).

    Parameters
    ----------
    F, reference : array_like
        The set to measure and the reference set, with a row for each point.
    root_sum_square : bool
        Take the root of the summed squared distances over their count, as jMetal does, in place of their mean.

    Examples
    --------
    >>> gamma([[0, 2], [2, 0]], [[0, 1], [1, 0]])
    1.0
    """
    F, reference = checked_set_and_reference(F, reference)
    return _average(distances_to_nearest(F, reference), root_sum_square)


def _average(distances: Floats, root_sum_square: bool) -> float:
    if flag("root_sum_square", root_sum_square):
        return float(np.linalg.norm(distances)) / len(distances)
    return float(distances.mean())


@register(
    "spread, for two objectives",
    non_negative=True,
    size_error=lambda n_points, n_obj: None if n_obj == 2 else f"needs 2 objectives, not {n_obj}",
)
def delta(F: ArrayLike, reference: ArrayLike) -> float:
    """Return the spread of a set with two objectives: (d_f + d_l + sum |d_i - d|) / (d_f + d_l + (N - 1) d).

    The d_i are the gaps between consecutive points and d is their mean. d_f and d_l are the distances between the
    ends of the set and those of the reference. Lower is better, and a copy is a gap of 0. It is from Deb et al.
    (2002), and costs O(N log N).

    Parameters
    ----------
    F, reference : array_like
        The set to measure and the reference set, with a row for each point.

    Examples
    --------
    >>> delta([[0, 2], [1, 1], [2, 0]], [[0, 2], [2, 0]])
    0.0
    """
    ends, gaps = ends_and_gaps(F, reference)
    unevenness = np.abs(gaps - gaps.mean()).sum() if len(gaps) else 0.0
    return float((ends + unevenness) / (ends + gaps.sum())) if ends + gaps.sum() else 0.0


def ends_and_gaps(F: ArrayLike, reference: ArrayLike) -> tuple[float, Floats]:
    """Return the terms of `delta`: the sum d_f + d_l, and the gaps d_i."""
    both = checked_set_and_reference(F, reference)
    F, reference = (points[np.lexsort((-points[:, -1], points[:, 0]))] for points in both)
    if F.shape[1] != 2:
        raise InputError(f"delta is defined for 2 objectives, not {F.shape[1]}")
    ends = np.linalg.norm(F[[0, -1]] - reference[[0, -1]], axis=1).sum()
    return float(ends), np.linalg.norm(np.diff(F, axis=0), axis=1)


def hypervolume(F: ArrayLike, reference_point: ArrayLike) -> float:
    """Return the volume that the set dominates, up to the reference point.

    Higher is better. Copies and points beyond the reference point add nothing. It is from Zitzler and Thiele (1999).
    moocore computes it exactly, in O(N log N) up to three objectives and O(N^(M-2)) beyond.

    Parameters
    ----------
    F : array_like
        The set to measure, with a row for each point and at most 31 objectives.
    reference_point : array_like
        One number for each objective.

    Examples
    --------
    >>> hypervolume([[1, 2], [2, 1]], [3, 3])
    3.0
    """
    import moocore

    F, point = _hypervolume_arguments(F, reference_point)
    return float(moocore.hypervolume(F, ref=point))


def approximate_hypervolume(F: ArrayLike, reference_point: ArrayLike) -> float:
    """Return an estimate of the hypervolume, taken along 2^18 fixed directions from the reference point.

    It is the same every time. moocore computes it by its method Rphi-FWE+, in O(MN).

    Parameters
    ----------
    F : array_like
        The set to measure, with a row for each point and at most 31 objectives.
    reference_point : array_like
        One number for each objective.

    Examples
    --------
    >>> round(approximate_hypervolume([[1, 2], [2, 1]], [3, 3]), 3)
    3.0
    """
    import moocore

    F, point = _hypervolume_arguments(F, reference_point)
    F = F[(point > F).all(axis=1)]
    if not len(F):
        return 0.0
    # The directions are spread evenly, so they measure a cube far better than a box of unequal sides.
    sides = point - F.min(axis=0)
    share = moocore.hv_approx((F - point) / sides, ref=np.zeros_like(point), nsamples=2**18, method="Rphi-FWE+")
    return float(share * sides.prod())


# A user may give either function to a study as an indicator.
hypervolume.__dict__["higher_is_better"] = approximate_hypervolume.__dict__["higher_is_better"] = True


def _hypervolume_arguments(F: ArrayLike, reference_point: ArrayLike) -> tuple[Floats, Floats]:
    F, point = checked_set_and_point(F, reference_point)
    if error := _hypervolume_size_error(*F.shape):
        raise InputError(f"hypervolume {error}")
    return F, point


def _hypervolume_size_error(n_points: int, n_obj: int) -> str | None:
    limit = _MOST_HYPERVOLUME_OBJECTIVES
    return f"takes at most {limit} objectives, not {n_obj}" if n_obj > limit else None


def _hypervolume_caveat(n_points: int, n_obj: int) -> str | None:
    # Up to 12 points moocore is quick in any dimension, but 20 points of 25 objectives take it many minutes.
    limit = _HYPERVOLUME_POINTS.get(n_obj, 20 if n_obj <= 15 else 12)
    if n_points <= limit:
        return None
    return f"is approximate for more than {limit:,} non-dominated points of {n_obj} objectives"


@register(
    "the volume that the set dominates",
    name="hypervolume",
    higher_is_better=True,
    non_negative=True,
    size_error=_hypervolume_size_error,
    caveat=_hypervolume_caveat,
)
def _affordable_hypervolume(F: Floats, reference_point: Floats, *, share: bool = False) -> float:
    """Return the hypervolume, exactly if that is quick. `share` divides it by the box from the origin to the point."""
    if flag("share", share) and reference_point.min() <= 0:
        raise InputError("share needs a positive reference_point, and objectives that are minimised or normalised")
    box = float(np.prod(reference_point)) if share else 1.0
    if _hypervolume_caveat(*F.shape):
        best = F[rank(F, needed=1).ranks == 0]
        if _hypervolume_caveat(*best.shape):
            return approximate_hypervolume(best, reference_point) / box
    return hypervolume(F, reference_point) / box


@register("deviation of the distances between neighbours", non_negative=True)
def spacing(F: ArrayLike) -> float:
    """Return the sample standard deviation of each point's L1 distance to its nearest neighbour.

    Lower is better. A copy's distance is 0, and a single point gives 0. It is Schott's metric, as in eqs. 5 and 6 of
    Li and Zheng (2009, year inferred), and costs O(N log N).

    Parameters
    ----------
    F : array_like
        The set to measure, with a row for each point.

    Examples
    --------
    >>> round(spacing([[0, 4], [1, 3], [4, 0]]), 10)
    2.3094010768
    """
    F = checked_set(F)
    return float(tree_of(F).query(F, k=2, p=1)[0][:, 1].std(ddof=1)) if len(F) > 1 else 0.0


@register("the diagonal of the bounding box", higher_is_better=True, non_negative=True)
def extent(F: ArrayLike) -> float:
    """Return the diagonal of the set's bounding box.

    Higher is wider. It is the D of Li and Zheng (2009, year inferred), and costs O(MN).

    Parameters
    ----------
    F : array_like
        The set to measure, with a row for each point.

    Examples
    --------
    >>> extent([[0, 4], [3, 0]])
    5.0
    """
    return float(np.linalg.norm(np.ptp(checked_set(F), axis=0)))


def _evenness_size_error(n_points: int, n_obj: int) -> str | None:
    limit = _MOST_EVENNESS_POINTS
    return f"takes at most {limit:,} points of {n_obj} objectives, not {n_points:,}" if n_points > limit else None


@register(
    "shortest over longest edge in a spanning tree",
    higher_is_better=True,
    non_negative=True,
    size_error=_evenness_size_error,
)
def evenness(F: ArrayLike) -> float:
    """Return the mean ratio of the shortest to the longest edge at the inner nodes of the minimum spanning tree.

    1 is best. Copies count once, and fewer than three distinct points give 1. This is our own measure, and not the
    UA of Li, Zheng and Xiao (2008). It costs O(MN^2).

    Parameters
    ----------
    F : array_like
        The set to measure, with a row for each point.

    Examples
    --------
    >>> evenness([[0, 0], [1, 0], [3, 0]])
    0.5
    """
    F = np.unique(checked_set(F) + 0.0, axis=0)
    if len(F) < 3:
        return 1.0
    ends, squared = minimum_spanning_tree(coordinates(F), np.arange(len(F)))
    shortest, longest = np.full(len(F), np.inf), np.zeros(len(F))
    np.minimum.at(shortest, ends, np.sqrt(squared)[:, None])
    np.maximum.at(longest, ends, np.sqrt(squared)[:, None])
    inner = (np.bincount(ends.ravel()) > 1) & (longest > 0)
    return float((shortest[inner] / longest[inner]).mean())


@register("how far the set must move to dominate the reference (additive)")
def epsilon(F: ArrayLike, reference: ArrayLike) -> float:
    """Return the least amount to take off every objective so that the set weakly dominates the reference.

    Lower is better, and a set that is better than the reference everywhere scores below zero. Copies in `F` change
    nothing. It is the additive epsilon indicator of Zitzler et al. (2003), and moocore computes it in O(MNR).

    Parameters
    ----------
    F, reference : array_like
        The set to measure and the reference set, with a row for each point.

    Examples
    --------
    >>> epsilon([[0, 1.5], [1.25, 0]], [[0, 1], [1, 0]])
    0.5
    """
    import moocore

    F, reference = checked_set_and_reference(F, reference)
    return float(moocore.epsilon_additive(F, ref=reference))
