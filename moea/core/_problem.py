"""The problem that an algorithm optimises."""

import copy
import inspect
from collections.abc import Callable, Iterable
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from moea.compiler import Bools, Floats
from moea.core._checks import check_values, flag, floats, whole_number
from moea.core._columns import Columns, Names, check_distinct, checked_names
from moea.core._errors import InputError
from moea.core._formula import Formula, formula_of
from moea.core._names import match, name_of
from moea.core._user_functions import CONSTRAINTS, OBJECTIVES, call, call_repair
from moea.core._variables import check_permutations, check_within_bounds, checked_bounds, checked_mask, whole_bounds

_FIXED_BY_A_PERMUTATION = ("function", "lower", "upper", "integer", "categorical")
_OWN_ATTRIBUTES = {
    *("_function", "_constraint_function", "_returns_both", "vectorized", "signs", "_n_obj", "_repair_function"),
    *("_lower", "_upper", "integer", "_is_categorical", "is_permutation", "nan_ranks_last", "errors_rank_last"),
    *("name", "_names_of_variables", "_names_of_objectives"),
}


class Problem:
    """A problem with several objectives, whose variables lie between bounds.

    Parameters
    ----------
    function : callable or None
        A function from X, of shape (N, n_var), to F, of shape (N, n_obj). If `vectorized` is false, it takes one point
        and returns its objectives. It may be None for an `Optimizer` that is told the values.
    lower, upper : array_like
        The bounds, with a number for each variable. One of the two may be a single number.
    vectorized : bool
        Whether the functions take all the points at once. If not, they are called for each point.
    constraints : callable or True, optional
        A function from X to G, called in the same way. A point is feasible if all its G are at most 0. True means that
        `function` returns the tuple (F, G) from one call.
    maximize : array_like of bool, optional
        Whether each objective is maximised.
    integer : array_like of bool, optional
        Whether each variable takes only whole numbers. With the bounds 0 and 1 it is binary. X still holds floats.
    on_nan : {"raise", "rank-last"}
        Whether a NaN objective or constraint stops the run, or ranks the point below all others.
    repair : callable, optional
        A function from X to the points that are evaluated and kept in its place. If `vectorized` is false, it takes one
        point.
    categorical : array_like of bool, optional
        Whether each variable is a whole number that stands for a category. Categories have no order.
    on_error : {"raise", "rank-last"}
        Whether an error in an evaluation stops the run, or the point is counted and ranked last.
    variable_names, objective_names : iterable of str, optional
        The names to use in tables, files and plots. The defaults are x1, x2, ... and f1, f2, ...

    Examples
    --------
    >>> problem = Problem(lambda X: np.hstack([X**2, (X - 2) ** 2]), [-5], [5])
    >>> problem.evaluate([[3]]).tolist()
    [[9.0, 1.0]]
    """

    # These defaults belong to the class. Stored runs are found by a problem's own attributes, which they would change.
    errors_rank_last = False
    is_permutation = False
    _repair_function: Callable[[Floats], Any] | None = None
    _is_categorical: Bools | None = None
    _names_of_variables: Names | None = None
    _names_of_objectives: Names | None = None

    def __init__(
        self,
        function: Callable[[Floats], Any] | None,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        vectorized: bool = True,
        constraints: Callable[[Floats], Any] | Literal[True] | None = None,
        maximize: ArrayLike | None = None,
        integer: ArrayLike | None = None,
        on_nan: Literal["raise", "rank-last"] = "raise",
        repair: Callable[[Floats], Any] | None = None,
        categorical: ArrayLike | None = None,
        on_error: Literal["raise", "rank-last"] = "raise",
        variable_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        if function is not None and not callable(function):
            raise InputError(f"function must be callable, not {function!r}")
        if not (constraints is None or isinstance(constraints, bool) or callable(constraints)):
            raise InputError(f"constraints must be callable, or True if function returns (F, G), not {constraints!r}")
        self._function = function
        self._constraint_function = constraints if callable(constraints) else None
        self._returns_both = constraints is True
        self._lower, self._upper = checked_bounds(lower, upper)
        self.integer = checked_mask("integer", integer, self.n_var)
        self._lower, self._upper = whole_bounds(self._lower, self._upper, self.integer)
        self.vectorized = flag("vectorized", vectorized)
        self.signs = None if maximize is None else _signs(maximize)
        self._n_obj = None if self.signs is None else len(self.signs)
        self.nan_ranks_last = match("on_nan value", on_nan, ("raise", "rank-last")) == "rank-last"
        self.name = name_of(function)
        self._declare(repair, categorical, on_error, variable_names, objective_names)

    @staticmethod
    def of_permutations(function: Callable[[Any], Any] | None, n: int, **options: Any) -> "Problem":
        """Return a problem whose points are permutations of n items, such as the stops of a tour.

        Parameters
        ----------
        function : callable or None
            The objectives, as for `Problem`. Each row of X holds each of the numbers 0 to n - 1 once, as integers that
            can index an array.
        n : int
            The number of items.
        **options
            The keyword arguments of `Problem`, except `integer` and `categorical`.

        Examples
        --------
        >>> hours = np.array([4, 1, 2])
        >>> problem = Problem.of_permutations(lambda X: hours[X].cumsum(axis=1)[:, :2], 3)
        >>> problem.evaluate([[1, 2, 0]]).tolist()
        [[1.0, 3.0]]
        """
        n = whole_number("n", n, 2)
        valid = [name for name in inspect.signature(Problem).parameters if name not in _FIXED_BY_A_PERMUTATION]
        options = {match("option of a permutation", name, valid): value for name, value in options.items()}
        problem = Problem(function, 0, np.full(n, n - 1), integer=True, **options)
        problem.is_permutation = True
        return problem

    def redeclared(self, **arguments: Any) -> Self:
        """Return a copy with another `repair`, `categorical`, `on_error` or names. This works for any subclass."""
        changed = copy.copy(self)
        changed._declare(**arguments)
        return changed

    def _declare(
        self,
        repair: Callable[[Floats], Any] | None = None,
        categorical: ArrayLike | None = None,
        on_error: str | None = None,
        variable_names: Iterable[str] | None = None,
        objective_names: Iterable[str] | None = None,
    ) -> None:
        if repair is not None:
            if not callable(repair):
                raise InputError(f"repair must be callable, not {repair!r}")
            self._repair_function = repair
        if categorical is not None and (mask := checked_mask("categorical", categorical, self.n_var)).any():
            if self.is_permutation:
                raise InputError(f"the variables of {self.name} are a permutation, so none can be categorical")
            self._is_categorical = mask | self.categorical_mask()
            self.integer = self.integer | mask
            self._lower, self._upper = whole_bounds(self._lower, self._upper, self.integer)
        if on_error is not None:
            ranks_last = match("on_error value", on_error, ("raise", "rank-last")) == "rank-last"
            if ranks_last != self.errors_rank_last:
                self.errors_rank_last = ranks_last
        if variable_names is not None:
            self._names_of_variables = checked_names("variable_names", variable_names, self.n_var)
        if objective_names is not None:
            self._names_of_objectives = checked_names("objective_names", objective_names, self.n_obj)
            self._n_obj = len(self._names_of_objectives)
        if variable_names is not None or objective_names is not None:
            check_distinct(self.as_columns(), self.n_obj, self.n_var)

    @property
    def lower(self) -> Floats:
        """A copy of the variables' lower bounds."""
        return self._lower.copy()

    @property
    def upper(self) -> Floats:
        """A copy of the variables' upper bounds."""
        return self._upper.copy()

    @property
    def n_var(self) -> int:
        """The number of variables."""
        return len(self._lower)

    @property
    def n_obj(self) -> int | None:
        """The number of objectives. For your own function it is None, unless `maximize` or the names give it."""
        return self._n_obj

    def evaluate(self, X: ArrayLike) -> Floats:
        """Return the objectives of each row of X as the function gives them, so a maximised one is not negated."""
        X = self._as_rows(X)
        if self.is_permutation:
            check_permutations("X has", X)
        return self._objectives(X)

    def categorical_mask(self) -> Bools:
        """Return whether each variable is categorical."""
        return checked_mask("categorical", self._is_categorical, self.n_var)

    def as_columns(self) -> Columns:
        """Return the names and kinds of the objectives and variables, for tables, files and plots."""
        return Columns(self._names_of_objectives, self._names_of_variables, self.signs, self.integer)

    @property
    def has_a_repair(self) -> bool:
        return self._repair_function is not None

    def as_repaired(self, X: Floats) -> Floats:
        """Return the points to evaluate in place of X. Every point of a run passes through this method."""
        if self._repair_function is None or not len(X):
            return X
        label = f"repair {name_of(self._repair_function)!r}"
        repaired = call_repair(label, self._repair_function, self.as_user_points(X), self.vectorized)
        return self.as_points(f"{label} returned", repaired)

    def as_points(self, source: str, X: Floats) -> Floats:
        """Check points that the user's code has made, round their integer variables in place, and return them."""
        check_within_bounds(source, X, self._lower, self._upper)
        if self.is_permutation:
            check_permutations(source, X)
        if self.integer.any():
            X[:, self.integer] = np.rint(X[:, self.integer]) + 0.0  # the sum turns -0 into 0
        return X

    def as_user_points(self, X: Floats) -> Any:
        """Return X as the user's code receives it, which is as integers for a permutation."""
        return np.asarray(X, np.int64) if self.is_permutation else X

    def points_at(self, shares: Floats) -> Floats:
        """Return a valid point for each row of numbers between 0 and 1, with which to try the problem out."""
        if self.is_permutation:
            return np.argsort(shares, axis=1, kind="stable").astype(np.float64)
        X = np.clip(self._lower * (1 - shares) + self._upper * shares, self._lower, self._upper)
        return np.where(self.integer, np.rint(X) + 0.0, X)

    def pareto_front(self, n: int = 1000) -> Floats:
        """Return n points of the true Pareto front. Only the built-in problems know theirs."""
        raise InputError(f"the true front of problem {self.name!r} is not known")

    def formula(self) -> Formula | None:
        """Return the problem as kernels, or None unless its functions are compiled with numba."""
        if type(self) is not Problem or self._returns_both:
            return None
        return formula_of(self._function, self._constraint_function, self.vectorized, self.is_permutation)

    def constraints(self, X: Floats) -> Floats | None:
        """Return the constraints G of each row of X, or None if the problem has none."""
        if self._returns_both:
            return self.objectives_and_constraints(self._as_rows(X))[1]
        if self._constraint_function is None:
            return None
        X = self._as_rows(X)
        return call(self._constraint_function, self.as_user_points(X), self.vectorized, [CONSTRAINTS])[0]

    def objectives_and_constraints(self, X: Floats) -> tuple[Floats, Floats | None]:
        """Return F and G for each row of X, with as few calls of the functions as possible."""
        if self._returns_both:
            F, G = call(self._own_function(), self.as_user_points(X), self.vectorized, [OBJECTIVES, CONSTRAINTS])
            return F, G
        return self._objectives(X), self.constraints(X)

    @property
    def constraints_come_with_objectives(self) -> bool:
        """Whether asking for G alone costs a whole evaluation."""
        return self._returns_both

    @property
    def declares_constraints(self) -> bool:
        """Whether the problem is known to have constraints before any evaluation."""
        return self._returns_both or self._constraint_function is not None

    @property
    def is_elementwise(self) -> bool:
        """Whether the points of a batch are evaluated one at a time, so that some finish before the rest."""
        return not self.vectorized

    @property
    def is_a_cheap_formula(self) -> bool:
        """Whether it is known to be a test problem, which may be evaluated outside any budget."""
        return False

    @property
    def is_synthetic(self) -> bool:
        """Whether it is one of the literature's synthetic test problems, which are run and scored as in their papers.

        The objectives of any other problem have units, and its evaluations have a cost.
        """
        return False

    def normalizes(self, choice: bool | None) -> bool:
        """Return whether algorithms and scores scale the objectives, given the user's `choice` or None."""
        return not self.is_synthetic if choice is None else choice

    @property
    def needs_duplicate_elimination(self) -> bool:
        """Whether a search would often pay to evaluate the same point again."""
        return bool(self.integer.any()) and not self.is_synthetic

    def check_population(self, size: int) -> None:
        """Refuse a population that would take too much memory."""
        check_values(f"a population of {size:,} with {self.n_var:,} variables", size * self.n_var)

    def could_have_constraints(self, n_constraints: int) -> bool:
        """Return whether the problem could have this many constraints. A subclass may have undeclared ones."""
        return n_constraints > 0 if self.declares_constraints else n_constraints == 0 or type(self) is not Problem

    def definition(self) -> list[object]:
        """Return what decides the values at a point: the functions, and whatever a subclass of the user's adds.

        Names, bounds, the repair and the handling of failures are no part of it.
        """
        added = {name: value for name, value in vars(self).items() if name not in _OWN_ATTRIBUTES}
        is_ours = type(self).__module__.startswith("moea.")
        return [self._function, self._constraint_function, None if is_ours else type(self), added]

    def remedy_for_nan(self) -> str:
        """Return advice on how to rank points with NaN last, for an error message."""
        return "Problem(..., on_nan='rank-last') ranks such points last"

    def _as_rows(self, X: ArrayLike) -> Floats:
        X = floats("X", X)
        if X.ndim != 2 or X.shape[1] != len(self._lower):
            raise InputError(f"X must have shape (N, {self.n_var}), not {X.shape}")
        return X

    def _objectives(self, X: Floats) -> Floats:
        if self._returns_both:
            return self.objectives_and_constraints(X)[0]
        return call(self._own_function(), self.as_user_points(X), self.vectorized, [OBJECTIVES])[0]

    def _own_function(self) -> Callable[[Floats], Any]:
        if self._function is None:
            raise InputError("this problem has no function; pass its values to Optimizer.tell")
        return self._function


def _signs(maximize: ArrayLike) -> Floats:
    flags = np.asarray(maximize)
    if flags.ndim != 1 or flags.dtype != np.bool_:
        raise InputError(f"maximize must be a list of one bool per objective, not {maximize!r}")
    return np.where(flags, -1.0, 1.0)
