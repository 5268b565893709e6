"""A pymoo problem as a `Problem`. pymoo itself is never imported."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from moea.core import Columns, Floats, InputError, Problem, flag, floats
from moea.problems._pymoo_fronts import own_front, same_built_in_problem

_EQUALITY_TOLERANCE = 1e-4  # pymoo's own
_PERMUTATION_PROBLEMS = ("TravelingSalesman", "FlowshopScheduling")  # among pymoo's own problems
_TEST_PROBLEM_MODULES = ("pymoo.problems.multi.", "pymoo.problems.many.")
# The modules among those whose problems are no engineering designs.
_SYNTHETIC = re.compile(r".*\.(bnh|ctp|dascmop|kursawe|mw|omnitest|osy|srn|sympart|tnk|zdt|d?c?dtlz|wfg|zcat)")


def is_pymoo_problem(candidate: object) -> bool:
    return all(hasattr(candidate, name) for name in ("xl", "xu", "n_var", "n_obj", "evaluate"))


@dataclass(frozen=True)
class _Variable:
    dtype: str  # numpy's name of the type in which the problem takes it
    lower: float
    upper: float
    options: tuple[Any, ...] = ()  # of a choice, which the variable numbers from 0


class PymooProblem(Problem):
    """A wrapper around a pymoo problem."""

    _options: dict[int, tuple[Any, ...]] | None = None
    _front: Floats | None = None

    def __init__(self, problem: Any) -> None:
        name = type(problem).__name__
        declared = getattr(problem, "vars", None)
        try:
            if _takes_permutations(problem):
                self.is_permutation = True
                variables = [_Variable("int64", 0, problem.n_var - 1)] * problem.n_var  # its own bounds are others
            else:
                variables = _named_variables(declared) if declared else _array_variables(problem)
            super().__init__(
                None,
                [variable.lower for variable in variables],
                [variable.upper for variable in variables],
                integer=[variable.dtype != "float64" for variable in variables],
                categorical=[bool(variable.options) for variable in variables],
            )
        except InputError as error:
            raise InputError(f"pymoo problem {name}: {error}") from None
        self._problem = problem
        self._variable_names = list(declared or ())
        self._dtypes = [variable.dtype for variable in variables]
        if options := {k: variable.options for k, variable in enumerate(variables) if variable.options}:
            self._options = options
        self._n_obj = problem.n_obj
        self.name = name
        is_declared = declared or self.is_permutation or hasattr(problem, "is_permutation")
        if not is_declared and _could_be_a_permutation(variables):
            raise InputError(
                f"pymoo problem {name} has {self.n_var} integers with about as many values each, and pymoo does not "
                f"say whether they are a permutation; set problem.is_permutation = True for permutations of "
                f"0 to {self.n_var - 1}, or False for integers that vary one by one"
            )

    @property
    def declares_constraints(self) -> bool:
        return bool(self._problem.n_ieq_constr + self._problem.n_eq_constr)

    @property
    def is_a_cheap_formula(self) -> bool:
        return all(type(layer).__module__.startswith(_TEST_PROBLEM_MODULES) for layer in _layers(self._problem))

    @property
    def is_synthetic(self) -> bool:
        modules = (type(layer).__module__ for layer in _layers(self._problem))
        return self.is_a_cheap_formula and all(map(_SYNTHETIC.fullmatch, modules))

    @property
    def is_elementwise(self) -> bool:
        """Whether it is elementwise, costly, and has no runner of its own that could work in parallel."""
        runner = getattr(self._problem, "elementwise_runner", None)
        is_looped = getattr(self._problem, "elementwise", False) and type(runner).__name__.startswith("Looped")
        return is_looped and not self.is_a_cheap_formula

    def pareto_front(self, n: int = 1000) -> Floats:
        """Return the problem's own front, whatever its size, or else n points of the same built-in problem's."""
        if self._front is None:
            self._front = own_front(self._problem)
        if len(self._front):
            return self._front
        if self.is_a_cheap_formula and (same := same_built_in_problem(self, self._problem)):
            return same.pareto_front(n)
        return super().pareto_front(n)

    def definition(self) -> list[object]:
        return [self._problem]

    def as_columns(self) -> Columns:
        columns = super().as_columns()
        variables = columns.variables or tuple(map(str, self._variable_names)) or None
        return columns._replace(variables=variables, options=self._options)

    def could_have_constraints(self, n_constraints: int) -> bool:
        return n_constraints == self._problem.n_ieq_constr + self._problem.n_eq_constr

    def remedy_for_nan(self) -> str:
        return "to rank such points last, give the pymoo problem replace_nan_values_by=np.inf"

    def _objectives(self, X: Floats) -> Floats:
        return self.objectives_and_constraints(X)[0]

    def constraints(self, X: Floats) -> Floats | None:
        return self.objectives_and_constraints(X)[1] if self.declares_constraints else None

    def objectives_and_constraints(self, X: Floats) -> tuple[Floats, Floats | None]:
        problem = self._problem
        # pymoo's wrappers expect to be asked for all three, but return only what they declare.
        values = problem.evaluate(self._in_its_own_type(X), return_values_of=["F", "G", "H"], return_as_dictionary=True)
        constraints = []
        if problem.n_ieq_constr:
            constraints.append(values["G"])
        if problem.n_eq_constr:
            constraints.append(np.abs(values["H"]) - _EQUALITY_TOLERANCE)
        F = floats(f"the objectives of {self.name}", values["F"]).copy()
        return F, np.hstack(constraints) if constraints else None

    def _in_its_own_type(self, X: Floats) -> Any:
        X = np.where(self.integer, np.round(X), X)
        if not self._variable_names:
            return X.astype(self._dtypes[0])
        columns = [column.astype(dtype).tolist() for column, dtype in zip(X.T, self._dtypes, strict=True)]
        for k, options in (self._options or {}).items():
            columns[k] = [options[number] for number in columns[k]]
        return np.array([dict(zip(self._variable_names, x, strict=True)) for x in zip(*columns, strict=True)], object)


def _takes_permutations(problem: Any) -> bool:
    """Return whether the variables are a permutation. pymoo's problems do not declare that themselves."""
    if hasattr(problem, "is_permutation"):
        return flag("is_permutation", problem.is_permutation)
    bases = [base for layer in _layers(problem) for base in type(layer).__mro__]
    return any(base.__name__ in _PERMUTATION_PROBLEMS and base.__module__.startswith("pymoo.") for base in bases)


def _layers(problem: Any) -> list[Any]:
    """Return the problem, and the problems that it wraps."""
    wrapped = getattr(problem, "problem", None)
    return [problem, *(_layers(wrapped) if is_pymoo_problem(wrapped) else [])]


def _could_be_a_permutation(variables: list[_Variable]) -> bool:
    """Return whether the variables are n integers from 0 or 1 up to n or n - 1, as in pymoo's permutation examples."""
    first, n = variables[0], len(variables)
    is_alike = n > 3 and len(set(variables)) == 1 and first.dtype != "float64"
    return is_alike and (first.lower, first.upper) in ((0, n - 1), (0, n), (1, n))


def _array_variables(problem: Any) -> list[_Variable]:
    dtype = _dtype(getattr(problem, "vtype", None))
    if isinstance(problem.xl, dict) or isinstance(problem.xu, dict):
        raise InputError("bounds by name need the variables declared in vars")
    lower, upper = np.atleast_1d(problem.xl), np.atleast_1d(problem.xu)
    size = max(problem.n_var, lower.size, upper.size)
    if {lower.shape, upper.shape} - {(1,), (size,)}:
        raise InputError(f"xl and xu need {size} numbers each, not shapes {lower.shape} and {upper.shape}")
    bounds = zip(np.broadcast_to(lower, size), np.broadcast_to(upper, size), strict=True)
    return [_variable(f"variable {j}", dtype, low, high) for j, (low, high) in enumerate(bounds)]


def _named_variables(declared: dict[str, Any]) -> list[_Variable]:
    variables = []
    for name, variable in declared.items():
        if hasattr(variable, "options"):
            options = () if variable.options is None else tuple(variable.options)
            if not options:
                raise InputError(f"variable {name!r} is a choice without options")
            variables.append(_Variable("int64", 0, len(options) - 1, options))
        elif hasattr(variable, "bounds"):
            variables.append(_variable(f"variable {name!r}", _dtype(variable.vtype), *variable.bounds))
        else:
            raise InputError(
                f"variable {name!r} is a {type(variable).__name__}; Real, Integer, Binary and Choice are supported"
            )
    return variables


def _dtype(vtype: Any) -> str:
    """Return numpy's name for `vtype`. It is only a hint to pymoo, so any type but an integer or a bool means real."""
    try:
        dtype = np.dtype(int if vtype in (np.integer, np.signedinteger, np.unsignedinteger) else vtype)
    except TypeError:
        return "float64"
    return dtype.name if dtype.kind in "biu" else "float64"


def _variable(label: str, dtype: str, lower: float | None, upper: float | None) -> _Variable:
    if dtype == "bool":
        lower = 0 if lower is None else lower
        upper = 1 if upper is None else upper
    if lower is None or upper is None:
        raise InputError(f"{label} needs a lower and an upper bound")
    if dtype == "float64":
        return _Variable(dtype, lower, upper)
    least, most = (0, 1) if dtype == "bool" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    first, last = float(np.ceil(lower)), float(np.floor(upper))
    if not least <= first <= last <= most:
        raise InputError(f"{label} has the bounds [{lower}, {upper}], which are not a range of {dtype} values")
    return _Variable(dtype, first, last)
