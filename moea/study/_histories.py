"""How the runs of a finished study went: their fronts along the way, and the targets that they reached."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from moea.core import Floats, InputError, Ints
from moea.execution import Details, Record
from moea.indicators import Scale, igd_plus, pooled_reference, true_reference
from moea.study._scoring import fronts_of, scorable_fronts
from moea.study._study import Setup

TARGETS = np.logspace(0, -3, 31)  # values of IGD+, in units of the reference's range
_TARGET_POINTS = 500  # so many points of the reference are enough for a curve, and cheap enough for every snapshot


@dataclass(frozen=True)
class History:
    """One run, from its record.

    Attributes
    ----------
    fronts, evaluations
        The fronts along the way as they are scored, with the final one last, and the evaluations spent by then.
        Another tool's run has only its final front, and no counts.
    F, X, feasible
        The final set as it came, in the problem's own signs.
    other_code : bool
        Whether other code than today's made the run.
    stopped, drew_globally, failures
        As `moea.execution.history` records them.
    """

    fronts: list[Floats]
    evaluations: Ints | None
    F: Floats
    X: Floats
    feasible: bool
    details: Details
    other_code: bool
    stopped: bool = False
    drew_globally: bool = False
    failures: int = 0

    @classmethod
    def of(cls, record: Record, signs: Floats | None, details: Details, other_code: bool) -> "History":
        """Return the history in a run's record."""
        F = record.get("as_read", fronts_of(record)[-1].copy())
        X, feasible = record.get("X", np.empty((len(F), 0))), bool(record.get("feasible", [True])[-1])
        remarks = {name: record[name].item() for name in ("stopped", "drew_globally", "failures") if name in record}
        fronts = scorable_fronts(record, signs)
        return cls(fronts, record.get("evaluations"), F, X, feasible, details, other_code, **remarks)


class ProblemRuns:
    """All the runs on one problem, by the labels of their algorithms.

    Attributes
    ----------
    reference : Reference or None
        The set that figures show and targets are measured against: the true front, or else one that the user gave for
        an indicator, or else the best of all runs. It is None only if no run found a point that can be scored.
    scorers : dict
        By label. Those that need a reference and had none now have the best of all runs.
    """

    def __init__(self, setup: Setup, histories: Mapping[str, Sequence[History]]) -> None:
        problem = setup.problem
        self.histories = histories
        self.columns = problem.as_columns()
        widths = {history.F.shape[1] for runs in histories.values() for history in runs}
        if len(widths) > 1:
            raise InputError(f"on {problem.name}, the results have {' or '.join(map(str, sorted(widths)))} objectives")
        self.n_obj = widths.pop()
        self.signs = np.ones(self.n_obj) if problem.signs is None else problem.signs
        found = [front for label in histories for front in self.final_fronts(label) if len(front)]
        self.most_points = max(map(len, found), default=0)
        usual = true_reference(problem) or (pooled_reference(found) if found else None)
        given = (scorer.reference for scorer in setup.scorers if scorer.reference)
        self.reference = usual if usual and not usual.is_pooled else next(given, usual)
        self.scorers = {
            scorer.label: replace(scorer, reference=usual)
            if scorer.needs_reference and not scorer.reference
            else scorer
            for scorer in setup.scorers
        }

    def final_fronts(self, algorithm: str) -> list[Floats]:
        """Return the final front of each of an algorithm's runs, as it is scored."""
        return [history.fronts[-1] for history in self.histories[algorithm]]

    def scores_along(self, indicator: str, history: History) -> Floats:
        """Return an indicator's score of each front of a run."""
        return np.array([self.scorers[indicator](front) for front in history.fronts])

    def distances(self, history: History) -> Floats:
        """Return the value on which targets are set for each front of a run: its scaled IGD+ to the reference."""
        return np.array([igd_plus(self._scale(F), self._sample) if len(F) else np.inf for F in history.fronts])

    @functools.cached_property
    def _scale(self) -> Scale:
        assert self.reference is not None
        return Scale.of(self.reference.front)

    @functools.cached_property
    def _sample(self) -> Floats:
        assert self.reference is not None
        return np.random.default_rng(0).permutation(self._scale(self.reference.front))[:_TARGET_POINTS]


def share_of_targets(distances: Floats) -> Floats:
    """Return, for each snapshot, the share of the targets that it or an earlier one has reached."""
    return (np.minimum.accumulate(distances)[:, None] <= TARGETS).mean(axis=1)
