"""The ways in which libraries construct reference sets. Each function returns one, with its description."""

import math
from collections.abc import Callable

import numpy as np

from moea.core import Floats, InputError, Problem
from moea.diversity import divisions_within, reference_directions
from moea.indicators import true_front
from moea.sorting import rank
from moea.study.conventions._conventions import ReferenceSet

_LEAST_WEIGHT = 1e-6  # PlatEMO's; without it the ratios of a direction's weights are not defined
_ZDT3_STARTS = (0, 0.1822288, 0.4093137, 0.6183968, 0.8233318)  # of its five segments, in f1
_ZDT3_ENDS = (0.0830015, 0.2577624, 0.4538821, 0.6525117, 0.8518329)
_DTLZ7_SEGMENTS = (0.251412, 0.631627, 0.859401)  # the end of the first, and the two ends of the second
_MW14_SEGMENTS = (0.731, 1.331, 1.5)
_PLANES = ("dtlz1", "maf14", "c1-dtlz1", "dc2-dtlz1")
_ZDT6_START = 0.280775
# The exponent p of the fronts f2 = 1 - f1^p.
_POWERS = {"zdt2": 2, "zdt6": 2, "uf4": 2, "lz9": 2, "uf5": 1, "uf6": 1, "uf7": 1}


def with_objectives(n_obj: int, reference_set: ReferenceSet) -> ReferenceSet:
    """The set, for problems with that number of objectives only."""

    def make(problem: Problem) -> Floats:
        if problem.n_obj != n_obj:
            raise InputError(f"this reference set is for {n_obj} objectives")
        return reference_set.make(problem)

    return ReferenceSet(f"with {n_obj} objectives, {reference_set.text}", make, reference_set.stands_in)


def own_sample(n: int, least: tuple[float, ...] | None = None) -> ReferenceSet:
    """Our own sample in place of a file that no rule gives. `least` cuts off the ends of the front that it lacks."""

    def make(problem: Problem) -> Floats:
        if least is None:
            return true_front(problem, n)
        dense = true_front(problem, 20_000)
        within = dense[(dense >= least).all(axis=1)]
        return within[np.linspace(0, len(within) - 1, n).round().astype(int)]

    text = f"moea's own sample of {n:,} points{f', none below {least}' if least else ''}"
    return ReferenceSet(text, make, stands_in=True)


def even_steps(n: int) -> ReferenceSet:
    """Even steps in the first of two objectives. Those that fall into a gap of the front are dropped."""

    def make(problem: Problem) -> Floats:
        f1 = np.linspace(_ZDT6_START if problem.name == "zdt6" else 0, 1, n)
        if problem.name == "zdt3":
            return non_dominated(_on_zdt3(f1))
        if problem.name == "uf6":
            f1 = f1[(f1 == 0) | ((f1 >= 0.25) & (f1 <= 0.5)) | (f1 >= 0.75)]
        return np.column_stack([f1, 1 - f1 ** _POWERS.get(problem.name, 0.5)])

    return ReferenceSet(f"{n:,} even steps in f1, without those that are not on the front", make)


def steps_in_each_segment(n: int) -> ReferenceSet:
    """The same number of even steps in each of ZDT3's five segments."""
    f1 = np.linspace(_ZDT3_STARTS, _ZDT3_ENDS, n, axis=1).ravel()
    return ReferenceSet(f"{n} even steps in f1 in each segment", lambda problem: _on_zdt3(f1))


def projected_lattice(most: int) -> ReferenceSet:
    """A lattice of directions, projected onto a plane or a sphere and stretched to the problem's ranges."""

    def make(problem: Problem) -> Floats:
        W, greatest = lattice_for(problem, most), true_front(problem).max(axis=0)
        if (greatest <= 0).any():
            raise InputError("the libraries have no set for a negated front")
        if problem.name == "uf9":
            return W[(W[:, 0] <= (1 - W[:, 2]) / 4) | (W[:, 0] >= (1 - W[:, 2]) * 3 / 4)]
        return greatest * (W if problem.name in _PLANES else W / np.linalg.norm(W, axis=1, keepdims=True))

    return ReferenceSet(f"the finest lattice of at most {most:,} directions, projected onto the front", make)


def grid_of_positions(n: int, start: float = 0.0, end: float = 1.0, distinct: bool = False) -> ReferenceSet:
    """DTLZ's optimal points on a grid of its two position variables."""

    def make(problem: Problem) -> Floats:
        F = _optimal_points(problem, grid(np.linspace(start, end, n), 2))
        return np.unique(F, axis=0) if distinct else F

    return ReferenceSet(f"a grid of {n} × {n} positions from {start:g} to {end:g}", make)


def degenerate_curve(n: int) -> ReferenceSet:
    """The curve of DTLZ5 and DTLZ6, by even steps along a chord that are projected onto its arc."""

    def make(problem: Problem) -> Floats:
        along = np.linspace(0, 1, n)
        positions = np.full((n, n_obj_of(problem) - 1), 0.5)
        positions[:, 0] = np.arctan2(1 - along, along) / (np.pi / 2)
        return _optimal_points(problem, positions)

    return ReferenceSet(f"{n:,} steps along a chord, projected onto the curve, for any number of objectives", make)


def grid_over_segments(least: int) -> ReferenceSet:
    """The front of DTLZ7 or MW14 from a grid, each of whose axes is spread evenly over the two optimal segments."""

    def make(problem: Problem) -> Floats:
        n_axes = n_obj_of(problem) - 1
        if n_axes > 20:
            raise InputError("the grid would have millions of points")
        first_end, start, end = _MW14_SEGMENTS if problem.name == "mw14" else _DTLZ7_SEGMENTS
        along = np.linspace(0, first_end + end - start, math.ceil(least ** (1 / n_axes) - 1e-9))
        x = grid(np.where(along <= first_end, along, along - first_end + start), n_axes)
        if problem.name == "mw14":
            return np.column_stack([x, (6 - np.exp(x) - 1.5 * np.sin(1.1 * np.pi * x**2)).mean(axis=1)])
        return _optimal_points(problem, x)

    return ReferenceSet(f"the coarsest grid of at least {least:,} positions over the optimal segments", make)


def wfg3_line(n: int) -> ReferenceSet:
    """The line that WFG3 was meant to have as its front."""

    def make(problem: Problem) -> Floats:
        x = np.full((n, n_obj_of(problem) - 1), 0.5)
        x[:, 0] = np.linspace(0, 1, n)
        return _wfg_shape(x, 1 - x, 1 - x[:, 0])

    return ReferenceSet(f"{n:,} even steps along its line, for any number of objectives", make)


def wfg_along_directions(most: int) -> ReferenceSet:
    """The points of WFG1's or WFG2's convex surface that lie along a lattice of directions."""

    def last_objective(x: Floats, name: str) -> Floats:
        if name in ("wfg1", "maf10"):
            return 1 - x - np.cos(10 * np.pi * x + np.pi / 2) / (10 * np.pi)
        return 1 - x * np.cos(5 * np.pi * x) ** 2

    def make(problem: Problem) -> Floats:
        W, M = lattice_for(problem, most), n_obj_of(problem)
        angles, product = np.zeros((len(W), M)), np.ones(len(W))
        for j in range(1, M - 1):  # each angle but the first solves (1 - sin) / (1 - cos) = t
            t = W[:, j] / W[:, 0] * product
            cosine = (t**2 - t + np.sqrt(2 * t)) / (t**2 + 1)
            angles[:, M - 1 - j], product = np.arccos(cosine), product * (1 - cosine)
        slopes = (1 - np.sin(angles[:, 1])) * W[:, -1] / W[:, -2]
        x1 = _first_crossings(slopes, lambda x: last_objective(x, problem.name))
        angles[:, 0] = x1 * np.pi / 2
        F = _wfg_shape(1 - np.cos(angles[:, :-1]), 1 - np.sin(angles[:, :-1]), last_objective(x1, problem.name))
        return non_dominated(F) if problem.name in ("wfg2", "maf11") else F

    return ReferenceSet(f"the points that lie along the finest lattice of at most {most:,} directions", make)


def _first_crossings(slopes: Floats, height: Callable[[Floats], Floats]) -> Floats:
    """Return an x with slope (1 - cos(pi x / 2)) = height(x) for each slope.

    There can be several. As in PlatEMO, it is the least of the ten best among 10,001 even steps.
    """
    x = np.linspace(0, 1, 10_001)
    rise, heights = 1 - np.cos(np.pi / 2 * x), height(x)
    distinct, places = np.unique(slopes, return_inverse=True)
    steps = [np.argpartition(np.abs(slope * rise - heights), 9)[:10].min() for slope in distinct]
    return x[steps][places]


def _wfg_shape(factors: Floats, complements: Floats, last: Floats) -> Floats:
    """Return f_m = 2m a_1 ... a_(M-m) b_(M-m+1), for the factors a and complements b. h_M is given as `last`."""
    ones = np.ones((len(last), 1))
    H = (np.cumprod(np.hstack([ones, factors]), axis=1) * np.hstack([complements, ones]))[:, ::-1]
    H[:, -1] = last
    return H * 2 * np.arange(1, H.shape[1] + 1)


def _optimal_points(problem: Problem, positions: Floats) -> Floats:
    """Return the objectives of DTLZ's optimal points that have these position variables."""
    X = np.full((len(positions), problem.n_var), 0.0 if problem.name in ("dtlz6", "dtlz7", "maf7") else 0.5)
    X[:, : positions.shape[1]] = positions
    F = problem.evaluate(problem.lower + X)
    if F.max() <= 0:
        raise InputError("the libraries have no set for a negated front")
    return F


def lattice_for(problem: Problem, most: int) -> Floats:
    return lattice(n_obj_of(problem), most)


def lattice(n_obj: int, most: int) -> Floats:
    return np.maximum(reference_directions(n_obj, divisions_within(n_obj, most)), _LEAST_WEIGHT)


def grid(axis: Floats, n_axes: int) -> Floats:
    return np.stack(np.meshgrid(*[axis] * n_axes), axis=-1).reshape(-1, n_axes)


def _on_zdt3(f1: Floats) -> Floats:
    return np.column_stack([f1, 1 - np.sqrt(f1) - f1 * np.sin(10 * np.pi * f1)])


def non_dominated(F: Floats) -> Floats:
    return F[rank(F, needed=1).ranks == 0]


def n_obj_of(problem: Problem) -> int:
    assert problem.n_obj is not None  # every built-in problem knows it
    return problem.n_obj
