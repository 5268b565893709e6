"""The many-objective travelling salesman of Li, Yang and Liu (2014), section III, after Corne and Knowles (2007)."""

import itertools

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, InputError, check_values, real_number, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._fronts import far_apart

_MAX_CITIES = 2000
_MAX_ENUMERATED = 10  # 181,440 tours
_GRAIN = 2.0**-32  # sums of its multiples are exact, so a tour costs the same from any city and in either direction


@kernel
def _tour_costs(X: Floats, parameters: Floats) -> Floats:
    n = X.shape[1]
    n_obj = (len(parameters) - 1) // (n * n)
    costs = parameters[1:].reshape((n, n, n_obj))
    F = np.zeros((len(X), n_obj))
    for i in range(len(X)):
        city = int(X[i, n - 1])
        for place in range(n):
            previous, city = city, int(X[i, place])
            for m in range(n_obj):
                F[i, m] += costs[previous, city, m]
    return F


class TSP(Benchmark):
    """A round trip through all cities, with a random matrix of costs for each objective.

    Parameters
    ----------
    n_obj, cities : int
        The number of cost matrices, and the number of cities.
    correlation : float
        TSPcp, which lies between -1 and 1. Below 0 each objective conflicts with the one before, and above 0 it agrees
        with it.
    instance : int
        The seed of the matrices.
    """

    _kernel = staticmethod(_tour_costs)
    is_permutation = True

    def __init__(self, *, n_obj: int = 2, cities: int = 30, correlation: float = 0.0, instance: int = 1) -> None:
        n_obj, cities = whole_number("n_obj", n_obj, 2), whole_number("cities", cities, 3)
        if cities > _MAX_CITIES:
            raise InputError(f"cities must be at most {_MAX_CITIES:,}, since every pair has its costs, not {cities:,}")
        if abs(correlation := real_number("correlation", correlation)) >= 1:
            raise InputError(f"correlation must lie strictly between -1 and 1, not {correlation!r}")
        check_values(f"a table of {n_obj:,} costs for each pair of {cities:,} cities", n_obj * cities**2)
        rng = np.random.default_rng(whole_number("instance", instance, 0))
        costs = rng.random((n_obj, cities, cities))
        for k in range(1, n_obj):
            costs[k] = correlation * costs[k - 1] + (1 - correlation) * costs[k]  # eq. 4
        costs = np.triu(np.round(costs / _GRAIN) * _GRAIN, 1)
        by_pair = (costs + costs.transpose(0, 2, 1)).transpose(1, 2, 0)
        super().__init__(0, np.full(cities, cities - 1), n_obj, constants=by_pair.ravel(), integer=True)

    @property
    def costs(self) -> Floats:
        """A copy of the costs, with a symmetric matrix for each objective."""
        return self._parameters[1:].reshape(self.n_var, self.n_var, self.n_obj).transpose(2, 0, 1).copy()

    def _front(self, n: int) -> Floats:
        import moocore

        if self.n_var > _MAX_ENUMERATED:
            raise InputError(f"the true front of tsp is known for up to {_MAX_ENUMERATED} cities, not {self.n_var}")
        tours = [(0, *rest) for rest in itertools.permutations(range(1, self.n_var)) if rest[0] < rest[-1]]
        front = np.unique(moocore.filter_dominated(self.evaluate(tours)), axis=0)
        return front[np.sort(far_apart(front, min(n, len(front)), 1))]
