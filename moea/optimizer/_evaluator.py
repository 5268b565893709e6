"""How the optimizer has its batches evaluated."""

import math
from collections.abc import Iterator

from moea.core import BatchResults, Floats, Ints, PartialResult, Problem, evaluate_rows


class OutOfTime(BaseException):
    """The deadline has passed. This is not an Exception, so that nothing takes it for a failed evaluation."""


class Evaluator:
    """Evaluates a batch in this process, piece by piece, so that an error loses no finished evaluation.

    No evaluation begins after the `deadline`, which is a value of `time.perf_counter`. A subclass that must see every
    batch sets `needs_python`. That rules out the compiled loop, and leaves it to the subclass to keep the deadline.
    """

    def __init__(self, problem: Problem, deadline: float = math.inf, needs_python: bool = False) -> None:
        self.problem, self.deadline, self.needs_python = problem, deadline, needs_python
        self.is_one_call = not (needs_python or problem.is_elementwise or problem.errors_rank_last)

    def finish(self, answers: BatchResults, n_earlier: int) -> None:
        """Evaluate the points of a batch that are still waiting. `n_earlier` evaluations came before the batch."""
        for piece in self.pieces(answers.X, answers.waiting()):
            answers.add(piece)
            answers.refuse_nan()

    def pieces(self, X: Floats, rows: Ints) -> Iterator[PartialResult]:
        """Yield the values of these rows of X, as each call of the problem returns."""
        if len(rows):
            for part in rows[:, None] if self.problem.is_elementwise else [rows]:
                yield from evaluate_rows(self.problem, X.take(part, 0), part)
