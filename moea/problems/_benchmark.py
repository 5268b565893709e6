"""What the built-in problems share."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from moea.core import Floats, Formula, InputError, Problem, check_values, flag, real_number, whole_number

Kernel: TypeAlias = "staticmethod[[Floats, Floats], Floats]"

_EVALUATING_METHODS = ("evaluate", "constraints", "objectives_and_constraints", "_objectives")


class Benchmark(Problem):
    """A named problem with a known front, defined by kernels `(X, parameters)`.

    The parameters are the shift and then the `constants`. `shift` moves the box and the formula together, which
    leaves the problem the same to any algorithm that has no preferred origin.
    """

    # Kernels belong to the class: one that was pickled with an instance would reach a worker without its cache.
    _kernel: Kernel
    _constraint_kernel: "Kernel | None" = None
    _n_obj: int
    _can_be_negated = False
    _is_real_world = False

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        n_obj: int = 2,
        shift: float = 0.0,
        *,
        constants: ArrayLike = (),
        integer: ArrayLike | None = None,
    ) -> None:
        shift = real_number("shift", shift, -1e6, 1e6)
        super().__init__(None, np.add(lower, shift), np.add(upper, shift), integer=integer)
        self._parameters = np.append(shift, constants).astype(np.float64)
        self._n_obj = n_obj
        self.name = type(self).__name__.lower()
        if type(self).__module__.startswith("moea."):
            self.name = self.name.replace("_", "-")

    def __repr__(self) -> str:
        return f"<problem {self.name}: {self.n_var} variables, {self.n_obj} objectives>"

    @property
    def n_obj(self) -> int:
        return self._n_obj

    def pareto_front(self, n: int = 1000) -> Floats:
        """Return n points of the true front, none of which dominates another. They are the same every time.

        If the front has fewer than n points, as ZDT5's can, all of them are returned. The same holds for a front that
        was found by a search.
        """
        n = whole_number("n", n, 1)
        check_values(f"a front of {n:,} points with {self.n_obj:,} objectives", n * self.n_obj)
        return self._front(n)

    def formula(self) -> Formula | None:
        """Return the kernels, or None if a subclass or an assignment has replaced a method that evaluates them."""
        for name in _EVALUATING_METHODS:
            if name in vars(self) or getattr(type(self), name) is not getattr(Benchmark, name):
                return None
        return Formula(self._kernel, self._constraint_kernel, self._parameters.copy())

    def constraints(self, X: Floats) -> Floats | None:
        """Return G for each row of X, or None if there are no constraints. A point is feasible if all G <= 0."""
        if self._constraint_kernel is None:
            return None
        return self._constraint_kernel(self._as_rows(X), self._parameters)

    def objectives_and_constraints(self, X: Floats) -> tuple[Floats, Floats | None]:
        return self.evaluate(X), self.constraints(X)

    @property
    def is_a_cheap_formula(self) -> bool:
        return self.formula() is not None

    @property
    def is_synthetic(self) -> bool:
        return type(self).__module__.startswith("moea.") and not self._is_real_world

    def remedy_for_nan(self) -> str:
        return "return infinity in its place to rank such points last"

    def _objectives(self, X: Floats) -> Floats:
        return self._kernel(X, self._parameters)

    def _without_shift(self, X: Floats) -> Floats:
        """Return the objectives of points that are given within the original bounds."""
        return self._kernel(X, np.append(0.0, self._parameters[1:]))

    def _front(self, n: int) -> Floats:
        raise NotImplementedError


def sign_of(problem: Benchmark, minus: bool) -> float:
    """Return the sign of the objectives, which is -1 with `minus` (Ishibuchi, Setoguchi, Masuda and Nojima 2017).

    Negating every objective turns a front upside down, and moves it to where the distance from the old one is greatest.
    """
    if flag("minus", minus) and not problem._can_be_negated:
        raise InputError(f"minus is for dtlz1 to dtlz4 and wfg4 to wfg9, not for {type(problem).__name__.lower()}")
    return -1.0 if minus else 1.0
