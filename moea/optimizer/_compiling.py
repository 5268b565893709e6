"""When a run goes into its compiled loop, and for how long. All the thresholds for that are here."""

import time
from collections import Counter

from moea.core import Algorithm, Population, Problem, Run, is_built_in
from moea.optimizer._loop import Loop, has_a_loop_cached, loop_for
from moea.optimizer._python_problem import PythonProblem

_WORTH_COMPILING = 100_000  # evaluations, over the runs of one algorithm in this process
_WORTH_COUNTING = 10_000  # evaluations of one run, to count toward those
_WORTH_LOADING = 2_000  # batches of one run, if its loop is in the cache
_WORTH_USING = 2_000  # evaluations of one run, if its loop is loaded
_WORTH_ENTERING = 4  # batches: fewer cost less in Python than the way into compiled code and back
_SLOW_BATCH = 0.002  # seconds: beside such a problem, the time between the kernels does not count
_TIME_TO_COMPILE = 60  # seconds before a deadline
_SECONDS_PER_CALL = 0.25  # in compiled code, where Ctrl-C has to wait
_evaluations_asked: Counter[type] = Counter()
_loaded: set[type] = set()


def is_worth_compiling(algorithm: Algorithm, budget: int, batch: int, seconds_left: float) -> bool:
    """Decide once for each run. A run of the usual size is over in Python long before its loop would be compiled."""
    if type(algorithm) in _loaded:
        return budget >= _WORTH_USING
    if budget < _WORTH_COUNTING:
        return False
    if seconds_left >= _TIME_TO_COMPILE:
        _evaluations_asked[type(algorithm)] += budget
        if _evaluations_asked[type(algorithm)] >= _WORTH_COMPILING:
            return True
    return budget >= _WORTH_LOADING * batch and has_a_loop_cached(algorithm)


class Compiling:
    """One run's use of its compiled loop.

    `calls_python` says whether the loop goes back to Python to evaluate the problem. `seconds_per_evaluation` is the
    latest measurement, and is None before the first batch in this process.
    """

    def __init__(self, algorithm: Algorithm, problem: Problem, compiled: bool | None) -> None:
        self.loop: Loop | None = None
        self.calls_python = False
        self.seconds_per_evaluation: float | None = None
        self._algorithm, self._problem = algorithm, problem
        self._insists = compiled is True
        is_possible = is_built_in(algorithm) and not algorithm.eliminate_duplicates and not problem.has_a_repair
        self.is_wanted = compiled if is_possible else False  # None: not yet decided

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"loop": None, "seconds_per_evaluation": None}

    def loop_for(self, P: Population, run: Run, batch: int, until: int, deadline: float) -> Loop | None:
        """Return the compiled loop, if there is one and it would save time until `until` evaluations are spent."""
        if self.seconds_per_evaluation is None or until - run.evaluations < _WORTH_ENTERING * batch:
            return None
        if self.loop is None:
            formula = None if self._problem.errors_rank_last else self._problem.formula()
            self.calls_python = formula is None
            if self.calls_python and batch * self.seconds_per_evaluation > _SLOW_BATCH and not self._insists:
                return None
            if self.is_wanted or is_worth_compiling(self._algorithm, run.budget, batch, deadline - time.perf_counter()):
                formula = formula or PythonProblem.formula(P.G.size > 0)
                self.loop = loop_for(self._algorithm, formula, self._problem.signs, P.G.shape[1], P, run)
            self.is_wanted = self.loop is not None
            if self.loop:
                _loaded.add(type(self._algorithm))
        return self.loop

    def evaluations_per_call(self, deadline: float) -> int:
        """Return how many evaluations the loop may make before it comes back to Python."""
        assert self.seconds_per_evaluation is not None
        seconds = min(_SECONDS_PER_CALL, max(deadline - time.perf_counter(), 0))
        return 1 + int(seconds / (self.seconds_per_evaluation + 1e-9))
