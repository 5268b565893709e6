"""The test problems, by name."""

from typing import Any

from moea.core import InputError, Problem, checked_options, look_up
from moea.problems._benchmark import Benchmark
from moea.problems._pymoo import PymooProblem, is_pymoo_problem
from moea.problems._registry import FAMILIES, PROBLEMS

__all__ = ["FAMILIES", "PROBLEMS", "Benchmark", "as_problem", "get", "names"]


def names() -> list[str]:
    """Return the names that `get` accepts."""
    return list(PROBLEMS)


def get(name: str, **options: Any) -> Benchmark:
    """Return a built-in test problem.

    Parameters
    ----------
    name : str
        One of `names()`, in any case.
    **options
        The problem's options. ZDT (except ZDT5), DTLZ and WFG take `n_var` and `shift`. DTLZ and WFG take `n_obj`, DTLZ
        takes `scale`, and WFG takes `k`. ZDT1-3 and ZDT6 take `normalized`, and ZDT6 takes `frequency`. DTLZ1-4 and
        WFG4-9 take `minus`. LZ, UF and CTP take `n_var`. `tsp` takes `n_obj`, `cities`, `correlation` and `instance`.
        The manual's page on problems has those of MaF and of the constrained suites.

    Returns
    -------
    Problem
        The problem, with `evaluate(X)`, `lower`, `upper`, `n_var`, `n_obj` and `pareto_front(n)`.

    Examples
    --------
    >>> get("zdt1", n_var=3).evaluate([[0, 1, 1]]).tolist()
    [[0.0, 10.0]]
    """
    factory = look_up("problem", name, PROBLEMS)
    return factory(**checked_options(name.lower(), factory, options))


def as_problem(problem: object) -> Problem:
    """Return a `Problem`, given its name, a pymoo problem or the problem itself."""
    if isinstance(problem, Problem):
        return problem
    if isinstance(problem, str):
        return get(problem)
    if is_pymoo_problem(problem):
        return PymooProblem(problem)
    raise InputError(f"a problem is a name, a moea.Problem or a pymoo problem, not {problem!r}")
