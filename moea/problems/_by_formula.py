"""The short way to define a problem: by its bounds, and its formula for one point."""

from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np

from moea.compiler import kernel_of_formula
from moea.core import Floats, whole_number
from moea.problems._benchmark import Benchmark
from moea.problems._pareto_sets import stored_front

Values = tuple[float, ...]


class ByFormula(Benchmark):
    """A problem that is compiled from the class attribute `bounds` and the static method `f`.

    Unless a subclass defines `_front`, its front is the one that scripts/search_fronts.py has found.

    Attributes
    ----------
    bounds : sequence of pairs
        The lower and the upper bound of each variable.
    whole : sequence of int
        The indices of the variables that take only whole numbers.
    f, g : callable
        Functions from one point x to a tuple of floats: the objectives, and the constraints if there are any.
    """

    bounds: ClassVar[Sequence[tuple[float, float]]]
    whole: ClassVar[Sequence[int]] = ()
    _constants: ClassVar[Sequence[float]] = ()
    f: Callable[[Floats], Values]
    g: Callable[[Floats], Values]

    def __init_subclass__(cls) -> None:
        if "f" in vars(cls):
            cls._n_obj = len(cls.f(np.mean(cls.bounds, axis=1)))
            cls._kernel = staticmethod(kernel_of_formula(cls.f, cls._n_obj))
        if "g" in vars(cls):
            cls._constraint_kernel = staticmethod(kernel_of_formula(cls.g, len(cls.g(np.mean(cls.bounds, axis=1)))))

    def __init__(self) -> None:
        self._within(self.bounds)

    def _within(self, bounds: Sequence[tuple[float, float]]) -> None:
        lower, upper = np.transpose(bounds)
        integer = np.isin(range(len(bounds)), self.whole)
        super().__init__(lower, upper, self._n_obj, constants=self._constants, integer=integer)

    def _front(self, n: int) -> Floats:
        return stored_front(self, n)


class RealWorldProblem(ByFormula):
    """An engineering problem. Its objectives have units, so it is run and scored like a problem of the user's."""

    _is_real_world = True


class Scalable(ByFormula):
    """A problem with the option `n_var`. `bounds` has the paper's size, and its last pair repeats as needed."""

    def __init__(self, *, n_var: int | None = None) -> None:
        n_var = len(self.bounds) if n_var is None else whole_number("n_var", n_var, self._fewest_variables())
        self._within([self.bounds[min(j, len(self.bounds) - 1)] for j in range(n_var)])

    def _fewest_variables(self) -> int:
        """Return the least `n_var`: the position on the front, and a distance variable for each objective."""
        return 2 * self._n_obj - 1
