"""Choosing operators that suit the problem's variables, which are either numbers or a permutation."""

from typing import TypeVar

from moea.core import Algorithm, InputError, Problem
from moea.variation import CROSSOVERS, MUTATIONS, PERMUTATION_DEFAULTS

AnyAlgorithm = TypeVar("AnyAlgorithm")
_REGISTRIES = {"crossover": CROSSOVERS, "mutation": MUTATIONS}
_DEFAULTS = {"variation": "sbx", "crossover": None, "mutation": None}


def configured_for(problem: Problem, algorithm: AnyAlgorithm) -> AnyAlgorithm:
    """Return the algorithm as it runs on the problem, which decides the options that the user did not set."""
    algorithm = _with_fitting_operators(problem, algorithm)
    return algorithm.for_problem(problem) if isinstance(algorithm, Algorithm) else algorithm


def _with_fitting_operators(problem: Problem, algorithm: AnyAlgorithm) -> AnyAlgorithm:
    """Return the algorithm with operators for the problem's variables.

    An algorithm that breeds in its own way is returned unchanged, and the run checks each of its offspring.
    """
    kinds = [kind for kind in _DEFAULTS if _is_a_part(algorithm, kind)]
    if not (kinds and isinstance(algorithm, Algorithm)):
        return algorithm
    chosen = {kind: choice for kind in kinds if (choice := getattr(algorithm, kind)) != _DEFAULTS[kind]}
    for kind, choice in chosen.items():
        if isinstance(choice, str) and _is_for_permutations(kind, choice) != problem.is_permutation:
            raise InputError(_mismatch_message(kind, choice, problem))
    if not problem.is_permutation or "variation" in chosen:
        return algorithm
    if "crossover" not in kinds:
        raise InputError(
            f"{algorithm.name} crosses by arithmetic, which would not keep the permutations of {problem.name}; "
            "use an algorithm that has the option crossover, such as nsga2"
        )
    return algorithm.with_options(**PERMUTATION_DEFAULTS | chosen)


def _is_a_part(algorithm: object, kind: str) -> bool:
    """Return whether the algorithm has the built-in option `kind`, and not just a user's field of that name."""
    fields = (vars(cls).get("__dataclass_fields__", {}) for cls in type(algorithm).__mro__)
    return any(kind in each and "check" in each[kind].metadata for each in fields)


def _is_for_permutations(kind: str, name: str) -> bool:
    return kind in _REGISTRIES and _REGISTRIES[kind][name].is_for_permutations


def _mismatch_message(kind: str, choice: str, problem: Problem) -> str:
    if not problem.is_permutation:
        return f"{kind} {choice!r} is for permutations, which the variables of {problem.name} are not"
    fitting = {
        kind: [name for name in names if _is_for_permutations(kind, name)] for kind, names in _REGISTRIES.items()
    }
    valid = "; ".join(f"{kind}: {', '.join(names)}" for kind, names in fitting.items())
    return f"{kind} {choice!r} is for numbers, and would not keep the permutations of {problem.name} ({valid})"
