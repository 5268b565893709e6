"""A problem written in Python, called from a compiled run."""

import threading
from collections.abc import Callable

import numpy as np

from moea.compiler import in_python, kernel_with_python
from moea.core import Floats, Formula, count_of_constraints

Answer = tuple[Floats, Floats | None]
_current = threading.local()


class PythonProblem:
    """While entered, `formula` is answered by `evaluate` in this thread.

    No exception may cross compiled code, where it would take the population with it. So an error, or an answer of
    the wrong shape, becomes one that the loop finds unusable, and `last_answer` gives Python the real one.
    """

    def __init__(self, evaluate: Callable[[Floats], Answer], n_constraints: int) -> None:
        self._evaluate = evaluate
        self._n_constraints = n_constraints
        self._last: Answer | BaseException = np.empty((0, 0)), None

    @staticmethod
    def formula(is_constrained: bool) -> Formula:
        return Formula(_objectives, _constraints if is_constrained else None, np.zeros(0))

    def __enter__(self) -> None:
        self._outer = getattr(_current, "problem", None)  # an objective may itself make a run
        _current.problem = self

    def __exit__(self, *exception: object) -> None:
        _current.problem = self._outer

    @property
    def has_raised(self) -> bool:
        return isinstance(self._last, BaseException)

    def last_answer(self, X: Floats) -> Answer:
        """Return or raise what `evaluate` did for the batch X, which the loop found unusable."""
        if isinstance(self._last, BaseException):
            raise self._last
        return self._last

    def objectives(self, X: Floats) -> Floats:
        try:
            F, G = self._last = self._evaluate(X)
        except BaseException as error:
            self._last = error
            return np.empty((0, 0))
        is_usable = F.ndim == 2 and count_of_constraints(G) == self._n_constraints
        return F.copy() if is_usable else np.empty((0, 0))  # the loop turns signs in place

    def constraints(self) -> Floats:
        G = None if isinstance(self._last, BaseException) else self._last[1]
        if G is None or G.ndim not in (1, 2):
            return np.empty((0, 0))
        return np.array(G if G.ndim == 2 else G[:, None], np.float64, order="C")


def _current_objectives(X: Floats) -> Floats:
    return _current.problem.objectives(X)


def _current_constraints() -> Floats:
    return _current.problem.constraints()


@kernel_with_python
def _objectives(X: Floats, parameters: Floats) -> Floats:
    with in_python(F="float64[:, ::1]"):
        F = _current_objectives(X)
    return F


@kernel_with_python
def _constraints(X: Floats, parameters: Floats) -> Floats:
    with in_python(G="float64[:, ::1]"):
        G = _current_constraints()
    return G
