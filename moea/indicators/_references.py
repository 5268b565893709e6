"""The reference sets that indicators measure against. Their objectives are minimised."""

import functools
import pickle
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from moea.core import Floats, InputError, Problem
from moea.diversity import Divisions, reference_directions
from moea.problems import Benchmark
from moea.sorting import rank


@dataclass(frozen=True, eq=False)
class Reference:
    """A reference set. `origin` says in a few words where its points come from.

    It is the usual sample of the true front, unless it is pooled from the results or chosen by the user.
    """

    front: Floats
    origin: str = "the true front"
    is_pooled: bool = False
    is_chosen: bool = False


def true_front(problem: Problem, n: int | None = None) -> Floats:
    """Return about `n` points of the true front: by default 1,000 for two objectives, and 5,000 for more.

    The array is shared between callers and must not be changed. An `InputError` says that the front is not known.
    """
    n = n or (1000 if problem.n_obj == 2 else 5000)
    is_built_in = isinstance(problem, Benchmark) and type(problem).__module__.startswith("moea.")
    return _cached_front(pickle.dumps(problem), n) if is_built_in else problem.pareto_front(n)


@functools.cache
def _cached_front(pickled_problem: bytes, n: int) -> Floats:
    """Every study makes its problems anew, and the search for KUR's front takes a second."""
    return pickle.loads(pickled_problem).pareto_front(n)


def true_reference(problem: Problem) -> Reference | None:
    """Return the usual sample of the true front, or None if the front is not known."""
    try:
        return Reference(true_front(problem))
    except InputError:
        return None


def pooled_reference(fronts: Iterable[Floats]) -> Reference:
    """Return the distinct points that no point of any of the fronts dominates."""
    points = np.vstack(list(fronts))
    best = np.unique(points[rank(points, needed=1).ranks == 0], axis=0)
    return Reference(best, "the best of all runs", is_pooled=True)


def where_directions_meet(problem: Problem, divisions: Divisions) -> Floats:
    """Return the points where Das and Dennis's directions meet a flat or spherical front.

    The directions are taken with each objective in units of its range, as in Deb and Jain (2014), eq. 6.
    """
    front = true_front(problem)
    directions = reference_directions(front.shape[1], divisions)
    for power in (1, 2):
        weights = np.linalg.lstsq(np.abs(front / front.max(axis=0)) ** power, np.ones(len(front)))[0]
        if (weights > 0).all() and np.allclose((front / front.max(axis=0)) ** power @ weights, 1):
            nadir = front.max(axis=0) / weights ** (1 / power)
            return directions / np.linalg.norm(directions, power, axis=1, keepdims=True) * nadir
    raise InputError("divisions needs a front that is a plane or a sphere")
