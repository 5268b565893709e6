"""Evaluating a batch of points, and checking the values before an algorithm sees them."""

import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from moea.compiler import Bools, Floats, Ints, kernel
from moea.core._checks import first_nan_row
from moea.core._errors import InputError, RunError, cause_of
from moea.core._population import Population, unranked
from moea.core._problem import Problem

_WORST_VIOLATION = float(np.finfo(np.float64).max)  # infinity is kept for the points that failed


class PartialResult(NamedTuple):
    """The values of some rows of a batch, as the problem returned them, or the `failure` of one row."""

    rows: Ints
    F: Floats | None = None
    G: Floats | None = None
    failure: str = ""


def evaluate_rows(problem: Problem, X: Floats, rows: Ints) -> Iterator[PartialResult]:
    """Evaluate the points X, which are those `rows` of a batch, and yield their values.

    If errors are ranked last and several points raise one together, they are evaluated again one by one to find which
    of them fail.
    """
    try:
        part = PartialResult(rows, *problem.objectives_and_constraints(X))
    except Exception as error:
        if isinstance(error, InputError) or not problem.errors_rank_last:
            raise
        part = PartialResult(rows, failure=cause_of(error))
    if part.failure and len(rows) > 1:
        for k in range(len(rows)):
            yield from evaluate_rows(problem, X[k : k + 1], rows[k : k + 1])
    else:
        yield part


class BatchResults:
    """The values that a problem has returned so far for the batch X.

    Every evaluation outside compiled code passes through this class.

    Attributes
    ----------
    F, G : ndarray or None
        The objectives and constraints as they were returned, with NaN in the rows that are waiting or have failed. They
        are None until their numbers of columns are known.
    failures : dict
        The message of each error that is ranked last, by row.
    """

    def __init__(self, problem: Problem, X: Floats, n_obj: int | None, n_constraints: int | None) -> None:
        self.X = X
        self.F: Floats | None = None
        self.G: Floats | None = None
        self.failures: dict[int, str] = {}
        self._problem = problem
        self._n_obj, self._n_constraints = n_obj, n_constraints
        self._is_finished: Bools | None = None  # not needed for a batch that is evaluated in one call
        self._has_nan = False
        self._nan_message = ""

    @property
    def is_finished(self) -> Bools:
        if self._is_finished is None:
            self._is_finished = np.full(len(self.X), self.F is not None)
        return self._is_finished

    def waiting(self) -> Ints:
        """Return the rows that have not been evaluated yet."""
        return np.flatnonzero(~self.is_finished)

    def add_from(self, evaluate: Callable[[Floats], tuple[Floats, Floats | None]]) -> None:
        """Evaluate all the waiting rows with one call of `evaluate`."""
        if self.F is None and self._is_finished is None:
            F, G = self.F, self.G = self._checked(0, len(self.X), *evaluate(self.X))
            if first_nan_row(F) >= 0 or (G.size and first_nan_row(G) >= 0):
                self._note_nan(np.arange(len(F)), F, G)
        elif len(rows := self.waiting()):
            self.add(PartialResult(rows, *evaluate(self.X[rows])))
        if self._nan_message:
            self.refuse_nan()

    def add(self, part: PartialResult) -> None:
        """Check and record some rows. A row with NaN stays waiting for `refuse_nan`, unless NaN is ranked last."""
        rows, F, G, failure = part
        first, is_finished = int(rows[0]), self.is_finished
        if F is None:
            self.failures[first] = failure
            self._has_nan = is_finished[first] = True
            self._allocate()
            return
        F, G = self._checked(first, len(rows), F, G)
        self._allocate()
        assert self.F is not None and self.G is not None
        place = rows if len(rows) > 1 else first  # a single index is far quicker
        self.F[place], self.G[place], is_finished[place] = F, G, True
        if first_nan_row(F) >= 0 or (G.size and first_nan_row(G) >= 0):
            self._note_nan(rows, F, G)

    def refuse_nan(self) -> None:
        """Raise an `InputError` if a row had NaN and the problem does not rank such rows last."""
        if message := self._nan_message:
            self._nan_message = ""
            raise InputError(message)

    def population(self) -> Population:
        """Return the whole batch as a population, with maximised objectives negated and the violations summed."""
        if self.F is None or self.G is None:
            row = min(self.failures)
            raise RunError(
                f"all of the first {len(self.X)} points failed; at x = {self.X[row].tolist()}: {self.failures[row]}"
            )
        F = self.F if self._problem.signs is None else self.F * self._problem.signs
        G = self.G
        violation = total_violation(G) if G.size else np.zeros(len(F))
        if self._has_nan:
            failed = _rows_with_nan(F, G)
            F, G = np.where(failed[:, None], np.inf, F), np.where(failed[:, None], np.inf, G)
            violation[failed] = np.inf
        return unranked(self.X, F, violation, G)

    def successes(self) -> Population | None:
        """Return the points of an interrupted batch that were evaluated without an error, or None if there are none."""
        rows = [row for row in np.flatnonzero(self.is_finished) if row not in self.failures]
        return self.population()[rows] if rows else None

    def warn_of_failures(self) -> None:
        """Warn about the first point whose evaluation raised an error."""
        row = min(self.failures)
        warnings.warn(
            f"an evaluation raised {self.failures[row]}, at x = {self.X[row].tolist()}; "
            "this point and any others that fail are counted, and ranked last",
            stacklevel=1,
        )

    def _checked(self, first: int, count: int, F: Floats, G: Floats | None) -> tuple[Floats, Floats]:
        """Check the shapes of the values of `count` points, which begin at the row `first`."""
        if F.ndim != 2 or F.shape != (count, self._n_obj or F.shape[1] or 1):
            raise self._wrong_shape("objectives", F, first, count, self._n_obj or "n_obj")
        if G is None:
            G = np.empty((count, 0))
        elif G.ndim in (1, 2) and len(G) == count:
            G = np.ascontiguousarray(G if G.ndim == 2 else G[:, None], np.float64)
        else:
            raise self._wrong_shape("constraints", G, first, count, "n_constraints")
        if self._n_constraints not in (None, G.shape[1]):
            raise InputError(
                f"the number of constraints was {self._n_constraints}, and is {G.shape[1]}. "
                "A missing constraint would count as met, so G must be given every time, with the same columns"
            )
        self._n_obj, self._n_constraints = F.shape[1], G.shape[1]
        return F, G

    def _wrong_shape(self, what: str, values: Floats, first: int, count: int, width: int | str) -> InputError:
        place = "at" if count == 1 else "for the points that begin with"
        return InputError(
            f"the {what} have shape {values.shape}, not ({count}, {width}), {place} x = {self.X[first].tolist()}"
        )

    def _allocate(self) -> None:
        if self.F is None and self._n_obj is not None and self._n_constraints is not None:
            self.F = np.full((len(self.X), self._n_obj), np.nan)
            self.G = np.full((len(self.X), self._n_constraints), np.nan)

    def _note_nan(self, rows: Ints, F: Floats, G: Floats) -> None:
        self._has_nan = True
        if not self._problem.nan_ranks_last:
            refused = rows[_rows_with_nan(F, G)]
            self.is_finished[refused] = False
            what = "objectives" if np.isnan(F[rows == refused[0]]).any() else "constraints"
            self._nan_message = (
                f"the {what} of row {refused[0]} contain NaN, at x = {self.X[refused[0]].tolist()}; "
                f"{self._problem.remedy_for_nan()}"
            )


def _rows_with_nan(F: Floats, G: Floats) -> Bools:
    return np.isnan(np.hstack([F, G])).sum(axis=1) > 0


def count_of_constraints(G: Floats | None) -> int:
    """Return the number of constraints in G, which may be None or a vector."""
    return 0 if G is None else G.shape[1] if G.ndim == 2 else 1


@kernel
def total_violation(G: Floats) -> Floats:
    """Return the sum of the positive values in each row of G."""
    violation = np.empty(len(G))
    for i in range(len(G)):
        total = 0.0
        for k in range(G.shape[1]):
            total += max(G[i, k], 0.0)
        violation[i] = min(total, _WORST_VIOLATION)
    return violation
