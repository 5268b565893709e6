"""Scores the runs on one problem."""

import functools
from dataclasses import dataclass

import numpy as np

from moea.core import Floats, InputError, Ints, Problem
from moea.execution import Details, Record
from moea.indicators import INDICATORS, Reference, igd_plus, pooled_reference, true_reference
from moea.sorting import rank

TARGETS = np.logspace(0, -3, 31)  # of IGD+, in units of the reference's range
_TARGET_POINTS = 500  # of the reference: enough for a curve, and cheap enough for every snapshot


@dataclass(frozen=True)
class Trace:
    """One run. Its fronts are minimised, and hold only feasible, finite points.

    fronts, evaluations: along the way, the final front last. Another tool's run has that alone, and no counts.
    F, X, feasible: the final set as it came, in the problem's own signs.
    stopped, returned, drew_globally, failures: as `moea.execution.history` records them.
    """

    fronts: list[Floats]
    evaluations: Ints | None
    F: Floats
    X: Floats
    feasible: bool
    details: Details
    other_code: bool = False
    stopped: bool = False
    returned: int = 0
    drew_globally: bool = False
    failures: int = 0


def stored_trace(record: Record, problem: Problem, details: Details, other_code: bool) -> Trace:
    sets = np.split(record["F"], np.cumsum(record["sizes"])[:-1])
    fronts = [_scorable(F, problem, feasible) for F, feasible in zip(sets, record["feasible"], strict=True)]
    remarks = {
        name: record[name].item() for name in ("stopped", "returned", "drew_globally", "failures") if name in record
    }
    feasible = bool(record["feasible"][-1])
    return Trace(fronts, record["evaluations"], sets[-1].copy(), record["X"], feasible, details, other_code, **remarks)


def imported_trace(F: Floats, problem: Problem) -> Trace:
    """Like our own runs, it is scored by its non-dominated points."""
    front = _scorable(F, problem, feasible=True)
    front = front[rank(front, needed=1).ranks == 0] if len(front) else front
    return Trace([front], None, F, np.empty((len(F), 0)), True, Details(), returned=len(F))


def _scorable(F: Floats, problem: Problem, feasible: bool) -> Floats:
    minimised = F if problem.signs is None else F * problem.signs
    return minimised[np.isfinite(F).all(axis=1) & feasible]


class Outcome:
    """One problem's runs by algorithm, and the reference that they are measured against.

    The reference is None if no front is known and no run found a point that can be scored.
    """

    def __init__(self, problem: Problem, traces: dict[str, list[Trace]], normalize: bool) -> None:
        self.traces = traces
        self.name = problem.name
        self.columns = problem.as_columns()
        widths = {trace.F.shape[1] for runs in traces.values() for trace in runs}
        if len(widths) > 1:
            raise InputError(f"on {problem.name}, the results have {' or '.join(map(str, sorted(widths)))} objectives")
        self.n_obj = widths.pop()
        self.signs = np.ones(self.n_obj) if problem.signs is None else problem.signs
        found = [front for label in traces for front in self.finals(label) if len(front)]
        self.most_points = max(map(len, found), default=0)
        self.reference = true_reference(problem) or (pooled_reference(found) if found else None)
        self.is_normalized = normalize

    def finals(self, algorithm: str) -> list[Floats]:
        return [trace.fronts[-1] for trace in self.traces[algorithm]]

    def score(self, indicator: str, front: Floats) -> float:
        """NaN for an empty front."""
        if self.reference is None or not len(front):
            return np.nan
        if obstacle := INDICATORS[indicator].obstacle(len(front), self.n_obj):
            raise InputError(f"on {self.name}, indicator {indicator} {obstacle}; remove it, and the runs are reused")
        if self.is_normalized:
            return INDICATORS[indicator].score(self._scaled(front), self._scaled_reference)
        return INDICATORS[indicator].score(front, self.reference)

    def distances(self, trace: Trace) -> Floats:
        """What the targets are set on, for each snapshot: scaled IGD+ to a sample of the reference."""
        return np.array([igd_plus(self._scaled(F), self._sample) if len(F) else np.inf for F in trace.fronts])

    @functools.cached_property
    def ranges(self) -> Floats:
        """Of the reference, by objective."""
        return np.zeros(self.n_obj) if self.reference is None else np.ptp(self.reference.front, axis=0)

    @functools.cached_property
    def _ideal(self) -> Floats:
        assert self.reference is not None
        return self.reference.front.min(axis=0)

    def _scaled(self, F: Floats) -> Floats:
        return (F - self._ideal) / np.where(self.ranges > 0, self.ranges, 1)

    @functools.cached_property
    def _scaled_reference(self) -> Reference:
        assert self.reference is not None
        return Reference(self._scaled(self.reference.front))

    @functools.cached_property
    def _sample(self) -> Floats:
        return np.random.default_rng(0).permutation(self._scaled_reference.front)[:_TARGET_POINTS]


def share_of_targets(distances: Floats) -> Floats:
    """At each snapshot, the share of the targets that it or an earlier one has reached."""
    return (np.minimum.accumulate(distances)[:, None] <= TARGETS).mean(axis=1)
