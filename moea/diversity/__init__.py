"""Crowding distances, reference directions, and methods that truncate a front."""

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Floats, Ints, objectives, whole_number
from moea.diversity._average_distance import even_groups
from moea.diversity._contributions import least_contributor_of_many, least_contributor_of_two
from moea.diversity._crowding import crowding, crowding_by_front, least_crowded, remaining, truncate_by_crowding
from moea.diversity._directions import (
    Divisions,
    check_count_of_directions,
    checked_divisions,
    count_directions,
    divisions_within,
    nearest_directions,
    reference_directions,
    unit_vectors,
)
from moea.diversity._distances import coordinates, first_smallest, squared_distances
from moea.diversity._grid import select_by_region, truncate_by_grid
from moea.diversity._igd_ns import add_widest_angles, igd_ns_contributions, truncate_by_igd_ns, widest_angles
from moea.diversity._niching import extreme_points, intercepts, niching, unchecked_intercepts
from moea.diversity._penalties import has_a_penalty, penalty_thresholds, without_penalties
from moea.diversity._registry import TRUNCATIONS, TruncationChoice, truncation_for
from moea.diversity._scaling import extents, finite_unit_range, ideal_of, lower_ideal, translated, unit_range
from moea.diversity._spanning_tree import minimum_spanning_tree, prune
from moea.diversity._spea2 import density, truncate_by_neighbours

__all__ = [
    "TRUNCATIONS",
    "Divisions",
    "TruncationChoice",
    "add_widest_angles",
    "check_count_of_directions",
    "checked_divisions",
    "coordinates",
    "count_directions",
    "crowding",
    "crowding_by_front",
    "crowding_distance",
    "density",
    "divisions_within",
    "even_groups",
    "extents",
    "extreme_points",
    "finite_unit_range",
    "first_smallest",
    "has_a_penalty",
    "ideal_of",
    "igd_ns_contributions",
    "intercepts",
    "least_contributor_of_many",
    "least_contributor_of_two",
    "least_crowded",
    "lower_ideal",
    "minimum_spanning_tree",
    "names",
    "nearest_directions",
    "niching",
    "penalty_thresholds",
    "prune",
    "reference_directions",
    "remaining",
    "select_by_region",
    "squared_distances",
    "translated",
    "truncate",
    "truncate_by_crowding",
    "truncate_by_grid",
    "truncate_by_igd_ns",
    "truncate_by_neighbours",
    "truncation_for",
    "unchecked_intercepts",
    "unit_range",
    "unit_vectors",
    "widest_angles",
    "without_penalties",
]


def names() -> list[str]:
    """Return the names that `truncate` accepts as `method`."""
    return list(TRUNCATIONS)


def crowding_distance(F: ArrayLike) -> Floats:
    """Return NSGA-II's crowding distance of each row, with all rows taken as one front (Deb et al. 2002).

    In each objective, the two end points get infinity. Every other point adds the gap between its neighbours, divided
    by the objective's finite range. A constant objective adds nothing, and with one or two rows all distances are
    infinite. Equal values are ordered by index, so the middle one of three copies gets 0. The cost is O(MN log N).

    Parameters
    ----------
    F : array_like
        The objectives, with a row for each point.

    Examples
    --------
    >>> crowding_distance([[0, 2, 5], [1, 1, 5], [2, 0, 5]]).tolist()
    [inf, 2.0, inf]
    """
    return crowding(objectives(F))


def truncate(F: ArrayLike, keep: int, method: TruncationChoice = "crowding") -> Ints:
    """Return the indices of the `keep` rows that `method` retains, in ascending order.

    Parameters
    ----------
    F : array_like
        The objectives of one front, with a row for each point.
    keep : int
        The number of rows to keep. If F has no more than that, all are kept.
    method : str or callable
        A name from the table below, or a function `method(F, keep)` that returns the indices.

    Notes
    -----
    Every tie is broken by index. The last three methods use Euclidean distances without normalising, and place an
    infinity one finite range (at least 1) beyond the last finite value. "clustering" needs O(N^2) memory, and takes at
    most 20,000 rows.

    | Name          | Drops                                                     | Of copies, keeps  | Time        |
    |---------------|-----------------------------------------------------------|-------------------|-------------|
    | crowding      | the smallest crowding distances, computed once            | first and last    | O(MN log N) |
    | spanning-tree | an end of the shortest edge (Li and Zheng 2009, inferred) | by degree, length | O(MN^2)     |
    | clustering    | all but the centre of each average-linkage cluster        | the first         | O(MN^2)     |
    | spea2         | the closest neighbours (Zitzler et al. 2001)              | the first         | O(MN^2)     |

    Examples
    --------
    >>> truncate([[0, 10], [1, 9], [1.5, 8.5], [4, 6], [10, 0]], 3, "spanning-tree").tolist()
    [0, 3, 4]
    """
    truncation, F, keep = truncation_for(method), objectives(F), whole_number("keep", keep, 0)
    if not 0 < keep < len(F):
        return np.arange(min(keep, len(F)), dtype=np.int64)
    truncation.check(len(F))
    return truncation.cut(F, keep)
