"""Stored values are used only for the problem that gave them.

A fingerprint of the problem's code and data shows an edit. Evaluating a few stored points again shows what no
fingerprint can: a change to a data file or to an external program. Checkpoints, logs and stores are all checked here.
"""

import enum
import sys
import uuid
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moea.core import UNLIMITED, BatchResults, Floats, InputError, Problem, explain, total_violation
from moea.fingerprints import problem_fingerprint
from moea.optimizer.simulators._evaluator import SimulatorEvaluator
from moea.optimizer.simulators._run_file import Evaluation, StoredRun
from moea.optimizer.simulators._workers import Workers

N_POINTS_TO_CHECK = 3
FINGERPRINT_LENGTH = 16
_FORMULA_FINGERPRINT = "built-in-formula"  # a formula costs nothing, so many of its stored values are checked instead
_POINTS_OF_A_FORMULA = 1000
_ROUNDING = 1e-9  # another processor rounds otherwise
# A function that counts its calls, or has a cache or a generator, changes its own data. That is no edit.
_fingerprints_before_runs: dict[str, str] = {}


class Agreement(enum.Enum):
    """Whether a problem gives the values that were stored."""

    SAME = enum.auto()
    DIFFERENT = enum.auto()
    UNCERTAIN = enum.auto()


class CheckResult(NamedTuple):
    agreement: Agreement
    reason: str = ""


def values_at(problem: Problem, X: Floats, workers: Workers | None = None, n_earlier: int = 0) -> Floats:
    """Evaluate X, and return a row of objectives and constraints for each point. A failed point has NaN."""
    answers = BatchResults(problem, X, None, None)
    SimulatorEvaluator(problem, workers).finish(answers, n_earlier)
    if answers.F is None or answers.G is None:
        raise InputError(answers.failures[0])
    return np.hstack([answers.F, answers.G])


def compare_with_stored(stored: Floats, first: Callable[[], Floats], second: Callable[[], Floats]) -> CheckResult:
    """Compare stored values with those that the problem gives now.

    Parameters
    ----------
    stored : ndarray
        The stored objectives and constraints, with a row per point.
    first, second : callable
        Each evaluates those points again. `second` is called only to tell a change from noise.
    """
    try:
        now = first()
        if _agree(stored, now):
            return CheckResult(Agreement.SAME)
        is_repeatable = _agree(now, second())
    except Exception as error:
        return CheckResult(Agreement.UNCERTAIN, f"evaluating a stored point again failed with {explain(error)}")
    if not is_repeatable:
        return CheckResult(Agreement.UNCERTAIN, "the problem is noisy, since it gave other values at each call")
    row = next((row for row in range(len(now)) if not _agree(stored[row : row + 1], now[row : row + 1])), 0)
    then_and_now = [", ".join(f"{value:.10g}" for value in values[row]) for values in (stored, now)]
    return CheckResult(Agreement.DIFFERENT, "a point that had the values ({}) now has ({})".format(*then_and_now))


def _agree(stored: Floats, now: Floats) -> bool:
    """A point that fails, as any may in some simulators, is no evidence either way."""
    if stored.shape != now.shape:
        return False
    rows = ~np.isnan(np.hstack([stored, now])).any(axis=1)
    sizes = np.where(np.isfinite(now[rows]), np.abs(now[rows]), 0)
    return bool(rows.any() and np.isclose(stored[rows], now[rows], _ROUNDING, _ROUNDING * np.median(sizes, 0)).all())


class ProblemCheck:
    """Checks a run's checkpoint and log. A point that both hold is evaluated only once for the two."""

    def __init__(self, problem: Problem, workers: Workers | None, reuse: bool) -> None:
        self._problem, self._workers, self._reuse = problem, workers, reuse
        self._values: dict[tuple[int, tuple[float, ...]], Floats] = {}  # by the attempt and the point
        found = self._present_fingerprint()
        self.fingerprint = _fingerprints_before_runs.get(found, found)

    def compare(self, run: StoredRun) -> CheckResult:
        """Return whether this problem gave the values of a stored run."""
        stored = run.members if run.has_only_violations else [*run.members, *run.evaluations]
        usable = [each for each in stored if not each.has_failed]
        if self._reuse or not usable:
            return CheckResult(Agreement.SAME)
        chosen = self._chosen(usable)

        def attempt(number: int) -> Floats:
            values = self._evaluated(number, [tuple(each.x) for each in chosen])
            if not run.has_only_violations:
                return values
            F, G = np.hsplit(values, [len(chosen[0].f)])
            return np.column_stack([F, total_violation(G.copy())])

        stored_values = np.array([each.f + each.g for each in chosen])
        result = compare_with_stored(stored_values, lambda: attempt(0), lambda: attempt(1))
        if result.agreement is Agreement.SAME and run.fingerprint not in ("", self.fingerprint):
            return CheckResult(
                Agreement.UNCERTAIN,
                f"the code or the data of {self._problem.name} have changed, although {len(chosen)} stored points have "
                "the same values as before. If the change only fixes a crash, the stored values are still right",
            )
        return result

    def report_cost(self) -> None:
        if self._values and not self._problem.is_a_cheap_formula:
            spent = f"{len(self._values)} evaluation{'' if len(self._values) == 1 else 's'}"
            print(f"moea: checking the stored values took {spent}, beyond the budget", file=sys.stderr)

    def remember_fingerprint(self) -> None:
        """Note, at the end of the run, that the problem's data as they are now belong to the same problem."""
        _fingerprints_before_runs[self._present_fingerprint()] = self.fingerprint

    def _present_fingerprint(self) -> str:
        if self._problem.is_a_cheap_formula:
            return _FORMULA_FINGERPRINT
        try:
            digest = problem_fingerprint(self._problem)
        except RecursionError:  # data that is nested so deeply cannot be confirmed
            digest = uuid.uuid4().hex
        return f"p{digest}"[:FINGERPRINT_LENGTH]  # the letter keeps a spreadsheet from reading a number

    def _chosen(self, usable: list[Evaluation]) -> list[Evaluation]:
        """Choose distinct points to check: those that were checked already, and then evenly spaced others."""
        count = _POINTS_OF_A_FORMULA if self._problem.is_a_cheap_formula else N_POINTS_TO_CHECK
        finite = [each for each in usable if np.isfinite(each.f).all()] or usable
        distinct = list({tuple(each.x): each for each in finite}.values())
        known = [each for each in distinct if (0, tuple(each.x)) in self._values]
        others = [each for each in distinct if (0, tuple(each.x)) not in self._values]
        places = np.linspace(0, len(others) - 1, min(max(count - len(known), 0), len(others))).round().astype(int)
        return known[:count] + [others[place] for place in places]

    def _evaluated(self, attempt: int, points: list[tuple[float, ...]]) -> Floats:
        if new := [x for x in points if (attempt, x) not in self._values]:
            # Workers seed a noisy problem by the number of the evaluation, so these get numbers that no run reaches.
            values = values_at(self._problem, np.array(new), self._workers, UNLIMITED + len(self._values))
            self._values |= {(attempt, x): row for x, row in zip(new, values, strict=True)}
        return np.array([self._values[attempt, x] for x in points])
