"""An indicator as a paper computes it, and the values that it can take."""

import functools
import math
import pickle
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from moea.core import Floats, InputError, Problem
from moea.diversity import Divisions, reference_directions
from moea.indicators import INDICATORS, Reference, igd, igd_floor
from moea.problems import Benchmark
from moea.replication._metrics import MARGIN, margin_of

LEAST_MARGIN = 0.001  # of a hypervolume, which papers often estimate from a million samples


def is_test_problem(problem: Problem) -> bool:
    """Whether it is one of ours, and no subclass of a user's."""
    return isinstance(problem, Benchmark) and type(problem).__module__.startswith("moea.")


@functools.cache
def true_front(problem: Problem, n: int) -> Floats:
    """About `n` points of the `problem`'s front, computed once for all problems that are made alike."""
    return _front_of_pickled(pickle.dumps(problem), n) if is_test_problem(problem) else problem.pareto_front(n)


@functools.cache
def _front_of_pickled(problem: bytes, n: int) -> Floats:
    """Each protocol makes its problems anew, and the search for KUR's front takes a second."""
    front: Floats = pickle.loads(problem).pareto_front(n)
    return front


@dataclass(frozen=True)
class Convention:
    """An entry of a paper file's `indicators`, whose keys docs/paper-files.md explains. Objectives are minimised."""

    name: str
    points: int | None = None
    divisions: Divisions | None = None
    reference: Callable[[Problem], Floats] | None = None
    reference_point: tuple[float, ...] | None = None
    normalize: bool | None = None
    share: bool = False
    root_sum_square: bool = False
    factor: float = 1.0
    margin: float | None = None

    def score(self, F: Floats, problem: Problem) -> float:
        """NaN if there is no point to score."""
        return self._score(self._scaled(F, problem), problem) if len(F) else math.nan

    def reference_set(self, problem: Problem) -> Floats:
        return _reference_set(self, problem)

    def normalizes(self, problem: Problem) -> bool:
        """By default the problem decides, unless there is no front to scale by, or a reference point is given."""
        if self.normalize is not None:
            return self.normalize
        return problem.normalizes(None) and self.reference_point is None and _has_a_front(self, problem)

    def needs_a_front(self, problem: Problem) -> bool:
        return self.normalizes(problem) or (INDICATORS[self.name].needs_reference and self.reference_point is None)

    def margin_at(self, printed: float, problem: Problem) -> float:
        """A hypervolume near its limit hardly varies, so its margin is a share of the way that is left."""
        if self.margin is not None:
            return self.margin
        if self.name != "hypervolume" or not (limits := _hypervolume_limits(self, problem)):
            return margin_of(self.name)
        return min(max(MARGIN * abs(limits[0] / printed - 1), LEAST_MARGIN), MARGIN)

    def greatest(self, problem: Problem) -> float:
        """What no set can exceed."""
        limits = _hypervolume_limits(self, problem) if self.name == "hypervolume" else None
        return limits[1] if limits else math.inf

    def floor_above(self, printed: float, problem: Problem, n_points: int) -> float | None:
        """A bound that no set of `n_points` can get below, if the `printed` IGD does."""
        if self.name != "igd":
            return None
        front = self._scaled(self.reference_set(problem), problem)
        some = front[np.linspace(0, len(front) - 1, n_points).astype(int)]
        unit = self.factor / math.sqrt(len(front)) if self.root_sum_square else self.factor  # a mean is at most its RMS
        if printed >= unit * igd(some, front):
            return None
        floor = unit * _floor(front.tobytes(), front.shape[1], n_points)
        return floor if printed < floor else None

    def described(self, problem: Problem) -> str:
        """The rest of a sentence that begins with the indicator's name."""
        words = []
        if self.name == "hypervolume":
            point = ", ".join(
                f"{x:g}"
                for x in np.resize(self.reference_point or (), problem.n_obj or len(self.reference_point or ()))
            )
            words.append(f"to ({point})" if self.reference_point else "to a tenth beyond the front")
        elif INDICATORS[self.name].needs_reference:
            words.append(f"against {len(self.reference_set(problem)):,} points")
        if self.normalizes(problem):
            words.append("on objectives scaled to the front's range")
        elif not problem.is_synthetic:
            words.append("on objectives in their own units")
        words += ["as a share of the box"] * self.share + ["as a root of summed squares"] * self.root_sum_square
        return ", ".join(words + [f"times {self.factor:g}"] * (self.factor != 1)) or "as moea defines it"

    def _scaled(self, F: Floats, problem: Problem) -> Floats:
        if not self.normalizes(problem):
            return F
        front = self.reference_set(problem)
        ranges = np.ptp(front, axis=0)
        return (F - front.min(axis=0)) / np.where(ranges > 0, ranges, 1)

    def _score(self, F: Floats, problem: Problem) -> float:
        """Of points that are scaled already."""
        front = self._scaled(self.reference_set(problem), problem) if self.needs_a_front(problem) else F
        point = None if self.reference_point is None else np.resize(self.reference_point, F.shape[1])
        if point is not None and problem.signs is not None and not self.normalizes(problem):
            point = point * problem.signs
        reference = Reference(front, given_point=point)
        if self.root_sum_square:
            sources, targets = (front, F) if self.name == "igd" else (F, front)
            return self.factor * float(np.linalg.norm(scipy.spatial.KDTree(targets).query(sources)[0])) / len(sources)
        box = float(np.prod(reference.point)) if self.share else 1.0
        return self.factor * INDICATORS[self.name].score(F, reference) / box


@functools.lru_cache(maxsize=1024)
def _reference_set(convention: Convention, problem: Problem) -> Floats:
    if convention.reference:
        return convention.reference(problem)
    front = true_front(problem, convention.points or (1000 if problem.n_obj == 2 else 5000))
    return front if convention.divisions is None else _where_directions_meet(front, convention.divisions)


@functools.lru_cache(maxsize=1024)
def _has_a_front(convention: Convention, problem: Problem) -> bool:
    try:
        convention.reference_set(problem)
    except InputError:
        if convention.reference:
            raise
        return False
    return True


def _where_directions_meet(front: Floats, divisions: Divisions) -> Floats:
    """A plane's or a sphere's points on the reference directions, with each objective in units of its range."""
    directions = reference_directions(front.shape[1], divisions)
    for power in (1, 2):
        weights = np.linalg.lstsq(np.abs(front / front.max(axis=0)) ** power, np.ones(len(front)))[0]
        if (weights > 0).all() and np.allclose((front / front.max(axis=0)) ** power @ weights, 1):
            nadir = front.max(axis=0) / weights ** (1 / power)
            return directions / np.linalg.norm(directions, power, axis=1, keepdims=True) * nadir
    raise InputError("divisions needs a front that is a plane or a sphere")


@functools.lru_cache(maxsize=1024)
def _hypervolume_limits(convention: Convention, problem: Problem) -> tuple[float, float] | None:
    """That of the true front's sample; and a bound, from each point moved forward by the gap to its neighbours."""
    try:
        front = true_front(problem, 1000 if problem.n_obj == 2 else 5000)
    except InputError:
        return None
    ideal, ranges = front.min(axis=0), np.ptp(front, axis=0)
    unit = front / np.where(ranges > 0, ranges, 1)
    gaps = scipy.spatial.KDTree(unit).query(unit, [min(front.shape[1] + 1, len(front))])[0]
    least = np.where(ideal >= 0, np.maximum(ideal - 0.01 * ranges, 0), ideal - 0.01 * ranges)
    return convention.score(front, problem), convention.score(np.maximum(front - gaps * ranges, least), problem)


@functools.cache
def _floor(front: bytes, n_obj: int, n_points: int) -> float:
    """Cached by the front's content, since several problems share one and it takes seconds."""
    return igd_floor(np.frombuffer(front).reshape(-1, n_obj), n_points)
