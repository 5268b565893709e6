"""Ask, evaluate, tell without leaving compiled code.

Nothing here defines an algorithm a second time: numba compiles the very `offspring` and `survive` that Python
would call, and hands them the same generator.
"""

import dataclasses
import functools
from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar

import numba
import numpy as np
from numba import types

from moea.core._algorithm import Algorithm
from moea.core._cache import has_been_compiled
from moea.core._checks import first_nan_row
from moea.core._evaluation import total_violation
from moea.core._formula import Formula
from moea.core._jit import Floats, kernel, kernel_of_steps
from moea.core._parts import Part, address_of
from moea.core._population import Population, unranked
from moea.core._records import record, record_type, type_of, with_compiled_methods
from moea.core._run import Run

Class = TypeVar("Class", bound=type)
_COMPILABLE: set[type] = set()
_LOADED: set[type] = set()


def compilable(cls: Class) -> Class:
    """Marks a built-in algorithm whose `offspring` and `survive` call only steps and kernels. Not inherited."""
    _COMPILABLE.add(cls)
    with_compiled_methods(cls)
    return cls


def is_built_in(algorithm: Algorithm) -> bool:
    return type(algorithm) in _COMPILABLE


def has_a_loop_loaded(algorithm: Algorithm) -> bool:
    return type(algorithm) in _LOADED


def has_a_loop_cached(algorithm: Algorithm) -> bool:
    return is_built_in(algorithm) and has_been_compiled(kernel_of_steps(_loop_of(type(algorithm).__name__)))


@record
@dataclass
class _CompiledProblem:
    objectives: Any
    constraints: Any
    total_violation: Any
    n_constraints: int
    parameters: Floats
    signs: Floats


def _loop(algorithm: Any, problem: Any, P: Population, X: Floats, run: Run, until: int) -> tuple[Any, ...]:
    """From the batch X on, until so many evaluations are spent.

    Returns the population and the run, a batch that is still to be evaluated, and whether the problem's answer
    for that batch was unusable.
    """
    while run.evaluations + len(X) <= run.budget:
        F = problem.objectives(X, problem.parameters)
        if problem.n_constraints:
            G = problem.constraints(X, problem.parameters)
            if len(G) != len(X) or G.shape[1] != problem.n_constraints or first_nan_row(G) >= 0:
                return P, run, X, True
            violation = problem.total_violation(G)
        else:
            violation = np.zeros(len(X))
        if not _minimised(F, len(X), problem.signs):
            return P, run, X, True
        P = algorithm.survive(P, unranked(X, F, violation), run)
        run.spend(len(X))
        if run.evaluations >= until:
            return P, run, X[:0], False
        X = algorithm.offspring(P, run)
    return P, run, X, False


@kernel
def _minimised(F: Floats, n_points: int, signs: Floats) -> bool:
    """Turns maximised objectives round, unless a shape is wrong or there is a NaN."""
    if len(F) != n_points or F.shape[1] != len(signs):
        return False
    for objective in range(len(signs)):
        if signs[objective] < 0:
            for i in range(n_points):
                F[i, objective] = -F[i, objective]
    return first_nan_row(F) < 0


@kernel
def _no_constraints(X: Floats, parameters: Floats) -> Floats:
    return np.empty((len(X), 0))


@dataclass(frozen=True)
class CompiledLoop:
    """`_loop` for one algorithm and problem. Its addresses hold in this process only."""

    algorithm: SimpleNamespace
    problem: _CompiledProblem
    entry_point: Callable[..., tuple[Population, Run, Floats, bool]]

    def __call__(self, P: Population, X: Floats, run: Run, until: int) -> tuple[Population, Run, Floats, bool]:
        return self.entry_point(self.algorithm, self.problem, P, X, run, until)


def compiled_loop(
    algorithm: Algorithm, formula: Formula, signs: Floats | None, n_constraints: int, P: Population, run: Run
) -> CompiledLoop | None:
    """Compiled, or loaded from the cache, for a run that has begun. None if the algorithm or a part needs Python."""
    if numba.config.DISABLE_JIT or not is_built_in(algorithm) or algorithm.eliminate_duplicates:
        return None
    if type(run.rng.bit_generator) is not np.random.PCG64:  # which `uniform_numbers` takes for granted
        return None
    if n_constraints and formula.constraints is None:  # they were told, and Python says that they are missing
        return None
    n_obj = P.F.shape[1]
    if any(part.arguments is None for part in _all_parts(vars(algorithm.parts))):
        return None
    try:
        compiled_problem = _compiled_problem(formula, np.ones(n_obj) if signs is None else signs, n_constraints)
    except numba.TypingError:  # the user's function returns what only Python can make an array of
        return None
    options, options_type = _compiled_options(algorithm, 2 * run.pop_size, n_obj)
    signature = options_type, type_of(compiled_problem), type_of(P), type_of(P.X), type_of(run), types.int64
    entry_point = _entry_point(type(algorithm).__name__, signature)
    _LOADED.add(type(algorithm))
    return CompiledLoop(options, compiled_problem, entry_point)


@functools.cache
def _entry_point(algorithm: str, signature: tuple[Any, ...]) -> Callable[..., Any]:
    loop: Any = kernel_of_steps(_loop_of(algorithm))
    return loop.compile(signature)


@functools.cache
def _loop_of(algorithm: str) -> Callable[..., Any]:
    """`_loop` under a name of the algorithm's own, which gives it its own cache file and its own turn to compile."""
    loop = FunctionType(_loop.__code__, _loop.__globals__)
    loop.__qualname__ = f"_loop_of_{algorithm}"
    return loop


def _compiled_problem(formula: Formula, signs: Floats, n_constraints: int) -> _CompiledProblem:
    objectives = address_of(formula.objectives, "matrix vector")
    constraints = address_of(formula.constraints or _no_constraints, "matrix vector")
    violation = address_of(total_violation, "matrix")
    return _CompiledProblem(objectives, constraints, violation, n_constraints, formula.parameters, signs)


def _all_parts(values: dict[str, Any]) -> list[Part]:
    parts = [value for value in values.values() if isinstance(value, Part)]
    groups = [vars(value) for value in values.values() if isinstance(value, SimpleNamespace)]
    return parts + [part for group in groups for part in _all_parts(group)]


def _compiled_options(algorithm: Algorithm, n_points: int, n_obj: int) -> tuple[SimpleNamespace, Any]:
    """What stands for `self` in compiled code, with its type: the options that are numbers, and the parts."""

    def with_addresses(value: Any) -> tuple[Any, Any]:
        if isinstance(value, SimpleNamespace):
            members = {name: with_addresses(member) for name, member in vars(value).items()}
            group = SimpleNamespace(**{name: member for name, (member, _) in members.items()})
            return group, record_type(SimpleNamespace, {name: typ for name, (_, typ) in members.items()})
        value = value.address(n_points, n_obj) if isinstance(value, Part) else value
        return value, type_of(value)

    numbers = {
        spec.name: _NUMBER_TYPES[spec.type] for spec in dataclasses.fields(algorithm) if spec.type in _NUMBER_TYPES
    }
    parts, parts_type = with_addresses(algorithm.parts)
    options = SimpleNamespace(parts=parts, **{name: getattr(algorithm, name) for name in numbers})
    return options, record_type(type(algorithm), numbers | {"parts": parts_type})


_NUMBER_TYPES: dict[Any, Any] = {
    bool: types.boolean,
    int: types.int64,
    float: types.float64,
    float | None: types.Optional(types.float64),
}
