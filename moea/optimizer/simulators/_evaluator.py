"""Evaluating a batch so that no finished evaluation is lost and none is paid for twice."""

import math
import time
import warnings
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from moea.core import BatchResults, PartialResult, Problem, RunError
from moea.optimizer._evaluator import Evaluator, OutOfTime
from moea.optimizer.simulators._run_file import Evaluation, RunFile
from moea.optimizer.simulators._workers import Workers


class SimulatorEvaluator(Evaluator):
    """Takes what it can of a batch from the run's files, evaluates the rest, and adds each new value to the files.

    `show_progress` gets the number of finished evaluations. The deadline applies only once there is a result.
    """

    def __init__(
        self,
        problem: Problem,
        workers: Workers | None = None,
        files: Sequence[RunFile] = (),
        show_progress: Callable[[int], None] | None = None,
        deadline: float = math.inf,
    ) -> None:
        needs_python = bool(workers or files or (show_progress and problem.is_elementwise))
        super().__init__(problem, deadline, needs_python)
        self._workers, self._files, self._show_progress = workers, files, show_progress
        self._stored = {key: each for file in files for key, each in file.ahead.items()}
        self._paths = {each.number: file.path for file in files for each in file.ahead.values() if not each.has_failed}
        earlier = [file for file in files if file.began_in_an_earlier_release]
        self._replacements = {each.number: each for file in earlier for each in file.ahead.values()}
        self._unwritten: list[int] = []

    def finish(self, answers: BatchResults, n_earlier: int) -> None:
        """Evaluate the points of a batch that are still waiting. `n_earlier` evaluations came before the batch."""

        def accept(piece: PartialResult) -> None:
            answers.add(piece)
            if self._files:
                self._write(answers, piece.rows.tolist(), n_earlier)
            if self._show_progress:
                self._show_progress(n_earlier + int(answers.is_finished.sum()))
            answers.refuse_nan()

        def is_late() -> bool:
            return time.perf_counter() > self.deadline and (n_earlier > 0 or answers.F is not None)

        for piece in self._stored_pieces(answers, n_earlier) if self._stored else ():
            accept(piece)
        waiting = answers.waiting()
        if not len(waiting):
            return
        if is_late():
            raise OutOfTime
        if self._workers:
            self._workers.evaluate(answers.X, waiting, n_earlier, accept, is_late)
        else:
            for piece in self.pieces(answers.X, waiting):
                accept(piece)
                if is_late():
                    break
        if not answers.is_finished.all():
            raise OutOfTime if is_late() else RunError("the executor cancelled an evaluation")

    def _stored_pieces(self, answers: BatchResults, n_earlier: int) -> Iterator[PartialResult]:
        """Yield the stored values of the waiting points. Warn, once, if a file has another point in some place."""
        for row in answers.waiting().tolist():
            number = n_earlier + row + 1
            stored = self._stored.pop((number, tuple(answers.X[row].tolist())), None)
            if not stored and not n_earlier and number in self._replacements:
                self._replacements = {}  # every release draws the same first population, so the settings differ
            if not stored and (stored := self._replacements.pop(number, None)):
                answers.X[row] = stored.x
            if stored:
                F, G = (None, None) if stored.failure else (np.array([stored.f], float), np.array([stored.g], float))
                yield PartialResult(np.array([row]), F, G, stored.failure)
            elif path := self._paths.get(number):
                self._paths = {}
                warnings.warn(
                    f"at evaluation {number:,} this run comes to another point than {path} has, so it is evaluated "
                    "anew: the settings differ, or a schedule has another budget, or the repair is random",
                    stacklevel=1,
                )

    def _write(self, answers: BatchResults, rows: list[int], n_earlier: int) -> None:
        """Add these rows to the files. Failures wait for the first success, which shows how many columns there are."""
        self._unwritten += rows
        if answers.F is None or answers.G is None:
            return
        rows, self._unwritten = self._unwritten, []
        values = zip(rows, answers.X[rows].tolist(), answers.F[rows].tolist(), answers.G[rows].tolist(), strict=True)
        evaluations = [
            Evaluation(n_earlier + row + 1, x, f, g, answers.failures.get(row, "")) for row, x, f, g in values
        ]
        for file in self._files:
            if new := [each for each in evaluations if not file.ahead or each.key not in file.ahead]:
                file.append(new)
